"""The figures of a code check."""

import attrs
import numpy as np

from structfrag.checks.mode import ModeCheck
from structfrag.checks.verification import Verification
from structfrag.core.views import Axis, Figure, Line, utilisation_bars
from structfrag.integrators.system import BENDING, SHEAR
from structfrag.loads.uniform import UniformPressure
from structfrag.mechanics.elastic.forces import FACES, VERTICAL

FILES = "moment_diagram", "shear_diagram", "governing_sections"
_SQUARE = np.array([[-1, 1, 1, -1, -1], [-1, -1, 1, 1, -1]])


def utilisations(found: Verification) -> Figure:
    """A bar for each mode, against the limit of one."""
    used = {mode.capitalize(): each.utilisation for mode, each in found.governing().items()}
    return utilisation_bars("The design demand over the design resistance.", used)


def diagrams(found: Verification) -> list[Figure]:
    """The moments and the shear forces of each direction, against their resistances."""
    is_strip, drawn = np.isinf(found.basis.forces.breadth), []
    for mode in (BENDING, SHEAR):
        for direction in found.basis.forces.moments:
            own = [c for c in found.checks if (c.mode, c.direction) == (mode, direction)]
            if own:
                drawn.append(_diagram(own, is_strip=is_strip))
    return drawn if is_strip else [*drawn, _front(found)]


def _diagram(checks: list[ModeCheck], *, is_strip: bool) -> Figure:
    is_bending, direction, marks = checks[0].mode == BENDING, checks[0].direction, list[Line]()
    symbol = "M" if is_bending else "V"
    for check in checks:
        assert check.diagram
        sign, at = 1 - 2 * (is_bending and check.face != FACES[0]), check.diagram.at
        # In a plate, the shear force of a line depends on whether a tried square touches it.
        styles = ("-", "--") if is_strip or is_bending else ("o", "s")
        for values, label, style, colour in (
            (check.diagram.demand, f"{symbol}Ed", styles[0], 0),
            (check.diagram.resistance, f"{symbol}Rd", styles[1], 1),
        ):
            points = (sign * values, at) if direction == VERTICAL else (at, sign * values)
            marks.append(Line(*points, label, style, colour))
    subject = "Design moment" if is_bending else "Design shear force"
    caption = f"{subject} and resistance, {direction} span."
    caption += " Positive moments put the far face in tension." * is_bending
    caption += " Each point is the most utilised section at that position." * (not is_strip)
    caption += " The demand is the envelope of all positions of the impact." * bool(
        checks[0].impact
    )
    force = Axis(subject, checks[0].unit, limits=(None, None) if is_bending else (0, None))
    axes = (force, Axis("Height", "m"))
    if direction != VERTICAL:
        axes = Axis("From the left edge", "m"), force
    return Figure(caption, *axes, marks, FILES[not is_bending])


def _front(found: Verification) -> Figure:
    basis = found.basis
    wall = basis.member.drawings(UniformPressure())[0]
    marks, half = [attrs.evolve(each, label="") for each in wall.marks], basis.actions.size / 2
    for colour, (mode, check) in enumerate(found.governing().items()):
        if check.impact:
            x, y = np.add(np.array(check.impact)[:, np.newaxis], half * _SQUARE)
            # Two squares may lie on each other, so each is drawn thinner than the last.
            marks.append(Line(x, y, f"impact for {mode}", "-", colour, 5 / 2**colour))
        if check.impact != check.point:
            marks.append(Line(*check.point, f"section for {mode}", "X", colour))
    caption = "The most utilised section in each mode"
    caption += ", and the position of the impact that gives it." if half else "."
    return Figure(caption, wall.x, wall.y, marks, FILES[2], to_scale=True, legend="below")
