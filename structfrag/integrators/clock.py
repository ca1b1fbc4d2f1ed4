"""Each wall of a batch keeps its own time, and its steps end on the corners of its own load."""

from typing import Any

import attrs
import numpy as np

from structfrag.core.arrays import BoolArray, FloatArray, IntArray, Quantity
from structfrag.core.compiled import compilable, compiled, compiled_unfused
from structfrag.loads.signal import History


@attrs.frozen(kw_only=True, eq=False)
class Clock:
    """The time of each wall.

    `steps` holds the full step under load and in free vibration; `cut` is the share in use.

    `time`, `segment` and `cut` change in place.
    """

    history: History
    steps: FloatArray
    time: FloatArray
    segment: IntArray
    cut: FloatArray

    def plan(
        self, until: float, pace: Quantity = 1.0
    ) -> tuple[FloatArray, FloatArray, FloatArray, FloatArray]:
        """The next step: its length, its end time, and the pressures at its two ends."""
        planned = plan(*self.arrays(), self.cut * pace, until)
        return planned[0], planned[1], planned[2], planned[3]

    def arrays(self) -> tuple[Any, Any, Any, Any, Any, Any, Any]:
        """The first arguments of `plan`."""
        load = self.history
        pulse = load.phases, load.values, load.duration, load.peak
        return *pulse, self.steps, self.time, self.segment


def start_clock(history: History, steps: FloatArray) -> Clock:
    """A clock at time zero."""
    walls = len(steps)
    return Clock(
        history=history,
        steps=steps,
        time=np.zeros(walls),
        segment=np.zeros(walls, dtype=np.int64),
        cut=np.ones(walls),
    )


@compilable
def jumps(pressure: Any, first: Any, last: Any) -> Any:
    """Whether a step from the `first` to the `last` pressure starts with a jump.

    A rounding error does not count, as a needless restart makes a damping method first order.
    """
    return abs(first - pressure) > 1e-12 * (abs(first) + abs(last))


@compiled
def recut(cut: FloatArray, accepted: BoolArray) -> None:
    """Halve the step of each wall that must try again, and let that of the others grow back."""
    for wall in range(len(cut)):
        cut[wall] = min((2.0 if accepted[wall] else 0.5) * cut[wall], 1.0)


@compiled_unfused
def plan(
    phases: FloatArray,
    values: FloatArray,
    duration: FloatArray,
    peak: FloatArray,
    steps: FloatArray,
    time: FloatArray,
    segment: IntArray,
    cut: FloatArray,
    until: float,
) -> FloatArray:
    """The rows are as in `Clock.plan`."""
    planned = np.zeros((4, len(time)))
    last = phases.shape[1] - 1
    for wall in range(len(time)):
        row, now = min(wall, len(phases) - 1), time[wall]
        while segment[wall] < last and now >= phases[row, segment[wall] + 1] * duration[wall]:
            segment[wall] += 1
        knot, loaded = segment[wall], segment[wall] < last
        step = steps[wall, 0 if loaded else 1] * cut[wall]
        corner = phases[row, knot + 1] * duration[wall] if loaded else np.inf
        target = min(corner, until)
        end = now + step
        if target < np.inf:
            # Equal steps up to the target leave no sliver at its end.
            needed = np.ceil((target - now) / step * (1 - 1e-9))
            end = target if needed <= 1 else now + (target - now) / needed
        planned[0, wall], planned[1, wall] = end - now, end
        if loaded:
            began = phases[row, knot] * duration[wall]
            for slot, at in ((2, now), (3, end)):
                share = (at - began) / (corner - began)
                unit = (1 - share) * values[row, knot] + share * values[row, knot + 1]
                planned[slot, wall] = peak[wall] * unit
    return planned
