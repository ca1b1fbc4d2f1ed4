"""The shear forces of the mass-spring model, under a slow load and under a pulse.

The spring's force gives the forces of the first mode. What that mode leaves of the load is carried
by the higher ones, which are taken as elastic. With the pressure p and the spring's force R,

    V = V_static(R) + (p − R) V_higher

For a uniform load on a simple span the reaction is thus 0.41 R + 0.09 p, times the area.
"""

from typing import ClassVar

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray, IntArray, Quantity, columns, interpolated
from structfrag.core.batch import take
from structfrag.core.component import component
from structfrag.integrators.exact import Exact
from structfrag.integrators.oscillator import oscillator
from structfrag.integrators.system import DISPLACEMENT, REBOUND, Recording
from structfrag.loads.distribution import PressureDistribution
from structfrag.loads.signal import History
from structfrag.mechanics.searches.along_a_path import state_at_failure
from structfrag.mechanics.shear.hinged import HingedShear
from structfrag.mechanics.shear.strip import strip_forces
from structfrag.mechanics.strip.backbone import Strip
from structfrag.mechanics.strip.statics import ENDS, span_of

# The frequencies of the second and third modes over that of the first, for an elastic beam.
_HIGHER_MODES = {
    "simple": (4.0, 9.0),
    "fixed": (2.76, 5.40),
    "propped": (3.24, 6.76),
    "cantilever": (6.27, 17.5),
}


@component()
class _FirstMode(PressureDistribution):
    """The static shape under a uniform load, which is close to the first mode."""

    coefficients: ClassVar[dict[str, tuple[int, ...]]] = {
        "simple": (0, 1, 0, -2, 1),
        "fixed": (0, 0, 1, -2, 1),
        "propped": (0, 0, 3, -5, 2),
        "cantilever": (0, 0, 6, -4, 1),
    }

    support: str

    def intensity(self, position: FloatArray, length: Quantity) -> FloatArray:
        return np.abs(np.polynomial.polynomial.polyval(position, self.coefficients[self.support]))


@attrs.frozen(kw_only=True, eq=False)
class PulseShear:
    """The forces at the stations that the higher modes carry under a pressure of one.

    `static` is the whole shear force under that pressure.
    """

    spring: HingedShear
    shear: FloatArray
    moment: FloatArray
    static: FloatArray
    periods: FloatArray

    def higher_modes(self, history: History) -> FloatArray:
        """The greatest effective pressure on the higher modes, each way, relative to the peak."""
        found = columns([1.0, 0.0], len(self.periods))
        ones = np.ones((len(self.periods), 1))
        unit = attrs.evolve(history, peak=ones[:, 0])
        for period in self.periods[:, 1:].T:
            line = ones * [1e6, 2e6]
            mass = ones * (period[:, np.newaxis] / (2 * np.pi)) ** 2
            mode = oscillator(
                displacement=line, force=line, mass=np.tile(mass, 2), damping_ratio=0 * period
            )
            greatest = Exact().integrate(mode, unit, Recording()).greatest
            found = np.maximum(found, greatest[:, [DISPLACEMENT, REBOUND]])
        return found

    def pressures(self, history: History, higher: FloatArray) -> FloatArray:
        """The pressures that `usage` needs, from the result of `higher_modes`."""
        vibration = history.dynamic_share(self.periods[:, 0])
        # With no resistance at all, the mass would move this far while the pulse lasts.
        flexibility = self.spring.displacement[:, 0] / self.spring.load[:, 0]
        reach = flexibility * (2 * np.pi * history.duration / self.periods[:, 0]) ** 2 / 2
        return np.column_stack([higher, vibration, reach]) * history.peak[:, np.newaxis]

    def usage(self, displacement: FloatArray, pressures: FloatArray) -> FloatArray:
        """The utilisation in shear up to the greatest displacement.

        The pressure at that time is not known, so both ends of its range are tried. The peak is
        also tried, with the displacement reached during the pulse.

        The columns of `pressures` are the greatest that the higher modes feel with the load and
        against it, a bound on the vibration of the first, and a bound on that displacement.
        """
        most, against, vibration, reach = pressures.T
        early = np.minimum(displacement, reach)
        during = self._usage(self.spring.state_at(early), most + self.spring.loss * early)
        state = self.spring.state_at(displacement)
        least = np.maximum(state[:, 0] - vibration, 0.0) - against
        after = np.maximum(self._usage(state, least), self._usage(state, against))
        return np.asarray(np.maximum(during, after))

    def usage_at_once(self, force: FloatArray, pressure: FloatArray) -> FloatArray:
        """The utilisation in shear under the present spring force and pressure."""
        spring = self.spring
        forward = spring.state_under(interpolated(force, spring.carried, spring.load))
        backward = spring.linear * (force / spring.carried[:, 0])[:, np.newaxis]
        return self._usage(np.where(force[:, np.newaxis] > 0, forward, backward), pressure)

    def rebound_usage(self, force: FloatArray, pressures: FloatArray) -> FloatArray:
        """The utilisation in shear under the spring's greatest reverse force, taken as elastic."""
        first = self.spring.linear
        return self._usage(first * (-force / first[:, 0])[:, np.newaxis], -pressures[:, 1])

    def failing_displacement(self, pressures: FloatArray) -> FloatArray:
        """The displacement at shear failure, or infinity if bending fails first."""

        def usage(state: FloatArray, walls: IntArray | slice) -> FloatArray:
            some, own = take((self, pressures), walls)
            return some.usage(state[:, 0], own)

        # The first point is next to zero, since the higher modes alone may be enough.
        ends = self.spring.displacement
        path = np.column_stack([1e-6 * ends[:, 0], ends])[..., np.newaxis]
        state, reached = state_at_failure(usage, path)
        return np.where(reached, state[:, 0], np.inf)

    def _usage(self, state: FloatArray, pressure: FloatArray) -> FloatArray:
        shear, moment = self.spring.forces.at(state)
        excess = (pressure - state[:, 0])[:, np.newaxis]
        check = self.spring.forces.check
        shear = check.with_ends_of(
            shear + excess * self.shear, pressure[:, np.newaxis] * self.static
        )
        return check.usage(shear, moment + excess * self.moment)


def pulse_shear(spring: HingedShear, strip: Strip, period: FloatArray) -> PulseShear:
    """The shear forces of the higher modes, for a spring with the natural `period`."""
    shape = _FirstMode(support=strip.support)
    load, mode = strip.span, span_of(shape, 1.0)
    own, squared = (
        (span.force * shape.intensity((span.cuts[:, 1:] + span.cuts[:, :-1]) / 2, 1.0)).sum(axis=1)
        for span in (load, mode)
    )
    in_mode = strip_forces(spring.forces.check, mode, strip.length, strip.width)
    found = []
    for forces, span in ((spring.forces, load), (in_mode, mode)):
        ends = (
            span.fixing_moments(ENDS[strip.support])
            * (strip.width * strip.length**2)[:, np.newaxis]
        )
        found.append(np.array(forces.at(np.column_stack([np.ones(len(period)), ends]))))
    shear, moment = found[0] - (own / squared)[:, np.newaxis] * found[1]
    periods = period[:, np.newaxis] / np.array([1.0, *_HIGHER_MODES[strip.support]])
    return PulseShear(
        spring=spring, shear=shear, moment=moment, static=found[0][0], periods=periods
    )
