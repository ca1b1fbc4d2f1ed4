"""The nodes of a beam, its supports, and the loads and masses that they carry."""

from collections.abc import Sequence

import numpy as np

from structfrag.core.arrays import BoolArray, FloatArray, Quantity, columns
from structfrag.core.compiled import compiled
from structfrag.loads.distribution import POINT_LOAD_WIDTH, PressureDistribution, panel_forces
from structfrag.mechanics.meshes.beam_elements import AXIAL, BAND, DEFLECTION, PER_NODE, SLOPE

_FIRST_END, _CLAMPED = [AXIAL, DEFLECTION], [AXIAL, DEFLECTION, SLOPE]
# The far end always slides, so no arching action is counted on.
_HELD = {
    "simple": (_FIRST_END, [DEFLECTION]),
    "fixed": (_CLAMPED, [DEFLECTION, SLOPE]),
    "propped": (_CLAMPED, [DEFLECTION]),
    "cantilever": (_CLAMPED, []),
}
# The size of an element at a fixed end, and the length over which it grows, as shares of the usual
# size and of the span.
_FINEST, _GRADED_LENGTH = 0.05, 0.2
_POINT_GRADING = 0.7

# Entries of the consistent mass matrix over mass * length / 420, and the power of length in each.
_CONSISTENT = np.array(
    [
        [140, 0, 0, 70, 0, 0],
        [0, 156, 22, 0, 54, -13],
        [0, 22, 4, 0, 13, -3],
        [70, 0, 0, 140, 0, 0],
        [0, 54, 13, 0, 156, -22],
        [0, -13, -3, 0, -22, 4],
    ]
)
# Scaling the diagonal to the whole mass leaves the slopes some, so the matrix can be inverted.
_LUMPED = np.diag(np.tile([210, 210, 4 * 210 / 156], 2))
# Integrals of products of the shape functions' slopes, times 30 * length.
_SLOPES = np.array(
    [
        [0, 0, 0, 0, 0, 0],
        [0, 36, 3, 0, -36, 3],
        [0, 3, 4, 0, -3, -1],
        [0, 0, 0, 0, 0, 0],
        [0, -36, -3, 0, 36, -3],
        [0, 3, -1, 0, -3, 4],
    ]
)
_POWERS = np.add.outer([0, 0, 1] * 2, [0, 0, 1] * 2)


def held_unknowns(support: str, elements: int) -> BoolArray:
    """Which unknowns the supports hold, as a single row that all walls share."""
    held = np.zeros((elements + 1, PER_NODE), dtype=bool)
    held[0, _HELD[support][0]] = held[-1, _HELD[support][1]] = True
    return held.reshape(1, -1)


def node_positions(
    support: str, elements: int, graded: BoolArray, edges: Sequence[Quantity]
) -> FloatArray:
    """The positions of the nodes, as fractions of the span.

    A `graded` wall has smaller elements towards each fixed end, and towards each point load among
    the `edges` of its distribution.

    A hinge forms half an element from a fixed end, so an even mesh shortens the span by that much.
    """
    even = np.arange(elements + 1) / elements
    middles, size = (even[1:] + even[:-1]) / 2, np.ones(elements)
    for held, distance in zip(_HELD[support], (middles, 1 - middles), strict=True):
        if SLOPE in held:
            size = np.minimum(size, _FINEST ** (1 - distance / _GRADED_LENGTH))
    uneven = np.concatenate([[0.0], np.cumsum(size)])
    nodes = np.where(graded[:, np.newaxis], uneven / uneven[-1], even)
    ends = columns(edges, len(graded))
    widths = np.diff(ends)
    for wall in np.flatnonzero(graded & ((widths > 0) & (widths < POINT_LOAD_WIDTH)).any(axis=1)):
        points = ends[wall, 1:][(widths[wall] > 0) & (widths[wall] < POINT_LOAD_WIDTH)]
        _draw_towards(nodes[wall], np.sort(points))
    return nodes


def _draw_towards(nodes: FloatArray, points: FloatArray) -> None:
    """Put a node under each point load, and move its neighbours closer to it."""
    nearest, first = np.unique(np.abs(nodes - points[:, None]).argmin(axis=1), return_index=True)
    inside = (nearest > 0) & (nearest < len(nodes) - 1)
    points = nodes[nearest[inside]] = points[first[inside]]
    gaps = np.diff([0.0, *points, 1.0])
    gaps[1:-1] /= 2
    for at, reach in zip(
        points, np.minimum(gaps[:-1], gaps[1:]).clip(0, _GRADED_LENGTH), strict=True
    ):
        apart = nodes[near := np.abs(nodes - at) < reach] - at
        nodes[near] = at + apart * (np.abs(apart) / reach) ** _POINT_GRADING


def along_the_span(displacement: FloatArray, lengths: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Shares of the span, eight to an element, and the deflections there."""
    s, size = np.arange(8) / 8, lengths[..., np.newaxis]
    w, slope = (displacement[:, each::PER_NODE, np.newaxis] for each in (DEFLECTION, SLOPE))
    rise = (w[:, 1:] - w[:, :-1]) * s**2 * (3 - 2 * s)
    deflection = (
        w[:, :-1] + rise + size * s * (1 - s) * (slope[:, :-1] * (1 - s) - slope[:, 1:] * s)
    )
    ends = size.cumsum(axis=1)
    position = (ends - size * (1 - s)) / ends[:, -1:]
    return position.reshape(len(lengths), -1), deflection.reshape(len(lengths), -1)


def mass_matrix(lengths: FloatArray, mass_per_length: FloatArray, *, lumped: bool) -> FloatArray:
    """The banded mass matrix of a beam with no supports."""
    return _assembled(
        _LUMPED if lumped else _CONSISTENT, mass_per_length[:, np.newaxis] * lengths / 420, lengths
    )


def geometric_matrix(lengths: FloatArray, axial_load: FloatArray) -> FloatArray:
    """The stiffness that a constant compression takes from a deflected beam."""
    return _assembled(_SLOPES, -axial_load[:, np.newaxis] / (30 * lengths), lengths)


def _assembled(entries: FloatArray, scale: FloatArray, lengths: FloatArray) -> FloatArray:
    walls, elements = lengths.shape
    by_power = [scale, scale * lengths, scale * lengths**2]
    matrix = np.zeros((walls, PER_NODE * (elements + 1), BAND))
    for row, column in zip(*np.nonzero(np.triu(entries)), strict=True):
        rows = slice(row, row + PER_NODE * elements, PER_NODE)
        matrix[:, rows, column - row] += entries[row, column] * by_power[_POWERS[row, column]]
    return matrix


def load_vector(
    distribution: PressureDistribution, nodes: FloatArray, length: Quantity, width: FloatArray
) -> FloatArray:
    """Consistent nodal forces for a pressure of one."""
    panels = panel_forces(distribution, length, nodes)
    span = np.broadcast_to(length, len(nodes))
    position, force = (each.reshape(len(each), -1) for each in (panels.position, panels.force))
    return spread(nodes, np.array(span), position, force * (width * span)[:, np.newaxis])


@compiled
def spread(
    nodes: FloatArray, span: FloatArray, position: FloatArray, force: FloatArray
) -> FloatArray:
    """Nodal forces that do the same work as point forces at rising fractions of the span."""
    vector = np.zeros((len(nodes), PER_NODE * nodes.shape[1]))
    for wall in range(len(nodes)):
        element, ends = 0, nodes[wall]
        for point in range(position.shape[1]):
            at = position[min(wall, len(position) - 1), point]
            while element < len(ends) - 2 and at > ends[element + 1]:
                element += 1
            share = ends[element + 1] - ends[element]
            s, j = (at - ends[element]) / share, PER_NODE * element
            size, lever = force[min(wall, len(force) - 1), point], share * span[wall]
            vector[wall, j + 1] += size * (1 - s) ** 2 * (1 + 2 * s)
            vector[wall, j + 2] += size * lever * s * (1 - s) ** 2
            vector[wall, j + 4] += size * s**2 * (3 - 2 * s)
            vector[wall, j + 5] -= size * lever * s**2 * (1 - s)
    return vector
