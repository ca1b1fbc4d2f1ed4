"""The rules of EN 1992-1-1:2004 for the bars of a wall, with its recommended values.

Each rule yields an "Unsafe:" warning where it is broken. The `faces` are those in tension.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations

from structfrag.checks.basis import Basis
from structfrag.checks.layering import WIDEST_SPACING, Row, rows_of, section_of
from structfrag.core.arrays import single
from structfrag.core.calculation import Calculation
from structfrag.core.cautions import Caution
from structfrag.core.views import Value
from structfrag.materials.grades import ORDINARY_CONCRETE, tensile_strength
from structfrag.mechanics.elastic.forces import FACES, HORIZONTAL, VERTICAL
from structfrag.sections.bending import limit_point
from structfrag.sections.cracking import cracking_moment
from structfrag.sections.parts import Layer, mirrored, thickness_of

# Shares of the concrete's area, for both faces together (9.6.2 to 9.6.4).
_LEAST_VERTICAL, _WITHOUT_LINKS, _MOST_VERTICAL = 0.002, 0.02, 0.04
_LEAST_HORIZONTAL, _OF_THE_VERTICAL = 0.001, 0.25
_SPACING_OF_A_WALL = 0.4
_LEAST_COVER, _DEVIATION = 0.01, 0.01
_LEAST_GAP, _BEYOND_THE_AGGREGATE = 0.02, 0.005
# A value that meets its limit but for rounding does meet it.
_SLACK = 1 + 1e-9


def broken_rules(basis: Basis, faces: Sequence[str]) -> list[str]:
    return [*too_little_steel(basis, faces), *misplaced_steel(basis, faces)]


def too_little_steel(basis: Basis, faces: Sequence[str]) -> Iterator[str]:
    """The rules that more steel satisfies."""
    vertical, concrete = _total(basis, VERTICAL), _concrete(basis)
    least = _LEAST_VERTICAL * concrete
    if vertical * _SLACK < least:
        yield _lacks("The vertical bars of both faces together", vertical, least, "9.6.2")
    for direction in basis.forces.moments:
        areas = _areas_by_face(basis, direction, faces)
        minimum = minimum_area(basis, direction, faces, basis.start("", direction, faces[0]))
        # A face in tension that has the wall's whole minimum needs no help from the other face.
        needs_both = direction == VERTICAL and max(areas.values()) * _SLACK < least <= vertical
        for face, area in areas.items():
            needed = minimum if face in faces else needs_both * least / 2
            if area * _SLACK < needed:
                clause = "9.6.1" if face in faces else "9.6.2"
                yield _lacks(f"The {direction} bars at the {face} face", area, needed, clause)
            elif face in faces:
                yield from _brittle(basis, direction, face)


def misplaced_steel(basis: Basis, faces: Sequence[str]) -> Iterator[str]:
    """The rules on the greatest amount of steel, and on where it lies."""
    vertical, concrete = _total(basis, VERTICAL), _concrete(basis)
    has = "The vertical bars are {percent:.2f} % of the concrete's area"
    percent = 100 * vertical / concrete
    if vertical > _MOST_VERTICAL * concrete * _SLACK:
        wording = f"{has}, and EN 1992-1-1, 9.6.2, allows 4 %. Make the wall thicker."
        yield Caution.unsafe("too_much_steel", wording, percent=percent)
    elif vertical > _WITHOUT_LINKS * concrete * _SLACK:
        wording = (
            f"{has}. Above 2 %, EN 1992-1-1, 9.6.4, asks for links, which the wall's description "
            "does not have. Make the wall thicker, or design the links elsewhere."
        )
        yield Caution.unsafe("links_needed", wording, percent=percent)
    if basis.geometry.is_panel:
        horizontal = _total(basis, HORIZONTAL)
        if horizontal * _SLACK < (least := _least_horizontal(basis)):
            yield _lacks("The horizontal bars of both faces together", horizontal, least, "9.6.3")
    for direction in basis.forces.moments:
        rows = _rows(basis, direction)
        for row in rows:
            face = _face_of(basis, row, faces)
            bars = f"The {direction} bars at the {face} face"
            yield from _wrong_spacing(basis, bars, row, is_pulled=face in faces)
            yield from _thin_cover(bars, row)
        for first, second in combinations(rows, 2):
            yield from _rows_too_close(basis, direction, first, second)


def rules_left_out(basis: Basis, faces: Sequence[str]) -> Iterator[str]:
    """The rules that the wall's description is too short for, as items of "does not cover"."""
    if not basis.geometry.is_panel:
        least = _per_metre(_least_horizontal(basis))
        yield f"the horizontal bars, which need at least {least} and must lie behind the vertical"
    if not all(row.diameter for way in basis.forces.moments for row in _rows(basis, way)):
        yield "the cover and the spacing of bars whose diameter is not given"
    for face, area in _areas_by_face(basis, VERTICAL, faces).items():
        if face not in faces and area * _SLACK < _LEAST_VERTICAL * _concrete(basis) / 2:
            yield f"the share of the minimum reinforcement at the compressed {face} face"
    yield "the cover for durability and fire"


def minimum_area(basis: Basis, direction: str, faces: Sequence[str], lines: Calculation) -> float:
    """The area for each metre that a face in tension must have."""
    web = max((basis.web(direction, face) for face in faces), key=lambda web: single(web.depth))
    tensile = single(tensile_strength(web.strength))
    steel = single(web.steel_strength * basis.state.steel_factor)
    width = single(web.width / basis.section(direction).width)
    as_a_slab = max(0.26 * tensile / steel, 0.0013) * width * single(web.depth)
    as_a_wall = _LEAST_VERTICAL * width * single(web.thickness)
    minimum = max(as_a_slab, as_a_wall / 2)
    lines.add("Effective depth", "d", web.depth, "mm")
    formula = "0.3 × {fck}^(2 / 3)"
    if web.strength > ORDINARY_CONCRETE:
        formula = "2.12 × ln(1 + ({fck} + 8) / 10)"
    lines.add("Mean tensile strength", "fctm", tensile, "MPa", formula, "Table 3.1")
    formula = "max(0.26 × {fctm} / {fyk}, 0.0013) × {b} × {d}"
    lines.add("Minimum for bending, as in a slab", "As,s", as_a_slab, "mm²/m", formula, "(9.1N)")
    formula = "0.002 × {b} × {h}"
    lines.add("Minimum of both faces together", "As,v", as_a_wall, "mm²/m", formula, "9.6.2")
    formula = "max({As,s}, {As,v} / 2)"
    lines.add("Minimum at a face in tension", "As,min", minimum, "mm²/m", formula, "9.6.1, 9.6.2")
    return minimum


def _brittle(basis: Basis, direction: str, face: str) -> Iterator[str]:
    """The axial load is left out, since the avalanche may lift the roof."""
    section = basis.section(direction)
    design, given = (
        mirrored(each.parts()) if face == "loaded" else each.parts()
        for each in (section, section.as_given())
    )
    layers = [each for each in given if isinstance(each, Layer)]
    cracking = single(cracking_moment(layers, 1, 0.0) / section.width)
    resistance = single(limit_point(design, 1, 0.0, ultimate=True)[0].moment / section.width)
    if resistance < cracking:
        yield Caution.unsafe(
            "under_the_cracking_moment",
            f"The {direction} bars at the {face} face resist "
            "{resistance} without the axial load, which is under the cracking moment of "
            "{cracking}. The wall would fail as soon as it cracks. Add bars near that face.",
            resistance=Value(resistance, "N m/m"),
            cracking=Value(cracking, "N m/m"),
        )


def _thin_cover(bars: str, row: Row) -> Iterator[str]:
    least = max(row.diameter, _LEAST_COVER) + _DEVIATION
    if row.cover * _SLACK < least:
        yield Caution.unsafe(
            "thin_cover",
            f"{bars} have a cover of {'' if row.diameter else 'less than '}"
            "{cover}, and EN 1992-1-1, 4.4.1, asks for {least} for their bond and the tolerance. "
            "Give them more cover.",
            cover=_mm(row.cover),
            least=_mm(least),
        )


def _wrong_spacing(basis: Basis, bars: str, row: Row, *, is_pulled: bool) -> Iterator[str]:
    spacing = math.pi * row.diameter**2 / 4 / row.area
    if row.diameter and (spacing - row.diameter) * _SLACK < _least_gap(basis, row):
        yield _crowded(bars, spacing - row.diameter, _least_gap(basis, row))
    sections = basis.member.sections().values()
    spacing = spacing or max(single(each.widest_spacing()) for each in sections)
    widest = min(3 * _thickness(basis), _SPACING_OF_A_WALL)
    rule = "9.6.2, allows {widest} in a wall"
    if is_pulled:
        widest = min(2 * _thickness(basis), WIDEST_SPACING)
        rule = "9.3.1.1, allows {widest} at the greatest moments and under an impact"
    if spacing > widest * _SLACK:
        yield Caution.unsafe(
            "wide_spacing",
            f"{bars} are {{spacing}} apart, and EN 1992-1-1, {rule}. Use thinner bars at a closer "
            "spacing.",
            spacing=_mm(spacing),
            widest=_mm(widest),
        )


def _rows_too_close(basis: Basis, direction: str, first: Row, second: Row) -> Iterator[str]:
    apart = abs(first.inside - second.inside)
    if first.is_far != second.is_far:
        apart = _thickness(basis) - first.inside - second.inside
    elif not apart:
        # Rows at one depth are bars that alternate in one layer.
        return
    gap = apart - (first.diameter + second.diameter) / 2
    if gap * _SLACK < (least := max(_least_gap(basis, row) for row in (first, second))):
        yield _crowded(f"Two layers of {direction} bars", max(gap, 0.0), least)


def _least_gap(basis: Basis, row: Row) -> float:
    aggregate = single(getattr(basis.member.shear, "aggregate_size", 0.0))
    return max(row.diameter, aggregate + _BEYOND_THE_AGGREGATE, _LEAST_GAP)


def _least_horizontal(basis: Basis) -> float:
    return max(_OF_THE_VERTICAL * _total(basis, VERTICAL), _LEAST_HORIZONTAL * _concrete(basis))


def _areas_by_face(basis: Basis, direction: str, faces: Sequence[str]) -> dict[str, float]:
    areas = dict.fromkeys(FACES, 0.0)
    for row in _rows(basis, direction):
        areas[_face_of(basis, row, faces)] += row.area
    return areas


def _face_of(basis: Basis, row: Row, faces: Sequence[str]) -> str:
    """A mesh in the middle of the wall counts for one face only."""
    if math.isclose(2 * row.inside, _thickness(basis)):
        return faces[0]
    return "far" if row.is_far else "loaded"


def _rows(basis: Basis, direction: str) -> list[Row]:
    return rows_of(section_of(basis.member, direction))


def _total(basis: Basis, direction: str) -> float:
    return sum(row.area for row in _rows(basis, direction))


def _concrete(basis: Basis) -> float:
    section = basis.member.section
    return single(sum(p.area for p in section.parts() if isinstance(p, Layer)) / section.width)


def _thickness(basis: Basis) -> float:
    return single(thickness_of(basis.member.section.parts()))


def _lacks(bars: str, area: float, least: float, clause: str) -> Caution:
    wording = "have {area}, and EN 1992-1-1, {clause}, asks for at least {least}. Add bars there."
    figures = {"area": _per_metre(area), "least": _per_metre(least), "clause": clause}
    return Caution.unsafe("too_little_steel", f"{bars} {wording}", **figures)


def _crowded(bars: str, gap: float, least: float) -> Caution:
    wording = (
        "have a clear gap of {gap}, and EN 1992-1-1, 8.2, asks for {least}. Move them further "
        "apart."
    )
    return Caution.unsafe("crowded_bars", f"{bars} {wording}", gap=_mm(gap), least=_mm(least))


def _per_metre(area: float) -> Value:
    return Value(area, "m^2/m", ".0f")


def _mm(length: float) -> Value:
    return Value(round(1e3 * length, 1), "mm", "g")
