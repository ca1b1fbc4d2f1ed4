"""Reads grids of peak pressure: ESRI ASCII and GeoTIFF."""

import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import attrs
import numpy as np

from structfrag.core import hooks
from structfrag.core.arrays import BoolArray, FloatArray, IntArray
from structfrag.core.errors import InputError, show
from structfrag.io.coordinates import refuse_wrong_system
from structfrag.io.files import as_text, read_text, read_unpacked, unpacked_name
from structfrag.io.grid_holes import greatest_within, with_holes_filled
from structfrag.io.grid_names import refuse_other_quantities, unit_by_name
from structfrag.io.units import unit_size

_MOST_BYTES, _MOST_CELLS = 1_000_000_000, 100_000_000
_PIXELS, _MOST_BYTES_OF_A_PROJECTION = 300, 100_000
_HEADER = re.compile(
    r"\s*(ncols|nrows|[xy]ll(?:corner|center)|cellsize|d[xy]|nodata_value)\s+(\S+)", re.I
)
# In Pa. The first is ρ v² of dense snow at 70 m/s, and the second of no flow at all.
_MOST_IF_GUESSED, _MOST_PRESSURE = 2e6, 1e8
_OBSTACLE = (
    "If the building is an obstacle in the flow model, move the site to the cell in front of the "
    "wall that the flow hits."
)


@attrs.frozen(kw_only=True, eq=False)
class Grid:
    """A grid with north in its first row and NaN for no data. An unknown `unit` is empty."""

    values: FloatArray
    west: float
    north: float
    width: float
    height: float
    unit: str = ""
    states_its_unit: bool = False
    crs: str = ""

    def around(self, x: FloatArray, y: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
        """The x, the y and the values of a map of the points' surroundings."""
        margin = max(0.25 * np.ptp(x), 0.25 * np.ptp(y), 20 * self.width)
        east = self.west + self.width * (np.arange(self.values.shape[1]) + 0.5)
        north = self.north - self.height * (np.arange(self.values.shape[0]) + 0.5)
        near = (
            np.flatnonzero((at > own.min() - margin) & (at < own.max() + margin))
            for at, own in ((east, x), (north, y))
        )
        columns, rows = (each[:: 1 + len(each) // _PIXELS] for each in near)
        return east[columns], north[rows], self.values[np.ix_(rows, columns)]

    def at(
        self,
        x: FloatArray,
        y: FloatArray,
        *,
        no_data_is_zero: bool,
        names: Sequence[str] | None = None,
    ) -> FloatArray:
        """The value of the cell that holds each point. An error gives the point's name."""
        row, column, inside = self._cells(x, y)
        found = np.where(inside, self.values[row, column], np.nan)
        if no_data_is_zero:
            found[inside & np.isnan(found)] = 0.0
        if np.all(found >= 0):
            return found
        site = int(np.argmin(found >= 0))
        if not inside[site]:
            rows, columns = self.values.shape
            why = (
                f"The grid spans x from {self.west:.10g} to "
                f"{self.west + columns * self.width:.10g} and y from "
                f"{self.north - rows * self.height:.10g} to {self.north:.10g}. Check the "
                "coordinates of the site."
            )
        elif not np.isnan(found[site]):
            why = (
                "That cell is negative. If this value marks missing data, declare it as the "
                "no-data value of the grid."
            )
        elif self.on_buildings(x[[site]], y[[site]]) > 0:
            why = f"That cell has no data, but the flow passes around it. {_OBSTACLE}"
        else:
            why = (
                f"That cell has no data. {_OBSTACLE} Only if the flow does not come to the site at "
                'all, add nodata = "zero" to the hazard.'
            )
        building = f" for the building {show(names[site])}," if names and names[site] else ""
        raise InputError(
            f"has no pressure{building} at x = {x[site]:.10g}, y = {y[site]:.10g}. {why}"
        )

    def on_buildings(self, x: FloatArray, y: FloatArray) -> FloatArray:
        """The value at each point of the grid, or around it if it lies in a hole of the flow."""
        row, column, _ = self._cells(x, y)
        return with_holes_filled(self.values, row, column, min(self.width, self.height))

    def near(self, x: FloatArray, y: FloatArray, reach: float) -> FloatArray:
        """The greatest value within `reach` of each point, or in the next cell."""
        row, column, _ = self._cells(x, y)
        return greatest_within(self.values, row, column, reach / min(self.width, self.height))

    def _cells(self, x: FloatArray, y: FloatArray) -> tuple[IntArray, IntArray, BoolArray]:
        """The row and the column of each point, and whether it is on the grid at all."""
        row = np.floor((self.north - y) / self.height)
        column = np.floor((x - self.west) / self.width)
        rows, columns = self.values.shape
        inside = (column >= 0) & (column < columns) & (row >= 0) & (row < rows)
        return (row * inside).astype(int), (column * inside).astype(int), inside


@hooks.read_pressure_grid.provide
def read_pressure_grid(path: Path, unit: str | None, crs: str | None) -> Grid:
    """The grid in Pa. Its `unit` is the one that it came in, or empty if kPa was only a guess.

    The grid must agree with the `unit` and the coordinate system `crs`, where they are given.
    """
    stem = unpacked_name(path).stem
    refuse_other_quantities(stem)
    grid = _geotiff(path) if path.suffix.lower() in (".tif", ".tiff") else _ascii_grid(path)
    greatest = np.fmax.reduce(grid.values, axis=None, initial=0.0)
    known = _unit_of(greatest, in_file=grid.unit, in_case=unit, by_name=unit_by_name(stem))
    own_crs = grid.crs or _projection(path)
    if crs:
        rows, columns = grid.values.shape
        x = grid.west + columns * grid.width / 2
        y = grid.north - rows * grid.height / 2
        refuse_wrong_system(crs, own_crs, x, y)
    return attrs.evolve(
        grid,
        values=grid.values * _size_of(known or "kPa"),
        unit=known,
        states_its_unit=bool(grid.unit),
        crs=own_crs,
    )


def _unit_of(greatest: float, *, in_file: str, in_case: str | None, by_name: str) -> str:
    """The unit of a grid, which its `greatest` number must fit. It is empty if nothing gives it."""
    if in_file and in_case and _size_of(in_file) != unit_size(in_case, "Pa"):
        raise InputError(f"is in {show(in_file)}, but the hazard's unit is {show(in_case)}.")
    stated = in_file or in_case
    if not stated and by_name == "Pa":
        raise InputError(
            'has a name that r.avaflow uses for a pressure in Pa. Add unit = "Pa" to the hazard.'
        )
    size = _size_of(stated or "kPa")
    if greatest > _MOST_PRESSURE / (size if stated else 1.0):
        raise InputError(
            f"contains {greatest:.4g} {stated or 'kPa'}, which no flow reaches. Check its unit. If "
            "that value marks missing data, declare it as the no-data value of the grid."
        )
    if greatest > _MOST_IF_GUESSED / size and not stated:
        raise InputError(
            f"contains {greatest:.4g}, which is too much for an avalanche in kPa. Add its unit to "
            'the hazard, such as unit = "Pa".'
        )
    return stated or by_name


def _projection(grid: Path) -> str:
    """The text of the .prj file beside a grid."""
    path = grid.with_name(f"{unpacked_name(grid).stem}.prj")
    with suppress(InputError):
        return read_text(path, _MOST_BYTES_OF_A_PROJECTION).strip()
    return ""


def _size_of(unit: str) -> float:
    try:
        return unit_size(unit, "Pa")
    except InputError:
        raise InputError(f"is in {show(unit)}, which is not a unit of pressure.") from None


def _ascii_grid(path: Path) -> Grid:
    text, header, start = as_text(read_unpacked(path, _MOST_BYTES)).replace(",", "."), {}, 0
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
        raise InputError(
            f"is not an ESRI ASCII grid: its header lacks {missing.args[0]}."
        ) from None
    except InputError:
        raise
    except (ValueError, OverflowError) as error:
        raise InputError(f"contains something that is not a number: {error}.") from None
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
            if source.count > 1:
                raise InputError(f"has {source.count} bands. Export the peak pressure alone.")
            stored = source.read(1, masked=True).astype(float).filled(np.nan)
            values = stored * source.scales[0] + source.offsets[0]
            tags = {key.lower(): v for key, v in (source.tags() | source.tags(1)).items()}
            unit = source.units[0] or tags.get("units") or tags.get("unit") or ""
            crs = source.crs.to_wkt() if source.crs else ""
    except rasterio.RasterioIOError as error:
        raise InputError(f"is not a GeoTIFF file: {error}") from None
    return Grid(
        values=values, west=to.c, north=to.f, width=to.a, height=-to.e, unit=unit.strip(), crs=crs
    )
