"""Finds where a path of states first reaches a utilisation of one."""

from collections.abc import Callable

import numpy as np

from structfrag.core.arrays import BoolArray, FloatArray, IntArray

_MOST_REFINEMENTS = 6
_TOLERANCE = 1e-4


def state_at_failure(
    usage_of: Callable[[FloatArray, IntArray | slice], FloatArray], path: FloatArray
) -> tuple[FloatArray, BoolArray]:
    """The first state with a utilisation of one, and whether the path reaches it.

    The axes of `path` are wall, point and quantity. It runs in straight lines from zero through its
    points. Beyond the last one, all quantities grow in proportion.
    """
    walls = len(path)
    ends = np.zeros((2, *path[:, 0].shape))
    usages = np.zeros((2, walls))
    going: IntArray | slice = slice(None)
    for point in range(path.shape[1]):
        if point and np.array_equal(path[:, point], path[:, point - 1]):
            continue
        ends[0, going], usages[0, going] = ends[1, going], usages[1, going]
        ends[1, going], usages[1, going] = path[going, point], usage_of(path[going, point], going)
        if not len(going := np.flatnonzero(usages[1] < 1)):
            break
    found = ends[1] / usages[1].clip(1e-300)[:, np.newaxis]
    reached = usages[1] >= 1
    rows = np.flatnonzero(reached & (usages[0] > 0))
    for _ in range(_MOST_REFINEMENTS):
        if not len(rows):
            break
        share = (1 - usages[0, rows]) / (usages[1, rows] - usages[0, rows])
        state = ends[0, rows] + share[:, np.newaxis] * (ends[1, rows] - ends[0, rows])
        usage = usage_of(state, rows)
        side = (usage >= 1).astype(int), rows
        ends[side], usages[side] = state, usage
        # The usage jumps where another face comes into tension, and that can leave a small rest.
        found[rows] = state / np.maximum(usage, 1 - _TOLERANCE)[:, np.newaxis]
        rows = rows[np.abs(usage - 1) > _TOLERANCE]
    return found, reached


def in_proportion(pressure: FloatArray, usage: FloatArray) -> FloatArray:
    """The pressure at failure if all forces grow in proportion, or infinity if it is past."""
    return np.where(usage < 1, pressure / usage.clip(1e-200), np.inf)
