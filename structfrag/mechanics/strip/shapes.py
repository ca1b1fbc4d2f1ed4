"""The deflected shapes of the elastic strip with hinges, along its pushover."""

import numpy as np

from structfrag.core.arrays import FloatArray, per_wall
from structfrag.mechanics.strip.backbone import Backbone, Strip
from structfrag.mechanics.strip.statics import CLAMPS

_EVEN = np.linspace(0, 1, 65)


def deflected_shapes(strip: Strip, backbone: Backbone) -> tuple[FloatArray, FloatArray]:
    """Shares of a span between two supports, and the deflections there after each branch.

    The axes of the second are wall, branch and share. The hinge in the span is among the shares.
    """
    span, sagging, walls = strip.span, strip.sagging, len(strip.length)
    assert sagging
    hogging = (strip.hogging or sagging).ultimate_moment
    at, _ = span.mechanism(sagging.ultimate_moment, *(c * hogging for c in CLAMPS[strip.support]))
    hinge = per_wall(at, walls)[:, np.newaxis]
    x = np.hstack([np.tile(_EVEN, (walls, 1)), hinge])
    cuts, loaded = (np.broadcast_to(a, (walls, a.shape[1])) for a in (span.cuts, span.deflection))
    simple = np.array([np.interp(*row) for row in zip(x, cuts, loaded, strict=True)])
    per_moment = strip.length**2 * sagging.yield_curvature / sagging.yield_moment
    load = backbone.pressure[:, 1:] * (strip.width * strip.length**2)[:, np.newaxis]
    first, far = np.moveaxis(backbone.end_moments[..., np.newaxis], 2, 0)
    s = x[:, np.newaxis]
    bowed = s * (1 - s) * (first * (2 - s) + far * (1 + s)) / 6
    elastic = per_moment.reshape(-1, 1, 1) * (load[..., np.newaxis] * simple[:, np.newaxis] - bowed)
    # The hinge makes up the rest of the displacement at midspan.
    kinked, middle = np.minimum(x / hinge, (1 - x) / (1 - hinge))[:, np.newaxis], len(_EVEN) // 2
    rest = (backbone.displacement[:, 1:] - elastic[..., middle]) / kinked[..., middle]
    return x, elastic + rest[..., np.newaxis] * kinked
