"""Sums over the points of a table of pressures: the bounds of the risk, and the sum of scenarios.

The events between two return periods have at least the pressure of the shorter period, and at most
that of the longer. No interpolation enters these sums, and each rises with every pressure.
"""

import numpy as np

from structfrag.core.arrays import FloatArray
from structfrag.hazards.curve_table import CurveTable
from structfrag.risk.slices import SlicedCurve, Walls


def bounds_of(table: CurveTable, walls: SlicedCurve) -> dict[str, FloatArray]:
    """The fields of Rates that describe the bounds, with a row for each site.

    They hold both for the curve and for its sample, since the estimate can rest on either.
    """
    found = _bounds(table, walls.smooth)
    if walls.sample is None:
        return found
    sampled = _bounds(table, walls.sample)
    is_worse = sampled["greatest"] > found["greatest"]
    worse = {name: np.where(is_worse, sampled[name].T, found[name].T).T for name in found}
    return worse | {"least": np.minimum(found["least"], sampled["least"])}


def _bounds(table: CurveTable, walls: Walls) -> dict[str, FloatArray]:
    supported = walls.body.share_up_to(table.pressures)
    at_best = supported + walls.strongest.share_up_to(table.pressures)
    at_worst = supported + walls.weakest.share_up_to(table.pressures)
    events = _events(table)
    earlier = 1 / (table.first_reached or min(table.periods[0], 1.0)) - 1 / table.periods[0]
    more_frequent = earlier * at_worst[:, 0]
    return {
        "least": np.vecdot(at_best, events),
        "greatest": more_frequent + np.vecdot(at_worst[:, 1:], events[:-1]) + events[-1],
        "rarer": events[-1] * (1 - at_worst[:, -1]).clip(0),
        "more_frequent": more_frequent,
        "gaps": np.diff(at_worst) * events[:-1],
    }


def scenario_sum(table: CurveTable, walls: SlicedCurve) -> dict[str, FloatArray]:
    """The fields of Rates that describe the sum, with a row for each site.

    A verdict rests on the sum alone, so an unsupported tail of the curve is taken at its worst.
    """
    failure = np.zeros_like(table.pressures)
    if (reached := table.pressures > 0).any():
        failure[reached] = walls.curve.cdf(table.pressures[reached])
    in_the_tail = (failure < walls.curve.known_from()) & reached
    at_worst = walls.smooth.weakest.share_up_to(table.pressures)
    failure = np.where(in_the_tail, np.maximum(failure, at_worst), failure)
    events = _events(table)
    return {
        "estimate": np.vecdot(failure, events),
        "in_the_tail": np.vecdot(failure * in_the_tail, events),
    }


def _events(table: CurveTable) -> FloatArray:
    """The annual rate of the events from each return period to the next, or on from the last."""
    return -np.diff(1 / table.periods, append=0.0)
