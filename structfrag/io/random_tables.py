"""The [random] and [[correlation]] tables of a case file."""

from typing import Any

import attrs

from structfrag.core.errors import InputError, suggest
from structfrag.core.fields import spec_of
from structfrag.core.registry import REGISTRY
from structfrag.core.specs import PartSpec, QuantitySpec
from structfrag.io.components import TableReader
from structfrag.io.overrides import by_path
from structfrag.uncertainty.base import RandomInput
from structfrag.uncertainty.copula import Correlation
from structfrag.uncertainty.models import Wall
from structfrag.uncertainty.named_sets import OF_A_MEMBER, input_set
from structfrag.uncertainty.problem import check_random_input

_COEFFICIENT = QuantitySpec(unit="", above=-1.0, below=1.0)


def random_inputs(
    document: dict[str, Any], wall: Wall | None, reader: TableReader
) -> dict[str, RandomInput]:
    """The inputs of a named `set` or of a list of them, and over them those given by path.

    Where the wall has faults of its own, they are checked as far as they can be without it.
    """
    table = document.get("random", {})
    if not isinstance(table, dict):
        reader.fail("must be a table of dotted paths.", "random", table)
        return {}
    named: dict[str, RandomInput] = {}
    sets = table.get("set", [])
    for name in sets if isinstance(sets, list) else [sets]:
        try:
            if wall or str(name).casefold() not in OF_A_MEMBER:
                named |= input_set(name, wall.member if wall else None)
        except InputError as error:
            reader.errors.append(error.within("random.set"))
    inputs: dict[str, RandomInput] = {}
    for path, entry in by_path({key: table[key] for key in table if key != "set"}, _is_group):
        label = f'random."{path}"'
        try:
            if path in inputs:
                raise InputError("is given twice. Remove one.", field=label)
            field = wall.numeric_field(path) if wall else declared_field(document, path)
            if field and (variable := reader.build(RandomInput, entry, label, field)) and wall:
                check_random_input(wall, path, variable)
                inputs[path] = variable
        except InputError as error:
            reader.errors.append(error)
    for path in sorted(named.keys() - inputs.keys()):
        try:
            if wall:
                check_random_input(wall, path, named[path])
        except InputError as error:
            reader.fail(f"does not suit this wall. {error}", "random.set", table["set"])
    return named | inputs


def declared_field(document: dict[str, Any], path: str) -> QuantitySpec | None:
    """The number at a path, from the types in the tables alone. None where they do not tell."""
    cls: type = Wall
    table: Any = document
    for step in path.split("."):
        if step not in (fields := attrs.fields_dict(cls)):
            problem = f'has no field "{step}". {suggest(step, fields)}'
            raise InputError(problem, field=f'random."{path}"')
        spec, table = spec_of(fields[step]), table.get(step)
        if not (isinstance(spec, PartSpec) and isinstance(table, dict)):
            return spec if isinstance(spec, QuantitySpec) else None
        try:
            cls = REGISTRY.find(getattr(spec.base, "kind", ""), str(table.get("type")))
        except InputError:
            return None
    return None


def correlations(document: dict[str, Any], reader: TableReader) -> Correlation:
    """Read the correlations. Each has the paths that it is `between`, and their `coefficient`."""
    entries, random = document.get("correlation", []), document.get("random", {})
    # A named set's paths are known only once it is read, and the problem then checks them.
    is_listed = isinstance(random, dict) and "set" not in random
    listed = dict(by_path(random, _is_group)) if is_listed else None
    if not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
        reader.fail("must be written [[correlation]], once for each pair.", "correlation")
        return {}
    found: dict[tuple[str, str], float] = {}
    for entry in entries:
        keys, faults = ["between", "coefficient"], len(reader.errors)
        reader.check_keys(entry, "correlation", keys, keys, {})
        if len(reader.errors) > faults:
            continue
        match entry["between"]:
            case [str(first), str(second)] if (first, second) not in found:
                for path in (first, second):
                    if listed and path not in listed:
                        problem = f"is not a random input. {suggest(path, listed)}"
                        reader.fail(problem, "correlation.between", path)
                try:
                    found[first, second] = reader.number(_COEFFICIENT, entry["coefficient"])
                except InputError as error:
                    reader.fail(error.problem, "correlation.coefficient", entry["coefficient"])
            case other:
                problem = "must be two paths, and the pair must not be listed twice."
                reader.fail(problem, "correlation.between", other)
    return found


def _is_group(table: dict[str, Any]) -> bool:
    return bool(table) and all(isinstance(entry, dict) for entry in table.values())
