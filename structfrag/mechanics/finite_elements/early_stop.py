"""Tells when the rest of a pulse can no longer take a wall further than it has been.

The wall's resistance is measured as the pressure that would hold it in place. It differs from the
real pressure by the vibration. What is still to come is at most the pressure to come, plus the
vibration just seen, plus all that the corners of the pulse can have added to it since.
"""

import numpy as np

from structfrag.core import banded
from structfrag.core.arrays import BoolArray, FloatArray, IntArray
from structfrag.core.compiled import compiled
from structfrag.integrators.system import USAGE, Instant
from structfrag.loads.signal import History

_MARGIN = 0.98
# A vibration shows its size, one way or the other, in any half of its period.
_WATCHED_PERIODS = 0.6
# The resistance at the greatest usage, that usage, and the start and vibration of a watch.
_RESISTANCE, _USAGE, _WATCHED_FROM, _VIBRATION = range(4)


class EarlyStop:
    """`shape` is scaled so that a pressure of one does a work of one on it. `reverse_share` is the
    share of its forward resistance that a wall is sure to have against the load."""

    takes_runs = True

    def __init__(
        self, history: History, period: FloatArray, shape: FloatArray, reverse_share: FloatArray
    ) -> None:
        self._history = history
        self._period = period
        self._shape = shape
        self._reverse_share = reverse_share
        self._seen = np.zeros((len(period), 4))
        self._to_come = history.still_to_come()

    def __call__(
        self, walls: IntArray, time: FloatArray, now: Instant, gauges: FloatArray
    ) -> BoolArray:
        load = self._history
        return _is_certain(
            walls, time, banded.dot(self._shape[walls], now.resistance.force), now.pressure, gauges,
            self._seen, self._period, self._reverse_share,
            load.phases, self._to_come, load.duration, load.peak,
        )  # fmt: skip


@compiled
def _is_certain(
    walls: IntArray,
    time: FloatArray,
    resistance: FloatArray,
    pressure: FloatArray,
    gauges: FloatArray,
    seen: FloatArray,
    period: FloatArray,
    reverse_share: FloatArray,
    phases: FloatArray,
    to_come: FloatArray,
    duration: FloatArray,
    peak: FloatArray,
) -> BoolArray:
    certain = np.zeros(len(walls), dtype=np.bool_)
    for i, wall in enumerate(walls):
        own = seen[wall]
        row = min(wall, len(phases) - 1)
        if gauges[i, USAGE] > own[_USAGE]:
            own[_RESISTANCE], own[_USAGE] = resistance[i], gauges[i, USAGE]
            own[_WATCHED_FROM], own[_VIBRATION] = time[i], 0.0
        own[_VIBRATION] = max(own[_VIBRATION], abs(resistance[i] - pressure[i]))
        if time[i] < own[_WATCHED_FROM] + _WATCHED_PERIODS * period[wall]:
            continue
        most = least = added = 0.0
        if time[i] < duration[wall]:
            most, least, _, _ = to_come[row, np.searchsorted(phases[row], time[i] / duration[wall])]
        start = own[_WATCHED_FROM] / duration[wall]
        if start <= 1:
            _, _, jump, bends = to_come[row, np.searchsorted(phases[row], start)]
            added = jump + bends * period[wall] / (2 * np.pi * duration[wall])
        swing = own[_VIBRATION] + peak[wall] * added
        forward = max(pressure[i], peak[wall] * most) + swing <= _MARGIN * own[_RESISTANCE]
        backward = (
            swing - min(pressure[i], peak[wall] * least, 0.0)
            <= reverse_share[wall] * own[_RESISTANCE]
        )
        certain[i] = forward and backward
        own[_WATCHED_FROM], own[_VIBRATION] = time[i], 0.0
    return certain
