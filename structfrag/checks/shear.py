"""The design shear forces against the resistance of the wall's shear model."""

from collections.abc import Iterator
from typing import Any, ClassVar

import attrs
import numpy as np

from structfrag.checks.basis import Basis
from structfrag.checks.mode import ModeCheck, diagram_of, utilisation_of
from structfrag.core.arrays import FloatArray, IntArray, single
from structfrag.core.batch import as_column
from structfrag.core.calculation import Calculation
from structfrag.core.component import component
from structfrag.integrators.system import SHEAR
from structfrag.mechanics.elastic.forces import FACES, HORIZONTAL, VERTICAL, Shears
from structfrag.sections.shear.base import ShearModel
from structfrag.sections.shear.ec2_2004 import ShearEc2004
from structfrag.sections.shear.ec2_2023 import ShearEc2023
from structfrag.sections.shear.web import Web

_OTHER = {VERTICAL: HORIZONTAL, HORIZONTAL: VERTICAL}


@component()
class BothEditions(ShearEc2004):
    """For a wall that names no shear model. A plate has the rule of 2023 by default, and neither
    edition is always the safer one. So the sections must satisfy both."""

    is_checked_with: ClassVar[ShearModel] = ShearEc2023()


def shear_checks(basis: Basis) -> Iterator[ModeCheck]:
    """One for each direction."""
    if not (own := basis.member.shear) or not basis.member.fails_in_shear():
        return
    models = [own, own.is_checked_with] if isinstance(own, BothEditions) else [own]
    for direction, shears in basis.forces.shears.items():
        checks = (_check(basis, model, direction, shears) for model in models)
        yield max(checks, key=lambda each: each.utilisation)


def _check(basis: Basis, model: ShearModel, direction: str, shears: Shears) -> ModeCheck:
    width = single(basis.section(direction).width)
    # Where the other direction has the greater force, its own sections are checked for that.
    along = np.minimum(shears.along, shears.force) * model.takes_the_resultant
    slope, span = along / shears.force.clip(1e-9), np.abs(shears.moment) / shears.force.clip(1e-9)
    demand, resistance = shears.share * np.hypot(shears.force, along), np.empty(len(span))

    def web_at(face: int, entries: IntArray) -> Any:
        section = basis.section(direction, shears.axial[entries])
        web = model.web(section, basis.state.concrete_factor, len(entries), hogging=bool(face))
        if not slope[entries].any():
            return web
        return _turned(web, basis.web(_OTHER[direction], FACES[face]), slope[entries])

    for face in np.unique(shears.face):
        own = np.flatnonzero(shears.face == face)
        found = as_column(model).resistance(as_column(web_at(face, own)), span[own, np.newaxis])
        resistance[own] = np.ravel(found) / width
    used = utilisation_of(demand, resistance)
    # Of two faces that are used alike, the one in tension is shown.
    is_pulled = (shears.moment < 0) == shears.face
    entry = int((used * (1 + 1e-9 * is_pulled)).argmax())
    face = int(shears.face[entry])

    title = f"Shear: {direction} span, with the {FACES[face]} face in tension"
    lines, web = basis.start(title, direction, FACES[face]), web_at(face, np.array([entry]))
    basis.forces.explain_shear(lines, direction, entry)
    formula = _explain_demand(lines, float(along[entry]), float(shears.share[entry]))
    if isinstance(web, Web):
        if along[entry]:
            _explain_turned(lines, basis, direction, FACES[face], web)
        else:
            lines.add("Effective depth", "d", web.depth, "mm", "to the bars in tension")
            lines.add("Bars in tension", "Asl", web.steel_area / width, "mm²/m")
        source = "from the axial load" + "; tension is negative" * bool(shears.axial[entry] < 0)
        lines.add("Compression at the section", "N", shears.axial[entry], "kN/m", source)
    resisted = float(resistance[entry])
    rule, clause = model.explain(lines, web, float(span[entry]), resisted * width)
    lines.add("Shear resistance", "VRd", resisted, "kN/m", rule, clause)
    if resisted:
        lines.add("Utilisation in shear", "ηV", used[entry], "", f"{formula} / {{VRd}}")
    return ModeCheck(
        mode=SHEAR,
        direction=direction,
        face=FACES[face],
        demand=float(demand[entry]),
        resistance=resisted,
        unit="N/m",
        point=(float(shears.x[entry]), float(shears.y[entry])),
        impact=basis.impact_at(int(shears.position[entry])),
        calculation=lines,
        diagram=diagram_of(shears.y if direction == VERTICAL else shears.x, demand, resistance),
    )


def _turned(web: Web, other: Web, slope: FloatArray) -> Web:
    """The depth and the bars in the direction of a resultant with this slope to the web's own."""
    cosine = 1 / (1 + slope**2)
    depth = cosine * web.depth + (1 - cosine) * other.depth
    ratio = cosine**2 * _ratio(web) + (1 - cosine) ** 2 * _ratio(other)
    return attrs.evolve(web, depth=depth, steel_area=ratio * web.width * depth)


def _ratio(web: Web) -> FloatArray:
    return web.steel_area / (web.width * web.depth)


def _explain_demand(lines: Calculation, along: float, share: float) -> str:
    """Returns the formula of the demand."""
    formula = "{VEd}"
    if along:
        source = "mean along the section, and at most VEd"
        lines.add("Shear force in the other direction", "Vt", along, "kN/m", source)
        resultant = np.hypot(lines.value("VEd"), along)
        lines.add("Resultant", "Vres", resultant, "kN/m", "√({VEd}² + {Vt}²)", "2023: (8.21)")
        formula = "{Vres}"
    if share < 1:
        source = "the section lies just beyond the zone where this face is in tension"
        lines.add("Share that counts for this face", "ks", share, "", source)
        formula = f"{{ks}} × {formula}"
    return formula


def _explain_turned(
    lines: Calculation, basis: Basis, direction: str, face: str, turned: Web
) -> None:
    for index, name in enumerate((direction, _OTHER[direction]), start=1):
        web = basis.web(name, face)
        lines.add(f"Effective depth, {name} bars", f"d{index}", web.depth, "mm")
        lines.add(f"Reinforcement ratio, {name} bars", f"ρ{index}", _ratio(web), "", "As / (b d)")
    cosine = (lines.value("VEd") / lines.value("Vres")) ** 2
    lines.add("Cos² of the resultant's angle", "kα", cosine, "", "({VEd} / {Vres})²")
    formula = "{kα} × {d1} + (1 − {kα}) × {d2}"
    lines.add("Effective depth", "d", turned.depth, "mm", formula, "2023: (8.25)")
    area = turned.steel_area / basis.section(direction).width
    formula = "({kα}² × {ρ1} + (1 − {kα})² × {ρ2}) × {b} × {d}"
    lines.add("Bars in tension", "Asl", area, "mm²/m", formula, "2023: (8.38) to (8.40)")
