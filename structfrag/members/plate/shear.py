"""The shear forces of a plate, on lines beside its supports and through the piers of its openings.

Each is a mean over four effective depths along its line. It comes from the moments by virtual work,
on a displacement that falls from one to zero across the line. So it is in equilibrium with the
load, however the moments scatter from point to point in a hinge.
"""

from collections.abc import Sequence

import attrs
import numpy as np

from structfrag.core.arrays import BoolArray, FloatArray, single
from structfrag.mechanics.finite_elements.structure import ShearGauge
from structfrag.mechanics.meshes.layout import ACROSS, UP, Layout
from structfrag.mechanics.meshes.lines import folded
from structfrag.mechanics.meshes.plate import Mesh
from structfrag.mechanics.meshes.plate_loads import FaceForces
from structfrag.mechanics.meshes.splines import Splines
from structfrag.mechanics.shear.stations import ShearCheck, control_distance, shear_check
from structfrag.sections.base import Section
from structfrag.sections.parts import effective_depth
from structfrag.sections.shear.base import ShearModel

# In effective depths: the lines beyond the first, for rules by which the moment lowers the
# resistance; and the length of a mean.
_FURTHER_LINES, _MEAN_LENGTH = (1, 2, 3, 5), 4.0


@attrs.frozen(kw_only=True)
class Line:
    """A line on which shear is checked. `edge` locates its support, if it is a control section."""

    at: float
    edge: float | None = None
    near_a_fixed_edge: bool = False


def lines_across(layout: Layout, way: int, model: ShearModel, section: Section) -> list[Line]:
    """The lines on which the shear force in one direction is checked."""
    side = layout.sides[way]
    depth = single(effective_depth(section.parts()))
    lines = []
    for end, edge, sign in zip(side.ends, (0.0, side.length), (1, -1), strict=True):
        if end != "free":
            first = min(single(control_distance(model, section, end)), side.length / 4)
            reach = side.length * (0.8 if "free" in side.ends else 0.45)
            lines += [
                Line(
                    at=edge + sign * at,
                    edge=None if k else edge,
                    near_a_fixed_edge=end == "fixed",
                )
                for k in (0, *_FURTHER_LINES)
                if (at := first + k * depth) < reach
            ]
    for hole in layout.holes:
        start, end_of_it = hole.spans[way]
        inside = min(depth, (end_of_it - start) / 2)
        lines += [Line(at=start + inside), Line(at=end_of_it - inside)]
    return [line for line in lines if line.at <= side.meshed]


def load_cuts(lines: Sequence[Line]) -> list[float]:
    """The positions at which the load must be known exactly."""
    beyond = [2 * line.at - line.edge for line in lines if line.edge is not None]
    return [*(line.at for line in lines), *beyond]


class Stations:
    """The checked sections of one direction. Their forces are for each metre."""

    def __init__(
        self, mesh: Mesh, way: int, lines: Sequence[Line], depth: float, load: FaceForces
    ) -> None:
        self._way, normal, along = way, mesh.splines[way], mesh.splines[1 - way]
        n, s = normal.points.ravel(), along.points.ravel()
        dn, ds = normal.weights.ravel(), along.weights.ravel()
        solid = mesh.solid if way == UP else mesh.solid.T
        at = np.array([line.at for line in lines])
        ramps = _ramps(normal, at, depth)
        rows = [solid[np.abs(n - line.at).argmin()] for line in lines]
        stretches = [_stretches(along, row, depth) for row in rows]
        self._line = np.repeat(np.arange(len(lines)), [len(each) for each in stretches])
        spans = np.array([each for own in stretches for each in own])
        box = _boxes(along, spans)
        self._slope, self._bend = (ramps @ normal.cubic(n, order).T * dn for order in (1, 2))
        self._share, self._twist = (box @ along.cubic(s, order).T * ds for order in (0, 1))
        self._width = (self._share * np.array(rows)[self._line]).sum(axis=1)
        self._weight = self._summed(self._slope, 1.0 * solid[np.newaxis], self._share)[0]
        self._shift = (at - ramps @ (dn @ normal.cubic(n)))[self._line]
        self._mesh, self._lines, self._ramps, self._box = mesh, lines, ramps, box
        self._direct = self._load_terms(load)
        self.near_a_fixed_edge = np.array([line.near_a_fixed_edge for line in lines])[self._line]
        self.depth = depth

    def forces(self, moments: FloatArray, pressure: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The shear forces and the moments, from the grids of the three moments."""
        grids = moments if self._way == UP else moments.swapaxes(-1, -2)
        bending, twisting = grids[:, self._way], grids[:, 2]
        shear = self._summed(self._bend, bending, self._share)
        shear += self._summed(self._slope, twisting, self._twist)
        shear = shear / self._width + pressure[:, np.newaxis] * self._direct
        mean = self._summed(self._slope, bending, self._share) / self._weight
        return shear, mean + shear * self._shift

    def faces(self, force: FloatArray, moment: FloatArray) -> tuple[BoolArray, BoolArray]:
        """Where the loaded face is in tension, and where either face may be."""
        span = moment / force.clip(1e-9)
        # The twisting moments leave a small moment of either sign beside a simple edge.
        is_hogging = span < np.where(self.near_a_fixed_edge, 0.0, -self.depth / 4)
        return is_hogging, self.near_a_fixed_edge & (np.abs(span) < self.depth / 2)

    def _summed(self, across: FloatArray, grids: FloatArray, along: FloatArray) -> FloatArray:
        return np.asarray(np.einsum("wks,ks->wk", (across @ grids)[:, self._line], along))

    def _load_terms(self, load: FaceForces) -> FloatArray:
        """What a load adds to the mean shear force across each line, to give the value on it."""
        mesh, lines, ramps, box = self._mesh, self._lines, self._ramps, self._box
        normal, along = mesh.splines[self._way], mesh.splines[1 - self._way]
        n, s = (
            folded((load.x, load.y)[way], each.side.length, is_mirrored=each.side.is_mirrored)
            for way, each in ((self._way, normal), (1 - self._way, along))
        )
        forces = (load.forces if self._way == UP else load.forces.T) / mesh.copies
        by_station = forces @ along.cubic(s) @ box.T
        terms = np.zeros(len(box))
        for index, (line, ramp) in enumerate(zip(lines, ramps @ normal.cubic(n).T, strict=True)):
            own = by_station[:, self._line == index]
            term = (ramp - (n < line.at)) @ own
            if line.edge is not None:
                # As in a strip, the load beside a support is spared only if it is a spread one.
                distance, reach = np.abs(n - line.edge), abs(line.at - line.edge)
                first = ((distance > 0) & (distance < reach)) @ own
                second = ((distance > reach) & (distance < 2 * reach)) @ own
                term += (1 if line.edge == 0 else -1) * (first - 2 * second).clip(0)
            terms[self._line == index] = term
        return np.asarray(terms / self._width)


@attrs.frozen(kw_only=True, eq=False)
class PlateShear(ShearGauge):
    """The stations of each direction that has some, and their checks for a strip `width` wide."""

    mesh: Mesh
    stations: Sequence[Stations]
    checks: Sequence[ShearCheck]
    width: float

    def forces(self, sums: FloatArray, pressure: FloatArray) -> tuple[FloatArray, FloatArray]:
        grids = self.mesh.on_grid(sums[:, 3:])
        shear, moment = zip(*(each.forces(grids, pressure) for each in self.stations), strict=True)
        return self.width * np.hstack(shear), self.width * np.hstack(moment)

    def usage(self, shear: FloatArray, moment: FloatArray) -> FloatArray:
        usage, start = np.zeros(len(shear)), 0
        for stations, check in zip(self.stations, self.checks, strict=True):
            own = slice(start, start := start + len(stations.near_a_fixed_edge))
            force = np.abs(shear[:, own])
            is_hogging, turning = stations.faces(force, moment[:, own])
            span = np.abs(moment[:, own]) / force.clip(1e-9)
            found = check.usage_of(force, span, is_hogging, (force * turning).max(axis=1))
            usage = np.maximum(usage, found)
        return usage


def plate_shear(
    mesh: Mesh,
    lines: Sequence[Sequence[Line]],
    load: FaceForces,
    sections: Sequence[Section],
    model: ShearModel,
    factor: float,
) -> PlateShear:
    """The shear check of a plate. `lines` and `sections` are horizontal first, then vertical."""
    ways = [way for way in (ACROSS, UP) if lines[way]]
    depths = [single(effective_depth(section.parts())) for section in sections]
    return PlateShear(
        mesh=mesh,
        stations=[Stations(mesh, way, lines[way], depths[way], load) for way in ways],
        checks=[shear_check(model, sections[way], factor, np.zeros((1, 1))) for way in ways],
        width=single(sections[UP].width),
    )


def _ramps(splines: Splines, at: FloatArray, depth: float) -> FloatArray:
    """The coefficients of functions that fall from one to zero there, and are flat at each end."""
    ramps = splines.nearest_to(lambda x: np.clip(0.5 + (at[:, np.newaxis] - x) / depth, 0, 1))
    ramps[:, :2], ramps[:, -2:] = 1.0, 0.0
    return ramps


def _stretches(splines: Splines, solid: FloatArray, depth: float) -> list[FloatArray]:
    """The start and the end of each mean along a line, of which these points are `solid`."""
    bounds, found = np.append(0.0, splines.weights.cumsum()), list[FloatArray]()
    for first, last in np.flatnonzero(np.diff(solid, prepend=0, append=0)).reshape(-1, 2):
        start, end = bounds[first], bounds[last]
        length = min(_MEAN_LENGTH * depth, end - start)
        starts = np.linspace(start, end - length, 1 + int(np.ceil((end - start - length) / depth)))
        stretches = np.column_stack([starts, starts + length])
        if splines.side.is_mirrored and last == len(solid):
            stretches = np.vstack([stretches, [max(end - length / 2, start), end]])
        # A mean reaches into an opening, so that the shear force of its free edge counts in full.
        found += list(stretches + depth * np.isclose(stretches, [start, end]) * [-1, 1])
    return found


def _boxes(splines: Splines, stretches: FloatArray) -> FloatArray:
    """The coefficients of functions that are one over each stretch, and zero on a support."""
    boxes = splines.nearest_to(lambda x: 1.0 * ((stretches[:, :1] < x) & (x < stretches[:, 1:])))
    boxes[:, 0] *= splines.side.ends[0] == "free"
    boxes[:, -1] *= splines.side.ends[1] == "free" or splines.side.is_mirrored
    return boxes
