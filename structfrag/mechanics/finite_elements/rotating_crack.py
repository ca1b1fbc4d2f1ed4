"""A uniaxial law in a plane: it acts along both principal strains, wherever those turn.

Strains and stresses are in the order xx, yy, xy, with the engineering shear strain. Poisson's ratio
is zero. Arrays have the axes wall, layer, component and point.
"""

import numpy as np

from structfrag.core.arrays import FloatArray
from structfrag.core.compiled import compiled

# Where each entry of the tangent stands among the nine quantities of `in_plane`.
TANGENT = np.array([[3, 6, 7], [6, 4, 8], [7, 8, 5]])
_EQUAL_STRAINS = 1e-14


@compiled
def principal(strain: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The greater and the lesser strain; and the cosine and sine of twice the greater's angle."""
    walls, layers, _, points = strain.shape
    values, turn = np.empty((walls, layers, 2, points)), np.empty((walls, layers, 2, points))
    for wall in range(walls):
        for layer in range(layers):
            own, value, angle = strain[wall, layer], values[wall, layer], turn[wall, layer]
            for i in range(points):
                x, y, shear = own[0, i], own[1, i], own[2, i]
                gap = np.sqrt((x - y) ** 2 + shear**2)
                value[0, i], value[1, i] = (x + y + gap) / 2, (x + y - gap) / 2
                inverse = 1 / max(gap, 1e-300)
                angle[0, i], angle[1, i] = (x - y) * inverse if gap > 0 else 1.0, shear * inverse
    return values, turn


@compiled
def in_plane(
    values: FloatArray, turn: FloatArray, stress: FloatArray, tangent: FloatArray
) -> FloatArray:
    """The three stresses and the six entries of their tangent, from the principal ones."""
    walls, layers, _, points = values.shape
    found = np.empty((walls, layers, 9, points))
    for wall in range(walls):
        for layer in range(layers):
            value, angle, own = values[wall, layer], turn[wall, layer], found[wall, layer]
            pull, slope = stress[wall, layer], tangent[wall, layer]
            for i in range(points):
                cosine, sine, gap = angle[0, i], angle[1, i], value[0, i] - value[1, i]
                first, second = pull[0, i], pull[1, i]
                major, minor = slope[0, i], slope[1, i]
                # The stress turns with the strain, which acts as this modulus in shear.
                shear = (
                    max((first - second) / (2 * gap), 0.0)
                    if gap > _EQUAL_STRAINS
                    else (major + minor) / 4
                )
                a, b, c = (1 + cosine) / 2, (1 - cosine) / 2, sine / 2
                own[0, i], own[1, i] = a * first + b * second, b * first + a * second
                own[2, i] = c * (first - second)
                own[3, i] = major * a * a + minor * b * b + shear * sine * sine
                own[4, i] = major * b * b + minor * a * a + shear * sine * sine
                own[5, i] = (major + minor) * c * c + shear * cosine * cosine
                own[6, i] = (major + minor) * a * b - shear * sine * sine
                own[7, i] = (major * a - minor * b) * c - shear * sine * cosine
                own[8, i] = (major * b - minor * a) * c + shear * sine * cosine
    return found


def elastic(modulus: FloatArray) -> FloatArray:
    """The tangent of uncracked material, with two new axes before the last."""
    return np.diag([1.0, 1.0, 0.5])[..., np.newaxis] * modulus[..., np.newaxis, np.newaxis, :]
