"""A hazard given as pressure against return period."""

from collections.abc import Iterator, Sequence
from typing import Any, ClassVar, Literal

import numpy as np

from structfrag.core.arrays import FloatArray, Series
from structfrag.core.cautions import Caution
from structfrag.core.component import component
from structfrag.core.fields import choice, quantity, series
from structfrag.core.specs import USUAL_PRESSURES, Rule
from structfrag.hazards.base import Hazard, in_years
from structfrag.hazards.curve_table import CurveTable

Extrapolation = Literal["power_law", "none"]


def first_reached_field() -> Any:
    """The declaration that a curve shares with grids."""
    doc = "Return period from which avalanches reach the site; at most the shortest given one."
    return quantity("year", default=None, doc=doc)


def first_reached_rule(first_reached: float | None, periods: FloatArray) -> Rule:
    shortest = periods.min(initial=np.inf)
    return Rule(
        field="first_reached",
        holds=first_reached is None or (np.ndim(first_reached) == 0 and first_reached <= shortest),
        message=f"must be one return period of at most {in_years(shortest)}, the shortest that is "
        "given. Where a site is reached only later, give its earlier pressures as zero.",
    )


@component("curve")
class HazardCurve(Hazard):
    """A hazard given as pressures at return periods, interpolated on logarithmic axes.

    A pressure of zero means that the site is not reached. `extrapolation` extends the first and the
    last segment, or with "none" adds no event outside the table. With `first_reached`, the pressure
    rises from zero at that return period to the first point.

    Examples
    --------
    >>> site = sf.hazards.HazardCurve(return_periods=[30, 300], pressures=[2e3, 6e3])
    >>> round(site.pressure_at(100))
    3552
    """

    assumptions: ClassVar[str] = (
        "The pressure is interpolated linearly on logarithmic axes between the given points, "
        "except where it rises more than tenfold. Any extrapolation extends the first and the last "
        "segment, within limits."
    )

    return_periods: Series = series(
        "year", column="return_period", doc="Return period of each point."
    )
    pressures: Series = series(
        "Pa",
        column="pressure",
        typical=USUAL_PRESSURES,
        doc="Peak pressure at each return period.",
    )
    extrapolation: Extrapolation = choice(
        default="power_law", doc="Extrapolation beyond the given points."
    )
    first_reached: float | None = first_reached_field()

    def rules(self) -> Iterator[Rule]:
        alike = len(self.return_periods) == len(self.pressures)
        yield Rule(
            field="pressures",
            holds=alike,
            message="must have as many values as there are return periods.",
        )
        distinct = np.all(np.diff(np.sort(self.return_periods), prepend=0.0) > 0)
        yield Rule(
            field="return_periods",
            holds=distinct,
            message="must be positive, and must all be different.",
        )
        order = np.argsort(self.return_periods)
        rising = not alike or np.all(np.diff(self.pressures[order], prepend=0.0) >= 0)
        yield Rule(
            field="pressures",
            holds=rising,
            message="must not be negative, and must not decrease as the return period increases.",
        )
        yield first_reached_rule(self.first_reached, self.return_periods)

    def rates(self, pressure: FloatArray) -> FloatArray:
        return np.asarray(_table([self]).rates(pressure[np.newaxis])[0])

    def known_range(self) -> tuple[float, float]:
        least = 0.0 if self.first_reached else float(self.pressures.min())
        return least, float(self.pressures.max())

    def longest_return_period(self) -> float:
        return float(self.return_periods.max())

    def given_pressures(self) -> dict[float, float]:
        return dict(sorted(zip(self.return_periods.tolist(), self.pressures.tolist(), strict=True)))

    def cautions(self) -> tuple[str, ...]:
        top = sorted(self.pressures.tolist())[-2:]
        # An end segment that is all but level carries on to nothing stronger.
        if self.extrapolation == "power_law" and 1.01 * top[0] < top[-1]:
            return ()
        wording = (
            "No event is assumed to be stronger than that of {period:g} years. The estimate of the "
            "risk leaves out rarer and stronger events, but its upper bound includes them. Add a "
            "longer return period."
        )
        return (Caution("no_stronger_event", wording, period=self.longest_return_period()),)


def table_of_curves(sites: Sequence[Hazard]) -> CurveTable | None:
    """The sites as one table, or None unless all are hazard curves with the same periods."""
    curves = [site for site in sites if type(site) is HazardCurve]
    if len(curves) < len(sites):
        return None
    kinds = {(c.return_periods.tobytes(), c.extrapolation, c.first_reached) for c in curves}
    return _table(curves) if len(kinds) == 1 else None


def _table(curves: Sequence[HazardCurve]) -> CurveTable:
    order = np.argsort(curves[0].return_periods)
    return CurveTable(
        periods=curves[0].return_periods[order],
        pressures=np.array([each.pressures for each in curves])[:, order],
        extrapolates=curves[0].extrapolation == "power_law",
        first_reached=curves[0].first_reached,
    )
