"""The bound that statics puts on the pushover of a strip."""

import numpy as np

from structfrag.core.arrays import FloatArray, per_wall
from structfrag.core.errors import UnsupportedError
from structfrag.loads.distribution import PressureDistribution
from structfrag.mechanics.strip.statics import span_of
from structfrag.members.base import Member

# Multiples of the collapse load: where a pushover is held, the most that a result may be, and the
# excess from which a beam warns that it is held.
HELD_AT, MOST_ALLOWED, NOTABLY_OVER = 1.015, 1.02, 1.07


def collapse_load(
    strip: Member, moments: FloatArray, distribution: PressureDistribution
) -> FloatArray:
    """The plastic collapse pressure, from the sagging and hogging `moments` in two columns."""
    sagging, hogging = np.nan_to_num(moments.T, posinf=1e30)
    try:
        span = span_of(distribution, strip.length)
    except UnsupportedError:
        return per_wall(np.inf, len(moments))
    load = span.collapse_load(strip.support, sagging, hogging)
    return per_wall(load / (strip.section.width * strip.length**2), len(moments))
