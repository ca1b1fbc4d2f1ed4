"""Follows the results along one input, and finds their jumps and their wrong trends."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import TypeAlias

import attrs
import numpy as np

from structfrag.core.arrays import BoolArray, FloatArray

Numbers: TypeAlias = Mapping[str, float]
# The results at one value of the input, or None if the input cannot have that value.
Evaluate: TypeAlias = Callable[[float], Numbers | None]

# A change of the input by this share of its size must not move a result by more than _JUMP.
SMALL_STEP = 1e-3
_JUMP = 0.02
# Twice the tolerance of the slowest search for a capacity.
_WRONG_WAY = 2e-3
# A result that passes through zero is measured against this share of its greatest value.
_NEAR_ZERO = 0.1


@attrs.frozen(kw_only=True)
class Scan:
    """The `results` at each value of an input, whose `size` sets what a small step is."""

    results: Mapping[float, Numbers]
    size: float

    def jumps(self, may_jump: Callable[[str], bool] = lambda name: False) -> Iterator[str]:
        """A sentence for each result that jumps, unless it may."""
        for name in self._names():
            at, values = self._line(name)
            sizes = self._jump_sizes(at, values)
            if sizes.max(initial=0.0) > _JUMP and not may_jump(name):
                first = int(sizes.argmax())
                yield f"{name} jumps {_between(at, values, first, first + 1)}"

    def wrong_trends(
        self,
        rises: Callable[[str], int],
        is_explained: Callable[[str, float, float], bool] = lambda name, low, high: False,
    ) -> Iterator[str]:
        """`rises` gives 1 for a result that must not fall, -1 if it must not rise, or else 0.

        A wrong trend between two values of the input is no fault if it `is_explained`.
        """
        for name in self._names():
            at, values = self._line(name)
            levels = rises(name) * _levels(values)
            lost = np.triu(np.subtract.outer(levels, levels))
            pairs = np.argwhere(lost > _WRONG_WAY)
            if faults := [(i, j) for i, j in pairs if not is_explained(name, at[i], at[j])]:
                verb = "falls" if rises(name) > 0 else "rises"
                yield f"{name} {verb} {_between(at, values, *max(faults, key=lost.__getitem__))}"

    def next_value(self, refused: Iterable[float]) -> float | None:
        """The value that is most likely to show a jump or to rule it out, or None if none is."""
        doubts: dict[float, float] = {}
        for name in self._names():
            doubts |= self._doubts(*self._line(name))
        untried = doubts.keys() - {*refused, *self.results}
        return float(max(untried, key=doubts.__getitem__)) if untried else None

    def _doubts(self, at: FloatArray, values: FloatArray) -> dict[float, float]:
        """The values to try next for one result, each with the change that is unexplained."""
        is_wide = ~self._is_narrow(at)
        sizes = self._jump_sizes(at, values)
        if sizes.max(initial=0.0) <= _JUMP:
            excess = _unexplained(at, values)
            doubtful = (excess > _JUMP) & is_wide
            return dict(zip((at[:-1] + at[1:])[doubtful] / 2, excess[doubtful], strict=True))
        # One jump is enough, as a rough result would never end the search. But only close
        # neighbours tell it from a kink.
        first = int(sizes.argmax())
        step = SMALL_STEP * self.size
        beside = {first - 1: at[first] - step, first + 1: at[first + 1] + step}
        return {beside[i]: sizes[first] for i in beside if 0 <= i < len(sizes) and is_wide[i]}

    def _jump_sizes(self, at: FloatArray, values: FloatArray) -> FloatArray:
        """The change in each narrow interval beyond what the steeper of its neighbours has."""
        slopes = np.abs(np.diff(_levels(values)) / np.diff(at))
        beside = np.pad(slopes, 1)
        excess = slopes - np.maximum(beside[:-2], beside[2:])
        return np.asarray(excess * np.diff(at) * self._is_narrow(at))

    def _is_narrow(self, at: FloatArray) -> BoolArray:
        return np.diff(at) <= 1.001 * SMALL_STEP * self.size

    def _names(self) -> list[str]:
        return list(dict.fromkeys(name for own in self.results.values() for name in own))

    def _line(self, name: str) -> tuple[FloatArray, FloatArray]:
        at = sorted(value for value, own in self.results.items() if name in own)
        return np.array(at), np.array([self.results[value][name] for value in at])


def scan(evaluate: Evaluate, values: Iterable[float], size: float) -> Scan:
    """Start from `values`, and halve each interval that may hide a jump until it is small."""
    results: dict[float, Numbers] = {}
    refused: list[float] = []
    found = Scan(results=results, size=size)
    waiting = list(dict.fromkeys(values))
    while (value := waiting.pop() if waiting else found.next_value(refused)) is not None:
        if (numbers := evaluate(value)) is None:
            refused.append(value)
        else:
            results[value] = numbers
    return found


def _levels(values: FloatArray) -> FloatArray:
    """A scale on which a difference is a relative change, and which still passes through zero."""
    return np.arcsinh(values / (_NEAR_ZERO * np.abs(values).max() or 1.0))


def _unexplained(at: FloatArray, values: FloatArray) -> FloatArray:
    """The change in each interval that the slopes of its two neighbours do not explain.

    On a curve that is only steep, the slope lies on the straight line between those two.
    """
    widths = np.diff(at)
    slopes = np.diff(_levels(values)) / widths
    if len(slopes) < 2:
        return np.asarray(np.abs(slopes) * widths)
    beside = np.pad(slopes, 1, "reflect")
    gaps = np.pad(widths[:-1] + widths[1:], 1, "edge")
    expected = (beside[:-2] * gaps[1:] + beside[2:] * gaps[:-1]) / (gaps[:-1] + gaps[1:])
    return np.asarray(np.abs(slopes - expected) * widths)


def _between(at: FloatArray, values: FloatArray, first: int, last: int) -> str:
    return f"from {values[first]:.5g} at {at[first]:.6g} to {values[last]:.5g} at {at[last]:.6g}."
