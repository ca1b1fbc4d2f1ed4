"""The base of the models that are a line of beam elements with fibre sections."""

from abc import abstractmethod
from collections.abc import Iterator
from typing import Any

import attrs
import numpy as np
from numpy.typing import ArrayLike

from structfrag.core.arrays import FloatArray, Mask, Number, Quantity, per_wall
from structfrag.core.batch import batch_size
from structfrag.core.component import component
from structfrag.core.errors import InputError
from structfrag.core.fields import count, quantity
from structfrag.core.specs import Rule
from structfrag.loads.distribution import PressureDistribution
from structfrag.mechanics.finite_elements.beams import BeamSections, BeamStructure, beam_sections
from structfrag.mechanics.finite_elements.path import Path
from structfrag.mechanics.finite_elements.pushover import push
from structfrag.mechanics.finite_elements.supported import MeshState
from structfrag.mechanics.strip.hinges import hinge_length
from structfrag.members import strip
from structfrag.members.meshed import cautions, statics
from structfrag.members.meshed.beam_shear import shear_failure
from structfrag.members.meshed.moving import MovingMember
from structfrag.members.meshed.results import CappedPushover
from structfrag.members.shear_failure import ShearFailure
from structfrag.members.validity import large_deflection
from structfrag.sections.parts import effective_depth, mirrored, thickness_of


@component()
class BeamMember(MovingMember):
    """A one-way wall in beam elements of any kind. It writes `mesh`, with `sections_along`.

    The wall collapses when a strain, averaged over `averaging_length`, reaches its ultimate value.
    """

    layers: int = count(
        default=40,
        at_least=2,
        at_most=1000,
        doc="Number of fibres through each layer of the section.",
    )
    averaging_length: Number | None = quantity(
        "m",
        default=None,
        at_least=0.0,
        typical=(0, 5.0),
        doc="Length over which strains are averaged; by default the effective depth plus 5 % of "
        "the span, and 0 checks them at each point.",
    )

    @abstractmethod
    def mesh(self, distribution: PressureDistribution, walls: int) -> BeamStructure:
        """The unloaded beam of so many walls."""

    def sections_along(self, weights: ArrayLike) -> BeamSections:
        """The fibre sections at the integration points, from the foot to the head.

        `weights` are the lengths for which the points stand, with a row for each wall of a batch.
        """
        lengths = np.ascontiguousarray(np.atleast_2d(weights), dtype=float)
        walls = len(lengths)
        if lengths.ndim > 2 or np.abs(lengths.sum(axis=-1) / self.length - 1).max() > 1e-6:
            raise InputError("must be one row that adds up to the wall's length.", field="weights")
        usual = per_wall(hinge_length(self.section.parts(), self.length), walls)
        window = usual if self.averaging_length is None else per_wall(self.averaging_length, walls)
        return beam_sections(
            self.section,
            lengths,
            layers=self.layers,
            window=np.zeros(walls) if self.limit_state.is_pointwise else window,
            softening_length=np.where(window > 0, window, usual),
        )

    def solve_shear(self, distribution: PressureDistribution) -> Quantity:
        """With a fixed end and a further support, the forces depend on the beam's own moments."""
        return self._from_own_moments(distribution).pressure

    def inherited_rules(self) -> Iterator[Rule]:
        if self.averaging_length is not None:
            holds = self.averaging_length <= self.length / 2
            yield Rule(field="averaging_length", holds=holds, message="exceeds half the span.")
        yield from super().inherited_rules()

    def state_flags(self, structure: Any, state: MeshState) -> dict[str, Mask]:
        parts = self.section.parts()
        depth = effective_depth(parts)
        if self.support != "simple":
            depth = np.minimum(depth, effective_depth(mirrored(parts)))
        window = structure.sections.ultimate.window
        deflections = state.displacement[:, structure.lateral()]
        # An element has as many points as this, on average.
        points = structure.sections.weights.shape[1] / (deflections.shape[1] - 1)
        longest = max(points, 1) * structure.sections.weights.max(axis=1)
        depends_on_mesh = self.support != "simple" and not self.limit_state.is_pointwise
        return {
            **large_deflection(self.length, np.abs(deflections).max(axis=1)),
            cautions.COARSE_LAYERS: thickness_of(parts) / self.layers > depth / 6,
            cautions.COARSE_MESH: (window > 0) & (longest > window),
            cautions.POINTWISE: (window == 0) & depends_on_mesh,
        }

    def _pushover(self, path: Path, distribution: PressureDistribution) -> CappedPushover[Any]:
        sections = path.supported.structure.sections
        assert isinstance(sections, BeamSections)
        most = statics.collapse_load(self, sections.ultimate_states.moment, distribution)
        is_held = sections.ultimate.window > 0
        cap = np.where(is_held, statics.HELD_AT * most, np.inf)
        found = self._capped_pushover(path, distribution, cap)
        excess = found.uncapped_pressure / most
        flags: dict[str, Mask] = {
            cautions.HELD_AT_MECHANISM: is_held & (excess > statics.NOTABLY_OVER),
            cautions.BEATS_STATICS: ~is_held & (excess > statics.MOST_ALLOWED),
        }
        return attrs.evolve(found, flags={**found.flags, **flags})

    def _shear_failure(self, distribution: PressureDistribution) -> ShearFailure:
        if type(self).solve_shear is BeamMember.solve_shear:
            return self._from_own_moments(distribution)
        return super()._shear_failure(distribution)

    def _from_own_moments(self, distribution: PressureDistribution) -> ShearFailure:
        if self.support in ("simple", "cantilever"):
            return strip.shear_failure(self, distribution)
        path = push(self._supported(distribution, batch_size(self, distribution)))
        return shear_failure(self, path, distribution)

    def _support_shear(self, path: Path) -> FloatArray | None:
        reactions = path.state_at(path.pressure.argmax(axis=1)).reactions
        ends = path.supported.structure.lateral()[[0, -1]]
        return None if reactions is None else reactions[:, ends]
