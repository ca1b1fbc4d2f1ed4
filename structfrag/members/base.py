"""The abstract member: a model of a whole wall."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import reduce
from numbers import Real
from typing import Any, ClassVar, Self, TypeVar, cast

import attrs
import numpy as np

from structfrag.core.arrays import (
    FloatArray,
    IntArray,
    Mask,
    Number,
    Quantity,
    columns,
    per_wall,
    single,
)
from structfrag.core.batch import batch_size, take, unchecked_copy
from structfrag.core.chunks import solve_in_chunks
from structfrag.core.component import Component, component, name_of
from structfrag.core.errors import InputError, UnsupportedError
from structfrag.core.fields import choice, part, quantity, whole_number
from structfrag.core.results import Result
from structfrag.core.specs import Rule
from structfrag.core.views import Figure
from structfrag.integrators.system import BENDING, SHEAR, Recording
from structfrag.loads.base import Load, stated_history
from structfrag.loads.distribution import PressureDistribution
from structfrag.loads.signal import History, Signal
from structfrag.loads.static import Static
from structfrag.materials.strain_rate import StrainRateModel
from structfrag.mechanics.dynamics import Dynamics
from structfrag.mechanics.elastic.forces import Actions, ElasticForces
from structfrag.mechanics.elastic.strip import ElasticStrip
from structfrag.mechanics.meshes.openings import Opening
from structfrag.mechanics.searches.smallest_peak import OVERSHOOT, smallest_collapsing_peak
from structfrag.mechanics.shear.stations import (
    ShearCheck,
    control_distance,
    shear_check,
    stations_of,
)
from structfrag.mechanics.strip.backbone import backbone_of, strip_of
from structfrag.mechanics.strip.shapes import deflected_shapes
from structfrag.members import strip
from structfrag.members.greatest_deflection import Shapes, judged_at_midspan
from structfrag.members.limit_states import Collapse, LimitState
from structfrag.members.results import Capacity, Pushover, Response
from structfrag.members.sdof.shear import spring_shear
from structfrag.members.shear.fallback import with_shear
from structfrag.members.strain_rate import AtStrainRate, straining_time
from structfrag.members.validity import (
    SHEAR_FIRST,
    SHEAR_NOT_CHECKED,
    SHEAR_UNDER_A_PULSE,
    TAKEN_AS_CHARACTERISTIC,
    material_flags,
)
from structfrag.sections.base import MaterialRule, Section
from structfrag.sections.parts import thickness_of
from structfrag.sections.shear.base import NoShear, SectionShear, ShearModel
from structfrag.sections.shear.web import is_reinforced

R = TypeVar("R", bound=Capacity | Pushover | Response)

_WALLS_WITH_OWN_SHAPES = 512
_MOST_SAMPLES_AT_ONCE = 2**18


@component()
class Member(Component):
    """A model of a wall: by default a strip that spans `length` between its supports.

    Users call `capacity`, `pushover` and `response`, on one wall or on a batch of any shape. A
    model implements any of `solve_capacity`, `solve_pushover` and `solve_response`, which each
    receive a flat batch. A model that is not a strip also overrides `edge_supports`, `shape_flags`
    and `drawings`, as `Panel` does.
    """

    kind: ClassVar[str] = "member"
    # The PNG files of the model's own figures, so that a clash is found before the analysis.
    figure_files: ClassVar[tuple[str, ...]] = ()
    # Whether a comparison measures the other models against this one.
    is_reference: ClassVar[bool] = False
    # Whether a comparison on random walls leaves it out, unless it is the case's own model.
    is_too_slow_to_sample: ClassVar[bool] = False
    # Whether its displacement is the greatest anywhere, and not that at one place.
    shows_greatest_deflection: ClassVar[bool] = False

    section: Section = part(Section, doc="Cross-section of the wall.")
    length: Number = quantity("m", typical=(0.2, 60.0), doc="Height of the wall; this is its span.")
    support: str = choice(
        *strip.ENDS, default="simple", doc="Support conditions at the foot and the head."
    )
    limit_state: LimitState = part(
        LimitState, default=Collapse(), doc="Limit state; the condition that counts as failure."
    )
    shear: ShearModel | Any = part(
        ShearModel, default=None, doc="Shear model; with one, the wall can also fail in shear."
    )
    strain_rate: StrainRateModel | Any = part(
        StrainRateModel,
        default=None,
        doc="Strain-rate model; it raises the strengths under a fast pulse.",
    )

    def capacity(self, load: Load | None = None) -> Capacity:
        """The smallest peak pressure that reaches the limit state; quasi-static without a pulse."""
        return self._solve(type(self)._capacity, load, self.walls_per_capacity(load))

    def pushover(self, load: Load | None = None) -> Pushover:
        """Pressure against displacement up to the limit state, under the load's distribution."""

        def solve(member: Self, load: Load) -> tuple[Self, Pushover]:
            member = member.under(member.limit_state)
            return member, member.solve_pushover(load.distribution)

        return self._solve(solve, load, self.walls_per_chunk())

    def response(self, load: Load, *, points: int = 2001, until: float | None = None) -> Response:
        """The motion under a pulse that has a `peak`, sampled at `points` evenly spaced times.

        The response continues into free vibration, or up to the time `until` if that is given.
        """
        points = whole_number("points", points, at_least=2, at_most=10_000_000)
        if until is not None and not (isinstance(until, Real) and 0 < until < np.inf):
            raise InputError("must be one positive time in s.", field="until", value=until)
        recording = Recording(points=points, until=None if until is None else float(until))

        def solve(member: Self, load: Load) -> tuple[Self, Response]:
            history = stated_history(load, batch_size(member, load))
            member = member.under_a_pulse(load.distribution, history)
            return member, member.solve_response(load.distribution, history, recording)

        chunk = min(self.walls_per_chunk(), max(1, _MOST_SAMPLES_AT_ONCE // points))
        return self._solve(solve, load, chunk)

    def solve_pushover(self, distribution: PressureDistribution) -> Pushover:
        """The pushover curve, with one row for each wall."""
        raise UnsupportedError(f"the {name_of(self)} model gives no pushover curve.")

    def solve_response(
        self, distribution: PressureDistribution, history: History, recording: Recording
    ) -> Response:
        """The time response, with one row for each wall."""
        raise UnsupportedError(f"the {name_of(self)} model gives no time response.")

    def solve_capacity(self, distribution: PressureDistribution, signal: Signal | None) -> Capacity:
        """The capacity of each wall.

        By default it is the maximum of the pushover curve, or for a pulse the result of a search
        over time responses.
        """
        static = self.solve_pushover(distribution).top()
        if signal is None:
            return static
        walls = max(batch_size(self, distribution), signal.walls)
        recording = Recording(points=2, stop_usage=OVERSHOOT)

        def respond(peak: FloatArray, some: IntArray) -> Response:
            member, spread, pulse = take((self, distribution, signal), some)
            return member.solve_response(spread, pulse.history(peak), recording)

        guess, modes = per_wall(static.pressure, walls), set[str]()

        def usages(peak: FloatArray, some: IntArray) -> Mapping[str, Quantity]:
            modes.update(found := respond(peak, some).usages)
            return found

        peak = smallest_collapsing_peak(
            usages, signal, static=guess, elastic=guess / 2, tolerance=1e-4
        )
        mode = BENDING if modes == {BENDING} else respond(peak, np.arange(walls)).mode
        governed_by = np.where(mode == BENDING, static.governed_by, mode)
        return static.under_a_pulse(peak, governed_by=np.broadcast_to(governed_by, walls))

    def solve_shear(self, distribution: PressureDistribution) -> Quantity:
        """The quasi-static pressure at which the wall fails according to its shear model.

        It is called only for a model whose own results have no shear mode. By default it uses the
        forces of an elastic strip with plastic hinges.
        """
        walls = batch_size(self, distribution)
        hinged = strip_of(self.section, self.support, self.length, distribution, walls)
        check = self.shear_check(distribution, walls, one_way=True)
        return spring_shear(check, hinged, backbone_of(hinged), self.section.axial_load).static()[0]

    def deflected_shapes(self, distribution: PressureDistribution, *, quick: bool) -> Shapes:
        """The deflected shapes along the pushover curve of a span between two supports.

        By default, and wherever a `quick` estimate is enough, they are the shapes of an elastic
        strip with plastic hinges.
        """
        walls = batch_size(self, distribution)
        hinged = strip_of(self.section, self.support, self.length, distribution, walls)
        position, deflection = deflected_shapes(hinged, backbone := backbone_of(hinged))
        return Shapes(position=position, deflection=deflection, shown=backbone.displacement[:, 1:])

    def elastic_forces(self, actions: Actions) -> ElasticForces:
        """The linear elastic forces of one wall, for a code check. By default it is a strip."""
        axial = single(self.section.axial_load / self.section.width)
        return ElasticStrip(single(self.length), self.edge_supports(), axial, actions)

    def shear_check(
        self, distribution: PressureDistribution, walls: int, *, one_way: bool = False
    ) -> ShearCheck:
        """The shear check of a flat batch of strips, with the positions that are checked.

        `one_way` says that the wall bends only as a slow, pushing load bends it.
        """
        first, far = (
            control_distance(self.shear, self.section, held) / self.length
            for held in strip.ENDS[self.support]
        )
        stations = stations_of(first, far, distribution.edges(self.length), walls)
        faces = self.faces_in_tension() if one_way else ("far", "loaded")
        return shear_check(
            self.shear, self.section, self.limit_state.shear_factor(), stations, faces
        )

    def fails_in_shear(self) -> bool:
        """Whether the member has a shear model other than "none"."""
        return bool(self.shear) and not isinstance(self.shear, NoShear)

    def failure_modes(self) -> tuple[str, ...]:
        """The keys of a capacity's `modes` that can fail the wall."""
        return (BENDING, SHEAR) if self.fails_in_shear() else (BENDING,)

    def under(self, rule: MaterialRule) -> Self:
        """The member with the materials of a limit state, in each of its sections."""
        return unchecked_copy(self, {name: s.under(rule) for name, s in self.sections().items()})

    def dynamics(self, distribution: PressureDistribution, walls: int) -> Dynamics:
        """The equations of motion of a flat batch, for a host program to integrate in time."""
        raise UnsupportedError(f"the {name_of(self)} model cannot be stepped by a host.")

    def walls_per_chunk(self) -> int:
        """The largest number of walls to solve at once. Results do not depend on it."""
        return 16_384

    def walls_per_capacity(self, load: Load | None) -> int:
        """The number of walls to solve at once for a capacity, whose search may try many peaks."""
        return self.walls_per_chunk()

    def inherited_rules(self) -> Iterator[Rule]:
        yield Rule(
            field="length",
            holds=self.length > thickness_of(self.section.parts()),
            message="must be greater than the thickness of the section. Check the units of both.",
        )
        if self.shear and self.shear.needs_bars:
            yield Rule(
                field="shear",
                holds=all(is_reinforced(each.parts()) for each in self.sections().values()),
                message="is a rule for reinforced concrete, and this section has no "
                'reinforcement. Use "section" for a section that has its own rule.',
            )
        elif isinstance(self.shear, SectionShear):
            has_rule = type(self.section).resist_shear is not Section.resist_shear
            yield Rule(
                field="shear",
                holds=has_rule or is_reinforced(self.section.parts()),
                message='needs a section with its own resist_shear method. Add one, or use "none".',
            )

    def edge_supports(self) -> dict[str, str]:
        """Whether each edge is "free", "simple" or "fixed", in the order of `support_shear`."""
        return dict(zip(("bottom", "top"), strip.ENDS[self.support], strict=True))

    def cut_outs(self) -> Sequence[Opening]:
        """The openings that the model takes into account."""
        return ()

    def section_at(self, edge: str) -> Section:
        """The section whose reinforcement runs towards an edge."""
        return self.section

    def shape_flags(self) -> dict[str, Mask]:
        """The warnings that follow from the wall's proportions and supports, in any model of it."""
        bottom, top = self.edge_supports().values()
        return strip.span_flags(self.section, self.length, (bottom, top))

    def drawings(self, distribution: PressureDistribution) -> Sequence[Figure]:
        """Drawings of one wall with its supports and its load, for the report."""
        length, axial_load = float(self.length), float(self.section.axial_load)
        return [strip.side_view(distribution, length, axial_load, self.edge_supports())]

    def faces_in_tension(self) -> list[str]:
        """The faces in tension at the capacity: "far" in a span, and "loaded" at a fixed edge."""
        held = [support for support in self.edge_supports().values() if support != "free"]
        bent = {"far": held != ["fixed"], "loaded": "fixed" in held}
        return [face for face, in_tension in bent.items() if in_tension]

    def displacement_limit(self) -> Quantity:
        """The limit state's greatest displacement, at which a model must stop."""
        reach = self.length if self.support == "cantilever" else self.length / 2
        return self.limit_state.displacement(self.length, reach)

    def shear_resistances(self, walls: int) -> FloatArray:
        """The shear resistance in N at each edge. A fixed edge has the loaded face in tension."""
        factor, known = self.limit_state.shear_factor(), dict[tuple[int, bool], Quantity]()
        found = []
        for edge, held in self.edge_supports().items():
            section, fixed = self.section_at(edge), held == "fixed"
            if (id(section), fixed) not in known:
                known[id(section), fixed] = section.resist_shear(factor, hogging=fixed)
            found.append(known[id(section), fixed])
        return columns(found, walls)

    def sections(self) -> dict[str, Section]:
        """Each field of the member that holds a section, by its name."""
        fields = attrs.asdict(self, recurse=False).items()
        return {name: each for name, each in fields if isinstance(each, Section)}

    def _capacity(self, load: Load) -> tuple[Self, Capacity]:
        member, signal = self.under(self.limit_state), load.signal()
        found = member.solve_capacity(load.distribution, signal)
        # The factors grow with the logarithm of the rate, so two rounds settle them to 0.1 %.
        for _ in range(2 if signal and self.strain_rate else 0):
            assert signal
            peak = per_wall(found.modes.get(BENDING, found.pressure), batch_size(self, load))
            member = self.under_a_pulse(load.distribution, signal.history(peak))
            found = member.solve_capacity(load.distribution, signal)
        return member, found

    def under_a_pulse(self, distribution: PressureDistribution, history: History) -> Self:
        """The member with the materials of its limit state, at the strain rate if it is known."""
        if self.strain_rate:
            with suppress(UnsupportedError):
                time = straining_time(self, distribution, history)
                return self.under(
                    AtStrainRate(state=self.limit_state, model=self.strain_rate, time=time)
                )
        return self.under(self.limit_state)

    def _solve(
        self, solve: Callable[[Self, Load], tuple[Self, R]], load: Load | None, most_walls: int
    ) -> R:
        """Solves in chunks, and adds the common checks. `solve` also gives the member as solved."""
        load = _as_load(load)
        if not load.distribution.is_shared(self.length):
            most_walls = min(most_walls, _WALLS_WITH_OWN_SHAPES)

        def solve_flat(flat: tuple[Self, Load]) -> R:
            member, load = flat
            member, flags = judged_at_midspan(member, load.distribution)
            solved, result = solve(member, load)
            member._require_within_limit(result)
            result = attrs.evolve(
                result, flags=with_common_flags(member, {**result.flags, **flags})
            )
            if isinstance(result, Capacity):
                result = cast(R, result.with_modes_in_step())
            if member.fails_in_shear():
                return cast(R, with_shear(solved, load, result))
            if member.shear and isinstance(result, Capacity):
                return cast(R, attrs.evolve(result, modes={**result.modes, SHEAR: np.inf}))
            return result if member.shear else solved._with_shear_warning(result)

        return solve_in_chunks(solve_flat, (self, load), most_walls)

    def _with_shear_warning(self, result: R) -> R:
        if (shear := getattr(result, "support_shear", None)) is None:
            return result
        shares = np.abs(shear) / np.maximum(self.shear_resistances(len(shear)), 1e-9)
        usage = reduce(np.maximum, shares.T)
        flags = {**result.flags, SHEAR_FIRST: usage > 1}
        if not isinstance(result, Capacity):
            return attrs.evolve(result, flags=flags)
        if result.static_pressure is not None:
            flags[SHEAR_UNDER_A_PULSE] = (usage <= 1) & (
                usage * result.pressure > result.static_pressure
            )
        return attrs.evolve(result, flags=flags, shear_usage=usage)

    def _require_within_limit(self, result: Result) -> None:
        limit, shown = self.displacement_limit(), getattr(result, "displacement", None)
        if np.isinf(limit).all():
            return
        if shown is None or np.any(np.abs(np.transpose(shown)) > 1.01 * limit):
            problem = f"limits the displacement, which the {name_of(self)} model does not compute."
            raise UnsupportedError(problem, field="member.limit_state")


def with_common_flags(member: Member, own: Mapping[str, Mask]) -> dict[str, Mask]:
    """A model's own warnings about a flat batch, and those that hold in every model."""
    flags = dict(own)
    for text, walls in (member.shape_flags() | material_flags(member.section)).items():
        flags[text] = flags.get(text, False) | walls
    flags[SHEAR_NOT_CHECKED] = isinstance(member.shear, NoShear)
    flags[TAKEN_AS_CHARACTERISTIC] = member.limit_state.is_design and any(
        each.material.characteristic(1.0) is None for each in member.section.parts()
    )
    return flags


def _as_load(load: Load | None) -> Load:
    """The load, or a uniform and static one for none."""
    if not isinstance(load, Load | None):
        raise InputError("must be a Load, such as Triangular or Static.", field="load", value=load)
    return Static() if load is None else load
