"""The annual probability of failure, from any hazard and any fragility curve."""

import math
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import ClassVar

import attrs
import numpy as np
import scipy

from structfrag.core import paths
from structfrag.core.arrays import FloatArray
from structfrag.core.component import Component, component
from structfrag.core.errors import AnalysisError, InputError
from structfrag.core.fields import part, quantity, text
from structfrag.core.specs import SAME_UNIT, Rule
from structfrag.fragility.base import FragilityMethod
from structfrag.fragility.curve import FragilityCurve
from structfrag.hazards.base import LEAST_PRESSURE, Hazard, support_of
from structfrag.uncertainty.problem import Problem
from structfrag.uncertainty.runner import Runner

# Capacity is cut into this many slices, evenly in its normal score.
_EDGES = np.linspace(-8.0, 8.0, 32_001)
_SLICES_PER_QUANTILE = 8
_NOTABLE_SHARE = 0.1


@attrs.frozen(kw_only=True)
class Assessment:
    """`extrapolated_share` is the share of the risk from events outside the hazard's data.

    The reliability index is None where the probability is 0 or 1.
    """

    annual_failure_rate: float
    annual_failure_probability: float
    lifetime_failure_probability: float
    reliability_index: float | None
    target: float
    meets_target: bool
    extrapolated_share: float
    warnings: tuple[str, ...]


@attrs.frozen(kw_only=True)
class Solution:
    """The value of a dotted path that just meets the target, and the risk with it."""

    path: str
    value: float
    unit: str
    assessment: Assessment


@component("annual")
class Risk(Component):
    """`fragility` is a curve to use in place of a computed one.

    `solve_for` is the dotted path whose value, from `lower` to `upper`, is to meet the `target`.
    """

    kind: ClassVar[str] = "risk"
    assumptions: ClassVar[str] = (
        "Events come as a Poisson process, and each meets a new wall, which errs on the safe side. "
        "Every event has the shape of the case's load."
    )

    target: float = quantity(default=1e-5, at_least=1e-12, below=1.0)
    years: float = quantity("year", default=50.0)
    fragility: FragilityCurve | None = part(FragilityCurve, default=None)
    solve_for: str | None = text(default=None)
    lower: float | None = quantity(SAME_UNIT, default=None, above=None)
    upper: float | None = quantity(SAME_UNIT, default=None, above=None)

    def rules(self) -> Iterator[Rule]:
        given = {self.solve_for is None, self.lower is None, self.upper is None}
        yield Rule(
            field="solve_for",
            holds=len(given) == 1,
            message="goes with lower and upper: give all three or none.",
        )
        holds = self.solve_for is None or self.fragility is None
        yield Rule(
            field="solve_for",
            holds=holds,
            message="cannot change a given fragility curve. Leave one out.",
        )

    def assess(self, hazard: Hazard, curve: FragilityCurve | None = None) -> Assessment:
        """Events come as a Poisson process, and each meets a wall as strong as any other."""
        curve = self.fragility or curve
        if curve is None:
            raise InputError(
                "is missing, and there is no wall to compute it.", field="risk.fragility"
            )
        # The mean over capacity of the rate that reaches it: this needs no density of either.
        levels, weights, capacity = _slices(curve)
        low, high = hazard.known_range()
        rates, from_low = hazard.rates(capacity), hazard.rates(np.maximum(capacity, low))
        rate = float(weights @ rates)
        outside = (
            hazard.rates(np.maximum(capacity, high * (1 + 1e-9))) if high < math.inf else 0 * rates
        )
        outside += (rates - from_low).clip(0)
        extrapolated = float(weights @ outside) / rate if rate else 0.0
        unsupported = (
            float(weights @ (rates * (levels < curve.least_probability))) / rate if rate else 0.0
        )
        probability = -math.expm1(-rate)
        notes, longest = list(hazard.cautions()), hazard.longest_return_period()
        if extrapolated > _NOTABLE_SHARE:
            notes.append(f"{extrapolated:.0%} of the risk comes from extrapolating the hazard.")
        if extrapolated > _NOTABLE_SHARE and rate > 1:
            notes.append("The extrapolated rate of failure is over one a year, and means little.")
        capped = (capacity < low) & (rates <= from_low)
        if weights @ (rates * capped) > _NOTABLE_SHARE * rate:
            notes.append(
                "The wall can fail below the hazard's weakest pressure, and more frequent events "
                "are left out, so the risk is too low. Add a shorter return period."
            )
        if unsupported > _NOTABLE_SHARE:
            share = f"{unsupported:.0%} of the risk comes from the curve's far tail."
            notes.append(f"{share} {curve.support_warning()}")
        if high == math.inf and rate < 1 / longest:
            notes.append(f"{support_of(hazard)} The risk rests on rarer events.")
        return Assessment(
            annual_failure_rate=rate,
            annual_failure_probability=probability,
            lifetime_failure_probability=-math.expm1(-rate * self.years),
            reliability_index=float(-scipy.special.ndtri(probability))
            if 0 < probability < 1
            else None,
            target=self.target,
            meets_target=probability <= self.target,
            extrapolated_share=min(extrapolated, 1.0),
            warnings=tuple(notes),
        )

    def solve(
        self,
        hazard: Hazard,
        problem: Problem,
        method: FragilityMethod,
        runner: Runner | None = None,
    ) -> Solution:
        """Every trial uses the same random numbers. The value returned is on the safe side."""
        if self.solve_for is None or self.lower is None or self.upper is None:
            raise InputError("is missing. Give it with lower and upper.", field="risk.solve_for")
        path, tried = self.solve_for, {}

        @cache
        def excess(value: float) -> float:
            curve = method.curve(paths.replace(problem, {path: value}), runner)
            found = self.assess(hazard, curve)
            tried[value] = attrs.evolve(found, warnings=curve.warnings + found.warnings)
            return math.log(max(found.annual_failure_probability, 1e-3 * self.target) / self.target)

        if excess(self.lower) * excess(self.upper) > 0:
            ends = " and ".join(
                f"{tried[v].annual_failure_probability:.2g} at {v:g}" for v in tried
            )
            raise AnalysisError(
                f"no {path} from lower to upper has an annual probability of {self.target:g}: "
                f"it is {ends}. Widen the range."
            )
        root = scipy.optimize.brentq(
            excess, self.lower, self.upper, xtol=1e-4 * abs(self.upper - self.lower)
        )
        value = min((v for v in tried if tried[v].meets_target), key=lambda v: abs(v - root))
        unit = getattr(paths.spec_at(problem, path), "unit", "")
        return Solution(path=path, value=value, unit=unit, assessment=tried[value])


@lru_cache(maxsize=1)
def _slices(curve: FragilityCurve) -> tuple[FloatArray, FloatArray, FloatArray]:
    """The probability below each slice, that within it, and its capacity. Kept for many sites."""
    scores, solved = (_EDGES[1:] + _EDGES[:-1]) / 2, _EDGES[::_SLICES_PER_QUANTILE]
    capacity = np.interp(scores, solved, curve.inverse_cdf(scipy.special.ndtr(solved)))
    return (
        scipy.special.ndtr(scores),
        np.diff(scipy.special.ndtr(_EDGES)),
        np.maximum(capacity, LEAST_PRESSURE),
    )
