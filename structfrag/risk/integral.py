"""The rate of failure: the mean, over the walls of a curve, of the rate of events that fail each.

That needs no density of the curve or of the hazard.
"""

from collections.abc import Callable, Sequence
from typing import Any

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray, Quantity, per_wall
from structfrag.core.errors import InputError
from structfrag.fragility.curve import FragilityCurve
from structfrag.hazards.base import (
    LEAST_PRESSURE,
    MOST_PRESSURE,
    Hazard,
    first_reached_of,
    known_periods,
)
from structfrag.hazards.curve import table_of_curves
from structfrag.hazards.curve_table import CurveTable
from structfrag.hazards.rasters import main_site
from structfrag.risk.rates import Rates
from structfrag.risk.slices import SlicedCurve, Slices, Walls, sliced
from structfrag.risk.steps import bounds_of, scenario_sum

INTEGRAL, SCENARIOS = "integral", "scenarios"

_SITES_AT_ONCE = 100
# Towards zero pressure a power law has no bound, so it is carried to one event a year at most.
_MOST_EXTRAPOLATED_RATE = 1.0
# The sample takes over from the curve gradually: between these ratios of the curve's rate to the
# sample's, and for a fitted curve between these shares of the sample's rate from its tail.
_FROM_SMOOTHING = 1.1, 1.25
_FROM_THE_TAIL = 0.4, 0.6


@attrs.frozen(kw_only=True, eq=False)
class _Sums:
    """The rates at which some walls fail. The estimate is `known + above + below`."""

    known: Quantity = 0.0
    above: Quantity = 0.0
    below: Quantity = 0.0
    past_the_data: Quantity = 0.0
    at_the_first_rate: Quantity = 0.0
    rarer: Quantity = 0.0
    more_frequent: Quantity = 0.0
    unbounded: Quantity = 0.0


@attrs.frozen(kw_only=True, eq=False)
class _Sites:
    """Hazards side by side. `first` and `last` are the ends of their known pressures, and `rates`
    takes a row of pressures for each. With `corners`, slices are merged between those pressures.
    The `table` of the given pressures, where there is one, sets the bounds."""

    first: FloatArray
    last: FloatArray
    longest: float
    rates: Callable[[FloatArray], FloatArray]
    table: CurveTable | None
    corners: FloatArray | None = None


def failure_rates(hazard: Hazard, curve: FragilityCurve) -> Rates:
    """The rates at one site."""
    return rates_at([hazard], curve, INTEGRAL)[0]


def rates_at(sites: Sequence[Hazard], curve: FragilityCurve, method: str) -> list[Rates]:
    """The rates at each site. A site gets the same arithmetic alone as among others."""
    return _rates_at(sites, sliced(curve), method)


def _rates_at(sites: Sequence[Hazard], walls: SlicedCurve, method: str) -> list[Rates]:
    if table := table_of_curves([main_site(site) for site in sites]):
        pressures, which = np.unique(table.pressures, axis=0, return_inverse=True)
        found = []
        for start in range(0, len(pressures), _SITES_AT_ONCE):
            some = attrs.evolve(table, pressures=pressures[start : start + _SITES_AT_ONCE])
            found += _by_site(_of_curves(some), walls, method)
        return [found[index] for index in which.ravel()]
    if len(sites) == 1:
        return _by_site(_of_any_hazard(sites[0]), walls, method)
    return [_rates_at([site], walls, method)[0] for site in sites]


def _of_curves(table: CurveTable) -> _Sites:
    first = table.pressures[:, 0]
    return _Sites(
        first=np.zeros_like(first) if table.first_reached else first,
        last=table.pressures[:, -1],
        longest=float(table.periods[-1]),
        rates=table.rates,
        table=table,
        corners=table.corners(),
    )


def _of_any_hazard(hazard: Hazard) -> _Sites:
    table = None
    if given := hazard.given_pressures():
        periods, pressures = np.array(sorted(given.items()), dtype=float).T
        table = CurveTable(
            periods=periods,
            pressures=np.maximum.accumulate(pressures)[np.newaxis],
            extrapolates=False,
            first_reached=first_reached_of(hazard),
        )
    first, last = np.array(hazard.known_range())[:, np.newaxis]
    return _Sites(
        first=first,
        last=last,
        longest=known_periods(hazard)[1],
        rates=lambda pressure: hazard.rates(pressure[0])[np.newaxis],
        table=table,
    )


def _by_site(sites: _Sites, walls: SlicedCurve, method: str) -> list[Rates]:
    columns = (_by_scenarios if method == SCENARIOS else _smooth_or_sampled)(sites, walls)
    if sites.table:
        columns |= bounds_of(sites.table, walls)
    columns |= {"free_least": columns["least"], "free_greatest": columns["greatest"]}
    # Rounding, or a hazard whose rates contradict its own table, must not cross the bounds.
    columns["least"] = np.minimum(columns["least"], columns["estimate"])
    columns["greatest"] = np.maximum(columns["greatest"], columns["estimate"])
    rows = zip(*(each.tolist() for each in columns.values()), strict=True)
    return [Rates(**dict(zip(columns, row, strict=True))) for row in rows]


def _by_scenarios(sites: _Sites, walls: SlicedCurve) -> dict[str, Any]:
    if not sites.table:
        raise InputError(
            "needs a hazard that gives its pressures at return periods, such as the types curve "
            "and rasters. Leave out the method for this hazard.",
            field="risk.method",
            value=SCENARIOS,
        )
    return scenario_sum(sites.table, walls)


def _smooth_or_sampled(sites: _Sites, walls: SlicedCurve) -> dict[str, Any]:
    """The rates from the curve, or from its sample where smoothing would add too much."""
    rates = _rates(sites, walls.smooth)
    if walls.sample is None:
        return rates
    own = _rates(sites, walls.sample)
    added = rates["unbounded"] / own["unbounded"].clip(1e-200)
    share = np.interp(added, _FROM_SMOOTHING, [0, 1])
    if walls.curve.misfit is not None:
        # A fitted family is its user's assumption about the tail. It yields to a sure sample.
        sure = own["estimate"] - own["in_the_tail"]
        share *= np.interp(1 - sure / own["estimate"].clip(1e-200), _FROM_THE_TAIL, [1, 0])
    mixed = {name: rates[name] * (1 - share) + own[name] * share for name in rates}
    return mixed | {"from_the_sample": share > 0}


def _rates(sites: _Sites, walls: Walls) -> dict[str, FloatArray]:
    """The fields of Rates, with one entry for each site. A table has bounds of its own."""
    first, top = sites.first[:, np.newaxis], sites.last[:, np.newaxis] * (1 + 1e-9)
    ends = np.hstack([first / 2, first, top]).clip(LEAST_PRESSURE, MOST_PRESSURE)
    below_first, at_first, past_top = sites.rates(ends).T
    past_top, rarest = past_top * np.isfinite(sites.last), 1 / sites.longest

    def sums(slices: Slices, most: FloatArray) -> _Sums:
        """Below the hazard's first pressure, the rate is extrapolated up to `most`."""
        if not len(slices.weight):
            return _Sums()
        capacity, weight = slices.points if sites.corners is None else slices.merged(sites.corners)
        rates = sites.rates(capacity)
        weak, strong = weight * (capacity < first), weight * (capacity >= top)
        inside, of_weak, of_strong = weight - weak - strong, weak.sum(axis=1), strong.sum(axis=1)
        capped = np.minimum(rates, most[:, np.newaxis]) - at_first[:, np.newaxis]
        return _Sums(
            known=at_first * of_weak + np.vecdot(inside, rates),
            above=np.vecdot(strong, rates),
            below=np.vecdot(weak, capped),
            past_the_data=past_top * (of_weak + inside.sum(axis=1)),
            at_the_first_rate=at_first * of_weak,
            rarer=of_strong * rarest + np.vecdot(inside, (rarest - rates).clip(0)),
            more_frequent=(most - at_first) * of_weak,
            unbounded=np.vecdot(weight, rates),
        )

    body = sums(walls.body, np.maximum(at_first, _MOST_EXTRAPOLATED_RATE))
    # Below the data of both, two extrapolations would multiply. No more events are invented there.
    tail = sums(walls.tail, at_first)
    found = {
        "estimate": sum(each.known + each.above + each.below for each in (body, tail)),
        "extrapolated": sum(s.above + s.below + s.past_the_data for s in (body, tail)),
        "in_the_tail": tail.known + tail.above,
        "held": tail.at_the_first_rate * (below_first > at_first),
        "unbounded": body.unbounded + tail.unbounded,
    }
    columns = {name: per_wall(each, len(at_first)) for name, each in found.items()}
    if sites.table:
        return columns
    weakest = sums(walls.weakest, at_first)
    rarer = body.rarer + weakest.rarer
    bounds = {
        "least": body.known + sums(walls.strongest, at_first).known,
        "greatest": body.known + weakest.known + rarer + body.more_frequent,
        "rarer": rarer,
        "more_frequent": body.more_frequent,
    }
    return columns | {name: per_wall(each, len(at_first)) for name, each in bounds.items()}
