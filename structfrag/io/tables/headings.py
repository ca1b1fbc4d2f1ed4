"""Finds a column by its heading or its position, and reads the unit that the heading gives."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import pairwise

import attrs

from structfrag.core.errors import InputError
from structfrag.core.specs import DATE, MONEY, TEXT
from structfrag.io.currencies import is_known_money
from structfrag.io.tables.layout import Choice
from structfrag.io.tables.translations import other_names
from structfrag.io.units import fits

_HEADING = re.compile(r"(?P<name>[^\[(]*)(?:[\[(](?P<unit>[^\])]*)[\])])?")
_BRACKET = re.compile(r"[\[(]([^\])]*)[\])]")
_FACTOR = re.compile(r"[\])]\s*[x×*·/]\s*\d")
_SUFFIXES = "m", "cm", "mm", "km", "m/s", "s", "ms", "pa", "kpa", "mpa", "years"
_ABOVE_SEA = re.compile(r"m\W*(?:a\W*s\W*l|ü\W*[MA]|s\W*l\W*m|o\W*h|NGF)\W*", re.I)


@attrs.frozen
class Place:
    """The index of a column, and its unit as the file writes it."""

    index: int
    unit: str


@attrs.frozen(kw_only=True)
class Asked:
    """A column to look for: by its `index`, or else by its `name` in the header.

    `unit` is the SI unit to convert to, and `stated` is the unit that the case file gives.
    `qualifiers` are brackets that belong to the name, such as the 2 of "Press(2)".
    """

    name: str
    unit: str
    stated: str = ""
    qualifiers: tuple[str, ...] = ()
    index: int | None = None


@attrs.frozen(kw_only=True)
class Wanted:
    """The columns that a header must have. With `translated`, other languages count too."""

    columns: tuple[Asked, ...]
    translated: bool = False

    def are_in(self, cells: Sequence[str]) -> bool:
        return bool(cells) and all(self.place(cells, each) for each in self.columns)

    def place(self, cells: Sequence[str], asked: Asked) -> Place | None:
        if asked.index is not None:
            return _at_position(cells, asked.index, asked.unit)
        others = other_names(asked.name) if self.translated and asked in self.columns else []
        found = (
            self._channels_own(cells, name, asked) or _place(cells, name, asked)
            for name in [asked.name, *others]
        )
        return next(filter(None, found), None)

    def _channels_own(self, cells: Sequence[str], name: str, asked: Asked) -> Place | None:
        """A logger may write the times again before each channel. These are the wanted one's."""
        channels = [each for each in self.columns if each.unit not in ("s", DATE)]
        if asked.unit not in ("s", DATE) or asked.qualifiers or len(channels) != 1:
            return None
        # Some programs number the repeats, as in "Time.1".
        units = [
            _unit_under(re.sub(r"[._ ]\d+(?=\s*(?:[\[(]|$))", "", cell, count=1), name, asked.unit)
            for cell in cells
        ]
        starts = [index for index, unit in enumerate(units) if unit is not None]
        has_blocks = all(end - start > 1 for start, end in pairwise([*starts, len(cells)]))
        if len(starts) < 2 or starts[0] != 0 or not has_blocks:
            return None
        if not (channel := self.place(cells, channels[0])):
            return None
        own = max(start for start in starts if start <= channel.index)
        _refuse_factor(cells[own])
        return Place(own, units[own] or "")


def ask_for(choice: Choice, unit: str) -> Asked:
    """What to look for, from an entry of `columns` or from the column's own name."""
    if not isinstance(choice, str):
        return Asked(name="", unit=unit, stated=written_unit(choice[1]), index=choice[0] - 1)
    name, stated = heading(choice)
    brackets = [_folded(text) for text in _BRACKET.findall(choice)]
    count = 0
    for text in _BRACKET.findall(choice) if unit != MONEY else ():
        is_last = count == len(brackets) - 1
        if unit not in (DATE, TEXT) and (
            fits(written_unit(text) or "?", unit)
            # Where no unit is needed, a unit that is not understood must not vanish into the name.
            or (is_last and (unit in ("", "year") or re.search(r"[x×*/^]\s*-?\d", text)))
        ):
            break
        count += 1
    if count:
        stated = heading(_BRACKET.sub("", choice, count))[1]
    return Asked(name=name, unit=unit, stated=stated, qualifiers=tuple(brackets[:count]))


def heading(cell: str) -> tuple[str, str]:
    """The name in lower case with underscores, and any unit in brackets."""
    match = _HEADING.match(cell)
    assert match
    name = _folded(match["name"])
    unit = match["unit"] or ("%" if name.endswith("%") else "")
    return "_".join(re.findall(r"[^\W_]+", name)), written_unit(unit)


def written_unit(text: str) -> str:
    """A unit without its brackets. A dash or a 1 means no unit."""
    text = text.strip("[]() ")
    if text in ("-", "–", "1"):
        return ""
    return "m" if _ABOVE_SEA.fullmatch(text) else text


def _folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold().strip()


def _at_position(cells: Sequence[str], index: int, unit: str) -> Place | None:
    if index >= len(cells):
        return None
    cell = cells[index]
    own, written = heading(cell)
    if unit == MONEY:
        return Place(index, _money_in(cell, own, own) or "")
    _refuse_factor(cell)
    brackets = [written_unit(text) for text in _BRACKET.findall(cell)]
    # The position names the column already, so a channel's number in brackets is not needed.
    written = next((text for text in brackets if text and fits(text, unit)), written)
    written = "" if re.fullmatch(r"\d\d?", written) else written
    return Place(index, written or _suffix_of(own, unit))


def _place(cells: Sequence[str], name: str, asked: Asked) -> Place | None:
    """The unit is in brackets, or it follows the name, as in distance_m and "pressure in kPa"."""
    places, exact = [], []
    for index, cell in enumerate(cells):
        if count := len(asked.qualifiers):
            brackets = tuple(map(_folded, _BRACKET.findall(cell)))
            if brackets[:count] == asked.qualifiers and heading(cell)[0] == name:
                exact.append(Place(index, heading(_BRACKET.sub("", cell, count))[1]))
                continue
            if brackets and asked.unit not in (DATE, TEXT):
                written = heading(cell)[1]
                if not (written and fits(written, asked.unit)):
                    continue  # "Press(1)" is not "Press(2)".
        if (unit := _unit_under(cell, name, asked.unit)) is not None:
            places.append(Place(index, unit))
    places = exact or places
    if len(places) > 1 and asked.stated:
        places = [place for place in places if place.unit == asked.stated] or places
    if len(places) > 1:
        positions = " and ".join(str(place.index + 1) for place in places[:2])
        raise InputError(
            f"This name heads two columns, at the positions {positions}. Choose one with the key "
            "columns, by its full heading or by its position.",
            field=name,
        )
    if places and asked.unit != MONEY:
        _refuse_factor(cells[places[0].index])
    return places[0] if places else None


def _unit_under(cell: str, name: str, unit: str) -> str | None:
    """The unit that a heading gives to the named column. None if it heads another column."""
    own, written = heading(cell)
    if unit == MONEY:
        return _money_in(cell, own, name)
    if own == name:
        return written or _suffix_of(own, unit)
    if own.startswith(f"{name}_"):
        rest = re.sub(r"^(in|en|i)_", "", own.removeprefix(f"{name}_"))
        if suffix := _fitting(rest, unit):
            return written or suffix
    return None


def _refuse_factor(cell: str) -> None:
    if _FACTOR.search(cell):
        raise InputError(
            "The heading has a factor, and it is not clear whether to multiply or to divide by it. "
            "Put the true values in the column.",
            field="header",
            value=cell,
        )


def _money_in(cell: str, own: str, name: str) -> str | None:
    """All that a heading says about currency and multiplier. None if it heads another column."""
    if own != name and not (own.startswith(f"{name}_") and is_known_money(own[len(name) :])):
        return None
    cell = unicodedata.normalize("NFKC", cell)
    words = list(re.finditer(r"[^\W_]+", cell))[: name.count("_") + 1]
    end = words[-1].end() if words else 0
    # The name may end in its unit, as "insured_kCHF" does.
    starts = (word.start() for word in words if is_known_money(cell[word.start() : end]))
    return written_unit(cell[next(starts, end) :].strip("_:,*/ "))


def _suffix_of(name: str, unit: str) -> str:
    return _fitting(name.rpartition("_")[2], unit) if "_" in name else ""


def _fitting(suffix: str, unit: str) -> str:
    """The end of a heading as a unit, if it is a common unit that suits the column."""
    written = suffix.replace("_", "/")
    is_common = written in _SUFFIXES and unit not in ("", DATE, TEXT)
    return written if is_common and fits(written, unit) else ""
