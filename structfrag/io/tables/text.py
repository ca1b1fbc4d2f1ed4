"""Finds the header and the separator of a text table, and splits it into cells."""

import csv
import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice

from structfrag.core.errors import InputError
from structfrag.io.tables.cells import MOST_TITLE_LINES, Row, Sheet, looks_numeric
from structfrag.io.tables.headings import Wanted
from structfrag.io.tables.layout import Layout

_SEPARATORS = ";\t|, "
# A spreadsheet's error, such as #DIV/0! or #N/A, is no comment. Nor is a row of units with "%".
_COMMENT = re.compile(
    r"\s*#(?![A-ZÄÖÜ#][A-ZÄÖÜ/0.#]*[!?]?\s*(?:[;|,\t]|$)|[A-Z/0]+[!?]\s|N/A)|\s*#+[ \t]*$"
    r"|\s*(?://|!|```|% +\w{4})|[-=_+|: \t]*[-=_]{4}[-=_+|:;, \t]*$"
)
_ROWS_BELOW = 5
_DATE_AND_TIME = re.compile(r"\d+[-./]\d+[-./]\d+ +\d+:\d\d\S*|\S+")


def text_sheet(lines: list[str], wanted: Wanted, *, layout: Layout) -> Sheet | None:
    """The table under the wanted headings, or None if no line has them."""
    with _as_input_error():
        found = _find_header(lines[: MOST_TITLE_LINES + len(layout.skip) + _ROWS_BELOW], wanted)
    return _sheet(lines, *found) if found else None


def text_rows(lines: list[str], width: int, *, layout: Layout) -> Sheet:
    """Every line as a row, for a table that has at least `width` columns and may lack a header."""
    data = (
        line.strip(" ") for line in lines if re.search(r"\d", line) and not _COMMENT.match(line)
    )
    sample = list(islice(data, MOST_TITLE_LINES))
    return _sheet(lines, _separator_of(sample, width, layout.decimal), 0, [""] * width)


def _separator_of(sample: list[str], width: int, decimal: str | None) -> str:
    def is_usual(pattern: str) -> bool:
        return 2 * sum(bool(re.search(pattern, line)) for line in sample) > len(sample)

    for separator in ";\t|":
        if is_usual(re.escape(separator)):
            return separator
    if width == 1 and not decimal and is_usual(r"^[-+]?\d+,\d+$"):
        raise InputError(
            "The commas in this file are ambiguous, because they may mark decimals or separate two "
            'columns. Add decimal = "," or decimal = "." beside the file.'
        )
    # In "0,5 120,2" the space separates the cells, and the commas are decimal marks.
    spaced = is_usual(r"^[^\s,]+(,\d[^\s,]*)?( +[^\s,]+(,\d[^\s,]*)?)+$")
    stamped = is_usual(r"^\S+ \d+:[\d:.]+,[^\s,]+$")
    if is_usual(",") and (is_usual('"') or (decimal != "," and (stamped or not spaced))):
        return ","
    return " " if is_usual(" ") else ";"


@contextmanager
def _as_input_error() -> Iterator[None]:
    try:
        yield
    except csv.Error as error:
        problem = f"The file is not a table ({error}). Check that every quote is closed."
        raise InputError(problem) from None


def _sheet(lines: list[str], separator: str, start: int, header: list[str]) -> Sheet:
    with _as_input_error():
        kept = ["" if _COMMENT.match(line) else line for line in lines[start:]]
        width = len(header) if start else 0
        rows = [(start + n, cells) for n, cells in _records(kept, separator, width)]
        comments: list[Row] = [
            (number, [*_cells(line, separator)])
            for number, (line, left) in enumerate(zip(lines[start:], kept, strict=True), start + 1)
            if line != left
        ]
        below = lines[start].strip() if start and kept and lines[start] != kept[0] else ""
        remark = _cells(below.lstrip("#/! "), separator)
    return Sheet(header=header, rows=rows, separator=separator, remark=remark, comments=comments)


def _cells(line: str, separator: str) -> list[str]:
    if separator == " ":
        return re.findall(r"[^\s\[(]+(?:\s*[\[(][^\])]*[\])])?|\S+", line.replace('"', ""))
    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    return [cell.strip() for cell in cells]


def _find_header(lines: list[str], wanted: Wanted) -> tuple[str, int, list[str]] | None:
    """The separator, the number of the header's line, and its cells."""
    for number, line in enumerate(lines, start=1):
        if not line:
            continue
        splits = [(each, _cells(line.lstrip("#%/! "), each)) for each in _SEPARATORS]
        # A line that is not split can look like its first column, so it is tried last.
        for separator, cells in sorted(splits, key=lambda split: len(split[1]) < 2):
            # A title can name the columns too, but it has no numbers under its words.
            if wanted.are_in(cells) and (separator != " " or _has_like_row(lines, number, cells)):
                return separator, number, cells
    return None


def _has_like_row(lines: list[str], number: int, header: list[str]) -> bool:
    below = _records(lines[number : number + _ROWS_BELOW], " ", len(header))
    return any(len(row) == len(header) and any(map(looks_numeric, row)) for _, row in below)


def _records(lines: list[str], separator: str, width: int) -> Iterator[Row]:
    """Each row with the number of its last line, since a quoted cell may span several."""
    if separator == " ":
        for number, line in enumerate(lines, start=1):
            unquoted = line.replace('"', "")
            spaced = re.findall(r"[\[(][^\])]*[\])]|\S+", unquoted)
            if not width and not re.search(r"(?<!\S)[-+.]?\d", line):
                yield number, [*_cells(line, " ")]  # This may be a header, such as "time [s]".
            else:
                # If the row has too many cells, a date and a time of day form one cell.
                yield number, _DATE_AND_TIME.findall(unquoted) if len(spaced) > width else spaced
        return
    ended = (f"{line.strip(' ')}\n" for line in lines)
    reader = csv.reader(ended, delimiter=separator, skipinitialspace=True, strict=True)
    for cells in reader:
        yield reader.line_num, [cell.strip() for cell in cells]
