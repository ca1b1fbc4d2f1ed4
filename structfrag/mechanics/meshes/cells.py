"""Elements of any kind, given by the matrices that turn their unknowns into strains."""

from collections.abc import Sequence

import numpy as np

from structfrag.core.arrays import FloatArray, IntArray
from structfrag.core.compiled import compiled
from structfrag.core.errors import InputError

HELD = -1
_MOST_ENTRIES = 30_000_000


class Cells:
    """A group of finite elements, which all walls share.

    Parameters
    ----------
    operator
        Turns the unknowns of a cell into its strains. The axes are cell, point, strain and unknown.
    weights
        The length, area or volume for which each point stands. The axes are cell and point.
    unknowns
        The numbers of each cell's unknowns. A number of -1 stands for a displacement of zero.

    Arrays over the points have the axes wall, strain and point.
    """

    def __init__(self, operator: FloatArray, weights: FloatArray, unknowns: IntArray) -> None:
        self.weights = np.ascontiguousarray(weights, dtype=float)
        self.unknowns = np.ascontiguousarray(unknowns, dtype=np.int64)
        cells, points = self.weights.shape
        _require("operator", operator, (cells, points, np.shape(operator)[-2], unknowns.shape[1]))
        _require("unknowns", unknowns, (cells, unknowns.shape[1]))
        # With its unknowns in rising order and each once, a cell fills the band row by row.
        operator, rising = _in_order(np.ascontiguousarray(operator, dtype=float), self.unknowns)
        used = slice((rising != HELD).sum(axis=1).max(initial=1))
        self._operator, self._rising = operator[..., used].copy(), rising[:, used].copy()
        self._size = int(rising.max(initial=HELD)) + 1
        self._band = int((rising.max(axis=1) - rising[:, 0]).max(initial=0)) + 1

    def strains(self, displacement: FloatArray) -> FloatArray:
        """The strains at all points."""
        _require("displacement", displacement, self._fitted(displacement))
        return _strains(self._operator, self._rising, np.ascontiguousarray(displacement))

    def add_forces(self, stress: FloatArray, force: FloatArray) -> None:
        """Add the nodal forces of a `stress` at each point to the vector `force`."""
        _require("force", force, self._fitted(force))
        _require("stress", stress, (len(force), self._operator.shape[2], self.weights.size))
        _add_forces(self._operator, self.weights, self._rising, np.ascontiguousarray(stress), force)

    def add_stiffness(self, tangent: FloatArray, matrix: FloatArray) -> None:
        """Add the cells' stiffness to a banded `matrix`. `tangent` has two axes of strain."""
        rows = self._operator.shape[2]
        _require("matrix", matrix, (*self._fitted(matrix), max(matrix.shape[-1], self._band)))
        _require("tangent", tangent, (len(matrix), rows, rows, self.weights.size))
        tangent = np.ascontiguousarray(tangent)
        _add_stiffness(self._operator, self.weights, self._rising, tangent, matrix)

    def _fitted(self, array: FloatArray) -> tuple[int, int]:
        """The walls and the unknowns of an array that is large enough for these cells."""
        walls, size = np.atleast_2d(array).shape[:2]
        return walls, max(size, self._size)


def _require(name: str, array: FloatArray | IntArray, shape: tuple[int, ...]) -> None:
    """The compiled loops do not check their indices."""
    if np.shape(array) != shape:
        raise InputError(
            f"has the shape {np.shape(array)}, but the cells need {shape}.", field=name
        )


def matrix_shape(unknowns: Sequence[IntArray]) -> tuple[int, int]:
    """The size and the band of the matrix of some groups of cells."""
    size = max(int(each.max()) for each in unknowns) + 1
    spans = (each.max(axis=1) - np.where(each == HELD, size, each).min(axis=1) for each in unknowns)
    band = max(int(each.max()) for each in spans) + 1
    if size * band > _MOST_ENTRIES:
        raise InputError(
            f"gives a matrix of {size * band:,} entries, and the limit is {_MOST_ENTRIES:,}. "
            "Use fewer elements.",
            field="member.elements",
        )
    return size, band


@compiled
def _in_order(operator: FloatArray, unknowns: IntArray) -> tuple[FloatArray, IntArray]:
    """Sort and merge each cell's unknowns. Places that are left over come last, as HELD."""
    cells, points, rows, count = operator.shape
    merged, rising = np.zeros(operator.shape), np.full(unknowns.shape, HELD)
    for cell in range(cells):
        numbers, last, place = unknowns[cell], HELD, 0
        while True:
            least = HELD
            for number in numbers:
                if number > last and (least == HELD or number < least):
                    least = number
            if least == HELD:
                break
            for i in range(count):
                if numbers[i] == least:
                    for point in range(points):
                        for row in range(rows):
                            merged[cell, point, row, place] += operator[cell, point, row, i]
            rising[cell, place], last, place = least, least, place + 1
    return merged, rising


@compiled
def _gather(numbers: IntArray, displacement: FloatArray, own: FloatArray) -> None:
    for i, number in enumerate(numbers):
        own[i] = 0.0 if number == HELD else displacement[number]


@compiled
def _strains(operator: FloatArray, unknowns: IntArray, displacement: FloatArray) -> FloatArray:
    cells, points, rows, count = operator.shape
    found, own = np.empty((len(displacement), rows, cells * points)), np.empty(count)
    flat, strains = operator.reshape(cells, points * rows, count), np.empty(points * rows)
    for wall in range(len(displacement)):
        for cell in range(cells):
            _gather(unknowns[cell], displacement[wall], own)
            np.dot(flat[cell], own, strains)
            for point in range(points):
                for row in range(rows):
                    found[wall, row, cell * points + point] = strains[point * rows + row]
    return found


@compiled
def _add_forces(
    operator: FloatArray,
    weights: FloatArray,
    unknowns: IntArray,
    stress: FloatArray,
    force: FloatArray,
) -> None:
    cells, points, rows, count = operator.shape
    flat = operator.reshape(cells, points * rows, count)
    weighted, own = np.empty(points * rows), np.empty(count)
    for wall in range(len(force)):
        for cell in range(cells):
            for point in range(points):
                for row in range(rows):
                    at = cell * points + point
                    weighted[point * rows + row] = weights[cell, point] * stress[wall, row, at]
            np.dot(weighted, flat[cell], own)
            for i, number in enumerate(unknowns[cell]):
                if number != HELD:
                    force[wall, number] += own[i]


@compiled
def _add_stiffness(
    operator: FloatArray,
    weights: FloatArray,
    unknowns: IntArray,
    tangent: FloatArray,
    matrix: FloatArray,
) -> None:
    cells, points, rows, count = operator.shape
    flat = operator.reshape(cells, points * rows, count)
    stressed, own = np.empty((points * rows, count)), np.empty((count, count))
    # One product with all the points' tangents on a diagonal is quicker than a loop over them.
    blocks, band = np.zeros((points * rows, points * rows)), matrix.shape[2]
    for wall in range(len(matrix)):
        entries = matrix[wall].ravel()
        for cell in range(cells):
            for point in range(points):
                weight, at, first = weights[cell, point], cell * points + point, point * rows
                for row in range(rows):
                    for other in range(rows):
                        blocks[first + row, first + other] = weight * tangent[wall, row, other, at]
            np.dot(blocks, flat[cell], stressed)
            np.dot(flat[cell].T, stressed, own)
            numbers, used = unknowns[cell], count
            while used and numbers[used - 1] == HELD:
                used -= 1
            # Unsigned indices spare the test for a negative one.
            for i in range(np.uintp(used)):
                start = numbers[i] * (band - 1)
                for j in range(i, np.uintp(used)):
                    entries[np.uintp(start + numbers[j])] += own[i, j]
