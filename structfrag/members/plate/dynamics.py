"""A meshed plate with mass and damping."""

import attrs
import numpy as np

from structfrag.core import banded
from structfrag.core.arrays import FloatArray
from structfrag.mechanics.finite_elements.dynamics import MovingStructure

# Power iteration comes to the highest frequency from below, so its square gets this margin.
_ITERATIONS, _MARGIN = 60, 1.2


@attrs.frozen(kw_only=True, eq=False)
class MovingPlate(MovingStructure):
    def swinging_mass(self) -> FloatArray:
        # A cracked plate has motions in its plane that nothing resists, and that no load excites.
        lateral = np.zeros((self.mass.shape[1], 1))
        lateral[self.structure.lateral()] = 1.0
        return self.mass * lateral

    def shortest_period(self) -> FloatArray:
        stiffness = self.structure.uncracked_stiffness()
        shape = np.tile(np.cos(np.arange(self.load.shape[1]) ** 2), (len(self.load), 1))
        for _ in range(_ITERATIONS):
            shape /= np.abs(shape).max(axis=1, keepdims=True)
            shape = banded.solve(self.mass, banded.multiply(stiffness, shape))
        highest = banded.weighted_square(stiffness, shape) / banded.weighted_square(
            self.mass, shape
        )
        return np.asarray(2 * np.pi / np.sqrt(_MARGIN * highest))
