"""Builds components from the tables of a TOML or JSON document."""

import math
import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import attrs

from structfrag.core.component import Component
from structfrag.core.errors import InputError, InputErrors, nearest, show, suggest
from structfrag.core.fields import input_fields, spec_of
from structfrag.core.registry import REGISTRY
from structfrag.core.specs import (
    MONEY,
    SAME_UNIT,
    ChoiceSpec,
    CountSpec,
    FilesSpec,
    LabelsSpec,
    NamedPartsSpec,
    PartSpec,
    QuantitySpec,
    SeriesSpec,
    numbered,
)
from structfrag.io.bare_numbers import refuse_ambiguous_pressure, refuse_unusual
from structfrag.io.currencies import OneCurrency, split_amount
from structfrag.io.data_files import DataFiles, helpful_key
from structfrag.io.documents import SavedNumber
from structfrag.io.saved_names import SavedNames
from structfrag.io.sweeps import even_steps
from structfrag.io.tables.layout import LAYOUT_KEYS
from structfrag.io.units import split_quantity, unit_size

C = TypeVar("C", bound=Component)

_PLAIN_TYPES = {"bool": bool, "int": int, "str": str}


class TableReader:
    """Builds components, and collects every fault so that all are reported together.

    The paths of data files start from `folder`. If a table has only the key `file`, and `loaders`
    has a function for its base class, that function reads the file. `names` says what the names
    of a saved file stood for.
    """

    def __init__(
        self,
        folder: Path,
        loaders: Mapping[type, Callable[[Path], Any]] | None = None,
        names: SavedNames | None = None,
    ) -> None:
        self._loaders = loaders or {}
        self.names = names or SavedNames({})
        self.files = DataFiles(folder)
        self.errors: list[InputError] = []

    def another(self) -> "TableReader":
        """A reader for another part of the same file, with its own faults and notes."""
        return TableReader(self.files.folder, self._loaders, self.names)

    def fail(self, problem: str, path: str, value: object = ...) -> None:
        self.errors.append(InputError(problem, field=path, value=value))

    def raise_errors(self) -> None:
        if self.errors:
            raise self.errors[0] if len(self.errors) == 1 else InputErrors(self.errors)

    def check_keys(
        self,
        table: Mapping[str, Any],
        path: str,
        known: Iterable[str],
        required: Iterable[str],
        hints: Mapping[str, str],
        owner: str = "",
    ) -> None:
        """Report unknown and missing keys. A misspelt key counts as one fault, and not as both."""
        known = list(known)
        missing = [key for key in required if key not in table]
        for key in (key for key in table if key not in known):
            advice = hints.get(key) or suggest(key, known)
            self.fail(f"is not a known key{owner}. {advice}", _joined(path, key))
            meant = [k for k in missing if k in advice] if key in hints else nearest(key, known)
            missing = [name for name in missing if name not in meant]
        for key in missing:
            self.fail("is missing. Add this key to the case.", _joined(path, key))

    def build(
        self, base: type[C], table: Any, path: str, described: QuantitySpec | None = None
    ) -> C | None:
        """The component, or None after a fault.

        `described` is the field that the component refers to, as a random input does.
        """
        table = {"type": table} if isinstance(table, str) else table
        if base in self._loaders and isinstance(table, dict) and table.keys() == {"file"}:
            try:
                return cast(C, self._loaders[base](self.files.locate(table["file"])))
            except InputError as error:
                self.errors.append(error if error.file else error.within(f"{path}.file"))
                return None
        if not isinstance(table, dict):
            self.fail('The value must be a table that has the key "type".', path, table)
            return None
        try:
            table = self._with_full_type(base, table)
            cls = _class_of(base, table)
        except InputError as error:
            self.fail(error.problem, f"{path}.type", table.get("type", ...))
            return None
        faults = len(self.errors)
        fields = input_fields(cls)
        required = [name for name, field in fields.items() if field.default is attrs.NOTHING]
        columns = {
            name: spec
            for name, field in fields.items()
            if isinstance(spec := spec_of(field), SeriesSpec | LabelsSpec) and spec.column
        }
        values: dict[str, Any] = {}
        if columns and "file" in table:
            try:
                values, lines = self.files.series(columns, columns.keys() - required, table)
            except InputError as error:
                self.errors.append(error if error.file else error.within(path))
            required = [name for name in required if name not in columns]
        known = ["type", *fields]
        if columns:
            known += ["file", *(LAYOUT_KEYS if "file" in table else ())]
        # The keys may be those of the built-in class that has the same name.
        owner = REGISTRY.qualified_name(cls) if REGISTRY.remarks([cls]) else table["type"]
        self.check_keys(table, path, known, required, cls.key_hints, f" of {owner}")
        per = {key: getattr(spec_of(fields[key]), "per", "") for key in table if key in fields}
        pressures = [table[key] for key in per if _number_spec(fields[key], described).unit == "Pa"]
        for key in sorted(per, key=per.__getitem__):
            # If the length itself has a fault, any size is enough to check the other keys.
            size = values.get(per[key], 1.0) if per[key] else None
            try:
                values[key] = self._value(fields[key], table[key], f"{path}.{key}", described, size)
                if getattr(spec_of(fields[key]), "scaled_by", "") not in table:
                    number = _number_spec(fields[key], described)
                    refuse_ambiguous_pressure(number, table[key], pressures)
            except InputError as error:
                self.fail(error.problem, f"{path}.{key}", table[key])
        if len(self.errors) > faults:
            return None
        try:
            return cls(**values)
        except InputError as first:
            for each in (first, *first.further):
                if each.field in columns and "file" in table:
                    advice = helpful_key(columns[each.field], values.get(each.field))
                    if each.index is not None:
                        advice = f" See line {lines[each.index]} of the file."
                    problem = _about_column(each) + advice
                    self.fail(problem, f"{path}.file", table["file"])
                else:
                    written = table.get(each.field, each.value)
                    self.fail(each.problem, _joined(path, each.field), written)
            return None

    def _with_full_type(self, base: type[C], table: dict[str, Any]) -> dict[str, Any]:
        """The table with the name of its class, and with the fields that a shorthand gives."""
        # If only one class is possible, the table does not have to name its type.
        if "type" not in table and (only := REGISTRY.name_of(base)):
            return {"type": only, **table}
        if not isinstance(written := table.get("type"), str):
            return table
        written = self.names.today(base.kind, written)
        name, fields = REGISTRY.expand(base.kind, written) or (written, {})
        return {**fields, **table, "type": name}

    def _value(
        self,
        field: "attrs.Attribute[Any]",
        raw: Any,
        path: str,
        described: QuantitySpec | None,
        per_size: float | None,
    ) -> Any:
        match spec_of(field):
            case PartSpec(base=base):
                return self.build(base, raw, path, described)
            case NamedPartsSpec(base=base):
                if not isinstance(raw := numbered(raw), dict):
                    raise InputError(
                        "The value must be a list of tables, or a table of named parts."
                    )
                return {
                    name: self.build(base, item, f"{path}.{name}") for name, item in raw.items()
                }
            case QuantitySpec() as spec:
                if spec.unit == SAME_UNIT and described:
                    per_size = described.per_size
                spec = attrs.evolve(_number_spec(field, described), per_size=per_size)
                return self.number(spec, raw)
            case SeriesSpec() as spec:
                raw = even_steps(raw) if isinstance(raw, dict) else raw
                return self._series(spec, raw if isinstance(raw, list) else [raw])
            case FilesSpec() as spec:
                return [self.files.locate(name).absolute() for name in spec.convert(raw)]
            case ChoiceSpec() as spec if isinstance(raw, str):
                return spec.convert(_as_known(raw, spec.options))
            case CountSpec() as spec if isinstance(raw, str):
                number, unit = split_quantity(raw)
                return spec.convert(raw if unit else number)
            case None:
                return _plain(field, raw)
            case spec:
                return spec.convert(raw)

    def _series(self, spec: SeriesSpec, items: list[Any]) -> list[float]:
        each = QuantitySpec(unit="" if spec.unit == MONEY else spec.unit, typical=spec.typical)
        currency = OneCurrency()

        def read(item: Any) -> float:
            if isinstance(item, SavedNumber):
                return item
            if spec.blanks and (item in (None, "") or (type(item) is float and math.isnan(item))):
                return math.nan
            if spec.unit == MONEY and isinstance(item, str):
                number, text = split_amount(item)
                multiplier = currency.multiplier(text)
                if multiplier == 1 and re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", number):
                    raise InputError(
                        f"The amount {number} is ambiguous, because its point may mark thousands "
                        f"or decimals. Write {number.replace('.', '')} or {number}0."
                    )
                return self.number(each, number) * multiplier
            return self.number(each, item)

        return list(map(read, items))

    def number(self, spec: QuantitySpec, raw: Any) -> float:
        """Read a quantity into SI, and check it against the bounds of its field."""
        if isinstance(raw, bool) or not isinstance(raw, str | int | float):
            example = f' or a quantity such as "1 {spec.unit}"' if spec.unit else ""
            raise InputError(f"The value must be a single number{example}.")
        if isinstance(raw, str) and (share := re.fullmatch(r"1 ?/ ?([1-9]\d{0,15})", raw)):
            raw = 1 / int(share[1]) if not spec.unit else raw
        number, unit = split_quantity(raw) if isinstance(raw, str) else (spec.convert(raw), "")
        if unit:
            number *= _size_in(unit, spec)
        value = float(number)
        if not unit and not isinstance(raw, SavedNumber):
            refuse_unusual(spec, value)
        pointed = isinstance(raw, str) and re.match(r"\s*([1-9]\d{0,2})\.(\d{3})(?![\d.,eE])", raw)
        if pointed and not spec.is_typical(value) and spec.is_typical(1000 * value):
            raise InputError(
                "The number is ambiguous, because its point may mark thousands or decimals. "
                f"Write {pointed[1]}{pointed[2]}, or {pointed[1]}.{pointed[2]}0."
            )
        for rule in spec.rules("", value):
            if not rule.holds:
                raise InputError(rule.message)
        return value


def _class_of(base: type[C], table: dict[str, Any]) -> type[C]:
    names = REGISTRY.names(base.kind)
    if "type" not in table:
        raise InputError(f"is missing. Choose from: {', '.join(names)}.")
    name = _as_known(table["type"], names)
    fits = any(issubclass(cls, base) for cls in REGISTRY.claimants(base.kind, name))
    if not fits and (right := REGISTRY.name_of(base)):
        raise InputError(f"This type does not belong here. Write {show(right)}.")
    found = REGISTRY.find(base.kind, name)
    if not issubclass(found, base):
        raise InputError(f"This type is no {base.__name__}.")
    return found


def _number_spec(field: "attrs.Attribute[Any]", described: QuantitySpec | None) -> QuantitySpec:
    """The unit and the usual range of each number in a field."""
    match spec_of(field):
        case QuantitySpec() as spec if spec.unit == SAME_UNIT and described:
            # A spread or a bound may lie below its field's usual values, but not far.
            typical = described.typical and (described.typical[0] / 20, described.typical[1])
            return attrs.evolve(spec, unit=described.unit, typical=typical)
        case QuantitySpec() as spec:
            return spec
        case SeriesSpec(unit=unit, typical=typical):
            return QuantitySpec(unit=unit, typical=typical)
        case _:
            return QuantitySpec(unit="")


def _about_column(error: InputError) -> str:
    """A rule's message has no subject of its own, and a message about a type has one."""
    if error.problem[:1].isupper():
        return f"The {error.field} in this file cannot be used. {error.problem}"
    return f"The {error.field} in this file {error.problem}"


def _size_in(unit: str, spec: QuantitySpec) -> float:
    if spec.per_size is not None:
        with suppress(InputError):
            return unit_size(unit, f"{spec.unit}/m") * spec.per_size
    return unit_size(unit, spec.unit)


def _as_known(written: object, names: Iterable[str]) -> str:
    """The known name that matches if capitals and outer spaces are ignored, or else the text."""
    alike = [name for name in names if name.casefold() == str(written).strip().casefold()]
    return alike[0] if len(alike) == 1 else str(written)


def _plain(field: "attrs.Attribute[Any]", raw: Any) -> Any:
    expected = _PLAIN_TYPES.get(getattr(field.type, "__name__", str(field.type)))
    if expected is None:
        raise InputError("This value can be given in Python only, and not in a case file.")
    if type(raw) is not expected:
        example = show(expected(1))
        raise InputError(f"The value must be of the type {expected.__name__}, like {example}.")
    return raw


def _joined(path: str, key: str) -> str:
    return ".".join(step for step in (path, key) if step)
