"""The form of a table before its columns are read: numbered rows of cells."""

import re
from typing import TypeAlias

import attrs

from structfrag.core.errors import InputError

MOST_TITLE_LINES = 200
# These stand in for cells of a workbook whose stored value cannot be trusted.
UNCOMPUTED, SCALED = "#FORMULA", "#THOUSANDS"
NEVER_COMPUTED = (
    "The cell is a formula that was never computed. Open the workbook in a spreadsheet program, "
    "let it recalculate, and save it again."
)
_NO_VALUE = {"", "-", "--", "---", "–", "—", ".", "?", "n/a", "na", "n.a.", "nan", "null", "none"}
_NO_VALUE |= {"k.a.", "k. a.", "n.d.", "n.v."}
# "Not available", as spreadsheets write it in English, German, Italian and Norwegian.
_NO_VALUE |= {"#n/a", "#nv", "#n/d", "#i/t"}


@attrs.frozen
class Number:
    """A cell that a workbook stores as a number, so that no decimal mark is in doubt."""

    value: float
    unit: str = ""
    currency: str = ""

    def __str__(self) -> str:
        return f"{self.value:.15g} {self.unit}".rstrip()


class MeantBlank(str):
    """A workbook's cell that holds empty text. It is written as "-", unlike a cell with nothing."""


Cell: TypeAlias = str | Number
Row: TypeAlias = tuple[int, list[Cell]]
# The cells of one column, each with its line.
Cells: TypeAlias = list[tuple[int, Cell]]


@attrs.frozen(kw_only=True)
class Sheet:
    """A header with the rows below it. A table with no header has empty headings.

    `comments` holds every comment below the header, split into cells. `remark` holds a comment
    directly below the header, without its mark, because that comment may give the units.
    """

    header: list[str]
    rows: list[Row]
    name: str = ""
    separator: str = ""
    remark: list[str] = attrs.field(factory=list)
    comments: list[Row] = attrs.field(factory=list)


def is_blank(cell: Cell) -> bool:
    """Whether a cell is empty, or holds a mark for no value such as "NA"."""
    return isinstance(cell, str) and cell.casefold() in _NO_VALUE


def label_of(cell: Cell, line: int, name: str) -> str:
    """The text of a cell, as it is written. A line break becomes a space."""
    if isinstance(cell, Number):
        return f"{cell.value:.15g}"
    if cell == UNCOMPUTED:
        raise InputError(NEVER_COMPUTED, field=f"line {line}, {name}")
    return "" if isinstance(cell, MeantBlank) else cell.replace("\n", " ")


def looks_numeric(cell: Cell) -> bool:
    """Whether a cell starts as a number or a date does. The unit "1/s" does not."""
    return isinstance(cell, Number) or bool(re.match(r"[-+−.,]*\d(?!/\D)", cell))
