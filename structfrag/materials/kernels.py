"""A law for one fibre, and the compiled loops that run it on many."""

import functools
import inspect
from collections.abc import Callable
from typing import Any, TypeAlias

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray, Quantity
from structfrag.core.compiled import address_of, compiled_with

Scalars: TypeAlias = tuple[float, ...]
Law: TypeAlias = Callable[[float, Scalars, Scalars], tuple[float, float, Scalars]]
_Arrays: TypeAlias = tuple[FloatArray, ...]


@attrs.frozen(kw_only=True, eq=False)
class ScalarKernel:
    """A stress-strain law for one fibre, which the fibre beam compiles into its time loop.

    Attributes
    ----------
    law
        A plain function `(strain, state, parameters) -> (stress, tangent, new state)` that numba
        can compile. `state` and `parameters` are tuples of floats. A law without a history
        returns the state that it was given.
    parameters
        One or more numbers of the material. Each may be an array, in a batch.
    scale
        A factor on both axes of the curve, which leaves its slopes as they are.
    """

    law: Law
    parameters: tuple[Quantity, ...]
    scale: Quantity | None = None

    def respond(self, strain: FloatArray, state: _Arrays) -> tuple[FloatArray, FloatArray, _Arrays]:
        """The law on arrays, as `Material.respond` gives it."""
        if self.scale is not None:
            strain = strain / self.scale
        histories = state or (np.zeros(np.shape(strain)),)
        shape, *arrays = _in_rows(strain, histories, self.parameters)
        found = np.empty((2 + len(histories), *arrays[0].shape))
        _loop(self.law, len(histories), len(self.parameters))(*arrays, found)
        found = found.reshape(len(found), *shape)
        stress = found[0, ...] if self.scale is None else self.scale * found[0]
        return stress, found[1, ...], tuple([found[2 + i, ...] for i in range(len(state))])


def _in_rows(strain: FloatArray, state: _Arrays, parameters: tuple[Quantity, ...]) -> Any:
    """The shape of the response, and arrays with one row of parameters for each row of fibres."""
    shape = np.shape(strain)
    as_solvers_pass = len(shape) == 2 and shape == state[0].shape
    for parameter in parameters:
        as_solvers_pass &= isinstance(parameter, float) or np.shape(parameter) == (*shape[:1], 1)
    if not as_solvers_pass:
        arrays = np.broadcast_arrays(strain, *state, *parameters)
        shape = arrays[0].shape
        strain, *rest = (np.array(array, dtype=float).reshape(-1, 1) for array in arrays)
        state, parameters = tuple(rest[: len(state)]), tuple(rest[len(state) :])
    table = np.empty((len(strain), len(parameters), 1))
    for column, parameter in enumerate(parameters):
        table[:, column] = parameter
    return (
        shape,
        strain,
        state[0][np.newaxis] if len(state) == 1 else np.array(state),
        table[..., 0],
    )


@functools.cache
def _loop(law: Law, histories: int, parameters: int) -> Callable[..., None]:
    from numba.np.unsafe import ndarray

    name, files = _identity(law, histories, parameters)
    scalar = compiled_with(inspect.unwrap(law), name, [None])

    def rows(strain: FloatArray, state: FloatArray, table: FloatArray, found: FloatArray) -> None:
        for row in range(strain.shape[0]):
            own = ndarray.to_fixed_tuple(table[row], parameters)
            for i in range(strain.shape[1]):
                before = ndarray.to_fixed_tuple(state[:, row, i], histories)
                found[0, row, i], found[1, row, i], after = scalar(strain[row, i], before, own)
                for k in range(histories):
                    found[2 + k, row, i] = after[k]

    return compiled_with(rows, name, files)


@functools.cache
def loop_address(law: Law, histories: int, parameters: int) -> int:
    """The loop for `call_at`. It takes strains, a state, parameters, and room for the response."""
    import numba

    rows = _loop(law, histories, parameters)

    def row(strain: Any, state: Any, table: Any, found: Any, size: int) -> None:
        rows(
            numba.carray(strain, (1, size)),
            numba.carray(state, (histories, 1, size)),
            numba.carray(table, (1, parameters)),
            numba.carray(found, (2 + histories, 1, size)),
        )

    return address_of(row, *_identity(law, histories, parameters))


def _identity(law: Law, *counts: int) -> tuple[str, list[str | None]]:
    """What tells a loop from the others in the cache. A law made at run time is not cached."""
    is_fixed = "<" not in law.__qualname__ and law.__module__ != "__main__"
    return f"{law.__qualname__}{counts}", [
        __file__,
        inspect.getfile(inspect.unwrap(law)) if is_fixed else None,
    ]
