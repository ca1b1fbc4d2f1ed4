"""Compares the shear forces along a span with the resistance of its sections."""

from collections.abc import Sequence
from typing import Any

import attrs
import numpy as np

from structfrag.core.arrays import BoolArray, FloatArray, Quantity, columns, per_wall
from structfrag.core.batch import as_column
from structfrag.core.compiled import compiled
from structfrag.loads.distribution import POINT_LOAD_WIDTH
from structfrag.sections.base import Section
from structfrag.sections.parts import effective_depth, mirrored
from structfrag.sections.shear.base import ShearModel

# Between the stations at two depths from the ends. The usage is flat near its greatest value, so
# these find it within about 1 %.
_INNER_STATIONS = np.array([0.1, 0.25, 0.75, 0.9])
_MOST_EDGES = 32
# Even a rule that spares nothing is checked this share of the span inside a support, not on it.
_INSIDE = 1e-9
# A section that resists nothing fails at once, with a usage that is still a number.
_LEAST_RESISTANCE = 1e-9


@attrs.frozen(kw_only=True, eq=False)
class ShearCheck:
    """The shear check of a flat batch of spans.

    `stations` are increasing fractions of the span: each end, one and two effective depths from it,
    and some points between. `sagging` is the web with the far face in tension, and `hogging` the
    web with the loaded face in tension. If only one face is ever in tension, `sagging` is its web
    and `hogging` is None.
    """

    model: ShearModel
    sagging: Any
    hogging: Any
    # Where the moment changes sign, either face may be the one in tension.
    either_face: FloatArray
    stations: FloatArray

    def usage(self, shear: FloatArray, moment: FloatArray) -> FloatArray:
        """The greatest utilisation in shear, from the forces at the stations.

        All forces are assumed to grow in proportion, so the load divided by the utilisation is the
        load at failure.
        """
        return self.usage_of(*_control_forces(shear, moment, self.stations))

    def with_ends_of(self, shear: FloatArray, static: FloatArray) -> FloatArray:
        """The forces in motion, with the same load unspared at each end as the `static` ones have.

        The check reads that load from the force at the end, and must not take inertia for it.
        """
        return _with_ends_of(shear, static, self.stations)

    def usage_of(
        self, force: FloatArray, span: FloatArray, is_hogging: BoolArray, at_no_moment: FloatArray
    ) -> FloatArray:
        """The greatest utilisation in shear, from the forces at the control sections.

        The arguments are the magnitude of each shear force, the shear span, the sign of the moment,
        and the greatest shear force at a point where the moment changes sign.
        """
        resistance = self.model.resistance(self.sagging, span)
        if self.hogging is not None and is_hogging.any():
            resistance = np.where(is_hogging, self.model.resistance(self.hogging, span), resistance)
        usage = _greatest_ratio(force, np.broadcast_to(resistance, force.shape))
        return np.maximum(usage, at_no_moment / self.either_face)


def shear_check(
    model: ShearModel,
    section: Section,
    factor: Quantity,
    stations: FloatArray,
    faces: Sequence[str] = ("far", "loaded"),
) -> ShearCheck:
    """Build a shear check. `factor` is the concrete's partial factor; `faces` can be in tension."""
    walls = len(stations)
    rule = as_column(model)
    webs = [as_column(model.web(section, factor, walls, hogging=f == "loaded")) for f in faces]
    either = per_wall(np.inf, walls)
    for web in webs if len(webs) > 1 else ():
        either = np.minimum(either, np.ravel(rule.resistance(web, np.zeros((walls, 1)))))
    return ShearCheck(
        model=rule,
        sagging=webs[0],
        hogging=webs[1] if len(webs) > 1 else None,
        either_face=either.clip(_LEAST_RESISTANCE),
        stations=stations,
    )


def control_distance(model: ShearModel, section: Section, support: str) -> Quantity:
    """The distance from a support to the first section that is checked."""
    if not model.spares_the_ends:
        return 0.0
    return effective_depth(mirrored(section.parts()) if support == "fixed" else section.parts())


def stations_of(
    first: Quantity, far: Quantity, edges: Sequence[Quantity], walls: int
) -> FloatArray:
    """The checked positions as fractions of the span, from the control distances and the load."""
    if len(edges) > _MOST_EDGES:
        edges = list(np.linspace(0, 1, _MOST_EDGES))
    return _stations(per_wall(first, walls), per_wall(far, walls), columns(edges, walls))


@compiled
def _stations(first: FloatArray, far: FloatArray, edges: FloatArray) -> FloatArray:
    inner = len(_INNER_STATIONS)
    stations = np.empty((len(first), 6 + inner + edges.shape[1]))
    for wall in range(len(first)):
        near, other = min(max(first[wall], _INSIDE), 0.25), min(max(far[wall], _INSIDE), 0.25)
        row, low, high = stations[wall], 2 * near, 1 - 2 * other
        row[0], row[1], row[2], row[-3], row[-2], row[-1] = 0.0, near, low, high, 1 - other, 1.0
        for i in range(inner):
            row[3 + i] = low + _INNER_STATIONS[i] * (high - low)
        for i in range(edges.shape[1]):
            at, j = min(max(edges[wall, i], low), high), 3 + inner + i
            while j > 3 and row[j - 1] > at:
                row[j], j = row[j - 1], j - 1
            row[j] = at
        # Under a point load, as at a support, the control section is an effective depth away.
        for i in range(edges.shape[1] - 1):
            if 0 < edges[wall, i + 1] - edges[wall, i] < POINT_LOAD_WIDTH:
                load, depth = (edges[wall, i] + edges[wall, i + 1]) / 2, min(near, other)
                for j in range(2, len(row) - 2):
                    if abs(row[j] - load) < depth:
                        moved = load + (depth if row[j] > load else -depth)
                        row[j] = min(max(moved, near), 1 - other)
    return stations


@compiled
def _control_forces(
    shear: FloatArray, moment: FloatArray, stations: FloatArray
) -> tuple[FloatArray, FloatArray, BoolArray, FloatArray]:
    """At each station but the ends: the size of the shear force, the moment over it, and whether
    that is hogging. Last the greatest shear force at which the moment changes sign."""
    walls, count = shear.shape
    force, span = np.empty((walls, count - 2)), np.empty((walls, count - 2))
    is_hogging, at_no_moment = np.empty((walls, count - 2), dtype=np.bool_), np.zeros(walls)
    m = np.empty(count)
    for wall in range(walls):
        v, own = shear[wall], force[wall]
        m[:] = moment[wall]
        for end, step in ((0, 1), (count - 1, -1)):
            # Just inside a pinned end a mesh gives only noise, so the next station sets the face.
            inside = abs(stations[wall, end + step] - stations[wall, end])
            if m[end] == 0 and 0 < inside < 2 * _INSIDE:
                m[end + step] = m[end + 2 * step] = _INSIDE * m[end + 3 * step]
        for j in range(count - 2):
            own[j], is_hogging[wall, j] = abs(v[j + 1]), m[j + 1] < 0
        own[0] = _beside_a_support(v[0], v[1], v[2], stations[wall, 2])
        own[-1] = _beside_a_support(v[-1], v[-2], v[-3], 1 - stations[wall, -3])
        for j in range(count - 2):
            span[wall, j] = abs(m[j + 1]) / max(own[j], 1e-9)
        for j in range(count - 1):
            if m[j] * m[j + 1] < 0:
                before, after = own[max(j - 1, 0)], own[min(j, count - 3)]
                crossing = before + (after - before) * m[j] / (m[j] - m[j + 1])
                at_no_moment[wall] = max(at_no_moment[wall], crossing)
    return force, span, is_hogging, at_no_moment


@compiled
def spared_load(next_load: Quantity, force: Quantity, reach: Quantity) -> Quantity:
    """The most load on the first depth of a span that goes straight into the support.

    Only a distributed load does. It shows in the `next_load`, on the second depth, and in the shear
    `force` at one depth. `reach` is two depths as a share of the span. With these weights no load
    spares more than it adds to that force, so more load never helps.
    """
    return np.maximum((1 - reach) ** 2 * next_load + reach * force, 0.0)


@compiled
def _beside_a_support(end: float, first: float, second: float, reach: float) -> float:
    """The shear force at the control section, from those at 0, 1 and 2 depths from the support."""
    way = 1.0 if end > 0 else -1.0
    return max(abs(first), abs(end) - float(spared_load(abs(first - second), way * first, reach)))


@compiled
def _with_ends_of(shear: FloatArray, static: FloatArray, stations: FloatArray) -> FloatArray:
    found = shear.copy()
    for wall in range(len(shear)):
        v, slow = shear[wall], static[wall]
        for end, step in ((0, 1), (len(v) - 1, -1)):
            first, second = end + step, end + 2 * step
            reach = abs(stations[wall, second] - stations[wall, end])
            spared = spared_load(abs(slow[first] - slow[second]), step * slow[first], reach)
            unspared = step * (slow[end] - slow[first]) - spared
            own = spared_load(abs(v[first] - v[second]), step * v[first], reach)
            found[wall, end] = v[first] + (step * (unspared + own) if unspared > 0 else 0.0)
    return found


@compiled
def _greatest_ratio(force: FloatArray, resistance: FloatArray) -> FloatArray:
    ratio = np.zeros(len(force))
    for wall in range(len(force)):
        for j in range(force.shape[1]):
            share = force[wall, j] / max(resistance[wall, j], _LEAST_RESISTANCE)
            if not share <= ratio[wall]:
                ratio[wall] = share
                if np.isnan(share):
                    break
    return ratio
