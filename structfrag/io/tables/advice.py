"""Words the notes on rows that are left out, and adds what is known of a row to an error."""

import re
from collections.abc import Collection, Iterator, Mapping
from itertools import takewhile

from structfrag.core.arrays import BoolArray
from structfrag.core.cautions import Caution
from structfrag.core.errors import InputError, show
from structfrag.io.tables.body import Body, has_numbers
from structfrag.io.tables.cells import Row, Sheet, looks_numeric
from structfrag.io.tables.headings import Place

_MOST_LINES_NAMED = 5


def notes_on_rows(sheet: Sheet, body: Body, rows: list[Row], kept: BoolArray) -> Iterator[Caution]:
    """Each note is a sentence without its subject, which is the name of the file."""
    if not kept.all():
        dropped = [line for (line, _), keep in zip(rows, kept, strict=True) if not keep]
        count = f"{len(dropped):,} of {len(rows):,} rows"
        yield Caution("empty_rows", f"has no value in {count}, left out: {_listed(dropped)}.")
    if lines := body.summaries:
        yield Caution("total_rows", f"ends in totals or statistics, left out: {_listed(lines)}.")
    if lines := body.remarks:
        yield Caution("text_rows", f"ends in text with no numbers, left out: {_listed(lines)}.")
    if body.commented:
        yield Caution(
            "comment_rows",
            f"has rows that are marked as comments, left out: {_listed(body.commented)}. "
            "If the mark is a part of the first cell, put that cell in quotes.",
        )
    if any(sheet.header) and all(re.fullmatch(r"[-+.,\d]*", cell) for cell in sheet.header):
        yield Caution(
            "numbers_as_header",
            "has only numbers in the row that is taken as its header. If that row is data, give "
            'positions in columns without quotes, as in time = [1, "s"].',
        )


def with_row_facts(
    error: InputError, sheet: Sheet, places: Mapping[str, Place], extras: Collection[str]
) -> InputError:
    """Add the name of the row to an error about a line, and the key that would avoid the error."""
    if not (match := re.match(r"line (\d+)(?:, (\w+))?", error.field)):
        return error
    line, column = int(match[1]), match[2]
    if place := places.get("name"):
        cells = dict([*sheet.rows, *sheet.comments]).get(line, [])
        if name := "".join(map(str, cells[place.index : place.index + 1])):
            error.field = f"line {line} ({show(name)}){error.field[match.end(1) :]}"
    if column in extras:
        error.problem += f' To ignore the whole column, add columns = {{ {column} = "" }}.'
    elif (last := _last_setting(sheet, line, places)) and "skip" not in error.problem:
        lines = f'"{line}-{last}"' if last > line else line
        error.problem += (
            f" If the rows above the numbers hold settings and not data, add skip = [{lines}] "
            "beside the file."
        )
    return error


def _last_setting(sheet: Sheet, line: int, places: Mapping[str, Place]) -> int | None:
    """The last line above the data, if `line` is above the data too."""
    used = [place.index for place in places.values()]

    def is_setting(row: Row) -> bool:
        starts_with_a_word = bool(row[1]) and row[1][0] != "" and not looks_numeric(row[1][0])
        return not has_numbers(row[1], used) or (starts_with_a_word and 0 in used)

    above = [number for number, cells in takewhile(is_setting, sheet.rows) if any(cells)]
    return above[-1] if line in above and above[-1] < sheet.rows[-1][0] - 1 else None


def _listed(lines: list[int]) -> str:
    more = " and more" if len(lines) > _MOST_LINES_NAMED else ""
    return f"line {', '.join(map(str, lines[:_MOST_LINES_NAMED]))}{more}"
