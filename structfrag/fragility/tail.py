"""What the methods for rare collapse have in common."""

import math
from abc import abstractmethod
from collections.abc import Iterator, Mapping
from numbers import Real

import attrs
import numpy as np
import scipy

from structfrag.core.arrays import FloatArray, Series
from structfrag.core.cautions import Caution, as_cautions
from structfrag.core.component import component
from structfrag.core.errors import AnalysisError, InputError
from structfrag.core.fields import count, quantity, series
from structfrag.core.hints import FromAnything
from structfrag.core.specs import Rule
from structfrag.fragility.band import NORMAL_95, widened
from structfrag.fragility.base import FragilityMethod
from structfrag.fragility.curve import FragilityCurve
from structfrag.fragility.step import StepCurve
from structfrag.fragility.table import along
from structfrag.uncertainty.evaluator import Evaluator
from structfrag.uncertainty.problem import Problem
from structfrag.uncertainty.runner import Runner

# Past this coefficient of variation an estimate of error is itself not to be trusted.
_MOST_ERROR = 0.5
_SHORT = Caution("short_tail", "The curve is supported down to a probability of {least:.1e} only.")
_NONE = Caution("no_collapse_found", "No collapse was found down to a probability of {least:g}.")


@attrs.frozen(kw_only=True)
class DesignPoint:
    """The most likely failure, from the first-order reliability method (FORM).

    `importance` holds the squared direction cosine of each input.
    """

    reliability_index: float
    values: Mapping[str, float]
    importance: Mapping[str, float]


@attrs.frozen(kw_only=True)
class Estimate:
    """The probability of collapse at one pressure, with a 95 % interval."""

    probability: float
    standard_error: float
    interval: tuple[float, float]
    evaluations: int = 0
    warnings: tuple[Caution, ...] = attrs.field(default=(), converter=as_cautions)
    design_point: FromAnything[DesignPoint] = None


@attrs.frozen(kw_only=True, eq=False)
class Points:
    """Estimates of the probability at rising pressures, with their standard errors."""

    pressures: FloatArray
    probabilities: FloatArray
    errors: FloatArray
    least_probability: float = 0.0
    design_point: DesignPoint | None = None
    warnings: tuple[str, ...] = ()

    def bounds(self) -> tuple[FloatArray, FloatArray]:
        """95 % intervals, on the logit scale since errors in the tail are relative."""
        with np.errstate(all="ignore"):
            centre = scipy.special.logit(self.probabilities)
            half = NORMAL_95 * self.errors / (self.probabilities * (1 - self.probabilities))
        half = np.where(np.isfinite(centre), half, 0.0)
        return scipy.special.expit(centre - half), scipy.special.expit(centre + half)


@component("tail")
class TailCurve(FragilityCurve):
    """A fragility curve that is linear between its points on normal probability paper.

    Below the first point it is extrapolated in the same way.
    """

    pressures: Series = series("Pa", doc="Pressure at each point; in increasing order.")
    probabilities: Series = series(doc="Probability of failure at each point.")

    def rules(self) -> Iterator[Rule]:
        yield Rule(
            field="probabilities",
            holds=len(self.probabilities) == len(self.pressures) > 1
            and np.all(np.diff(self.probabilities, prepend=0.0, append=1.0) >= 0)
            and np.all(np.diff(self.pressures) > 0),
            message="must rise with the pressures, from 0 to 1.",
        )

    def cdf(self, pressure: FloatArray) -> FloatArray:
        return np.asarray(scipy.special.ndtr(along(pressure, *self._points(), first=False)))

    def inverse_cdf(self, probability: FloatArray) -> FloatArray:
        return along(scipy.special.ndtri(probability), *self._points()[::-1], first=True)

    def _points(self) -> tuple[FloatArray, FloatArray]:
        pressures, scores = self.pressures, scipy.special.ndtri(self.probabilities).clip(-39, 39)
        inner = min(int(np.searchsorted(scores, scores[0] + 1)), len(scores) - 1)
        slope = (pressures[inner] - pressures[0]) / max(scores[inner] - scores[0], 1e-9)
        far = pressures[0] - (40 + scores[0]) * slope
        return np.concatenate([[far], pressures, pressures[-1:]]), np.concatenate(
            [[-40], scores, [40]]
        )


@component()
class TailMethod(FragilityMethod):
    """A method that follows the curve down to `least_probability`, and estimates its error."""

    samples: int = count(
        default=10_000,
        at_least=500,
        at_most=5_000_000,
        doc="Number of random walls in each sample.",
    )
    seed: int = count(default=0, at_least=0, at_most=2**63 - 1, doc="Seed of the random numbers.")
    least_probability: float = quantity(
        default=1e-7,
        at_least=1e-12,
        below=0.1,
        doc="Lowest probability down to which the curve is computed.",
    )

    @abstractmethod
    def points(self, evaluator: Evaluator, pressure: float | None) -> Points:
        """Estimates at one pressure, or along the whole curve if `pressure` is None."""

    def estimate(self, evaluator: Evaluator) -> FragilityCurve:
        found = self.points(evaluator, None)
        if np.ptp(found.pressures) <= 1e-9 * np.abs(found.pressures).max():
            return StepCurve(capacity=found.pressures[0])
        lower, upper = found.bounds()
        wanted = np.flatnonzero(found.probabilities <= self.least_probability / 2)
        first = wanted[-1] if len(wanted) else 0
        least = max(found.probabilities[first], self.least_probability, found.least_probability)
        _require_converged(found, slice(first, None), least)
        stops_short = [_SHORT.with_figures(least=least)] if least > self.least_probability else []
        return TailCurve(
            pressures=found.pressures[first:],
            probabilities=found.probabilities[first:],
            band=widened(found.pressures[first:], lower[first:], upper[first:]),
            least_probability=least,
            greatest_probability=1 - 20 / self.samples,
            warnings=(*found.warnings, *stops_short),
        )

    def probability(
        self, problem: Problem, pressure: float, runner: Runner | None = None
    ) -> Estimate:
        """The probability that capacity is at most `pressure`. For a limit-state function use 0."""
        if (
            isinstance(pressure, bool)
            or not isinstance(pressure, Real)
            or not math.isfinite(pressure)
        ):
            raise InputError("must be one finite number.", field="pressure", value=pressure)
        evaluator = Evaluator(problem, runner)
        if not evaluator.dimension:
            certain = float(evaluator.capacities(np.empty((1, 0)))[0] <= pressure)
            estimate = Estimate(
                probability=certain, standard_error=0.0, interval=(certain, certain)
            )
        else:
            estimate = self._estimate(self.points(evaluator, float(pressure)))
        warnings = evaluator.warnings() + estimate.warnings
        return attrs.evolve(estimate, evaluations=evaluator.evaluations, warnings=warnings)

    def _estimate(self, found: Points) -> Estimate:
        _require_converged(found, slice(None), 0.0)
        probability = float(found.probabilities[0])
        notes = found.warnings
        lower, upper = (float(bound[0]) for bound in found.bounds())
        if probability == 0:
            upper = self.least_probability
            notes += (_NONE.with_figures(least=upper),)
        elif probability == 1:
            # With no survivor among n plain walls, their share is under 3 / n at 95 %. At least a
            # quarter of the sample is plain.
            lower = 1 - 12 / self.samples
        return Estimate(
            probability=probability,
            standard_error=float(found.errors[0]),
            interval=(lower, upper),
            design_point=found.design_point,
            warnings=notes,
        )


def with_floor(pressures: FloatArray) -> FloatArray:
    """The pressures with one more just below the first, where the curve steps up from zero."""
    return np.append(np.nextafter(pressures[0], -np.inf), pressures)


def _require_converged(found: Points, part: slice, least: float) -> None:
    probabilities, errors = found.probabilities[part], found.errors[part]
    if np.any(poor := ~(errors <= _MOST_ERROR * probabilities) & (probabilities >= least)):
        worst = np.flatnonzero(poor)[-1]
        raise AnalysisError(
            f"the estimate of a probability near {probabilities[worst]:.1e} has not converged: its "
            f"standard error is {errors[worst] / probabilities[worst]:.0%} of it. Use more "
            "samples, or a larger least_probability."
        )
