"""Finds the peaks that fail a wall in a few rounds, each of which tries many peaks at once.

A time step of a finite-element model costs little more for ten walls than for one. So this search
takes more trials than that of `smallest_peak`, and far fewer rounds. Like that one, it makes sure
that no lower peak fails the wall. A large mesh gains nothing from company, and tries one peak a
round.
"""

from collections.abc import Callable, Iterator
from typing import TypeAlias

import numpy as np

from structfrag.core.arrays import FloatArray, IntArray, Mask, Quantity, per_wall
from structfrag.core.batch import among
from structfrag.core.errors import AnalysisError
from structfrag.mechanics.searches.smallest_peak import OVERSHOOT, STEEPEST_FALL

# The usage of some walls under one peak each, with a column for each mode. The first is bending.
Trials: TypeAlias = Callable[[FloatArray, IntArray], FloatArray]

_FIRST_RUNGS = np.array([0.5, 0.7, 0.85, 0.95, 1.03, 1.12])
# A range of failing peaks that is narrower than this share can be missed. The second is for
# trials that are made one by one.
_FINEST_STRIDES = 0.01, 0.04
# The result lies this share of the tolerance above the interpolated root.
_PAST_THE_ROOT = 0.1
_MOST_ROUNDS = 200
# A brittle mode follows the forces, which change far less than the plastic strains do.
_GENTLER_IF_BRITTLE = 4.0
# A wall is linear where its utilisations are under the first, and proportional within the second.
_LINEAR_USAGE, _LINEAR_SLOPE = 0.25, 0.05


def failing_peaks(
    trials: Trials,
    guess: FloatArray,
    *,
    safe: FloatArray,
    fall: FloatArray,
    tolerance: Quantity,
    one_by_one: Mask = False,
) -> FloatArray:
    """The least peak that fails each wall in each mode, on the failing side of the `tolerance`.

    `guess` is near that in bending, and no peak under `safe` fails. The slope of log(utilisation)
    against log(peak) is never below -`fall`. A further mode that does not come before bending is
    taken to grow in proportion from there. With `one_by_one` each round tries a single peak, which
    takes more rounds and fewer trials.
    """
    alone = np.broadcast_to(one_by_one, len(safe))
    bounds = zip(safe, fall, per_wall(tolerance, len(safe)), alone, strict=True)
    ladders = [_Ladder(*each, one_by_one=bool(single)) for *each, single in bounds]
    wanted = [guess[i] * (np.ones(1) if alone[i] else _FIRST_RUNGS) for i in range(len(safe))]
    for _ in range(_MOST_ROUNDS):
        walls = np.repeat(np.arange(len(ladders)), [len(peaks) for peaks in wanted])
        if not len(walls):
            return np.array([ladder.found() for ladder in ladders])
        with among(walls):
            usages = trials(np.concatenate(wanted), walls)
        if not (finite := np.isfinite(usages).all(axis=1)).all():
            raise AnalysisError(
                "the time response gave a utilisation that is not finite.", wall=walls[~finite][0]
            )
        for wall in np.unique(walls):
            ladders[wall].add(wanted[wall], usages[walls == wall])
            wanted[wall] = ladders[wall].wanted()
    raise AnalysisError("the search for the collapse pressure did not end.", wall=int(walls[0]))


class _Ladder:
    """The peaks tried on one wall, in rising order, and the logarithms of their utilisations."""

    def __init__(self, safe: float, fall: float, tolerance: float, *, one_by_one: bool) -> None:
        self._one_by_one = one_by_one
        self._safe = np.log(safe)
        self._fall = fall
        self._tolerance = tolerance
        self._peaks: FloatArray = np.empty(0)
        self._usages: list[FloatArray] = []
        self._landings: dict[int, float] = {}

    def add(self, peaks: FloatArray, usages: FloatArray) -> None:
        peaks = np.append(self._peaks, peaks)
        rows = [*self._usages, *np.log(usages.clip(1e-300))]
        order = np.argsort(peaks)
        self._peaks, self._usages = peaks[order], [rows[i] for i in order]

    def wanted(self) -> FloatArray:
        """The peaks of the next round; none once all is known."""
        x, usages = np.log(self._peaks), np.array(self._usages)
        failing = self._first_failing()
        alone = self._one_by_one
        if failing[0] == len(x):
            stride = max(-usages[-1, 0] / 2, 0.05)
            return np.asarray(np.exp(x[-1] + stride * np.array([0.7] if alone else [0.5, 1, 2])))
        found = []
        for mode, first in enumerate(failing):
            if first == 0:
                found += list(x[0] - max(usages[0, mode], 0.15) * np.array([0.8, 1.3, 3.0]))
            elif first <= failing[0] and x[first] - x[first - 1] > self._tolerance:
                near = _near_the_root if alone else _around_the_root
                found += near(x, usages[:, mode], first, self._tolerance)
        if lowest := min(failing):
            weights = np.where(np.arange(len(failing)), _GENTLER_IF_BRITTLE, 1.0)
            safe = max(self._safe, self._linear_up_to(x[:lowest], usages[:lowest]))
            found += self._gaps(x[:lowest], (usages[:lowest] * weights).max(axis=1), safe)
        if not (found or alone or self._landings):
            return self._land(x, usages, failing)
        return np.asarray(np.exp(found[:1] if alone else np.unique(found)))

    def _land(self, x: FloatArray, usages: FloatArray, failing: list[int]) -> FloatArray:
        """Peaks just past the roots. Unlike a bracket's end, they move smoothly with an input."""
        for mode, first in enumerate(failing):
            if first <= failing[0]:
                ends = slice(first - 1, first + 1)
                root = np.interp(0.0, usages[ends, mode], x[ends])
                self._landings[mode] = np.exp(root + _PAST_THE_ROOT * self._tolerance)
        return np.array(list(self._landings.values()))

    def found(self) -> list[float]:
        failing = self._first_failing()
        survived = failing[0] - 1
        in_proportion = self._peaks[survived] / np.exp(self._usages[survived])
        bending = self._least_failing(0, failing[0])
        return [
            self._least_failing(mode, first) if first <= failing[0] else max(beyond, bending)
            for mode, (first, beyond) in enumerate(zip(failing, in_proportion, strict=True))
        ]

    def _least_failing(self, mode: int, first: int) -> float:
        landing = self._landings.get(mode, np.inf)
        is_near = landing < self._peaks[first] * (1 + self._tolerance)
        if is_near and self._usages[np.searchsorted(self._peaks, landing)][mode] >= 0:
            return landing
        return float(self._peaks[first])

    def _first_failing(self) -> list[int]:
        fails = np.array([*self._usages, np.zeros(len(self._usages[0]))]) >= 0
        return [int(first) for first in fails.argmax(axis=0)]

    def _linear_up_to(self, x: FloatArray, usages: FloatArray) -> float:
        """The highest peak below which the wall is linear, unless a lower one may resonate."""
        apart = np.diff(x)[:, np.newaxis]
        in_proportion = np.abs(np.diff(usages, axis=0) - apart) < _LINEAR_SLOPE * apart
        linear = (in_proportion & (usages[1:] < np.log(_LINEAR_USAGE))).all(axis=1)
        return float(x[:-1][linear & (self._fall <= STEEPEST_FALL)].max(initial=-np.inf))

    def _gaps(self, x: FloatArray, usage: FloatArray, safe: float) -> Iterator[float]:
        """Peaks between the survived ones, wherever a failing one could still hide."""
        finest = _FINEST_STRIDES[self._one_by_one]
        for rung in range(len(x)):
            at, below = x[rung], max(x[rung - 1], safe) if rung else safe
            while True:
                # Under the lowest rung the usage is taken to be in proportion to the peak.
                known = np.interp(at, x, usage) + min(at - x[0], 0.0)
                stride = max(-known / self._fall, finest)
                if at - stride <= below + 1e-9:
                    break
                at -= max(0.9 * stride, finest)
                yield at


def _near_the_root(x: FloatArray, usage: FloatArray, first: int, tolerance: float) -> list[float]:
    """The likeliest peak in a bracket, moved a little towards the end that is further away."""
    low, width = x[first - 1], x[first] - x[first - 1]
    rise = usage[first] - usage[first - 1]
    share = -usage[first - 1] / rise
    if usage[first] >= np.log(OVERSHOOT) * (1 - 1e-9):
        # The motion was stopped, so the line through the last two that were not tells more.
        rise = usage[first - 1] - usage[max(first - 2, 0)]
        along = -usage[first - 1] * (low - x[first - 2]) / rise / width if rise > 0 else 0.5
        share = min(along, share, 0.6)
    nudge = 0.4 * tolerance * np.sign(0.5 - share)
    least = min(0.9 * tolerance, width / 2)
    return [low + float(np.clip(share * width + nudge, least, width - least))]


def _around_the_root(x: FloatArray, usage: FloatArray, first: int, tolerance: float) -> list[float]:
    """The likeliest peak in a bracket, and one to each side."""
    low, width = x[first - 1], x[first] - x[first - 1]
    share, spread = usage[first - 1] / (usage[first - 1] - usage[first]), 0.1
    if usage[first] >= np.log(OVERSHOOT) * (1 - 1e-9):
        # The motion was stopped, so its usage says only that the root is no higher than this.
        share, spread = min(max(0.7 * share, 0.3), 0.6), 0.25
    reach = spread * width if spread * width > 2.5 * tolerance else 0.98 * tolerance
    peaks = low + share * width + np.array([-reach, 0.0, reach])
    inside = peaks[(peaks > low + 0.01 * width) & (peaks < low + 0.99 * width)]
    return list(inside) or [low + width / 2]
