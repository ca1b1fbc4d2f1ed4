"""Reads named columns, in SI, from a text table or a workbook."""

from collections.abc import Collection, Mapping
from itertools import pairwise
from pathlib import Path

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray, IntArray
from structfrag.core.cautions import Caution
from structfrag.core.errors import InputError, show
from structfrag.core.specs import TEXT
from structfrag.io.files import read_unpacked
from structfrag.io.tables.advice import notes_on_rows, with_row_facts
from structfrag.io.tables.body import Body, body_of
from structfrag.io.tables.cells import Row, Sheet, looks_numeric
from structfrag.io.tables.columns import read_columns
from structfrag.io.tables.headings import Asked, Place, Wanted, ask_for
from structfrag.io.tables.layout import Choice, Layout
from structfrag.io.tables.placing import agreed_unit, place_columns, unused_columns
from structfrag.io.tables.selection import check_stations, chosen_rows, conditions_in
from structfrag.io.tables.sheets import find_sheet

_MOST_BYTES = 100_000_000
# Tables of measurements shrink far less than this when they are packed.
_MOST_COMPRESSION = 200
# A table with one of these columns is the record of one station.
_OF_ONE_STATION = {"date", "maximum", "time"}
# Maps and GIS programs give these columns in metres.
_ON_A_MAP = {"distance", "elevation", "x", "y"}
_UNUSED_TIMES = Caution(
    "unused_times", "has times, which are not used, because the case gives a time_step."
)


@attrs.frozen(kw_only=True, eq=False)
class DataTable:
    """`columns` holds the numbers and `labels` the texts. `notes` says what was left out."""

    columns: dict[str, FloatArray]
    labels: dict[str, tuple[str, ...]]
    notes: tuple[Caution, ...]
    # The line of the file that each row comes from.
    lines: IntArray


def read_table(
    path: Path,
    units: Mapping[str, str],
    *,
    optional: Collection[str] = (),
    gaps: Collection[str] = (),
    blanks: Collection[str] = (),
    headings: Mapping[str, Choice] | None = None,
    layout: Layout | None = None,
) -> DataTable:
    """Read the columns that `units` names, each in its given unit. Other columns are ignored.

    A row that has no value in one of the `gaps` columns is left out. In one of the `blanks`
    columns, a cell with no value gives NaN. `headings` gives the heading or the position that a
    column has in the file, and may add its unit.
    """
    layout = layout or Layout()
    asked = {name: ask_for((headings or {}).get(name, name), unit) for name, unit in units.items()}
    stepped = {n: asked.pop(n) for n, unit in units.items() if unit == "s" and layout.time_step}
    required = {name: each for name, each in asked.items() if name not in optional}
    texts = [name for name, unit in units.items() if unit == TEXT]
    extras = [name for name in units if name in blanks or name in texts]
    where = str(path)
    try:
        data = read_unpacked(path, _MOST_BYTES, most_compression=_MOST_COMPRESSION)
        sheet, wanted = find_sheet(data, required, layout)
        where += f", sheet {show(sheet.name)}" if sheet.name else ""
        places = place_columns(sheet.header, wanted, asked, extras)
        notes = unused_columns(sheet.header, places, [n for n in asked if n not in places], extras)
        conditions = conditions_in(sheet.header, layout.where)
    except InputError as error:
        raise error.in_file(where) from None
    try:
        body = body_of(sheet, places, texts=texts, extras=extras, keys=conditions.keys())
        if not body.rows:
            raise InputError("The file has a header but no rows. Add the values below the header.")
        places = _with_units(places, asked, body, sheet, notes)
        rows = chosen_rows(body.rows, sheet.header, conditions)
        read = read_columns(
            rows, places, units, gaps=gaps, blanks=blanks, layout=layout, separator=sheet.separator
        )
        if units.keys() & _OF_ONE_STATION:
            left = [row for row, kept in zip(rows, read.kept, strict=True) if kept]
            used = [place.index for place in places.values()]
            notes += check_stations(left, sheet.header, used, conditions)
        if stepped:
            _refuse_empty_samples(body.rows, sheet, layout)
    except InputError as error:
        raise with_row_facts(error, sheet, places, extras).in_file(where) from None
    times = {name: np.flatnonzero(read.kept) * (layout.time_step or 0.0) for name in stepped}
    if any(_has_times(sheet.header, rows[0], each) for each in stepped.values()):
        notes.append(_UNUSED_TIMES)
    notes += notes_on_rows(sheet, body, rows, read.kept)
    return DataTable(
        columns=times | read.numbers,
        labels=read.labels,
        notes=tuple(Caution(note.code, f"{path.name} {note}") for note in notes),
        lines=np.array([line for line, _ in rows])[read.kept],
    )


def _with_units(
    places: Mapping[str, Place],
    asked: Mapping[str, Asked],
    body: Body,
    sheet: Sheet,
    notes: list[Caution],
) -> dict[str, Place]:
    """Give each place its final unit. A unit that is only assumed adds to the `notes`."""
    units = {name: agreed_unit(name, body.units[name], asked[name]) for name in places}
    assumed = [n for n in places if n in _ON_A_MAP and not units[n] and not any(sheet.header)]
    if assumed:
        name = assumed[0]
        text = (
            f"has no header, so metres are assumed for {' and '.join(assumed)}. To confirm this, "
            f'add the unit in columns, as in {name} = [{places[name].index + 1}, "m"].'
        )
        notes.append(Caution("metres_assumed", text))
    return {n: Place(place.index, "m" if n in assumed else units[n]) for n, place in places.items()}


def _has_times(header: list[str], row: Row, asked: Asked) -> bool:
    try:
        place = Wanted(columns=(asked,), translated=True).place(header, asked)
    except InputError:
        return True  # There are several columns of times.
    return place is not None and looks_numeric(row[1][place.index])


def _refuse_empty_samples(rows: list[Row], sheet: Sheet, layout: Layout) -> None:
    """With a time step, an empty line that stands for a sample would shift every later time."""
    explained = layout.skip | {line for line, _ in sheet.comments}
    empty = [
        [line for line in range(above + 1, below) if line not in explained]
        for (above, _), (below, _) in pairwise(rows)
    ]
    # Some programs write an empty line after every row.
    if len(set(map(len, empty))) > 1 or (len(empty) == 1 and empty[0]):
        line = max(empty, key=len)[0]
        raise InputError(
            "This line is empty, so the times below it are not clear. If a sample is missing, "
            f"write NA for it. If none is missing, add skip = [{line}] beside the file.",
            field=f"line {line}",
        )
