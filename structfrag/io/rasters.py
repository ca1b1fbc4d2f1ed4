"""Grids of peak pressure, as AvaFrame writes them, and the hazard that they make."""

import re
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import ClassVar

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray
from structfrag.core.component import component
from structfrag.core.errors import InputError
from structfrag.core.fields import choice, files, quantity, series
from structfrag.core.specs import Rule
from structfrag.hazards.base import Hazard
from structfrag.hazards.curve import EXTRAPOLATIONS, HazardCurve
from structfrag.io.files import read_text

_MOST_BYTES, _MOST_CELLS = 1_000_000_000, 100_000_000
_HEADER = re.compile(
    r"\s*(ncols|nrows|[xy]ll(?:corner|center)|cellsize|d[xy]|nodata_value)\s+(\S+)", re.I
)


@attrs.frozen(kw_only=True, eq=False)
class Grid:
    """The first row is north. Cells with no data are NaN."""

    values: FloatArray
    west: float
    north: float
    width: float
    height: float

    def at(self, x: FloatArray, y: FloatArray) -> FloatArray:
        """The value of the cell that holds each point."""
        column, row = (
            np.floor((x - self.west) / self.width),
            np.floor((self.north - y) / self.height),
        )
        rows, columns = self.values.shape
        inside = (column >= 0) & (column < columns) & (row >= 0) & (row < rows)
        found = np.full(len(x), np.nan)
        found[inside] = self.values[row[inside].astype(int), column[inside].astype(int)]
        if np.any(unknown := ~(found >= 0)):
            site = np.argmax(unknown)
            raise InputError(
                f"has no pressure at x = {x[site]:.10g}, y = {y[site]:.10g}. It spans x from "
                f"{self.west:.10g} to {self.west + columns * self.width:.10g} and y from "
                f"{self.north - rows * self.height:.10g} to {self.north:.10g}. Check the site."
            )
        return found


def read_grid(path: Path) -> Grid:
    """An ESRI ASCII grid, or a GeoTIFF."""
    if path.stem.lower().endswith(("_pfv", "_pft")):
        raise InputError("holds velocity or thickness. Give the pressure grid, which ends in _ppr.")
    return _geotiff(path) if path.suffix.lower() in (".tif", ".tiff") else _ascii_grid(path)


def _ascii_grid(path: Path) -> Grid:
    text, header, start = read_text(path, _MOST_BYTES).replace(",", "."), {}, 0
    try:
        while match := _HEADER.match(text, start):
            header[match[1].lower()], start = float(match[2]), match.end()
        rows, columns = int(header["nrows"]), int(header["ncols"])
        width, height = (header.get(key) or header["cellsize"] for key in ("dx", "dy"))
        west, south = (
            header[f"{axis}llcorner"]
            if f"{axis}llcorner" in header
            else header[f"{axis}llcenter"] - size / 2
            for axis, size in (("x", width), ("y", height))
        )
        if not 0 < rows * columns <= _MOST_CELLS or min(rows, width, height) <= 0:
            raise InputError(f"must have from 1 to {_MOST_CELLS:,} cells, of positive size.")
        values = np.concatenate(
            [np.array(line.split(), dtype=float) for line in text[start:].split("\n")]
        )
    except KeyError as missing:
        raise InputError(f"is no ESRI ASCII grid: its header lacks {missing.args[0]}.") from None
    except InputError:
        raise
    except (ValueError, OverflowError) as error:
        raise InputError(f"holds something that is not a number: {error}.") from None
    if len(values) != rows * columns:
        raise InputError(
            f"has {len(values):,} values for {rows} rows of {columns}. Export it again."
        )
    values[values == header.get("nodata_value", np.nan)] = np.nan
    return Grid(
        values=values.reshape(rows, columns),
        west=west,
        north=south + rows * height,
        width=width,
        height=height,
    )


def _geotiff(path: Path) -> Grid:
    try:
        import rasterio
    except ImportError:
        raise InputError('needs rasterio. Install the extra: pip install ".[rasters]".') from None
    if not path.is_file():
        raise InputError("cannot be read. Check the path.")
    try:
        # Naming the driver keeps a file from pointing to other files or addresses.
        with rasterio.open(path.resolve(), driver="GTiff") as source:
            to = source.transform
            if to.b or to.d or to.a <= 0 or to.e >= 0 or source.width * source.height > _MOST_CELLS:
                raise InputError(f"must have north up, and at most {_MOST_CELLS:,} cells.")
            values = source.read(1, masked=True).astype(float).filled(np.nan)
    except rasterio.RasterioIOError as error:
        raise InputError(f"is no GeoTIFF: {error}") from None
    return Grid(values=values, west=to.c, north=to.f, width=to.a, height=-to.e)


@component("rasters")
class Rasters(Hazard):
    """One grid for each return period, read at the sites (`x`, `y`); the first is the main one.

    The grids hold ρ v² in kPa, which is the pressure for a `drag` of 2.
    """

    assumptions: ClassVar[str] = (
        "The peak pressure in each site's own cell, joined over return periods by straight lines "
        "on log-log paper. The grids' own errors are not counted."
    )

    grids: tuple[str, ...] = files()
    return_periods: FloatArray = series("year")
    x: FloatArray = series("m", column="x")
    y: FloatArray = series("m", column="y")
    drag: float = quantity(default=2.0, below=100.0)
    extrapolation: str = choice(*EXTRAPOLATIONS, default="power_law")

    def rules(self) -> Iterator[Rule]:
        periods = self.return_periods
        holds = len(periods) == len(self.grids) and np.all(np.diff(periods, prepend=0.0) > 0)
        yield Rule(
            field="return_periods", holds=holds, message="must rise, with one for each grid."
        )
        yield Rule(
            field="y",
            holds=len(self.x) == len(self.y) <= 10_000,
            message="must be as many as x, and at most 10,000.",
        )

    @cached_property
    def _pressures(self) -> FloatArray:
        """One row for each grid, one column for each site."""
        rows = []
        for name in self.grids:
            try:
                rows.append(read_grid(Path(name)).at(self.x, self.y))
            except InputError as error:
                raise error.in_file(name) from None
        return 1e3 * self.drag / 2 * np.array(rows)

    @cached_property
    def _curves(self) -> list[HazardCurve]:
        return [
            HazardCurve(
                return_periods=self.return_periods, pressures=each, extrapolation=self.extrapolation
            )
            for each in np.maximum.accumulate(self._pressures).T
        ]

    def rates(self, pressure: FloatArray) -> FloatArray:
        return self._curves[0].rates(pressure)

    def known_range(self) -> tuple[float, float]:
        return self._curves[0].known_range()

    def longest_return_period(self) -> float:
        return self._curves[0].longest_return_period()

    def cautions(self) -> tuple[str, ...]:
        falls = bool(np.any(np.diff(self._pressures, axis=0) < 0))
        text = "At some site a rarer grid has a lower pressure. The higher one is kept for both."
        where = "At the first site: " * (len(self.x) > 1)
        return (*(where + each for each in self._curves[0].cautions()), *[text] * falls)

    def sites(self) -> dict[str, Hazard]:
        names = (f"{x:.10g}, {y:.10g}" for x, y in zip(self.x, self.y, strict=True))
        return dict(zip(names, self._curves, strict=True)) if len(self.x) > 1 else {}
