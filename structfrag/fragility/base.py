"""The abstract fragility method, and the base of those that start from a random sample."""

from abc import abstractmethod
from typing import ClassVar

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray
from structfrag.core.cautions import Caution
from structfrag.core.component import Component, component
from structfrag.core.fields import choice, count
from structfrag.fragility.band import Band, sample_band
from structfrag.fragility.curve import FragilityCurve
from structfrag.fragility.step import StepCurve
from structfrag.uncertainty.evaluator import Evaluator
from structfrag.uncertainty.problem import Problem
from structfrag.uncertainty.runner import Runner
from structfrag.uncertainty.sampling import SAMPLERS

MOST_SAMPLES = 50_000_000
# A sample supports a probability if it is expected to hold this many walls beyond it.
FEWEST_IN_TAIL = 5
_JUDGED_LEVELS = np.array([1e-3, 0.025, 0.5, 0.975])
# As a share of the median.
_NOTABLE_DEPARTURE = 0.03
_DEPARTS = Caution(
    "curve_leaves_band",
    "The curve does not follow its sample: its {level:g} % quantile lies {side} the confidence "
    'band, by {share:.0%} of the median. The method "empirical" follows the sample.',
)


@component()
class FragilityMethod(Component):
    """Turns a problem with random inputs into a fragility curve."""

    kind: ClassVar[str] = "fragility_method"

    @abstractmethod
    def estimate(self, evaluator: Evaluator) -> FragilityCurve:
        """The curve of a problem that has at least one random input."""

    def curve(self, problem: Problem, runner: Runner | None = None) -> FragilityCurve:
        """The problem's fragility curve. With no random input it is a step."""
        evaluator = Evaluator(problem, runner)
        if evaluator.dimension:
            curve = self.estimate(evaluator)
        else:
            curve = StepCurve(capacity=evaluator.capacities(np.empty((1, 0)))[0])
        return attrs.evolve(
            curve,
            evaluations=evaluator.evaluations,
            warnings=(*evaluator.warnings(), *curve.warnings),
        )


@component()
class SampledMethod(FragilityMethod):
    """A method that solves `samples` random walls, and fits a curve to their capacities.

    The confidence band comes from the sample alone, so it is valid even if the fit is poor.
    """

    samples: int = count(
        default=10_000, at_least=2, at_most=MOST_SAMPLES, doc="Number of random walls to solve."
    )
    seed: int = count(default=0, at_least=0, at_most=2**63 - 1, doc="Seed of the random numbers.")
    sampler: str = choice(*SAMPLERS, default="random", doc="Sampling method.")

    @abstractmethod
    def fit(self, capacities: FloatArray) -> FragilityCurve:
        """The curve of a sample of capacities that are not all equal."""

    def estimate(self, evaluator: Evaluator) -> FragilityCurve:
        design = evaluator.design(self.samples, self.seed, self.sampler)
        drawn = evaluator.sample(design)
        groups = [_possible(drawn[group.start : group.stop]) for group in design.groups]
        ordered = np.sort(_possible(drawn))
        if ordered[-1] - ordered[0] <= 1e-9 * abs(ordered[0]):
            return StepCurve(capacity=ordered[0])
        least = min(FEWEST_IN_TAIL / len(ordered), 0.5)
        fitted = self.fit(ordered)
        band = sample_band(ordered, groups)
        return attrs.evolve(
            fitted,
            warnings=(*fitted.warnings, *_departure(fitted, band, least)),
            band=band,
            least_probability=least,
            greatest_probability=1 - least,
        )


def _departure(curve: FragilityCurve, band: Band, least: float) -> list[Caution]:
    """A warning where a fit is far outside the band of its own sample."""
    levels = _JUDGED_LEVELS[np.minimum(_JUDGED_LEVELS, 1 - _JUDGED_LEVELS) >= least]
    fitted = curve.inverse_cdf(levels)
    nearest = np.clip(fitted, *band.quantiles(levels))
    shares = (fitted - nearest) / np.abs(curve.inverse_cdf(np.array([0.5]))).clip(1e-300)
    if not np.any(np.abs(shares) > _NOTABLE_DEPARTURE):
        return []
    worst = int(np.abs(shares).argmax())
    side = "above" if shares[worst] > 0 else "below"
    found = _DEPARTS.with_figures(level=100 * levels[worst], side=side, share=abs(shares[worst]))
    return [found.but(gravity="unsafe") if side == "above" and levels[worst] <= 0.5 else found]


def _possible(capacities: FloatArray) -> FloatArray:
    impossible = np.isnan(capacities)
    return capacities[~impossible] if impossible.any() else capacities
