"""Symmetric banded matrices for a batch: `matrix[wall, j, i]` is entry (j + i, j).

Wide bands go to LAPACK. It takes one matrix a call, and at a beam's narrow band spends most of its
time on that call, so there the loops below are several times faster.
"""

import numpy as np
import scipy

from structfrag.core.arrays import FloatArray
from structfrag.core.compiled import compilable, compiled, compiled_unfused

_BEAM_BAND, _WIDE_BAND = 6, 16


def multiply(matrix: FloatArray, vector: FloatArray) -> FloatArray:
    """The product for each wall."""
    if matrix.shape[2] < _WIDE_BAND:
        return _multiply(matrix, vector)
    product, pairs = scipy.linalg.blas.dsbmv, zip(matrix, vector, strict=True)
    return np.array([product(matrix.shape[2] - 1, 1.0, a.T, x, lower=1) for a, x in pairs])


def weighted_square(matrix: FloatArray, vector: FloatArray) -> FloatArray:
    """`vector @ matrix @ vector` for each wall."""
    return dot(vector, multiply(matrix, vector))


def solve(matrix: FloatArray, right: FloatArray) -> FloatArray:
    """The solution for each wall. A singular wall gets NaN or infinity."""
    return np.asarray(solve_stiffened(matrix, np.zeros(len(matrix)), matrix, (right,))[0])


def solve_stiffened(
    matrix: FloatArray, factor: FloatArray, other: FloatArray, rights: tuple[FloatArray, ...]
) -> FloatArray:
    """Solve with `matrix + factor * other` for each of `rights`."""
    if matrix.shape[2] < _WIDE_BAND:
        return _without_pivoting(matrix, factor, other, rights)
    solutions = np.empty((len(rights), *rights[0].shape))
    for wall in range(len(matrix)):
        own = slice(wall, wall + 1)
        terms, right = (matrix[own], factor[own], other[own]), np.array([r[wall] for r in rights])
        _, found, failed = scipy.linalg.lapack.dpbsv(
            add(*terms)[0].T, right.T, lower=1, overwrite_ab=1
        )
        # Past its peak, a wall under an axial load has a tangent that is not positive definite.
        solutions[:, wall] = (
            _without_pivoting(*terms, tuple(r[own] for r in rights))[:, 0] if failed else found.T
        )
    return solutions


@compiled
def _multiply(matrix: FloatArray, vector: FloatArray) -> FloatArray:
    product = np.empty((len(matrix), matrix.shape[1]))
    for wall in range(len(matrix)):
        if matrix.shape[2] == _BEAM_BAND:
            _product(matrix[wall], vector[wall], product[wall], _BEAM_BAND)
        else:
            _product(matrix[wall], vector[wall], product[wall], matrix.shape[2])
    return product


@compiled_unfused
def _product(matrix: FloatArray, vector: FloatArray, product: FloatArray, band: int) -> None:
    size = len(vector)
    for j in range(size):
        total = matrix[j, 0] * vector[j]
        if band <= j < size - band:
            for i in range(1, band):
                total += matrix[j, i] * vector[j + i] + matrix[j - i, i] * vector[j - i]
        else:
            for i in range(1, band):
                total += matrix[j, i] * vector[j + i] if j + i < size else 0.0
                total += matrix[j - i, i] * vector[j - i] if j >= i else 0.0
        product[j] = total


@compiled
def add(matrix: FloatArray, factor: FloatArray, other: FloatArray) -> FloatArray:
    """`matrix + factor * other`, with one factor for each wall."""
    total = np.empty(matrix.shape)
    for wall in range(len(matrix)):
        first, second, result = matrix[wall].ravel(), other[wall].ravel(), total[wall].ravel()
        for i in range(len(result)):
            result[i] = first[i] + factor[wall] * second[i]
    return total


@compiled
def dot(first: FloatArray, second: FloatArray) -> FloatArray:
    """The inner product for each wall, summed in an order that does not depend on the batch."""
    product = np.zeros(len(first))
    for wall in range(len(first)):
        total = 0.0
        for j in range(first.shape[1]):
            total += first[wall, j] * second[wall, j]
        product[wall] = total
    return product


@compiled
def _without_pivoting(
    matrix: FloatArray, factor: FloatArray, other: FloatArray, rights: tuple[FloatArray, ...]
) -> FloatArray:
    """Solve by an L D L' factorisation, without pivoting."""
    walls, size, band = matrix.shape
    solutions = np.empty((len(rights), walls, size))
    # Spare rows at the end let every inner loop run over the whole band.
    factors, x = np.zeros((size + band) * band), np.zeros(size + band)
    for wall in range(walls):
        first, second = matrix[wall].ravel(), other[wall].ravel()
        for i in range(size * band):
            factors[i] = first[i] + factor[wall] * second[i]
        # A band that is known when compiling is unrolled, which more than halves the time.
        if band == _BEAM_BAND:
            _factorise(factors, size, _BEAM_BAND)
        else:
            _factorise(factors, size, band)
        for i in range(len(rights)):
            right, solution = rights[i][wall], solutions[i, wall]
            for j in range(size):
                x[j] = right[j]
            if band == _BEAM_BAND:
                _substitute(factors, x, size, _BEAM_BAND)
            else:
                _substitute(factors, x, size, band)
            for j in range(size):
                solution[j] = x[j]
    return solutions


@compiled
def _factorise(factors: FloatArray, size: int, band: int) -> None:
    for j in range(size):
        column = factors[j * band :]
        inverse = 1.0 / column[0]
        for i in range(1, band):
            ratio = column[i] * inverse
            for k in range(band - i):
                column[i * band + k] -= ratio * column[i + k]
            column[i] = ratio
        column[0] = inverse


@compiled
def _substitute(factors: FloatArray, x: FloatArray, size: int, band: int) -> None:
    for j in range(size):
        column, rest = factors[j * band :], x[j:]
        for i in range(1, band):
            rest[i] -= column[i] * rest[0]
    x[size:] = 0.0
    for j in range(size - 1, -1, -1):
        column, rest = factors[j * band :], x[j:]
        total = rest[0] * column[0]
        for i in range(band - 1, 0, -1):
            total -= column[i] * rest[i]
        rest[0] = total


# Compiled code has only narrow bands.
compilable(multiply, instead=_multiply)
compilable(solve_stiffened, instead=_without_pivoting)
