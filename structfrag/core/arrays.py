"""Names for the array types used throughout."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias, cast

import numpy as np
from numpy.typing import NDArray

from structfrag.core.hints import Floats, FromAnything, FromCollection, FromNumber, Texts

FloatArray: TypeAlias = NDArray[np.floating[Any]]
IntArray: TypeAlias = NDArray[np.integer[Any]]
BoolArray: TypeAlias = NDArray[np.bool_]

# Each is one value for a single wall, and an array for a batch of walls.
Quantity: TypeAlias = float | FloatArray
Mask: TypeAlias = bool | np.bool_ | BoolArray
Label: TypeAlias = str | NDArray[np.object_]

# The rest annotate fields, and nothing else. These are for results.
PerWall: TypeAlias = FromAnything[Floats]
PerWallText: TypeAlias = FromAnything[Texts]
PerWallByName: TypeAlias = FromAnything[Mapping[str, Floats]]
# These are for components. They hold a Quantity and an array, and also take lists.
Number: TypeAlias = FromNumber[Quantity] | FromCollection[Quantity]
Series: TypeAlias = FromCollection[FloatArray]


def per_wall(value: Quantity, walls: int) -> FloatArray:
    """A new array with one entry for each wall."""
    filled = np.empty(walls)
    filled[:] = value
    return filled


def columns(values: Sequence[Quantity], walls: int) -> FloatArray:
    """A new array with one row for each wall and one column for each value."""
    table = np.empty((walls, len(values)))
    for column, value in enumerate(values):
        table[:, column] = value
    return table


def single(value: Quantity) -> float:
    """The single value of a batch that has one wall."""
    return float(np.asarray(value).item())


def plain(value: FloatArray) -> Floats:
    """A Python float where the array has no axes."""
    return cast("Floats", float(value) if np.ndim(value) == 0 else value)


def interpolated(at: FloatArray, x: FloatArray, y: FloatArray) -> FloatArray:
    """For each row, y where x first reaches `at`, along straight lines from the origin."""
    x, y = (np.pad(each, ((0, 0), (1, 0))) for each in (x, y))
    at, rows = np.minimum(at, x.max(axis=1)), np.arange(len(x))
    after = np.maximum((x >= at[:, np.newaxis]).argmax(axis=1), 1)
    share = (at - x[rows, after - 1]) / (x[rows, after] - x[rows, after - 1]).clip(1e-300)
    return np.asarray((1 - share) * y[rows, after - 1] + share * y[rows, after])
