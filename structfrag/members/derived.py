"""The methods of a member that follow from its fields and hooks. A model need write none of them.

They are public, and a subclass may override them, so the package calls them on the member. Only
the three that give parts of the geometry are read through `geometry_of`.
"""

from collections.abc import Sequence
from typing import Any, Self, cast

import attrs

from structfrag.core.arrays import FloatArray, Mask, Quantity
from structfrag.core.batch import unchecked_copy
from structfrag.core.views import Figure
from structfrag.integrators.system import BENDING, SHEAR
from structfrag.loads.base import Load
from structfrag.loads.distribution import PressureDistribution
from structfrag.loads.signal import History
from structfrag.mechanics.meshes.openings import Opening
from structfrag.mechanics.shear.stations import ShearCheck
from structfrag.mechanics.strip.shapes import Shapes
from structfrag.members import strip
from structfrag.members.drawings import side_view
from structfrag.members.geometry import Geometry, shear_resistances
from structfrag.members.limit_states import LimitState
from structfrag.members.model import Model, geometry_of
from structfrag.members.pipeline.strain_rate import at_strain_rate
from structfrag.members.validity import shape_flags
from structfrag.sections.base import MaterialRule, Section
from structfrag.sections.shear.base import NoShear


class DerivedMethods:
    # Each `self` is a member, which this file cannot import.

    def edge_supports(self: Any) -> dict[str, str]:
        """Whether each edge is "free", "simple" or "fixed", in the order of `support_shear`."""
        return dict(_described(self).edges)

    def section_at(self: Any, edge: str) -> Section:
        """The section whose reinforcement runs towards an edge."""
        return _described(self).sections.get(edge, self.section)

    def cut_outs(self: Any) -> Sequence[Opening]:
        """The openings that the model takes into account."""
        return _described(self).openings

    def sections(self: Any) -> dict[str, Section]:
        """Each field of the member that holds a section, by its name."""
        fields = attrs.asdict(self, recurse=False).items()
        return {name: each for name, each in fields if isinstance(each, Section)}

    def shape_flags(self: Any) -> dict[str, Mask]:
        """The warnings that follow from the wall's proportions and supports."""
        return shape_flags(geometry_of(self))

    def drawings(self: Any, distribution: PressureDistribution) -> Sequence[Figure]:
        """Drawings of one wall with its supports and its load, for the report."""
        return [side_view(geometry_of(self), distribution, float(self.section.axial_load))]

    def faces_in_tension(self: Any) -> list[str]:
        """The faces in tension at the capacity: "far" in a span, and "loaded" at a fixed edge."""
        return geometry_of(self).faces_in_tension()

    def displacement_limit(self: Any) -> Quantity:
        """The limit state's greatest displacement, at which a model must stop."""
        state: LimitState = self.limit_state
        return state.displacement(*geometry_of(self).governing_span())

    def deflected_shapes(self: Any, distribution: PressureDistribution, *, quick: bool) -> Shapes:
        """The deflected shapes along the pushover curve of a span between two supports.

        By default, and wherever a `quick` estimate is enough, they are the shapes of an elastic
        strip with plastic hinges.
        """
        return strip.hinged_shapes(self, distribution)

    def fails_in_shear(self: Any) -> bool:
        """Whether the member has a shear model other than "none"."""
        return bool(self.shear) and not isinstance(self.shear, NoShear)

    def failure_modes(self: Any) -> tuple[str, ...]:
        """The keys of a capacity's `modes` that can fail the wall."""
        return (BENDING, SHEAR) if self.fails_in_shear() else (BENDING,)

    def shear_check(
        self: Any, distribution: PressureDistribution, walls: int, *, one_way: bool = False
    ) -> ShearCheck:
        """The shear check of a flat batch of strips, with the positions that are checked.

        `one_way` says that the wall bends only as a slow, pushing load bends it.
        """
        return strip.check_along(self, distribution, walls, one_way=one_way)

    def shear_resistances(self: Any, walls: int) -> FloatArray:
        """The shear resistance in N at each edge. A fixed edge has the loaded face in tension."""
        return shear_resistances(geometry_of(self), self.limit_state.shear_factor(), walls)

    def under(self, rule: MaterialRule) -> Self:
        """The member with the materials of a limit state, in each of its sections."""
        return unchecked_copy(self, {name: s.under(rule) for name, s in self.sections().items()})

    def under_a_pulse(self, distribution: PressureDistribution, history: History) -> Self:
        """The member with the materials of its limit state, at the strain rate if it is known."""
        return self.under(at_strain_rate(cast(Model, self), distribution, history))

    def walls_per_capacity(self: Any, load: Load | None) -> int:
        """The number of walls to solve at once for a capacity, whose search may try many peaks."""
        return int(self.walls_per_chunk())


def _described(member: Model) -> Geometry:
    """The geometry without any overrides, which may call the methods that they override."""
    return member.describe_geometry()
