"""The pressure and the axial load on one plate."""

from collections.abc import Callable, Sequence

import attrs
import numpy as np

from structfrag.core.arrays import BoolArray, FloatArray
from structfrag.core.component import name_of
from structfrag.core.errors import InputError
from structfrag.mechanics.meshes.layout import ACROSS, UP, Hole, Layout
from structfrag.mechanics.meshes.lines import gauss_points
from structfrag.mechanics.meshes.plate import Mesh
from structfrag.mechanics.meshes.splines import Splines

_PANELS = 32
_FORCE_TOLERANCE = 0.01
_SHARPNESS = 20


@attrs.frozen(kw_only=True, eq=False)
class FaceForces:
    """A pressure of one as `forces` on the whole wall, with a row for each `y`."""

    x: FloatArray
    y: FloatArray
    forces: FloatArray


# The share of each force on a shutter that goes to its edges: left and right, then bottom and top.
# It receives the distance to each of them, and whether each can carry a load.
Shutter = Callable[[FloatArray, BoolArray], FloatArray]


def as_two_strips(distances: FloatArray, carries: BoolArray) -> FloatArray:
    """Each force is shared by two simply supported strips, in proportion to their stiffness."""
    spans = distances.sum(axis=1, keepdims=True)
    both_ends = carries.all(axis=1, keepdims=True)
    stiffness = both_ends * spans / distances.prod(axis=1, keepdims=True) ** 2
    return np.asarray(stiffness / stiffness.sum(axis=0) * (1 - distances / spans))


def to_the_nearest_edge(distances: FloatArray, carries: BoolArray) -> FloatArray:
    """Edges that are about as near share a force, so that none jumps from one to the other."""
    pull = carries * (distances.min(axis=(0, 1)) / distances).clip(1e-12) ** _SHARPNESS
    return np.asarray(pull / pull.sum(axis=(0, 1)))


def face_forces(
    layout: Layout, further: Sequence[Sequence[float]], shutter: Shutter = as_two_strips
) -> FaceForces:
    """The forces of a unit pressure. No force's area crosses one of the `further` positions."""
    (x, y), forces = _sampled(layout, _PANELS, further)
    total = np.abs(forces).sum()
    finer = np.abs(_sampled(layout, 4 * _PANELS + 1)[1]).sum()
    subject = f"the distribution {name_of(layout.distribution)}"
    if not abs(total - finer) <= _FORCE_TOLERANCE * finer:
        raise InputError(
            f"{subject} could not be integrated. Its intensity must be finite, and its edges() and "
            "edges_across() methods must return each place where the intensity jumps."
        )
    for hole in layout.holes:
        inside = np.ix_(_between(y, hole.spans[UP]), _between(x, hole.spans[ACROSS]))
        on_it = forces[inside]
        forces[inside] = 0.0
        if hole.passes_load and on_it.any():
            _pass_to_the_edges(layout, hole, (x, y), on_it, forces, shutter)
    if not forces.sum() > 0:
        raise InputError(
            f"{subject} puts no net pressure on the wall. Check its positions against the wall's "
            "length, breadth and openings."
        )
    return FaceForces(x=x, y=y, forces=forces)


def axial_forces(mesh: Mesh, per_length: float) -> FloatArray:
    """The nodal forces of a load on the top edge, and of its reaction at the bottom."""
    forces = np.zeros(mesh.numbers[UP].shape)
    forces[[0, -1]] = axial_edge_forces(mesh.layout, mesh.splines[ACROSS], per_length)
    return mesh.nodal(UP, forces)


def axial_edge_forces(layout: Layout, across: Splines, per_length: float) -> FloatArray:
    """The upward forces on the splines of the bottom edge, and on those of the top edge.

    Where a door or a notch takes some of an edge, the rest carries the same resultant.
    """
    breadth, height = (side.length for side in layout.sides)
    x, weights = across.points.ravel(), across.weights.ravel()
    forces = np.zeros((2, len(across.sideways)))
    for row, y, sign in ((0, 1e-6, 1.0), (-1, height - 1e-6, -1.0)):
        bearing = weights * layout.is_solid(x, np.array([y]))[0]
        line = bearing / bearing.sum()
        if not across.side.is_mirrored:
            offset = x - line @ x
            line = line * (1 + offset * (breadth / 2 - line @ x) / (line @ offset**2))
        forces[row] = sign * per_length * across.side.meshed * line @ across.cubic(x)
    return forces


def _sampled(
    layout: Layout, panels: int, further: Sequence[Sequence[float]] = ((), ())
) -> tuple[list[FloatArray], FloatArray]:
    """The positions and forces of the pressure. The edges of openings are among the positions."""
    positions, weights = [], []
    for way in (ACROSS, UP):
        at, weight = gauss_points(layout.load_cuts(way, panels, further[way]), 3)
        edges = sorted({edge for hole in layout.holes for edge in hole.spans[way]})
        order = np.argsort(np.append(at, edges))
        positions.append(np.append(at, edges)[order])
        weights.append(np.append(weight, np.zeros(len(edges)))[order])
    areas = np.outer(weights[UP], weights[ACROSS])
    return positions, np.where(areas > 0, layout.intensity(*positions), 0.0) * areas


def _between(at: FloatArray, span: tuple[float, float]) -> BoolArray:
    return np.asarray((span[0] < at) & (at < span[1]))


def _pass_to_the_edges(
    layout: Layout,
    hole: Hole,
    positions: tuple[FloatArray, FloatArray],
    on_it: FloatArray,
    forces: FloatArray,
    shutter: Shutter,
) -> None:
    inside = [_between(at, span) for at, span in zip(positions, hole.spans, strict=True)]
    points = np.array(np.meshgrid(positions[ACROSS][inside[ACROSS]], positions[UP][inside[UP]]))
    distances = np.abs(points[:, np.newaxis] - np.reshape(hole.spans, (2, 2, 1, 1)))
    in_the_air = [
        (start == 0 and side.ends[0] == "free", end == side.length and side.ends[1] == "free")
        for side, (start, end) in zip(layout.sides, hole.spans, strict=True)
    ]
    if np.any(in_the_air, axis=1).all():
        raise InputError(
            'has no two opposite edges that could carry the pressure on it. Give it load = "lost".',
            field="member.openings",
        )
    passed = on_it * shutter(distances, ~np.reshape(in_the_air, (2, 2, 1, 1)))
    for way, grid in ((ACROSS, forces), (UP, forces.T)):
        for edge, own in zip(hole.spans[way], passed[way], strict=True):
            grid[inside[1 - way], np.searchsorted(positions[way], edge)] += own.sum(axis=1 - way)
