"""Euler-Bernoulli elements: cubic deflection, linear axial displacement, two Gauss points.

A node has three unknowns: axial displacement, deflection in the direction of the load, and slope.
A fibre's strain is `axial strain + offset * curvature`, with the offset measured from mid-depth
in the direction of the load.
"""

import math

import numpy as np

from structfrag.core.arrays import BoolArray, FloatArray
from structfrag.core.compiled import compiled

PER_NODE, BAND = 3, 6
AXIAL, DEFLECTION, SLOPE = range(PER_NODE)
GAUSS_POINTS = (0.5 - 0.5 / math.sqrt(3), 0.5 + 0.5 / math.sqrt(3))
# Rows of the sums over a section.
FORCE, MOMENT, AXIAL_STIFFNESS, COUPLING, BENDING_STIFFNESS = range(5)


@compiled
def _curvature_terms(length: float, at: float) -> tuple[float, float, float]:
    """Curvature per first deflection, first slope and second slope.

    The term of the second deflection is minus the term of the first.
    """
    return (6 - 12 * at) / length**2, (4 - 6 * at) / length, (2 - 6 * at) / length


@compiled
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


@compiled
def fibre_strains(deformation: FloatArray, offset: FloatArray) -> FloatArray:
    """The strains, a row per wall. Points run fastest, so that the loops over them vectorise."""
    walls, _, points = deformation.shape
    strain = np.empty((walls, offset.shape[1], points))
    for wall in range(walls):
        axial, curvature = deformation[wall, 0], deformation[wall, 1]
        for fibre in range(offset.shape[1]):
            row, lever = strain[wall, fibre], offset[wall, fibre]
            for point in range(points):
                row[point] = axial[point] + lever * curvature[point]
    return strain.reshape(walls, -1)


@compiled
def add_fibres(
    stress: FloatArray, tangent: FloatArray, area: FloatArray, offset: FloatArray, sums: FloatArray
) -> None:
    """Add a group of fibres to the sums over each section."""
    walls, _, points = sums.shape
    for wall in range(walls):
        force, moment = sums[wall, FORCE], sums[wall, MOMENT]
        axial, coupling = sums[wall, AXIAL_STIFFNESS], sums[wall, COUPLING]
        bending = sums[wall, BENDING_STIFFNESS]
        for fibre in range(offset.shape[1]):
            size, lever = area[wall, fibre], offset[wall, fibre]
            first, second = size * lever, size * lever**2
            stresses = stress[wall, fibre * points : (fibre + 1) * points]
            tangents = tangent[wall, fibre * points : (fibre + 1) * points]
            for point in range(points):
                force[point] += size * stresses[point]
                moment[point] += first * stresses[point]
            for point in range(points):
                axial[point] += size * tangents[point]
                coupling[point] += first * tangents[point]
                bending[point] += second * tangents[point]


@compiled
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


@compiled
def restrain(force: FloatArray, matrix: FloatArray, held: BoolArray) -> None:
    """Cut the held unknowns off from the others, in place. They keep a diagonal of one."""
    for j in np.flatnonzero(held[0]):
        for wall in range(len(force)):
            force[wall, j] = 0.0
            for i in range(1, BAND):
                matrix[wall, j, i] = 0.0
                if j >= i:
                    matrix[wall, j - i, i] = 0.0
            matrix[wall, j, 0] = 1.0
