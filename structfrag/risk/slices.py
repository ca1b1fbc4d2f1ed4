"""Cuts the walls of a fragility curve into slices of equal capacity."""

import math
from functools import cached_property

import attrs
import numpy as np
import scipy

from structfrag.core.arrays import FloatArray
from structfrag.fragility.curve import FragilityCurve
from structfrag.hazards.base import LEAST_PRESSURE

# Capacity is cut into this many slices, evenly in its normal score.
_EDGES = np.linspace(-8.0, 8.0, 32_001)
_SCORES = (_EDGES[1:] + _EDGES[:-1]) / 2
_SLICES_PER_QUANTILE = 8
# Merged slices are cut evenly in the logarithm of the capacity, and at these normal scores.
_CUTS_BY_SIZE, _CUTS_BY_SCORE = 20, np.linspace(-7.5, 4.5, 110)


@attrs.frozen(eq=False)
class Slices:
    """The share `weight` of all walls has a capacity between one of the `edges` and the next."""

    edges: FloatArray
    weight: FloatArray

    @cached_property
    def points(self) -> tuple[FloatArray, FloatArray]:
        """One row of distinct capacities from the middle of the slices, and their weights."""
        distinct, index = np.unique((self.edges[1:] + self.edges[:-1]) / 2, return_inverse=True)
        return distinct[np.newaxis], np.bincount(index, self.weight)[np.newaxis].astype(float)

    def share_up_to(self, pressure: FloatArray) -> FloatArray:
        """The share of all walls that lies in these slices and fails under each pressure."""
        return self._moments(pressure)[0] if len(self.weight) else np.zeros_like(pressure)

    def merged(self, corners: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The capacities and weights of fewer slices, with a row for each row of `corners`.

        No merged slice reaches across a corner. Each is two capacities within it, which keep the
        mean and the variance of its logarithms.
        """
        even, at_even = self._even_cuts
        cuts = np.hstack([np.broadcast_to(even, (len(corners), len(even))), corners])
        order = np.argsort(cuts, axis=1, kind="stable")
        cuts = np.take_along_axis(cuts, order, axis=1)
        shared = np.broadcast_to(at_even[:, np.newaxis], (3, len(corners), len(even)))
        sums = np.concatenate([shared, self._moments(corners)], axis=2)
        weight, first, second = np.diff(np.take_along_axis(sums, order[np.newaxis], axis=2))
        logs = self._log(cuts.clip(self.edges[0], self.edges[-1]))
        mean = (first / weight.clip(1e-200)).clip(logs[:, :-1], logs[:, 1:])
        room_below = (mean - logs[:, :-1]).clip(1e-30)
        room_above = (logs[:, 1:] - mean).clip(1e-30)
        variance = (second / weight.clip(1e-200) - mean**2).clip(1e-60, room_below * room_above)
        down = np.sqrt(variance).clip(variance / room_above, room_below)
        up = variance / down
        # A wall whose capacity equals a cut fails at that cut, so it belongs to the slice below.
        ends = cuts[:, :-1] * (1 + 1e-15), cuts[:, 1:].clip(LEAST_PRESSURE)
        pair = [(self._middle * np.exp(each)).clip(*ends) for each in (mean - down, mean + up)]
        each = weight.clip(0) / (down + up)
        return np.hstack(pair), np.hstack([each * up, each * down])

    @property
    def _middle(self) -> float:
        return float(self.edges[len(self.edges) // 2])

    def _log(self, pressure: FloatArray) -> FloatArray:
        """Logarithms near zero keep the digits of a small variance."""
        return np.asarray(np.log(pressure / self._middle))

    def _moments(self, pressure: FloatArray) -> FloatArray:
        """The sums of `_powers` over the walls that fail under each pressure."""
        logs, running = self._running
        index = (np.searchsorted(self.edges, pressure, "right") - 1).clip(0, len(self.weight) - 1)
        start = logs[index]
        width = logs[index + 1] - start
        reach = self._log(pressure.clip(self.edges[0], self.edges[-1])) - start
        part = np.where(pressure >= self.edges[index + 1], 1.0, reach / width.clip(1e-300))
        return running[:, index] + _powers(self.weight[index] * part, start, reach)

    @cached_property
    def _running(self) -> tuple[FloatArray, FloatArray]:
        """The logarithms of the edges, and the sums of `_powers` up to each edge."""
        logs = self._log(self.edges)
        sums = _powers(self.weight, logs[:-1], np.diff(logs)).cumsum(axis=1)
        return logs, np.pad(sums, ((0, 0), (1, 0)))

    @cached_property
    def _even_cuts(self) -> tuple[FloatArray, FloatArray]:
        """The cuts that all rows share, and the moments up to each."""
        by_size = np.geomspace(self.edges[0], self.edges[-1], _CUTS_BY_SIZE)
        index = np.searchsorted(self._running[1][0], scipy.special.ndtr(_CUTS_BY_SCORE))
        cuts = np.unique([0.0, *by_size, *self.edges.take(index, mode="clip"), self.edges[-1]])
        return cuts, self._moments(cuts)


def _powers(weight: FloatArray, start: FloatArray, width: FloatArray) -> FloatArray:
    """The weights times the mean of the powers 0 to 2 of evenly spread logarithms."""
    mean = start + width / 2
    return np.array([weight, weight * mean, weight * (mean**2 + width**2 / 12)])


@attrs.frozen(kw_only=True, eq=False)
class Walls:
    """The curve's supported `body`, its `tail`, and the `weakest` and `strongest` possible tail."""

    body: Slices
    tail: Slices
    weakest: Slices
    strongest: Slices


@attrs.frozen(kw_only=True, eq=False)
class SlicedCurve:
    """A `curve`, with its `smooth` walls and those of its `sample`. Many sites can share it."""

    curve: FragilityCurve
    smooth: Walls
    sample: Walls | None


def sliced(curve: FragilityCurve) -> SlicedCurve:
    """Cut a curve, and its sample if it has one, into slices."""
    solved = _EDGES[::_SLICES_PER_QUANTILE]
    # The quantiles can be slow to find and are small, so they stay with the curve.
    if "_quantiles_of_slices" not in (kept := vars(curve)):
        kept["_quantiles_of_slices"] = curve.inverse_cdf(scipy.special.ndtr(solved))
    smooth = np.interp(_EDGES, solved, kept["_quantiles_of_slices"])
    sample = curve.band.sample_quantiles(scipy.special.ndtr(_EDGES)) if curve.band else None
    return SlicedCurve(
        curve=curve,
        smooth=_walls(smooth, curve.known_from()),
        sample=None if sample is None else _walls(sample, curve.known_from()),
    )


def _walls(capacity: FloatArray, known_from: float) -> Walls:
    """An unsupported tail is at best as strong as the weakest supported wall. At worst it is its
    own, or a lognormal one through that wall and a stronger one."""
    capacity = np.maximum.accumulate(capacity.clip(LEAST_PRESSURE))
    weight = np.diff(scipy.special.ndtr(_EDGES))
    edge = int(np.searchsorted(_SCORES, scipy.special.ndtri(min(known_from, 0.999))))
    inner = max(len(_EDGES) // 2, int(np.searchsorted(_EDGES, _EDGES[edge] + 1)))
    spread = math.log(capacity[inner] / capacity[edge]) / (_EDGES[inner] - _EDGES[edge])
    lognormal = capacity[edge] * np.exp(spread * (_EDGES[: edge + 1] - _EDGES[edge]))
    tail = capacity[: edge + 1]
    return Walls(
        body=Slices(capacity[edge:], weight[edge:]),
        tail=Slices(tail, weight[:edge]),
        weakest=Slices(np.minimum(tail, lognormal.clip(LEAST_PRESSURE)), weight[:edge]),
        strongest=Slices(np.full(edge + 1, capacity[edge]), weight[:edge]),
    )
