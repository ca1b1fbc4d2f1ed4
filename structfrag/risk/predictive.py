"""The risk with the uncertainty of the hazard's own records."""

import math

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray
from structfrag.fragility.band import NORMAL_95
from structfrag.fragility.curve import FragilityCurve
from structfrag.hazards.base import Hazard
from structfrag.hazards.posterior import LEVELS_95, weighted_quantiles
from structfrag.risk.integral import failure_rates
from structfrag.risk.rates import Rates


@attrs.frozen(kw_only=True)
class PredictiveRisk:
    """The mean of the risks that the records of snow and runouts allow, and their 95 % `interval`.

    `sampling_error` is the half-width of the 95 % interval that is due to the finite sample of
    avalanches, as a fraction of the mean.
    """

    annual_failure_probability: float
    interval: tuple[float, float] = attrs.field(repr=False)
    sampling_error: float = attrs.field(repr=False)


@attrs.frozen(kw_only=True)
class Uncertain:
    """The predictive `hazard` and its failure `rates`, whose bounds cover the 95 % interval.

    `estimate_error` is the sampling error of the risk of the fitted hazard, or None if no
    avalanche of its sample fails the wall.
    """

    hazard: Hazard
    rates: Rates
    risk: PredictiveRisk
    estimate_error: float | None


def with_uncertainty(hazard: Hazard, curve: FragilityCurve) -> Uncertain | None:
    """The risk with the uncertainty of the records, or None if the hazard does not know it."""
    if not (mean := hazard.predictive()):
        return None
    rates = failure_rates(mean, curve)
    ensemble = mean.ensemble
    failure, own = (_failure(curve, each) for each in (mean, hazard))
    each = ensemble.yearly_sum(failure)
    # As multiples of their mean, they carry over to a risk that treats the curve's tail with care.
    average = float(ensemble.shares @ each[:, 0])
    ends = weighted_quantiles(each[:, 0], ensemble.shares, LEVELS_95)
    low, high = (ends / average).tolist() if average else (1.0, 1.0)
    error = NORMAL_95 * mean.events().relative_error(failure)
    down = min(low, 1.0) / (1 + error)
    up = max(high, 1.0) * (1 + error)
    return Uncertain(
        hazard=mean,
        rates=attrs.evolve(
            rates,
            least=rates.least * down,
            greatest=(rates.greatest - rates.rarer) * up + rates.rarer,
            free_least=rates.free_least * down,
            free_greatest=(rates.free_greatest - rates.rarer) * up + rates.rarer,
        ),
        risk=PredictiveRisk(
            annual_failure_probability=-math.expm1(-rates.estimate),
            interval=(-math.expm1(-low * rates.estimate), -math.expm1(-high * rates.estimate)),
            sampling_error=error,
        ),
        estimate_error=NORMAL_95 * hazard.events().relative_error(own) if own.any() else None,
    )


def _failure(curve: FragilityCurve, hazard: Hazard) -> FloatArray:
    """The probability that each event makes the wall fail."""
    pressure = hazard.events().site_pressure
    failure = np.zeros(len(pressure))
    if len(arriving := np.flatnonzero(pressure)):
        failure[arriving] = curve.cdf(pressure[arriving])
    return failure
