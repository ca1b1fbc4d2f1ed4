"""Checks the shear under a pulse with shorter time steps.

Cracks that close excite ever faster vibrations. Damping bounds the shear forces that these carry.
With little or none, a shorter step finds more of them.
"""

import numpy as np

from structfrag.core.arrays import FloatArray, IntArray, Mask
from structfrag.core.cautions import Caution
from structfrag.mechanics.searches.ladder import Trials

SHORTER = 4.0
# The utilisation in shear from which a motion is repeated. Without damping it can about double.
WORTH_CHECKING = 0.5
_MOST_HUMPS = 2
# A batch gets one warning for each of these sizes.
_SIZES = (0.03, 0.1, 0.2, 0.35, 0.5)
_CAUSE = (
    "The cause is the fast vibration that starts when cracks close. Give the wall its real "
    "damping_ratio, and raise step_refinement until the result no longer changes."
)
_CAPACITY = Caution.unsafe(
    "capacity_not_converged",
    "The shear force has not converged. With time steps four times shorter, the capacity is more "
    f"than {{size:.0%}} lower. {_CAUSE}",
)
_RESPONSE = Caution.unsafe(
    "shear_not_converged",
    "The shear force has not converged. With time steps four times shorter, the utilisation in "
    f"shear is more than {{size:.0%}} higher. {_CAUSE}",
)


class NotedTrials:
    """Trials that keep the peak and the utilisation in shear of each."""

    def __init__(self, trials: Trials) -> None:
        self._trials = trials
        self._tried: dict[int, list[tuple[float, float]]] = {}

    def __call__(self, peaks: FloatArray, walls: IntArray) -> FloatArray:
        usages = self._trials(peaks, walls)
        for wall, peak, usage in zip(walls, peaks, usages[:, -1], strict=True):
            self._tried.setdefault(int(wall), []).append((peak, usage))
        return usages

    def humps(self, wall: int, capacity: float) -> FloatArray:
        """Rows of a peak and its utilisation, for the peaks well under the capacity that give the
        most shear, and more than a higher one.

        A wall that stays elastic swings back harder than one that yields.
        """
        tried = np.array(sorted(self._tried[wall]))
        peaks, usages = tried.T
        falls = usages > np.minimum.accumulate(usages[::-1])[::-1]
        counts = falls & (usages > WORTH_CHECKING) & (peaks < (1 - _SIZES[0]) * capacity)
        return np.asarray(tried[counts][np.argsort(-usages[counts])[:_MOST_HUMPS]])


def capacity_flags(tried: NotedTrials, finer: Trials, peaks: FloatArray) -> dict[str, Mask]:
    """The warnings of walls that the `finer` trials fail well under their capacity.

    `peaks` has a column for bending and one for shear.
    """
    capacity = peaks.min(axis=1)
    excess, growth = np.zeros((2, len(peaks)))
    walls = np.flatnonzero(capacity / peaks[:, 1] > WORTH_CHECKING)
    for size in _SIZES:
        if len(walls):
            walls = walls[finer((1 - size) * capacity[walls], walls)[:, 1] >= 1]
            excess[walls] = size
    humps = [tried.humps(wall, each) for wall, each in enumerate(capacity)]
    if len(walls := np.repeat(np.arange(len(humps)), [len(each) for each in humps])):
        lower, usage = np.concatenate(humps).T
        again = finer(lower, walls)[:, 1]
        np.maximum.at(excess, walls, (again >= 1) * (1 - lower / capacity[walls]))
        np.maximum.at(growth, walls, again / usage - 1)
    # Shear that grows so much is erratic, and may fail the wall at a peak that was not tried.
    is_erratic = (growth >= _SIZES[1]) & (excess == 0)
    return _by_size(_CAPACITY, excess) | _by_size(_RESPONSE, is_erratic * growth)


def response_flags(usage: FloatArray, finer: FloatArray) -> dict[str, Mask]:
    """The warnings of walls whose utilisation in shear grows with `finer` steps."""
    return _by_size(_RESPONSE, finer / usage.clip(1e-300) - 1)


def _by_size(caution: Caution, excess: FloatArray) -> dict[str, Mask]:
    passed = np.searchsorted(_SIZES, excess, side="right")
    return {caution.with_figures(size=size): passed == i + 1 for i, size in enumerate(_SIZES)}
