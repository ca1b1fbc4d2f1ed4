"""The abstract hazard."""

import math
from abc import abstractmethod
from collections.abc import Sequence
from typing import Any, ClassVar

import attrs
import numpy as np
from numpy.typing import ArrayLike

from structfrag.core.arrays import FloatArray, plain
from structfrag.core.cautions import Caution
from structfrag.core.component import Component, component, name_of
from structfrag.core.described import Columns, Described
from structfrag.core.errors import InputError, UnsupportedError
from structfrag.core.fields import internal
from structfrag.core.hints import Floats
from structfrag.core.views import Axis, Figure, Line
from structfrag.hazards.buildings import Buildings, Surroundings
from structfrag.hazards.ensemble import Ensemble
from structfrag.hazards.events import Events
from structfrag.uncertainty.runner import Runner

# In Pa. No search for a pressure looks outside these.
LEAST_PRESSURE, MOST_PRESSURE = 1e-3, 1e10
# Those of a run's tables, and those of `to_table`.
RETURN_PERIODS = 30, 100, 300
TABLE_PERIODS = 2.0, 5.0, 10.0, 30.0, 50.0, 100.0, 300.0, 1000.0, 3000.0, 10_000.0
PERIOD_AXIS = Axis("Return period", "year", log=True)

_TRIALS = 32
_MOST_SITES_DRAWN = 6


@component()
class Hazard(Component, Described):
    """The annual rate at which each peak pressure is reached at a site."""

    kind: ClassVar[str] = "hazard"

    @abstractmethod
    def rates(self, pressure: FloatArray) -> FloatArray:
        """The annual rate of events that reach each of a flat array of positive pressures."""

    def events(self) -> Events:
        """A sample of avalanches, for a hazard that has one."""
        raise UnsupportedError(
            "gives only pressures, and no sample of events. Use the type scenarios, voellmy or "
            "depth_averaged.",
            field="hazard.type",
            value=name_of(self),
        )

    def prepare(self, runner: Runner | None) -> None:
        """Do any long computation now, on the `runner`. Otherwise it is done when it is needed."""

    def calibrated(self, runner: Runner | None = None) -> Any:
        """The result of the hazard's calibration, or None if it has none."""
        return None

    def predictive(self) -> "PredictiveHazard | None":
        """The mean of all hazards consistent with the records, if their uncertainty is known."""
        return None

    def known_range(self) -> tuple[float, float]:
        """The pressures between which the rates are not extrapolated."""
        return 0.0, math.inf

    def cautions(self) -> tuple[str, ...]:
        """Warnings about the hazard itself."""
        return ()

    def design_event(self, return_period: float) -> tuple[float | None, float]:
        """The three-day snowfall, if the hazard knows it, and the pressure to design for."""
        return None, float(self.pressure_at(return_period))

    def longest_return_period(self) -> float:
        """The longest return period that the hazard's data support."""
        return math.inf

    def given_pressures(self) -> dict[float, float]:
        """The pressure by return period, for a hazard that is a table of them."""
        return {}

    def how_to_reach(self, return_period: float) -> str:
        """A sentence that says how to extend the hazard's data to that return period."""
        return ""

    def sites(self) -> "dict[str, Hazard]":
        """The hazard at each of several sites, for a hazard that has several."""
        return {}

    def buildings(self) -> Buildings | None:
        """The buildings at its sites, for a hazard that knows their positions."""
        return None

    def surroundings(self) -> Surroundings:
        """The map on which those buildings are drawn."""
        return Surroundings()

    def exceedance_rate(self, pressure: ArrayLike) -> Floats:
        """The annual rate of events that reach a pressure: one over its return period."""
        values = positive("pressure", pressure)
        return plain(self.rates(values.ravel()).reshape(values.shape))

    def pressure_at(self, return_period: ArrayLike) -> Floats:
        """The pressure with this return period in years; zero if no avalanche arrives so often."""
        periods = positive("return_period", return_period)
        wanted = (1 - 1e-12) / periods.ravel()
        low = np.full(len(wanted), LEAST_PRESSURE)
        ratio = MOST_PRESSURE / LEAST_PRESSURE
        while ratio > 1 + 1e-15:
            # Trying several pressures at once costs little more than trying one.
            ratio **= 1 / _TRIALS
            trials = low[:, np.newaxis] * ratio ** np.arange(_TRIALS)
            reached = self.rates(trials.ravel()).reshape(trials.shape) >= wanted[:, np.newaxis]
            low = np.where(reached, trials, low[:, np.newaxis]).max(axis=1)
        return plain(np.where(low > LEAST_PRESSURE, low, 0.0).reshape(periods.shape))

    def table_columns(self) -> Columns:
        periods = np.array(TABLE_PERIODS)
        shortest, longest = known_periods(self)
        return {
            "return_period": (periods, "year"),
            "pressure": (self.pressure_at(periods), "Pa"),
            "extrapolated": ((periods < shortest * (1 - 1e-9)) | (periods > longest), ""),
        }

    def figures(self) -> Sequence[Figure]:
        last = self.longest_return_period()
        periods = np.geomspace(1, last if 1e4 < last < math.inf else 1e4, 300)
        sites = self.sites() or {"": self}
        ranked = sorted(sites, key=lambda name: -sites[name].known_range()[1])
        marks = []
        for colour, name in enumerate(ranked[:_MOST_SITES_DRAWN]):
            pressure = sites[name].pressure_at(periods)
            shortest, longest = known_periods(sites[name])
            known = np.where((shortest <= periods) & (periods <= longest), pressure, np.nan)
            marks.append(Line(periods, known, name, "-", colour))
            marks.append(Line(periods, pressure, "", ":", colour))
        # A steep extrapolation must not flatten the data.
        most = 3 * sites[ranked[0]].known_range()[1]
        steep = 0 < most < max(np.nanmax(mark.y, initial=0) for mark in marks[1::2])
        limits = (-most / 30, most) if steep else (None, None)
        axis = Axis("Peak pressure at the site", "Pa", limits=limits)
        if mean := self.predictive():
            label = "With the uncertainty of the records"
            marks.append(Line(periods, mean.pressure_at(periods), label, "--", 1))
        marks.append(Line([], [], "Beyond the data", ":", "0.3"))
        where = "the most exposed sites" if len(sites) > 1 else "the site"
        caption = f"Pressure at {where}, with no dam."
        return [Figure(caption, PERIOD_AXIS, axis, marks, legend="upper left")]


@component()
class PredictiveHazard(Hazard):
    """The mean of the hazards of an `ensemble`, whose events are the `sample`."""

    ensemble: Ensemble = internal()
    sample: Events = attrs.field(repr=False)

    def __attrs_post_init__(self) -> None:
        """Skip the checks, as the arrays here are not a batch of walls."""

    def events(self) -> Events:
        return self.sample

    def rates(self, pressure: FloatArray) -> FloatArray:
        return self.sample.rates(pressure)

    def longest_return_period(self) -> float:
        return self.sample.longest_return_period()


def known_periods(hazard: Hazard) -> tuple[float, float]:
    """The shortest and the longest return period that the hazard's data cover."""
    if given := hazard.given_pressures():
        return min(given), max(given)
    ends = np.clip(hazard.known_range(), LEAST_PRESSURE, MOST_PRESSURE)
    with np.errstate(divide="ignore", over="ignore"):
        shortest, longest = 1 / hazard.rates(ends)
    return (
        float(shortest) if ends[0] > LEAST_PRESSURE else 0.0,
        min(hazard.longest_return_period(), longest if ends[1] < MOST_PRESSURE else math.inf),
    )


def first_reached_of(hazard: Hazard) -> float | None:
    """The return period from which a table of pressures reaches its site, if it has that field."""
    return getattr(hazard, "first_reached", None) if hazard.given_pressures() else None


def not_reached(hazard: Hazard) -> str | None:
    """The words for a site at which all the given pressures are zero."""
    given = hazard.given_pressures()
    if not given or any(given.values()):
        return None
    return f"not reached up to {in_years(max(given))}"


def pressure_bounds(hazard: Hazard, period: float) -> tuple[float, float]:
    """The lower and upper bound of the pressure at a return period, from the hazard's data."""
    shortest, longest = known_periods(hazard)
    if period < shortest and period <= (first_reached_of(hazard) or 0):
        return 0.0, 0.0
    nearest = min(max(period, shortest), longest)
    pressure = float(hazard.pressure_at(nearest)) if nearest < math.inf else 0.0
    # Design return periods are computed, and so miss a round number by a rounding error.
    if math.isclose(period, nearest, rel_tol=1e-9):
        return pressure, pressure
    return (pressure, math.inf) if period > nearest else (0.0, pressure)


def in_years(period: float) -> str:
    """A return period in a sentence."""
    return f"{period:,.0f} years" if period >= 10 else f"{period:.2g} years"


def rounded_up(needed: float) -> float:
    """Round up to two significant digits, so that advice never asks for too little."""
    step = 10.0 ** (math.floor(math.log10(needed)) - 1)
    return step * math.ceil((1 - 1e-9) * needed / step)


def support_of(hazard: Hazard) -> Caution:
    """A warning that gives the longest return period that the hazard's data support."""
    wording = (
        "The hazard's data support return periods up to {years} only. Add data for rarer events."
    )
    return Caution("short_hazard", wording, years=in_years(hazard.longest_return_period()))


def positive(name: str, given: ArrayLike) -> FloatArray:
    """An argument that must be positive numbers."""
    values = np.asarray(given)
    if values.dtype.kind not in "iuf" or not np.all((values > 0) & np.isfinite(values)):
        raise InputError("must be a positive number, or an array.", field=name, value=given)
    return values.astype(float)
