"""Tables, figures and findings as plain data. Numbers are in SI, and carry their unit."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, Self

import attrs
import numpy as np
from numpy.typing import ArrayLike

# The unit in which people read each SI unit, and its size.
_CUSTOMARY = {
    "Pa": ("kPa", 1e3),
    "Pa/s": ("kPa/s", 1e3),
    "Pa s": ("kPa s", 1e3),
    "N": ("kN", 1e3),
    "N/m": ("kN/m", 1e3),
    "m^2/m": ("mm²/m", 1e-6),
    "N m": ("kN m", 1e3),
    "N m/m": ("kN m/m", 1e3),
    "m^2": ("cm²", 1e-4),
    "year": ("years", 1.0),
    "1/year": ("per year", 1.0),
}
# Much of Europe writes eight thousand as 8.000.
_LIKE_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")


def customary(unit: str, magnitude: float) -> tuple[str, float]:
    """The unit in which people read a value of this magnitude, and its size in the given `unit`."""
    if unit == "m" and 0 < abs(magnitude) < 1:
        return "cm", 1e-2
    if unit == "Pa" and abs(magnitude) >= 1e7:
        return "MPa", 1e6
    return _CUSTOMARY.get(unit, (unit.replace("^2", "²").replace("^3", "³"), 1.0))


def words(name: str) -> str:
    """A key or a registered name as running text."""
    return name.replace("_", " ")


def printable(text: object) -> str:
    """Users' text without control codes, which a terminal would obey and SVG forbids."""
    return "".join(each if each.isprintable() else " " for each in str(text))


def unambiguous(number: str) -> str:
    """A written number, with a further zero where its point could be read as marking thousands."""
    return f"{number}0" if _LIKE_THOUSANDS.fullmatch(number) else number


@attrs.frozen
class Value:
    """A number in an SI `unit`, which prints in kPa, kN or cm. None prints as a dash.

    `form` is a format such as ".2e". By default there are four significant digits. A quantity
    from 1 to 10 gets three, because many readers take "8.000 kPa" for eight thousand.
    """

    number: Any
    unit: str = ""
    form: str = ""

    def __str__(self) -> str:
        if self.number is None or np.isnan(self.number):
            return "-"
        unit, size = customary(self.unit, self.number)
        shown = self.number / size if size != 1 else self.number
        unit = "year" if unit == "years" and shown == 1 else unit
        whole = isinstance(shown, int | np.integer) or 999.95 <= abs(shown) < 1e9
        grouped = ",.0f" if unit in ("", "years") else ".0f"
        digits = f"{shown:{self.form or (grouped if whole else '#.4g')}}"
        if unit and _LIKE_THOUSANDS.fullmatch(digits):
            digits = unambiguous(digits) if self.form else f"{shown:.2f}"
        return f"{digits} {unit}".rstrip()


def money(amount: float | None) -> str:
    """An amount with spaces between its thousands, which no reader takes for a decimal mark."""
    if amount is None or np.isnan(amount):
        return "-"
    return f"{amount:,.{0 if amount >= 100 else 2}f}".replace(",", "\xa0")


@attrs.frozen
class Table:
    """A table whose cells are texts or Values. The first cell of a row names that row.

    The `note` is printed below the table. A table with `report_only` is left out of the terminal,
    and its cells may hold long texts.
    """

    heads: Sequence[str]
    rows: Sequence[Sequence[object]]
    note: str = ""
    report_only: bool = False


def joined_table(
    heads: Sequence[str], rows: Sequence[tuple[Sequence[str], Mapping[str, object]]]
) -> Table:
    """A table from rows that each have their first cells, and further cells by heading."""
    further = list(dict.fromkeys(head for _, cells in rows for head in cells))
    return Table(
        [*heads, *further], [[*first, *(c.get(h, "") for h in further)] for first, c in rows]
    )


@attrs.frozen
class Finding:
    """A line of the conclusion. The terminal prints it too if it has a `verdict` or `is_advice`."""

    topic: str
    text: str
    verdict: str | None = None
    is_advice: bool = attrs.field(default=False, kw_only=True)


@attrs.frozen
class Axis:
    """An axis. Decreasing `limits` reverse it. `names` label the positions 0, 1, 2 and so on."""

    label: str
    unit: str = ""
    log: bool = False
    limits: tuple[float | None, float | None] = (None, None)
    names: Sequence[str] = ()


@attrs.frozen(eq=False)
class Line:
    """Points, or a row of them for each of several lines.

    `style` is "-", "--", ":" or "-." for a line, or a marker such as "o", "s", "v" or "X". `colour`
    is a number for that colour of the palette, or a grey from "0" (black) to "1" (white).
    """

    x: ArrayLike
    y: ArrayLike
    label: str = ""
    style: str = "-"
    colour: int | str | None = None
    width: float | None = None


@attrs.frozen(eq=False)
class Area:
    """A polygon, by default a tint of the line before it. `solid` gives it an outline."""

    x: ArrayLike
    y: ArrayLike
    label: str = ""
    colour: int | str | None = None
    solid: bool = False

    @classmethod
    def between(cls, x: ArrayLike, lower: ArrayLike, upper: ArrayLike, label: str = "") -> Self:
        """The band between two curves."""
        return cls(np.append(x, np.flip(x)), np.append(lower, np.flip(upper)), label)


@attrs.frozen(eq=False)
class Arrow:
    """An arrow from the first point to the second, with its `label` beside it."""

    x: ArrayLike
    y: ArrayLike
    label: str = ""
    colour: int | str = 0


@attrs.frozen(eq=False)
class Map:
    """A field in colours: `values` has a row for each `y` and a column for each `x`.

    It is grey where a value is NaN. Without a `label` it has no colour bar.
    """

    x: ArrayLike
    y: ArrayLike
    values: ArrayLike
    label: str
    unit: str = ""


@attrs.frozen(eq=False)
class Figure:
    """A figure with two axes and its marks.

    Figures with the same `file` are the panels of one PNG file, which by default is named after
    their analysis. `to_scale` gives both axes the same scale. `legend` is a corner, "best" or
    "below".
    """

    caption: str
    x: Axis
    y: Axis
    marks: Sequence[Line | Area | Arrow | Map]
    file: str = ""
    to_scale: bool = False
    legend: str = "best"
    # Whether it takes the whole width of the report, as a map does.
    large: bool = False


def utilisation_bars(caption: str, utilisations: Mapping[str, float]) -> Figure:
    """A bar for each utilisation, by its label, against a line at one."""
    reach = 1.12 * min(max([1.0, *utilisations.values()]), 5.0)
    marks: list[Line | Area | Arrow | Map] = [
        Area([0, used, used, 0], row + np.array([-0.3, -0.3, 0.3, 0.3]), colour=int(used > 1))
        for row, used in enumerate(np.minimum(list(utilisations.values()), reach))
    ]
    rows = len(utilisations) - 0.5, -0.5
    names = [f"{name}: {used:.2f}" for name, used in utilisations.items()]
    marks.append(Line([1, 1], rows, "", "--", "0.15"))
    axes = (
        Axis("Utilisation (demand / resistance)", limits=(0, reach)),
        Axis("", limits=rows, names=names),
    )
    return Figure(caption, *axes, marks)
