"""Watches the gauges of a batch that is being stepped, and decides when each wall is finished."""

import attrs
import numpy as np

from structfrag.core.arrays import BoolArray, FloatArray, IntArray
from structfrag.core.compiled import compiled
from structfrag.integrators.system import DISPLACEMENT, REBOUND, USAGE

# Free vibration is over once a whole period widens its range by less than this share of the peak.
_NEWS = 1e-3


@attrs.frozen(kw_only=True, eq=False)
class Tracker:
    """The greatest values so far of each wall.

    All arrays change in place. `swing` holds the free vibration's least and greatest
    displacement, and the time at which either last moved.
    """

    pulse_end: FloatArray
    period: FloatArray
    time: FloatArray
    gauges: FloatArray
    greatest: FloatArray
    swing: FloatArray
    steps: IntArray

    def see(
        self,
        walls: IntArray,
        accepted: BoolArray,
        time: FloatArray,
        gauges: FloatArray,
        stop_usage: float,
        until: float,
    ) -> BoolArray:
        """Note a step of the given walls. Returns which of them are finished.

        A wall may have several rows in a run, one for each step. Those after its end are ignored.
        """
        return _see(
            self.pulse_end, self.period, self.time, self.gauges, self.greatest, self.swing,
            self.steps, walls, accepted, time, gauges, stop_usage, until,
        )  # fmt: skip


def start_tracker(pulse_end: FloatArray, period: FloatArray, gauges: FloatArray) -> Tracker:
    """A tracker of walls at rest."""
    walls = len(gauges)
    return Tracker(
        pulse_end=pulse_end,
        period=period,
        time=np.zeros(walls),
        gauges=gauges.copy(),
        greatest=gauges.copy(),
        swing=np.column_stack([np.full(walls, np.inf), np.full(walls, -np.inf), pulse_end]),
        steps=np.zeros(walls, dtype=np.int64),
    )


@compiled
def _see(
    pulse_end: FloatArray,
    period: FloatArray,
    last_time: FloatArray,
    last: FloatArray,
    greatest: FloatArray,
    swing: FloatArray,
    steps: IntArray,
    walls: IntArray,
    accepted: BoolArray,
    time: FloatArray,
    gauges: FloatArray,
    stop_usage: float,
    until: float,
) -> BoolArray:
    finished = np.zeros(len(walls), dtype=np.bool_)
    for row, wall in enumerate(walls):
        finished[row] = row > 0 and finished[row - 1] and walls[row - 1] == wall
        if finished[row] or not accepted[row]:
            continue
        steps[wall] += 1
        stopped, share = gauges[row, USAGE] >= stop_usage, 1.0
        if stopped:
            share = (stop_usage - last[wall, USAGE]) / (gauges[row, USAGE] - last[wall, USAGE])
        now = last_time[wall] = (1 - share) * last_time[wall] + share * time[row]
        for gauge in range(gauges.shape[1]):
            value = last[wall, gauge] = (1 - share) * last[wall, gauge] + share * gauges[row, gauge]
            greatest[wall, gauge] = max(greatest[wall, gauge], value)
        if stopped:
            greatest[wall, USAGE] = stop_usage
        if now >= pulse_end[wall]:
            position = last[wall, DISPLACEMENT]
            margin = _NEWS * max(greatest[wall, DISPLACEMENT], greatest[wall, REBOUND])
            if not swing[wall, 0] - margin <= position <= swing[wall, 1] + margin:
                swing[wall, 0] = min(swing[wall, 0], position)
                swing[wall, 1] = max(swing[wall, 1], position)
                swing[wall, 2] = now
        settled = until == np.inf and now >= swing[wall, 2] + period[wall]
        finished[row] = stopped or settled or now >= until
    return finished
