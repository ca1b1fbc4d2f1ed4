"""A case as the plain tables that saved results hold."""

from collections.abc import Iterable, Mapping
from typing import Any

from structfrag.core.component import Component, describe
from structfrag.core.registry import BUILT_IN
from structfrag.core.version import FORMAT
from structfrag.studies.aliases import ALIASES
from structfrag.studies.case import (
    HEADINGS,
    WALL_TABLES,
    BuildingType,
    Case,
    swept_tables,
)


def describe_case(case: Case) -> dict[str, Any]:
    """The tables of a case file that gives the same case, in SI, with the data of its tables."""
    tables: dict[str, Any] = {"format": FORMAT, "title": case.title}
    for key, value in case.tables().items():
        if isinstance(value, Component):
            tables[key] = describe(value)
        elif key in ("random", "curves", "limit_states"):
            tables[key] = {name: describe(item) for name, item in value.items()}
    for name, alias in ALIASES.items():
        # Every release can read the second name of such an analysis.
        if alias.type != name and type(getattr(case, name)) is alias.cls:
            tables.get(f"{BUILT_IN}.{name}", tables[name])["type"] = alias.type
    tables |= {key: text for key in HEADINGS if (text := getattr(case, key))}
    if case.notes:
        tables["notes"] = list(case.notes)
    if case.correlation:
        pairs = case.correlation.items()
        tables["correlation"] = [
            {"between": list(pair), "coefficient": value} for pair, value in pairs
        ]
    if case.building_types:
        tables["building_types"] = {
            name: _describe_type(each, tables) for name, each in case.building_types.items()
        }
    if case.sweep:
        swept = swept_tables(case.analyses)
        tables["sweep"] = [_changed(each.values, each.case, tables, swept) for each in case.sweep]
    return tables


def _describe_type(building: BuildingType, base: dict[str, Any]) -> dict[str, Any]:
    table = {key: value for key, value in describe(building.traits).items() if key != "type"}
    if building.case:
        table |= _changed(building.changes, building.case, base, WALL_TABLES)
    return table


def _changed(
    values: Mapping[str, Any], case: Case, base: dict[str, Any], keys: Iterable[str]
) -> dict[str, Any]:
    """A case that some `values` have changed: the tables that differ, with None for none."""
    own = describe_case(case)
    inputs = {key: own.get(key) for key in keys if own.get(key) != base.get(key)}
    return {"values": dict(values), "inputs": inputs}
