"""Decides where each wanted column is in a header, and which unit it has."""

from collections.abc import Collection, Mapping
from difflib import SequenceMatcher

from structfrag.core.cautions import Caution
from structfrag.core.errors import InputError, show
from structfrag.core.specs import DATE, MONEY, TEXT
from structfrag.io.currencies import denomination
from structfrag.io.tables.headings import Asked, Place, Wanted, heading
from structfrag.io.tables.translations import other_names
from structfrag.io.units import fits, unit_size

_LEAST_LIKENESS = 0.88


def place_columns(
    header: list[str], wanted: Wanted, asked: Mapping[str, Asked], extras: Collection[str]
) -> dict[str, Place]:
    """The place of each column that the header has.

    The `extras` only add facts to a row, and their names are everyday words. If the heading of an
    optional one is doubtful, that column is not used, and `unused_columns` gives a note on it.
    """
    later = [name for name in extras if asked[name] not in wanted.columns]
    found = {name: wanted.place(header, each) for name, each in asked.items() if name not in later}
    places = {name: place for name, place in found.items() if place}
    for name in later:
        taken = {place.index for place in places.values()}
        free = ["" if index in taken else cell for index, cell in enumerate(header)]
        if place := _place_extra(free, asked[name]):
            places[name] = place
    return places


def unused_columns(
    header: list[str], places: Mapping[str, Place], absent: Collection[str], extras: Collection[str]
) -> list[Caution]:
    """Notes on headings that look like an `absent` column. A likely misspelling is an error."""
    taken = {place.index for place in places.values()}
    notes = []
    for name in absent:
        for cell in (cell for index, cell in enumerate(header) if index not in taken):
            own = heading(cell)[0]
            likeness = SequenceMatcher(None, own, name).ratio()
            near = own.startswith(name) or likeness > _LEAST_LIKENESS
            choose = f"add columns = {{ {name} = {show(cell)} }} beside the file"
            if near and name not in extras:
                raise InputError(
                    f'This heading is nearly the column "{name}". If it is that column, {choose}. '
                    f'If it is not, add columns = {{ {name} = "" }}.',
                    field="header",
                    value=cell,
                )
            ending = "_" if name in extras else ""
            if near or f"{own}_".startswith(tuple(each + ending for each in other_names(name))):
                text = f'has the column {show(cell)}, which is not used. If it is "{name}", '
                notes.append(Caution("unused_column", f"{text}{choose}."))
    return notes


def agreed_unit(name: str, written: str, asked: Asked) -> str:
    """The unit that the file or the case gives to a column. The two must not contradict."""
    stated = asked.stated
    if not (written and stated) or asked.unit in (DATE, TEXT):
        return written or stated
    if asked.unit == MONEY:
        own, given = denomination(written), denomination(stated)
        agree = not (own and given) or (
            own.multiplier == given.multiplier
            and (own.currencies & given.currencies or not (own.currencies and given.currencies))
        )
    elif fits(written, asked.unit) and fits(stated, asked.unit):
        agree = unit_size(written, asked.unit) == unit_size(stated, asked.unit)
    else:
        return written
    if not agree:
        raise InputError(
            f"The file gives this column in {written}, but the key columns says {stated}. Check "
            "which unit is right. If the file is right, remove the unit from columns.",
            field=f"header, {name}",
        )
    return written


def _place_extra(header: list[str], asked: Asked) -> Place | None:
    try:
        place = Wanted(columns=(asked,), translated=True).place(header, asked)
    except InputError:
        return None
    # A GIS also uses the heading "value" for a number that it takes from a grid.
    if place and asked.unit == MONEY:
        money = denomination(place.unit)
        is_physical = any(fits(place.unit, unit) for unit in ("Pa", "m", "m/s"))
        if is_physical and not (money and money.currencies):
            return None
    return place
