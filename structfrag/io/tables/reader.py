"""Reads named columns, in SI, from a text table or a workbook."""

from collections.abc import Collection, Mapping
from pathlib import Path

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray
from structfrag.core.errors import InputError, show
from structfrag.core.specs import DATE
from structfrag.io.files import as_text, read_bytes
from structfrag.io.tables.body import body_of
from structfrag.io.tables.cells import Row, Sheet, is_blank
from structfrag.io.tables.dates import is_clock_time, read_clock_times, read_dates
from structfrag.io.tables.headings import Place, Wanted, heading, refuse_near_misses
from structfrag.io.tables.numbers import coded_as_missing, decimal_mark, read_numbers
from structfrag.io.tables.text import text_sheet
from structfrag.io.tables.workbooks import is_workbook, workbook_sheet

_MOST_BYTES = 100_000_000
_MOST_LINES_NAMED = 5


@attrs.frozen(kw_only=True, eq=False)
class DataTable:
    """`notes` says which rows were left out."""

    columns: dict[str, FloatArray]
    notes: tuple[str, ...]


def read_table(
    path: Path,
    units: Mapping[str, str],
    *,
    optional: Collection[str] = (),
    gaps: Collection[str] = (),
    headings: Mapping[str, str] | None = None,
    sheet: str | None = None,
    missing: Collection[float] | None = None,
) -> DataTable:
    """The named columns, each in its given unit. Other columns are ignored.

    Rows with no value in one of `gaps` are left out, and `missing` lists the codes for that.
    `headings` gives a column's name in the file where that differs, and may add its unit.
    """
    asked = {name: heading((headings or {}).get(name, name)) for name in units}
    required = {asked[name][0]: unit for name, unit in units.items() if name not in optional}
    where = str(path)
    try:
        found, wanted = _find_sheet(read_bytes(path, _MOST_BYTES), required, sheet)
        where += f", sheet {show(found.name)}" * bool(found.name)
        maybe = {name: wanted.place(found.header, asked[name][0], u) for name, u in units.items()}
        places = {name: place for name, place in maybe.items() if place}
        absent = [name for name in units if name not in places]
        refuse_near_misses(found.header, absent, [place.index for place in places.values()])
        rows, written = body_of(found, places)
        places = {n: Place(p.index, written[n] or asked[n][1]) for n, p in places.items()}
        columns, dropped = _columns(rows, places, units, gaps, missing)
    except InputError as error:
        raise error.in_file(where) from None
    return DataTable(columns=columns, notes=_notes(path, dropped, len(rows)))


def _find_sheet(data: bytes, units: Mapping[str, str], name: str | None) -> tuple[Sheet, Wanted]:
    lines = None if is_workbook(data) else as_text(data).split("\n")
    if lines is not None and name is not None:
        raise InputError(
            "is for workbooks, and this is text. Remove it.", field="sheet", value=name
        )
    for translated in (False, True):
        wanted = Wanted(units=units, translated=translated)
        if (
            found := workbook_sheet(data, wanted, name)
            if lines is None
            else text_sheet(lines, wanted)
        ):
            return found, wanted
    first, unit = next(iter(units.items()), ("x", ""))
    raise InputError(
        f"has no header with the columns {', '.join(units)}. Name them in one row, each with its "
        'unit, such as "pressure [kPa]". Or give the names that the file has, as in '
        f'columns = {{ {first} = "its name{f" [{unit}]" * (unit not in ("", DATE))}" }}.'
    )


def _columns(
    rows: list[Row],
    places: Mapping[str, Place],
    units: Mapping[str, str],
    gaps: Collection[str],
    missing: Collection[float] | None,
) -> tuple[dict[str, FloatArray], list[int]]:
    """The columns, and the lines that were left out."""
    if not rows:
        raise InputError("has a header but no rows. Add the values below it.")
    clocks = [
        n for n, p in places.items() if units[n] == "s" and is_clock_time(rows[0][1][p.index])
    ]
    numeric = {n: p for n, p in places.items() if units[n] != DATE and n not in clocks}
    mark = decimal_mark(cells[p.index] for _, cells in rows for p in numeric.values())
    lines, kept, columns = np.array([line for line, _ in rows]), np.ones(len(rows), dtype=bool), {}
    # Columns with gaps come first, so that nothing else is asked of a row that is left out.
    for name in sorted(places, key=lambda name: name not in gaps):
        place = places[name]
        cells = [
            (line, cells[place.index]) for (line, cells), k in zip(rows, kept, strict=True) if k
        ]
        column = columns[name] = np.full(len(rows), np.nan)
        if name in numeric:
            values, sizes = read_numbers(cells, name, place.unit, units[name], mark)
            if name in gaps or missing is not None:
                values[coded_as_missing(values, lines[kept].tolist(), name, missing)] = np.nan
            column[kept] = values * sizes
        elif not any(is_blank(cell) for _, cell in cells):
            read = read_clock_times if name in clocks else read_dates
            column[kept] = read([(line, str(cell)) for line, cell in cells], name)
        else:
            column[kept] = [np.nan if is_blank(cell) else 0.0 for _, cell in cells]
        if name in gaps:
            if not (kept := kept & ~np.isnan(column)).any():
                raise InputError("has no values. Fill in the column.", field=name)
        elif (blank := kept & np.isnan(column)).any():
            line, row = rows[int(blank.argmax())]
            problem = "is not a number, and cannot be done without. Fill it in, or remove the row."
            raise InputError(problem, field=f"line {line}, {name}", value=str(row[place.index]))
    return {name: columns[name][kept] for name in places}, lines[~kept].tolist()


def _notes(path: Path, dropped: list[int], rows: int) -> tuple[str, ...]:
    if not dropped:
        return ()
    listed = ", ".join(map(str, dropped[:_MOST_LINES_NAMED]))
    listed += " and more" * (len(dropped) > _MOST_LINES_NAMED)
    return (
        f"{path.name} has no value in {len(dropped):,} of {rows:,} rows, left out: line {listed}.",
    )
