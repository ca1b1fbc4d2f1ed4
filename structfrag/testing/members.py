"""The checks of a member. A model may refuse what it cannot do, but must not ignore it."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property, partial, wraps
from typing import Any, TypeVar

import attrs
import numpy as np

from structfrag.core import paths
from structfrag.core.component import component
from structfrag.core.errors import UnsupportedError
from structfrag.core.fields import input_fields
from structfrag.embedding.stepper import WallStepper
from structfrag.loads.distribution import FaceDistribution
from structfrag.loads.profiles import LinearPressure, PartialPressure
from structfrag.loads.static import Static
from structfrag.loads.triangular import Triangular
from structfrag.members.base import Member
from structfrag.members.limit_states import Deflection, DesignResistance
from structfrag.members.meshed.base import MeshedMember
from structfrag.members.meshed.beam import BeamMember
from structfrag.members.model import geometry_of
from structfrag.members.panel import Panel
from structfrag.members.results import Capacity
from structfrag.sections.parts import thickness_of
from structfrag.testing import hooks
from structfrag.testing.checks import Checks, require, require_one, run_checks
from structfrag.testing.common import Outputs, batching, portability

T = TypeVar("T")

_REFUSE = "Take this input into account, or raise UnsupportedError."


def check_member(member: Member) -> None:
    """Check the results, batches and pickling of a model of a wall.

    Each property of the wall and of the load must affect the result or be refused. The capacity,
    the pushover and the time response must agree with each other.

    The checks solve the member about 50 times, so give it a coarse mesh.
    """
    require_one(member, Member)
    wall = _Wall(member)
    run_checks(
        member,
        {"capacity": wall.has_a_capacity},
        {
            "length": wall.weakens_with_length,
            "width": wall.ignores_the_width_of_its_strip,
            "distribution": wall.heeds_the_distribution,
            "support": wall.heeds_the_support,
            "fixed edge": wall.heeds_the_bars_at_the_loaded_face,
            **(wall.checks_of_a_panel() if geometry_of(member).is_panel else {}),
            "axial load": wall.heeds_the_axial_load,
            "limit state": wall.heeds_the_limit_state,
            "pushover": wall.pushes_to_its_capacity,
            "signal": wall.heeds_the_signal,
            "response": wall.moves_as_it_pushes,
            "dynamic capacity": wall.has_a_dynamic_capacity,
            "dynamics": wall.steps_as_it_pushes,
            **{name: partial(_unless_refused(check), member) for name, check in _hooks(member)},
            "batch": lambda: batching(member, _observe, 1e-6),
            **portability(member, _observe),
        },
    )


def _hooks(member: Member) -> Iterator[tuple[str, Callable[[Any], None]]]:
    """The checks of the optional hooks that a model has written."""
    if isinstance(member, MeshedMember):
        yield "tangent", hooks.has_a_true_tangent
    if isinstance(member, BeamMember):
        yield from hooks.beam_checks().items()
    if type(member).elastic_forces not in (Member.elastic_forces, Panel.elastic_forces):
        yield "elastic forces", hooks.elastic_forces_balance


def _unless_refused(check: Callable[[T], None]) -> Callable[[T], None]:
    @wraps(check)
    def lenient(wall: T) -> None:
        with suppress(UnsupportedError):
            check(wall)

    return lenient


@component()
class _LeftHalf(FaceDistribution):
    def intensity_on_face(self, position: Any, across: Any, length: Any, breadth: Any) -> Any:
        return np.where(across < 0.5, 1.0, 0.0) * np.ones_like(position)


class _Wall:
    def __init__(self, member: Member) -> None:
        self._member = member

    @cached_property
    def _static(self) -> Capacity:
        return self._member.capacity()

    def _ratio(self, changes: dict[str, object]) -> float:
        changed = paths.replace(self._member, changes)
        return float(changed.capacity().pressure / self._static.pressure)

    def has_a_capacity(self) -> None:
        pressure = self._static.pressure
        require(
            np.ndim(pressure) == 0 and pressure > 0,
            f"the capacity is {pressure}, but must be one positive pressure in Pa.",
        )

    def weakens_with_length(self) -> None:
        sizes = input_fields(type(self._member)).keys() & {"length", "breadth"}
        ratio = self._ratio({name: 1.1 * getattr(self._member, name) for name in sizes})
        require(ratio < 1, f"a span that is a tenth longer has {ratio:.3g} times the capacity.")

    def ignores_the_width_of_its_strip(self) -> None:
        section = self._member.section
        wider = attrs.evolve(section, width=2 * section.width, axial_load=2 * section.axial_load)
        if np.isclose(wider.limits().ultimate_moment, 2 * section.limits().ultimate_moment):
            ratio = self._ratio({"section": wider})
            require(
                abs(ratio - 1) <= 1e-3,
                f"a strip twice as wide has {ratio:.3g} times the capacity. The section's moments "
                "are for its whole width, and the pressure acts on all of it.",
            )

    @_unless_refused
    def heeds_the_distribution(self) -> None:
        def ratio(distribution: LinearPressure | PartialPressure) -> float:
            capacity = self._member.capacity(Static(distribution=distribution))
            return float(capacity.pressure / self._static.pressure)

        found = ratio(LinearPressure(start=2, end=2))
        require(
            abs(found - 0.5) <= 0.005,
            f"twice the intensity gives {found:.3g} times the capacity, not half. {_REFUSE}",
        )
        found = ratio(PartialPressure(height=self._member.length / 2))
        require(found > 1.01, f"a load on half the span gives {found:.3g} times the capacity.")

    @_unless_refused
    def heeds_the_support(self) -> None:
        other = "fixed" if self._member.support == "simple" else "simple"
        ratio = self._ratio({"support": other})
        require(
            abs(ratio - 1) > 1e-6, f'the support "{other}" does not change the capacity. {_REFUSE}'
        )

    @_unless_refused
    def heeds_the_bars_at_the_loaded_face(self) -> None:
        if not hasattr(self._member.section, "loaded_face_ratio"):
            return
        changes = {"support": "fixed", "section.loaded_face_ratio": np.array([0.001, 0.004])}
        walls = paths.replace(self._member, changes)
        if "loaded" in walls.faces_in_tension():
            (few, many), sagging = walls.capacity().pressure, walls.section.limits()
            gains = [
                moment[1] / moment[0] for moment in (sagging.yield_moment, sagging.ultimate_moment)
            ]
            require(
                [abs(many / few / gain - 1) > 0.01 for gain in gains],
                "the reinforcement at the loaded face does not count at a fixed end, where it is "
                "in tension. Use section.reversed() there.",
            )

    def checks_of_a_panel(self) -> Checks:
        def heeds(changes: dict[str, object]) -> None:
            with suppress(UnsupportedError):
                ratio = self._ratio(changes)
                require(
                    abs(ratio - 1) > 1e-6,
                    f"{', '.join(changes)} does not change the capacity. {_REFUSE}",
                )

        def heeds_a_load_on_one_side() -> None:
            with suppress(UnsupportedError):
                ratio = (
                    self._member.capacity(Static(distribution=_LeftHalf())).pressure
                    / self._static.pressure
                )
                require(
                    ratio > 1.01,
                    f"a load on half the breadth does not increase the capacity. {_REFUSE}",
                )

        changes: dict[str, object] = {
            edge: "simple" if held == "fixed" else "fixed"
            for edge, held in geometry_of(self._member).edges.items()
        }
        weak = DesignResistance(concrete_factor=9, steel_factor=9)
        changes["cross_section"] = attrs.evolve(
            self._member.section_at("left"), axial_load=0
        ).under(weak)
        own = input_fields(type(self._member))
        return {
            **{
                key if key == "cross_section" else f"{key} edge": partial(heeds, {key: value})
                for key, value in changes.items()
                if key in own
            },
            "load across the wall": heeds_a_load_on_one_side,
        }

    @_unless_refused
    def heeds_the_axial_load(self) -> None:
        section = self._member.section
        more = 0.01 * section.limits().ultimate_moment / thickness_of(section.parts())
        ratio = self._ratio({"section.axial_load": section.axial_load + more})
        require(
            abs(ratio - 1) > 1e-9,
            f"the section's axial_load does not change the capacity. {_REFUSE}",
        )

    @_unless_refused
    def heeds_the_limit_state(self) -> None:
        # The base class refuses a model that runs past a limit on the displacement.
        limit = (self._static.displacement or self._member.length / 100) / 100
        ratio = self._ratio({"limit_state": Deflection(limit=limit)})
        require(ratio < 0.999, f"a small deflection limit does not reduce the capacity. {_REFUSE}")

    @_unless_refused
    def pushes_to_its_capacity(self) -> None:
        curve = self._member.pushover()
        require(
            curve.pressure[0] == curve.displacement[0] == 0,
            "the pushover must start at the origin.",
        )
        require(np.diff(curve.displacement) >= 0, "the displacement falls along the pushover.")
        top, capacity = curve.pressure.max(), self._static.pressure
        require(
            abs(top / capacity - 1) <= 1e-3,
            f"the maximum of the pushover is {top:.5g} Pa, but the capacity is {capacity:.5g} Pa.",
        )

    @_unless_refused
    def heeds_the_signal(self) -> None:
        pulse = Triangular(peak=self._static.pressure, duration=1e-3)
        with suppress(UnsupportedError):
            self._member.response(pulse, points=2, until=1e-6)
            return  # It has motion, which the next check is about.
        fast = self._member.capacity(pulse)
        require(
            fast.pressure != self._static.pressure or fast.warnings != self._static.warnings,
            "a pulse of 1 ms gives the quasi-static capacity. Add a warning about this to flags, "
            "or raise UnsupportedError.",
        )

    @cached_property
    def _under_a_small_load(self) -> tuple[float, float, float]:
        """A small pressure, the static displacement under it, and an estimate of the period."""
        curve, section = self._member.pushover(), self._member.section
        rising = slice(int(curve.pressure.argmax()) + 1)
        peak = 0.3 * curve.pressure.max()
        static = np.interp(peak, curve.pressure[rising], curve.displacement[rising])
        mass = section.mass_per_length() / section.width
        return peak, static, 2 * np.pi * np.sqrt(mass * static / peak)

    @_unless_refused
    def has_a_dynamic_capacity(self) -> None:
        peak, _, period = self._under_a_small_load
        pulse = Triangular(peak=peak, duration=2 * period)
        few, many = (self._member.response(pulse, points=points).usage for points in (2, 201))
        require(
            abs(few - many) <= 0.01 * many,
            f"the usage is {many:.3g} when 201 points are recorded, but {few:.3g} with the 2 "
            "points that the search for the capacity records. Take the greatest utilisation of "
            "the whole motion, not of the recorded points.",
        )
        ratio = self._member.capacity(pulse).pressure / self._static.pressure
        require(
            0.1 < ratio < 10,
            f"under a pulse that lasts two natural periods, the capacity is {ratio:.3g} times the "
            "static capacity.",
        )

    @_unless_refused
    def moves_as_it_pushes(self) -> None:
        peak, static, period = self._under_a_small_load
        rise = 6 * period
        slow = self._member.response(Triangular(peak=peak, duration=2 * rise), until=1.1 * rise)
        require(
            abs(slow.peak_displacement / static - 1) <= 0.15 and not slow.collapsed,
            f"a slow pulse of {peak:.4g} Pa gives a displacement of {slow.peak_displacement:.4g} "
            f"m and a utilisation of {slow.usage:.3g}, but the pushover gives {static:.4g} m at "
            "that pressure.",
        )
        strong = self._member.response(Triangular(peak=10 * peak, duration=2 * rise))
        require(strong.collapsed, "the wall survives a slow pulse of three times its capacity.")

    @_unless_refused
    def steps_as_it_pushes(self) -> None:
        peak, static, period = self._under_a_small_load
        moved = WallStepper(self._member).advance(6 * period, peak)
        require(
            abs(moved.displacement / static - 1) <= 0.15 and not moved.collapsed,
            f"a host that raises the pressure slowly to {peak:.4g} Pa gets a displacement of "
            f"{moved.displacement:.4g} m and a utilisation of {moved.usage:.3g}, but the pushover "
            f"gives {static:.4g} m. Check the probe and the gauges of the dynamics.",
        )
        limited = paths.replace(self._member, {"limit_state": Deflection(limit=static / 2)})
        require(
            WallStepper(limited).advance(6 * period, peak).collapsed,
            "the utilisation in the dynamics leaves out the displacement_limit().",
        )


def _observe(member: Member) -> Outputs:
    capacity = member.capacity()
    displacement = np.nan if capacity.displacement is None else capacity.displacement
    return {"capacity": capacity.pressure, "displacement": displacement}
