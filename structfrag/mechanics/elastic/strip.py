"""The elastic forces of a strip with one span, by statics."""

import math
from collections.abc import Mapping

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray, Quantity, columns
from structfrag.core.calculation import Calculation
from structfrag.loads.distribution import PressureDistribution, panel_forces
from structfrag.loads.profiles import PatchPressure
from structfrag.mechanics.elastic.endless import EndlessWall
from structfrag.mechanics.elastic.envelopes import ShearEnvelope
from structfrag.mechanics.elastic.forces import (
    VERTICAL,
    Actions,
    ElasticForces,
    Moments,
    Reaction,
    Shears,
    not_spared,
)
from structfrag.mechanics.elastic.places import places_on_a_strip, positions_along
from structfrag.mechanics.strip.statics import span_under

_SECTIONS = 201
_POSITIONS = 60
_METRE = 1.0
_MOMENT = "|{R} × {y} − {Mfoot} − {Wy} × ({y} − {ay})|"


@attrs.frozen(kw_only=True, eq=False)
class _Statics:
    """Each array has a row for each load case. `below` is the load under each section, and `turn`
    is the moment of that load about the foot. `fixing` holds the moments at foot and head."""

    below: FloatArray
    turn: FloatArray
    fixing: FloatArray


class ElasticStrip(ElasticForces):
    """A strip of the given `length`, whose foot and head have the supports in `edges`.

    `flexibility` holds the end rotations under unit end moments that bending does not cause.
    """

    breadth = math.inf

    def __init__(
        self,
        length: float,
        edges: Mapping[str, str],
        axial: float,
        actions: Actions,
        flexibility: Quantity = 0.0,
    ) -> None:
        self._length = length
        self._ends = list(edges.values())
        self._actions = actions
        self._flexibility = flexibility
        half = actions.size / 2
        foot, head = (min(actions.control.get(edge, 0.0), length / 4) for edge in edges)
        zone = actions.distribution.flow_zone(length) if actions.force else (length / 2,) * 2
        steps = (length / _POSITIONS,) * 2
        spots = positions_along(length, zone, (foot, head), actions.size, steps)
        self.places = places_on_a_strip(spots)
        kinks = length * columns(actions.distribution.edges(length), 1)[0]
        y = [np.linspace(0, length, _SECTIONS), np.array([foot, length - head]), kinks]
        y += [spots.at - half, spots.at + half] if actions.force else []
        self._y = np.unique(np.concatenate(y).clip(0, length))
        self._pressure = self._statics(actions.distribution, actions.pressure)
        self._impact = self._statics(actions.distribution, 0.0)
        if actions.force:
            squares = PatchPressure(start=(spots.at - half).clip(0), end=spots.at + half)
            self._impact = self._statics(squares, actions.force / (actions.size * actions.width))
        self.greatest_intensity = float(panel_forces(actions.distribution, length).intensity.max())
        alone = self._forces(self._pressure)[:, 0]
        impact = self._forces(self._impact)
        shear, moment = alone[:, np.newaxis] + impact
        self._foot_reaction = shear[:, 0]
        in_flow = spots.in_flow == 1
        faces = np.where(in_flow[:, np.newaxis], [moment, -moment], -np.inf)
        self.moments = {
            VERTICAL: Moments(
                x=np.zeros(1),
                y=self._y,
                axial=np.full((len(self._y), 1), axial),
                greatest=faces.max(axis=1)[..., np.newaxis],
                position=faces.argmax(axis=1)[..., np.newaxis],
            )
        }
        self._checked = np.flatnonzero((self._y >= foot) & (self._y <= length - head))
        self._not_spared = self._beside_the_supports(alone[0])
        alone = np.array([alone[0] + self._not_spared, alone[1]])
        # Where there is no moment, as at a simple support, rounding must not choose the face.
        rounding = 1e-9 * np.abs(moment).max()
        in_tension = bool(moment.max() >= rounding), bool(moment.min() < -rounding)
        self.shears = {VERTICAL: self._shears(alone, impact, axial, in_tension)}
        if actions.force and actions.thickness:
            self.endless_wall = EndlessWall(
                self._y, alone, actions, ends=self._ends, control=(foot, head), axial=axial
            )
        # Beside a support the force has no room to spread, so one metre may take all of it.
        on_a_metre = shear + impact[0] * max(actions.width / max(actions.size, _METRE) - 1, 0)
        self.reactions = {
            edge: Reaction(
                force=float((sign * on_a_metre[in_flow, end]).max()),
                pressure_force=float(sign * (alone[0, end] - self._not_spared[end])),
                moment=self._fixing_moment(end) if held == "fixed" else 0.0,
            )
            for (edge, held), end, sign in zip(edges.items(), (0, -1), (1, -1), strict=True)
            if held != "free"
        }

    def explain_moment(
        self, lines: Calculation, direction: str, face: int, point: tuple[int, int]
    ) -> None:
        position = int(self.moments[direction].position[face][point])
        self._explain_statics(lines, position, point[0])
        moment = self.moments[direction].greatest[face][point]
        lines.add("First-order moment", "M1", moment, "kN m/m", _MOMENT, "5.4")

    def explain_shear(self, lines: Calculation, direction: str, entry: int) -> None:
        shears = self.shears[direction]
        section = int(self._checked[shears.section[entry]])
        self._explain_statics(lines, int(shears.position[entry]), section)
        lines.add("Moment at the section", "M", abs(shears.moment[entry]), "kN m/m", _MOMENT, "5.4")
        formula = "|{R} − {Wy}|"
        if near := self._not_spared[section]:
            source = "the shear force is never less than the load between section and support"
            lines.add("Addition for a load beside the support", "Ws", near, "kN/m", source)
            formula = "|{R} − {Wy} + {Ws}|"
        lines.add("Design shear force", "VEd", shears.force[entry], "kN/m", formula, "6.2.1")

    def _shears(
        self, alone: FloatArray, impact: FloatArray, axial: float, faces: tuple[bool, bool]
    ) -> Shears:
        """A strip has no shear force along its sections."""
        pressure, struck = (
            np.insert(each[..., self._checked], 1, 0.0, axis=0) for each in (alone, impact)
        )
        envelope = ShearEnvelope(len(self._checked), self._actions.depths.get(VERTICAL, 0.0))
        envelope.add(np.arange(struck.shape[1]), pressure, struck)
        y = self._y[self._checked]
        return envelope.shears(np.zeros(len(y)), y, np.full(len(y), axial), faces)

    def _beside_the_supports(self, shear: FloatArray) -> FloatArray:
        """What each section adds to the pressure's `shear` force."""
        below = self._pressure.below[0]
        ends = self._checked[[0, -1]]
        added = np.zeros(len(self._y))
        added[ends] = not_spared(below[ends] - below[[0, -1]], shear[ends])
        return added

    def _fixing_moment(self, end: int) -> float:
        both = [self, self.endless_wall] if self.endless_wall else [self]
        return float(max(each.moments[VERTICAL].greatest[1, end].max() for each in both))

    def _explain_statics(self, lines: Calculation, position: int, section: int) -> None:
        pressure, impact = self._pressure, self._impact
        actions = self._actions
        below = pressure.below[0] + impact.below[position]
        turn = pressure.turn[0] + impact.turn[position]
        foot, head = pressure.fixing[0] + impact.fixing[position]
        length = self._length
        of_pressure = max(pressure.below[0, -1], 1e-300)
        lines.add("Span", "L", length, "m")
        source = "area of the pressure diagram, over pEd"
        lines.add("Loaded height", "hp", of_pressure / max(actions.pressure, 1e-300), "m", source)
        centroid = pressure.turn[0, -1] / of_pressure
        lines.add("Height of the pressure's resultant", "ap", centroid, "m", "centroid")
        total = "{pEd} × {hp}"
        lever = "{ap}"
        if actions.force:
            height = self.places.centres[position, 1]
            lines.add("Height of the impact", "aF", height, "m", "worst position")
            total += " + {FEd} / {bF}"
            lever = "({pEd} × {hp} × {ap} + {FEd} / {bF} × {aF}) / {W}"
        load = max(below[-1], 1e-300)
        lines.add("Total load", "W", below[-1], "kN/m", total)
        lines.add("Height of its resultant", "a", turn[-1] / load, "m", lever)
        for end, moment, held in zip(("foot", "head"), (foot, head), self._ends, strict=True):
            formula = "not a fixed end"
            if held == "fixed" and self._ends[1] == "free":
                formula = "{W} × {a}"
            elif held == "fixed":
                share = moment / (load * length)
                lines.add(f"Coefficient at the {end}", f"k{end}", share, "", "elastic beam", "5.4")
                formula = f"{{k{end}}} × {{W}} × {{L}}"
            lines.add(f"Fixing moment at the {end}", f"M{end}", moment, "kN m/m", formula)
        formula = "({W} × ({L} − {a}) + {Mfoot} − {Mhead}) / {L}"
        lines.add("Reaction at the foot", "R", self._foot_reaction[position], "kN/m", formula)
        lines.add("Height of the section", "y", self._y[section], "m", "greatest utilisation")
        lines.add("Load below the section", "Wy", below[section], "kN/m", "area of the load")
        centroid = turn[section] / max(below[section], 1e-300)
        lines.add("Height of its resultant", "ay", centroid, "m", "centroid")

    def _statics(self, distribution: PressureDistribution, pressure: float) -> _Statics:
        shares = self._y / self._length
        span = span_under(panel_forces(distribution, self._length, shares[np.newaxis]))
        cuts = np.array([np.searchsorted(row, shares) for row in span.cuts])
        force = pressure * self._length
        fixing = span.fixing_moments(self._ends, self._flexibility)
        return _Statics(
            below=force * np.take_along_axis(span.below, cuts, axis=1),
            turn=force * self._length * np.take_along_axis(span.lever, cuts, axis=1),
            fixing=force * self._length * fixing,
        )

    def _forces(self, load: _Statics) -> FloatArray:
        """The shear forces, and then the moments."""
        foot, head = load.fixing[:, :1], load.fixing[:, 1:]
        reaction = load.below[:, -1:] + (foot - head - load.turn[:, -1:]) / self._length
        shear = reaction - load.below
        return np.array([shear, shear * self._y - foot + load.turn])
