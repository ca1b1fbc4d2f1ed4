"""What a case file may write for one component, from the declarations of its fields."""

import inspect
from typing import Any

import attrs

from structfrag.core.component import Component, name_of
from structfrag.core.errors import InputError, suggest
from structfrag.core.fields import spec_of
from structfrag.core.registry import REGISTRY
from structfrag.core.specs import (
    SAME_UNIT,
    ChoiceSpec,
    CountSpec,
    FilesSpec,
    LinesSpec,
    NamedPartsSpec,
    PartSpec,
    QuantitySpec,
    SeriesSpec,
)


def catalogue_entry(given: str) -> dict[str, Any]:
    """`given` is a name, with its kind and a dot before it where several kinds have that name."""
    listing = REGISTRY.listing()
    known = {f"{kind}.{name}": (kind, name) for kind, names in listing.items() for name in names}
    found = [full for full, (_, name) in known.items() if given in (full, name)]
    if not found:
        options = known if "." in given else {*listing, *(name for _, name in known.values())}
        raise InputError(f"is no kind or component. {suggest(given, options)}", value=given)
    if len(found) > 1:
        raise InputError(f"names several components. Write {' or '.join(found)}.", value=given)
    kind, name = known[found[0]]
    cls = REGISTRY.find(kind, name)
    return {
        "kind": kind,
        "name": name,
        "package": listing[kind][name],
        "class": cls.__name__,
        "description": inspect.cleandoc(cls.__doc__ or ""),
        "fields": {field.name: _field(field) for field in attrs.fields(cls) if field.init},
    }


def _field(field: "attrs.Attribute[Any]") -> dict[str, Any]:
    spec, default = spec_of(field), field.default
    unit = spec.unit if isinstance(spec, QuantitySpec | SeriesSpec) else ""
    if isinstance(default, Component):
        default = name_of(default)
    return {
        "takes": _takes(field),
        "unit": "that of its field" if unit == SAME_UNIT else unit,
        "required": default is attrs.NOTHING,
        "default": default if isinstance(default, str | int | float) else None,
    }


def _takes(field: "attrs.Attribute[Any]") -> str:
    match spec_of(field):
        case QuantitySpec(above=above, at_least=at_least, below=below):
            bounds = {">": above, ">=": at_least, "<": below}.items()
            limits = [f"{sign} {bound:g}" for sign, bound in bounds if bound is not None]
            return f"a number {', '.join(limits)}".strip()
        case SeriesSpec(column=column):
            return "a list" + (f", or the column {column} of a file" if column else "")
        case CountSpec(at_least=at_least, at_most=at_most):
            return f"a whole number from {at_least:,} to {at_most:,}"
        case ChoiceSpec(options=options):
            return ", ".join(options)
        case PartSpec(base=base):
            return f"any {_kind_of(base)}"
        case NamedPartsSpec(base=base):
            return f"named tables, each a {_kind_of(base)}"
        case FilesSpec():
            return "a list of paths"
        case LinesSpec():
            return "a list of texts"
        case None if field.type not in (str, "str"):
            return str(getattr(field.type, "__name__", field.type))
        case _:
            return "text"


def _kind_of(base: type) -> str:
    kind: str = getattr(base, "kind", base.__name__)
    return f"{kind}.{name}" if (name := REGISTRY.name_of(base)) else kind
