"""Every input of a case, with its unit, and what each of its methods assumes."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

import attrs
import numpy as np

from structfrag.core import paths
from structfrag.core.analysis import Analysis
from structfrag.core.arrays import FloatArray
from structfrag.core.component import Component, components_of, name_of
from structfrag.core.errors import InputError
from structfrag.core.fields import doc_of, input_fields, spec_of
from structfrag.core.help import description_of
from structfrag.core.registry import REGISTRY, is_built_in
from structfrag.core.specs import (
    DATE,
    MONEY,
    SAME_UNIT,
    ChoiceSpec,
    FilesSpec,
    LabelsSpec,
    QuantitySpec,
    SeriesSpec,
)
from structfrag.core.views import Axis, Figure, Line, Table, customary, unambiguous, words
from structfrag.fragility.curve import FragilityCurve
from structfrag.fragility.sweep import label_of, value_label
from structfrag.members.base import Member
from structfrag.studies.case import BuildingType, Case
from structfrag.studies.results import Results

_MOST_LISTED = 8
_INDENT = "\u2003"


def drawings(results: Results) -> list[Figure]:
    """The wall, its section and its signal, which with no peak of its own is at the capacity."""
    member = results.case.member
    load = results.case.load
    if not member:
        return []
    found = [*member.drawings(load.distribution), member.section.drawing()]
    if signal := load.signal():
        capacity = results.capacity
        if not capacity and (comparison := results.comparison):
            own = comparison.models.get(name_of(member))
            capacity = (own or comparison.models[comparison.reference]).capacity
        peak = signal.peak or capacity.pressure
        history = signal.history(np.array([peak], dtype=float))
        time = np.pad(history.phases[0], 1, mode="edge") * history.duration
        line = Line(time, np.pad(history.values[0], 1) * history.peak)
        caption = f"The load in time, at {'its given peak' if signal.peak else 'the capacity'}."
        found.append(Figure(caption, Axis("Time", "s"), Axis("Pressure", "Pa"), [line]))
    return found


def input_tables(case: Case) -> Iterator[Table]:
    """One for each table of the case file, with descriptions for its keys. Defaults are shown."""
    for key, value in case.tables().items():
        title = words(key).capitalize()
        if key == "random":
            rows = [
                [_described(case, path), _in_one_line(item, case.unit_at(path))]
                for path, item in value.items()
            ]
            note = "Where no mean is shown, the mean is the value given for that input."
            yield Table(["Random input", "Distribution"], rows, note)
        elif key == "correlation":
            rows = [
                [" and ".join(_described(case, path) for path in pair), f"{coefficient:g}"]
                for pair, coefficient in value.items()
            ]
            yield Table([title, "Value"], rows)
        elif key == "sweep":
            yield Table(
                [title, "Value"], [[str(i), label_of(v.values)] for i, v in enumerate(value, 1)]
            )
        elif key == "building_types":
            yield Table([title, "Value"], [row for item in value.items() for row in _type(*item)])
        elif isinstance(value, Component):
            unit = case.unit_at(getattr(value, "solve_for", None))
            (_, name), *rows = _rows(value, title, unit, depth=-1)
            yield Table([title, "" if name == key else name], rows)
        elif isinstance(value, Mapping):
            yield Table([title, "Value"], [r for n, v in value.items() for r in _rows(v, n, "")])


def methods(results: Results) -> dict[str, str]:
    """The assumptions of each class in use that states some, and every class from a plugin."""
    tables = results.case.tables()
    used = [
        each
        for key, each in tables.items()
        if key in (*results.analyses, "member", "load", "random") and key != "sweep"
    ]
    classes = [type(each) for each in components_of(used)]
    models = results.comparison.models if results.comparison else ()
    classes += [REGISTRY.find(Member.kind, name) for name in models]
    found = {}
    for cls in classes:
        package = REGISTRY.package_of(cls)
        name = REGISTRY.plain_name(cls) or cls.__name__
        title = f"{words(cls.kind).capitalize()}: {words(name)}"
        if not is_built_in(cls):
            own = vars(cls).get("assumptions") or description_of(cls)
            found[f"{title}, from {package}"] = own or "It does not state its assumptions."
        elif cls.assumptions:
            found[title] = cls.assumptions
    return found


def seeds(case: Case) -> dict[str, int]:
    """Of each component that draws random numbers, by its kind, or by its name for an analysis."""
    own = components_of(attrs.asdict(case, recurse=False) | {"sweep": (), "building_types": {}})
    seeded = (each for each in own if "seed" in attrs.fields_dict(type(each)))
    return {
        words(name_of(each) if isinstance(each, Analysis) else each.kind): vars(each)["seed"]
        for each in seeded
    }


def _rows(node: Component, label: str, same: str, depth: int = 0) -> Iterator[list[str]]:
    """A row with the component's name, and then its fields, set in by one more step."""
    yield [_INDENT * depth + label, words(name_of(node))]
    values = _given(node)
    for field, value in values:
        if not isinstance(value, Component | Mapping):
            yield [_INDENT * (depth + 1) + _label(field), _shown(value, field, same)]
    for field, value in values:
        if isinstance(value, Component):
            yield from _rows(value, _label(field), same, depth + 1)
        for name, item in value.items() if isinstance(value, Mapping) else ():
            yield from _rows(item, f"{_label(field)}: {name}", same, depth + 1)


def _given(node: Component) -> "list[tuple[attrs.Attribute[Any], Any]]":
    # What a given curve has in common with a computed one is no input.
    hidden = attrs.fields_dict(FragilityCurve) if isinstance(node, FragilityCurve) else {}
    fields = (field for field in input_fields(type(node)).values() if field.name not in hidden)
    return [(field, value) for field in fields if (value := getattr(node, field.name)) is not None]


def _label(field: "attrs.Attribute[Any]") -> str:
    """The opening words of the field's description, or else its key."""
    label = re.split(r"; |\. ", doc_of(field))[0].removesuffix(".") or words(field.name)
    label = label.removeprefix("The ")
    return label[:1].upper() + label[1:]


def _described(case: Case, path: str) -> str:
    """A dotted path by its description, after the name of the part that has it."""
    owner, _, name = path.rpartition(".")
    with suppress(InputError, KeyError):
        label = _label(input_fields(type(paths.get(case, owner)))[name])
        steps = owner.split(".")
        part = " ".join(steps[-2:]) if steps[-2:-1] == ["openings"] else steps[-1]
        return f"{words(part).capitalize()}: {label[:1].lower()}{label[1:]}"
    return words(path).replace(".", ": ").capitalize()


def _type(name: str, building: BuildingType) -> Iterator[list[str]]:
    _, *own = _rows(building.traits, name, "")
    yield [name, "a given curve" if building.traits.fragility else "the case's wall"]
    yield from own
    for path, value in building.changes.items() if building.case else ():
        assert building.case
        yield [_INDENT + _described(building.case, path), value_label(value)]


def _in_one_line(variable: Component, unit: str) -> str:
    fields = (
        f"{words(field.name)} "
        + (f"({_in_one_line(v, unit)})" if isinstance(v, Component) else _shown(v, field, unit))
        for field, v in _given(variable)
    )
    return ", ".join([words(name_of(variable)), *fields])


def _shown(value: Any, field: "attrs.Attribute[Any]", same: str) -> str:
    match spec_of(field):
        case QuantitySpec(unit=unit):
            return as_given(value, same if unit == SAME_UNIT else unit)
        case SeriesSpec(unit=unit):
            return _series(value, same if unit == SAME_UNIT else unit)
        case LabelsSpec():
            more = f" and {len(value) - _MOST_LISTED:,} more" if len(value) > _MOST_LISTED else ""
            return "; ".join(each or "-" for each in value[:_MOST_LISTED]) + more
        case FilesSpec():
            return ", ".join(path.replace("\\", "/").rpartition("/")[2] for path in value)
        case ChoiceSpec():
            return words(value)
    return str(value)


def as_given(value: float, unit: str) -> str:
    """An input, with all the digits that somebody would have typed."""
    name, size = _unit_for(value, unit)
    return f"{_digits(value / size)} {name}".rstrip()


def _digits(number: float) -> str:
    """A number that was derived, and not typed, is cut to five significant digits."""
    typed = f"{number:.10g}"
    return unambiguous(typed if typed == f"{number:.8g}" else f"{number:.5g}")


def _unit_for(value: float, unit: str) -> tuple[str, float]:
    if unit == "rad":
        return "deg", np.pi / 180
    if unit == "Pa" and abs(value) >= 1e6:
        return ("GPa", 1e9) if abs(value) >= 1e9 else ("MPa", 1e6)
    return ("mm", 1e-3) if unit == "m" and 0 < abs(value) < 0.02 else customary(unit, value)


def _series(values: FloatArray, unit: str) -> str:
    if unit == DATE:
        first, last = np.array([values.min(), values.max()], dtype=int).astype("datetime64[D]")
        return f"{len(values):,} days from {first} to {last}"
    if blank := np.count_nonzero(np.isnan(values)):
        given = values[~np.isnan(values)]
        return (f"{_series(given, unit)}, and " if len(given) else "") + f"{blank:,} left blank"
    name, size = ("", 1.0) if unit == MONEY else _unit_for(float(np.abs(values).max()), unit)
    if len(values) <= _MOST_LISTED:
        return f"{'; '.join(_digits(value / size) for value in values)} {name}".rstrip()
    low, high = (unambiguous(f"{end / size:.7g}") for end in (values.min(), values.max()))
    return f"{len(values):,} values from {low} to {high} {name}".rstrip()
