"""Reads a column of amounts of money."""

import re

import numpy as np

from structfrag.core.arrays import FloatArray
from structfrag.core.errors import InputError
from structfrag.io.currencies import OneCurrency, split_amount
from structfrag.io.tables.cells import SCALED, UNCOMPUTED, Cell, Cells, Number, is_blank
from structfrag.io.tables.numbers import DecimalMark, decimal_mark, read_numbers

_THREE_DECIMALS = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_MILLIONS = re.compile(r"\d([.,])\d{3}\1\d{3}")


def read_money(
    cells: Cells, name: str, written: str, mark: DecimalMark
) -> tuple[FloatArray, FloatArray]:
    """The numbers as they are written, with NaN for a blank, and the multiplier of each."""
    try:
        currency = OneCurrency(written)
    except InputError as error:
        raise InputError(error.problem, field=f"header, {name}") from None
    sizes, bare = np.full(len(cells), currency.multiplier("")), list(cells)
    for row, (line, cell) in enumerate(cells):
        if isinstance(cell, str) and (
            cell.isdecimal() or is_blank(cell) or cell in (SCALED, UNCOMPUTED)
        ):
            continue
        number: Cell
        try:
            if isinstance(cell, Number):
                number, text = Number(cell.value), f"{cell.unit} {cell.currency}".strip()
            else:
                number, text = split_amount(cell)
            if text:
                sizes[row] = currency.multiplier(text)
        except InputError as error:
            raise InputError(error.problem, field=f"line {line}, {name}", value=str(cell)) from None
        bare[row] = line, number
    return read_numbers(bare, name, "", "", _mark(bare, sizes, mark))[0], sizes


def _mark(cells: Cells, sizes: FloatArray, mark: DecimalMark) -> DecimalMark:
    """Money rarely has three decimals, so the coordinates cannot show that 250.000 is 250."""
    if mark.certain:
        return mark
    texts = [cell for _, cell in cells if isinstance(cell, str)]
    own, thousands = decimal_mark(texts, ""), set(_MILLIONS.findall(" ".join(texts)))
    if own.sign:
        return own
    if len(thousands) == 1:
        return DecimalMark("," if "." in thousands else ".", certain=True)
    signs = {match[1] for match in map(_THREE_DECIMALS.fullmatch, texts) if match}
    is_ambiguous = signs & set(mark.sign or ".") and sizes.max() == 1
    return DecimalMark("", either=True) if is_ambiguous else mark
