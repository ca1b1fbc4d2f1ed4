"""A hazard that is read from grids of peak pressure."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import ClassVar, Literal

import numpy as np

from structfrag.core.arrays import FloatArray, Series
from structfrag.core.batch import unchecked_copy
from structfrag.core.component import component
from structfrag.core.errors import show
from structfrag.core.fields import choice, files, labels, quantity, series, text
from structfrag.core.hints import FromAnything, FromCollection
from structfrag.core.specs import MONEY, Rule
from structfrag.hazards.base import Hazard
from structfrag.hazards.buildings import Buildings, Surroundings, distinct, position_name
from structfrag.hazards.curve import (
    Extrapolation,
    HazardCurve,
    first_reached_field,
    first_reached_rule,
)
from structfrag.hazards.site_pressures import SitePressures, read_site_pressures

_MOST_SITES = 200_000
_OF_A_BUILDING = "names", "types", "values", "occupants"


@component("rasters")
class Rasters(Hazard):
    """A hazard from one pressure grid for each return period, read at the sites (`x`, `y`).

    The first site is the main one. The grids contain ρ v² in their `unit`, which is the pressure
    for a `drag` coefficient of 2.
    """

    assumptions: ClassVar[str] = (
        "The peak pressure of each site is read from the grid cell that contains the site. A site "
        "in a hole of the flow gets the pressure around that hole. "
        "Between the return periods, it is interpolated linearly on logarithmic axes, except "
        "where it rises more than tenfold. Errors in the grids themselves are not taken into "
        "account."
    )

    grids: FromCollection[tuple[str, ...]] = files(
        doc="Grids of peak pressure; one file for each return period."
    )
    return_periods: Series = series("year", doc="Return period of each grid.")
    x: Series = series("m", column="x", doc="Easting of each site.")
    y: Series = series("m", column="y", doc="Northing of each site.")
    drag: float = quantity(default=2.0, below=100.0, doc="Drag coefficient of the wall.")
    extrapolation: Extrapolation = choice(
        default="none", doc="Extrapolation beyond the return periods of the grids."
    )
    first_reached: float | None = first_reached_field()
    unit: Literal["Pa", "kPa", "MPa"] | None = choice(
        default=None, doc="Pressure unit of the grids; needed if the files do not state it."
    )
    nodata: Literal["refuse", "zero"] = choice(
        default="refuse", doc="Treatment of grid cells without data."
    )
    names: FromAnything[Sequence[str]] = labels(
        default=None, column="name", doc="Name of each building."
    )
    types: FromAnything[Sequence[str]] = labels(
        default=None, column="type", doc="Type of each building."
    )
    values: FromAnything[FloatArray] = series(
        MONEY,
        default=None,
        column="value",
        blanks=True,
        doc="Value of each building; in any one currency.",
    )
    occupants: FromAnything[FloatArray] = series(
        default=None, column="occupants", blanks=True, doc="Number of occupants of each building."
    )
    crs: str | None = text(
        default=None,
        doc='Coordinate system of the grids; such as "EPSG:2056", where they do not give it.',
    )

    def rules(self) -> Iterator[Rule]:
        periods = self.return_periods
        holds = len(periods) == len(self.grids) and np.all(np.diff(periods, prepend=0.0) > 0)
        yield Rule(
            field="return_periods",
            holds=holds,
            message="must increase, with one return period for each grid.",
        )
        yield first_reached_rule(self.first_reached, periods)
        yield Rule(
            field="y",
            holds=len(self.x) == len(self.y) <= _MOST_SITES,
            message=f"must have as many values as x, and at most {_MOST_SITES:,}.",
        )
        for field in _OF_A_BUILDING:
            alike = (own := getattr(self, field)) is None or len(own) == len(self.x)
            yield Rule(field=field, holds=alike, message="must have as many values as x.")
        for field in ("values", "occupants"):
            if (own := getattr(self, field)) is not None and np.any(own < 0):
                name, value = self._names[int(np.argmax(own < 0))], own[own < 0][0]
                message = f"must not be negative, but the building {show(name)} has {value:g}."
                yield Rule(field=field, holds=False, message=message)
        is_code = self.crs is None or bool(re.fullmatch(r"(?i)EPSG:\d{4,6}", self.crs))
        yield Rule(field="crs", holds=is_code, message='must be a code such as "EPSG:2056".')

    @cached_property
    def _names(self) -> list[str]:
        """A site without a name is called by its coordinates."""
        rows = zip(self.names or [""] * len(self.x), self.x.tolist(), self.y.tolist(), strict=True)
        return [name or position_name(x, y) for name, x, y in rows]

    @cached_property
    def _read(self) -> SitePressures:
        return read_site_pressures(
            self.grids,
            return_periods=self.return_periods,
            x=self.x,
            y=self.y,
            names=self.names,
            drag=self.drag,
            unit=self.unit,
            no_data_is_zero=self.nodata == "zero",
            crs=self.crs,
        )

    @cached_property
    def _curves(self) -> list[HazardCurve]:
        pressures = self._read.pressures
        first = HazardCurve(
            return_periods=self.return_periods,
            pressures=pressures[0],
            extrapolation=self.extrapolation,
            first_reached=self.first_reached,
        )
        return [unchecked_copy(first, {"pressures": each}) for each in pressures]

    def rates(self, pressure: FloatArray) -> FloatArray:
        return self._curves[0].rates(pressure)

    def known_range(self) -> tuple[float, float]:
        return self._curves[0].known_range()

    def longest_return_period(self) -> float:
        return self._curves[0].longest_return_period()

    def given_pressures(self) -> dict[float, float]:
        return self._curves[0].given_pressures()

    def cautions(self) -> tuple[str, ...]:
        of_one_site = self._curves[0].cautions() if len(self.x) == 1 else ()
        return *of_one_site, *self._read.warnings

    def sites(self) -> dict[str, Hazard]:
        return (
            dict(zip(distinct(self._names), self._curves, strict=True)) if len(self.x) > 1 else {}
        )

    def buildings(self) -> Buildings:
        unknown = np.full(len(self.x), np.nan)
        return Buildings(
            names=self._names,
            types=self.types or [""] * len(self.x),
            x=self.x,
            y=self.y,
            values=unknown if self.values is None else self.values,
            occupants=unknown if self.occupants is None else self.occupants,
            is_described=any(getattr(self, field) is not None for field in _OF_A_BUILDING),
        )

    def surroundings(self) -> Surroundings:
        return self._read.surroundings


def main_site(hazard: Hazard) -> Hazard:
    """The curve of the first site of grids, or else the hazard itself."""
    return hazard._curves[0] if type(hazard) is Rasters else hazard
