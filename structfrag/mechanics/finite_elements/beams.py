"""A structure of beam elements of any kind, with a fibre section at each integration point.

A fibre's strain is `axial strain + offset * curvature`, with the offset measured from mid-depth
in the direction of the load.
"""

from abc import abstractmethod
from typing import ClassVar

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray, IntArray
from structfrag.core.compiled import compiled
from structfrag.core.errors import InputError
from structfrag.core.fields import internal
from structfrag.materials.base import State
from structfrag.mechanics.finite_elements.fibres import (
    FibreSections,
    cut_fibres,
    softens,
    with_bounds,
    with_softening,
)
from structfrag.mechanics.finite_elements.strain_gauge import (
    StrainGauge,
    averaged_at_points,
    strain_gauge,
)
from structfrag.mechanics.finite_elements.stress_bounds import ultimate_states_of
from structfrag.mechanics.finite_elements.structure import Structure, Trial
from structfrag.sections.base import Section
from structfrag.sections.parts import strain_bounds
from structfrag.sections.strengths import brittle_bounds

# Rows of the sums over a section.
FORCE, MOMENT, AXIAL_STIFFNESS, COUPLING, BENDING_STIFFNESS = range(5)


@attrs.frozen(kw_only=True, eq=False)
class BeamSections(FibreSections):
    """The fibre sections of a beam, at points that stand for the lengths `weights`."""

    weights: FloatArray
    ultimate: StrainGauge = internal()
    first_yield: StrainGauge = internal()
    # A brittle law forms no hinge, so its limit is judged at each point and never averaged.
    brittle: StrainGauge | None = internal()
    softening_length: FloatArray = internal()


@attrs.frozen(kw_only=True, eq=False)
class BeamStructure(Structure):
    """A beam whose elements you write, and whose `sections` give the forces and the limits."""

    _force_rows: ClassVar[int] = 2

    sections: BeamSections

    @abstractmethod
    def strained_by(self, displacement: FloatArray) -> FloatArray:
        """The axial strain at mid-depth (row 0) and the curvature (row 1) at each point.

        A positive curvature compresses the loaded face.
        """

    @abstractmethod
    def assemble(self, displacement: FloatArray, sums: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The nodal forces and the banded tangent, with no supports.

        The rows of `sums` are N, M, dN/dε, dN/dκ and dM/dκ at each point.
        """

    @abstractmethod
    def lateral(self) -> IntArray:
        """The unknowns that are deflections, from the foot to the head."""

    def resist(self, displacement: FloatArray, history: list[State]) -> Trial:
        sections, deformation = self.sections, self._checked(self.strained_by(displacement))
        sums = np.zeros((len(deformation), 5, deformation.shape[2]))
        *states, (ways,) = history
        reached = []
        for group, state in zip(sections.fibres, states, strict=True):
            strain = averaged = fibre_strains(deformation, group.offset)
            if group.softening:
                mean = averaged_at_points(deformation, sections.weights, sections.softening_length)
                averaged = fibre_strains(mean, group.offset)
            stress, tangent, state = group.respond(strain, state, ways, averaged)
            add_fibres(stress, tangent, group.area, group.offset, sums)
            reached.append(state)
        reached.append((sections.ultimate_states.ways(sums[:, MOMENT]),))
        force, stiffness = self.assemble(displacement, sums)
        return Trial(
            force=force, stiffness=stiffness, deformation=deformation, sums=sums, history=reached
        )

    def limit_names(self) -> tuple[str, ...]:
        return self.sections.ultimate.names

    def strain_usages(self, deformation: FloatArray) -> FloatArray:
        sections = self.sections
        usages = sections.ultimate.read(self._checked(deformation), sections.weights)
        if sections.brittle:
            return np.maximum(usages, sections.brittle.read(deformation, sections.weights))
        return usages

    def yield_usages(self, deformation: FloatArray) -> FloatArray:
        return self.sections.first_yield.read(deformation, self.sections.weights)

    def unloaded_history(self) -> list[State]:
        """The state of each group of fibres, and last the way each point bends."""
        walls, points = self.sections.weights.shape
        states = [group.initial_state(points) for group in self.sections.fibres]
        return [*states, (self.sections.ultimate_states.ways(np.zeros((walls, points))),)]

    def uncracked_stiffness(self) -> FloatArray:
        sums = uncracked_sums(self.sections, self.sections.weights.shape[1])
        return self.assemble(np.zeros(self.load.shape), sums)[1]

    def _checked(self, deformation: FloatArray) -> FloatArray:
        walls, points = self.sections.weights.shape
        if deformation.shape != (walls, 2, points):
            raise InputError(
                f"{type(self).__name__}.strained_by gives the shape {deformation.shape}, but its "
                f"sections need {(walls, 2, points)}: the walls, two strains, and the points."
            )
        return deformation


def beam_sections(
    section: Section,
    weights: FloatArray,
    *,
    layers: int,
    window: FloatArray,
    softening_length: FloatArray,
) -> BeamSections:
    """The sections of a flat batch. Strains are averaged over the length `window`."""
    parts, walls = section.parts(), len(weights)
    at_points = np.zeros(walls)
    brittle = brittle_bounds(parts, walls) if window.any() else None
    fibres = with_softening(cut_fibres(parts, walls, layers))
    states = ultimate_states_of(parts, section.axial_load, softens(fibres))
    return BeamSections(
        weights=weights,
        fibres=with_bounds(fibres, states, window > 0, is_beam=True),
        ultimate_states=states,
        ultimate=strain_gauge(strain_bounds(parts, walls, ultimate=True), window),
        first_yield=strain_gauge(strain_bounds(parts, walls, ultimate=False), at_points),
        brittle=strain_gauge(brittle, at_points) if brittle else None,
        softening_length=softening_length,
    )


def uncracked_sums(sections: BeamSections, points: int) -> FloatArray:
    """The sums at so many points, with every fibre at its stiffest."""
    sums = np.zeros((len(sections.weights), 5, 1))
    for group in sections.fibres:
        tangent = group.greatest_modulus() * np.ones_like(group.area)
        add_fibres(np.zeros_like(tangent), tangent, group.area, group.offset, sums)
    return np.repeat(sums, points, axis=2)


@compiled
def fibre_strains(deformation: FloatArray, offset: FloatArray) -> FloatArray:
    """The strains, a row per wall. Points run fastest, so that the loops over them vectorise."""
    walls, _, points = deformation.shape
    strain = np.empty((walls, offset.shape[1], points))
    for wall in range(walls):
        axial, curvature = deformation[wall, 0], deformation[wall, 1]
        for fibre in range(offset.shape[1]):
            row, lever = strain[wall, fibre], offset[wall, fibre]
            for point in range(points):
                row[point] = axial[point] + lever * curvature[point]
    return strain.reshape(walls, -1)


@compiled
def add_fibres(
    stress: FloatArray, tangent: FloatArray, area: FloatArray, offset: FloatArray, sums: FloatArray
) -> None:
    """Add a group of fibres to the sums over each section."""
    walls, _, points = sums.shape
    for wall in range(walls):
        force, moment = sums[wall, FORCE], sums[wall, MOMENT]
        axial, coupling = sums[wall, AXIAL_STIFFNESS], sums[wall, COUPLING]
        bending = sums[wall, BENDING_STIFFNESS]
        for fibre in range(offset.shape[1]):
            size, lever = area[wall, fibre], offset[wall, fibre]
            first, second = size * lever, size * lever**2
            stresses = stress[wall, fibre * points : (fibre + 1) * points]
            tangents = tangent[wall, fibre * points : (fibre + 1) * points]
            for point in range(points):
                force[point] += size * stresses[point]
                moment[point] += first * stresses[point]
            for point in range(points):
                axial[point] += size * tangents[point]
                coupling[point] += first * tangents[point]
                bending[point] += second * tangents[point]
