"""The positions at which an impact is tried. They move continuously with every input."""

from collections.abc import Iterable, Sequence
from itertools import combinations, pairwise

import attrs
import numpy as np

from structfrag.core.arrays import BoolArray, FloatArray
from structfrag.core.errors import InputError
from structfrag.mechanics.elastic.forces import Actions, Places
from structfrag.mechanics.meshes.layout import ACROSS, UP, Layout

_GROWTH = 1.3
# In m. If a square still fits when it is moved so far, it touches no edge on that side.
_NUDGE = 1e-4
# The longest step between two positions, as a share of the shorter side of the wall.
_LONGEST_STEP = 0.2


def marks(anchors: Iterable[float], first: float, longest: float) -> FloatArray:
    """The anchors and points between them, at steps that grow from `first` beside each anchor.

    A new point is born in the middle of two anchors, so no point jumps when an anchor moves.
    """
    found = [ends := np.unique(list(anchors))]
    for start, end in pairwise(ends):
        half = (end - start) / 2
        count = 1 + int(half / min(first, longest))
        steps = np.minimum(first * _GROWTH ** np.arange(count).clip(max=99), longest)
        offsets = steps.cumsum().clip(max=half)
        found += [start + offsets, end - offsets]
    return distinct(*found)


def distinct(*positions: FloatArray | Sequence[float]) -> FloatArray:
    """The positions in rising order, without those that differ by rounding only."""
    rising = np.sort(np.concatenate(positions))
    return np.asarray(rising[np.diff(rising, prepend=-np.inf) > 1e-9])


@attrs.frozen(kw_only=True, eq=False)
class Positions:
    """Centres of the impact along one side, with the fields of `Places`."""

    at: FloatArray
    side: FloatArray
    in_flow: FloatArray
    for_shear: FloatArray


def positions_along(
    length: float,
    zone: tuple[float, float],
    control: Sequence[float],
    size: float,
    steps: tuple[float, float],
    edges: Sequence[float] = (),
    middles: Sequence[float] = (),
) -> Positions:
    """The centre of the square is in the flow's `zone`, and the whole square is on the wall.

    A force between a support and its `control` section goes to the support by a direct strut. So
    for shear the square is also moved to just beyond that section, where it counts in full.

    A square that touches one of the `edges` of the openings may reach only partly into the flow.
    Its force then falls to zero as it leaves the flow. Between two near edges it is made as narrow.
    The square is also tried at the `middles` of the openings, where their shadow is widest.
    """
    half = size / 2
    low, high = np.clip(zone, half, length - half)
    first, last = np.sort([control[0] + half, length - control[1] - half]).clip(half, length - half)
    lowest, highest = min(low, last), max(high, first)
    touching = np.add.outer(edges, [-half, half]).ravel().clip(half, length - half)
    anchors = np.clip([low, high, first, last, *touching], lowest, highest)
    whole = distinct(marks(anchors, *steps), touching, np.clip(middles, low, high))
    gaps = [pair for pair in combinations([0.0, *edges, length], 2) if pair[1] - pair[0] < size]
    starts, ends = np.reshape(gaps, (-1, 2)).T
    at = np.append(whole, (starts + ends) / 2)
    side = np.append(np.full(len(whole), size), ends - starts)

    def share(bottom: float, top: float) -> FloatArray:
        outside = np.maximum(min(bottom, zone[0]) - at, at - max(top, zone[1]))
        return np.asarray(np.clip(1 - outside / max(half, 1e-9), 0, 1).round(9))

    for_shear = share(lowest, highest)
    kept = for_shear > 0
    return Positions(
        at=at[kept], side=side[kept], in_flow=share(low, high)[kept], for_shear=for_shear[kept]
    )


def places_on_a_strip(along: Positions) -> Places:
    return Places(
        centres=np.column_stack([np.zeros(len(along.at)), along.at]),
        sides=np.column_stack([along.side, along.side]),
        in_flow=along.in_flow,
        for_shear=along.for_shear,
    )


def places_on_a_panel(
    layout: Layout, actions: Actions, control: Sequence[Sequence[float]], step: float
) -> Places:
    """The square is on concrete. `control` has the control distances of the ends of each side."""
    if not (size := actions.size):
        return Places(
            centres=np.zeros((1, 2)),
            sides=np.zeros((1, 2)),
            in_flow=np.ones(1),
            for_shear=np.ones(1),
        )
    breadth, height = (side.length for side in layout.sides)
    zones = (0.0, breadth), layout.distribution.flow_zone(height)
    steps = step, _LONGEST_STEP * min(breadth, height)
    across, up = (
        positions_along(
            side.length,
            zones[way],
            control[way],
            size,
            steps,
            edges=layout.hole_edges(way),
            middles=[sum(hole.spans[way]) / 2 for hole in layout.holes],
        )
        for way, side in enumerate(layout.sides)
    )
    centres, sides = (
        np.stack(np.meshgrid(*pair), axis=-1)
        for pair in ((across.at, up.at), (across.side, up.side))
    )
    kept = _fits(layout, centres, sides)
    for way, side in enumerate(layout.sides):
        # A square is narrow only where it has an edge on both sides.
        for nudge in (-_NUDGE, _NUDGE):
            moved = centres + nudge * np.eye(2)[way]
            on_the_wall = np.abs(2 * moved[..., way] - side.length) < side.length - sides[..., way]
            kept &= (sides[..., way] == size) | ~(on_the_wall & _fits(layout, moved, sides))
    in_flow = np.outer(up.in_flow, across.in_flow)[kept]
    if not in_flow.any():
        raise InputError(
            "finds no concrete within the depth of the flow. Check the depths and the openings.",
            field="check.impact",
        )
    return Places(
        centres=centres[kept],
        sides=sides[kept],
        in_flow=in_flow,
        for_shear=np.outer(up.for_shear, across.for_shear)[kept],
    )


def _fits(layout: Layout, centres: FloatArray, sides: FloatArray) -> BoolArray:
    """Whether each rectangle is clear of every opening."""
    low = centres - sides / 2 + 1e-6
    high = centres + sides / 2 - 1e-6
    fits = np.ones(centres.shape[:-1], dtype=bool)
    for hole in layout.holes:
        first, last = np.transpose([hole.spans[ACROSS], hole.spans[UP]])
        fits &= ~((low < last) & (first < high)).all(axis=-1)
    return fits
