"""The statistics of three-day snowfall."""

from abc import abstractmethod
from collections.abc import Iterator
from typing import ClassVar, Literal

import attrs
import numpy as np
from numpy.typing import NDArray

from structfrag.core.arrays import Series
from structfrag.core.component import Component, component
from structfrag.core.errors import InputError
from structfrag.core.fields import choice, count, quantity, series
from structfrag.core.specs import DATE, Rule
from structfrag.hazards.extremes import ExtremeFit, fit_extremes

_MOST_NEW_SNOW, _MOST_YEARS = 5.0, 1000
# Counted from the first month of the snow year: December to March if that is August.
_SEASON = 4, 8


@component()
class Snowfall(Component):
    """A record from which the annual maxima of new snow over three days are fitted."""

    kind: ClassVar[str] = "snowfall"
    assumptions: ClassVar[str] = (
        "An extreme-value distribution is fitted by maximum likelihood to the annual maxima of "
        "three-day snowfall. The climate is assumed not to change. The intervals come from the "
        "Bayesian posterior distribution of the parameters, and a flow model includes that "
        "uncertainty in the predictive risk."
    )

    family: Literal["gev", "gumbel"] = choice(
        default="gev",
        doc="Extreme-value distribution to fit; generalised extreme value (gev) or Gumbel.",
    )
    shape_std: float | None = quantity(
        default=None,
        at_least=0.001,
        below=1.0,
        doc="Prior standard deviation of the shape parameter; it restrains the shape of the "
        "generalised extreme-value distribution by a normal prior about zero.",
    )

    def inherited_rules(self) -> Iterator[Rule]:
        yield Rule(
            field="shape_std",
            holds=self.shape_std is None or self.family == "gev",
            message='is for the family "gev", as a Gumbel law has no shape. Leave one out.',
        )

    @abstractmethod
    def fit(self) -> ExtremeFit:
        """The fitted distribution."""


@component("maxima")
class AnnualMaxima(Snowfall):
    """A snow record that gives the greatest three-day snowfall of each winter."""

    maxima: Series = series(
        "m", column="maximum", gaps=True, doc="Greatest three-day snowfall of each winter."
    )

    def rules(self) -> Iterator[Rule]:
        holds = self.maxima.min() >= 0 and self.maxima.max() < 3 * _MOST_NEW_SNOW
        yield Rule(
            field="maxima", holds=holds, message="must lie from 0 to 15 m. Check their unit."
        )

    def fit(self) -> ExtremeFit:
        return fit_extremes(self.maxima, self.family, self.shape_std)


@component("daily")
class DailySnow(Snowfall):
    """A record of daily new snow. A missing day counts as a day without snow.

    `dates` are stored as days since 1970. A winter starts in `first_month`. It is dropped if more
    than the fraction `most_missing` of the days in its fifth to eighth months are missing.
    """

    dates: Series = series(DATE, column="date", doc="Dates of the observations.")
    depths: Series = series(
        "m", column="new_snow", gaps=True, doc="Depth of new snow on each date."
    )
    first_month: int = count(
        default=8, at_least=1, at_most=12, doc="Month in which a winter starts."
    )
    most_missing: float = quantity(
        default=0.1,
        at_least=0.0,
        below=1.0,
        doc="Greatest fraction of missing days in midwinter; a winter with more is dropped.",
    )
    leave_out: Series | None = series(
        default=None, doc="Winters to leave out; by the year in which they start."
    )

    def rules(self) -> Iterator[Rule]:
        yield Rule(
            field="depths",
            holds=len(self.depths) == len(self.dates),
            message="must have as many values as dates.",
        )
        near = np.abs(self.dates).max() < 366 * _MOST_YEARS
        yield Rule(field="dates", holds=near, message="must lie within 1,000 years of 1970.")
        if not near or len(self.depths) != len(self.dates):
            return
        days = self._days()
        known, counts = np.unique(days, return_counts=True)
        message = f"must each come once, but {known[counts.argmax()]} comes again."
        yield Rule(field="dates", holds=counts.max() == 1, message=message)
        odd = (self.depths < 0) | (self.depths >= _MOST_NEW_SNOW)
        yield Rule(
            field="depths",
            holds=not odd.any(),
            message=f"must lie from 0 to 5 m a day, but {days[odd.argmax()]} has "
            f"{self.depths[odd.argmax()]:g} m. Check their unit, and any code for a missing value.",
        )
        years = 1970 + self._winters()
        yield Rule(
            field="leave_out",
            holds=self.leave_out is None or np.isin(self.leave_out, years).all(),
            message=f"must be years in which a winter of the record starts, from {years.min()} to "
            f"{years.max()}.",
        )

    def fit(self) -> ExtremeFit:
        dates, winters = self._days(), self._winters()
        maxima, kept, dropped = [], [], []
        left_out = () if self.leave_out is None else self.leave_out
        for winter in range(winters.min(), winters.max() + 1):
            first = np.datetime64(12 * winter + self.first_month - 1, "M")
            start, low, high, end = (
                (first + np.timedelta64(months, "M")).astype("datetime64[D]")
                for months in (0, *_SEASON, 12)
            )
            if 1970 + winter in left_out:
                continue
            own = winters == winter
            seen = np.count_nonzero(own & (dates >= low) & (dates < high))
            if seen < (1 - self.most_missing) * (high - low).astype(int):
                dropped.append(1970 + winter)
                continue
            daily = np.zeros((end - start).astype(int))
            daily[(dates[own] - start).astype(int)] = self.depths[own]
            maxima.append(np.convolve(daily, np.ones(3)).max())
            kept.append(1970 + winter)
        try:
            fit = fit_extremes(np.array(maxima), self.family, self.shape_std)
        except InputError as error:
            if dropped:
                error.problem += (
                    f" {len(dropped)} winters have too many missing days. If a blank means no "
                    'snow, add zero = [""] beside the key file. Otherwise raise most_missing.'
                )
            raise
        return attrs.evolve(fit, dropped=tuple(dropped), winters=tuple(kept))

    def _winters(self) -> NDArray[np.int64]:
        """The winter of each day, counted from 1970."""
        months = self._days().astype("datetime64[M]").astype(np.int64)
        return np.asarray((months - (self.first_month - 1)) // 12)

    def _days(self) -> NDArray[np.datetime64]:
        return np.floor(self.dates).astype(int).astype("datetime64[D]")
