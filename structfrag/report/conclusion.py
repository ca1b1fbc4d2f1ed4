"""What a run found, in a few sentences."""

from collections.abc import Iterator
from typing import Any

import attrs

from structfrag.members.validity import SHEAR
from structfrag.report.blocks import Summary, comparison_in
from structfrag.report.decision_tables import solution_label
from structfrag.report.formats import chance, cm, kpa, percent, words
from structfrag.risk.dam import BOUNDS


@attrs.frozen
class Finding:
    """`passes` is None where nothing was set against a criterion."""

    topic: str
    text: str
    passes: bool | None = None


def findings(summary: Summary) -> list[Finding]:
    """The decisions come first, and then what they rest on."""
    found: list[Finding] = []
    for key, word in (
        ("risk", _risk),
        ("design", _design),
        ("dam", _dam),
        ("response", _response),
        ("capacity", _capacity),
        ("limit_states", _limit_states),
        ("fragility", _fragility),
        ("sweep", _sweep),
        ("sensitivity", _sensitivity),
        ("hazard", _hazard),
        ("snowfall", _snowfall),
    ):
        if key in summary:
            found += word(summary[key], summary)
    if comparison := comparison_in(summary):
        found += _comparison(comparison)
    if SHEAR not in summary["warnings"]:
        return found
    # Everything else is about bending, and so passes nothing.
    return [
        _shear(summary),
        *(attrs.evolve(each, passes=None) if each.passes else each for each in found),
    ]


def _shear(summary: Summary) -> Finding:
    pressure = summary.get("capacity", {}).get("shear_pressure")
    when = f", at about {kpa(pressure)} of a slow load" if pressure else " in a design check"
    text = f"The wall would fail in shear before bending{when}. All below is for bending alone."
    return Finding("Shear", text, False)


def _risk(risk: Summary, summary: Summary) -> Iterator[Finding]:
    where, worst = "", risk
    if sites := risk.get("sites"):
        name = max(sites, key=lambda site: sites[site]["annual_failure_probability"])
        where, worst = f"At the most exposed of {len(sites):,} sites ({name}), the", sites[name]
    undammed = " with no dam" if "dam" in summary else ""
    yield Finding(
        "Risk",
        f"{where or 'The'} probability of failure{undammed} is "
        f"{chance(worst['annual_failure_probability'])} a year, and "
        f"{chance(worst['lifetime_failure_probability'])} over "
        f"{summary['inputs']['risk']['years']:g} years. "
        f"The target is {chance(worst['target'])} a year.",
        worst["meets_target"],
    )
    if solution := risk.get("solution"):
        site = " at the first site" if sites else ""
        yield Finding("Risk", f"The target is just met{site} with {solution_label(solution)}.")


def _design(design: Summary, _: Summary) -> Iterator[Finding]:
    checks = design["checks"]
    failed, passed, unknown = (
        ", ".join(name for name, check in checks.items() if check["passes"] is verdict)
        for verdict in (False, True, None)
    )
    if failed or passed:
        parts = {"The wall fails at": failed, "It passes at": passed, "Not checked:": unknown}
        text = " ".join(f"{start} {names}." for start, names in parts.items() if names)
        verdict = False if failed else None if unknown else True
        yield Finding("Design", text if failed else text.replace("It", "The wall", 1), verdict)
    else:
        periods = (f"{name} {check['return_period']:,.0f}" for name, check in checks.items())
        yield Finding("Design", f"The design return periods in years are {', '.join(periods)}.")
    if design["zone"]:
        text = f"By the Swiss criterion the site is {design['zone']}. This is no official zoning."
        yield Finding("Zone", text)


def _dam(dam: Summary, _: Summary) -> Iterator[Finding]:
    partly, fully, never = (
        f"{dam[bound]['optimal_height']:g} m" for bound in ("intermediate", "minimum", "maximum")
    )
    ends = any(dam[bound]["optimal_height"] == dam["heights"][-1] for bound in BOUNDS)
    at_the_end = f" No dam over {dam['heights'][-1]:g} m was tried, and one may be better." * ends
    yield Finding(
        "Dam",
        f"The expected cost is least at a height of {partly} if a failed dam still protects in "
        f"part, {fully} if it protects fully, and {never} if it does not.{at_the_end}",
    )


def _response(response: Summary, summary: Summary) -> Iterator[Finding]:
    outcome = (
        f"reaches {_limit(summary)}"
        if response["collapsed"]
        else f"moves {cm(response['peak_displacement'])}, and gets "
        f"{100 * response['usage']:.3g} % of the way to {_limit(summary)}"
    )
    text = f"Under a peak of {kpa(response['peak'])} the wall as given {outcome}."
    if (probability := response.get("probability")) is not None:
        text += f" With random inputs, the probability of failure there is {chance(probability)}."
    states = summary.get("limit_states", {})
    if passed := [name for name, state in states.items() if state["pressure"] <= response["peak"]]:
        text += f" That peak is beyond the capacity for: {', '.join(passed)}."
    # That the wall as given survives is no pass, as a weaker one may not.
    yield Finding("Response", text, False if response["collapsed"] else None)


def _capacity(capacity: Summary, summary: Summary) -> Iterator[Finding]:
    load = summary["inputs"]["load"]["type"]
    under = "a slow load" if load == "static" else f"this {words(load)} load"
    yield Finding(
        "Capacity",
        f"Under {under} the wall as given reaches {_limit(summary)} at "
        f"{kpa(capacity['pressure'])}, governed by {capacity['governed_by']}.",
    )


def _limit_states(states: Summary, _: Summary) -> Iterator[Finding]:
    listed = ", ".join(f"{name} at {kpa(state['pressure'])}" for name, state in states.items())
    yield Finding("Limit states", f"It reaches {listed}.")


def _fragility(fragility: Summary, summary: Summary) -> Iterator[Finding]:
    low, median, high = map(kpa, fragility["quantiles"].values())
    if low != high:
        levels = f"2.5 % at {low}, 50 % at {median} and 97.5 % at {high}"
        yield Finding("Fragility", f"The probability of reaching {_limit(summary)} is {levels}.")


def _sweep(rows: Any, _: Summary) -> Iterator[Finding]:
    medians = sorted((row["quantiles"]["0.5"], row["label"]) for row in rows if "quantiles" in row)
    text = f"The study has {len(rows):,} variants, in the tables below."
    if medians and medians[0][0] < medians[-1][0]:
        low, high = (f"{kpa(median)} ({label})" for median, label in (medians[0], medians[-1]))
        text += f" The median capacity runs from {low} to {high}."
    yield Finding("Sweep", text)


def _limit(summary: Summary) -> str:
    name = summary["inputs"]["member"]["limit_state"]["type"]
    return words(name) if name in ("collapse", "first_yield") else f"its {words(name)} limit"


def _sensitivity(sensitivity: Summary, _: Summary) -> Iterator[Finding]:
    path, index = next(iter(sensitivity["indices"].items()))
    share = f"{100 * index['total']:.0f} %"
    yield Finding("Sensitivity", f"{path} matters most, with {share} of the variance of capacity.")


def _hazard(hazard: Summary, summary: Summary) -> Iterator[Finding]:
    site = f"the first of {hazard['sites']:,} sites" if "sites" in hazard else "the site"
    levels = zip(map(kpa, hazard["pressures"]), hazard["return_periods"], strict=True)
    listed = ", ".join(f"{pressure} at {years} years" for pressure, years in levels)
    yield Finding("Hazard", f"The pressure at {site} is {listed}.")


def _snowfall(snow: Summary, _: Summary) -> Iterator[Finding]:
    levels = zip(snow["return_levels"], snow["return_periods"], strict=True)
    listed = ", ".join(f"{depth:.2f} m at {years} years" for depth, years in levels)
    yield Finding("Snowfall", f"Three days bring {listed}.")


def _comparison(comparison: Summary) -> Iterator[Finding]:
    models, reference = comparison["models"], comparison["reference"]
    others = {name: model for name, model in models.items() if name != reference}
    listed = ", ".join(f"{name} {percent(m['capacity_difference'])}" for name, m in others.items())
    text = f"The capacity is {kpa(models[reference]['capacity'])} in {reference}."
    yield Finding("Models", f"{text} Against it: {listed}." if others else text)
    if unsafe := [name for name, model in others.items() if model.get("bias", {}).get("unsafe")]:
        yield Finding(
            "Models", f"On random walls the bias of {', '.join(unsafe)} is unsafe.", False
        )
    failing = models[reference].get("collapsed", [])
    for name, model in others.items():
        pairs = zip(model.get("collapsed", failing), failing, strict=False)
        if missed := sum(theirs and not own for own, theirs in pairs):
            text = f"{name} survives {missed} of the {len(failing)} pulses that are tried, "
            yield Finding("Models", f"{text}where {reference} fails.", False)
