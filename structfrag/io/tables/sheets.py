"""Finds the sheet with the wanted columns in a file of either kind, or says what it lacks."""

from collections.abc import Mapping
from functools import partial

import attrs

from structfrag.core.errors import InputError, show
from structfrag.core.specs import DATE
from structfrag.io.files import as_text
from structfrag.io.tables.cells import Sheet, looks_numeric
from structfrag.io.tables.headings import Wanted
from structfrag.io.tables.text import text_sheet
from structfrag.io.tables.workbooks import is_workbook, workbook_sheet

_PARTS_OF_A_DATE = dict.fromkeys(["year", "month", "day"], "")
_MOST_HEADINGS_SHOWN = 12


def find_sheet(data: bytes, units: Mapping[str, str], name: str | None) -> tuple[Sheet, Wanted]:
    """`units` are those of the required columns, by heading."""
    if is_workbook(data):
        find = partial(workbook_sheet, data, name=name)
    elif name is None:
        find = partial(text_sheet, as_text(data).split("\n"))
    else:
        raise InputError("is for workbooks, and this is text.", field="sheet", value=name)
    for translated in (False, True):
        if found := find(wanted := Wanted(units=units, translated=translated)):
            return found, wanted
    if units.get("date") == DATE:
        apart = {**_PARTS_OF_A_DATE, **{n: unit for n, unit in units.items() if n != "date"}}
        if found := find(split := Wanted(units=apart, translated=True)):
            return _with_dates(found, split), wanted
    lacking, seen = list(units), ""
    for column, unit in units.items() if len(units) > 1 else ():
        if found := find(Wanted(units={column: unit}, translated=True)):
            lacking = [n for n, u in units.items() if not wanted.place(found.header, n, u)]
            seen = f" It has {', '.join(map(show, found.header[:_MOST_HEADINGS_SHOWN]))}."
            break
    example = f" [{unit}]" if (unit := units[lacking[0]]) not in ("", DATE) else ""
    raise InputError(
        f"has no header with the columns {', '.join(units)}.{seen} Name them in one row, each with "
        f'its unit. Or give its own name for each, as in columns = {{ {lacking[0]} = "its name'
        f'{example}" }}.'
    )


def _with_dates(sheet: Sheet, split: Wanted) -> Sheet:
    """One more column, made from those of the year, the month and the day."""
    places = [split.place(sheet.header, *each) for each in _PARTS_OF_A_DATE.items()]
    width, rows = len(sheet.header), []
    for line, cells in sheet.rows:
        full = cells + [""] * (width - len(cells))
        parts = [full[place.index] for place in places if place]
        date = "-".join(map(str, parts)) if any(map(looks_numeric, parts)) else ""
        rows.append((line, [*full[:width], date, *full[width:]]))
    return attrs.evolve(sheet, header=[*sheet.header, "date"], rows=rows)
