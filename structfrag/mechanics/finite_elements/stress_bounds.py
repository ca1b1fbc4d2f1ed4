"""Keeps a hinge from carrying more than the section can.

Collapse is judged on strains that are averaged over a length, so at a point a strain can pass its
ultimate value. Bars that went on hardening there, or a second row that went on stretching, would
make the wall stronger than statics allows. So no fibre passes the stress at its ultimate strain,
and no bar passes the tension that it has in the ultimate state of the section.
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
# Rows of bars that have not reached the tension of the main one may add this share to the moment.
# That is what a result may exceed statics by, and it leaves a hinge a little stiffness.
_RESERVE = 0.02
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
        return _ways(moment, self.moment)


@attrs.frozen(kw_only=True, eq=False)
class StressBounds:
    """The `least` stress of each wall, and the `greatest` of each fibre for each way of bending."""

    least: FloatArray
    greatest: FloatArray

    def applied(
        self, stress: FloatArray, tangent: FloatArray, ways: FloatArray
    ) -> tuple[FloatArray, FloatArray]:
        """Bound the stresses. `ways` come from the last step, so bounds are fixed in a step."""
        return _bounded(stress, tangent, self.least, self.greatest, ways)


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
    least, most = np.where(hardens, last, [-np.inf, np.inf]).T
    greatest = np.tile(most[:, np.newaxis, np.newaxis], (1, fibres, 3))
    return StressBounds(least=per_wall(least, walls), greatest=greatest)


def tension_bounds(
    bars: Sequence[tuple[Material, FloatArray, FloatArray]],
    states: UltimateStates,
    applies: BoolArray,
) -> list[FloatArray]:
    """The greatest stresses of each group of bars, which is a material, offsets and areas."""
    _, offsets, areas = zip(*bars, strict=True)
    offset, area = np.hstack(offsets), np.hstack(areas)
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
        greatest[rows, :, way] = (_ALLOWANCE * own + lags * _RESERVE * moment / per_stress)[rows]
    return np.split(greatest, np.cumsum([each.shape[1] for each in offsets])[:-1], axis=1)


def _stress_at(material: Material, strain: FloatArray) -> FloatArray:
    return checked.respond(material, strain, material.initial_state(strain))[0]


@compiled
def _ways(moment: FloatArray, greatest: FloatArray) -> FloatArray:
    ways = np.full(moment.shape, 2.0)
    for wall in range(len(moment)):
        for point in range(moment.shape[1]):
            way = int(moment[wall, point] < 0)
            if abs(moment[wall, point]) > _BENT * greatest[wall, way]:
                ways[wall, point] = way
    return ways


@compiled
def _bounded(
    stress: FloatArray,
    tangent: FloatArray,
    least: FloatArray,
    greatest: FloatArray,
    ways: FloatArray,
) -> tuple[FloatArray, FloatArray]:
    held, slope = stress.copy(), tangent.copy()
    points = ways.shape[1]
    for wall in range(len(stress)):
        for fibre in range(greatest.shape[1]):
            for point in range(points):
                i = fibre * points + point
                most = greatest[wall, fibre, int(ways[wall, point])]
                if stress[wall, i] > most or stress[wall, i] < least[wall]:
                    held[wall, i] = most if stress[wall, i] > 0 else least[wall]
                    slope[wall, i] = 0
    return held, slope
