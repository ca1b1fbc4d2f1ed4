"""The mass-spring model of Favier et al. (2018), section 3.2, for any support and distribution."""

from collections.abc import Sequence
from typing import ClassVar, Literal

import attrs
import numpy as np

from structfrag.core.arrays import (
    FloatArray,
    IntArray,
    Mask,
    Number,
    Quantity,
    interpolated,
    per_wall,
)
from structfrag.core.batch import batch_size, take
from structfrag.core.component import component
from structfrag.core.fields import choice, part, quantity
from structfrag.integrators.base import Integrator, TimeStepper
from structfrag.integrators.exact import Exact
from structfrag.integrators.newmark import Newmark
from structfrag.integrators.oscillator import REVERSE_FORCE, Oscillator, oscillator, stiffens
from structfrag.integrators.system import (
    BENDING,
    DEFLECTION,
    DISPLACEMENT,
    SHEAR,
    Motion,
    Recording,
)
from structfrag.loads.base import Load
from structfrag.loads.distribution import PressureDistribution
from structfrag.loads.signal import History, Signal
from structfrag.loads.static import Static
from structfrag.loads.uniform import UniformPressure
from structfrag.mechanics.dynamics import Dynamics
from structfrag.mechanics.searches.smallest_peak import (
    OVERSHOOT,
    hangs_on_no_damping,
    peak_of_further_mode,
    search_tolerance,
    smallest_collapsing_peak,
)
from structfrag.mechanics.shear.hinged import HingedShear, hinged_shear
from structfrag.mechanics.strip.backbone import (
    Backbone,
    Strip,
    backbone_of,
    cut_at,
    second_order,
    strip_of,
)
from structfrag.mechanics.strip.statics import span_of
from structfrag.members.base import Member
from structfrag.members.geometry import Hinge
from structfrag.members.results import Capacity, Pushover, Response, response_fields
from structfrag.members.sdof import cautions
from structfrag.members.sdof.hinges import hinges_of
from structfrag.members.sdof.shape_factors import ShapeFactors, shape_factors
from structfrag.members.sdof.shear import PulseShear, pulse_shear
from structfrag.members.shear_failure import ShearFailure, end_moment_flags
from structfrag.members.validity import NO_DAMPING, large_deflection
from structfrag.sections.bending import limit_point
from structfrag.sections.parts import mirrored

_SEARCH_TOLERANCE, _SHEAR_TOLERANCE = 1e-6, 1e-5
# From this multiple of the static capacity, higher modes were found to govern under uneven loads.
_IMPULSIVE = 2.5
_OVERSHOOT = Recording(stop_usage=OVERSHOOT)


@attrs.frozen(kw_only=True, eq=False)
class _Spring:
    """The spring of a flat batch. `pushover` is for bending alone."""

    strip: Strip
    backbone: Backbone
    pushover: Pushover
    shear: HingedShear | None
    shear_flags: dict[str, Mask]

    def failure_at(self, pressure: FloatArray) -> ShearFailure:
        assert self.shear
        before_yield = self.shear.before_yield()
        return ShearFailure(pressure=pressure, before_yield=before_yield, flags=self.shear_flags)


@component("sdof")
class Sdof(Member):
    """A one-way wall as a single-degree-of-freedom (SDOF) system: one mass on a spring.

    The spring is piecewise linear. The wall collapses when a plastic hinge reaches its rotation
    capacity. `hinge_length` is by default the effective depth plus 5 % of the span. The load-mass
    factors are by default derived from the support and the load; they are 0.78 and 0.66 for a
    simply supported span under a uniform load.

    Examples
    --------
    >>> section = sf.read_case("examples/wall.toml").member.section
    >>> sf.members.Sdof(section=section, length=[4, 8]).capacity().pressure.round()
    array([30545.,  7636.])
    """

    assumptions: ClassVar[str] = (
        "The wall is modelled as a single degree of freedom (sdof): one mass on a "
        "piecewise-linear spring, after Favier et al. (2018). The span is elastic with its "
        "cracked stiffness, and fails when a plastic hinge reaches its rotation capacity. The "
        "model leaves out higher modes of vibration, arching action and large deflections, and "
        "assumes equal strength in both directions."
    )

    idealisation: Literal["first_yield", "equal_energy"] = choice(
        default="first_yield",
        doc="Bilinear idealisation of the moment-curvature curve.",
    )
    hinge_length: Number | None = quantity(
        "m",
        default=None,
        typical=(0.01, 5.0),
        doc="Plastic hinge length; by default the effective depth plus 5 % of the span.",
    )
    elastic_mass_factor: Number | None = quantity(
        default=None,
        typical=(0.1, 1.5),
        doc="Elastic load-mass factor; by default derived from the support and the load.",
    )
    plastic_mass_factor: Number | None = quantity(
        default=None,
        typical=(0.1, 1.5),
        doc="Plastic load-mass factor; by default derived from the support and the load.",
    )
    damping_ratio: Number = quantity(
        default=0.0,
        at_least=0.0,
        below=1.0,
        typical=(0.0, 0.3),
        doc="Viscous damping ratio; a fraction of critical damping.",
    )
    integrator: Integrator = part(Integrator, default=Exact(), doc="Time integration method.")
    tolerance: Number | None = search_tolerance()

    def shape_factors(self, load: Load | None = None) -> ShapeFactors:
        """The static shape, stiffness and load-mass factors of one wall under a distribution."""
        return shape_factors(self.support, (load or Static()).distribution, self.length)

    def walls_per_chunk(self) -> int:
        # Fixed ends need a search for each wall's hinge, and equal energy a whole curve for each.
        return 16_384 if (self.support, self.idealisation) == ("simple", "first_yield") else 2048

    def solve_pushover(self, distribution: PressureDistribution) -> Pushover:
        spring = self._spring(distribution, batch_size(self, distribution), slow=True)
        if not spring.shear:
            return spring.pushover
        pressure, reactions = spring.shear.static()
        curve = spring.pushover.with_mode(SHEAR, pressure)
        first = (pressure < curve.modes[BENDING])[:, np.newaxis]
        shear = np.where(first, reactions, spring.backbone.support_shear)
        curve = attrs.evolve(curve, support_shear=shear)
        return spring.failure_at(pressure).noted_in(curve, curve.modes[BENDING])

    def solve_response(
        self, distribution: PressureDistribution, history: History, recording: Recording
    ) -> Response:
        spring = self._spring(distribution, len(history.peak))
        system = moving = self._oscillator(spring.backbone)
        if spring.shear:
            shear = pulse_shear(spring.shear, spring.strip, system.period)
            pressures = shear.pressures(history, shear.higher_modes(history))
            moving = system.failing_at(SHEAR, shear.failing_displacement(pressures))
        motion = self.integrator.integrate(moving, history, recording)
        fields = response_fields(moving, history, motion)
        if spring.shear:
            usage = self._shear_usage(shear, system, motion, pressures)
            # The motion stops at a displacement that is found only nearly.
            stopped = fields["usages"][SHEAR] >= 1
            fields["usages"][SHEAR] = np.where(stopped, np.maximum(usage, 1.0), usage)
        in_shear = fields["usages"].get(SHEAR, 0.0)
        flags = self._dynamic_flags(distribution, spring, system, history, motion, in_shear)
        return Response(**fields, flags={**spring.pushover.flags, **spring.shear_flags, **flags})

    def solve_capacity(self, distribution: PressureDistribution, signal: Signal | None) -> Capacity:
        if signal is None:
            return self.solve_pushover(distribution).top()
        walls = max(batch_size(self, distribution), signal.walls)
        spring = self._spring(distribution, walls)
        static = spring.pushover.top()
        system = self._oscillator(spring.backbone)

        def move(peak: FloatArray, some: IntArray) -> tuple[Oscillator, History, Motion]:
            integrator, springs, pulse = take((self.integrator, system, signal), some)
            history = pulse.history(peak)
            return springs, history, integrator.integrate(springs, history, _OVERSHOOT)

        def usages(peak: FloatArray, some: IntArray) -> dict[str, FloatArray]:
            springs, _, motion = move(peak, some)
            return springs.usages(motion.greatest)

        tolerance = _SEARCH_TOLERANCE if self.tolerance is None else self.tolerance
        peak = smallest_collapsing_peak(
            usages,
            signal,
            static=np.asarray(static.pressure),
            elastic=spring.backbone.pressure[:, 1],
            tolerance=tolerance,
        )
        found = static.under_a_pulse(peak)
        undamped = hangs_on_no_damping(system, signal, peak)
        if spring.shear:
            shear = pulse_shear(spring.shear, spring.strip, system.period)

            def shear_usage(peak: FloatArray, some: IntArray) -> FloatArray:
                springs, history, motion = move(peak, some)
                member, own = take((self, shear), some)
                pressures = own.pressures(history, own.higher_modes(history))
                return member._shear_usage(own, springs, motion, pressures)

            slow, _ = spring.shear.static()
            found = spring.failure_at(slow).noted_in(found, static.pressure)
            in_shear = peak_of_further_mode(
                shear_usage,
                signal,
                bending=peak,
                static=slow,
                tolerance=_SHEAR_TOLERANCE if self.tolerance is None else tolerance,
            )
            peak = np.minimum(peak, in_shear)
        # What the model leaves out matters for the pulse that the wall only just survives.
        _, history, motion = move(peak * (1 - 2 * tolerance), np.arange(walls))
        if spring.shear:
            found = found.with_mode(SHEAR, in_shear, motion.greatest[:, DISPLACEMENT])
        share = peak / found.modes.get(SHEAR, np.inf)
        flags = self._dynamic_flags(distribution, spring, system, history, motion, share)
        return attrs.evolve(found, flags={**found.flags, **flags, NO_DAMPING: undamped})

    def dynamics(self, distribution: PressureDistribution, walls: int) -> Dynamics:
        spring = self._spring(distribution, walls)
        system = self._oscillator(spring.backbone)
        usage_under = None
        if spring.shear:
            shear = pulse_shear(spring.shear, spring.strip, system.period)
            system = system.failing_at(SHEAR, spring.shear.failing_displacement())
            usage_under = shear.usage_at_once
        return Dynamics(
            system=system,
            stepper=self.integrator if isinstance(self.integrator, TimeStepper) else Newmark(),
            probe=np.ones((walls, 1)),
            flags={**spring.pushover.flags, cautions.LOCAL_LOAD: self._is_local(distribution)},
            alarms={cautions.REVERSED: (REVERSE_FORCE, self._reverse_strength(system))},
            usage_under=usage_under,
        )

    def plastic_hinges(self, distribution: PressureDistribution) -> Sequence[Hinge]:
        spring = self._spring(distribution, 1, slow=True)
        return hinges_of(spring.strip, spring.backbone)

    def _shear_usage(
        self, shear: PulseShear, system: Oscillator, motion: Motion, pressures: FloatArray
    ) -> FloatArray:
        forward = shear.usage(motion.greatest[:, DISPLACEMENT], pressures)
        force = motion.greatest[:, REVERSE_FORCE]
        backward = shear.rebound_usage(np.minimum(force, self._reverse_strength(system)), pressures)
        return np.asarray(np.maximum(forward, backward))

    def _spring(
        self, distribution: PressureDistribution, walls: int, *, slow: bool = False
    ) -> _Spring:
        axial_load = self.section.axial_load
        strip = strip_of(
            self.section, self.support, self.length, distribution, walls,
            idealisation=self.idealisation, hinge=self.hinge_length,
        )  # fmt: skip
        whole = backbone_of(strip)
        backbone = first_order = cut_at(whole, self.displacement_limit(), DEFLECTION)
        if np.any(axial_load):
            backbone = second_order(first_order, axial_load)
        pushover = Pushover(
            displacement=backbone.displacement,
            pressure=backbone.pressure,
            governed_by=backbone.governed_by,
            support_shear=backbone.support_shear,
            flags={
                **large_deflection(self.length, backbone.displacement[:, -1]),
                cautions.STIFFENS: stiffens(first_order.displacement, first_order.pressure),
                cautions.LONG_HINGE: strip.hinge_length > self.length / 2,
                **cautions.spring_flags(self.section.parts(), self.support),
                cautions.FAILS_EARLY: backbone.fails_early,
                cautions.PRESTRESSED: np.greater(axial_load, 0)
                & (backbone.governed_by == DEFLECTION),
                cautions.SECOND_ORDER: backbone.pressure.max(axis=1)
                < 0.9 * first_order.pressure.max(axis=1),
            },
        )
        shear = None
        if self.fails_in_shear():
            check = self.shear_check(distribution, walls, one_way=slow)
            shear = hinged_shear(check, strip, whole, self.section)
        flags = end_moment_flags(self.section, strip) if shear else {}
        return _Spring(
            strip=strip, backbone=backbone, pushover=pushover, shear=shear, shear_flags=flags
        )

    def _oscillator(self, backbone: Backbone) -> Oscillator:
        """The oscillator per unit of loaded area, so that the force on it is the pressure."""
        walls = len(backbone.pressure)
        factor = backbone.mass_factor
        for given, branches in (
            (self.elastic_mass_factor, ~backbone.is_mechanism),
            (self.plastic_mass_factor, backbone.is_mechanism),
        ):
            if given is not None:
                factor = np.where(branches, np.reshape(given, (-1, 1)), factor)
        end = backbone.displacement[:, -1]
        allowed = per_wall(self.displacement_limit(), walls)
        limits = {BENDING: np.where(backbone.governed_by == DEFLECTION, backbone.uncut_end, end)}
        if np.isfinite(allowed).any():
            limits[DEFLECTION] = allowed
        mass = per_wall(self.section.mass_per_length() / self.section.width, walls)
        return oscillator(
            displacement=backbone.displacement[:, 1:],
            force=backbone.pressure[:, 1:],
            mass=mass[:, np.newaxis] * factor * backbone.mass_scale,
            damping_ratio=per_wall(self.damping_ratio, walls),
            limits=limits,
        )

    def _dynamic_flags(
        self,
        distribution: PressureDistribution,
        spring: _Spring,
        system: Oscillator,
        history: History,
        motion: Motion,
        shear_usage: Quantity,
    ) -> dict[str, Mask]:
        forward, backward = motion.greatest[:, [DISPLACEMENT, REVERSE_FORCE]].T
        backbone = spring.backbone
        force = interpolated(forward, backbone.displacement, backbone.pressure)
        is_impulse = history.peak > _IMPULSIVE * backbone.pressure.max(axis=1)
        return {
            cautions.LOCAL_LOAD: self._is_local(distribution),
            cautions.SHORT_PULSE: history.duration < system.period / 10,
            cautions.UNEVEN_IMPULSE: is_impulse & ~spring.strip.span.is_uniform,
            cautions.REBOUND: backward > self._reverse_strength(system),
            cautions.SHEAR_IN_VIBRATION: (backward > force / 2) & np.greater(shear_usage, 0.5),
        }

    def _reverse_strength(self, system: Oscillator) -> FloatArray:
        """The yield pressure in reverse bending, or infinity if the wall is no weaker that way."""
        parts = self.section.parts()
        walls = batch_size(self.section)
        sagging, hogging = (
            limit_point(each, walls, self.section.axial_load, ultimate=False)[0].moment
            for each in (parts, mirrored(parts))
        )
        # The rebound swaps the two ways of bending.
        weakest = {"simple": hogging / sagging, "cantilever": sagging / hogging}.get(
            self.support, np.minimum(hogging / sagging, sagging / hogging)
        )
        at_yield = system.stiffness[:, 0] * system.reach[:, 0]
        return np.where(weakest < 0.99, weakest * at_yield, np.inf)

    def _is_local(self, distribution: PressureDistribution) -> Mask:
        own, usual = (
            span_of(each, self.length).frequency_squared(self.support)
            for each in (distribution, UniformPressure())
        )
        return own > usual / 0.8**2
