"""Limits on the displacement that are judged where the wall deflects most, and not at midspan."""

from typing import TYPE_CHECKING, TypeVar

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray, IntArray, Mask, per_wall
from structfrag.core.batch import batch_size, take, unchecked_copy
from structfrag.core.component import name_of
from structfrag.core.errors import UnsupportedError
from structfrag.loads.distribution import PressureDistribution
from structfrag.loads.uniform import UniformPressure
from structfrag.mechanics.shear.stations import state_at_failure
from structfrag.members.limit_states import Deflection

if TYPE_CHECKING:
    from structfrag.members.base import Member

M = TypeVar("M", bound="Member")

_NO_LIMIT = unchecked_copy(Deflection(limit=1.0), {"limit": np.inf})
_READS_MIDSPAN = (
    "The limit state is checked at midspan, but the wall deflects most elsewhere. There the "
    'deflection exceeds the limit by {}. Add at = "greatest" to the limit state to check it there.'
)
_EXCESSES = {"10 to 50 %": (1.1, 1.5), "50 to 100 %": (1.5, 2.0), "over 100 %": (2.0, np.inf)}


@attrs.frozen(kw_only=True, eq=False)
class Shapes:
    """A pushover after its origin. The axes of `deflection` are wall, point and `position`, which
    is a share of the span. `shown` is the displacement at midspan."""

    position: FloatArray
    deflection: FloatArray
    shown: FloatArray


def judged_at_midspan(member: M, distribution: PressureDistribution) -> tuple[M, dict[str, Mask]]:
    """A flat batch whose limit is one at midspan, as models take it, and the warnings about that.

    A limit at the greatest deflection becomes the displacement at which a slow load reaches it.
    """
    state, edges = member.limit_state, list(member.edge_supports().values())
    is_even = edges[0] == edges[-1] and isinstance(distribution, UniformPressure)
    if member.shows_greatest_deflection or np.isinf(member.displacement_limit()).all():
        return member, {}
    if len(edges) > 2 and state.is_at_greatest():
        problem = f"is not supported by the {name_of(member)} model. Leave it out."
        raise UnsupportedError(problem, field="member.limit_state.at", value="greatest")
    if len(edges) > 2 or "free" in edges or is_even:
        return member, {}
    unlimited = unchecked_copy(member, {"limit_state": _NO_LIMIT, "shear": None}).under(state)
    try:
        shapes = unlimited.deflected_shapes(distribution, quick=not state.is_at_greatest())
    except UnsupportedError:
        if state.is_at_greatest():
            raise
        return member, {}
    length = per_wall(member.length, batch_size(member, distribution))

    def usage(states: FloatArray, walls: IntArray | slice) -> FloatArray:
        own, span, position = take(state, walls), length[walls], shapes.position[walls]
        at = position[np.arange(len(span)), states[:, 1:].argmax(axis=1)]
        reach = span * np.minimum(at, 1 - at)
        return np.asarray(states[:, 1:].max(axis=1) / own.displacement(span, reach))

    path = np.concatenate([shapes.shown[..., np.newaxis], shapes.deflection], axis=2)
    limit = state_at_failure(usage, path)[0][:, 0]
    if state.is_at_greatest():
        return unchecked_copy(
            member, {"limit_state": unchecked_copy(_NO_LIMIT, {"limit": limit})}
        ), {}
    excess = np.minimum(member.displacement_limit(), shapes.shown[:, -1]) / limit
    return member, {
        _READS_MIDSPAN.format(size): (low < excess) & (excess <= high)
        for size, (low, high) in _EXCESSES.items()
    }
