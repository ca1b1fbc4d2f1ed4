"""The base of adapters for a whole wall."""

from abc import abstractmethod

import numpy as np

from structfrag.core.arrays import FloatArray, Quantity
from structfrag.embedding.base import Adapter, Memory, require
from structfrag.integrators.system import DISPLACEMENT, USAGE
from structfrag.loads.distribution import PressureDistribution
from structfrag.loads.uniform import UniformPressure
from structfrag.members.base import Member
from structfrag.members.pipeline import solve


class WallAdapter(Adapter[tuple[Member, PressureDistribution], Memory]):
    """An adapter for a whole wall. The `distribution` of pressure is uniform by default."""

    def __init__(self, wall: Member, distribution: PressureDistribution | None = None) -> None:
        distribution = UniformPressure() if distribution is None else distribution
        require(wall, Member, "wall")
        require(distribution, PressureDistribution, "distribution")
        super().__init__((wall, distribution))

    @abstractmethod
    def _at_rest(self) -> Memory:
        """The state before any pressure."""

    def _start(self, flat: tuple[Member, PressureDistribution], points: int) -> Memory:
        self._dynamics, self._shear = solve.dynamics(*flat, points)
        return self._at_rest()

    def _with_shear(self, greatest: FloatArray, pressure: Quantity) -> FloatArray:
        """The `greatest` gauges, with the failure in shear that the model's own ones leave out."""
        if self._shear:
            usage = self._shear.usage(pressure, greatest[:, DISPLACEMENT])
            greatest = greatest.copy()
            greatest[:, USAGE] = np.maximum(greatest[:, USAGE], usage)
        return greatest
