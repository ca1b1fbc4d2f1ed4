"""The elastic forces of a wall that spans both ways, by finite elements.

Moments at a point have no limit under a concentrated force or at the corner of an opening. So each
is a mean over two thicknesses along its section, and each shear force a mean over four effective
depths, as in the nonlinear plate.
"""

from collections.abc import Mapping, Sequence

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray, IntArray
from structfrag.mechanics.elastic.envelopes import MomentEnvelope, PlateForces, ShearEnvelope
from structfrag.mechanics.elastic.forces import (
    HORIZONTAL,
    MEAN_OF_A_SHEAR,
    VERTICAL,
    Actions,
    Moments,
    Reaction,
    Shears,
    not_spared,
)
from structfrag.mechanics.elastic.places import distinct, marks, places_on_a_panel
from structfrag.mechanics.elastic.sections import BESIDE, Sections
from structfrag.mechanics.elastic.sheet import ElasticSheet
from structfrag.mechanics.meshes.layout import ACROSS, EDGES, ENDS, UP
from structfrag.mechanics.meshes.plate_loads import (
    FaceForces,
    as_two_strips,
    face_forces,
    to_the_nearest_edge,
)
from structfrag.mechanics.meshes.splines import MOST_LOAD_EDGES

_WAYS = {VERTICAL: UP, HORIZONTAL: ACROSS}
_DIRECTIONS = {UP: VERTICAL, ACROSS: HORIZONTAL}
_POSITIONS_AT_ONCE = 16
# The longest step between sections, as a share of their side of the wall.
_STEP_FOR_MOMENTS, _STEP_FOR_SHEAR = 1 / 25, 1 / 12


@attrs.frozen(kw_only=True, eq=False)
class _UnderPressure:
    """The plate under the pressure alone. `moments` and `shears` are by direction of the bars."""

    deflection: FloatArray
    unbalanced: FloatArray
    moments: Mapping[str, FloatArray]
    shears: Mapping[str, FloatArray]


class ElasticPanel(PlateForces):
    """`depths` are the effective depths across and up, and `window` is the width of the mean."""

    _source = "linear finite elements"

    def __init__(
        self,
        sheet: ElasticSheet,
        actions: Actions,
        *,
        axial: float,
        depths: Sequence[float],
        window: float,
    ) -> None:
        self._sheet = sheet
        self._actions = actions
        self._window = window
        layout = sheet.layout
        self.breadth = layout.sides[ACROSS].length
        self._control = [
            [min(actions.control.get(edge, 0.0), side.length / 4) for edge in pair]
            for pair, side in zip(ENDS, layout.sides, strict=True)
        ]
        self.places = places_on_a_panel(layout, actions, self._control, window / 2)
        self._for_moments = {name: self._moment_sections(way) for name, way in _WAYS.items()}
        self._for_shear = {
            name: self._shear_sections(way, depths[way]) for name, way in _WAYS.items()
        }
        # The positions at which the load must be known exactly.
        cuts = [
            [*splines.cuts, *self._for_shear[_DIRECTIONS[way]].lines]
            for way, splines in enumerate(sheet.splines)
        ]
        # How a shutter spans is not known, so each section takes the worse of two ways.
        is_shuttered = any(hole.passes_load for hole in layout.holes)
        shutters = [as_two_strips, to_the_nearest_edge] if is_shuttered else [as_two_strips]
        faces = [face_forces(layout, cuts, shutter) for shutter in shutters]
        self.greatest_intensity = float(layout.intensity(faces[0].x, faces[0].y).max())
        self._pressures = [self._under_pressure(face) for face in faces]
        self._moment_envelopes = {
            name: MomentEnvelope(self._pressures[0].moments[name].shape) for name in _WAYS
        }
        self._shear_envelopes = {
            name: ShearEnvelope(self._for_shear[name].solid.sum(), depths[way])
            for name, way in _WAYS.items()
        }
        count = len(self.places.centres)
        batches = np.array_split(np.arange(count), -(-count // _POSITIONS_AT_ONCE))
        on_edges = [self._add_impacts(positions) for positions in batches]
        compression = sheet.compression(axial)
        self.moments = {name: self._moments(name, compression[way]) for name, way in _WAYS.items()}
        self.shears = {name: self._shears(name, compression[way]) for name, way in _WAYS.items()}
        self.reactions = self._reactions(on_edges)

    def _marks(self, way: int, first: float, share: float, *further: FloatArray) -> FloatArray:
        """Positions along a side: on both sides of each edge of an opening, and between them."""
        layout = self._sheet.layout
        length = layout.sides[way].length
        edges = np.array(layout.hole_edges(way))
        found = distinct(marks([0.0, *edges, length], first, share * length), *further)
        apart = np.abs(np.subtract.outer(found, edges)).min(axis=1, initial=np.inf)
        found = distinct(found[apart > 2 * BESIDE], edges - BESIDE, edges + BESIDE)
        return distinct(found.clip(0, length))

    def _moment_sections(self, way: int) -> Sections:
        lines, centres = (
            self._marks(each, self._window / 4, _STEP_FOR_MOMENTS, self.places.centres[:, each])
            for each in (way, 1 - way)
        )
        return self._sheet.sections(way, lines, centres, self._window)

    def _shear_sections(self, way: int, depth: float) -> Sections:
        """They lie anywhere beyond the control sections, and also at the faces of each square."""
        layout = self._sheet.layout
        window = MEAN_OF_A_SHEAR * depth
        centres, sides = self.places.centres.T, self.places.sides.T
        faces = centres[way] - sides[way] / 2, centres[way] + sides[way] / 2
        first, last = self._control[way]
        kinks = np.array(layout.sides[way].load_edges[:MOST_LOAD_EDGES])
        lines = self._marks(way, depth / 2, _STEP_FOR_SHEAR, kinks, *faces)
        lines = distinct(lines.clip(first, layout.sides[way].length - last))
        # A mean ends at the corner of an opening, or just leaves out the shear force of its edge.
        reach = window / 2 + np.array([0.0, self._sheet.zone / 2])
        to_a_corner = np.add.outer(layout.hole_edges(1 - way), [-reach, reach]).ravel()
        along = self._marks(1 - way, depth, _STEP_FOR_SHEAR, centres[1 - way], to_a_corner)
        return self._sheet.sections(way, lines, along, window)

    def _under_pressure(self, face: FaceForces) -> _UnderPressure:
        sheet = self._sheet
        face = attrs.evolve(face, forces=self._actions.pressure * face.forces)
        load = sheet.coefficients(face)[np.newaxis]
        deflection = sheet.deflections(load)
        moments, shears = {}, {}
        for name, way in _WAYS.items():
            sections = self._for_moments[name]
            bending = sections.moments(deflection)[0] + sections.of_the_pressure(face)[1]
            moments[name] = sections.turned(bending)
            sections = self._for_shear[name]
            forces = sections.shears(deflection)[:, 0]
            forces[::2] += sections.of_the_pressure(face)
            first, last = self._control[way]
            length = sheet.layout.sides[way].length
            forces[0] += not_spared(sections.beside_a_support(face, 0.0, first), forces[0])
            forces[0] += not_spared(-sections.beside_a_support(face, length, last), forces[0])
            shears[name] = forces[:, sections.solid]
        unbalanced = sheet.unbalanced(load, deflection)
        return _UnderPressure(
            deflection=deflection, unbalanced=unbalanced, moments=moments, shears=shears
        )

    def _add_impacts(self, positions: IntArray) -> dict[str, FloatArray]:
        """Add some positions of the impact to the envelopes, and return their edge forces."""
        sheet = self._sheet
        places = self.places
        # Without an impact there is one position, at the origin, with no force and no size.
        centres = places.centres[positions]
        half = places.sides[positions].clip(1e-3) / 2
        start, end = (centres - half).clip(0), centres + half
        loads = sheet.squares(start, end)
        unit = sheet.deflections(loads)
        force, in_shear = (
            self._actions.force * share[positions, np.newaxis, np.newaxis]
            for share in (places.in_flow, places.for_shear)
        )
        for name, sections in self._for_moments.items():
            bending = sections.moments(unit) + sections.of_the_squares(start, end)[1]
            impact = sections.turned(force * bending)
            for alone in self._pressures:
                twisting = sections.turned(sections.twisting(alone.deflection + force * unit))
                self._moment_envelopes[name].add(positions, alone.moments[name], impact, twisting)
        for name, sections in self._for_shear.items():
            impact = sections.shears(in_shear * unit)
            impact[::2] += in_shear * sections.of_the_squares(start, end)
            impact = impact[:, :, sections.solid]
            for alone in self._pressures:
                self._shear_envelopes[name].add(positions, alone.shears[name], impact)
        unbalanced = force * sheet.unbalanced(loads, unit)
        return sheet.edge_forces(self._pressures[0].unbalanced + unbalanced)

    def _moments(self, name: str, compression: FloatArray) -> Moments:
        sections = self._for_moments[name]
        at = {_WAYS[name]: sections.lines, 1 - _WAYS[name]: sections.centres}
        axial = sections.turned(sections.mean_of(compression))
        solid = sections.solid if name == VERTICAL else sections.solid.T
        return self._moment_envelopes[name].moments(at[ACROSS], at[UP], axial, solid)

    def _shears(self, name: str, compression: FloatArray) -> Shears:
        sections = self._for_shear[name]
        rows, columns = np.nonzero(sections.solid)
        point = {_WAYS[name]: sections.lines[rows], 1 - _WAYS[name]: sections.centres[columns]}
        axial = sections.mean_of(compression)[sections.solid]
        return self._shear_envelopes[name].shears(point[ACROSS], point[UP], axial)

    def _reactions(self, found: Sequence[Mapping[str, FloatArray]]) -> dict[str, Reaction]:
        sheet = self._sheet
        reactions = {}
        for edge, alone in sheet.edge_forces(self._pressures[0].unbalanced).items():
            way, end = EDGES[edge]
            moments = self.moments[_DIRECTIONS[way]]
            hogging = np.take(moments.greatest[1], -end, axis=1 - way).max()
            is_fixed = sheet.layout.sides[way].ends[end] == "fixed"
            total, force = np.hstack([each[edge] for each in found]).max(axis=1).tolist()
            reactions[edge] = Reaction(
                force=force,
                pressure_force=float(alone[1, 0]),
                moment=float(hogging) if is_fixed else 0.0,
                total=total,
                pressure_total=float(alone[0, 0]),
            )
        return reactions
