"""Sets each wall's time step from an estimate of the error of its last step."""

from typing import Any

import attrs
import numpy as np

from structfrag.core import banded
from structfrag.core.arrays import BoolArray, FloatArray, Quantity, columns
from structfrag.core.compiled import compilable, compiled_unfused
from structfrag.integrators.system import ForceTolerances, Instant

# A step that changes suddenly costs a damping method its second order.
_MOST_GROWTH, _MOST_SHRINKING = 1.1, 0.5
_REJECTED_ABOVE = 8.0
# Columns of the tolerances. The first two are those of `reach` too.
_DISPLACEMENT, _FORCE, _LEAST_PACE = range(3)


@attrs.frozen(kw_only=True, eq=False)
class StepControl:
    """The error of a step is taken as its length squared times its change of acceleration, over
    the greatest displacement so far. Both are weighted by the mass. Where forces decide, the change
    of acceleration is also judged alone, against the greatest force so far.

    `pace` is the share of the longest step to take next. It and `reach` change in place.
    """

    tolerance: FloatArray
    pace: FloatArray
    reach: FloatArray

    def judge(self, before: Instant, trial: Instant, step: FloatArray, ok: BoolArray) -> BoolArray:
        """Which of the steps that are `ok` so far are accurate enough to keep."""
        return judge(before, trial, step, ok, self.tolerance, self.pace, self.reach)

    def restart(self, jumped: BoolArray) -> None:
        """Go back to the shortest step, as a jump in pressure excites every mode."""
        self.pace[jumped] = self.tolerance[jumped, _LEAST_PACE]


def start_control(
    walls: int, tolerance: Quantity, forces: ForceTolerances, divisor: Quantity
) -> StepControl:
    """The control of walls at rest, for steps that are `divisor` times shorter than usual."""
    # The error in displacement grows with the third power of the step.
    table = columns([tolerance / divisor**3, forces.change / divisor, forces.least_pace], walls)
    return StepControl(
        tolerance=table, pace=table[:, _LEAST_PACE].copy(), reach=np.zeros((walls, 2))
    )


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
    inertia = banded.dot(trial.acceleration, banded.multiply(trial.mass, trial.acceleration))
    work = banded.dot(trial.displacement, trial.resistance.force)
    return _judge(jolt, size, inertia, work, step, ok, tolerance, pace, reach)


@compiled_unfused
def _judge(
    jolt: FloatArray,
    size: FloatArray,
    inertia: FloatArray,
    work: FloatArray,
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
        allowed, reached = tolerance[wall], reach[wall]
        greatest = max(reached[_DISPLACEMENT], size[wall], 1e-300)
        force = max(reached[_FORCE], inertia[wall], work[wall] ** 2 / greatest, 1e-300)
        error = max(
            step[wall] ** 2 * np.sqrt(jolt[wall] / greatest) / allowed[_DISPLACEMENT],
            (np.sqrt(jolt[wall] / force) / allowed[_FORCE]) ** 3,
        )
        kept[wall] = error <= _REJECTED_ABOVE or pace[wall] <= allowed[_LEAST_PACE]
        if kept[wall]:
            reached[_DISPLACEMENT], reached[_FORCE] = greatest, force
        change = min(max(max(error, 1e-9) ** (-1 / 3), _MOST_SHRINKING), _MOST_GROWTH)
        pace[wall] = min(max(pace[wall] * change, allowed[_LEAST_PACE]), 1.0)
    return kept
