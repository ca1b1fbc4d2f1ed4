"""Reads a column of dates as days since 1970."""

import datetime
import re

import numpy as np

from structfrag.core.arrays import FloatArray
from structfrag.core.errors import InputError

_DATE = re.compile(r"(\d{1,4})([-./])(\d{1,2})\2(\d{1,4})(?:[ T]\d.*)?|(\d{4})(\d\d)(\d\d)")
_EPOCH = datetime.date(1970, 1, 1).toordinal()


def read_dates(cells: list[tuple[int, str]], name: str) -> FloatArray:
    """Cells come with their line. Whether day or month is first follows from the whole column."""
    parts = []
    for line, cell in cells:
        match = _DATE.fullmatch(cell)
        numbers = [text for text in (match.groups() if match else ()) if text and text.isdigit()]
        if not numbers or 4 not in (len(numbers[0]), len(numbers[2])):
            raise InputError(
                "is not a date. Write it like 2021-12-31.", field=f"line {line}, {name}", value=cell
            )
        parts.append([int(number) for number in numbers])
    year_last = [(first, second) for first, second, _ in parts if first <= 31]
    day_first = any(first > 12 for first, _ in year_last) or all("." in cell for _, cell in cells)
    if year_last and not day_first and all(second <= 12 for _, second in year_last):
        raise InputError(
            "is ambiguous: day and month could be in either order. Write 2021-12-31.", field=name
        )
    days = np.empty(len(cells))
    for row, (first, second, third) in enumerate(parts):
        order = (
            (first, second, third)
            if first > 31
            else (third, second, first)
            if day_first
            else (third, first, second)
        )
        try:
            days[row] = datetime.date(*order).toordinal() - _EPOCH
        except ValueError:
            line, cell = cells[row]
            raise InputError(
                "is no day of the calendar.", field=f"line {line}, {name}", value=cell
            ) from None
    return days
