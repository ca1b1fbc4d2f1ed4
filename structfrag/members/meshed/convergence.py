"""Checks the shear under a pulse with shorter time steps.

Cracks that close excite ever faster vibrations. Damping bounds the shear forces that these carry.
With little or none, a shorter step finds more of them.
"""

import numpy as np

from structfrag.core.arrays import FloatArray, Mask
from structfrag.core.cautions import Caution
from structfrag.mechanics.searches.ladder import Trials

SHORTER = 4.0
# Under this utilisation in shear, the shorter steps were never seen to reach failure.
WORTH_CHECKING = 0.5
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


def capacity_flags(finer: Trials, peaks: FloatArray) -> dict[str, Mask]:
    """The warnings of walls that the `finer` trials fail well under their capacity.

    `peaks` has a column for bending and one for shear.
    """
    capacity = peaks.min(axis=1)
    excess = np.zeros(len(peaks))
    walls = np.flatnonzero(capacity / peaks[:, 1] > WORTH_CHECKING)
    for size in _SIZES:
        if len(walls):
            walls = walls[finer((1 - size) * capacity[walls], walls)[:, 1] >= 1]
            excess[walls] = size
    return _by_size(_CAPACITY, excess)


def response_flags(usage: FloatArray, finer: FloatArray) -> dict[str, Mask]:
    """The warnings of walls whose utilisation in shear grows with `finer` steps."""
    return _by_size(_RESPONSE, finer / usage.clip(1e-300) - 1)


def _by_size(caution: Caution, excess: FloatArray) -> dict[str, Mask]:
    passed = np.searchsorted(_SIZES, excess, side="right")
    return {caution.with_figures(size=size): passed == i + 1 for i, size in enumerate(_SIZES)}
