"""Limits on the displacement that are judged where the wall deflects most, and not at midspan."""

from typing import cast

import numpy as np

from structfrag.core.arrays import FloatArray, IntArray, Mask, per_wall
from structfrag.core.batch import batch_size, take, unchecked_copy
from structfrag.core.cautions import Caution
from structfrag.core.component import Component, name_of
from structfrag.core.errors import UnsupportedError
from structfrag.loads.distribution import PressureDistribution
from structfrag.loads.uniform import UniformPressure
from structfrag.mechanics.searches.along_a_path import state_at_failure
from structfrag.members.limit_states import Deflection
from structfrag.members.model import Model, geometry_of

_NO_LIMIT = unchecked_copy(Deflection(limit=1.0), {"limit": np.inf})
_READS_MIDSPAN = Caution(
    "limit_read_at_midspan",
    "The limit state is checked at midspan, but the wall deflects most elsewhere. There the "
    'deflection exceeds the limit by {size}. Add at = "greatest" to the limit state to check it '
    "there.",
)
_EXCESSES = {"10 to 50 %": (1.1, 1.5), "50 to 100 %": (1.5, 2.0), "over 100 %": (2.0, np.inf)}


def judged_at_midspan(
    member: Model, distribution: PressureDistribution
) -> tuple[Model, dict[str, Mask]]:
    """A flat batch whose limit is one at midspan, as models take it, and the warnings about that.

    A limit at the greatest deflection becomes the displacement at which a slow load reaches it.
    """
    if member.shows_greatest_deflection or np.isinf(member.displacement_limit()).all():
        return member, {}
    state, geometry = member.limit_state, geometry_of(member)
    if geometry.is_panel and state.is_at_greatest():
        problem = f"is not supported by the {name_of(cast(Component, member))} model. Leave it out."
        raise UnsupportedError(problem, field="member.limit_state.at", value="greatest")
    ends = set(geometry.edges.values())
    is_symmetric = len(ends) == 1 and isinstance(distribution, UniformPressure)
    if geometry.is_panel or "free" in ends or is_symmetric:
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
        span = length[walls]
        at = shapes.position[walls][np.arange(len(span)), states[:, 1:].argmax(axis=1)]
        allowed = take(state, walls).displacement(span, span * np.minimum(at, 1 - at))
        return np.asarray(states[:, 1:].max(axis=1) / allowed)

    path = np.concatenate([shapes.shown[..., np.newaxis], shapes.deflection], axis=2)
    limit = state_at_failure(usage, path)[0][:, 0]
    if state.is_at_greatest():
        at_midspan = unchecked_copy(_NO_LIMIT, {"limit": limit})
        return unchecked_copy(member.under(state), {"limit_state": at_midspan}), {}
    excess = np.minimum(member.displacement_limit(), shapes.shown[:, -1]) / limit
    return member, {
        _READS_MIDSPAN.with_figures(size=size): (low < excess) & (excess <= high)
        for size, (low, high) in _EXCESSES.items()
    }
