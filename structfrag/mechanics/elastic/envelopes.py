"""The worst moments and shear forces of all positions of the impact."""

from collections.abc import Mapping

import numpy as np

from structfrag.core.arrays import BoolArray, FloatArray, IntArray
from structfrag.core.calculation import Calculation
from structfrag.mechanics.elastic.forces import ElasticForces, Moments, Shears

_MEASURES = 6


class MomentEnvelope:
    """The bars of one direction carry their own moment and the twisting moment.

    `from_pressure` and `twisting` are the parts of the greatest moment of each face.
    """

    def __init__(self, grid: tuple[int, ...]) -> None:
        self._greatest = np.full((2, *grid), -np.inf)
        self._position = np.zeros(self._greatest.shape, dtype=np.int64)
        self.from_pressure, self.twisting = np.zeros((2, *self._greatest.shape))

    def add(
        self, positions: IntArray, alone: FloatArray, impact: FloatArray, twisting: FloatArray
    ) -> None:
        """`alone` is the pressure's moment. For each position there is the impact's moment, and the
        whole twisting moment without its sign."""
        own = alone + impact
        for face, needed in enumerate((twisting + own, twisting - own)):
            most = needed.max(axis=0)
            rows, columns = higher = np.nonzero(most > self._greatest[face])
            worst = needed[:, rows, columns].argmax(axis=0)
            self._greatest[face][higher] = most[higher]
            self._position[face][higher] = positions[worst]
            self.from_pressure[face][higher] = (1 - 2 * face) * alone[higher]
            self.twisting[face][higher] = twisting[worst, rows, columns]

    def moments(
        self, x: FloatArray, y: FloatArray, axial: FloatArray, solid: BoolArray | bool = True
    ) -> Moments:
        greatest = np.where(solid, self._greatest, -np.inf)
        return Moments(x=x, y=y, axial=axial, greatest=greatest, position=self._position)


class ShearEnvelope:
    """The shear forces on some `sections` of one direction.

    Forces have three rows: the shear force across each section, that along it, and the moment.
    """

    def __init__(self, sections: int, depth: float) -> None:
        self._depth = max(depth, 1e-9)
        self._severity = np.full((2, _MEASURES, sections), -1.0, dtype=np.float32)
        self._position = np.zeros(self._severity.shape, dtype=np.int64)
        self._forces = np.zeros((4, *self._severity.shape))

    def add(self, positions: IntArray, alone: FloatArray, impact: FloatArray) -> None:
        """`alone` has the pressure's forces. The axes of `impact` are force, position and section.

        A rule may take the resultant, and its resistance may fall as the shear span grows. So each
        section keeps its worst position by several measures, which span those rules.
        """
        forces = alone[:, np.newaxis] + impact
        # Single precision is faster, and only chooses among the positions.
        force, along, moment = forces.astype(np.float32)
        force = np.abs(force) + 1e-9
        resultant = np.sqrt(force**2 + np.minimum(np.abs(along), force) ** 2)
        span = moment / (force * self._depth)
        root = np.sqrt(1 + np.abs(span))
        gains = 1, np.sqrt(root), root
        measures = np.array([each * gain for each in (force, resultant) for gain in gains])
        for face, sign in enumerate((1, -1)):
            severity = measures * _share_of_the_face(sign * span)
            most = severity.max(axis=1)
            measure, section = higher = np.nonzero(most > self._severity[face])
            worst = severity[measure, :, section].argmax(axis=1)
            self._severity[face][higher] = most[higher]
            self._position[face][higher] = positions[worst]
            self._forces[:3, face, measure, section] = forces[:, worst, section]
            self._forces[3, face, measure, section] = alone[0, section]

    def shears(
        self,
        x: FloatArray,
        y: FloatArray,
        axial: FloatArray,
        faces: tuple[bool, bool] = (True, True),
    ) -> Shears:
        """`faces` says whether each face can come into tension at all."""
        face, _, section = found = np.nonzero((self._severity > 0) & np.reshape(faces, (2, 1, 1)))
        forces = np.array([each[found] for each in self._forces])
        # Several measures often choose the same position.
        is_new = np.diff(self._position, axis=1, prepend=-1)[found] != 0
        face, section = face[is_new], section[is_new]
        force, along, moment, alone = forces[:, is_new]
        span = moment / ((np.abs(force) + 1e-9) * self._depth)
        return Shears(
            section=section,
            x=x[section],
            y=y[section],
            axial=axial[section],
            position=self._position[found][is_new],
            face=face,
            share=_share_of_the_face((1 - 2 * face) * span),
            force=np.abs(force),
            from_pressure=alone * np.sign(force),
            along=np.abs(along),
            moment=moment,
        )


def _share_of_the_face(span: FloatArray) -> FloatArray:
    """A shear crack is inclined, so a face also counts a little beyond its zone of tension.

    `span` is the shear span in effective depths, and is negative where the face is compressed.
    """
    return np.asarray(np.clip((1 + span) / 0.75, 0, 1))


class PlateForces(ElasticForces):
    """The forces of a plate. `_source` names its theory, and `_window` is the mean of a moment."""

    _source: str
    _window: float
    _moment_envelopes: Mapping[str, MomentEnvelope]

    def explain_moment(
        self, lines: Calculation, direction: str, face: int, point: tuple[int, int]
    ) -> None:
        total = self.moments[direction].greatest[face][point]
        own = self._moment_envelopes[direction].from_pressure[face][point]
        twisting = self._moment_envelopes[direction].twisting[face][point]
        source = f"{self._source}, mean over {self._window:.2f} m"
        lines.add("Moment from the pressure", "Mp", own, "kN m/m", source, "5.4")
        formula = "{Mp} + {Mxy}"
        if self.places.sides.any():
            where = self._at(int(self.moments[direction].position[face][point]))
            lines.add(
                "Moment from the impact", "MF", total - own - twisting, "kN m/m", where, "5.4"
            )
            formula = "{Mp} + {MF} + {Mxy}"
        name = "Twisting moment, without its sign"
        lines.add(name, "Mxy", twisting, "kN m/m", self._source, "5.4")
        lines.add("First-order moment for the bars", "M1", total, "kN m/m", formula)

    def explain_shear(self, lines: Calculation, direction: str, entry: int) -> None:
        shears = self.shears[direction]
        force = shears.force[entry]
        own = shears.from_pressure[entry]
        source = f"{self._source}, mean over four effective depths"
        moment = abs(shears.moment[entry])
        lines.add("Moment at the section", "M", moment, "kN m/m", self._source, "5.4")
        if self.places.sides.any():
            lines.add("Shear force from the pressure", "Vp", own, "kN/m", source, "5.4")
            where = self._at(int(shears.position[entry]))
            lines.add("Shear force from the impact", "VF", force - own, "kN/m", where, "5.4")
            source = "{Vp} + {VF}"
        lines.add("Design shear force", "VEd", force, "kN/m", source, "6.2.1")

    def _at(self, position: int) -> str:
        return f"{self._source}, with the impact {self.place(*self.places.centres[position])}"
