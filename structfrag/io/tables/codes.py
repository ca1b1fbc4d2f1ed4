"""Applies the codes that stand for zero or for a missing value in a column of numbers."""

from collections.abc import Sequence

import numpy as np

from structfrag.core.arrays import BoolArray, FloatArray
from structfrag.core.errors import InputError
from structfrag.io.tables.cells import Cell, Cells, MeantBlank, Number
from structfrag.io.tables.layout import NEGATIVE, Code, Layout
from structfrag.io.tables.selection import is_code

_NINES = [10.0**digits - last for digits in range(2, 8) for last in (1, 0.1, 0.01, 0.001)]
_USUAL_CODES = np.array([*_NINES, 6999, 7999, 32767, 32768, 65535])


def with_text_codes(cells: Cells, layout: Layout) -> Cells:
    """Replace codes such as "T" for a trace of snow, before the numbers are read."""
    meanings: dict[Code, Cell] = {
        **dict.fromkeys(layout.missing or (), ""),
        **dict.fromkeys(layout.zero, Number(0.0)),
    }
    if not (texts := [code for code in meanings if isinstance(code, str) and code != NEGATIVE]):
        return cells
    plain = [(line, "" if isinstance(cell, MeantBlank) else cell) for line, cell in cells]
    distinct = {cell for _, cell in plain}
    found = {cell: meanings[code] for cell in distinct for code in texts if is_code(cell, code)}
    return [(line, found.get(cell, cell)) for line, cell in plain]


def with_number_codes(
    values: FloatArray, cells: Cells, name: str, layout: Layout, *, guess: bool
) -> FloatArray:
    """Put 0 or NaN in place of each code. With `guess`, codes like -9999 need not be listed."""
    values = np.where(np.isin(values, _numbers(layout.zero)), 0.0, values)
    if layout.missing is not None:
        values[np.isin(values, _numbers(layout.missing))] = np.nan
    elif guess:
        values[_usual_codes(values, cells, name, signed=NEGATIVE not in layout.zero)] = np.nan
    return np.maximum(values, 0.0) if NEGATIVE in layout.zero else values


def _numbers(codes: Sequence[Code]) -> list[float]:
    return [float(code) for code in codes if not isinstance(code, str)]


def _usual_codes(values: FloatArray, cells: Cells, name: str, *, signed: bool) -> BoolArray:
    """Find negative codes that are outside the range of the column. Positive ones are refused."""
    size = np.abs(values)
    suspect = np.isin(size.round(3), _USUAL_CODES.round(3)) | (size >= 1e30)
    others = values[~suspect & ~np.isnan(values)]
    low, high = (others.min(), others.max()) if len(others) else (0.0, np.inf)
    if (doubtful := suspect & (values >= 999) & (values > 2 * max(high, high - low))).any():
        row = int(doubtful.argmax())
        raise InputError(
            "This number may be a code for a missing value. If it is, add "
            f"missing = [{values[row]:.10g}] beside the file. If it is real, add missing = [].",
            field=f"line {cells[row][0]}, {name}",
            value=float(values[row]),
        )
    return np.asarray(suspect & (values < (low - (high - low) / 2 if signed and low < 0 else 0)))
