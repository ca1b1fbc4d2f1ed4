"""Sets each wall's time step from an estimate of the error of its last step."""

from typing import Any

import attrs
import numpy as np

from structfrag.core import banded
from structfrag.core.arrays import BoolArray, FloatArray
from structfrag.core.compiled import compilable, compiled_unfused
from structfrag.integrators.system import Instant

# The shortest step, as a share of the longest.
LEAST_PACE = 0.4
# A step that changes suddenly costs a damping method its second order.
_MOST_GROWTH, _MOST_SHRINKING = 1.1, 0.5
_REJECTED_ABOVE = 8.0


@attrs.frozen(kw_only=True, eq=False)
class StepControl:
    """The error of a step is taken as its length squared times its change of acceleration, over
    the greatest displacement so far. Both are weighted by the mass.

    `pace` is the share of the longest step to take next. It and `reach` change in place.
    """

    tolerance: FloatArray
    pace: FloatArray
    reach: FloatArray

    def judge(self, before: Instant, trial: Instant, step: FloatArray, ok: BoolArray) -> BoolArray:
        """Which of the steps that are `ok` so far are accurate enough to keep."""
        return judge(before, trial, step, ok, self.tolerance, self.pace, self.reach)


@compilable
def judge(
    before: Any,
    trial: Any,
    step: FloatArray,
    ok: BoolArray,
    tolerance: FloatArray,
    pace: FloatArray,
    reach: FloatArray,
) -> BoolArray:
    """`StepControl.judge`, for compiled code too."""
    change = trial.acceleration - before.acceleration
    jolt = banded.dot(change, banded.multiply(trial.mass, change))
    size = banded.dot(trial.displacement, banded.multiply(trial.mass, trial.displacement))
    return _judge(jolt, size, step, ok, tolerance, pace, reach)


@compiled_unfused
def _judge(
    jolt: FloatArray,
    size: FloatArray,
    step: FloatArray,
    ok: BoolArray,
    tolerance: FloatArray,
    pace: FloatArray,
    reach: FloatArray,
) -> BoolArray:
    kept = ok.copy()
    for wall in range(len(ok)):
        if not ok[wall]:
            continue
        greatest = max(reach[wall], size[wall], 1e-300)
        error = step[wall] ** 2 * np.sqrt(jolt[wall] / greatest) / tolerance[wall]
        kept[wall] = error <= _REJECTED_ABOVE or pace[wall] <= LEAST_PACE
        if kept[wall]:
            reach[wall] = greatest
        change = min(max(max(error, 1e-9) ** (-1 / 3), _MOST_SHRINKING), _MOST_GROWTH)
        pace[wall] = min(max(pace[wall] * change, LEAST_PACE), 1.0)
    return kept
