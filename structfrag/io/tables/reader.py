"""Reads columns of numbers from a text table, as spreadsheets and data loggers save them."""

import csv
import re
import unicodedata
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from difflib import SequenceMatcher
from functools import cache
from itertools import repeat
from pathlib import Path

import numpy as np

from structfrag.core.arrays import FloatArray
from structfrag.core.errors import InputError
from structfrag.core.specs import DATE
from structfrag.io.dates import read_dates
from structfrag.io.files import read_text
from structfrag.io.units import split_quantity, unit_size

_MOST_BYTES = 100_000_000
_MOST_TITLE_LINES = 200
_MISSING = "n/a", "na", "nan", "null", "none"
_MISSING_CODE = re.compile(r"-99+(?:[.,][09]*)?")
_SUFFIXES = "m", "cm", "mm", "km", "m/s", "s", "ms", "pa", "kpa", "mpa", "years"
_SEPARATORS = ";\t|, "
# A spreadsheet's error, such as #DIV/0! or #N/A, is no comment.
_COMMENT = re.compile(
    r"\s*#(?![A-ZÄÖÜ#][A-ZÄÖÜ/0.#]*[!?]?\s*[;|,\t]|[A-Z/0]+[!?]\s|N/A)|\s*#+[ \t]*$"
)
_HEADING = re.compile(r"(?P<name>[^\[(]*)(?:[\[(](?P<unit>[^\])]*)[\])])?")
_PLAIN_NUMBER = re.compile(r"[+-]?[0-9]*[.,]?[0-9]+(?:[eE][+-]?[0-9]+)?")
_EITHER_MARK = re.compile(r"(?<![0-9.,])[1-9][0-9]{0,2}[.,][0-9]{3}(?![0-9.,eE])")


def read_table(
    path: Path,
    units: Mapping[str, str],
    *,
    optional: Collection[str] = (),
    gaps: Collection[str] = (),
    headings: Mapping[str, str] | None = None,
) -> dict[str, FloatArray]:
    """The named columns, each in its given unit. Other columns are ignored.

    Rows that are blank in one of `gaps` are left out. `headings` gives a column's name in the file
    where that differs, and may add its unit.
    """
    try:
        lines = read_text(path, _MOST_BYTES).split("\n")
        asked = {name: _heading((headings or {}).get(name, name)) for name in units}
        required = {asked[name][0]: unit for name, unit in units.items() if name not in optional}
        separator, start, cells = _find_header(lines, required)
        rows = _rows(lines, start, separator, len(cells))
        found = {name: _place(cells, asked[name][0], unit) for name, unit in units.items()}
        places = {name: place[0] for name, place in found.items() if place}
        _refuse_near_misses(cells, [name for name in units if name not in places], places.values())
        written = {name: place[1] for name, place in found.items() if place}
        if rows and _is_unit_row([rows[0][1][place] for place in places.values()]):
            number, under = rows.pop(0)
            for name, place in places.items():
                if written[name] and _unit(under[place]) not in ("", written[name]):
                    raise InputError("has two units. Keep one.", field=f"line {number}, {name}")
                written[name] = written[name] or _unit(under[place])
        rows = [row for row in rows if not any(_is_gap(row[1][places[name]]) for name in gaps)]
        if not rows:
            raise InputError("has a header but no rows. Add the values below it.")
        numeric = [place for name, place in places.items() if units[name] != DATE]
        mark = _decimal_mark([row[place] for _, row in rows for place in numeric])
        return {
            name: read_dates([(number, row[place]) for number, row in rows], name)
            if units[name] == DATE
            else _column(rows, place, name, written[name] or asked[name][1], units[name], mark)
            for name, place in places.items()
        }
    except csv.Error as error:
        raise InputError(f"is not a table: {error}.", file=str(path)) from None
    except InputError as error:
        raise error.in_file(path) from None


def _refuse_near_misses(cells: list[str], absent: list[str], taken: Collection[int]) -> None:
    """An optional column under a slightly wrong heading would be left out unnoticed."""
    for place, cell in enumerate(cells):
        own = _heading(cell)[0]
        for name in absent if place not in taken else ():
            if own.startswith(name) or SequenceMatcher(None, own, name).ratio() > 0.88:
                problem = f'is nearly the column "{name}". Rename it to that, or to something else.'
                raise InputError(problem, field="header", value=cell)


def _is_gap(cell: str) -> bool:
    return cell.casefold() in ("", "-", "#n/a", *_MISSING) or bool(_MISSING_CODE.fullmatch(cell))


def _cells(line: str, separator: str) -> list[str]:
    if separator == " ":
        return re.findall(r"[^\s\[(]+(?:\s*[\[(][^\])]*[\])])?|\S+", line.replace('"', ""))
    (cells,) = csv.reader([line], delimiter=separator, skipinitialspace=True)
    return [cell.strip() for cell in cells]


def _heading(cell: str) -> tuple[str, str]:
    match = _HEADING.match(cell)
    assert match
    name = unicodedata.normalize("NFKC", match["name"]).casefold()
    return "_".join(re.findall(r"[^\W_]+", name)), _unit(match["unit"] or "")


def _unit(text: str) -> str:
    text = text.strip("[]() ")
    return "" if text in ("-", "–", "1") else text


def _is_unit_row(cells: list[str]) -> bool:
    missing = any(cell.casefold() in _MISSING or cell.startswith("#") for cell in cells)
    return not missing and not any(re.match(r"[-+−.,]*\d(?!/)", cell) for cell in cells)


def _find_header(lines: list[str], names: Mapping[str, str]) -> tuple[str, int, list[str]]:
    """The separator, the number of the header's line, and its cells."""
    for number, line in enumerate(lines[:_MOST_TITLE_LINES], start=1):
        splits = [
            (each, _cells(line.lstrip("# "), each)) for each in _SEPARATORS if line.strip("# ")
        ]
        # A line that stays whole can pass for its first column, so that reading comes last.
        for separator, cells in sorted(splits, key=lambda split: len(split[1]) < 2):
            found = cells and all(_place(cells, name, unit) for name, unit in names.items())
            # A title can name the columns too, but no numbers stand under its words.
            if found and (separator != " " or _has_like_row(lines, number, cells)):
                return separator, number, cells
    raise InputError(
        f"has no header with the columns {', '.join(names)}. Name them in one row, each with its "
        'unit, such as "pressure [kPa]", or give their names in a table of columns.'
    )


def _has_like_row(lines: list[str], number: int, cells: list[str]) -> bool:
    below = (_cells(line, " ") for line in lines[number : number + 5])
    return any(len(row) == len(cells) and any(map(_PLAIN_NUMBER.fullmatch, row)) for row in below)


def _place(cells: list[str], name: str, unit: str) -> tuple[int, str] | None:
    """The column with a name, and its unit as written: in brackets, or as in distance_m."""
    places = []
    for place, (own, written) in enumerate(map(_heading, cells)):
        if own == name:
            places.append((place, written or _fitting(own.rpartition("_")[2] * ("_" in own), unit)))
        elif own.startswith(f"{name}_") and (suffix := _fitting(own[len(name) + 1 :], unit)):
            places.append((place, written or suffix))
    if len(places) > 1:
        raise InputError("heads two columns. Rename one.", field=name)
    return places[0] if places else None


def _fitting(suffix: str, unit: str) -> str:
    """The end of a heading as a unit, if it is a common one that suits the column."""
    written = suffix.replace("_", "/")
    if written not in _SUFFIXES or unit in ("", DATE):
        return ""
    with suppress(InputError):
        unit_size(written, unit)
        return written
    return ""


def _records(lines: list[str], separator: str) -> Iterator[tuple[int, list[str]]]:
    """Each row with the number of its last line, since a quoted cell may span several."""
    if separator == " ":
        yield from enumerate((_cells(line, separator) for line in lines), start=1)
        return
    reader = csv.reader(
        map(str.strip, lines, repeat(" ")), delimiter=separator, skipinitialspace=True, strict=True
    )
    for cells in reader:
        yield reader.line_num, [cell.strip() for cell in cells]


def _rows(lines: list[str], start: int, separator: str, width: int) -> list[tuple[int, list[str]]]:
    rows = []
    kept = ["" if _COMMENT.match(line) else line for line in lines[start:]]
    for number, cells in _records(kept, separator):
        number += start
        if not any(cells):
            continue
        if any(cells[width:]) or (separator == " " and len(cells) < width):
            advice = " With decimal commas, separate by semicolons." if separator == "," else ""
            problem = f"has {len(cells)} cells under a header of {width}.{advice}"
            raise InputError(problem, field=f"line {number}", value=lines[number - 1])
        rows.append((number, cells + [""] * (width - len(cells))))
    return rows


def _decimal_mark(cells: list[str]) -> str:
    """The mark used where it cannot be one for thousands; both or none if that is unclear."""
    clear = " ".join(_EITHER_MARK.sub("", cell) for cell in cells)
    return "".join(
        mark for mark in ".," if re.search(rf"(?<![\d{mark}])\d*[{mark}]\d+(?![\d.,])", clear)
    )


def _column(
    rows: list[tuple[int, list[str]]], place: int, name: str, written: str, unit: str, mark: str
) -> FloatArray:
    values = np.empty(len(rows))
    for row, (number, cells) in enumerate(rows):
        try:
            value, own_unit = _number(cells[place], mark)
            # Nobody gives a return period in anything but years.
            if unit not in ("", "year") and not (own_unit or written):
                raise InputError(f'has no unit. Put it in the header, as in "{name} [{unit}]".')
            values[row] = value * _size(own_unit or written, unit)
        except InputError as error:
            field = f"line {number}, {name}"
            raise InputError(error.problem, field=field, value=cells[place]) from None
    return values


@cache
def _size(written: str, unit: str) -> float:
    return unit_size(split_quantity(f"1 {written}")[1], unit) if written else 1.0


def _number(cell: str, mark: str) -> tuple[float, str]:
    if not re.search(r"\d", cell):
        raise InputError("is not a number. Fill it in, or remove the row.")
    if either := _EITHER_MARK.search(cell):
        if "," in mark and "." in either[0]:
            raise InputError(
                "is ambiguous: other cells have decimal commas, so the point may mark thousands. "
                "Save the table without thousands separators, and with one decimal mark."
            )
        if mark in (".", ","):
            cell = cell.replace(",", "." if mark == "," else "")
    if _PLAIN_NUMBER.fullmatch(cell) and "," not in cell:
        return float(cell), ""
    return split_quantity(cell)
