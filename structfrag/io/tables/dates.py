"""Reads a column of dates as days since 1970, and a column of clock times as seconds."""

import datetime
import re
import unicodedata
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from structfrag.core.arrays import FloatArray
from structfrag.core.errors import InputError

Lines = Sequence[tuple[int, str]]

_CLOCK = r"(\d+):(\d\d)(?::(\d\d))?([.,]\d+)?(?: ?([AaPp])[Mm])? ?(Z|UTC|[+-]\d\d:?\d\d)?"
_STAMP = re.compile(rf"(?:(.*?\d)(?:T|,? +))?{_CLOCK}")
_NUMERIC = re.compile(r"(\d{1,4})([-./]) ?(\d{1,2})\2 ?(\d{1,4})|(\d{4})(\d\d)(\d\d)")
_DATE_THEN_ANY_TIME = re.compile(r"(\d+[-./]\d+[-./]\d+)[ T]\d.*")
# The hours, minutes and seconds may follow the date without any mark, as in 19991230060000.
_COMPACT = re.compile(
    r"((?:18|19|20)\d{6})[T _]?(?:[01]\d|2[0-4])(?:[0-5]\d){0,2}(?:\.0+|Z|[+-]\d\d:?\d\d)?"
)
_DAY_THEN_NAME = re.compile(r"(\d\d?)(?:er)?[-./ ]*([a-z]{3,})[-./, ]*(\d\d|\d{4})")
_NAME_THEN_DAY = re.compile(r"([a-z]{3,})\.? (\d\d?),? (\d{4})")
# English, French, German, Italian and Norwegian, without accents. Any start of a name will do.
_MONTHS = [
    "january janvier januar janner gennaio",
    "february fevrier februar feber febbraio",
    "march mars marz mrz marzo",
    "april avril aprile",
    "may mai maggio",
    "june juin juni giugno",
    "july juillet juli luglio",
    "august aout agosto",
    "september septembre settembre",
    "october octobre oktober ottobre",
    "november novembre",
    "december decembre dezember dicembre desember",
]
# Where the year, the month and the day stand.
_YEAR_FIRST, _DAY_FIRST, _MONTH_FIRST = (0, 1, 2), (2, 1, 0), (2, 0, 1)
_EPOCH = datetime.date(1970, 1, 1).toordinal()
_MOST_OF_A_DAY = 20 * 3600
_WEEKDAY = re.compile(r"^[^\W\d]+\.?,? +(?=\d+[-./]\d+[-./]\d|\d\d?\.? [^\W\d]{3})")
_LIKE = "Write dates like 2021-12-31."


def read_dates(cells: Lines, name: str) -> FloatArray:
    """Days since 1970. Only one order of day, month and year may suit the whole column."""
    parsed = [_parts(line, cell, name) for line, cell in cells]
    readings, furthest = [], 0
    for order in (_DAY_FIRST, _MONTH_FIRST, _YEAR_FIRST):
        chosen = [order if order in orders else orders[0] for _, orders in parsed]
        triples = [[parts[i] for i in own] for (parts, _), own in zip(parsed, chosen, strict=True)]
        days = _days(triples)
        furthest = max(furthest, len(days))
        if len(days) == len(cells) and days not in readings:
            readings.append(days)
    if not readings:
        line, cell = cells[furthest]
        problem = f"This date does not exist in the calendar. Check its day and month. {_LIKE}"
        raise InputError(problem, field=f"line {line}, {name}", value=cell)
    if len(readings) > 1 and any(len(orders) == 3 for _, orders in parsed):
        # With short years most numbers could be anything, but only one order runs through time.
        readings = [days for days in readings if _in_sequence(days)] or readings
    if len(readings) > 1:
        raise InputError(
            f"The date is ambiguous, because day and month could be in either order. {_LIKE}",
            field=name,
            value=cells[int(np.argmax(np.not_equal(readings[0], readings[1])))][1],
        )
    return np.array(readings[0], dtype=float)


def is_clock_time(cell: object) -> bool:
    """Whether a cell is a time of day, with or without a date."""
    return isinstance(cell, str) and bool(_STAMP.fullmatch(_with_colons(cell)))


def read_clock_times(cells: Lines, name: str) -> FloatArray:
    """The seconds since the first time in the column."""
    stamps = [_stamp(line, cell, name) for line, cell in cells]
    dates = [(line, date) for (line, _), (date, _) in zip(cells, stamps, strict=True)]
    days = read_dates(dates, name) if len({date for _, date in dates}) > 1 else np.zeros(len(cells))
    seconds = np.array([seconds for _, seconds in stamps])
    if not any(date for _, date in dates):
        # A clock that falls by most of a day has passed midnight.
        days = np.cumsum(np.diff(seconds, prepend=seconds[0]) < -_MOST_OF_A_DAY).astype(float)
    return np.asarray(86_400 * (days - days[0]) + (seconds - seconds[0])).round(9)


def _with_colons(cell: str) -> str:
    """After a date, Norwegians write 12.00.00."""
    return re.sub(r"(?<=\d) (\d\d)\.(\d\d)\.(\d\d)(?=$|[.,]\d+$)", r" \1:\2:\3", cell)


def _stamp(line: int, cell: str, name: str) -> tuple[str, float]:
    where = f"line {line}, {name}"
    if not (match := _STAMP.fullmatch(_with_colons(cell))):
        problem = "The cell is not a clock time, although the cells above it are. Fix the cell."
        raise InputError(problem, field=where, value=cell)
    date, first, second, third, fraction, half, zone = match.groups("")
    if not (third or fraction or date):
        problem = (
            "The time is ambiguous, because it may be hours and minutes, or minutes and seconds. "
            "Write all three, as in 0:12:30, or give a time_step beside the file."
        )
        raise InputError(problem, field=where, value=cell)
    hours, minutes, seconds = map(
        int, (0, first, second) if fraction and not third else (first, second, third or 0)
    )
    hours = hours % 12 + 12 * (half in "Pp") if half else hours
    if zone[1:2].isdigit():
        hours, minutes = hours - int(zone[:3]), minutes - int(zone[0] + zone[-2:])
    return date, 3600 * hours + 60 * minutes + seconds + float("0." + fraction[1:])


def _parts(line: int, cell: str, name: str) -> tuple[list[str], list[tuple[int, int, int]]]:
    """The three numbers, and the orders that their spelling allows."""
    stamp = _STAMP.fullmatch(cell)
    date = _WEEKDAY.sub("", stamp[1] if stamp and stamp[1] else cell)
    if match := _DATE_THEN_ANY_TIME.fullmatch(date) or _COMPACT.fullmatch(date):
        date = match[1]
    if match := _NUMERIC.fullmatch(date):
        parts = [text for text in match.groups("") if text.isdigit()]
        lengths = len(parts[0]), len(parts[2])
        if lengths[0] == 4:
            return parts, [_YEAR_FIRST]
        # Nobody writes the month first with points.
        orders = [_DAY_FIRST] if match[2] == "." else [_DAY_FIRST, _MONTH_FIRST]
        if lengths == (2, 2) and match[2] != ".":
            return parts, [*orders, _YEAR_FIRST]
        if lengths[0] < 3 and lengths[1] in (2, 4):
            return parts, orders
    plain = unicodedata.normalize("NFKD", date).encode("ascii", "ignore").decode().lower()
    if (match := _DAY_THEN_NAME.fullmatch(plain)) and (month := _month(match[2])):
        return [match[1], month, match[3]], [_DAY_FIRST]
    if (match := _NAME_THEN_DAY.fullmatch(plain)) and (month := _month(match[1])):
        return [match[2], month, match[3]], [_DAY_FIRST]
    problem = f"The cell is not a date. {_LIKE}"
    if re.fullmatch(r"\d{5}(?:[.,]\d*)?", cell):
        problem = "The cell is a count of days from an unknown start. Format the column as dates."
    raise InputError(problem, field=f"line {line}, {name}", value=cell)


def _month(start: str) -> str:
    found = [n for n, names in enumerate(_MONTHS, 1) if re.search(rf"\b{start}", names)]
    return str(found[0]) if len(found) == 1 else ""


def _days(triples: list[list[str]]) -> list[int]:
    """The days since 1970, up to the first date that does not exist."""
    full, days = _centuries({int(year) for year, _, _ in triples if len(year) < 3}), []
    for year, month, day in triples:
        try:
            date = datetime.date(
                full[int(year)] if len(year) < 3 else int(year), int(month), int(day)
            )
        except ValueError:
            break
        days.append(date.toordinal() - _EPOCH)
    return days


def _centuries(short: set[int]) -> dict[int, int]:
    """Complete two-digit years so that the record is shortest and ends from 1950 to 2049."""
    if not (ordered := sorted(short)):
        return {}
    _, last = max(
        ((after - year - 1) % 100, year) for year, after in pairwise(ordered + ordered[:1])
    )
    end = last + (2000 if last < 50 else 1900)
    return {year: end - (last - year) % 100 for year in short}


def _in_sequence(days: list[int]) -> bool:
    steps = np.diff(days)
    return bool(np.all(steps >= 0) or np.all(steps <= 0))
