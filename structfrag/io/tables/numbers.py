"""Reads a column of numbers, with their decimal marks and their units."""

import re
from collections.abc import Iterable
from contextlib import suppress
from functools import cache

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray
from structfrag.core.errors import InputError, show
from structfrag.io.tables.cells import (
    NEVER_COMPUTED,
    SCALED,
    UNCOMPUTED,
    Cell,
    Cells,
    Number,
    is_blank,
    looks_numeric,
)
from structfrag.io.units import split_quantity, unit_size

_PLAIN_NUMBER = re.compile(r"[+-]?[0-9]*\.?[0-9]+(?:[eE][+-]?[0-9]+)?")
_EITHER_MARK = re.compile(r"(?<![0-9.,])[1-9][0-9]{0,2}[.,][0-9]{3}(?![0-9.,eE])")
_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{2,4}$|\d\d?\.? ?[A-Za-zäéû]{3,4}\.?$")
_PEOPLE = re.compile(r"pers(on\w*|\.)?|people|count|number|nombre|anzahl|numero|antall|#", re.I)
# Spreadsheets that write points between thousands separate their cells by these.
_SPREADSHEET_SEPARATORS = ";", "\t"


@attrs.frozen
class DecimalMark:
    """What the cells of a table show about its decimal mark.

    `sign` holds the point, the comma, both or neither. With `either`, even a point may mark
    thousands. With `certain`, the other of the two signs is known to mark thousands.
    """

    sign: str
    either: bool = False
    certain: bool = False


def decimal_mark(cells: Iterable[Cell], separator: str) -> DecimalMark:
    """Find the decimal mark from the cells in which it cannot be a mark for thousands."""
    clear = _EITHER_MARK.sub(
        "", " ".join(c for c in cells if isinstance(c, str) and not c.isdecimal())
    )
    found = "".join(
        mark for mark in ".," if re.search(rf"(?<![\d{mark}])\d*[{mark}]\d+(?![\d.,])", clear)
    )
    either = not found and separator in _SPREADSHEET_SEPARATORS
    # A cell like 1.850,25 shows both marks, so it settles 2.200 too.
    return DecimalMark(found, either, found == "," and bool(re.search(r"\d\.\d{3},\d", clear)))


def read_numbers(
    cells: Cells, name: str, written: str, unit: str, mark: DecimalMark
) -> tuple[FloatArray, FloatArray]:
    """The numbers as they are written, with NaN for a blank, and the factor to SI for each."""
    if (written or unit in ("", "year")) and (plain := _all_plain(cells, mark)) is not None:
        # A unit that does not fit is reported below, with its line.
        with suppress(InputError):
            return plain, np.full(len(cells), _size(written, unit))
    values, sizes = np.full(len(cells), np.nan), np.ones(len(cells))
    faults: list[InputError] = []
    for row, (line, cell) in enumerate(cells):
        if is_blank(cell):
            continue
        try:
            values[row], own_unit = _number(cell, mark)
            # Nobody gives a return period in anything but years.
            if unit not in ("", "year") and not (own_unit or written):
                raise InputError(
                    f'The number has no unit. Put the unit in the header, as in "{name} [{unit}]", '
                    f'or beside the file: columns = {{ {name} = "its heading [{unit}]" }}. With a '
                    f'position, write it like [2, "{unit}"].'
                )
            sizes[row] = _size(own_unit, unit) if own_unit else _heading_size(written, unit, name)
        except InputError as error:
            problem = error.problem
            if _DATE.match(str(cell)):
                problem = (
                    "The cell holds a date where a number belongs. A spreadsheet may have turned "
                    "the number into a date, so type it again."
                )
            faults.append(InputError(problem, field=f"line {line}, {name}", value=str(cell)))
            if len(faults) > 100:
                break
    if len(faults) > 1:
        count = "Over 100" if len(faults) > 100 else f"{len(faults)}"
        faults[0].problem += f" ({count} cells of this column cannot be read.)"
    if faults:
        raise faults[0]
    return values, sizes


def _all_plain(cells: Cells, mark: DecimalMark) -> FloatArray | None:
    """A fast way to read a column that holds nothing but digits, signs and decimal points."""
    texts = [cell for _, cell in cells if isinstance(cell, str)]
    joined = ";".join(texts)
    if len(texts) < len(cells) or re.search(r"[^0-9.;eE+-]", joined):
        return None
    if (mark.either or "," in mark.sign) and _EITHER_MARK.search(joined):
        return None
    try:
        return np.array([float(text or "nan") for text in texts])
    except ValueError:
        return None


def _heading_size(written: str, unit: str, name: str) -> float:
    try:
        return _size(written, unit)
    except InputError as error:
        error.problem += (
            f" If {show(written)} is a part of the heading and not a unit, repeat it and add the "
            f'unit: columns = {{ {name} = "its heading ({written}) [{unit or "-"}]" }}.'
        )
        raise


@cache
def _size(written: str, unit: str) -> float:
    if not unit and _PEOPLE.fullmatch(written):
        return 1.0
    return unit_size(split_quantity(f"1 {written}")[1], unit) if written else 1.0


def _number(cell: Cell, mark: DecimalMark) -> tuple[float, str]:
    if isinstance(cell, Number):
        # A format's text may be anything, such as the mark between thousands.
        return cell.value, cell.unit if re.search(r"[^\W\d]|%", cell.unit) else ""
    if cell == SCALED:
        raise InputError(
            "The format of this cell shows only a thousandth of the number that it holds. Give the "
            "cell a plain number format."
        )
    if cell == UNCOMPUTED:
        raise InputError(NEVER_COMPUTED)
    if not looks_numeric(cell) and not looks_numeric(cell.replace(" ", "")):
        raise InputError(
            "The cell is not a number. Fix it, or if it is a code, list it in the key missing or "
            "zero beside the file."
        )
    if either := _EITHER_MARK.search(cell):
        if mark.either:
            raise InputError(
                f"The number is ambiguous. No other cell shows whether {show(either[0][-4])} marks "
                'decimals or thousands. Add decimal = "." or decimal = "," beside the file.'
            )
        if "," in mark.sign and "." in either[0] and not mark.certain:
            raise InputError(
                "The number is ambiguous. Other cells have decimal commas, so its point may mark "
                'thousands. If it does, add decimal = "," beside the file.'
            )
        if mark.sign in (".", ","):
            cell = cell.replace("." if mark.sign == "," else ",", "").replace(",", ".")
    if _PLAIN_NUMBER.fullmatch(cell):
        return float(cell), ""
    return split_quantity(cell)
