"""The bound that statics puts on the pushover of a strip."""

import numpy as np

from structfrag.core.arrays import FloatArray, per_wall
from structfrag.core.errors import UnsupportedError
from structfrag.loads.distribution import PressureDistribution
from structfrag.mechanics.strip.statics import span_of
from structfrag.members.base import Member

# Multiples of the collapse load. Above this one the result of a beam is unsafe.
MOST_ALLOWED = 1.02
# Plane stress is held at the first, and says so from the second.
HELD_AT, NOTABLY_OVER = 1.015, 1.07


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
