"""The two things that turn random values into capacities: a wall, and a user's function."""

import inspect
from collections.abc import Callable, Iterator, Mapping
from functools import reduce
from typing import Any, Protocol

import attrs
import numpy as np

from structfrag.core import paths
from structfrag.core.arrays import FloatArray, Quantity
from structfrag.core.chunks import on_one_core
from structfrag.core.component import Component, component
from structfrag.core.errors import AnalysisError, InputError, suggest
from structfrag.core.fields import part, quantity
from structfrag.core.specs import QuantitySpec, Rule
from structfrag.integrators.system import SHEAR
from structfrag.loads.base import Load
from structfrag.materials.base import materials_to_draw
from structfrag.members.base import Member
from structfrag.members.pipeline.shear import counting_shear, shear_peak
from structfrag.members.validity import NAME_A_SHEAR_MODEL, NO_SHEAR_FORCES, shear_comes_first

MODE_FACTORS = "model_factors"
_FACTOR = QuantitySpec(unit="", above=0.0, typical=(0.2, 5.0))


@attrs.frozen(kw_only=True, eq=False)
class Outcome:
    """Capacities, NaN for an impossible draw, with a count of walls for each message.

    `modes` holds those of each failure mode alone, if there are several.
    """

    capacity: FloatArray
    warnings: Mapping[str, int] = attrs.field(factory=dict)
    impossible: Mapping[str, int] = attrs.field(factory=dict)
    modes: Mapping[str, FloatArray] = attrs.field(factory=dict)


class CapacityModel(Protocol):
    """Turns the values of the random inputs, by their dotted paths, into capacities."""

    def walls_per_chunk(self) -> int: ...

    def nominal(self, path: str) -> float | None: ...

    def numeric_field(self, path: str) -> object:
        """Refuse a path that cannot be random."""

    def solve(self, values: Mapping[str, FloatArray], size: int) -> Outcome: ...


@component()
class Wall(Component):
    """The root of the dotted paths of random inputs."""

    kind = "wall"

    member: Member = part(Member)
    load: Load = part(Load)
    model_factor: Quantity = quantity(default=1.0, typical=(0.2, 5.0))
    # One for each failure mode, by its name.
    model_factors: Mapping[str, Quantity] = attrs.field(factory=dict)
    with_shear: bool = False

    def rules(self) -> Iterator[Rule]:
        for mode, factor in self.model_factors.items():
            yield from _FACTOR.rules(f"{MODE_FACTORS}.{mode}", factor)

    def walls_per_chunk(self) -> int:
        return self.member.walls_per_capacity(self.load)

    def nominal(self, path: str) -> float | None:
        value: float | None = 1.0 if path.startswith(MODE_FACTORS) else paths.get(self, path)
        return value

    def numeric_field(self, path: str) -> QuantitySpec:
        """The declaration of a field that may be made random."""
        label = f'random."{path}"'
        if path.startswith(f"{MODE_FACTORS}."):
            mode, modes = path.partition(".")[2], self.member.failure_modes()
            if mode not in modes:
                hint = NAME_A_SHEAR_MODEL if mode == SHEAR else suggest(mode, modes)
                raise InputError(f"is not a failure mode of this wall. {hint}", field=label)
            return _FACTOR
        try:
            spec = paths.spec_at(self, path)
        except InputError as error:
            raise InputError(error.problem, field=label) from None
        if not isinstance(spec, QuantitySpec):
            raise InputError("is not a continuous number, so it cannot be random.", field=label)
        if path == "load.peak":
            raise InputError("cannot be random: it is the fragility curve's own axis.", field=label)
        return spec

    def solve(self, values: Mapping[str, FloatArray], size: int) -> Outcome:
        """All possible walls, in one call on a batch."""
        possible, impossible = np.ones(size, dtype=bool), {}
        for rule, broken in paths.broken_rules(self, values):
            if count := int(np.count_nonzero(possible & broken)):
                impossible[rule] = count
            possible &= np.logical_not(broken)
        capacity, kept = np.full(size, np.nan), np.flatnonzero(possible)
        if not len(kept):
            return Outcome(capacity=capacity, impossible=impossible)
        adds_shear = self.with_shear and not self.member.shear
        draws = {path: value[kept] for path, value in values.items()}
        walls = paths.replace(self, {**materials_to_draw(self, draws), **draws})
        member = counting_shear(walls.member) if adds_shear else walls.member
        try:
            with on_one_core():
                result = member.capacity(walls.load)
        except AnalysisError as error:
            if error.wall is None:
                raise
            raise _failure(error.problem, values, kept[error.wall]) from error
        modes = {name: np.full(size, np.nan) for name in walls.member.failure_modes()}
        for name, pressures in modes.items():
            factor = walls.model_factor * walls.model_factors.get(name, 1.0)
            pressures[kept] = factor * result.modes[name]
        capacity = reduce(np.minimum, modes.values())
        shear = shear_peak(result) if adds_shear else None
        if shear is not None:
            capacity[kept] = np.minimum(capacity[kept], walls.model_factor * shear)
        counts = {
            message: int(np.count_nonzero(np.broadcast_to(flagged, kept.shape)))
            for message, flagged in result.flags.items()
        }
        if adds_shear:
            counts = {text: n for text, n in counts.items() if not shear_comes_first([text])}
            counts |= {NO_SHEAR_FORCES: len(kept)} if shear is None else {}
        several = modes if len(modes) > 1 else {}
        return Outcome(capacity=capacity, warnings=counts, impossible=impossible, modes=several)


@attrs.frozen(kw_only=True)
class Function:
    """A function from named inputs to a capacity, which may have any sign."""

    function: Callable[..., Any]
    vectorised: bool

    def walls_per_chunk(self) -> int:
        return 16_384 if self.vectorised else 256

    def nominal(self, path: str) -> None:
        return None

    def numeric_field(self, path: str) -> None:
        """Refuse a name that the function does not take."""
        try:
            signature = inspect.signature(self.function)
            signature.bind_partial(**{path: 0.0})
        except ValueError:
            return
        except TypeError:
            problem = f"is not an argument of the function. {suggest(path, signature.parameters)}"
            raise InputError(problem, field=f'random."{path}"') from None

    def solve(self, values: Mapping[str, FloatArray], size: int) -> Outcome:
        if self.vectorised and values:
            given = self.function(**{name: value.copy() for name, value in values.items()})
        else:
            rows = (
                {name: float(value[row]) for name, value in values.items()} for row in range(size)
            )
            given = [self.function(**row) for row in rows]
        capacity = np.asarray(given)
        if capacity.shape != (size,) or capacity.dtype.kind not in "iuf":
            raise InputError(
                f"must return one number for each draw, but gave the shape {capacity.shape} and "
                f"type {capacity.dtype} for {size}. If it takes no arrays, pass vectorised=False.",
                field="function",
            )
        if not np.isfinite(capacity).all():
            row = int(np.argmin(np.isfinite(capacity)))
            raise _failure(f"the function gave {capacity[row]}.", values, row)
        return Outcome(capacity=capacity.astype(float))


def _failure(problem: str, values: Mapping[str, FloatArray], row: int) -> AnalysisError:
    drawn = ", ".join(f"{path} = {value[row]:.10g}" for path, value in values.items())
    return AnalysisError(f"for the draw with {drawn}: {problem}" if drawn else problem)
