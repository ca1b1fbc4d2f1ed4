"""Picks rows with the key `where`, and keeps several stations from being read as one."""

import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from itertools import groupby

from structfrag.core.cautions import Caution
from structfrag.core.errors import InputError, show, suggest
from structfrag.io.tables.cells import Cell, Number, Row, is_blank
from structfrag.io.tables.headings import heading
from structfrag.io.tables.layout import Code

_STATION = re.compile(
    r"((num|numero|no|nr|id|code?|codice|nome?|name)_?(de_|du_|della_)?)?"
    r"((mess|wetter)?stations?|stasjons?|stazione|poste|stn|sta|site|standort|messstelle|location)"
    r"(_?(id|nr|no|num|number|nummer|name|navn|code|abbr|triplet))?|nom_usuel|source_?id"
)
# The winter or the month also stays the same over many rows, and is no station.
_PERIOD = re.compile(r".*\b(18|19|20)\d\d\b.*|\d\d ?[-/] ?\d\d")
_MOST_SHOWN, _FEWEST_ROWS_OF_A_STATION = 5, 32

Conditions = Mapping[int, tuple[Code, ...]]


def conditions_in(header: list[str], where: Mapping[str, tuple[Code, ...]]) -> Conditions:
    """The same conditions, by the index of each column."""
    conditions = {}
    for name, values in where.items():
        found = [index for index, cell in enumerate(header) if _folded(cell) == _folded(name)]
        found = found or [
            i for i, cell in enumerate(header) if heading(cell)[0] == heading(name)[0]
        ]
        if not found and re.fullmatch("[0-9]{1,5}", name) and 0 < int(name) <= len(header):
            found = [int(name) - 1]
        if len(found) != 1:
            advice = suggest(name, filter(None, header))
            problem = f"The file has no column with this heading. {advice}"
            if found or not any(header):
                problem = "No single column has this heading. Use its position, as in { 1 = 42 }."
            raise InputError(problem, field=f"where.{name}")
        conditions[found[0]] = values
    return conditions


def chosen_rows(rows: list[Row], header: list[str], conditions: Conditions) -> list[Row]:
    """The rows that meet every condition. Each value that is asked for must occur."""
    for index, values in conditions.items():
        cells, kept = dict.fromkeys(row[index] for _, row in rows), set()
        for value in values:
            if not (equal := {cell for cell in cells if is_code(cell, value)}):
                raise InputError(
                    f"No row has this value. The column holds {_listed(list(cells))}.",
                    field=f"where.{header[index] or index + 1}",
                    value=value,
                )
            kept |= equal
        rows = [row for row in rows if row[1][index] in kept]
    return rows


def is_code(cell: Cell, code: Code) -> bool:
    """A number matches however it is written, so 5001 is "05001". A text matches in any case."""
    if isinstance(cell, Number):
        return cell.value == (_as_number(code) if isinstance(code, str) else code)
    return _folded(cell) == _folded(code) if isinstance(code, str) else _as_number(cell) == code


def check_stations(
    rows: list[Row], header: list[str], used: Collection[int], conditions: Conditions
) -> list[Caution]:
    """Refuse the rows of several stations. Returns a note on each column that may name stations."""
    if any(len(values) > 1 and _is_station(header[i]) for i, values in conditions.items()):
        return []  # The case joins these stations on purpose.
    notes: list[Caution] = []
    for index, name in enumerate(header):
        if index in used or index in conditions or not (_is_station(name) or index < min(used)):
            continue
        cells = [row[index] for _, row in rows if not is_blank(row[index])]
        distinct = list({_folded(str(cell)): cell for cell in dict.fromkeys(cells)}.values())
        if len(distinct) < 2:
            continue
        key = name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else show(name) if name else index + 1
        choose = f"add where = {{ {key} = {show(str(distinct[0]))} }} beside the file"
        if _is_station(name):
            raise InputError(
                f"The file holds {len(distinct):,} stations: {_listed(distinct)}. To read one of "
                f"them, {choose}. To join stations on purpose, give a list of them there.",
                field=name,
            )
        if not notes and _comes_in_blocks(cells, distinct):
            text = (
                f"is read as one record, although its column {key} changes between "
                f"{_listed(distinct)}. If these are different stations, {choose}."
            )
            notes.append(Caution("stations_joined", text))
    return notes


def _is_station(name: str) -> bool:
    return bool(_STATION.fullmatch(heading(name)[0]))


def _comes_in_blocks(cells: list[Cell], distinct: list[Cell]) -> bool:
    blocks = [sum(1 for _ in block) for _, block in groupby(cells)]
    if len(blocks) > len(distinct) or max(blocks) < _FEWEST_ROWS_OF_A_STATION:
        return False
    return not all(_PERIOD.fullmatch(str(cell)) for cell in distinct)


def _folded(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def _as_number(text: str) -> float | None:
    is_number = re.fullmatch(r"[-+]?[0-9]+([.,][0-9]*)?", text)
    return float(text.replace(",", ".")) if is_number else None


def _listed(cells: Sequence[Cell]) -> str:
    more = " and more" if len(cells) > _MOST_SHOWN else ""
    return ", ".join(show(str(cell)) for cell in cells[:_MOST_SHOWN]) + more
