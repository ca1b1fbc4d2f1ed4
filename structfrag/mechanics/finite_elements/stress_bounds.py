"""Keeps a hinge from carrying more than the section can.

Collapse is judged on strains that are averaged over a length, so at a point a strain can pass its
ultimate value. Bars that went on hardening there, or a second row that went on stretching, would
make the wall stronger than statics allows. So no fibre passes the stress at its ultimate strain,
and no bar passes the tension that it has in the ultimate state of the section. In a beam the outer
fibres do not pass their compression in that state either, since that would lengthen the lever arm.
"""

from collections.abc import Sequence
from contextlib import suppress

import attrs
import numpy as np

from structfrag.core.arrays import BoolArray, FloatArray, Quantity, columns, per_wall
from structfrag.core.compiled import compiled
from structfrag.core.errors import AnalysisError, UnsupportedError
from structfrag.materials import checked
from structfrag.materials.base import Material
from structfrag.sections.bending import greatest_moment, limit_point
from structfrag.sections.parts import Part, mirrored, thickness_of

# A sum of fibres differs a little from the exact section, and must not meet a bound too early.
_ALLOWANCE = 1.002
# Rows of bars that have not reached the tension of the main one may add this share to the moment,
# which leaves a hinge a little stiffness. A beam converges with less than a surface does.
_RESERVE, _RESERVE_OF_A_BEAM = 0.02, 0.005
# Fibres near the neutral axis are more compressed before the ultimate state than in it. So each may
# reach the stress at this share of the strain of the face.
_INNER_STRAIN = 0.5
# So much more stress lengthens the lever arm by about 0.2 %, and leaves a mild hinge as it is.
_MORE_COMPRESSION = 1.05
# From this share of its greatest moment a section counts as bent that way.
_BENT = 0.25


@attrs.frozen(kw_only=True, eq=False)
class UltimateStates:
    """The ultimate states of the section, with a column for sagging and one for hogging.

    `moment` is the greatest up to there. The strain at an offset from mid-depth is `axial_strain`
    plus `curvature` times it. Where there is no ultimate state the moment is infinite.
    """

    moment: FloatArray
    axial_strain: FloatArray
    curvature: FloatArray
    half_depth: FloatArray

    def ways(self, moment: FloatArray) -> FloatArray:
        """For each point, 0 where it sags, 1 where it hogs, and 2 where it is hardly bent."""
        return ways_of(moment, self.moment)


@attrs.frozen(kw_only=True, eq=False)
class StressBounds:
    """The `least` and the `greatest` stress, by wall, fibre and way of bending."""

    least: FloatArray
    greatest: FloatArray

    def applied(
        self, stress: FloatArray, tangent: FloatArray, ways: FloatArray
    ) -> tuple[FloatArray, FloatArray]:
        """Bound the stresses. `ways` come from the last step, so bounds are fixed in a step."""
        return bounded(stress, tangent, self.least, self.greatest, ways)


def ultimate_states_of(
    parts: Sequence[Part], axial_load: Quantity, softens: BoolArray
) -> UltimateStates:
    """The ultimate states of the sections of a flat batch."""
    walls = len(softens)
    half = thickness_of(parts) / 2
    moment = np.full((walls, 2), np.inf)
    axial, curvature = np.zeros((2, walls, 2))
    for way, seen in enumerate((parts, mirrored(parts))):
        with suppress(AnalysisError, UnsupportedError):
            last, _ = limit_point(seen, walls, axial_load, ultimate=True)
            peak = greatest_moment(seen, last.curvature, axial_load) if softens.any() else 0.0
            moment[:, way] = np.maximum(last.moment, softens * peak)
            axial[:, way] = last.curvature * (half - last.axis)
            curvature[:, way] = -last.curvature if way else last.curvature
    return UltimateStates(
        moment=moment, axial_strain=axial, curvature=curvature, half_depth=per_wall(half, walls)
    )


def law_bounds(material: Material, fibres: int, applies: BoolArray) -> StressBounds:
    """The stresses at the ultimate strains, where a law would harden beyond them.

    The fields of the material must be columns.
    """
    limits = material.limits()
    walls = len(applies)
    ends = [-np.ravel(limits.ultimate_compression), np.ravel(limits.ultimate_tension)]
    strain = np.nan_to_num(columns(ends, walls), posinf=0.0, neginf=0.0)
    last, beyond = _stress_at(material, strain), _stress_at(material, 2 * strain)
    hardens = applies[:, np.newaxis] & (np.abs(beyond) > _ALLOWANCE * np.abs(last))
    stresses = np.where(hardens, last, [-np.inf, np.inf]).T[..., np.newaxis, np.newaxis]
    least, greatest = (np.tile(each, (1, fibres, 3)) for each in stresses)
    return StressBounds(least=least, greatest=greatest)


def compression_bounds(
    material: Material, offset: FloatArray, states: UltimateStates, applies: BoolArray
) -> FloatArray:
    """The least stresses of the fibres of a layer, where its law hardens beyond them."""
    least = np.full((*offset.shape, 3), -np.inf)
    for way in (0, 1):
        if not np.any(rows := applies & np.isfinite(states.moment[:, way])):
            continue
        axial, curvature = (e[:, way, np.newaxis] for e in (states.axial_strain, states.curvature))
        face = axial - np.abs(curvature) * states.half_depth[:, np.newaxis]
        strain = np.minimum(axial + curvature * offset, _INNER_STRAIN * face)
        bound = _MORE_COMPRESSION * _stress_at(material, strain)
        hardens = _stress_at(material, 2 * strain) < bound
        least[rows, :, way] = np.where(hardens, bound, -np.inf)[rows]
    return least


def tension_bounds(
    bars: Sequence[tuple[Material, FloatArray, FloatArray]],
    states: UltimateStates,
    applies: BoolArray,
    *,
    is_beam: bool,
) -> list[FloatArray]:
    """The greatest stresses of each group of bars, which is a material, offsets and areas."""
    _, offsets, areas = zip(*bars, strict=True)
    offset, area = np.hstack(offsets), np.hstack(areas)
    reserve = _RESERVE_OF_A_BEAM if is_beam else _RESERVE
    greatest = np.full((*offset.shape, 3), np.inf)
    for way in (0, 1):
        if not np.any(rows := applies & np.isfinite(states.moment[:, way])):
            continue
        moment, axial, curvature = (
            each[:, way, np.newaxis]
            for each in (states.moment, states.axial_strain, states.curvature)
        )
        own = np.hstack([_stress_at(law, axial + curvature * at) for law, at, _ in bars]).clip(0)
        lags = own < 0.9 * own.max(axis=1, keepdims=True)
        depth = states.half_depth[:, np.newaxis] + (1 - 2 * way) * offset
        per_stress = (lags * area * depth).sum(axis=1, keepdims=True).clip(1e-12)
        greatest[rows, :, way] = (_ALLOWANCE * own + lags * reserve * moment / per_stress)[rows]
    return np.split(greatest, np.cumsum([each.shape[1] for each in offsets])[:-1], axis=1)


def _stress_at(material: Material, strain: FloatArray) -> FloatArray:
    return checked.respond(material, strain, material.initial_state(strain))[0]


@compiled
def ways_of(moment: FloatArray, greatest: FloatArray) -> FloatArray:
    ways = np.full(moment.shape, 2.0)
    for wall in range(len(moment)):
        for point in range(moment.shape[1]):
            way = int(moment[wall, point] < 0)
            if abs(moment[wall, point]) > _BENT * greatest[wall, way]:
                ways[wall, point] = way
    return ways


@compiled
def bounded(
    stress: FloatArray,
    tangent: FloatArray,
    least: FloatArray,
    greatest: FloatArray,
    ways: FloatArray,
) -> tuple[FloatArray, FloatArray]:
    held, slope = np.empty(stress.shape), np.empty(stress.shape)
    points = ways.shape[1]
    for wall in range(len(stress)):
        bent = ways[wall]
        for fibre in range(greatest.shape[1]):
            own = slice(fibre * points, (fibre + 1) * points)
            stresses, tangents = stress[wall, own], tangent[wall, own]
            new_stresses, new_tangents = held[wall, own], slope[wall, own]
            lows = least[wall, fibre, 0], least[wall, fibre, 1], least[wall, fibre, 2]
            highs = greatest[wall, fibre, 0], greatest[wall, fibre, 1], greatest[wall, fibre, 2]
            # With no branch and no computed index, the loop is vectorised.
            for point in range(points):
                value, way, given = stresses[point], bent[point], tangents[point]
                low = lows[0] if way == 0 else (lows[1] if way == 1 else lows[2])
                high = highs[0] if way == 0 else (highs[1] if way == 1 else highs[2])
                beyond = (value > high) | (value < low)
                new_stresses[point] = (high if value > 0 else low) if beyond else value
                new_tangents[point] = 0.0 if beyond else given
    return held, slope
