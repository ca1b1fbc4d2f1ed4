"""What every swappable piece of a model has in common."""

import inspect
from abc import ABC
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from typing import Any, ClassVar, Self, TypeVar, dataclass_transform

import attrs
import numpy as np

from structfrag.core import fields
from structfrag.core.batch import batch_shape
from structfrag.core.errors import InputError
from structfrag.core.fields import spec_of
from structfrag.core.help import with_parameters
from structfrag.core.registry import REGISTRY, is_built_in
from structfrag.core.specs import NamedPartsSpec, QuantitySpec, Rule


@attrs.frozen(kw_only=True, slots=False)
class Component(ABC):
    """A frozen, validated object that a case file can name."""

    kind: ClassVar[str]
    # For the report: the method in a few sentences, and its limits.
    assumptions: ClassVar[str] = ""
    # What to tell someone who writes a key that other tools have and this class has not.
    key_hints: ClassVar[Mapping[str, str]] = {}

    @classmethod
    def shorthand(cls, text: str) -> Mapping[str, Any] | None:
        """The fields that a short text, such as a grade, stands for, or None."""
        return None

    def rules(self) -> Iterable[Rule]:
        """Conditions between fields. They refuse bad input, and find impossible random draws."""
        return ()

    def inherited_rules(self) -> Iterable[Rule]:
        """The conditions of a base class, which hold whatever a subclass does with `rules`."""
        return ()

    def __new__(cls, /, *args: object, **fields: object) -> Self:
        if "__attrs_attrs__" not in vars(cls) and _declares_fields(cls):
            raise TypeError(
                f"{cls.__name__} declares fields, so it needs the @component() decorator"
            )
        return super().__new__(cls)

    def __attrs_post_init__(self) -> None:
        batch_shape(self)
        rules = own_rules(self)
        for rule in rules:
            if not np.all(rule.holds):
                error = _broken(self, rule)
                error.further = _further(self, rules, rule.field)
                raise error


@attrs.frozen(kw_only=True, slots=False)
class NamedChoice(Component):
    """A component that can be given by its registered name alone, in Python as in a case file."""

    @classmethod
    def shorthand(cls, text: str) -> Mapping[str, Any] | None:
        return {} if text == REGISTRY.plain_name(cls) else None


ComponentClass = TypeVar("ComponentClass", bound=type[Component])


@dataclass_transform(
    kw_only_default=True,
    frozen_default=True,
    field_specifiers=(
        attrs.field,
        fields.quantity,
        fields.strength_quantity,
        fields.modulus_quantity,
        fields.series,
        fields.labels,
        fields.count,
        fields.choice,
        fields.lines,
        fields.named_parts,
        fields.text,
        fields.files,
        fields.part,
    ),
)
def component(name: str | None = None) -> Callable[[ComponentClass], ComponentClass]:
    """Make a class frozen, keyword-only and validated. With a `name`, case files can use it."""
    if not isinstance(name, str | None):
        raise TypeError('write @component("a_name") or @component(), with the brackets')

    def define(cls: ComponentClass) -> ComponentClass:
        if not hasattr(cls, "kind"):
            raise TypeError(f"{cls.__name__} must inherit from a base such as Material or Pulse")
        complete = fields.with_specs_from_annotations
        attrs.frozen(cls, kw_only=True, slots=False, field_transformer=complete)
        with_parameters(cls)
        if name is not None:
            REGISTRY.add(cls.kind, name, cls)
        return cls

    return define


def name_of(instance: Component) -> str:
    """What to call a component in a message."""
    return REGISTRY.name_of(type(instance)) or type(instance).__name__


def describe(instance: Component) -> dict[str, Any]:
    """The table that builds the same component, with every default spelt out, in SI."""
    name = REGISTRY.name_of(type(instance))
    if name is None:
        cls = type(instance).__name__
        raise InputError(f'{cls} has no name, so it cannot be saved. Use @component("a_name").')
    table: dict[str, Any] = {"type": name}
    for field in fields.input_fields(type(instance)).values():
        value = getattr(instance, field.name)
        if isinstance(value, Component):
            table[field.name] = describe(value)
        elif isinstance(spec_of(field), NamedPartsSpec):
            table[field.name] = {key: describe(item) for key, item in value.items()}
        elif value is not None and getattr(spec_of(field), "blanks", False):
            table[field.name] = np.where(np.isnan(value), np.array(None), value).tolist()
        elif value is not None:
            table[field.name] = value.tolist() if isinstance(value, np.ndarray) else value
    return table


def providers(classes: Iterable[type[Component]]) -> dict[str, dict[str, str]]:
    """The package of each of these classes that is not built in, by kind and name.

    A saved file holds this, so that its names mean the same classes wherever it is opened.
    """
    found: dict[str, dict[str, str]] = {}
    for cls in classes:
        if not is_built_in(cls) and (name := REGISTRY.name_of(cls)):
            found.setdefault(cls.kind, {})[name] = REGISTRY.package_of(cls)
    return found


def components_of(node: object) -> Iterator[Component]:
    """All components that an object holds, at any depth."""
    if isinstance(node, Component):
        yield node
    if attrs.has(cls := type(node)):
        node = [getattr(node, field.name) for field in attrs.fields(cls)]
    if isinstance(node, Mapping):
        node = list(node.values())
    for child in node if isinstance(node, list | tuple) else ():
        if not isinstance(child, str | float):
            yield from components_of(child)


def derive(instance: Component, field: str, value: object) -> None:
    """Fill in a field that was left out, so that `replace` works it out anew."""
    object.__setattr__(instance, field, value)
    object.__setattr__(instance, "_derived", (*derived_fields(instance), field))


def derived_fields(instance: object) -> tuple[str, ...]:
    """The fields that `derive` has filled in."""
    return getattr(instance, "_derived", ())


def own_rules(instance: Component) -> Iterator[Rule]:
    """The bounds of each field, and then the conditions between them."""
    for field in attrs.fields(type(instance)):
        spec = spec_of(field)
        if isinstance(spec, QuantitySpec) and (value := getattr(instance, field.name)) is not None:
            yield from spec.rules(field.name, value)
    yield from instance.rules()
    yield from instance.inherited_rules()


def _declares_fields(cls: type) -> bool:
    return any("ClassVar" not in str(kind) for kind in inspect.get_annotations(cls).values())


def _further(instance: Component, rules: Iterator[Rule], reported: str) -> tuple[InputError, ...]:
    """The first broken rule of each other field. A rule may rely on those before it, and fail."""
    found: dict[str, InputError] = {}
    keys = attrs.fields_dict(type(instance)).keys() - {reported}
    with suppress(Exception), np.errstate(all="ignore"):
        for rule in rules:
            if rule.field in keys - found.keys() and not np.all(rule.holds):
                found[rule.field] = _broken(instance, rule)
    return tuple(found.values())


def _broken(instance: Component, rule: Rule) -> InputError:
    field = attrs.fields_dict(type(instance)).get(rule.field)
    spec = spec_of(field) if field else None
    value = getattr(instance, rule.field, None)
    if not isinstance(spec, QuantitySpec) or value is None:
        error = InputError(rule.message, field=rule.field)
        error.index = rule.index
        return error
    holds, values = np.broadcast_arrays(rule.holds, value)
    wall = int(np.argmin(holds))
    number = float(values.flat[wall])
    message = rule.message
    if likely := spec.likely_unit(number):
        unit, size = likely
        message += f" Numbers are in SI units: for {number:g} {unit}, give {number * size:g}."
    if holds.ndim:
        message += f" (Wall {wall}; {np.count_nonzero(~holds)} of {holds.size} break this rule.)"
    return InputError(message, field=rule.field, value=number)
