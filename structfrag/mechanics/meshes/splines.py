"""The cells along one side of a plate, and the splines on them.

The deflection is a cubic spline both ways. Each displacement in the plane is one degree lower along
its own direction, as the slope is, so that a shifted neutral axis needs no false stress.
"""

from collections.abc import Callable
from itertools import pairwise

import attrs
import numpy as np
import scipy

from structfrag.core.arrays import FloatArray, IntArray
from structfrag.mechanics.meshes.cells import HELD
from structfrag.mechanics.meshes.layout import Layout, Side
from structfrag.mechanics.meshes.lines import gauss_points, growing_cuts

# Two points a cell integrate the bending of a strip exactly, and let a hinge turn more freely.
DEGREE, GAUSS_POINTS = 3, 2
# The length of a cell at a fixed edge, at an opening and under a narrow load, over the usual one.
_AT_A_FIXED_EDGE, _AT_A_CORNER, _UNDER_A_LOAD = 0.1, 0.35, 0.15
# How fast cells grow from there, times the number of cells on a side.
_GROWTH = 7.0
# A load that is as wide as so many usual cells needs no shorter ones.
_WIDE_LOAD = 4.0
MOST_LOAD_EDGES = 8
_ROUNDING = 1e-6
# A cell is short under this share of both its neighbours. The cost is of the order of the squared
# error with which smooth splines fit a jump of the curvature.
_SHORT_CELL, _SMOOTHING = 0.7, 1e-3
_HELD_FUNCTIONS = {"free": 0, "simple": 1, "fixed": 2}


class Splines:
    """The splines along one side. `points` and `weights` have a row for each cell.

    `deflection`, `along` and `sideways` number the functions of the three displacements, with HELD
    for a function that a support restrains.
    """

    def __init__(self, side: Side, cuts: FloatArray) -> None:
        self.side, self.cuts, count = side, cuts, len(cuts) - 1 + DEGREE
        self.points, self.weights = gauss_points(cuts, GAUSS_POINTS)
        self.knots = np.pad(cuts, DEGREE, mode="edge")
        self.cubic = scipy.interpolate.BSpline(self.knots, np.eye(count), DEGREE)
        self.quadratic = scipy.interpolate.BSpline(self.knots[1:-1], np.eye(count - 1), DEGREE - 1)
        self.sideways, self.along = np.arange(count), np.arange(count - 1)
        if side.is_mirrored:
            self.sideways[-1], self.along[-1] = count - 2, HELD
        self.deflection = self.sideways.copy()
        self.deflection[: _HELD_FUNCTIONS[side.ends[0]]] = HELD
        if not side.is_mirrored:
            self.deflection[count - _HELD_FUNCTIONS[side.ends[1]] :] = HELD

    def local(self, derivative: int, *, cubic: bool = True, points: int = 0) -> FloatArray:
        """The functions that reach each cell. The axes are cell, Gauss point and function."""
        at = gauss_points(self.cuts, points)[0] if points else self.points
        values = (self.cubic if cubic else self.quadratic)(at, derivative)
        reaching = np.arange(len(at))[:, None, None] + np.arange(DEGREE + cubic)
        return np.asarray(np.take_along_axis(values, reaching, axis=2))

    def by_cell(self, numbers: IntArray) -> IntArray:
        """The numbers of the functions that reach each cell."""
        return np.lib.stride_tricks.sliding_window_view(
            numbers, len(numbers) - len(self.points) + 1
        )

    def unfolded(self) -> "Splines":
        """The splines of the whole side, of which these may cover the first half."""
        if not self.side.is_mirrored:
            return self
        cuts = np.append(self.cuts, self.side.length - self.cuts[-2::-1])
        return Splines(attrs.evolve(self.side, is_mirrored=False), cuts)

    def nearest_to(
        self, function: Callable[[FloatArray], FloatArray], kinks: FloatArray
    ) -> FloatArray:
        """The least-squares coefficients of each row of a function, straight between `kinks`."""
        finer = np.union1d(self.cuts, kinks.clip(0, self.cuts[-1]))
        at, weights = (each.ravel() for each in gauss_points(finer, 4))
        weighted = (values := self.cubic(at)).T * weights
        matrix = weighted @ values + self._smoothing()
        return np.asarray(np.linalg.solve(matrix, weighted @ function(at).T).T)

    def _smoothing(self) -> FloatArray:
        """A cost for a change of curvature across a short cell, so that a fit feels no new cell."""
        lengths = np.diff(self.cuts)
        padded = np.pad(lengths, 1)
        beside = np.minimum(padded[:-2], padded[2:])
        cost = _SMOOTHING * beside**5 * (_SHORT_CELL * beside / lengths - 1).clip(0)
        changes = np.diff(self.cubic(self.cuts, 2), axis=0)
        return np.asarray(changes.T * cost @ changes)

    def centres(self) -> FloatArray:
        """Where each cubic function acts: these coefficients give a straight line."""
        windows = np.lib.stride_tricks.sliding_window_view(self.knots[1:-1], DEGREE)
        return np.asarray(windows.mean(axis=1))


def splines_along(layout: Layout, way: int, span: float, cells: float) -> Splines:
    """The splines along one side. A uniform mesh would have `cells` along the governing `span`."""
    side, other = layout.sides[way], layout.sides[1 - way]
    size = float(np.clip(side.length, span, 2 * span)) / cells
    finest = dict.fromkeys(layout.hole_edges(way), _AT_A_CORNER * size)
    for at, support in zip((0.0, side.length), side.ends, strict=True):
        if support == "fixed":
            finest[at] = _AT_A_FIXED_EDGE * size
        elif support == "free" and "fixed" in other.ends:
            finest[at] = _AT_A_CORNER * size
    if len(side.load_edges) <= MOST_LOAD_EDGES:
        for first, last in pairwise(side.load_edges):
            middle = (first + last) / 2
            under_it = size * max(_UNDER_A_LOAD, ((last - first) / (_WIDE_LOAD * size)) ** 2)
            finest[middle] = min(under_it, finest.get(middle, size))
    breaks = _breaks(layout, way)
    cuts = [at for at in breaks if at < side.meshed - _ROUNDING]
    for index, (start, end) in enumerate(pairwise(breaks[: len(cuts) + 1])):
        least = _fewest_cells(layout, way, start, end)
        # A wall and its mirror image get the same mesh, as each stretch runs from the same edge.
        is_forward = (side.ends[0], index) < (side.ends[1], len(breaks) - 2 - index)
        first, last = (start, end) if is_forward else (end, start)
        cuts += list(growing_cuts(first, last, size, finest, _GROWTH / cells, least))
    return Splines(side, np.sort([*cuts, side.meshed]))


def _breaks(layout: Layout, way: int) -> list[float]:
    """The cuts that every mesh of a whole side has.

    Between equal supports one is in the middle of the list. So a wall that is nearly symmetric has
    nearly the mesh of the symmetric wall, which ends there.
    """
    side = layout.sides[way]
    breaks = [0.0, *layout.hole_edges(way), side.length]
    half, is_odd = divmod(len(breaks), 2)
    if side.ends[0] == side.ends[1] and not is_odd:
        breaks.insert(half, (breaks[half - 1] + breaks[half]) / 2)
    return breaks


def _fewest_cells(layout: Layout, way: int, start: float, end: float) -> float:
    """A function must not reach across an opening, and a pier needs two cells to bend freely."""
    spans = (hole.spans[way] for hole in layout.holes)
    shares = [(end - start) / (last - first) for first, last in spans if first <= start < last]
    least = 1.0 + (end - start > 0.04)
    if layout.hole_edges(way):
        # Beside an opening two cells are so coarse that a third would move the capacity by 4 %.
        least += float(np.interp(end - start, (0.1, 0.3), (0.0, 1.0)))
    return max(least, DEGREE * max(shares, default=0))
