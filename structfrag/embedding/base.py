"""What all adapters share: a committed state, a trial state, and the shape of the host's arrays."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from structfrag.core.arrays import FloatArray, Mask
from structfrag.core.batch import batch_shape, flat_slice
from structfrag.core.errors import InputError
from structfrag.core.registry import is_built_in

Source = TypeVar("Source")
Memory = TypeVar("Memory")


class Adapter(ABC, Generic[Source, Memory]):
    """The base of all adapters, with the operations trial, commit and revert.

    Every trial starts from the committed state, so the host solver may iterate freely. The first
    trial fixes the shape of the host's arrays, and each entry keeps its own history.
    """

    _committed: Memory | None
    _tried: Memory | None

    def __init__(self, source: Source) -> None:
        self._source = source
        self.reset()

    def __setattr__(self, name: str, value: object) -> None:
        # A subclass from another package may keep attributes of its own.
        if not (name.startswith("_") or hasattr(type(self), name)) and is_built_in(type(self)):
            raise AttributeError(
                f"{name} cannot be set: a {type(self).__name__} keeps what it was made with. "
                "Make a new adapter."
            )
        super().__setattr__(name, value)

    def commit(self) -> None:
        """Accept the last trial."""
        self._committed = self._tried

    def revert(self) -> None:
        """Forget the trials since the last commit."""
        self._tried = self._committed

    def reset(self) -> None:
        """Go back to the unloaded state. The next trial may have another shape."""
        self._shape: tuple[int, ...] = ()
        self._committed = self._tried = None

    @abstractmethod
    def _start(self, flat: Source, points: int) -> Memory:
        """Prepare for a flat batch, and give its unloaded state."""

    def _begin(self, **given: ArrayLike) -> tuple[Memory, list[FloatArray]]:
        """The committed state, and each argument as a new flat array."""
        # A trial that raises must leave nothing behind for a commit to take.
        self.revert()
        arrays = [_finite(name, value) for name, value in given.items()]
        known = batch_shape(self._source) if self._committed is None else self._shape
        try:
            shape = np.broadcast_shapes(known, *(array.shape for array in arrays))
        except ValueError:
            shape = None
        if shape is None or (self._committed is not None and shape != known):
            found = " and ".join(str(array.shape) for array in arrays)
            problem = f"has the shape {found}, which does not fit this adapter's {known}."
            raise InputError(
                f"{problem} Use one adapter for each set of points.", field=[*given][-1]
            )
        if self._committed is None:
            start = self._start(flat_slice(self._source, shape, slice(None)), math.prod(shape))
            self._shape, self._committed, self._tried = shape, start, start
        return self._committed, [np.broadcast_to(array, shape).flatten() for array in arrays]

    def _shaped(self, flat: NDArray[Any]) -> Any:
        """A copy in the host's shape, so that the host cannot change the state through it."""
        array = flat.reshape(self._shape + flat.shape[1:]).copy()
        return array if array.ndim else array.item()

    def _shaped_flags(self, flags: Mapping[str, Mask]) -> dict[str, Mask]:
        points = math.prod(self._shape)
        return {
            text: self._shaped(np.broadcast_to(walls, points))
            for text, walls in flags.items()
            if np.any(walls)
        }


def require(value: object, base: type, name: str) -> None:
    """Refuse a component of another kind."""
    if not isinstance(value, base):
        raise InputError(f"must be an instance of a {base.__name__} class.", field=name)


def _finite(name: str, given: ArrayLike) -> FloatArray:
    values = np.asarray(given)
    if hasattr(given, "units") or values.dtype.kind not in "iuf" or not np.isfinite(values).all():
        raise InputError(
            "must be a finite number in SI units, or an array.", field=name, value=given
        )
    if not values.size:
        raise InputError("is an empty array. Give at least one value.", field=name)
    return values.astype(float)
