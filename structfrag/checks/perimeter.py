"""The control perimeter for punching around a square, beside free edges and openings."""

from collections.abc import Mapping, Sequence
from itertools import combinations

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray
from structfrag.mechanics.meshes.layout import EDGES

# In effective depths: from the square to the perimeter, and to the furthest opening that counts in
# full. The code's rules end with a step, which here becomes a fall over one more depth.
DISTANCE, _REACH_OF_AN_OPENING = 2.0, 6.0
_POINTS = 40


@attrs.frozen(kw_only=True, eq=False)
class Perimeters:
    """The `length` around each rectangle. The other fields are one beside a free edge, in a corner
    of two, and near an opening, and fall to zero further away."""

    length: FloatArray
    at_an_edge: FloatArray
    at_a_corner: FloatArray
    at_an_opening: FloatArray


def effective_perimeters(
    centres: FloatArray,
    sides: FloatArray,
    depth: float,
    *,
    free_edges: Mapping[str, float],
    openings: Sequence[FloatArray],
    distance: float = DISTANCE,
) -> Perimeters:
    """The perimeter around each rectangle, at `distance` effective depths.

    It runs straight to a free edge where that makes it shorter. `free_edges` has their positions.
    The part in the shadow of a near opening, as seen from the centre, does not count. An opening
    has a row for x and one for y, with its first and last position.
    """
    half = np.broadcast_to(sides, centres.shape) / 2
    nearness = [_nearness(each, centres, half, depth) for each in openings]
    # The least length that reaches no free edge, one, and more than one.
    least = np.full((3, len(centres)), np.inf)
    for count in range(len(free_edges) + 1):
        for reached in combinations(free_edges, count):
            box = centres[:, :, np.newaxis] + half[:, :, np.newaxis] * [-1, 1]
            for edge in reached:
                box[:, *EDGES[edge]] = free_edges[edge]
            outline = _outline(box, distance * depth + 1e-9)
            middle = (outline[:, 1:] + outline[:, :-1]) / 2
            counts = np.ones(middle.shape)
            for edge in reached:
                axis, side = EDGES[edge]
                counts *= ((middle.imag if axis else middle.real) < free_edges[edge]) == side
            for opening, near in zip(openings, nearness, strict=True):
                lost = near[:, np.newaxis] * _in_the_shadow(outline, centres, opening)
                counts = np.minimum(counts, 1 - lost)
            length = (np.abs(np.diff(outline)) * counts).sum(axis=1)
            least[min(count, 2)] = np.minimum(least[min(count, 2)], length)
    # A perimeter to a free edge grows by two depths as the square moves one depth away.
    governs = np.clip(1 - (least - least.min(axis=0)) / (2 * depth), 0, 1)
    # A hole that is smaller than the depth is less of an edge.
    sizes = [min(np.diff(each).max() / depth, 1.0) for each in openings]
    by_opening = [near * size for near, size in zip(nearness, sizes, strict=True)]
    return Perimeters(
        length=least.min(axis=0),
        at_an_edge=governs[1:].max(axis=0),
        at_a_corner=governs[2],
        at_an_opening=np.max([np.zeros(len(centres)), *by_opening], axis=0),
    )


def _nearness(
    opening: FloatArray, centres: FloatArray, half: FloatArray, depth: float
) -> FloatArray:
    gap = np.maximum(opening[:, 0] - centres, centres - opening[:, 1]) - half
    return np.asarray(np.clip(1 + _REACH_OF_AN_OPENING - np.hypot(*gap.clip(0).T) / depth, 0, 1))


def _outline(box: FloatArray, radius: float) -> FloatArray:
    """Points around each box, as complex numbers: an arc at each corner, and a line after it."""
    corners = box[:, 0, [1, 0, 0, 1, 1]] + 1j * box[:, 1, [1, 1, 0, 0, 1]]
    share, pieces = np.linspace(0, 1, _POINTS), []
    for k in range(4):
        corner, following = corners[:, k, np.newaxis], corners[:, k + 1, np.newaxis]
        arc = corner + radius * np.exp(0.5j * np.pi * (k + share))
        pieces += [arc, arc[:, -1:] + share * (following - corner)]
    return np.hstack(pieces)


def _in_the_shadow(outline: FloatArray, centres: FloatArray, opening: FloatArray) -> FloatArray:
    """The share of each piece of the outline that lies between the tangents to the opening."""
    centre = (centres @ [1, 1j])[:, np.newaxis]
    corners = np.add.outer(opening[0], 1j * opening[1]).ravel() - centre
    towards = corners.mean(axis=1, keepdims=True)
    tangents, rays = np.angle(corners / towards), (outline - centre) / towards
    start, turn = np.angle(rays[:, :-1]), np.angle(rays[:, 1:] / rays[:, :-1]).clip(1e-12)
    first, last = tangents.min(axis=1, keepdims=True), tangents.max(axis=1, keepdims=True)
    # A piece that passes behind the centre comes round to the first tangent.
    start -= 2 * np.pi * (start > last)
    return np.asarray(((start + turn).clip(first, last) - start.clip(first, last)) / turn)
