"""The moments at the fixed ends of a strip whose sections follow their moment-curvature curves.

The zones that sag and hog have different stiffnesses, and an axial load keeps a part of each
uncracked. So the end moments are found by the force method: the curvatures along the span must
leave each fixed end level. The curves are straight between their corners, so the solution is
straight from one event to the next. At an event, one point of the span passes a corner.
"""

from collections.abc import Sequence

import numpy as np

from structfrag.core.arrays import BoolArray, FloatArray, Quantity, per_wall
from structfrag.core.batch import among, take
from structfrag.core.compiled import compiled
from structfrag.core.errors import AnalysisError
from structfrag.mechanics.strip.backbone import Strip
from structfrag.mechanics.strip.statics import CLAMPS
from structfrag.sections.base import Section
from structfrag.sections.bending import BendingLimits, moments_at
from structfrag.sections.cracking import carries_tension
from structfrag.sections.parts import Part, mirrored
from structfrag.sections.quadrature import near_lobatto

# Multiples of the yield curvature, at which the curve has further corners. Before yield it bends
# where the section cracks, and after yield where a second row of bars takes up tension.
_BEFORE_YIELD = np.array([0.05, 0.3])
_AFTER_YIELD = 4.0
# Beyond its ultimate moment a section is a hinge: this many times as flexible as before yield.
_HINGE = 1e5
# A curve that falls is taken as almost level, with a rise of this share of the yield moment.
_LEAST_RISE = 1e-4
# For each side of the hinge in the span. The points lie closest where the sections yield.
_RULE = near_lobatto(8)
_MOST_EVENTS = 2000
# The states that are kept: shares of the pressure at first yield, and then of the rest.
_ELASTIC = np.array([0.15, 0.45, 1.0])
_PLASTIC = np.array([0.08, 0.25, 0.55, 1.0])
FIRST_YIELD = len(_ELASTIC) - 1


def end_moments(
    strip: Strip, section: Section, hinge_at: FloatArray, top: FloatArray
) -> FloatArray:
    """States up to the pressure `top`: each is a pressure and the hogging moments of both ends.

    The point `FIRST_YIELD` is where the first section yields, or the top if none does. `hinge_at`
    is the place of the hinge in the span.
    """
    assert strip.sagging
    assert strip.hogging
    walls = len(top)
    parts = section.parts()
    # Any other section is cracked from the start, and so is almost linear up to first yield.
    is_uncracked = carries_tension(parts, walls) | (per_wall(section.axial_load, walls) > 0)
    sagging = _corners(strip.sagging, parts, section.axial_load, is_uncracked)
    hogging = _corners(strip.hogging, mirrored(parts), section.axial_load, is_uncracked)
    origin = np.zeros((2, walls, 1))
    moments, curvatures = np.concatenate([-hogging[..., ::-1], origin, sagging], axis=2)
    below = per_wall(hinge_at, walls)[:, np.newaxis]
    x = np.hstack([below * _RULE.nodes, below + (1 - below) * _RULE.nodes[1:]])
    lengths = np.hstack([below * _RULE.weights, (1 - below) * _RULE.weights[1:]])
    lengths[:, len(_RULE.nodes) - 1] = _RULE.weights[0]
    simple = strip.span.at(x, strip.span.moment) * (strip.width * strip.length**2)[:, np.newaxis]
    flexibility = np.diff(curvatures) / np.diff(moments)
    _, head_is_fixed = CLAMPS[strip.support]
    states = _follow(x, lengths, simple, moments, flexibility, np.array(top), head_is_fixed)
    if not np.isfinite(states).all():
        problem = "the moments at the fixed ends were not found. Use the fibre beam."
        raise AnalysisError(problem, wall=int(np.isfinite(states).all(axis=(1, 2)).argmin()))
    # A search passes over a point that is repeated.
    states[~is_uncracked, :FIRST_YIELD] = states[~is_uncracked, FIRST_YIELD, np.newaxis]
    return states


def _corners(
    limits: BendingLimits, parts: Sequence[Part], axial_load: Quantity, is_uncracked: BoolArray
) -> FloatArray:
    """The moments and the curvatures of one way of bending, by wall and corner.

    The last four are first yield, hardening, the ultimate state and a point on the hinge's line.
    """
    walls = len(is_uncracked)
    moment = per_wall(limits.yield_moment, walls)
    curvature = per_wall(limits.yield_curvature, walls)
    # As shares of those at first yield. Corners that are not needed lie just before that point.
    early_moment = np.tile(1 - _LEAST_RISE * (1 - _BEFORE_YIELD), (walls, 1))
    early_curvature = early_moment.copy()
    if len(rows := np.flatnonzero(is_uncracked)):
        some, load = take((list(parts), axial_load), rows)
        with among(rows):
            found = moments_at(some, np.outer(curvature[rows], _BEFORE_YIELD), load)
        rising = np.maximum.accumulate(found, axis=1) / moment[rows, np.newaxis]
        above_the_line = rising.clip(_BEFORE_YIELD, 1) - _BEFORE_YIELD
        early_moment[rows] = _BEFORE_YIELD + (1 - _LEAST_RISE) * above_the_line
        early_curvature[rows] = _BEFORE_YIELD
    rise = _LEAST_RISE * moment
    last = np.maximum(limits.ultimate_moment, moment + 2 * rise)
    end = np.maximum(limits.ultimate_curvature, (1 + 2 * _LEAST_RISE) * curvature)
    later = np.minimum(_AFTER_YIELD * curvature, (curvature + end) / 2)
    hardened = moments_at(parts, later[:, np.newaxis], axial_load)[:, 0]
    hardened = hardened.clip(moment + rise, last - rise)
    moments = [*early_moment.T * moment, moment, hardened, last, last + moment]
    curvatures = [*early_curvature.T * curvature, curvature, later, end, end + _HINGE * curvature]
    return np.array([moments, curvatures]).transpose(0, 2, 1)


@compiled
def _follow(
    x: FloatArray,
    lengths: FloatArray,
    simple: FloatArray,
    corners: FloatArray,
    flexibility: FloatArray,
    top: FloatArray,
    head_is_fixed: bool,
) -> FloatArray:
    """`simple` is the moment of the simple span under a pressure of one, at the points `x`.

    A point's `branch` of the curve lies between the corner of that number and the next.
    """
    walls, points = x.shape
    origin = corners.shape[1] // 2
    states = np.full((walls, len(_ELASTIC) + len(_PLASTIC), 3), np.nan)
    events = np.zeros((_MOST_EVENTS, 3))
    branch = np.empty(points, dtype=np.int64)
    soft, moment, rate = np.empty(points), np.empty(points), np.empty(points)
    low, high, haste = np.empty(points), np.empty(points), np.empty(points)
    for wall in range(walls):
        at, load = x[wall], simple[wall]
        for j in range(points):
            # The first events, which need no load, put each point on its true side of the origin.
            hogs = at[j] < 0.2 or (head_is_fixed and at[j] > 0.8)
            branch[j] = origin - hogs
            moment[j] = 0.0
            low[j], high[j] = corners[wall, branch[j]], corners[wall, branch[j] + 1]
            soft[j] = lengths[wall, j] * flexibility[wall, branch[j]]
        first_yield = top[wall]
        for event in range(1, _MOST_EVENTS):
            foot, head = _end_rates(at, soft, load, head_is_fixed)
            for j in range(points):
                rate[j] = load[j] - foot * (1 - at[j]) - head * at[j]
                room = high[j] - moment[j] if rate[j] > 0 else moment[j] - low[j]
                haste[j] = abs(rate[j]) / max(room, 1e-100)
            nearest, most = 0, 0.0
            for j in range(points):
                if haste[j] > most:
                    nearest, most = j, haste[j]
            step = 1 / most
            events[event, 0] = events[event - 1, 0] + step
            events[event, 1] = events[event - 1, 1] + step * foot
            events[event, 2] = events[event - 1, 2] + step * head
            if events[event, 0] >= top[wall]:
                _keep(events[: event + 1], first_yield, top[wall], states[wall])
                break
            for j in range(points):
                moment[j] += step * rate[j]
            entered = branch[nearest] + (1 if rate[nearest] > 0 else -1)
            if not 0 <= entered < 2 * origin:
                break
            branch[nearest] = entered
            low[nearest], high[nearest] = corners[wall, entered], corners[wall, entered + 1]
            soft[nearest] = lengths[wall, nearest] * flexibility[wall, entered]
            if not -len(_BEFORE_YIELD) - 1 <= entered - origin <= len(_BEFORE_YIELD):
                first_yield = min(first_yield, events[event, 0])
    return states


@compiled
def _end_rates(
    at: FloatArray, soft: FloatArray, load: FloatArray, head_is_fixed: bool
) -> tuple[float, float]:
    """The end moments under a further pressure of one, which undo the turn of each fixed end."""
    foot = head = coupling = foot_turn = head_turn = 0.0
    for j in range(len(at)):
        near, far = soft[j] * (1 - at[j]), soft[j] * at[j]
        foot += near * (1 - at[j])
        head += far * at[j]
        coupling += near * at[j]
        foot_turn += near * load[j]
        head_turn += far * load[j]
    if not head_is_fixed:
        return foot_turn / foot, 0.0
    determinant = foot * head - coupling * coupling
    return (
        (head * foot_turn - coupling * head_turn) / determinant,
        (foot * head_turn - coupling * foot_turn) / determinant,
    )


@compiled
def _keep(events: FloatArray, first_yield: float, top: float, states: FloatArray) -> None:
    """Fill in the `states` of one wall, along the straight lines between its events."""
    i = 1
    for point in range(len(states)):
        if point <= FIRST_YIELD:
            pressure = _ELASTIC[point] * first_yield
        else:
            pressure = first_yield + _PLASTIC[point - len(_ELASTIC)] * (top - first_yield)
        while i < len(events) - 1 and events[i, 0] < pressure:
            i += 1
        share = (pressure - events[i - 1, 0]) / (events[i, 0] - events[i - 1, 0])
        for k in range(3):
            states[point, k] = events[i - 1, k] + share * (events[i, k] - events[i - 1, k])
