"""An elastic span with hinges that form in turn, pushed from one event to the next."""

from collections.abc import Sequence

import attrs
import numpy as np

from structfrag.core.arrays import BoolArray, FloatArray, IntArray, Quantity
from structfrag.sections.parts import Part, effective_depth, mirrored


def hinge_length(parts: Sequence[Part], length: Quantity) -> Quantity:
    """The hinge length of Favier et al. (2018), section 3.2.1, for the larger effective depth."""
    return np.maximum(effective_depth(parts), effective_depth(mirrored(parts))) + 0.05 * length


@attrs.frozen(kw_only=True, eq=False)
class Hinged:
    """An elastic span with plastic hinges, with a row per wall and a column per hinge.

    Each hinge's moment and rotation are positive in the direction in which it yields. Moments are
    `pressure * moment_per_pressure + moment_per_rotation @ rotations`, and the shown displacement
    is likewise linear. A hinge hardens linearly from its yield to its ultimate moment.
    """

    moment_per_pressure: FloatArray
    moment_per_rotation: FloatArray
    displacement_per_pressure: FloatArray
    displacement_per_rotation: FloatArray
    yield_moment: FloatArray
    ultimate_moment: FloatArray
    rotation_capacity: FloatArray


@attrs.frozen(kw_only=True, eq=False)
class Stages:
    """The end of each stage with its moments, which hinges turn in it, and the hinge that fails.

    A wall that fails early repeats its last point.
    """

    displacement: FloatArray
    pressure: FloatArray
    turning: BoolArray
    moments: FloatArray
    failing: IntArray


def stages_of(beam: Hinged) -> Stages:
    """One stage for each hinge that forms, and one more, up to the first rotation capacity."""
    walls, hinges = beam.yield_moment.shape
    ductile = beam.rotation_capacity > 0
    hardening = (beam.ultimate_moment - beam.yield_moment) / np.where(
        ductile, beam.rotation_capacity, np.inf
    )
    displacement, pressure = np.zeros((2, walls, hinges + 2))
    turning = np.zeros((walls, hinges + 1, hinges), dtype=bool)
    moments, rotations = np.zeros((2, walls, hinges))
    moments_by_stage = np.empty(turning.shape)
    formed = np.zeros((walls, hinges), dtype=bool)
    failing = np.full(walls, -1)
    for stage in range(hinges + 1):
        turning[:, stage] = formed
        pressure_rate, rotation_rate = _rates(beam, formed, hardening)
        moment_rate = pressure_rate[:, np.newaxis] * beam.moment_per_pressure
        moment_rate += (beam.moment_per_rotation * rotation_rate[:, np.newaxis]).sum(axis=2)
        room = np.where(formed, beam.rotation_capacity - rotations, beam.yield_moment - moments)
        rate = np.where(formed, rotation_rate, moment_rate)
        distance = np.divide(room.clip(0), rate, np.full(room.shape, np.inf), where=rate > 0)
        hinge = distance.argmin(axis=1)
        going = failing < 0
        step = np.where(going, distance[np.arange(walls), hinge], 0.0)
        displacement[:, stage + 1] = displacement[:, stage] + step
        pressure[:, stage + 1] = pressure[:, stage] + step * pressure_rate
        moments += step[:, np.newaxis] * moment_rate
        moments_by_stage[:, stage] = moments
        rotations += step[:, np.newaxis] * rotation_rate
        event = going[:, np.newaxis] & (np.arange(hinges) == hinge[:, np.newaxis])
        failing = np.where((event & (formed | ~ductile)).any(axis=1), hinge, failing)
        formed = formed | (event & ductile)
    return Stages(
        displacement=displacement,
        pressure=pressure,
        turning=turning,
        moments=moments_by_stage,
        failing=failing,
    )


def _rates(beam: Hinged, formed: BoolArray, hardening: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Pressure and rotations per unit of displacement, which holds for a mechanism too."""
    walls, hinges = formed.shape
    if not formed.any():
        return 1 / beam.displacement_per_pressure, np.zeros(formed.shape)
    # Putting in the pressure that keeps the displacement leaves one equation for each hinge.
    per_displacement = beam.moment_per_pressure / beam.displacement_per_pressure[:, np.newaxis]
    matrix = per_displacement[..., np.newaxis] * beam.displacement_per_rotation[:, np.newaxis]
    matrix += hardening[..., np.newaxis] * np.eye(hinges) - beam.moment_per_rotation
    matrix = np.where(formed[..., np.newaxis], matrix, np.eye(hinges))
    right = (formed * per_displacement)[..., np.newaxis]
    rotation = (right / matrix if hinges == 1 else np.linalg.solve(matrix, right)).reshape(
        walls, hinges
    )
    elastic = 1 - (beam.displacement_per_rotation * rotation).sum(axis=1)
    return elastic / beam.displacement_per_pressure, rotation
