"""Finds the table in an Excel workbook."""

import datetime
import io
import re
import zipfile
from collections.abc import Collection, Iterator
from contextlib import closing, contextmanager
from itertools import islice
from typing import Any

import attrs

from structfrag.core.errors import InputError, suggest
from structfrag.io.tables.cells import (
    MOST_TITLE_LINES,
    SCALED,
    UNCOMPUTED,
    Cell,
    MeantBlank,
    Number,
    Row,
    Sheet,
)
from structfrag.io.tables.headings import Wanted
from structfrag.io.tables.layout import Layout

_MOST_UNPACKED_BYTES, _MOST_ROWS, _MOST_COLUMNS = 300_000_000, 1_048_576, 256
_OLD_EXCEL, _ZIP = b"\xd0\xcf\x11\xe0", b"PK\x03\x04"
_SAVE_AGAIN = "Save it as .xlsx without a password, or as CSV."
_LITERAL = re.compile(r'"([^"]*)"|\\(.)')
_NOT_COMPUTED = re.compile(
    rb"""fullCalcOnLoad\s*=\s*["'](?:1|true)|calcOnSave\s*=\s*["'](?:0|false)"""
)
_CURRENCY = re.compile(r"\[\$([^\]-]*)[^\]]*\]|([€$£¥])")


def is_workbook(data: bytes) -> bool:
    """The first bytes show this, whatever the name of the file is."""
    return data.startswith((_OLD_EXCEL, _ZIP))


def workbook_sheet(data: bytes, wanted: Wanted, *, layout: Layout) -> Sheet | None:
    """The table on the chosen sheet, or on the only sheet that has the wanted headings."""
    with _opened(data, formulas=False) as book:
        sheets = _candidates(book, layout.sheet)
        headers = {
            title: found
            for title, sheet in sheets.items()
            if (found := _header(sheet, wanted, layout))
        }
        if not headers:
            return None
        start, header = headers[title := _only(headers)]
        rows = list(islice(_rows(sheets[title], len(header), layout.skip), start, None))
    return _with_uncomputed(Sheet(header=header, rows=rows, name=title), data, start, layout)


def workbook_rows(data: bytes, width: int, *, layout: Layout) -> Sheet:
    """Every row of the chosen sheet, for a table of at least `width` columns with any header."""
    with _opened(data, formulas=False) as book:
        sheets = _candidates(book, layout.sheet)
        widths = {title: _width(sheet, layout) for title, sheet in sheets.items()}
        title = _only([title for title in sheets if widths[title] >= width] or list(sheets)[:1])
        header = [""] * max(widths[title], 1)
        rows = list(_rows(sheets[title], len(header), layout.skip))
    return _with_uncomputed(Sheet(header=header, rows=rows, name=title), data, 0, layout)


def _candidates(book: Any, name: str | None) -> dict[str, Any]:
    sheets = {sheet.title: sheet for sheet in book.worksheets}
    if name is not None and name not in sheets:
        problem = f"The workbook has no sheet of this name. {suggest(name, sheets)}"
        raise InputError(problem, field="sheet", value=name)
    return sheets if name is None else {name: sheets[name]}


def _only(titles: Collection[str]) -> str:
    if len(titles) > 1:
        listed = ", ".join(f'"{title}"' for title in titles)
        raise InputError(
            f'The workbook has such a table on the sheets {listed}. Choose one with sheet = "..." '
            "beside the file."
        )
    return next(iter(titles))


def _top_rows(sheet: Any, layout: Layout) -> Iterator[Row]:
    """The filled rows among which a table may start, each up to its last filled cell."""
    rows = _rows(sheet, _MOST_COLUMNS, layout.skip)
    for number, cells in islice(rows, MOST_TITLE_LINES + len(layout.skip)):
        if filled := [index for index, cell in enumerate(cells) if cell != ""]:
            yield number, cells[: filled[-1] + 1]


def _width(sheet: Any, layout: Layout) -> int:
    return max((len(cells) for _, cells in _top_rows(sheet, layout)), default=0)


def _awaits_computing(data: bytes) -> bool:
    """Libraries that write workbooks store 0 for a formula, and mark it as not computed."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = (name for name in archive.namelist() if name.endswith("workbook.xml"))
        return any(_NOT_COMPUTED.search(archive.read(name)) for name in parts)


def _header(sheet: Any, wanted: Wanted, layout: Layout) -> tuple[int, list[str]] | None:
    for number, cells in _top_rows(sheet, layout):
        if wanted.are_in(texts := list(map(str, cells))):
            return number, texts
    return None


def _with_uncomputed(sheet: Sheet, data: bytes, start: int, layout: Layout) -> Sheet:
    """Mark each formula that was never computed. It would look like a blank, or like a 0."""
    stale = _awaits_computing(data)
    if not (stale or any("" in row for _, row in sheet.rows)):
        return sheet

    def checked(value: Cell, written: Cell) -> Cell:
        is_formula = value != written
        return UNCOMPUTED if is_formula and (stale or value == "") else value

    with _opened(data, formulas=True) as book:
        written = islice(_rows(book[sheet.name], len(sheet.header), layout.skip), start, None)
        rows = [
            (number, list(map(checked, values, texts)))
            for (number, values), (_, texts) in zip(sheet.rows, written, strict=True)
        ]
    return attrs.evolve(sheet, rows=rows)


def _rows(sheet: Any, width: int, skip: Collection[int]) -> Iterator[Row]:
    # Programs other than Excel often state a wrong size.
    sheet.reset_dimensions()
    for number, cells in enumerate(sheet.iter_rows(max_col=width), start=1):
        if number > _MOST_ROWS:
            raise InputError(f"The sheet has more rows than the limit of {_MOST_ROWS:,}.")
        yield number, [""] * width if number in skip else list(map(_cell, cells))


def _cell(cell: Any) -> Cell:
    match cell.value:
        case None:
            # A formula that gives empty text was computed, so its blank is intended.
            return MeantBlank("-") if cell.data_type == "str" else ""
        case bool() as value:
            return str(value)
        case int() | float() as value:
            return _as_shown(value, cell.number_format)
        case datetime.timedelta() as value:
            return Number(value.total_seconds(), "s")
        case datetime.date() | datetime.time() as value:
            return value.isoformat()
        case value:
            return " ".join(str(value).split()) or MeantBlank("-")


def _as_shown(value: float, form: str) -> Cell:
    """A format can show 0.25 as 25 %, add a unit as text, or divide by a thousand."""
    form = form.partition(";")[0]
    text = "".join(quoted or escaped for quoted, escaped in _LITERAL.findall(form)).strip()
    codes = _LITERAL.sub("", form)
    if re.search(r"[0#],+(?![0#,])", codes):
        return SCALED
    currency = "".join(match[1] or match[2] or "" for match in _CURRENCY.finditer(codes))
    return Number(100 * value, "%") if "%" in codes else Number(float(value), text, currency)


@contextmanager
def _opened(data: bytes, *, formulas: bool) -> Iterator[Any]:
    if data.startswith(_OLD_EXCEL):
        raise InputError(f"The file is an old .xls workbook, or it has a password. {_SAVE_AGAIN}")
    try:
        import openpyxl
    except ImportError:
        raise InputError(
            'Reading a workbook needs openpyxl. Install it with: pip install ".[xlsx]".'
        ) from None
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > _MOST_UNPACKED_BYTES:
                raise InputError(
                    f"The workbook unpacks to more than the limit of {_MOST_UNPACKED_BYTES:,} "
                    "bytes."
                )
        options = {"read_only": True, "data_only": not formulas, "keep_links": False}
        with closing(openpyxl.load_workbook(io.BytesIO(data), **options)) as book:
            yield book
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever its parsers raise.
        raise InputError(
            f"The file is not a valid .xlsx workbook ({error}). {_SAVE_AGAIN}"
        ) from None
