"""Vertical and horizontal bars cannot lie at one depth, so one layer goes behind the other."""

import math
from collections.abc import Iterator

import attrs

from structfrag.core import paths
from structfrag.core.arrays import Quantity, single
from structfrag.core.calculation import Calculation
from structfrag.core.component import component
from structfrag.core.fields import part
from structfrag.mechanics.elastic.forces import EDGE_OF
from structfrag.members.base import Member
from structfrag.members.model import geometry_of
from structfrag.members.rules import has_own_shear_rule
from structfrag.sections.base import Section
from structfrag.sections.parts import Bars, Part, embedded_share, thickness_of
from structfrag.sections.shear.base import SectionShear

# Bars that are given by their area alone are taken as thick as this spacing makes them.
WIDEST_SPACING = 0.25
# Covers that differ by less do not say which layer is outside.
_SAME_COVER = 0.004
_ROUNDING = 1e-9


@attrs.frozen(kw_only=True)
class Row:
    """Embedded bars, whose centres lie `inside` the nearer face. `area` is for each metre.

    `index` counts the section's rows of bars, and `diameter` is zero if it is not known.
    """

    index: int
    is_far: bool
    inside: float
    area: float
    diameter: float

    @property
    def cover(self) -> float:
        return self.inside - self.diameter / 2

    @property
    def radius(self) -> float:
        return self.diameter / 2 or math.sqrt(self.area * WIDEST_SPACING / math.pi)


def rows_of(section: Section) -> list[Row]:
    """The rows of one wall that have an area and lie inside the section."""
    parts = section.parts()
    thickness = single(thickness_of(parts))
    return [
        Row(
            index=index,
            is_far=single(bars.depth) > thickness / 2 - _ROUNDING,
            inside=min(single(bars.depth), thickness - single(bars.depth)),
            area=single(bars.area / section.width),
            diameter=single(bars.diameter),
        )
        for index, bars in enumerate(each for each in parts if isinstance(each, Bars))
        if bars.area * embedded_share(bars, thickness) > 0
    ]


def clashes(first: Section, second: Section) -> Iterator[tuple[Row, Row]]:
    """The pairs of rows, one of each section, that would pass through each other."""
    for own in rows_of(first):
        for other in rows_of(second):
            overlap = own.radius + other.radius - abs(own.inside - other.inside)
            if own.is_far == other.is_far and overlap > _ROUNDING:
                yield own, other


@component()
class InnerLayer(Section):
    """The `section`, with its bars moved inwards: `shifts` has the distance for each row."""

    section: Section = part(Section)
    shifts: tuple[tuple[Row, float], ...]

    def parts(self) -> list[Part]:
        given = self.section.parts()
        rows = [each for each in given if isinstance(each, Bars)]
        for row, shift in self.shifts:
            depth = rows[row.index].depth + (-shift if row.is_far else shift)
            rows[row.index] = attrs.evolve(rows[row.index], depth=depth)
        return [*(each for each in given if not isinstance(each, Bars)), *rows]

    def widest_spacing(self) -> Quantity:
        return self.section.widest_spacing()

    def explain_bars(self, lines: Calculation, row: int, suffix: str) -> tuple[str, str]:
        area, inside = self.section.explain_bars(lines, row, suffix)
        for own, shift in self.shifts:
            if own.index == row:
                source = "behind the bars of the other direction"
                lines.add(f"Offset of row {suffix}", f"t{suffix}", shift, "mm", source)
                keeps_its_side = own.inside + shift < thickness_of(self.parts()) / 2
                return area, f"{inside} + {{t{suffix}}}" if inside and keeps_its_side else ""
        return area, inside


def crossing_bars(member: Member) -> list[tuple[Row, Row]]:
    """The horizontal and the vertical rows of a wall that are given at one depth."""
    if not geometry_of(member).is_panel:
        return []
    return list(clashes(_horizontal(member), member.section))


def arrangements(member: Member) -> list[Member]:
    """The wall with its bars where they can lie. If the covers do not say which layer is inside,
    there are two walls, and the first has the horizontal bars inside."""
    crossing = crossing_bars(member)
    # A section's own rule for shear cannot be told that its bars have moved.
    if not crossing or _has_own_shear_rule(member):
        return [member]
    vertical = member.section
    horizontal = _horizontal(member)
    orders = [
        {"cross_section": _behind(horizontal, vertical)},
        {"section": _behind(vertical, horizontal), "cross_section": horizontal},
    ]
    across, up = crossing[0]
    if abs(across.cover - up.cover) >= _SAME_COVER:
        orders = [orders[0] if across.cover > up.cover else orders[1]]
    return [paths.replace(member, each) for each in orders]


def section_of(member: Member, direction: str) -> Section:
    """The section with the bars of one direction, in a wall that `arrangements` has given.

    A strip has no horizontal bars. They are taken to equal the vertical ones, and to lie behind.
    """
    if own := geometry_of(member).sections.get(EDGE_OF[direction]):
        return own
    if _has_own_shear_rule(member):
        return member.section
    return _behind(member.section, member.section)


def _horizontal(panel: Member) -> Section:
    """The section with the horizontal bars, as it was given."""
    given = panel.sections().get("cross_section")
    return given or paths.replace(panel.section, {"axial_load": 0.0})


def _behind(section: Section, outer: Section) -> Section:
    """The `section` with its bars so far inside that they clear those of `outer`."""
    shifts: dict[Row, float] = {}
    for own, other in clashes(section, outer):
        needed = other.inside + other.radius + own.radius - own.inside
        shifts[own] = max(shifts.get(own, 0.0), needed)
    return InnerLayer(
        width=section.width,
        axial_load=section.axial_load,
        section=section,
        shifts=tuple(shifts.items()),
    )


def _has_own_shear_rule(member: Member) -> bool:
    has_one = any(map(has_own_shear_rule, member.sections().values()))
    return isinstance(member.shear, SectionShear) and has_one
