"""The texts of a risk: its reason, what would decide its verdict, and its warnings."""

import math
from collections.abc import Iterator

import numpy as np

from structfrag.core.cautions import Caution
from structfrag.core.views import Value
from structfrag.fragility.curve import FragilityCurve
from structfrag.hazards.base import (
    Hazard,
    in_years,
    known_periods,
    not_reached,
    rounded_up,
    support_of,
)
from structfrag.risk.probabilities import Probabilities
from structfrag.risk.rates import Rates

BY_SCENARIOS = "by the sum of scenarios"
_NOTABLE_SHARE, _WIDEST_SAMPLING_ERROR = 0.1, 0.3
# An annual probability that needs no warning about its size.
_NEGLIGIBLE = 1e-8
_MOST_ADVICE = 3


def facts(found: Probabilities, target: float, *, with_shear: bool) -> str:
    (low, high), estimate = found.bounds, f"{found.annual_failure_probability:.2e}"
    if mean := found.predictive:
        estimate += (
            f", or at {mean.annual_failure_probability:.2e} with the uncertainty of the records"
        )
    return (
        f"The annual probability of failure{' in bending or shear' if with_shear else ''} is "
        f"estimated at {estimate}, and its bounds are {low:.2e} to {high:.2e}. The target is "
        f"{target:g}."
    )


def facts_of_the_sum(found: Probabilities, target: float, *, with_shear: bool) -> str:
    return (
        "The verdict rests on the sum of scenarios, which gives an annual probability of failure"
        f"{' in bending or shear' if with_shear else ''} of "
        f"{found.annual_failure_probability:.2e}. The target is {target:g}. The avalanches that "
        f"this sum leaves out can raise the probability to {found.bounds[1]:.2e}."
    )


def about_the_reach(site: Hazard) -> str:
    """A sentence that starts the reason at a site that no given avalanche reaches."""
    return f"The site is {words}. " if (words := not_reached(site)) else ""


def to_narrow(found: Probabilities, target: float) -> str:
    """What to do where the uncertainty of a flow model keeps the wall from passing."""
    if not (mean := found.predictive):
        return ""
    greatest = max(mean.interval[1], mean.annual_failure_probability)
    if greatest > target:
        return (
            "The records of snow and runouts are too short to decide the verdict. Use longer "
            "records or a stronger wall."
        )
    if greatest * (1 + mean.sampling_error) > target:
        return "The sampling error is too large to decide the verdict. Increase hazard.samples."
    return ""


def about_the_records(found: Probabilities) -> Iterator[Caution]:
    if not (mean := found.predictive) or mean.annual_failure_probability <= _NEGLIGIBLE:
        return
    risks = {"risk": found.annual_failure_probability, "mean": mean.annual_failure_probability}
    if (found.sampling_error or 1.0) >= 1:
        yield Caution(
            "few_simulated_avalanches",
            "The estimated risk of {risk:.1e} is based on very few simulated avalanches. Use the "
            "predictive risk of {mean:.1e}, which has its own sample and includes the uncertainty "
            "of the records.",
        ).with_figures(**risks)
    elif mean.annual_failure_probability > 2 * found.annual_failure_probability:
        yield Caution(
            "predictive_risk_higher",
            "The estimated risk of {risk:.1e} assumes that the fitted snowfall and friction are "
            "exact. With their uncertainty, the risk is {mean:.1e}. Use that predictive risk.",
        ).with_figures(**risks)
    if mean.sampling_error > _WIDEST_SAMPLING_ERROR:
        yield Caution(
            "predictive_sampling_error",
            "The predictive risk has a sampling error of {error:.0%}. Increase hazard.samples: "
            "four times as many samples halve the error.",
        ).with_figures(error=mean.sampling_error)


def to_settle(hazard: Hazard, curve: FragilityCurve, rates: Rates, target: float) -> str:
    """Advice on the data that are missing for the upper bound to meet the target."""
    allowed = -math.log1p(-target)
    within = rates.greatest - rates.rarer
    advice = list(_up_to_the_end(hazard, curve, rates, allowed)) if within >= allowed else []
    room = allowed - (rates.least if advice else within)
    longest = known_periods(hazard)[1]
    if 0 < room < rates.rarer:
        needed = rounded_up(1 / room)
        advice.append(
            f"The hazard's data end at {in_years(longest)}. To decide the verdict, the data must "
            f"reach a return period of {in_years(needed)}. {hazard.how_to_reach(needed)}".rstrip()
        )
    return " ".join(advice)


def _up_to_the_end(
    hazard: Hazard, curve: FragilityCurve, rates: Rates, allowed: float
) -> Iterator[str]:
    """Advice on the greatest doubts short of the rarer events, until the rest meets the target."""
    excess = rates.greatest - rates.rarer - allowed
    tail = rates.greatest - rates.rarer - rates.least - rates.more_frequent - sum(rates.gaps)
    parts = [
        (rates.more_frequent, _about_the_start(hazard, rates, allowed)),
        (tail, f"The risk depends on the tail of the fragility curve. {_about_the_tail(curve)}"),
    ]
    points = sorted(hazard.given_pressures().items())
    for size, start, end in zip(rates.gaps, points, points[1:], strict=False):
        parts.append((size, _about_a_gap(start, end, size)))
    for size, advice in sorted(parts, reverse=True)[:_MOST_ADVICE]:
        yield advice
        excess -= size
        if excess < 0:
            return


def _about_the_start(hazard: Hazard, rates: Rates, allowed: float) -> str:
    shortest = known_periods(hazard)[0]
    start = (
        f"The hazard's data start at {in_years(shortest)}, and the wall can fail under a lower "
        "pressure. "
    )
    if not (hazard.given_pressures() and hasattr(hazard, "first_reached")):
        return f"{start}Give the pressures of shorter return periods, down to one year."
    earliest = hazard.first_reached or 1.0
    advice = (
        f"{start}The upper bound lets such avalanches come once in {Value(earliest, 'year', 'g')}. "
        "Add a shorter return period, or give the period from which the site is reached as "
        "hazard.first_reached."
    )
    room = allowed - (rates.greatest - rates.more_frequent)
    if not 0 < room < rates.more_frequent:
        return advice
    rate = 1 / shortest + (1 / earliest - 1 / shortest) * room / rates.more_frequent
    enough = min(rounded_up(1 / rate), shortest)
    return f"{advice} If that is {enough:g} years or more, the upper bound meets the target."


def _about_a_gap(start: tuple[float, float], end: tuple[float, float], size: float) -> str:
    (shorter, low), (longer, high) = start, end
    middle = math.sqrt(shorter * longer)
    advised = rounded_up(middle) if rounded_up(middle) < longer else middle
    return (
        f"In the gap from {in_years(shorter)} to {in_years(longer)}, the pressure can be anything "
        f"from {Value(low, 'Pa')} to {Value(high, 'Pa')}, which adds {size:.1e} to the upper "
        f"bound. Add a return period in that gap, such as {in_years(advised)}."
    )


def _about_the_tail(curve: FragilityCurve) -> str:
    if curve.least_probability >= curve.known_from():
        return curve.support_warning()
    return (
        f"The fragility curve starts at a probability of {curve.known_from():g}. Add lower points "
        "to it."
    )


def doubts(hazard: Hazard, curve: FragilityCurve, rates: Rates) -> Iterator[Caution]:
    rate = rates.estimate
    shortest, longest = known_periods(hazard)
    period = Value(shortest, "year", ",.0f" if shortest >= 10 else ".2g")
    if rates.extrapolated > _NOTABLE_SHARE * rate:
        yield Caution(
            "hazard_extrapolated",
            "{share:.0%} of the estimated risk comes from extrapolating the hazard. Give the "
            "hazard a wider range of return periods.",
        ).with_figures(share=min(rates.extrapolated / rate, 1))
    if rates.held > _NOTABLE_SHARE * rate:
        yield Caution(
            "both_extrapolated",
            "The fragility curve and the hazard would both be extrapolated towards zero pressure, "
            "where their product has no bound. Events more frequent than once in {period} are "
            "therefore left out at these pressures. Extend both to lower pressures.",
        ).with_figures(period=period)
    if rates.unbounded > 2 * rate > 2 * _NOTABLE_SHARE:
        yield Caution(
            "rate_limited",
            "The extrapolated rate of failure exceeds one per year, so the extrapolation is "
            "limited to that rate. Add a shorter return period.",
        )
    if rates.greatest - rates.rarer > 2 * rate and rates.more_frequent > rate:
        lacks_key = hasattr(hazard, "first_reached") and hazard.first_reached is None
        other_way = ", or give hazard.first_reached" if lacks_key else ""
        yield Caution(
            "fails_below_hazard",
            "The wall can fail below the lowest pressure of the hazard, which has a return period "
            "of {period}. With more frequent events, the risk can be {risk:.1e} per year. Add a "
            f"shorter return period{other_way}.",
        ).with_figures(period=period, risk=-math.expm1(-rates.greatest))
    if rates.in_the_tail > _NOTABLE_SHARE * rate:
        yield Caution(
            "risk_in_the_tail",
            "{share:.0%} of the risk comes from the far tail of the fragility curve.",
            share=min(rates.in_the_tail / rate, 1),
        ).followed_by(_about_the_tail(curve))
    if np.ptp(ends := curve.inverse_cdf(np.array([0.01, 0.99]))) == 0:
        yield Caution(
            "no_scatter",
            "The wall has no scatter: it is taken to fail at exactly {capacity}. A real wall can "
            "be weaker, so the risk can be far higher. Add a table [random], for example with "
            'set = ["grades", "model_factors"].',
        ).with_figures(capacity=Value(ends[0], "Pa"))
    if rates.from_the_sample:
        yield Caution.remark(
            "risk_from_the_sample",
            "The smooth curve would increase the risk by more than 10 %, so the risk is computed "
            "wholly or partly as the mean over the sampled walls.",
        )
    if hazard.known_range()[1] == math.inf and not hazard.given_pressures() and rate < 1 / longest:
        few = Caution("few_events", "The risk is based on very few events.")
        yield few.followed_by(support_of(hazard))
