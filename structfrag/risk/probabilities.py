"""The annual and lifetime probabilities of failure at one site."""

import math

import attrs
import scipy

from structfrag.core.hints import FromAnything
from structfrag.risk.predictive import PredictiveRisk, Uncertain
from structfrag.risk.rates import Rates


@attrs.frozen(kw_only=True)
class Probabilities:
    """The probabilities of failure at one site.

    `bounds` are the lowest and the highest annual probability that are consistent with the data.
    They always contain the estimate, and `free_bounds` are the same without that condition.
    `extrapolated_share` is the share of the risk from events outside the hazard's data. The
    reliability index is None where the probability is 0 or 1.

    For a flow model, `predictive` and the bounds include the uncertainty of its records.
    `sampling_error` is then the half-width of the estimate's 95 % interval, divided by the
    estimate.
    """

    annual_failure_rate: float
    annual_failure_probability: float
    lifetime_failure_probability: float
    reliability_index: float | None
    extrapolated_share: float
    bounds: tuple[float, float]
    predictive: FromAnything[PredictiveRisk] = None
    sampling_error: float | None = attrs.field(default=None, repr=False)
    free_bounds: tuple[float, float] | None = attrs.field(default=None, repr=False)

    def greater_estimate(self) -> float:
        """The annual probability, or the predictive one if that is greater."""
        own = self.annual_failure_probability
        return max(own, self.predictive.annual_failure_probability) if self.predictive else own


def probabilities(rates: Rates, uncertain: Uncertain | None, years: float) -> Probabilities:
    """The probabilities for these rates. The bounds come from the `uncertain` hazard, if any."""
    bounding = uncertain.rates if uncertain else rates
    rate, probability = rates.estimate, -math.expm1(-rates.estimate)
    return Probabilities(
        annual_failure_rate=rate,
        annual_failure_probability=probability,
        lifetime_failure_probability=-math.expm1(-rate * years),
        reliability_index=float(-scipy.special.ndtri(probability)) if 0 < probability < 1 else None,
        extrapolated_share=min(rates.extrapolated / rate, 1.0) if rate else 0.0,
        bounds=(-math.expm1(-bounding.least), -math.expm1(-bounding.greatest)),
        free_bounds=(-math.expm1(-bounding.free_least), -math.expm1(-bounding.free_greatest)),
        predictive=uncertain.risk if uncertain else None,
        sampling_error=uncertain.estimate_error if uncertain else None,
    )
