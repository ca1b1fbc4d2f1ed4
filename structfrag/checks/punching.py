"""Punching under the impact, by EN 1992-1-1:2004, 6.4, with its recommended values."""

from collections.abc import Iterator

import numpy as np

from structfrag.checks.basis import Basis
from structfrag.checks.mode import ModeCheck, utilisation_of
from structfrag.checks.perimeter import DISTANCE, Perimeters, effective_perimeters
from structfrag.core.arrays import FloatArray, IntArray, single
from structfrag.core.calculation import Calculation
from structfrag.mechanics.elastic.forces import HORIZONTAL, VERTICAL
from structfrag.sections.shear.ec2_2004_terms import explain_stress, shear_stress
from structfrag.sections.shear.web import MPA

PUNCHING = "punching"
# The factor on the force where a free edge or an opening takes some of the perimeter, or most.
_AT_AN_EDGE, _AT_A_CORNER = 1.4, 1.5
# Lost shares of a perimeter: where the first holds in full, and over which the second sets in.
_LOST_AT_AN_EDGE, _LOST_AT_A_CORNER = 0.2, (0.4, 0.499)
_CRUSHING_SHARE, _ROUNDING = 0.4, 2e-4


def punching_checks(basis: Basis) -> Iterator[ModeCheck]:
    """One at the basic control perimeter, and one at the face of the loaded square."""
    if not (basis.actions.force and basis.is_reinforced):
        return
    lines = basis.start("Punching", VERTICAL, "far")
    depth, stress, crushing = _resistances(basis, lines)
    size, radius, places = basis.actions.size, DISTANCE * depth, basis.forces.places
    positions = np.flatnonzero(places.in_flow)
    whole = 4 * size + 2 * np.pi * radius
    basic = _perimeters(basis, positions, depth, DISTANCE)
    at_the_face = _limited(_perimeters(basis, positions, depth, 0.0).length, basic, size, depth)
    factor = _eccentricity(basic, whole)
    area = size**2 + 4 * size * radius + np.pi * radius**2
    share = places.in_flow[positions]
    total = basis.actions.force + lines.value("q") * area

    formula = "({c}² + 8 × {c} × {d} + π × (2 × {d})²) / 10^6"
    lines.add("Area inside the control perimeter", "A", area, "m²", formula)
    lines.add("Punching force", "VEd", total, "kN", "{FEd} + {q} × {A}")
    for symbol, full, kept, resistance, name, clause in (
        ("1", whole, basic.length, stress, "vRd,c", "6.4.3"),
        ("0", 4 * size, at_the_face, crushing, "vRd,max", "6.4.5 (3)"),
    ):
        # The outline is a polygon, which is a little shorter than the curve.
        length = np.where(kept > (1 - _ROUNDING) * full, full, kept)
        demand = factor * share * total / (length.clip(1e-6) * depth)
        worst = int(demand.argmax())
        what = "the control perimeter" if symbol == "1" else "the face of the square"
        _explain_perimeter(lines, symbol, what, full, float(length[worst]))
        why = "a concentric force" if factor[worst] == 1 else "beside a free edge or an opening"
        lines.add("Factor for eccentricity", f"β{symbol}", factor[worst], "", why, "6.4.3")
        formula = f"{{β{symbol}}} × {{VEd}} × 1000 / ({{u{symbol}}} × {{d}})"
        if share[worst] < 1:
            why = "the square reaches only partly into the flow"
            lines.add("Share of the force", f"kF{symbol}", share[worst], "", why)
            formula = f"{{kF{symbol}}} × {formula}"
        lines.add(f"Shear stress at {what}", f"vEd,{symbol}", demand[worst], "MPa", formula, clause)
        used = utilisation_of(demand[worst], np.array(resistance))
        lines.add(
            f"Utilisation at {what}", f"η{symbol}", used, "", f"{{vEd,{symbol}}} / {{{name}}}"
        )
        centre = basis.impact_at(int(positions[worst]))
        assert centre
        yield ModeCheck(
            mode=PUNCHING,
            direction=f"at {what}",
            demand=float(factor[worst] * share[worst] * total),
            resistance=float(resistance * length[worst] * depth),
            unit="N",
            point=centre,
            impact=centre,
            calculation=lines,
        )


def _eccentricity(basic: Perimeters, whole: float) -> FloatArray:
    """The factor β. It reaches each of the code's values before the code asks for it."""
    lost = (1 - basic.length / whole - _ROUNDING).clip(0)
    as_an_edge = np.max([basic.at_an_edge, basic.at_an_opening, lost / _LOST_AT_AN_EDGE], axis=0)
    as_a_corner = np.maximum(basic.at_a_corner, np.interp(lost, _LOST_AT_A_CORNER, [0, 1]))
    at_an_edge = 1 + (_AT_AN_EDGE - 1) * as_an_edge.clip(max=1)
    return np.asarray(at_an_edge + (_AT_A_CORNER - _AT_AN_EDGE) * as_a_corner)


def _limited(length: FloatArray, basic: Perimeters, size: float, depth: float) -> FloatArray:
    """The perimeter of the face is at most c + 3 d at a free edge, and 3 d at a corner."""
    for nearness, limit in ((basic.at_an_edge, size + 3 * depth), (basic.at_a_corner, 3 * depth)):
        length = length - nearness * (length - limit).clip(0)
    return length


def _explain_perimeter(
    lines: Calculation, symbol: str, what: str, full: float, length: float
) -> None:
    formula = "4 × {c} + 4 × π × {d}" if symbol == "1" else "4 × {c}"
    clause = "6.4.2" if symbol == "1" else "6.4.5 (3)"
    if length < full:
        lines.add(f"Full length of {what}", f"u{symbol},full", full, "mm", formula, clause)
        source = "beyond a free edge, or in the shadow of an opening"
        source += "; at most c + 3 d counts at a free edge, and 3 d at a corner" * (symbol == "0")
        lines.add("Part that does not count", f"Δu{symbol}", full - length, "mm", source, clause)
        formula = f"{{u{symbol},full}} − {{Δu{symbol}}}"
    lines.add(f"Length of {what}", f"u{symbol}", length, "mm", formula, clause)


def _resistances(basis: Basis, lines: Calculation) -> tuple[float, float, float]:
    """The mean effective depth, and the design stresses for shear and for crushing.

    The axial load is not counted on, as there is none above and below an opening.
    """
    webs = [basis.web(direction, "far") for direction in (VERTICAL, HORIZONTAL)]
    ratios = [single(web.steel_area / (web.width * web.depth)) for web in webs]
    for web, ratio, name in zip(webs, ratios, (VERTICAL, HORIZONTAL), strict=True):
        source = "" if name in basis.forces.moments else "taken as for the vertical bars"
        lines.add(f"Effective depth, {name} bars", f"d{name[0]}", web.depth, "mm", source)
        lines.add(
            f"Reinforcement ratio, {name} bars", f"ρ{name[0]}", ratio, "", source or "As / (b d)"
        )
    depth, ratio = single(webs[0].depth + webs[1].depth) / 2, min(np.sqrt(np.prod(ratios)), 0.02)
    strength, factor = single(webs[0].strength), single(webs[0].factor)
    lines.add("Mean effective depth", "d", depth, "mm", "({dv} + {dh}) / 2", "(6.32)")
    lines.add("Mean reinforcement ratio", "ρl", ratio, "", "min(√({ρv} × {ρh}), 0.02)", "6.4.4 (1)")
    stress = single(shear_stress(depth, ratio, strength, factor))
    formula = explain_stress(lines, depth, strength)
    lines.add("Punching resistance", "vRd,c", stress, "MPa", formula, "(6.47)")
    reduction = 0.6 * (1 - strength / MPA / 250)
    lines.add(
        "Reduction for cracked concrete", "ν", reduction, "", "0.6 × (1 − {fck} / 250)", "(6.6N)"
    )
    crushing = _CRUSHING_SHARE * reduction * single(webs[0].design_strength)
    lines.add("Crushing resistance", "vRd,max", crushing, "MPa", "0.4 × {ν} × {fcd}", "6.4.5 (3)")
    return depth, stress, crushing


def _perimeters(basis: Basis, positions: IntArray, depth: float, distance: float) -> Perimeters:
    wall = basis.geometry
    places = {"bottom": 0.0, "top": single(wall.length), "left": 0.0, "right": single(wall.breadth)}
    free = {edge: places[edge] for edge, held in wall.edges.items() if held == "free"}
    openings = [
        np.cumsum([[each.left, each.width], [each.bottom, each.height]], axis=1)
        for each in wall.openings
    ]
    centres, sides = basis.forces.places.centres[positions], basis.forces.places.sides[positions]
    return effective_perimeters(
        centres, sides, depth, free_edges=free, openings=openings, distance=distance
    )
