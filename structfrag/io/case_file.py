"""Reads case files, and the case inside saved results."""

import datetime
from collections.abc import Mapping
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar

import attrs

from structfrag.core.analysis import Analysis, analyses_with_tables
from structfrag.core.component import Component
from structfrag.core.errors import InputError, InputErrors, nearest
from structfrag.core.fields import spec_of
from structfrag.core.registry import BUILT_IN, REGISTRY
from structfrag.core.specs import LinesSpec, PartSpec
from structfrag.fragility.curve import FragilityCurve
from structfrag.fragility.sweep import MOST_VARIANTS, label_of
from structfrag.io.building_types import building_types
from structfrag.io.components import TableReader
from structfrag.io.curves import load_curve
from structfrag.io.documents import MOST_SAVED_BYTES, check_format, parse_json, parse_toml
from structfrag.io.files import read_text
from structfrag.io.overrides import apply_changes
from structfrag.io.random_tables import correlations, declared_field, random_inputs
from structfrag.io.saved_names import SavedNames
from structfrag.io.sweeps import changed_tables, swept_changes
from structfrag.members.limit_states import LimitState
from structfrag.studies.aliases import ALIASES
from structfrag.studies.case import (
    HEADINGS,
    OWN_KEYS,
    Case,
    Variant,
    missing_tables,
    refuse_reserved_names,
    swept_tables,
)
from structfrag.uncertainty.models import Wall

C = TypeVar("C", bound=Component)
_MOST_BYTES = 20_000_000


def read_case(path: str | PathLike[str], changes: Mapping[str, object] | None = None) -> Case:
    """Read a TOML case file, or the inputs recorded in a results.json.

    `changes` maps dotted paths to values as a case file would hold them; None removes a key.
    """
    file = Path(path)
    try:
        text = read_text(file, MOST_SAVED_BYTES if file.suffix == ".json" else _MOST_BYTES)
        is_saved = text.lstrip().startswith("{")
        whole = parse_json(text) if is_saved else parse_toml(text)
        document = _saved_inputs(whole) if is_saved else whole
        check_format(document)
        _join_qualified_names(document)
        apply_changes(document, changes or {})
        _join_qualified_names(document)
        if changes and isinstance(document.get("sweep"), list):
            problem = (
                "is saved as separate variants, which the changes would not affect. Use the case "
                "file instead."
            )
            raise InputError(problem, field="sweep")
        reader = TableReader(file.parent, {FragilityCurve: load_curve}, SavedNames(whole))
        case = _case(document, reader)
        try:
            variants = _variants(document, reader, build=case is not None)
        except InputError as error:
            reader.errors += error.errors if isinstance(error, InputErrors) else [error]
        reader.raise_errors()
        assert case
        notes = [*case.notes, *(note for each in variants for note in each.case.notes)]
        read = [file.absolute(), *reader.files.paths]
        return attrs.evolve(
            case,
            sweep=variants,
            notes=tuple(dict.fromkeys(notes)),
            sources=tuple(dict.fromkeys(each.name for each in read)),
            source_paths=tuple(map(str, read)),
        )
    except InputError as error:
        raise error.in_file(path) from None


def _saved_inputs(results: dict[str, Any]) -> dict[str, Any]:
    check_format(results)
    inputs = results.get("inputs")
    if not isinstance(inputs, dict):
        raise InputError("is missing. Give a TOML case file, or a results.json.", field="inputs")
    return inputs


def _join_qualified_names(document: dict[str, Any]) -> None:
    """Without quotes, [structfrag.check] arrives as a table inside a table, and means the same."""
    analyses = analyses_with_tables()
    for name in map(REGISTRY.qualified_name, analyses.values()):
        package, _, plain = name.rpartition(".")
        outer = None if package in analyses else document.get(package)
        if isinstance(outer, dict) and plain in outer and name not in document:
            document[name] = outer.pop(plain)
            if not outer:
                del document[package]


def _with_first_name(key: str, table: Any) -> Any:
    """The table of an analysis, in which a type such as "catching" has become "structfrag.dam"."""
    table = {"type": table} if isinstance(table, str) else table
    name = key.removeprefix(f"{BUILT_IN}.")
    if not ((alias := ALIASES.get(name)) and isinstance(table, dict)):
        return table
    written = str(table.get("type")).strip().casefold()
    is_taken = any(issubclass(cls, alias.cls) for cls in REGISTRY.claimants(Analysis.kind, written))
    if written.removeprefix(f"{BUILT_IN}.") == alias.type != name and not is_taken:
        return table | {"type": f"{BUILT_IN}.{name}"}
    return table


def _own_analyses(document: dict[str, Any], reader: TableReader) -> dict[str, type[Analysis]]:
    """The class of each table that asks for an analysis, by the name of the table."""
    found: dict[str, type[Analysis]] = {}
    with_tables = analyses_with_tables()
    for name, table in document.items():
        # In saved results, the type tells apart the classes that share a name.
        table = _with_first_name(name, table)
        written = table.get("type", name) if isinstance(table, dict) else name
        is_namesake = str(written).rpartition(".")[2] == name.rpartition(".")[2]
        try:
            meant = reader.names.today(Analysis.kind, written if is_namesake else name)
            if REGISTRY.claimants(Analysis.kind, meant):
                found[name] = with_tables.get(meant) or REGISTRY.find(Analysis.kind, meant)
        except InputError as error:
            raise InputError(error.problem, field=name) from None
    own = {name: cls for name, cls in found.items() if not cls.asked_by}
    refuse_reserved_names(own)
    return own


def _case(document: dict[str, Any], reader: TableReader) -> Case | None:
    """Build the case. After any error the result is None, and the reader holds the error."""
    own = _own_analyses(document, reader)
    document = document | {name: _with_first_name(name, document[name]) for name in own}
    known = ["format", *set(OWN_KEYS) - {"sources", "source_paths"}, *own, *analyses_with_tables()]
    reader.check_keys(document, "", known, [], {})
    fields: dict[str, Any] = {"load": attrs.fields(Case).load.default}
    for key in ("title", *HEADINGS):
        text = document.get(key, "")
        fields[key] = text.isoformat() if isinstance(text, datetime.date) else text
        if not isinstance(fields[key], str):
            reader.fail("must be text in quotes.", key, text)
    wall = None
    # The wall comes first among the fields, so that the other tables can refer to its paths.
    for key in OWN_KEYS:
        if isinstance(spec := spec_of(attrs.fields_dict(Case)[key]), PartSpec) and key in document:
            fields[key] = _table(spec.base, key, document, wall, reader)
        if key == "load" and fields.get("member") and fields["load"]:
            wall = Wall(member=fields["member"], load=fields["load"])
    fields["analyses"] = {name: _table(own[name], name, document, wall, reader) for name in own}
    if "member" in document:
        fields["random"] = random_inputs(document, wall, reader)
    fields["correlation"] = correlations(document, reader)
    for key, base in (("curves", FragilityCurve), ("limit_states", LimitState)):
        if isinstance(tables := document.get(key, {}), dict):
            fields[key] = {
                name: reader.build(base, table, f"{key}.{name}") for name, table in tables.items()
            }
        else:
            reader.fail(f"must contain one table for each name, such as [{key}.mine].", key, tables)
    fields["building_types"] = building_types(document, reader, partial(_part_of_a_case, reader))
    # A misspelt table is reported once, as unknown, and not again as missing.
    meant = {name for key in document.keys() - known for name in nearest(key, known)}
    given = meant | {key for key, v in document.items() if v not in ({}, []) or key in own}
    implied = {"risk": {"member", "hazard"}, "fragility": {"member", "random"}}
    reader.errors += missing_tables(given | {key for key in implied if implied[key] <= given}, own)
    try:
        notes = (*LinesSpec().convert(document.get("notes", [])), *reader.files.notes)
    except InputError as error:
        reader.fail(error.problem, "notes", document["notes"])
    try:
        paths = tuple(map(str, reader.files.paths))
        return None if reader.errors else Case(**fields, notes=notes, source_paths=paths)
    except InputError as error:
        reader.errors.append(error)
        return None


def _part_of_a_case(whole: TableReader, tables: dict[str, Any]) -> Case:
    case = _case(tables, reader := whole.another())
    reader.raise_errors()
    assert case
    return case


def _table(
    base: type[C], key: str, document: dict[str, Any], wall: Wall | None, reader: TableReader
) -> C | None:
    """Build one table. The limits of a search have the unit of the field that is solved for."""
    table = document[key]
    path = table.get("solve_for") if isinstance(table, dict) else None
    described = None
    if isinstance(path, str):
        try:
            if "member" not in document:
                raise InputError("needs a member to change.")
            described = wall.numeric_field(path) if wall else declared_field(document, path)
        except InputError as error:
            reader.fail(error.problem, f"{key}.solve_for", path)
        if described is None:
            return None
    return reader.build(base, table, key, described)


def _variants(document: dict[str, Any], whole: TableReader, *, build: bool) -> tuple[Variant, ...]:
    """The variants of a sweep. None is built if the case has errors, which each would repeat."""
    if "sweep" not in document:
        return ()
    if isinstance(document["sweep"], list):
        return _recorded_variants(document, whole) if build else ()
    variants = []
    faults: dict[tuple[str, str], InputError] = {}
    swept = swept_tables(_own_analyses(document, whole))
    starts = tuple(f"{table}." for table in swept)
    for changes in swept_changes(document["sweep"]):
        if stray := [path for path in changes if not f"{path}.".startswith(starts)]:
            problem = f"cannot be swept. A path starts with one of: {', '.join(swept)}."
            raise InputError(problem, field=f'sweep."{stray[0]}"')
        if not build:
            continue
        reader = whole.another()
        try:
            if case := _case(changed_tables(document, swept, changes), reader):
                variants.append(Variant(values=changes, case=case))
        except InputError as error:
            reader.errors.append(error)
        for fault in reader.errors:
            worded = InputError(f"with {label_of(changes)}: {fault}", field="sweep")
            faults.setdefault((fault.field, fault.problem), worded)
    if faults:
        raise InputErrors(list(faults.values()))
    return tuple(variants)


def _recorded_variants(document: dict[str, Any], whole: TableReader) -> tuple[Variant, ...]:
    """Saved results hold the tables in which each variant differs, with null for none."""
    variants = []
    entries = document["sweep"]
    swept = swept_tables(_own_analyses(document, whole))
    for entry in entries:
        match entry:
            case {"values": dict(values), "inputs": dict(inputs)} if len(entries) <= MOST_VARIANTS:
                tables = changed_tables(document | inputs, swept, {})
                variants.append(Variant(values=values, case=_part_of_a_case(whole, tables)))
            case _:
                raise InputError("must be one table, written [sweep].", field="sweep")
    return tuple(variants)
