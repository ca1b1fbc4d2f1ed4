"""The [building_types] of a case file."""

from collections.abc import Callable
from typing import Any

import attrs

from structfrag.core.errors import InputError, InputErrors, suggest
from structfrag.core.specs import MOST_NAMED_PARTS
from structfrag.io.components import TableReader
from structfrag.io.sweeps import changed_tables
from structfrag.studies.building_type import BuildingTraits
from structfrag.studies.case import WALL_TABLES, BuildingType, Case

_TRAITS = tuple(attrs.fields_dict(BuildingTraits))
_CHANGEABLE = tuple(name for name in WALL_TABLES if name not in _TRAITS)


def building_types(
    document: dict[str, Any], reader: TableReader, build: Callable[[dict[str, Any]], Case]
) -> dict[str, BuildingType]:
    """`build` makes the case of a changed wall from its tables. Faults go to the `reader`."""
    tables = document.get("building_types", {})
    found = {}
    is_tables = isinstance(tables, dict) and all(isinstance(t, dict) for t in tables.values())
    if not is_tables or len(tables) > MOST_NAMED_PARTS:
        problem = f"must hold at most {MOST_NAMED_PARTS:,} tables, such as [building_types.timber]."
        reader.fail(problem, "building_types")
        return {}
    # Each changed wall would repeat the faults of the case's own.
    is_sound = not reader.errors
    for name, table in tables.items():
        path = f"building_types.{name}"
        traits = reader.build(BuildingTraits, {k: table[k] for k in _TRAITS if k in table}, path)
        try:
            changes, wall = _changed_wall(
                document, {k: v for k, v in table.items() if k not in _TRAITS}
            )
            if changes and "fragility" in table:
                raise InputError(
                    "conflicts with changes to the wall. Give one of them.", field="fragility"
                )
            if not (
                "fragility" in table or "member" in wall or "fragility" in document.get("risk", {})
            ):
                raise InputError(
                    "is missing. Give the type a curve, or the case a [member].", field="fragility"
                )
            if traits and is_sound:
                case = build(wall) if changes else None
                found[name] = BuildingType(traits=traits, changes=changes, case=case)
        except InputError as error:
            faults = error.errors if isinstance(error, InputErrors) else [error]
            reader.errors += [fault.within(path) for fault in faults]
    return found


def _changed_wall(
    document: dict[str, Any], table: dict[str, Any]
) -> tuple[dict[str, Any], dict[str, Any]]:
    """The changes by dotted path, and the tables of the wall that they give."""
    match table:
        # Saved results hold the tables in which the wall differs, with null for none.
        case {"values": dict(changes), "inputs": dict(inputs)}:
            return changes, changed_tables(document | inputs, WALL_TABLES, {})
    changes = _by_path(table, "")
    for path in changes:
        if (first := path.partition(".")[0]) not in _CHANGEABLE:
            advice = suggest(first, [*_CHANGEABLE, *_TRAITS])
            problem = f'is not a known key. Write a whole path, as in "member.length". {advice}'
            raise InputError(problem, field=path)
    return changes, changed_tables(document, WALL_TABLES, changes)


def _by_path(table: dict[str, Any], prefix: str) -> dict[str, Any]:
    """Dotted keys without quotes arrive as nested tables. An inner table with a type is a value."""
    changes: dict[str, Any] = {}
    for key, entry in table.items():
        path = prefix + (f'"{key}"' if prefix and "." in key else key)
        if isinstance(entry, dict) and entry and not ("type" in entry and "." in path):
            changes |= _by_path(entry, f"{path}.")
        else:
            changes[path] = entry
    return changes
