"""A wall that moves one time step at a time, under a pressure that a host supplies."""

import attrs
import numpy as np
from numpy.typing import ArrayLike

from structfrag.core import banded
from structfrag.core.arrays import FloatArray, PerWall
from structfrag.core.described import output
from structfrag.core.errors import AnalysisError, InputError
from structfrag.core.hints import Bools
from structfrag.core.results import Result
from structfrag.embedding.wall import WallAdapter
from structfrag.integrators.system import DISPLACEMENT, USAGE, Instant
from structfrag.integrators.time_loop import continue_steps
from structfrag.loads.signal import History

_ENDS = np.array([[0.0, 1.0]])
# A wall that is weak in reverse can take several of its periods for one swing.
_NEWS, _CALM_PERIODS, _MOST_PERIODS = 1e-3, 3, 200


@attrs.frozen(kw_only=True, eq=False)
class WallState(Result):
    """The motion of the wall at midspan, or at a free end.

    `peak_displacement` and `usage` (the utilisation) are the greatest values so far.
    """

    time: PerWall = output("s")
    displacement: PerWall = output("m")
    velocity: PerWall = output("m/s")
    acceleration: PerWall = output("m/s^2")
    peak_displacement: PerWall = output("m")
    usage: PerWall = output()

    @property
    def collapsed(self) -> Bools:
        """Whether the wall has reached its limit state."""
        return self.usage >= 1


class WallStepper(WallAdapter[tuple[FloatArray, Instant, FloatArray]]):
    """Advances a wall by one time step of the host solver at a time.

    Each step is subdivided as finely as the wall needs. A collapsed wall moves no further.
    """

    def trial(
        self, step: ArrayLike, pressure: ArrayLike, *, start_pressure: ArrayLike | None = None
    ) -> WallState:
        """The wall `step` seconds later, when the pressure has gone linearly to `pressure`.

        The pressure starts from its committed value, which is zero at first. If `start_pressure` is
        given, the pressure jumps to that value at the start of the step.
        """
        jump = {} if start_pressure is None else {"start_pressure": start_pressure}
        memory, (span, *first, last) = self._begin(step=step, **jump, pressure=pressure)
        if np.any(span <= 0):
            raise InputError("must be a positive time in s.", field="step", value=step)
        time, now, greatest = memory
        dynamics = self._dynamics
        ramp = History(
            phases=np.tile(_ENDS, (len(span), 1)),
            values=np.column_stack([first[0] if first else now.pressure, last]),
            duration=span,
            peak=np.ones(len(span)),
        )
        try:
            now, greatest = continue_steps(
                dynamics.stepper, dynamics.system, now, greatest, ramp, self._longest
            )
        except AnalysisError as error:
            problem = f"in the step from {time[error.wall or 0]:.6g} s, {error.problem}"
            raise AnalysisError(problem, wall=error.wall if self._shape else None) from None
        if dynamics.usage_under:
            usage = dynamics.usage_under(now.resistance.force[:, 0], now.pressure)
            greatest = greatest.copy()
            greatest[:, USAGE] = np.maximum(greatest[:, USAGE], usage)
        greatest = self._with_shear(greatest, np.abs(ramp.values).max(axis=1))
        self._tried = time + span, now, greatest
        moving = greatest[:, USAGE] < 1
        return WallState(
            time=self._shaped(time + span),
            displacement=self._shaped(banded.dot(dynamics.probe, now.displacement)),
            velocity=self._shaped(moving * banded.dot(dynamics.probe, now.velocity)),
            acceleration=self._shaped(moving * banded.dot(dynamics.probe, now.acceleration)),
            peak_displacement=self._shaped(greatest[:, DISPLACEMENT]),
            usage=self._shaped(greatest[:, USAGE]),
            flags=self._shaped_flags(dynamics.flags_at(greatest)),
        )

    def advance(
        self, step: ArrayLike, pressure: ArrayLike, *, start_pressure: ArrayLike | None = None
    ) -> WallState:
        """Make a trial and commit it at once."""
        state = self.trial(step, pressure, start_pressure=start_pressure)
        self.commit()
        return state

    def ring_out(self) -> WallState:
        """Remove the pressure, and advance until the free vibration reaches no new maximum."""
        self._begin()
        period, calm = self._shaped(self._dynamics.system.period), 0
        for _ in range(_MOST_PERIODS):
            (_, _, before), _ = self._begin()
            state = self.advance(period, 0.0, start_pressure=0.0)
            (_, _, after), _ = self._begin()
            calm = calm + 1 if np.all(after - before <= _NEWS * np.abs(before)) else 0
            if calm == _CALM_PERIODS:
                return state
        raise AnalysisError(f"the free vibration had not settled after {_MOST_PERIODS} periods.")

    def _at_rest(self) -> tuple[FloatArray, Instant, FloatArray]:
        rest = (system := self._dynamics.system).at_rest()
        self._longest = self._dynamics.stepper.longest_step(system)
        return np.zeros(len(system.load)), rest, system.gauges(rest.displacement, rest.resistance)
