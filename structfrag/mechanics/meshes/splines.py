"""The cells along one side of a plate, and the splines on them.

The deflection is a cubic spline both ways. Each displacement in the plane is one degree lower along
its own direction, as the slope is, so that a shifted neutral axis needs no false stress.
"""

from collections.abc import Callable
from itertools import pairwise

import numpy as np
import scipy

from structfrag.core.arrays import FloatArray, IntArray
from structfrag.mechanics.meshes.cells import HELD
from structfrag.mechanics.meshes.layout import Layout, Side
from structfrag.mechanics.meshes.lines import gauss_points, graded_cuts

# Two points a cell integrate the bending of a strip exactly, and let a hinge turn more freely.
DEGREE, GAUSS_POINTS = 3, 2
# The length of a cell at a fixed edge, at an opening and under a narrow load, over the usual one.
_AT_A_FIXED_EDGE, _AT_A_CORNER, _UNDER_A_LOAD = 0.1, 0.35, 0.15
# How fast cells grow from there, times the number of cells on a side.
_GROWTH = 7.0
MOST_LOAD_EDGES = 8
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

    def nearest_to(self, function: Callable[[FloatArray], FloatArray]) -> FloatArray:
        """The coefficients that fit each row of a function best, by least squares."""
        cells = len(self.points)
        finer = np.interp(np.arange(8 * cells + 1) / 8, np.arange(cells + 1), self.cuts)
        at, weights = (each.ravel() for each in gauss_points(finer, 4))
        weighted = (values := self.cubic(at)).T * weights
        return np.asarray(np.linalg.solve(weighted @ values, weighted @ function(at).T).T)

    def centres(self) -> FloatArray:
        """Where each cubic function acts: these coefficients give a straight line."""
        windows = np.lib.stride_tricks.sliding_window_view(self.knots[1:-1], DEGREE)
        return np.asarray(windows.mean(axis=1))


def splines_along(layout: Layout, way: int, span: float, cells: float) -> Splines:
    """The splines along one side. A uniform mesh would have `cells` along the governing `span`."""
    side, other = layout.sides[way], layout.sides[1 - way]
    size = float(np.clip(side.length, span, 2 * span)) / cells
    finest = dict.fromkeys(layout.hole_edges(way), _AT_A_CORNER * size)
    for at, end in zip((0.0, side.length), side.ends, strict=True):
        if end == "fixed":
            finest[at] = _AT_A_FIXED_EDGE * size
        elif end == "free" and "fixed" in other.ends:
            finest[at] = _AT_A_CORNER * size
    breaks = sorted({0.0, side.meshed, *(at for at in layout.hole_edges(way) if at < side.meshed)})
    if len(side.load_edges) <= MOST_LOAD_EDGES:
        for first, last in pairwise(side.load_edges):
            if last - first < 4 * size:
                middle = (first + last) / 2
                finest[middle] = max(_UNDER_A_LOAD * size, (last - first) / 6)
                apart = np.abs(np.array(breaks) - middle).min()
                if middle < side.meshed and apart > finest[middle] / 2:
                    breaks = sorted([*breaks, middle])
    fewest = [_fewest_cells(layout, way, *stretch) for stretch in pairwise(breaks)]
    return Splines(side, graded_cuts(breaks, size, finest, _GROWTH / cells, fewest))


def _fewest_cells(layout: Layout, way: int, start: float, end: float) -> int:
    """A function must not reach across an opening, and a pier needs two cells to bend freely."""
    spans = (hole.spans[way] for hole in layout.holes)
    shares = [(end - start) / (last - first) for first, last in spans if first <= start < last]
    return max(1 + (end - start > 0.04), int(np.ceil(DEGREE * max(shares, default=0) - 1e-9)))
