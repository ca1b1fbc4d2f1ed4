"""What the pipeline may ask of a member. `Member` imports the pipeline, so it cannot name that."""

from collections.abc import Sequence
from functools import cache
from typing import ClassVar, Protocol, Self

import attrs

from structfrag.core.arrays import FloatArray, Mask, Quantity
from structfrag.integrators.system import Recording
from structfrag.loads.distribution import PressureDistribution
from structfrag.loads.signal import History, Signal
from structfrag.materials.strain_rate import StrainRateModel
from structfrag.mechanics.dynamics import Dynamics
from structfrag.mechanics.meshes.openings import Opening
from structfrag.mechanics.shear.stations import ShearCheck
from structfrag.mechanics.strip.shapes import Shapes
from structfrag.members.geometry import Geometry
from structfrag.members.limit_states import LimitState
from structfrag.members.results import Capacity, Pushover, Response
from structfrag.members.shear_failure import ShearFailure
from structfrag.sections.base import MaterialRule, Section
from structfrag.sections.shear.base import ShearModel

Spread = PressureDistribution


class Model(Protocol):
    """A member."""

    shows_greatest_deflection: ClassVar[bool]

    @property
    def section(self) -> Section: ...
    @property
    def length(self) -> Quantity: ...
    @property
    def support(self) -> str: ...
    @property
    def limit_state(self) -> LimitState: ...
    @property
    def shear(self) -> ShearModel | None: ...
    @property
    def strain_rate(self) -> StrainRateModel | None: ...
    @property
    def counts_shear(self) -> bool | None: ...

    def describe_geometry(self) -> Geometry: ...
    def solve_pushover(self, distribution: Spread) -> Pushover: ...
    def solve_response(
        self, spread: Spread, history: History, record: Recording, /
    ) -> Response: ...
    def solve_capacity(self, distribution: Spread, signal: Signal | None) -> Capacity: ...
    def solve_shear(self, distribution: Spread) -> Quantity: ...
    def dynamics(self, distribution: Spread, walls: int) -> Dynamics: ...
    def walls_per_chunk(self) -> int: ...
    def _shear_failure(self, distribution: Spread) -> ShearFailure: ...

    # These follow from the others, but a subclass may override them.
    def edge_supports(self) -> dict[str, str]: ...
    def section_at(self, edge: str) -> Section: ...
    def cut_outs(self) -> Sequence[Opening]: ...
    def sections(self) -> dict[str, Section]: ...
    def shape_flags(self) -> dict[str, Mask]: ...
    def faces_in_tension(self) -> list[str]: ...
    def displacement_limit(self) -> Quantity: ...
    def deflected_shapes(self, distribution: Spread, *, quick: bool) -> Shapes: ...
    def fails_in_shear(self) -> bool: ...
    def shear_check(self, spread: Spread, walls: int, /, *, one_way: bool = ...) -> ShearCheck: ...
    def shear_resistances(self, walls: int) -> FloatArray: ...
    def under(self, rule: MaterialRule) -> Self: ...
    def under_a_pulse(self, distribution: Spread, history: History) -> Self: ...


def geometry_of(member: Model) -> Geometry:
    """The geometry of a member: its spans, edges, openings and sections."""
    geometry = member.describe_geometry()
    if not _overrides_a_part(type(member)):
        return geometry
    edges = member.edge_supports()
    return attrs.evolve(
        geometry,
        breadth=getattr(member, "breadth", geometry.breadth),
        edges=edges,
        sections={**geometry.sections, **{edge: member.section_at(edge) for edge in edges}},
        openings=member.cut_outs(),
    )


@cache
def _overrides_a_part(cls: type) -> bool:
    """Whether a class gives a part of its geometry by one of the separate methods."""
    parts = "edge_supports", "section_at", "cut_outs"
    return any(sum(name in vars(each) for each in cls.__mro__) > 1 for name in parts)
