"""How far a force spreads sideways: an impact on a strip, and the shear between two openings."""

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from structfrag.checks.basis import Basis
from structfrag.checks.mode import ModeCheck
from structfrag.core.arrays import single
from structfrag.core.cautions import Caution
from structfrag.core.views import Value
from structfrag.integrators.system import BENDING
from structfrag.mechanics.elastic.forces import MEAN_OF_A_SHEAR
from structfrag.members.base import Member
from structfrag.sections.parts import effective_depth

# In m. Two openings that lie side by side over this length have a pier or a lintel between them.
_SHORTEST_PIER = 0.05
_NECK = Caution.unsafe(
    "neck_between_openings",
    "The corners of two openings are only {neck} apart, and shear on the slanting section between "
    "them is not checked. Keep them {least} apart, or give one opening that covers both.",
)


def usual_spread(member: Member, size: float) -> float:
    """The width over which a strip spreads an impact: that of the perimeter for punching."""
    return size + 4 * single(effective_depth(member.section.parts()))


def with_the_worse(strip: Sequence[ModeCheck], endless: Sequence[ModeCheck]) -> list[ModeCheck]:
    """The checks of a `strip`, with those of the `endless` wall wherever they are more utilised.

    A direction or a face that the strip itself does not load is listed only if it governs its mode.
    """
    checks = list[ModeCheck]()
    for mode in dict.fromkeys(each.mode for each in (*strip, *endless)):
        own = {_bars_of(each): each for each in strip if each.mode == mode}
        both = [each for each in (*strip, *endless) if each.mode == mode]
        rising = sorted(both, key=lambda each: each.utilisation)
        own |= {_bars_of(each): each for each in rising if _bars_of(each) in own}
        own[_bars_of(rising[-1])] = rising[-1]
        checks += own.values()
    return checks


def about_the_spread(basis: Basis) -> str:
    """A sentence on the width over which a strip spreads its impact, if it has one."""
    if not basis.forces.endless_wall:
        return ""
    width = Value(basis.actions.width, "m", ".3g")
    return (
        f"The strip spreads the impact over a width of {width}, or less where plate theory gives "
        "greater forces. The wall is taken to continue on both sides of the impact. "
    )


def doubts_about_the_spread(basis: Basis) -> Iterator[str]:
    yield from _necks(basis)
    if not basis.forces.endless_wall:
        return
    widest = basis.actions.size + single(basis.member.length) / 2
    if basis.actions.width > max(widest, usual_spread(basis.member, basis.actions.size)):
        yield Caution.remark(
            "wide_impact",
            "The impact's width is more than its size plus half the height, and a wall "
            "does not spread a force so far. The check takes the forces of plate theory wherever "
            "they are greater.",
        )


def _necks(basis: Basis) -> Iterator[str]:
    """No section of a plate runs on a slant, from the corner of one opening to that of another."""
    mean = MEAN_OF_A_SHEAR * single(effective_depth(basis.member.section.parts()))
    for a, b in combinations(basis.geometry.openings, 2):
        across = single(np.maximum(a.left - b.left - b.width, b.left - a.left - a.width))
        up = single(np.maximum(a.bottom - b.bottom - b.height, b.bottom - a.bottom - a.height))
        neck = float(np.hypot(max(across, 0), max(up, 0)))
        if min(across, up) > 1e-9 - _SHORTEST_PIER and neck < mean:
            yield _NECK.with_figures(neck=Value(neck, "m", ".2g"), least=Value(mean, "m", ".2g"))


def _bars_of(check: ModeCheck) -> tuple[str, str]:
    """Each face has its own check in bending, and both share one in shear."""
    return check.direction, check.face if check.mode == BENDING else ""
