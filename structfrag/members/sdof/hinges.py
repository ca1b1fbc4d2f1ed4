"""The plastic hinges that the spring of one wall passes through."""

import numpy as np

from structfrag.core.arrays import single
from structfrag.mechanics.strip.backbone import Backbone, Strip
from structfrag.mechanics.strip.statics import CLAMPS
from structfrag.members.geometry import Hinge


def hinges_of(strip: Strip, backbone: Backbone) -> list[Hinge]:
    """Each hinge forms at a corner of the backbone, before its end."""
    length = single(strip.length)
    clamps = CLAMPS[strip.support]
    # For each place, the branches of the backbone in which its hinge turns.
    turning = {}
    if strip.hogging:
        has_yielded = backbone.end_moments[0] >= (1 - 1e-9) * single(strip.hogging.yield_moment)
        for end in np.flatnonzero(clamps):
            turning[int(end) * length] = np.append(False, has_yielded[:-1, end])
    if strip.sagging:
        hogging = (strip.hogging or strip.sagging).ultimate_moment
        at, _ = strip.span.mechanism(strip.sagging.ultimate_moment, *(c * hogging for c in clamps))
        turning[single(at) * length] = backbone.is_mechanism[0]
    is_followed = np.diff(backbone.displacement[0]) > 0
    return [
        Hinge(
            position=float(position),
            pressure=float(backbone.pressure[0, np.argmax(turns & is_followed)]),
            length=single(strip.hinge_length),
        )
        for position, turns in turning.items()
        if np.any(turns & is_followed)
    ]
