"""What a table is before its columns are read: numbered rows of cells."""

import re
from typing import TypeAlias

import attrs

MOST_TITLE_LINES = 200
_NO_VALUE = {"", "-", "--", "---", "–", "—", ".", "?", "n/a", "na", "n.a.", "nan", "null", "none"}
_NO_VALUE |= {"k.a.", "k. a.", "n.d.", "n.v."}
# "Not available", as spreadsheets write it in English, German, Italian and Norwegian.
_NO_VALUE |= {"#n/a", "#nv", "#n/d", "#i/t"}


@attrs.frozen
class Number:
    """A cell that a workbook stores as a number, so that no decimal mark is in doubt."""

    value: float
    unit: str = ""

    def __str__(self) -> str:
        return f"{self.value:.15g} {self.unit}".rstrip()


Cell: TypeAlias = str | Number
Row: TypeAlias = tuple[int, list[Cell]]


@attrs.frozen(kw_only=True)
class Sheet:
    """`remark` holds the cells of a comment right under the header, which may be its units."""

    header: list[str]
    rows: list[Row]
    name: str = ""
    separator: str = ""
    remark: list[str] = attrs.field(factory=list)


def is_blank(cell: Cell) -> bool:
    """Whether a cell says that it has no value."""
    return isinstance(cell, str) and cell.casefold() in _NO_VALUE


def looks_numeric(cell: Cell) -> bool:
    """Whether a cell starts as a number or a date does. The unit "1/s" does not."""
    return isinstance(cell, Number) or bool(re.match(r"[-+−.,]*\d(?!/\D)", cell))
