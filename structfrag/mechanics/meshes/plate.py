"""The cells of one plate. An opening is a block of cells that is left out."""

import numpy as np

from structfrag.core.arrays import FloatArray, IntArray
from structfrag.mechanics.meshes.cells import HELD, Cells, matrix_shape
from structfrag.mechanics.meshes.layout import ACROSS, UP, Layout
from structfrag.mechanics.meshes.lines import folded, gauss_points, window_means
from structfrag.mechanics.meshes.splines import DEGREE, GAUSS_POINTS, Splines

# Nothing holds the plate in its plane. This share of its stiffness keeps the matrix regular.
TETHER = 1e-11
# The unknowns of a cell are those of the displacements across and up, and then the deflection's.
_PER_WAY = DEGREE * (DEGREE + 1)
_U, _V, _W = slice(_PER_WAY), slice(_PER_WAY, 2 * _PER_WAY), slice(2 * _PER_WAY, None)


class Mesh:
    """The mesh of one plate.

    The strains at a point are those of the mid-plane (xx, yy, xy), and then the curvatures.

    A grid has a row for each Gauss point up the wall, and a column for each one across it. `solid`
    marks those that are points of the mesh. `numbers` holds the unknown of each product of two
    splines, for each of the three displacements.
    """

    def __init__(self, layout: Layout, splines: tuple[Splines, Splines]) -> None:
        self.layout, self.splines = layout, splines
        x, y = splines
        self._kept = layout.is_solid(x.points[:, 0], y.points[:, 0]).ravel()
        self.solid = layout.is_solid(x.points.ravel(), y.points.ravel())
        self.numbers, unknowns = self._numbered()
        self.size, self.band = matrix_shape([unknowns])
        self.cells = Cells(self._strain_operator(), self._weights(GAUSS_POINTS), unknowns)
        places = np.arange(self.solid.size).reshape(len(y.points), GAUSS_POINTS, len(x.points), -1)
        self._places = places.swapaxes(1, 2).reshape(len(self._kept), -1)[self._kept].ravel()
        self._means: dict[tuple[int, float], list[tuple[IntArray, FloatArray]]] = {}
        # Deflections are sought at the points, and on the edges of the cells.
        self._sought = [np.union1d(each.points, each.cuts) for each in splines]
        self._at_sought = [each.cubic(at) for each, at in zip(splines, self._sought, strict=True)]
        near = [(at + step).clip(1e-7, each.side.length - 1e-7) for step in (-1e-6, 1e-6)
                for at, each in zip(self._sought, splines, strict=True)]  # fmt: skip
        self._is_wall = layout.is_solid(*near[:2]) | layout.is_solid(*near[2:])

    @property
    def points(self) -> int:
        return len(self._places)

    def on_grid(self, values: FloatArray) -> FloatArray:
        """Values on the grid, from points along the last axis. The grid is zero in the openings."""
        grid = np.zeros((*values.shape[:-1], self.solid.size))
        grid[..., self._places] = values
        return grid.reshape(*values.shape[:-1], *self.solid.shape)

    def off_grid(self, grid: FloatArray) -> FloatArray:
        return np.take(grid.reshape(*grid.shape[:-2], -1), self._places, axis=-1)

    def averaged(self, grid: FloatArray, way: int, window: float) -> FloatArray:
        """The means over a length in one direction, which stops at edges and openings."""
        if (way, window) not in self._means:
            self._means[way, window] = self._mean_matrices(way, window)
        lines = grid if way == ACROSS else grid.swapaxes(-1, -2)
        means = np.empty(lines.shape)
        for rows, matrix in self._means[way, window]:
            means[..., rows, :] = lines[..., rows, :] @ matrix.T
        return means if way == ACROSS else means.swapaxes(-1, -2)

    def deflection(self, displacement: FloatArray, x: FloatArray, y: FloatArray) -> FloatArray:
        """The deflection on a grid anywhere on the whole wall, for each row of `displacement`."""
        across, up = self._functions_at(x, y)
        return np.asarray(up @ self._coefficients(displacement) @ across.T)

    def greatest_deflection(self, displacement: FloatArray) -> FloatArray:
        """The greatest deflection, with its sign."""
        across, up = self._at_sought
        everywhere = (up @ self._coefficients(displacement) @ across.T)[:, self._is_wall]
        most, least = everywhere.max(axis=1), everywhere.min(axis=1)
        return np.asarray(np.where(most >= -least, most, least))

    def lateral_load(self, x: FloatArray, y: FloatArray, forces: FloatArray) -> FloatArray:
        """The nodal forces of a grid of forces on the whole wall."""
        across, up = self._functions_at(x, y)
        return self.nodal(2, up.T @ forces @ across) / self.copies

    def nodal(self, field: int, forces: FloatArray) -> FloatArray:
        """The vector of the forces on each product of two splines."""
        numbers = self.numbers[field]
        return np.asarray(np.bincount(numbers[numbers != HELD], forces[numbers != HELD], self.size))

    @property
    def copies(self) -> int:
        """How many times the mesh fits into the wall."""
        return int(2 ** sum(side.is_mirrored for side in self.layout.sides))

    def mass_matrix(self, mass_per_area: float) -> FloatArray:
        x, y = self.splines
        points, matrix = DEGREE + 1, np.zeros((1, self.size, self.band))
        shapes = np.zeros((len(self.cells.unknowns), points**2, 3, self.cells.unknowns.shape[1]))
        for field, own in enumerate((_U, _V, _W)):
            shapes[:, :, field, own] = self._products(
                x.local(0, cubic=field != 0, points=points),
                y.local(0, cubic=field != 1, points=points),
            )
        density = mass_per_area * np.eye(3)[..., np.newaxis]
        cells = Cells(shapes, self._weights(points), self.cells.unknowns)
        cells.add_stiffness(np.tile(density, (1, 1, 1, cells.weights.size)), matrix)
        return matrix

    def geometric_matrix(self, forces: FloatArray) -> FloatArray:
        """The stiffness that the three forces in the plane give to a deflected plate."""
        x, y = self.splines
        slopes = [self._products(x.local(i), y.local(j)) for i, j in ((1, 0), (0, 1))]
        matrix = np.zeros((1, self.size, self.band))
        cells = Cells(np.stack(slopes, axis=2), self.cells.weights, self.cells.unknowns[:, _W])
        cells.add_stiffness(forces[:, [[0, 2], [2, 1]]], matrix)
        return matrix

    def place_of(self, unknown: int) -> tuple[float, float]:
        """The approximate position on the wall at which an unknown acts."""
        row, column = next(np.argwhere(n == unknown)[0] for n in self.numbers if unknown in n)
        return self.splines[ACROSS].centres()[column], self.splines[UP].centres()[row]

    def _functions_at(self, x: FloatArray, y: FloatArray) -> list[FloatArray]:
        return [
            each.cubic(folded(at, each.side.length, is_mirrored=each.side.is_mirrored))
            for each, at in zip(self.splines, (x, y), strict=True)
        ]

    def _coefficients(self, displacement: FloatArray) -> FloatArray:
        return np.where(self.numbers[2] == HELD, 0.0, displacement[:, self.numbers[2]])

    def _numbered(self) -> tuple[list[IntArray], IntArray]:
        """Number the unknowns along the shorter side first, which keeps the band narrow."""
        x, y = self.splines
        strides = (1, len(x.sideways)) if len(x.cuts) <= len(y.cuts) else (len(y.sideways), 1)
        pairs = (x.along, y.sideways), (x.sideways, y.along), (x.deflection, y.deflection)

        def raw(field: int, i: IntArray, j: IntArray) -> IntArray:
            number = 3 * (strides[0] * i + strides[1] * j) + field
            return np.where((i == HELD) | (j == HELD), HELD, number)

        of_cells = [
            raw(field, x.by_cell(i)[None, :, None, :], y.by_cell(j)[:, None, :, None])
            for field, (i, j) in enumerate(pairs)
        ]
        found = np.hstack([each.reshape(len(self._kept), -1)[self._kept] for each in of_cells])
        used = np.unique(found[found != HELD])
        # One entry more than the greatest number, which HELD picks.
        compact = np.full(3 * len(x.sideways) * len(y.sideways) + 1, HELD)
        compact[used] = np.arange(len(used))
        numbers = [compact[raw(field, i, j[:, None])] for field, (i, j) in enumerate(pairs)]
        return numbers, compact[found]

    def _products(self, across: FloatArray, up: FloatArray) -> FloatArray:
        """The products of the splines of both directions. The axes are cell, point and function."""
        both = np.einsum("jhb,iga->jihgba", up, across)
        return np.asarray(both.reshape(len(self._kept), up.shape[1] ** 2, -1)[self._kept])

    def _weights(self, points: int) -> FloatArray:
        across, up = (gauss_points(each.cuts, points)[1][..., np.newaxis] for each in self.splines)
        return self._products(across, up)[..., 0]

    def _strain_operator(self) -> FloatArray:
        wx, wy = ([each.local(order) for order in range(3)] for each in self.splines)
        ux, vy = ([each.local(order, cubic=False) for order in range(2)] for each in self.splines)
        both = self._products
        operator = np.zeros(
            (self._kept.sum(), GAUSS_POINTS**2, 6, 2 * _PER_WAY + (DEGREE + 1) ** 2)
        )
        operator[:, :, 0, _U], operator[:, :, 1, _V] = both(ux[1], wy[0]), both(wx[0], vy[1])
        operator[:, :, 2, _U], operator[:, :, 2, _V] = both(ux[0], wy[1]), both(wx[1], vy[0])
        operator[:, :, 3, _W], operator[:, :, 4, _W] = -both(wx[2], wy[0]), -both(wx[0], wy[2])
        operator[:, :, 5, _W] = -2 * both(wx[1], wy[1])
        return operator

    def _mean_matrices(self, way: int, window: float) -> list[tuple[IntArray, FloatArray]]:
        """An averaging matrix for each set of lines that meet the same openings."""
        solid, own = self.solid if way == ACROSS else self.solid.T, self.splines[way]
        patterns, which = np.unique(solid, axis=0, return_inverse=True)
        found, weights = list[tuple[IntArray, FloatArray]](), own.weights.ravel()
        for index, pattern in enumerate(patterns):
            matrix = np.zeros((len(pattern), len(pattern)))
            for start, end in np.flatnonzero(np.diff(pattern, prepend=0, append=0)).reshape(-1, 2):
                is_mirrored = own.side.is_mirrored and end == len(pattern)
                means = window_means(weights[start:end], window, is_mirrored=is_mirrored)
                matrix[start:end, start:end] = means
            found.append((np.flatnonzero(which.ravel() == index), matrix))
        return found
