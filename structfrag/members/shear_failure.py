"""The failure of a wall in shear under a slow load, and the warnings about the forces behind it."""

from typing import TypeVar

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray, Mask, Quantity
from structfrag.core.cautions import Caution
from structfrag.mechanics.strip.backbone import Strip
from structfrag.members.results import Capacity, Pushover
from structfrag.members.validity import CROSS_CHECK, REDISTRIBUTED
from structfrag.sections.base import Section
from structfrag.sections.cracking import carries_tension, cracking_moment
from structfrag.sections.parts import Layer, mirrored
from structfrag.sections.strengths import tension_bars

R = TypeVar("R", bound=Capacity | Pushover)

_UNCRACKED = Caution.unsafe(
    "shear_before_cracking",
    "The cracking moment is over a third of the yield moment, so the moments at the fixed ends "
    "depend on the tension in the concrete. The shear forces of this model leave that out, and its "
    f"capacity in shear can be twice too high. {CROSS_CHECK}",
)
_BARE_UNDER_AXIAL_LOAD = Caution.unsafe(
    "shear_at_a_bare_end",
    "A fixed end has no reinforcement at the loaded face, so its moment rests on the axial load. "
    "The capacity in shear of this model can then be a fifth too high. "
    f"{CROSS_CHECK}",
)
# The gains from redistribution from which the user is told, and from which nothing passes. The
# second is what a simpler model may be above a finer one.
_NOTABLE_GAIN, _UNSAFE_GAIN = 1.002, 1.1


@attrs.frozen(kw_only=True, eq=False)
class ShearFailure:
    """The `pressure` at which each wall of a flat batch fails in shear.

    It would fail at `before_yield` if the forces before first yield grew in proportion to the load.
    That is None if it is not known. Borrowed forces are those of the strip with hinges.
    """

    pressure: Quantity
    before_yield: FloatArray | None = None
    is_borrowed: bool = False
    flags: dict[str, Mask] = attrs.Factory(dict)

    def noted_in(self, result: R, static: Quantity) -> R:
        """The `result` with the warnings, from its `static` capacity in any other mode."""
        flags = {**result.flags, **self.flags}
        if self.before_yield is None:
            return attrs.evolve(result, flags=flags)
        capacity = np.minimum(static, self.pressure)
        gain = capacity / self.before_yield
        flags[REDISTRIBUTED] = (gain > _NOTABLE_GAIN) & (gain <= _UNSAFE_GAIN)
        flags[REDISTRIBUTED.but(gravity="unsafe")] = gain > _UNSAFE_GAIN
        before_yield = np.minimum(self.before_yield, capacity)
        return attrs.evolve(result, flags=flags, before_yield=before_yield)


def end_moment_flags(section: Section, strip: Strip) -> dict[str, Mask]:
    """The warnings for a strip whose end moments are known too roughly for its shear forces."""
    layers = [part for part in section.parts() if isinstance(part, Layer)]
    if not (strip.sagging and strip.hogging and layers):
        return {}
    flags: dict[str, Mask] = {}
    if np.any(section.axial_load) and (rows := tension_bars(mirrored(section.parts()))):
        is_bare = np.equal(sum(area for _, area in rows), 0)
        flags[_BARE_UNDER_AXIAL_LOAD] = is_bare & np.greater(section.axial_load, 0)
    if (cracks := carries_tension(layers, len(strip.length))).any():
        cracking = cracking_moment(layers, len(strip.length), section.axial_load)
        weaker = np.minimum(strip.sagging.yield_moment, strip.hogging.yield_moment)
        flags[_UNCRACKED] = cracks & (cracking > weaker / 3)
    return flags
