"""Gaussian kernel smoothing of a Monte Carlo sample (Favier et al. 2018, Eqs. 15 to 17)."""

import math
from collections.abc import Iterator
from typing import ClassVar

import numpy as np

from structfrag.core.arrays import FloatArray, IntArray, Series
from structfrag.core.compiled import compiled
from structfrag.core.component import component
from structfrag.core.errors import InputError
from structfrag.core.fields import quantity, series
from structfrag.core.specs import Rule
from structfrag.fragility.band import Band, widened
from structfrag.fragility.base import SampledMethod
from structfrag.fragility.curve import FragilityCurve

# Sharing each wall between two grid points this close changes no probability by as much as 1e-5.
_BINS_PER_BANDWIDTH = 64
# A kernel adds under 1e-18 from further away than this many bandwidths.
_REACH = 9.0
_NORMAL_INTERQUARTILE_RANGE = 1.3489795003921634


@component("kernel")
class KernelCurve(FragilityCurve):
    """A weighted sum of normal distributions, reflected at zero unless a centre is negative."""

    centres: Series = series("Pa", doc="Centres of the kernels; in increasing order.")
    weights: Series = series(doc="Weight of each kernel.")
    bandwidth: float = quantity("Pa", doc="Bandwidth; the standard deviation of each kernel.")

    def rules(self) -> Iterator[Rule]:
        yield Rule(
            field="centres",
            holds=np.all(np.diff(self.centres) >= 0),
            message="must be in rising order.",
        )
        yield Rule(
            field="weights",
            holds=self.weights.shape == self.centres.shape
            and self.weights.min() >= 0
            and abs(self.weights.sum() - 1) < 1e-9,
            message="must hold one weight for each centre, and add up to 1.",
        )

    def cdf(self, pressure: FloatArray) -> FloatArray:
        return _cdf(np.array(pressure), self.centres, self.weights, self.bandwidth)

    def shown_band(self) -> Band | None:
        """The band of the sample, widened wherever the smoothed curve would leave it.

        Smoothing widens the curve, which is an error in addition to the sampling error.
        """
        if not (band := self.band):
            return None
        own = self.cdf(band.pressures)
        return widened(band.pressures, np.minimum(band.lower, own), np.maximum(band.upper, own))

    def inverse_cdf(self, probability: FloatArray) -> FloatArray:
        return _inverse(np.array(probability), self.centres, self.weights, self.bandwidth)


@component("kernel")
class Kernel(SampledMethod):
    """Kernel smoothing of a Monte Carlo sample, which gives a smooth curve with no assumed shape.

    By default `bandwidth` follows Silverman's rule, (4 / 3n)^(1/5) σ, with σ taken from the
    interquartile range.

    Examples
    --------
    >>> problem = sf.read_case("examples/wall.toml", {"load": None}).problem()
    >>> round(sf.fragility.Kernel(samples=2000).curve(problem).probability(7.6e3), 1)
    0.5
    """

    assumptions: ClassVar[str] = (
        "A Monte Carlo sample of walls is smoothed with normal kernels, which widens the "
        "fragility curve slightly. The confidence band covers that widening and the sampling "
        "error, but not errors in the model or its inputs."
    )

    bandwidth: float | None = quantity(
        "Pa",
        default=None,
        typical=(5.0, 1e8),
        doc="Bandwidth of the kernels; by default from Silverman's rule.",
    )

    def fit(self, capacities: FloatArray) -> KernelCurve:
        capacities = np.asarray(capacities, dtype=float)
        bandwidth = self.bandwidth or _silverman(capacities)
        if self.bandwidth and self.bandwidth > (std := capacities.std(ddof=1)):
            problem = (
                f"is wider than the sample, whose standard deviation is {std:.4g}. Use a smaller "
                "bandwidth."
            )
            raise InputError(problem, field="fragility.bandwidth", value=self.bandwidth)
        spacing = bandwidth / _BINS_PER_BANDWIDTH
        bins, weights = _binned(capacities, spacing)
        return KernelCurve(
            centres=bins * spacing, weights=weights / weights.sum(), bandwidth=bandwidth
        )


def _silverman(sample: FloatArray) -> float:
    size, work, quartiles = len(sample), sample.copy(), []
    # Two selections take half the time of a sort.
    for rank in np.clip(np.array([0.75, 0.25]) * size - 0.5, 0, size - 1):
        below = int(rank)
        work.partition(below)
        above = work[below + 1 :].min() if below + 1 < len(work) else work[below]
        quartiles.append(work[below] + (rank - below) * (above - work[below]))
        work = work[: below + 1] if below > size // 4 + 1 else work
    spread = (quartiles[0] - quartiles[1]) / _NORMAL_INTERQUARTILE_RANGE
    if spread <= 1e-9 * abs(quartiles[0]):
        spread = sample.std(ddof=1)
    return float((4 / (3 * size)) ** 0.2 * spread)


def _binned(sample: FloatArray, spacing: float) -> tuple[IntArray, FloatArray]:
    """The grid points next to some value, and their shares of the values."""
    first, last = (math.floor(end / spacing) for end in (sample.min(), sample.max()))
    if last - first < 2 * len(sample):
        weights = _shared_out(sample, spacing, first, last - first + 2)
        return np.flatnonzero(weights) + first, weights[weights > 0]
    # Outliers make a full grid too long.
    left = np.floor(places := sample / spacing)
    bins, index = np.unique(np.concatenate([left, left + 1]), return_inverse=True)
    shares = np.concatenate([left + 1 - places, places - left])
    return bins, np.bincount(index, shares).astype(float)


@compiled
def _shared_out(sample: FloatArray, spacing: float, first: int, size: int) -> FloatArray:
    weights = np.zeros(size)
    for value in sample:
        place = value / spacing
        left = math.floor(place)
        weights[left - first] += left + 1 - place
        weights[left - first + 1] += place - left
    return weights


@compiled
def _at(
    pressure: float, centres: FloatArray, weights: FloatArray, totals: FloatArray, bandwidth: float
) -> tuple[float, float]:
    """The probability and its density."""
    probability = density = 0.0
    reflected = centres[0] >= 0
    for side in range(1 + reflected):
        sign = 1.0 - 2 * side
        at = sign * max(pressure, 0.0) if reflected else pressure
        first = np.searchsorted(centres, at - _REACH * bandwidth)
        last = np.searchsorted(centres, at + _REACH * bandwidth)
        below = totals[first - 1] if first else 0.0
        for j in range(first, last):
            z = (at - centres[j]) / (bandwidth * math.sqrt(2))
            below += weights[j] * math.erfc(-z) / 2
            density += weights[j] * math.exp(-z * z)
        probability += sign * below
    return min(max(probability / totals[-1], 0.0), 1.0), density / (
        bandwidth * math.sqrt(2 * math.pi)
    )


@compiled
def _cdf(
    pressure: FloatArray, centres: FloatArray, weights: FloatArray, bandwidth: float
) -> FloatArray:
    totals, probability = np.cumsum(weights), np.empty(len(pressure))
    for i in range(len(pressure)):
        probability[i] = _at(pressure[i], centres, weights, totals, bandwidth)[0]
    return probability


@compiled
def _inverse(
    probability: FloatArray, centres: FloatArray, weights: FloatArray, bandwidth: float
) -> FloatArray:
    totals, pressure = np.cumsum(weights), np.empty(len(probability))
    for i, wanted in enumerate(probability):
        low = 0.0 if centres[0] >= 0 else centres[0] - _REACH * bandwidth
        high = centres[-1] + _REACH * bandwidth
        at = centres[min(np.searchsorted(totals, wanted), len(centres) - 1)]
        # Newton's method, bisecting whenever it leaves the bracket.
        for _ in range(200):
            reached, density = _at(at, centres, weights, totals, bandwidth)
            low, high = (at, high) if reached < wanted else (low, at)
            step = (reached - wanted) / density
            # Near a probability of one, rounding leaves the pressure less certain than 1e-12.
            close = abs(step) <= 1e-12 * abs(at) or abs(reached - wanted) <= 1e-15 * wanted
            if close or high - low <= 1e-14 * abs(high):
                break
            at = at - step if low < at - step < high else (low + high) / 2
        pressure[i] = at
    return pressure
