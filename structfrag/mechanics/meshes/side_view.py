"""The side view of one strip, in nine-node quadrilaterals and three-node lines.

x runs along the span, and the depth from the loaded face. Each end stays plane, as if cast against
a slab, and so moves as the end of a beam does. The first end slides along the span.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from structfrag.core.arrays import FloatArray, IntArray, single
from structfrag.mechanics.meshes.cells import HELD, Cells, matrix_shape
from structfrag.mechanics.meshes.layout import Side
from structfrag.mechanics.meshes.lines import folded, gauss_points, graded_cuts
from structfrag.sections.parts import Part, thickness_of

POINTS = 3
# The length of a cell at a fixed end over the usual one, and its growth times the number of cells.
_AT_A_FIXED_END, _GROWTH = 0.3, 12.0
# The same through the thickness, at the faces, times the number of rows.
_AT_A_FACE, _GROWTH_INWARDS = 0.3, 3.0
_CELLS_PER_ROW = 14


class SideMesh:
    """`cuts` and `depths` are the edges of the cells. `x` and `dx` are the Gauss points along the
    span and their weights."""

    def __init__(self, side: Side, parts: Sequence[Part], elements: int) -> None:
        self.side = side
        self.cuts = _cuts_along(side, elements)
        self.depths = _cuts_through(parts, elements)
        self.x, self.dx = (each.ravel() for each in gauss_points(self.cuts, POINTS))
        self._numbers, self._levers = self._numbered()
        rows = np.arange(len(self.depths) - 1)
        self.size, self.band = matrix_shape([self._unknowns(rows)])

    def lateral(self) -> IntArray:
        return np.setdiff1d(self._numbers[1], [HELD])

    def rows_of(self, top: float, bottom: float) -> IntArray:
        middles = (self.depths[1:] + self.depths[:-1]) / 2
        return np.flatnonzero((top < middles) & (middles < bottom))

    def quadrilaterals(self, rows: IntArray, share: float) -> tuple[Cells, Cells]:
        """The cells of some rows: once for their strains, and once for their slopes.

        Their points are in the order row, cell, depth, x. They fill a `share` of the width.
        """
        z, dz = (each[rows] for each in gauss_points(self.depths, POINTS))
        along, through = self._gradients(rows, z)
        nothing = np.zeros(along.shape)
        strains = (along, nothing), (nothing, through), (through, along)
        slopes = [(nothing, along)]
        return self._cells(rows, strains, share * dz), self._cells(rows, slopes, share * dz)

    def lines(self, depths: FloatArray, areas: FloatArray) -> Cells:
        """Bars at those depths, with those areas for each metre. x runs fastest in their points."""
        rows = _cell_of(depths, self.depths)
        along, _ = self._gradients(rows, depths[:, np.newaxis])
        return self._cells(rows, [(along, np.zeros(along.shape))], areas[:, np.newaxis])

    def across(self, x: FloatArray, forces: FloatArray, depth: float) -> FloatArray:
        """The nodal forces of forces in the direction of the load, anywhere on the whole span."""
        x = folded(x, self.side.length, is_mirrored=self.side.is_mirrored)
        cell = _cell_of(x, self.cuts)
        row = _cell_of(np.array([depth]), self.depths)
        along = _shapes(x[:, np.newaxis], self.cuts, cell)[0][:, 0]
        through = _shapes(np.array([[depth]]), self.depths, row)[0][0, 0]
        numbers = self._numbers[1][2 * cell[:, None] + np.arange(3)][..., 2 * row[0] + np.arange(3)]
        nodal = (forces[:, np.newaxis] * along)[..., np.newaxis] * through
        return np.asarray(np.bincount(numbers[numbers != HELD], nodal[numbers != HELD], self.size))

    def along(self, force: float) -> FloatArray:
        """The nodal forces of a compression on the first end, at mid-thickness."""
        vector = np.zeros(self.size)
        vector[self._numbers[0, 0, 0]] = force
        return vector

    def place_of(self, unknown: int) -> float:
        """About where along the span an unknown acts."""
        node = np.argwhere(self._numbers == unknown)[0, 1]
        return float(np.interp(node / 2, np.arange(len(self.cuts)), self.cuts))

    def _numbered(self) -> tuple[IntArray, FloatArray]:
        """The unknowns of each node: along the span, across it, and the turn of its end. Then the
        lever of each row of nodes on that turn."""
        columns, rows = 2 * len(self.cuts) - 1, 2 * len(self.depths) - 1
        numbers = np.full((3, columns, rows), HELD)
        numbers[:2] = np.moveaxis(np.arange(2 * columns * rows).reshape(columns, rows, 2), 2, 0)
        for at, end in zip((0, -1), self.side.ends[: 2 - self.side.is_mirrored], strict=False):
            first = numbers[0, at, 0]
            numbers[0, at] = first
            numbers[1, at] = first + 1 if end == "free" else HELD
            numbers[2, at] = HELD if end == "fixed" else first + 2
        numbers[0, -1] = HELD
        _, compact = np.unique(numbers, return_inverse=True)
        depths = np.interp(np.arange(rows) / 2, np.arange(len(self.depths)), self.depths)
        return compact.reshape(numbers.shape) - 1, depths - depths[-1] / 2

    def _unknowns(self, rows: IntArray) -> IntArray:
        nodes = np.arange(3)
        columns = (2 * np.arange(len(self.cuts) - 1)[:, None] + nodes)[None, :, None, :]
        own = self._numbers[:, columns, (2 * rows[:, None] + nodes)[:, None, :, None]]
        return np.moveaxis(own, 0, 2).reshape(-1, 27)

    def _gradients(self, rows: IntArray, z: FloatArray) -> list[FloatArray]:
        """Gradients of the shape functions, along and through, by cell, point and node."""
        cells = np.arange(len(self.cuts) - 1)
        along = _shapes(self.x.reshape(-1, POINTS), self.cuts, cells)
        through = _shapes(z, self.depths, rows)
        shape = len(rows) * len(cells), -1, 9
        return [
            np.einsum("rhb,cga->rchgba", through[1 - order], along[order]).reshape(shape)
            for order in (1, 0)
        ]

    def _cells(
        self, rows: IntArray, strains: Sequence[tuple[FloatArray, FloatArray]], heights: FloatArray
    ) -> Cells:
        """Each strain is given by its terms in the displacements along and across."""
        levers = self._levers[2 * rows[:, None] + np.arange(3)].repeat(3, axis=1)
        levers = levers.repeat(len(self.cuts) - 1, axis=0)[:, np.newaxis]
        operator = np.stack([np.concatenate([u, w, u * levers], 2) for u, w in strains], axis=2)
        weights = np.einsum("rh,cg->rchg", heights, self.dx.reshape(-1, POINTS))
        return Cells(operator, weights.reshape(len(operator), -1), self._unknowns(rows))


def _cell_of(at: FloatArray, cuts: FloatArray) -> IntArray:
    return np.asarray(np.searchsorted(cuts, at).clip(1, len(cuts) - 1) - 1)


def _shapes(at: FloatArray, cuts: FloatArray, cells: IntArray) -> list[FloatArray]:
    """The three parabolas of each of `cells` at a row of places, and their slopes."""
    size = np.diff(cuts)[cells, np.newaxis]
    s = (at - cuts[cells, np.newaxis]) / size
    values = (1 - s) * (1 - 2 * s), 4 * s * (1 - s), s * (2 * s - 1)
    slopes = (4 * s - 3) / size, (4 - 8 * s) / size, (4 * s - 1) / size
    return [np.stack(values, axis=-1), np.stack(slopes, axis=-1)]


def _cuts_along(side: Side, elements: int) -> FloatArray:
    size = side.length / elements
    ends = zip((0.0, side.length), side.ends, strict=True)
    finest = {at: _AT_A_FIXED_END * size for at, end in ends if end == "fixed"}
    return graded_cuts([0.0, side.meshed], size, finest, _GROWTH / elements, fewest=[2])


def _cuts_through(parts: Sequence[Part], elements: int) -> FloatArray:
    thickness = single(thickness_of(parts))
    rows = max(elements / _CELLS_PER_ROW, 1.0)
    edges = sorted({0.0, *(single(edge) for part in parts for edge in part.edges)})
    breaks = [0.0, *(last for first, last in pairwise(edges) if last - first > 1e-3 * thickness)]
    finest = dict.fromkeys((0.0, thickness), _AT_A_FACE * thickness / rows)
    size = 1.5 * thickness / rows
    fewest = [1] * (len(breaks) - 1)
    return graded_cuts([*breaks[:-1], thickness], size, finest, _GROWTH_INWARDS / rows, fewest)
