"""The design moments against the bending resistance, for each direction and face."""

from collections.abc import Iterator, Sequence

import numpy as np

from structfrag.checks.basis import Basis
from structfrag.checks.curvature import NominalCurvature, nominal_curvature
from structfrag.checks.mode import ModeCheck, diagram_of, utilisation_of
from structfrag.checks.section_lines import explain_resistance
from structfrag.core.arrays import FloatArray, single
from structfrag.core.calculation import Calculation
from structfrag.integrators.system import BENDING
from structfrag.mechanics.elastic.forces import FACES, VERTICAL, Moments
from structfrag.sections.bending import limit_point
from structfrag.sections.parts import Part, mirrored, thickness_of

_AXIAL_LEVELS = 17
_IMPERFECTION = 1 / 400
# The factor c of 5.8.8.2, for a constant section.
_CURVATURE_SHAPE = 10
# A moment below this share of the greatest one is rounding, and puts no face in tension.
_NO_MOMENT = 1e-6


def bending_checks(basis: Basis) -> Iterator[ModeCheck]:
    """One for each direction and each face that comes into tension."""
    greatest = max(each.greatest.max() for each in basis.forces.moments.values())
    for direction, moments in basis.forces.moments.items():
        for face, first_order in enumerate(moments.greatest):
            if (bent := first_order > _NO_MOMENT * greatest).any():
                yield _check(basis, direction, face, moments, np.where(bent, first_order, 0.0))


def _check(
    basis: Basis, direction: str, face: int, moments: Moments, first_order: FloatArray
) -> ModeCheck:
    section = basis.section(direction)
    parts, width = mirrored(section.parts()) if face else section.parts(), single(section.width)
    pushed, pulled = moments.axial.clip(0), (-moments.axial).clip(0)
    levels = np.linspace(0, pushed.max(), _AXIAL_LEVELS if pushed.any() else 1)
    at_failure = limit_point(parts, len(levels), levels * width, ultimate=True)[0]
    resistance = np.interp(pushed, levels, at_failure.moment / width)
    if basis.is_reinforced:
        nominal = nominal_curvature(section, basis.web(direction, FACES[face]))
        curvature = nominal.at(pushed)
    else:
        nominal, at_yield = None, limit_point(parts, len(levels), levels * width, ultimate=False)[0]
        curvature = np.interp(pushed, levels, at_yield.curvature)
    length = _buckling_length(basis) * (direction == VERTICAL)
    eccentricity = _IMPERFECTION * length + curvature * length**2 / _CURVATURE_SHAPE
    thickness = single(thickness_of(parts))
    added = pushed * eccentricity + pulled * thickness / 2
    least = pushed * _least_eccentricity(thickness) * (direction == VERTICAL)
    demand = np.where(first_order > 0, np.maximum(first_order + added, least), 0.0)
    row, column = np.unravel_index(utilisation_of(demand, resistance).argmax(), demand.shape)
    point = int(row), int(column)

    title = f"Bending: {direction} bars at the {FACES[face]} face"
    lines = basis.start(title, direction, FACES[face])
    basis.forces.explain_moment(lines, direction, face, point)
    axial = float(moments.axial[point])
    formula = _explain_axial(lines, axial, length, float(curvature[point]), nominal)
    lines.add("Design moment", "MEd", demand[point], "kN m/m", formula)
    exact = _resistance(basis, lines, direction, face, parts, float(pushed[point]))
    used = utilisation_of(demand[point], np.array(exact))
    lines.add("Utilisation in bending", "ηM", used, "", "{MEd} / {MRd}")
    along = moments.y[:, np.newaxis] if direction == VERTICAL else moments.x
    return ModeCheck(
        mode=BENDING,
        direction=direction,
        face=FACES[face],
        demand=float(demand[point]),
        resistance=exact,
        unit="N m/m",
        point=(float(moments.x[column]), float(moments.y[row])),
        impact=basis.impact_at(int(moments.position[face][point])),
        calculation=lines,
        diagram=diagram_of(along, demand, resistance),
    )


def _least_eccentricity(thickness: float) -> float:
    return max(thickness / 30, 0.02)


def _buckling_length(basis: Basis) -> float:
    """Fixed ends and side edges are not counted on to shorten it."""
    edges = basis.geometry.edges
    return single(basis.member.length) * (2 if "free" in (edges["bottom"], edges["top"]) else 1)


def _explain_axial(
    lines: Calculation,
    axial: float,
    length: float,
    curvature: float,
    nominal: NominalCurvature | None,
) -> str:
    """Returns the formula of the design moment."""
    if axial < 0:
        lines.add("Tension in the plane", "T", -axial, "kN/m", "from the axial load")
        return "{M1} + {T} × {h} / 2000"
    if axial > 0:
        lines.add("Compression at the section", "N", axial, "kN/m", "from the axial load")
    if not (axial and length):
        return "{M1}"
    lines.add("Buckling length", "l0", length, "m", "the height, or twice that with a free end")
    lines.add("Imperfection", "ei", _IMPERFECTION * length, "m", "{l0} / 400", "5.2 (9)")
    if nominal:
        nominal.explain(lines, axial)
    else:
        source = "of the section at first yield, or at an earlier failure"
        lines.add("Curvature", "κ", curvature, "1/m", source)
    deflection = curvature * length**2 / _CURVATURE_SHAPE
    lines.add("Second-order deflection", "e2", deflection, "m", "{κ} × {l0}² / 10", "5.8.8.2")
    least = _least_eccentricity(lines.value("h"))
    lines.add("Minimum eccentricity", "e0", least, "m", "max({h} / 30, 20) / 1000", "6.1 (4)")
    return "max({M1} + {N} × ({ei} + {e2}), {N} × {e0})"


def _resistance(
    basis: Basis, lines: Calculation, direction: str, face: int, parts: Sequence[Part], axial: float
) -> float:
    section = basis.section(direction, axial)
    state = limit_point(parts, 1, section.axial_load, ultimate=True)[0]
    resistance, formula = single(state.moment / section.width), "of the section at failure"
    if basis.is_reinforced:
        formula = explain_resistance(lines, section, state, hogging=bool(face))
    lines.add("Bending resistance", "MRd", resistance, "kN m/m", formula, "6.1")
    return resistance
