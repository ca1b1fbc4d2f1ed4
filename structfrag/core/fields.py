"""Declarations of a component's fields. `doc` is one line that describes the field."""

from typing import Any, Literal, get_args, get_origin, get_type_hints

import attrs
import numpy as np

from structfrag.core.errors import InputError
from structfrag.core.specs import (
    LEAST_MODULUS,
    LEAST_STRENGTH,
    ChoiceSpec,
    CountSpec,
    FilesSpec,
    LabelsSpec,
    LinesSpec,
    NamedPartsSpec,
    PartSpec,
    QuantitySpec,
    SeriesSpec,
    Spec,
    TextSpec,
)

_SPEC, _DOC, _INTERNAL = "structfrag", "structfrag doc", "structfrag internal"
_MOST_SHOWN = 8


def quantity(
    unit: str = "",
    *,
    default: Any = attrs.NOTHING,
    above: float | None = 0.0,
    at_least: float | None = None,
    below: float | None = None,
    typical: tuple[float, float] | None = None,
    per: str = "",
    doc: str = "",
) -> Any:
    """Declare a number in the SI `unit`, or an array of numbers for a batch of walls.

    It must be positive unless `at_least` is given or `above` is None. A case file refuses a number
    outside `typical` that has no unit, since that is nearly always a forgotten "MPa" or "cm".
    `per` names another field that is a length. A case file may then give this number per metre of
    that length.
    """
    above = above if at_least is None else None
    spec = QuantitySpec(
        unit=unit, above=above, at_least=at_least, below=below, typical=typical, per=per
    )
    return _declare(spec, default, doc)


def strength_quantity(*, default: Any = attrs.NOTHING, doc: str) -> Any:
    """Declare the strength of a material."""
    return quantity("Pa", default=default, at_least=LEAST_STRENGTH, typical=(2e6, 3e9), doc=doc)


def modulus_quantity(*, default: Any = attrs.NOTHING, doc: str) -> Any:
    """Declare the modulus of a material."""
    return quantity("Pa", default=default, at_least=LEAST_MODULUS, typical=(3e8, 1e12), doc=doc)


def series(
    unit: str = "",
    *,
    default: Any = attrs.NOTHING,
    column: str | None = None,
    typical: tuple[float, float] | None = None,
    gaps: bool = False,
    blanks: bool = False,
    scaled_by: str = "",
    doc: str = "",
) -> Any:
    """Declare a list of numbers in the SI `unit`.

    With a `column`, a case file may name a `file` instead of listing the numbers, and they are read
    from that column of the file. With `gaps`, the rows that have no value in the column are left
    out, with a warning. With `blanks`, those rows are kept, and the series holds NaN for them. The
    unit "money" accepts any one currency. `scaled_by` names a field that sets the size of the
    numbers. A case file that gives that field may list them at any scale.
    """
    spec = SeriesSpec(
        unit=unit, column=column, typical=typical, gaps=gaps, blanks=blanks, scaled_by=scaled_by
    )
    return _declare(spec, default, doc)


def labels(*, default: Any = attrs.NOTHING, column: str | None = None, doc: str = "") -> Any:
    """Declare a list of short texts, such as names. The field holds a tuple of str.

    With a `column`, the texts can come from the component's `file`, as a `series` can.
    """
    return _declare(LabelsSpec(column=column), default, doc)


def count(*, at_least: int, at_most: int, default: Any = attrs.NOTHING, doc: str = "") -> Any:
    """Declare a whole number."""
    return _declare(CountSpec(at_least=at_least, at_most=at_most), default, doc)


def choice(*options: str, default: Any = attrs.NOTHING, doc: str = "") -> Any:
    """Declare a field that takes one of the given names.

    Without `options`, the names are those of the field's `Literal` annotation. A type checker then
    finds a wrong name too.
    """
    return _declare(ChoiceSpec(options=options), default, doc)


def lines(*, default: Any = (), doc: str = "") -> Any:
    """Declare a list of sentences."""
    return _declare(LinesSpec(), default, doc)


def text(*, default: Any = attrs.NOTHING, doc: str = "") -> Any:
    """Declare a piece of text."""
    return _declare(TextSpec(), default, doc)


def files(*, default: Any = attrs.NOTHING, doc: str = "") -> Any:
    """Declare a list of paths."""
    return _declare(FilesSpec(), default, doc)


def part(base: type, *, default: Any = attrs.NOTHING, doc: str = "") -> Any:
    """Declare a field that holds another component, an instance of `base`."""
    return _declare(PartSpec(base=base), default, doc)


def named_parts(base: type, *, default: Any = attrs.NOTHING, doc: str = "") -> Any:
    """Declare a field that holds instances of `base`, by name."""
    return _declare(NamedPartsSpec(base=base), default, doc)


def internal(*, is_compared: bool = True) -> Any:
    """Declare a field that is hidden from users. A copy of the component keeps its value."""
    return attrs.field(default=None, eq=is_compared, repr=False, metadata={_INTERNAL: True})


def input_fields(cls: type) -> "dict[str, attrs.Attribute[Any]]":
    """The fields of a class that a user can give, by name."""
    fields = attrs.fields(cls) if attrs.has(cls) else ()
    return {field.name: field for field in fields if field.init and _INTERNAL not in field.metadata}


def documented(doc: str) -> dict[str, str]:
    """The metadata that gives a plain attrs field its line of description."""
    return {_DOC: doc}


def doc_of(field: "attrs.Attribute[Any]") -> str:
    """The line that describes a field. It may be empty."""
    return str(field.metadata.get(_DOC, ""))


def whole_number(name: str, value: object, *, at_least: int, at_most: int) -> int:
    """Check an argument as `count` checks a field."""
    try:
        return CountSpec(at_least=at_least, at_most=at_most).convert(value)
    except InputError as error:
        raise InputError(error.problem, field=name, value=value) from None


def spec_of(field: "attrs.Attribute[Any]") -> Spec | None:
    """How the field was declared, or None for a plain attrs field."""
    spec: Spec | None = field.metadata.get(_SPEC)
    return spec


def with_specs_from_annotations(
    cls: type, fields: "list[attrs.Attribute[Any]]"
) -> "list[attrs.Attribute[Any]]":
    """Complete each declaration that leaves something to its annotation."""
    return [_completed(cls, field) for field in fields]


def _completed(cls: type, field: "attrs.Attribute[Any]") -> "attrs.Attribute[Any]":
    spec = spec_of(field)
    if spec is None and field.converter is None and field.type in (float, "float"):
        spec = QuantitySpec(unit="")
    elif isinstance(spec, ChoiceSpec) and not spec.options:
        spec = ChoiceSpec(options=_annotated_options(cls, field))
    else:
        return field
    return field.evolve(
        metadata={**field.metadata, _SPEC: spec},
        converter=_converter(spec, field.default),
        eq_key=_comparable,
    )


def _annotated_options(cls: type, field: "attrs.Attribute[Any]") -> tuple[str, ...]:
    # Only this annotation is evaluated, as the others may name what is not defined yet.
    alone = type("Alone", (), {"__annotations__": {"it": field.type}, "__module__": cls.__module__})
    hint = get_type_hints(alone)["it"]
    literals = (each for each in (hint, *get_args(hint)) if get_origin(each) is Literal)
    options = tuple(name for each in literals for name in get_args(each) if name is not None)
    if not options or not all(isinstance(name, str) for name in options):
        raise TypeError(
            f'{cls.__name__}.{field.name} needs names to choose from. Annotate it as Literal["a", '
            '"b"], or write choice("a", "b").'
        )
    return options


def short_repr(value: object) -> str:
    """Show only the size of a long array or list, so that no repr fills a screen."""
    if isinstance(value, np.ndarray) and value.size > _MOST_SHOWN:
        return f"<array {'×'.join(map(str, value.shape))}>"
    if isinstance(value, tuple | dict) and len(value) > _MOST_SHOWN:
        return f"<{len(value)} items>"
    return repr(value)


def _declare(spec: Spec, default: Any, doc: str) -> Any:
    return attrs.field(
        default=default,
        converter=_converter(spec, default),
        eq=_comparable,
        repr=short_repr,
        metadata={_SPEC: spec, _DOC: doc},
    )


def _converter(spec: Spec, default: Any) -> Any:
    def convert(value: Any, field: "attrs.Attribute[Any]") -> Any:
        if value is None and default is None:
            return None
        try:
            return spec.convert(value)
        except InputError as error:
            raise InputError(error.problem, field=field.name, value=value) from None

    return attrs.Converter(convert, takes_field=True)


def _comparable(value: object) -> object:
    if isinstance(value, dict):
        return tuple(value.items())
    return (value.shape, value.tobytes()) if isinstance(value, np.ndarray) else value
