"""A fibre section at a host's integration points."""

import attrs
import numpy as np
from numpy.typing import ArrayLike

from structfrag.core.arrays import FloatArray, PerWall, per_wall
from structfrag.core.described import output
from structfrag.core.errors import AnalysisError
from structfrag.core.fields import whole_number
from structfrag.embedding.base import Adapter, require
from structfrag.materials import checked
from structfrag.materials.base import State
from structfrag.mechanics.finite_elements.fibres import cut_fibres
from structfrag.sections.base import Section
from structfrag.sections.parts import strain_bounds, thickness_of

_FORCE_TOLERANCE, _MOST_ITERATIONS = 1e-11, 200
_LEAST_STRIDE = 1e-4


@attrs.frozen(kw_only=True, eq=False)
class SectionTrial:
    """The response of a section to a trial deformation.

    `tangent` holds the derivatives of (axial force, moment) with respect to (axial strain,
    curvature). `bending_stiffness` is the derivative of the moment with respect to the curvature,
    with the other input of the trial held constant. `usage` is the utilisation: the greatest ratio
    of strain to ultimate strain so far.
    """

    axial_strain: PerWall = output()
    axial_force: PerWall = output("N")
    moment: PerWall = output("N m")
    tangent: FloatArray
    bending_stiffness: PerWall = output("N m^2")
    usage: PerWall = output()


@attrs.frozen(kw_only=True, eq=False)
class _Memory:
    history: list[State]
    axial_strain: FloatArray
    usage: FloatArray


class SectionAdapter(Adapter[Section, _Memory]):
    """Gives a host solver the forces in a section at a curvature and an axial strain.

    Positive curvature compresses the loaded face. Strain and moment refer to mid-thickness.
    """

    def __init__(self, section: Section, *, layers: int = 40) -> None:
        require(section, Section, "section")
        self._layers = whole_number("layers", layers, at_least=2, at_most=1000)
        super().__init__(section)

    def trial(self, curvature: ArrayLike, axial_strain: ArrayLike | None = None) -> SectionTrial:
        """The response at a total curvature and axial strain.

        If `axial_strain` is left out, it is found so that the section carries its `axial_load`.
        """
        if axial_strain is None:
            memory, (bend,) = self._begin(curvature=curvature)
            stretch = self._balanced(bend, memory)
        else:
            memory, (stretch, bend) = self._begin(axial_strain=axial_strain, curvature=curvature)
        (force, moment, axial, coupling, bending, _), history = self._sums(stretch, bend, memory)
        tangent = np.stack([axial, coupling, coupling, bending], axis=1).reshape(-1, 2, 2)
        if axial_strain is None:
            bending = bending - np.divide(coupling**2, axial, 0 * axial, where=axial != 0)
        bounds, middle = self._bounds, self._thickness[:, np.newaxis] / 2
        edges = stretch[:, np.newaxis] + bend[:, np.newaxis] * (bounds.depth - middle)
        usage = np.maximum(edges / bounds.tension, -edges / bounds.compression).max(axis=1)
        usage = np.maximum(usage, memory.usage)
        self._tried = _Memory(history=history, axial_strain=stretch, usage=usage)
        return SectionTrial(
            axial_strain=self._shaped(stretch),
            axial_force=self._shaped(force),
            moment=self._shaped(moment),
            tangent=self._shaped(tangent),
            bending_stiffness=self._shaped(bending),
            usage=self._shaped(usage),
        )

    def _start(self, flat: Section, points: int) -> _Memory:
        parts = flat.parts()
        self._fibres = cut_fibres(parts, points, self._layers)
        self._bounds = strain_bounds(parts, points, ultimate=True)
        self._thickness = per_wall(thickness_of(parts), points)
        self._axial_load = per_wall(flat.axial_load, points)
        history = [each.material.initial_state(np.zeros(each.area.shape)) for each in self._fibres]
        return _Memory(history=history, axial_strain=np.zeros(points), usage=np.zeros(points))

    def _sums(
        self, stretch: FloatArray, bend: FloatArray, memory: _Memory
    ) -> tuple[FloatArray, list[State]]:
        """Force, moment, the three stiffnesses, and the sum of the fibres' absolute forces."""
        sums, history = np.zeros((6, len(bend))), []
        for group, state in zip(self._fibres, memory.history, strict=True):
            strain = stretch[:, np.newaxis] + bend[:, np.newaxis] * group.offset
            stress, tangent, state = checked.respond(group.material, strain, state)
            force, stiffness, y = stress * group.area, tangent * group.area, group.offset
            terms = force, force * y, stiffness, stiffness * y, stiffness * y**2, np.abs(force)
            sums += np.sum(terms, axis=2)
            history.append(state)
        return sums, history

    def _balanced(self, bend: FloatArray, memory: _Memory) -> FloatArray:
        """The axial strain that balances the axial load, by Newton's method inside a bracket."""
        stretch = memory.axial_strain
        low, high = np.full(len(bend), -np.inf), np.full(len(bend), np.inf)
        stride = np.maximum(np.abs(bend) * self._thickness / 2, _LEAST_STRIDE)
        for iteration in range(_MOST_ITERATIONS):
            (force, _, stiffness, _, _, size), _ = self._sums(stretch, bend, memory)
            excess = force + self._axial_load
            # The second term is the rounding of the strains, which is all there is near no load.
            allowed = _FORCE_TOLERANCE * (size + 1e-3 * np.abs(stiffness) * stride)
            if (done := np.abs(excess) <= allowed).all():
                return stretch
            low, high = np.where(excess > 0, low, stretch), np.where(excess > 0, stretch, high)
            with np.errstate(divide="ignore", invalid="ignore"):
                newton, middle = stretch - np.clip(excess / stiffness, -stride, stride), low + high
            trusted = (low < newton) & (newton < high) & (iteration < 12 or iteration % 2 == 0)
            fallback = np.where(np.isfinite(middle), middle / 2, stretch - np.sign(excess) * stride)
            stretch = np.where(done, stretch, np.where(trusted, newton, fallback))
            stride = np.where(np.isfinite(middle) | done, stride, np.minimum(1.5 * stride, 0.01))
        raise AnalysisError(
            "no axial strain balances the section's axial load at this curvature.",
            wall=int(np.argmin(done)) if self._shape else None,
        )
