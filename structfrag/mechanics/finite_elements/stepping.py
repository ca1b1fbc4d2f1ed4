"""Chooses the steps of a pushover, for each wall of a batch on its own."""

import attrs
import numpy as np

from structfrag.core.arrays import BoolArray, FloatArray, IntArray, columns
from structfrag.core.compiled import compiled
from structfrag.mechanics.finite_elements.newton import CONVERGED, Newton

_USAGE_PER_STEP = 0.15
_BUCKLING_STEP = 1e-3
_MOST_ATTEMPTS = 2000
_EASY_EVALUATIONS = 20
# How far a step may bend, as a share of the greatest pressure.
_GREATEST_BEND = 0.15
# Columns of what is known at the last committed point.
_USAGE, _YIELD_USAGE, _PRESSURE, _SLOPE, _PEAK = range(5)


@attrs.frozen(kw_only=True, eq=False)
class Stepping:
    """The last committed point, and the `increment` to try next. All but `load` change in place."""

    load: FloatArray
    committed: FloatArray
    increment: FloatArray
    last: FloatArray
    attempts: IntArray

    def plan(
        self, status: IntArray, newton: Newton, usages: FloatArray, yield_usages: FloatArray
    ) -> tuple[BoolArray, BoolArray, BoolArray]:
        """Commit the steps that will do. Returns the walls accepted, finished and stuck."""
        precision = newton.precision
        verdict = _plan(
            self.load, self.committed, self.increment, self.last, self.attempts,
            status, newton.evaluations, newton.displacement, newton.pressure, newton.slope,
            usages, yield_usages, precision.peak, precision.landing, precision.exhausted,
            precision.shortest,
        )  # fmt: skip
        return verdict[0], verdict[1], verdict[2]

    def is_exhausted(self, newton: Newton) -> BoolArray:
        """Which walls have so little resistance left that their pushover ends."""
        return np.asarray(newton.pressure <= newton.precision.exhausted * self.last[:, _PEAK])


def start_stepping(
    load: FloatArray, first: FloatArray, *, usage: FloatArray, yield_usage: FloatArray
) -> Stepping:
    """The stepping of walls at rest, given their utilisations and their `first` increment."""
    return Stepping(
        load=load,
        committed=np.zeros(load.shape),
        increment=first.copy(),
        last=columns([usage, yield_usage, 0.0, 0.0, 0.0], len(load)),
        attempts=np.zeros(len(load), dtype=np.int64),
    )


@compiled
def _plan(
    load: FloatArray,
    committed: FloatArray,
    increment: FloatArray,
    lasts: FloatArray,
    attempts: IntArray,
    status: IntArray,
    evaluations: IntArray,
    displacement: FloatArray,
    pressure: FloatArray,
    slope: FloatArray,
    usages: FloatArray,
    yield_usages: FloatArray,
    closeness: float,
    landing: float,
    exhausted: float,
    least_step: float,
) -> BoolArray:
    verdict = np.zeros((3, len(status)), dtype=np.bool_)
    accepted, finished, stuck = verdict[0], verdict[1], verdict[2]
    for wall in range(len(status)):
        if not status[wall]:
            continue
        last = lasts[wall]
        reached = tried = 0.0
        for j in range(load.shape[1]):
            reached += load[wall, j] * committed[wall, j]
            tried += load[wall, j] * increment[wall, j]
        attempts[wall] += 1
        # Strain can jump at a fixed displacement, and then no step is short enough.
        shortest = tried <= least_step * reached
        converged = status[wall] == CONVERGED
        # Past its peak, a wall under an axial load can buckle however the displacement is held.
        falling = last[_SLOPE] < 0 and last[_PRESSURE] < (1 - closeness) * last[_PEAK]
        # A search that runs off to a pull on the wall has found the same.
        falling |= pressure[wall] < 0 < last[_PEAK]
        is_short = shortest or tried <= _BUCKLING_STEP * reached
        finished[wall] = falling and not converged and is_short
        stuck[wall] = attempts[wall] > _MOST_ATTEMPTS or (
            not (converged or finished[wall]) and (shortest or not reached)
        )
        usage, yield_usage = usages[wall].max(), yield_usages[wall].max()
        gain, yield_gain = usage - last[_USAGE], yield_usage - last[_YIELD_USAGE]
        if not converged:
            scale = 0.25
        elif not shortest and (usage > 1 + landing or gain > 3 * _USAGE_PER_STEP):
            scale = min(_USAGE_PER_STEP, 1 - last[_USAGE]) / gain
        elif not shortest and pressure[wall] < -closeness * last[_PEAK] < 0:
            # The curve ends where no resistance is left, so the step aims just past that point.
            fall = last[_PRESSURE] + closeness / 2 * last[_PEAK]
            scale = fall / (last[_PRESSURE] - pressure[wall])
        elif not shortest and _may_hide_a_peak(last, tried, pressure[wall], slope[wall], closeness):
            # The shape just found may be past a crack, and would lead the next try there too.
            scale, converged = 0.5, False
        else:
            accepted[wall] = True
            finished[wall] = usage >= 1 - landing or pressure[wall] <= exhausted * last[_PEAK]
            last[_PRESSURE], last[_SLOPE] = pressure[wall], slope[wall]
            last[_PEAK] = max(last[_PEAK], pressure[wall])
            last[_USAGE], last[_YIELD_USAGE] = usage, yield_usage
            scale = 1e3 if not reached else 2.0 if evaluations[wall] <= _EASY_EVALUATIONS else 1.0
            if gain > 0:
                scale = min(scale, min(_USAGE_PER_STEP, 1 - usage) / gain)
            # Landing on first yield puts the knee on the curve.
            if yield_usage < 1 - 1e-3 and yield_gain > 0:
                scale = min(scale, (1 - yield_usage) / yield_gain)
        for j in range(load.shape[1]):
            step = displacement[wall, j] - committed[wall, j] if converged else increment[wall, j]
            increment[wall, j] = scale * step
            if accepted[wall]:
                committed[wall, j] = displacement[wall, j]
    return verdict


@compiled
def _may_hide_a_peak(
    last: FloatArray, tried: float, pressure: float, slope: float, closeness: float
) -> bool:
    """Cracking and the second-order effect can put the greatest pressure inside a step."""
    highest, peak = last[_PRESSURE] + last[_SLOPE] * tried, max(last[_PEAK], pressure)
    bent = slope < 0 or pressure < last[_PRESSURE] or highest - pressure > _GREATEST_BEND * peak
    return bool(bent and highest > (1 + closeness) * peak)
