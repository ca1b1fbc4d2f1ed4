"""Euler-Bernoulli elements: cubic deflection, linear axial displacement, two Gauss points.

A node has three unknowns: axial displacement, deflection in the direction of the load, and slope.
"""

import math

import numpy as np

from structfrag.core.arrays import FloatArray
from structfrag.core.compiled import compiled_unfused
from structfrag.mechanics.finite_elements.beams import (
    AXIAL_STIFFNESS,
    BENDING_STIFFNESS,
    COUPLING,
    FORCE,
    MOMENT,
)

PER_NODE = 3
BAND = 2 * PER_NODE
AXIAL, DEFLECTION, SLOPE = range(PER_NODE)
GAUSS_POINTS = (0.5 - 0.5 / math.sqrt(3), 0.5 + 0.5 / math.sqrt(3))


@compiled_unfused
def _curvature_terms(length: float, at: float) -> tuple[float, float, float]:
    """Curvature per first deflection, first slope and second slope.

    The term of the second deflection is minus the term of the first.
    """
    return (6 - 12 * at) / length**2, (4 - 6 * at) / length, (2 - 6 * at) / length


@compiled_unfused
def deform(displacement: FloatArray, lengths: FloatArray) -> FloatArray:
    """The axial strain (row 0) and curvature (row 1) at each Gauss point."""
    walls, elements = lengths.shape
    deformation = np.empty((walls, 2, 2 * elements))
    for wall in range(walls):
        u = displacement[wall]
        for element in range(elements):
            j, length = PER_NODE * element, lengths[wall, element]
            for point in range(2):
                chord, first, second = _curvature_terms(length, GAUSS_POINTS[point])
                deformation[wall, 0, 2 * element + point] = (u[j + 3] - u[j]) / length
                deformation[wall, 1, 2 * element + point] = (
                    chord * (u[j + 1] - u[j + 4]) + first * u[j + 2] + second * u[j + 5]
                )
    return deformation


@compiled_unfused
def assemble(sums: FloatArray, lengths: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The nodal forces and the banded tangent of a beam with no supports."""
    walls, elements = lengths.shape
    size = PER_NODE * (elements + 1)
    forces, tangents = np.zeros((walls, size)), np.zeros((walls, size, BAND))
    for wall in range(walls):
        force, tangent, section = forces[wall], tangents[wall], sums[wall]
        for element in range(elements):
            j, length = PER_NODE * element, lengths[wall, element]
            stretch, weight = 1 / length, length / 2
            for point in range(2):
                at = 2 * element + point
                w, s, t = _curvature_terms(length, GAUSS_POINTS[point])
                pull, moment = weight * section[FORCE, at] * stretch, weight * section[MOMENT, at]
                force[j] -= pull
                force[j + 1] += moment * w
                force[j + 2] += moment * s
                force[j + 3] += pull
                force[j + 4] -= moment * w
                force[j + 5] += moment * t
                a = weight * section[AXIAL_STIFFNESS, at] * stretch**2
                c = weight * section[COUPLING, at] * stretch
                b = weight * section[BENDING_STIFFNESS, at]
                rows = (
                    (a, -c * w, -c * s, -a, c * w, -c * t),
                    (b * w * w, b * w * s, c * w, -b * w * w, b * w * t, 0.0),
                    (b * s * s, c * s, -b * s * w, b * s * t, 0.0, 0.0),
                    (a, -c * w, c * t, 0.0, 0.0, 0.0),
                    (b * w * w, -b * w * t, 0.0, 0.0, 0.0, 0.0),
                    (b * t * t, 0.0, 0.0, 0.0, 0.0, 0.0),
                )
                for row in range(BAND):
                    for i in range(BAND):
                        tangent[j + row, i] += rows[row][i]
    return forces, tangents
