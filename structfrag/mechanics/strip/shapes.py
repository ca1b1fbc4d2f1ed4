"""The deflected shapes of the elastic strip with hinges, along its pushover."""

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray, per_wall
from structfrag.mechanics.strip.backbone import Strip, backbone_of

_EVEN = np.linspace(0, 1, 65)


@attrs.frozen(kw_only=True, eq=False)
class Shapes:
    """A pushover after its origin. The axes of `deflection` are wall, point and `position`, which
    is a share of the span. `shown` is the displacement at midspan."""

    position: FloatArray
    deflection: FloatArray
    shown: FloatArray


def deflected_shapes(strip: Strip) -> Shapes:
    """The shapes of a span between two supports. The hinge in the span is among the positions."""
    backbone = backbone_of(strip)
    span, sagging, walls = strip.span, strip.sagging, len(strip.length)
    assert sagging
    hinge = per_wall(backbone.hinge_at, walls)[:, np.newaxis]
    x = np.hstack([np.tile(_EVEN, (walls, 1)), hinge])
    simple = span.at(x, span.deflection)
    per_moment = strip.length**2 * sagging.yield_curvature / sagging.yield_moment
    load = backbone.pressure[:, 1:] * (strip.width * strip.length**2)[:, np.newaxis]
    first, far = np.moveaxis(backbone.end_moments[..., np.newaxis], 2, 0)
    s = x[:, np.newaxis]
    bowed = s * (1 - s) * (first * (2 - s) + far * (1 + s)) / 6
    elastic = per_moment.reshape(-1, 1, 1) * (load[..., np.newaxis] * simple[:, np.newaxis] - bowed)
    # The hinge makes up the rest of the displacement at midspan.
    kinked = np.minimum(x / hinge, (1 - x) / (1 - hinge))[:, np.newaxis]
    middle = len(_EVEN) // 2
    shown = backbone.displacement[:, 1:]
    rest = (shown - elastic[..., middle]) / kinked[..., middle]
    return Shapes(position=x, deflection=elastic + rest[..., np.newaxis] * kinked, shown=shown)
