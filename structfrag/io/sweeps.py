"""The [sweep] table of a case file, and the tables of any case that differs from another."""

import copy
import math
from collections.abc import Collection, Mapping
from typing import Any

from structfrag.core.errors import InputError
from structfrag.fragility.sweep import MOST_VARIANTS, grid
from structfrag.io.overrides import apply_changes, by_path
from structfrag.io.units import split_quantity, unit_size

_RANGE_KEYS = {"start", "stop", "step"}


def changed_tables(
    document: Mapping[str, Any], keys: Collection[str], changes: Mapping[str, Any]
) -> dict[str, Any]:
    """A copy of the tables with these `keys`, with `changes` by dotted path. None is no table."""
    tables = copy.deepcopy({key: document[key] for key in keys if document.get(key) is not None})
    apply_changes(tables, copy.deepcopy(changes))
    return tables


def swept_changes(table: Any) -> list[dict[str, Any]]:
    """One set of changes for each combination of the table's values, or for each value alone."""
    if not isinstance(table, dict):
        raise InputError("must be a table of dotted paths.", field="sweep", value=table)
    apart = table.get("one_at_a_time", False)
    if not isinstance(apart, bool):
        raise InputError("must be true or false.", field="sweep.one_at_a_time", value=apart)
    swept = {key: entry for key, entry in table.items() if key != "one_at_a_time"}
    values = {}
    for path, entry in by_path(swept, _RANGE_KEYS.isdisjoint):
        try:
            values[path] = even_steps(entry) if isinstance(entry, dict) else entry
        except InputError as error:
            raise error.within(f'sweep."{path}"') from None
    if not apart:
        return grid(values)
    changes = [change for path in values for change in grid({path: values[path]})]
    if len(changes) > MOST_VARIANTS:
        raise InputError(f"must have at most {MOST_VARIANTS:,} values.", field="sweep")
    return changes


def even_steps(table: dict[str, Any]) -> list[Any]:
    """The values from `start` to `stop`, both included, in the unit of `start`."""
    if table.keys() != _RANGE_KEYS:
        raise InputError("must be a list, or have exactly start, stop and step.")
    (start, unit), *others = (split_quantity(str(table[key])) for key in ("start", "stop", "step"))
    if any(bool(own) != bool(unit) for _, own in others):
        raise InputError("must have a unit on all of start, stop and step, or on none.")
    stop, step = (value * unit_size(own, unit) if unit else value for value, own in others)
    steps = (stop - start) / step if step else math.nan
    if not 0 <= steps < MOST_VARIANTS or abs(steps - round(steps)) > 1e-6:
        raise InputError(
            f"must reach stop in a whole number of steps, fewer than {MOST_VARIANTS:,}."
        )
    numbers = [float(f"{start + index * step:.12g}") for index in range(round(steps) + 1)]
    return [f"{number:.12g} {unit}" if unit else number for number in numbers]
