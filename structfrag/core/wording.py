"""The pieces of a warning's text: words, figures and counts, and the ranges that several span."""

import re
from collections.abc import Iterator, Mapping, Sequence
from numbers import Real
from string import Formatter
from typing import Any, NamedTuple, TypeAlias

import attrs
import numpy as np

from structfrag.core.errors import InputError
from structfrag.core.views import Value, customary

# These serve plain text alone: a plugin's strings, and the warnings of saved files.
_COUNT = re.compile(r"For ([1-9]\d{0,2}(?:,\d{3})*) of ([1-9]\d{0,2}(?:,\d{3})*) (\w+): ")
_NUMBER = re.compile(r"\d[\d.,]*(?:e[-+]\d+)?%?(?: to \d[\d.,]*(?:e[-+]\d+)?%?)?")
_SIZE = r"-?\d+(?:,\d{3})*(?:\.\d+)?(?:e[-+]\d+)?%?"
# A number or a range. One within a name, such as C30/37 or a site in brackets, is no figure.
_FIGURE = re.compile(rf"(?<![\w./,-])({_SIZE}(?: to {_SIZE})?)(?![\w%]|\.\d|[^()]*\))")


class Span(NamedTuple):
    """The lowest and the highest value of a figure."""

    low: Any
    high: Any

    def __format__(self, spec: str) -> str:
        low = format(self.low, spec)
        if isinstance(self.high, Value):
            low = low.removesuffix(f" {customary(self.high.unit, self.high.number)[0]}")
        return f"{low} to {self.high:{spec}}"


@attrs.frozen
class Slot:
    """A figure in a sentence, with its format."""

    name: str
    value: Any
    spec: str = ""

    def __str__(self) -> str:
        return format(self.value, self.spec)


@attrs.frozen
class Count:
    """How many walls, or other things, a warning concerns. An `example` names one of them."""

    affected: int | Span
    total: int | Span
    noun: str
    example: str = ""

    def __str__(self) -> str:
        return f"{self.affected:,} of {self.total:,} {self.noun}{self.example}"


Piece: TypeAlias = str | Slot | Count
Wording: TypeAlias = tuple[Piece, ...]


def filled(wording: str, figures: Mapping[str, object]) -> Iterator[Piece]:
    """The words and the figures in turn. With no figures, braces are words too."""
    if not figures:
        yield wording
        return
    for words, name, spec, _ in Formatter().parse(wording):
        yield words
        if name is None:
            continue
        if name not in figures:
            raise InputError(f"is missing. This warning needs it: {wording}", field=name)
        yield Slot(name, figures[name], spec or "")


def is_number(piece: Piece) -> bool:
    value = piece.value if isinstance(piece, Slot) else None
    return isinstance(value, Span) or isinstance(_number(value), Real | _Written)


def _number(value: Any) -> Any:
    number = value.number if isinstance(value, Value) else value
    return number[()] if isinstance(number, np.ndarray) else number


def spanned(wordings: Sequence[Wording]) -> Wording | None:
    """One wording for all, with a range where their numbers differ. None if their words differ."""
    if len(set(map(len, wordings))) > 1:
        return None
    found = []
    for pieces in zip(*wordings, strict=True):
        first: Any = pieces[0]
        if len(set(map(str, pieces))) == 1:
            found.append(first)
        elif all(map(is_number, pieces)):
            found.append(attrs.evolve(first, value=_span(pieces, "value")))
        elif all(_counts_alike(first, each) for each in pieces):
            spans = {name: _span(pieces, name) for name in ("affected", "total")}
            found.append(attrs.evolve(first, **spans))
        else:
            return None
    return tuple(found)


def _counts_alike(one: Piece, other: Piece) -> bool:
    if not (isinstance(one, Count) and isinstance(other, Count)):
        return False
    return (one.noun, one.example) == (other.noun, other.example)


def _span(pieces: Sequence[Piece], field: str) -> Any:
    values = [getattr(piece, field) for piece in pieces]
    ends = [end for value in values for end in (value if isinstance(value, Span) else [value])]
    ends.sort(key=lambda end: float(_number(end)))
    return ends[0] if ends[0] == ends[-1] else Span(ends[0], ends[-1])


class _Written(str):
    """A number in plain text, which keeps its spelling."""

    def __float__(self) -> float:
        return float(self.replace(",", "").removesuffix("%"))


def count_in(text: str) -> tuple[Wording, str]:
    """The count with which plain text starts, if it has one, and the rest of the text."""
    if not (found := _COUNT.match(text)):
        return (), text
    affected, total = (int(number.replace(",", "")) for number in found.group(1, 2))
    return (Count(affected, total, found[3]),), text[found.end() :]


def sentences_in(text: str) -> Iterator[Wording]:
    """The sentences of plain text, in which each number is a figure."""
    for sentence in re.split(r"(?<=\.) ", text):
        pieces: list[Any] = _FIGURE.split(sentence)
        for index in range(1, len(pieces), 2):
            low, *high = map(_Written, pieces[index].split(" to "))
            pieces[index] = Slot("", Span(low, *high) if high else low)
        yield tuple(pieces)


def subject_of(text: str) -> str:
    """What stands for the code of plain text: its first sentence, without the numbers."""
    return _NUMBER.sub("#", text.partition(". ")[0].removesuffix("."))
