"""Tells the data under a header from the units above it and the footer below it."""

import re
from collections.abc import Mapping

from structfrag.core.errors import InputError
from structfrag.io.tables.cells import Cell, Row, Sheet, is_blank, looks_numeric
from structfrag.io.tables.headings import Place, written_unit

# How a logger says that it took each value, in a row under the units.
_PROCESSING = {"", "smp", "avg", "max", "min", "tot", "std"}
_TOTAL = re.compile(r"(total[et]?|sum|summe|somme|somma|gesamt)\W*", re.I)
_STATISTIC = re.compile(
    r"(mean|average|moyenne|mittel(wert)?|media|(gjennom)?snitt|ma(x|ks)(imum)?|min(imum)?)\W*",
    re.I,
)


def body_of(sheet: Sheet, places: Mapping[str, Place]) -> tuple[list[Row], dict[str, str]]:
    """The rows of data, as wide as the header, and the unit of each column as written."""
    width, used = len(sheet.header), [place.index for place in places.values()]
    rows = [(line, cells) for line, cells in sheet.rows if any(cell != "" for cell in cells)]
    while len(rows) > 1 and _is_footer(rows[-1][1], rows[len(rows) // 2 - 1][1], used):
        rows.pop()
    for line, cells in rows:
        if any(cell != "" for cell in cells[width:]) or (
            sheet.separator == " " and len(cells) < width
        ):
            advice = " With decimal commas, separate by semicolons." * (sheet.separator == ",")
            problem = f"has {len(cells)} cells under a header of {width}.{advice}"
            value = sheet.separator.join(map(str, cells))
            raise InputError(problem, field=f"line {line}", value=value)
        cells.extend([""] * (width - len(cells)))
    units = {name: place.unit for name, place in places.items()}
    if rows and _has_units(rows[0], used):
        line, under = rows.pop(0)
        for name, place in places.items():
            own = written_unit(str(under[place.index]))
            if units[name] and own not in ("", units[name]):
                raise InputError("has two units. Keep one.", field=f"line {line}, {name}")
            units[name] = units[name] or own
        if rows and {str(rows[0][1][index]).casefold() for index in used} <= _PROCESSING:
            rows.pop(0)
    elif len(sheet.remark) == width and not any(units.values()):
        units = {name: written_unit(sheet.remark[place.index]) for name, place in places.items()}
    return rows, units


def _has_units(row: Row, used: list[int]) -> bool:
    cells = [row[1][index] for index in used]
    is_data = any(
        looks_numeric(cell) or str(cell).startswith("#") or (is_blank(cell) and len(str(cell)) > 1)
        for cell in cells
    )
    return not is_data and not any(re.search(r"\d{4}", str(cell)) for cell in cells)


def _is_footer(cells: list[Cell], usual: list[Cell], used: list[int]) -> bool:
    """A total, or words in place of a row. `usual` is a row from the middle of the table."""
    filled = [cell for cell in cells if cell != ""]
    first, label = cells.index(filled[0]), str(filled[0])
    # Where rows have names, one of them may well be "max".
    numbered = first < len(usual) and looks_numeric(usual[first])
    if _TOTAL.fullmatch(label) or (numbered and _STATISTIC.fullmatch(label)):
        return True
    if re.fullmatch(r"[^\W\d]+ ?:", label) and numbered:
        return True
    if any(looks_numeric(cell) or is_blank(cell) or str(cell)[0] == "#" for cell in filled):
        return False
    # A mistyped value is no footer, and in a single column it looks like one.
    return len(used) > 1 or not re.search(r"\d", label) or label.count(" ") > 1
