"""A case as the plain tables that saved results hold."""

from collections.abc import Iterable
from typing import Any

from structfrag.core.component import Component, describe
from structfrag.core.version import FORMAT
from structfrag.studies.aliases import ALIASES
from structfrag.studies.case import (
    HEADINGS,
    WALL_TABLES,
    BuildingType,
    Case,
    classes_of,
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
    # An analysis with a second name is saved under it, which every release can read.
    types = {alias.cls: alias.type for name, alias in ALIASES.items() if alias.type != name}
    for key, cls in classes_of(case).items():
        tables[key]["type"] = types.get(cls, tables[key]["type"])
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
        tables["sweep"] = [
            {
                "values": dict(each.values),
                "inputs": _differences(
                    describe_case(each.case), tables, swept_tables(classes_of(case))
                ),
            }
            for each in case.sweep
        ]
    return tables


def _describe_type(building: BuildingType, base: dict[str, Any]) -> dict[str, Any]:
    table = {key: value for key, value in describe(building.traits).items() if key != "type"}
    if building.case:
        inputs = _differences(describe_case(building.case), base, WALL_TABLES)
        table |= {"values": dict(building.changes), "inputs": inputs}
    return table


def _differences(own: dict[str, Any], base: dict[str, Any], keys: Iterable[str]) -> dict[str, Any]:
    return {key: own.get(key) for key in keys if own.get(key) != base.get(key)}
