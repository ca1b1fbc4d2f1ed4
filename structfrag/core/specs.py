"""What each kind of field holds, and which values make sense for it."""

import math
import numbers
from collections.abc import Iterator, Mapping
from os import PathLike
from typing import Any, TypeAlias

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray, Mask, Quantity, plain
from structfrag.core.errors import InputError, suggest
from structfrag.core.registry import REGISTRY

# The unit of a field that describes another field, such as the mean of a random input.
SAME_UNIT = "same"

# The unit of a series of days since 1970, which a table writes as dates.
DATE = "date"
# The unit of a series of amounts in any one currency.
MONEY = "money"
# What a table's reader is given in place of a unit, for a column of text.
TEXT = "text"
MOST_NAMED_PARTS = 1000

# In Pa, for the pressure of a load.
USUAL_PRESSURES = 100.0, 1e7
# Anything lower is a number in MPa or GPa that lost its unit.
LEAST_STRENGTH = 1e4
LEAST_MODULUS = 1e6
_CUSTOMARY_UNITS = {
    "": {"%": 1e-2, "‰": 1e-3},
    "m": {"cm": 1e-2, "mm": 1e-3},
    "m^2": {"cm^2": 1e-4, "mm^2": 1e-6},
    "N": {"kN": 1e3},
    "rad": {"deg": math.pi / 180},
    "s": {"ms": 1e-3},
    "Pa": {"kPa": 1e3, "MPa": 1e6, "GPa": 1e9},
    "Pa/s": {"kPa/s": 1e3},
    "kg/m^3": {"t/m^3": 1e3},
}


@attrs.frozen(kw_only=True)
class Rule:
    """A condition on a field. `holds` has one entry for each wall of a batch.

    For a series, `index` is the position of the value at fault. A case file then names its line.
    """

    field: str
    holds: Mask
    message: str
    index: int | None = None


def rising(field: str, values: FloatArray, message: str) -> Rule:
    """The rule that a series rises strictly. Its message names the first value that does not."""
    rises = np.diff(values) > 0
    at = 0 if rises.all() else int(rises.argmin())
    where = "" if rises.all() else f" But {values[at + 1]:.10g} follows {values[at]:.10g}."
    return Rule(field=field, holds=rises.all(), message=message + where)


@attrs.frozen(kw_only=True)
class QuantitySpec:
    """A real number in SI, or an array of them for a batch.

    A case file may give it per metre of another field. That field is named `per`, and its value is
    `per_size`.
    """

    unit: str
    above: float | None = None
    at_least: float | None = None
    below: float | None = None
    typical: tuple[float, float] | None = None
    per: str = ""
    per_size: float | None = None

    def convert(self, value: Any) -> Quantity:
        array = _real_array(value)
        if array.size == 0:
            raise InputError("The array is empty. Give at least one value.")
        return plain(array)

    def rules(self, field: str, value: Quantity) -> Iterator[Rule]:
        yield Rule(field=field, holds=np.isfinite(value), message="must be a finite number.")
        for bound, compare, wording in (
            (self.above, np.greater, "above"),
            (self.at_least, np.greater_equal, "at least"),
            (self.below, np.less, "below"),
        ):
            if bound is not None:
                unit = "" if self.unit == SAME_UNIT else self.unit
                message = f"must be {wording} {bound:g} {unit}".rstrip() + "."
                yield Rule(field=field, holds=compare(value, bound), message=message)

    def is_typical(self, value: float) -> bool:
        return self.typical is None or value == 0 or self.typical[0] <= value <= self.typical[1]

    def likely_unit(self, value: float) -> tuple[str, float] | None:
        """The customary unit in which an unusual number would be typical, and its size in SI."""
        if self.is_typical(value):
            return None
        assert self.typical
        units = _CUSTOMARY_UNITS.get(self.unit, {}).items()
        middle = math.sqrt((self.typical[0] or 1e-3 * self.typical[1]) * self.typical[1])
        fitting = [
            (unit, size) for unit, size in units if value > 0 and self.is_typical(value * size)
        ]
        return min(fitting, key=lambda unit: abs(math.log(value * unit[1] / middle)), default=None)


@attrs.frozen(kw_only=True)
class SeriesSpec:
    """A list of real numbers that belongs to one object. It is data, and not a batch of walls."""

    unit: str
    column: str | None = None
    typical: tuple[float, float] | None = None
    gaps: bool = False
    blanks: bool = False
    scaled_by: str = ""

    def convert(self, value: Any) -> FloatArray:
        if self.blanks and isinstance(value, list | tuple):
            value = [math.nan if item is None else item for item in value]
        array = np.atleast_1d(_real_array(_days(value) if self.unit == DATE else value))
        blank = np.isnan(array) & self.blanks
        if blank.any():
            # Components are compared by their bytes, and NaN has several bit patterns.
            array = _real_array(np.where(blank, math.nan, array))
        if array.ndim != 1 or array.size == 0 or not (np.isfinite(array) | blank).all():
            advice = " Leave out the rows that have no value." if self.gaps else ""
            raise InputError(f"The value must be a list of one or more finite numbers.{advice}")
        return array


@attrs.frozen(kw_only=True)
class LabelsSpec:
    """A list of short texts, such as the name of each row of a table."""

    column: str | None = None

    def convert(self, value: Any) -> tuple[str, ...]:
        value = value.tolist() if hasattr(value, "tolist") else value
        return tuple(map(_label, value if isinstance(value, list | tuple) else [value]))


@attrs.frozen(kw_only=True)
class CountSpec:
    """A whole number, the same for every wall of a batch."""

    at_least: int
    at_most: int

    def convert(self, value: Any) -> int:
        is_real = isinstance(value, numbers.Real) and not isinstance(value, bool)
        if not (is_real and self.at_least <= value <= self.at_most and value == int(value)):
            raise InputError(f"must be a whole number from {self.at_least:,} to {self.at_most:,}.")
        return int(value)


@attrs.frozen(kw_only=True)
class ChoiceSpec:
    """One of a few names."""

    options: tuple[str, ...]

    def convert(self, value: Any) -> str:
        if not isinstance(value, str) or value not in self.options:
            raise InputError(f"is not a known choice. {suggest(str(value), self.options)}")
        return value


@attrs.frozen(kw_only=True)
class LinesSpec:
    """A list of sentences."""

    def convert(self, value: Any) -> tuple[str, ...]:
        if not isinstance(value, list | tuple) or not all(isinstance(v, str) for v in value):
            raise InputError("The value must be a list of texts.")
        return tuple(value)


@attrs.frozen(kw_only=True)
class TextSpec:
    """Free text."""

    def convert(self, value: Any) -> str:
        if not isinstance(value, str):
            raise InputError("The value must be text in quotes.")
        return value


@attrs.frozen(kw_only=True)
class FilesSpec:
    """A list of paths. In a case file, they start from the folder of that file."""

    def convert(self, value: Any) -> tuple[str, ...]:
        given = value if isinstance(value, list | tuple) else [value]
        if not given or not all(isinstance(path, str | PathLike) for path in given):
            raise InputError("The value must be a list of one or more paths.")
        return tuple(map(str, given))


@attrs.frozen(kw_only=True)
class PartSpec:
    """Another component."""

    base: type

    def convert(self, value: Any) -> object:
        kind = getattr(self.base, "kind", "")
        if isinstance(value, str) and (short := REGISTRY.expand(kind, value)):
            value = REGISTRY.find(kind, short[0])(**short[1])
        if not isinstance(value, self.base):
            names = [name for name in REGISTRY.names(kind) if REGISTRY.expand(kind, name)]
            hint = f" {suggest(value, names)}" if names and isinstance(value, str) else ""
            raise InputError(f"must be an instance of a {self.base.__name__} class.{hint}")
        return value


@attrs.frozen(kw_only=True)
class NamedPartsSpec:
    """Named components, in a fixed order. The items of a list get the names 1, 2 and so on."""

    base: type

    def convert(self, value: Any) -> dict[str, object]:
        value = numbered(value)
        if not isinstance(value, Mapping) or not all(
            isinstance(name, str) and isinstance(item, self.base) for name, item in value.items()
        ):
            raise InputError(
                f"must be a list of {self.base.__name__} objects, or map names to them."
            )
        if len(value) > MOST_NAMED_PARTS:
            raise InputError(f"has more parts than the limit of {MOST_NAMED_PARTS:,}.")
        return dict(value)


Spec: TypeAlias = (
    QuantitySpec
    | SeriesSpec
    | LabelsSpec
    | CountSpec
    | ChoiceSpec
    | LinesSpec
    | TextSpec
    | FilesSpec
    | PartSpec
    | NamedPartsSpec
)


def numbered(value: Any) -> Any:
    """A list as a mapping from "1", "2" and so on. Anything else stays as it is."""
    if isinstance(value, list | tuple):
        return {str(number): item for number, item in enumerate(value, 1)}
    return value


def _label(item: object) -> str:
    if isinstance(item, str):
        return str(item)
    if isinstance(item, bool) or not isinstance(item, numbers.Real):
        raise InputError('The value must be a list of texts, such as ["Chalet", "Barn"].')
    if isinstance(item, numbers.Integral):
        return str(item)
    return "" if math.isnan(item) else f"{float(item):.15g}"


def _real_array(value: Any) -> FloatArray:
    if hasattr(value, "units"):
        raise InputError("The value carries a unit, which would be dropped. Give its number in SI.")
    if hasattr(value, "mask") and np.ma.is_masked(value):
        raise InputError("The array has masked entries. Remove them or fill them in.")
    if type(value) is int:
        value = float(value) if value.bit_length() < 1000 else math.inf
    try:
        array = np.asarray(value)
    except ValueError:
        array = np.asarray(None)
    if array.dtype.kind not in "iuf":
        raise InputError("The value must be a number in SI units, or an array of such numbers.")
    # A frozen object must not change when its caller reuses an array.
    array = array.astype(np.float64, copy=array.flags.writeable)
    array.flags.writeable = False
    return array


def _days(dates: Any) -> Any:
    """Convert dates to days since 1970. Numbers are taken to be such days already."""
    try:
        if np.asarray(dates).dtype.kind not in "MUO":
            return dates
        days = np.asarray(dates, dtype="datetime64[D]") - np.datetime64(0, "D")
    except (TypeError, ValueError):
        raise InputError("The values must be dates like 2021-12-31, or days since 1970.") from None
    return days / np.timedelta64(1, "D")
