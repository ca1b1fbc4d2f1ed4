"""The shear forces of a plate, on lines beside its supports and through the piers of its openings.

Each is a mean over four effective depths along its line. It comes from the moments by virtual work,
on a displacement that falls from one to zero across the line. So it is in equilibrium with the
load, however the moments scatter from point to point in a hinge.

No station appears suddenly as a dimension changes: it starts on top of another, or with no weight.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import attrs
import numpy as np

from structfrag.core.arrays import BoolArray, FloatArray, single
from structfrag.mechanics.finite_elements.structure import ShearGauge, Trial
from structfrag.mechanics.meshes.layout import ACROSS, UP, Layout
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
# In m: a line this far from the edge of an opening is clearly on one side of it.
_BESIDE = 1e-6
# A face stops counting over this change of the shear span, in effective depths.
_FADING = 0.2


@attrs.frozen(kw_only=True)
class Line:
    """A line on which shear is checked. `edge` locates its support, if it is a control section.

    Its shear forces count with the share `weight`.
    """

    at: float
    edge: float | None = None
    near_a_fixed_edge: bool = False
    weight: float = 1.0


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
                    at=edge + sign * min(first + k * depth, reach),
                    edge=None if k else edge,
                    near_a_fixed_edge=end == "fixed",
                )
                for k in (0, *_FURTHER_LINES)
            ]
    for hole in layout.holes:
        start, end_of_it = hole.spans[way]
        inside = min(depth, (end_of_it - start) / 2)
        lines += [Line(at=start + inside), Line(at=end_of_it - inside)]
    breaks = [0.0, *layout.hole_edges(way), side.length]
    found = dict.fromkeys(each for line in lines for each in _on_both_sides(line, breaks, depth))
    return [line for line in found if line.at <= side.meshed + _BESIDE / 2]


def _on_both_sides(line: Line, breaks: Sequence[float], depth: float) -> Iterator[Line]:
    """The line, and a copy just beyond each edge of an opening that is within half a depth of it.

    The shear force jumps at such an edge. So the copy counts in full when the line reaches it.
    """
    for start, end in pairwise(breaks):
        at = min(max(line.at, start + _BESIDE), end - _BESIDE)
        if (weight := 1 - abs(at - line.at) / (depth / 2)) > 0:
            yield attrs.evolve(line, at=at, weight=weight)


def load_cuts(lines: Sequence[Line]) -> list[float]:
    """The positions at which the load must be known exactly."""
    beyond = [2 * line.at - line.edge for line in lines if line.edge is not None]
    return [*(line.at for line in lines), *beyond]


class Stations:
    """The checked sections of one direction. Their forces are for each metre.

    They are laid out on the whole wall, so they do not depend on whether the mesh is mirrored.
    """

    def __init__(
        self, mesh: Mesh, way: int, lines: Sequence[Line], depth: float, load: FaceForces
    ) -> None:
        self._way = way
        self._lines = lines
        self.depth = depth
        whole = [each.unfolded() for each in mesh.splines]
        normal, along = whole[way], whole[1 - way]
        n, s = normal.points.ravel(), along.points.ravel()
        dn, ds = normal.weights.ravel(), along.weights.ravel()
        at = np.array([line.at for line in lines])
        rows = _solid(mesh.layout, way, at, s)
        meshed = mesh.layout.sides[1 - way].meshed
        stretches = [_stretches(along, row, depth, meshed) for row in rows]
        self._line = np.repeat(np.arange(len(lines)), [len(each) for each in stretches])
        ramps = _ramps(normal, at, depth)
        box = _boxes(along, np.vstack(stretches))
        slope, bend = (ramps @ normal.cubic(n, order).T * dn for order in (1, 2))
        share, twist = (box @ along.cubic(s, order).T * ds for order in (0, 1))
        self._width = (share * rows[self._line]).sum(axis=1)
        self._weight = self._summed(slope, 1.0 * _solid(mesh.layout, way, n, s)[None], share)[0]
        self._shift = (at - ramps @ (dn @ normal.cubic(n)))[self._line]
        self._direct = self._load_terms(load, whole, ramps, box)
        self._slope, self._bend = (_folded(each, mesh.splines[way], 1) for each in (slope, bend))
        self._share = _folded(share, mesh.splines[1 - way], 1)
        # The twisting moment changes its sign in a mirror.
        self._twisting = (
            _folded(slope, mesh.splines[way], -1),
            _folded(twist, mesh.splines[1 - way], -1),
        )
        self._is_near_a_fixed_edge = np.array([each.near_a_fixed_edge for each in lines])[
            self._line
        ]
        self.counted = np.array([line.weight for line in lines])[self._line]

    def forces(self, moments: FloatArray, pressure: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The shear forces and the moments, from the grids of the three moments."""
        grids = moments if self._way == UP else moments.swapaxes(-1, -2)
        bending, twisting = grids[:, self._way], grids[:, 2]
        shear = self._summed(self._bend, bending, self._share)
        shear += self._summed(self._twisting[0], twisting, self._twisting[1])
        shear = shear / self._width + pressure[:, np.newaxis] * self._direct
        mean = self._summed(self._slope, bending, self._share) / self._weight
        return shear, mean + shear * self._shift

    def faces(self, span: FloatArray) -> FloatArray:
        """The share of each force that the far face must resist, and then the loaded face.

        `span` is the moment over the force. Where it is near zero, either face may be in tension.
        """
        # The twisting moments leave a small moment of either sign beside a simple edge.
        turning = np.where(self._is_near_a_fixed_edge, 0.0, -0.25)
        doubt = np.where(self._is_near_a_fixed_edge, 0.5, 0.0)
        beyond = np.multiply.outer([-1, 1], span / self.depth - turning) - doubt
        return np.asarray(self.counted * np.interp(beyond, (0.0, _FADING), (1.0, 0.0)))

    def _summed(self, across: FloatArray, grids: FloatArray, along: FloatArray) -> FloatArray:
        return np.asarray(np.einsum("wks,ks->wk", (across @ grids)[:, self._line], along))

    def _load_terms(
        self, load: FaceForces, whole: Sequence[Splines], ramps: FloatArray, box: FloatArray
    ) -> FloatArray:
        """What a load adds to the mean shear force across each line, to give the value on it."""
        lines = self._lines
        normal, along = whole[self._way], whole[1 - self._way]
        n, s = (load.y, load.x) if self._way == UP else (load.x, load.y)
        forces = load.forces if self._way == UP else load.forces.T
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

    def added_by(self, strains: FloatArray, trial: Trial) -> FloatArray:
        assert trial.tangents is not None
        return np.asarray((trial.tangents * strains[:, np.newaxis]).sum(axis=2))

    def usage(self, shear: FloatArray, moment: FloatArray) -> FloatArray:
        usage, start = np.zeros(len(shear)), 0
        for stations, check in zip(self.stations, self.checks, strict=True):
            own = slice(start, start := start + len(stations.counted))
            force = np.abs(shear[:, own])
            span = moment[:, own] / force.clip(1e-9)
            shares = stations.faces(span)
            face, at = np.nonzero(shares.any(axis=1))
            found = check.usage_of(
                force[:, at] * shares[face, :, at].T,
                np.abs(span[:, at]),
                face[np.newaxis] == 1,
                np.zeros(len(force)),
            )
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


def _solid(layout: Layout, way: int, normal: FloatArray, along: FloatArray) -> BoolArray:
    """Whether each point is in the wall, with a row for each line."""
    return layout.is_solid(along, normal) if way == UP else layout.is_solid(normal, along).T


def _folded(weights: FloatArray, splines: Splines, sign: int) -> FloatArray:
    """Weights for the points of a mesh, from those for the points of the whole side."""
    if not splines.side.is_mirrored:
        return weights
    first, second = np.hsplit(weights, 2)
    return np.asarray(first + sign * second[:, ::-1])


def _ramps(splines: Splines, at: FloatArray, depth: float) -> FloatArray:
    """The coefficients of functions that fall from one to zero there, and are flat at each end."""
    ramps = splines.nearest_to(
        lambda x: np.clip(0.5 + (at[:, np.newaxis] - x) / depth, 0, 1),
        np.add.outer(at, [-depth / 2, depth / 2]),
    )
    ramps[:, :2], ramps[:, -2:] = 1.0, 0.0
    return ramps


def _stretches(splines: Splines, solid: BoolArray, depth: float, meshed: float) -> FloatArray:
    """The start and the end of each mean along a line, of which these points are `solid`.

    They follow each other from both ends of a pier to its middle, and are kept up to `meshed`.
    """
    bounds, found = np.append(0.0, splines.weights.cumsum()), [np.empty((0, 2))]
    for first, last in np.flatnonzero(np.diff(solid, prepend=0, append=0)).reshape(-1, 2):
        start, end = bounds[first], bounds[last]
        room = max(end - start - _MEAN_LENGTH * depth, 0.0)
        steps = np.arange(0, room / 2, depth)
        before = np.concatenate([steps, [room / 2], room - steps])
        gaps = np.column_stack([before, room - before])
        # A mean reaches into an opening, so that the shear force of its free edge counts in full.
        gaps -= (depth - gaps).clip(0)
        found.append([start, end] + gaps * [1, -1])
    stretches = np.vstack(found)
    return np.asarray(stretches[stretches.mean(axis=1) <= meshed + _BESIDE])


def _boxes(splines: Splines, stretches: FloatArray) -> FloatArray:
    """The coefficients of functions that are one over each stretch, and zero on a support."""
    boxes = splines.nearest_to(
        lambda x: 1.0 * ((stretches[:, :1] < x) & (x < stretches[:, 1:])), stretches
    )
    boxes[:, 0] *= splines.side.ends[0] == "free"
    boxes[:, -1] *= splines.side.ends[1] == "free"
    return boxes
