"""A whole wall as one spring of a host's model."""

from contextlib import suppress

import attrs
import numpy as np
from numpy.typing import ArrayLike

from structfrag.core.arrays import FloatArray, PerWall
from structfrag.core.batch import batch_shape, flat_slice
from structfrag.core.described import output
from structfrag.core.errors import AnalysisError, InputError
from structfrag.core.results import Result
from structfrag.embedding.wall import WallAdapter
from structfrag.integrators.system import USAGE, Resistance
from structfrag.loads.distribution import PressureDistribution
from structfrag.members.base import Member
from structfrag.members.pipeline import solve


@attrs.frozen(kw_only=True, eq=False)
class SpringTrial(Result):
    """The terms of `mass * a + damping * v + resistance = pressure`, per unit of loaded area.

    The mass belongs to the current branch of the resistance curve. `usage` is the greatest
    utilisation so far, which is 1 at failure.
    """

    resistance: PerWall = output("Pa")
    stiffness: PerWall = output("Pa/m")
    mass: PerWall = output("kg/m^2")
    damping: PerWall = output("Pa s/m")
    usage: PerWall = output()


class SpringAdapter(WallAdapter[tuple[FloatArray, Resistance, FloatArray]]):
    """Gives a host solver the resisting pressure from the displacement at midspan or a free end.

    It takes the `sdof` model, and any other member whose dynamics have one unknown.
    """

    def __init__(self, wall: Member, distribution: PressureDistribution | None = None) -> None:
        super().__init__(wall, distribution)
        first = flat_slice(self._source, batch_shape(self._source), slice(1))
        # A wall that buckles is reported by the first trial, with its place in the batch.
        with suppress(AnalysisError):
            if solve.dynamics(*first, 1)[0].system.load.shape[1] != 1:
                problem = "must be a model with one degree of freedom, such as Sdof."
                raise InputError(problem, field="wall")

    def trial(self, displacement: ArrayLike) -> SpringTrial:
        """The response at a total displacement."""
        (before, committed, greatest), (flat,) = self._begin(displacement=displacement)
        system, probe = self._dynamics.system, self._dynamics.probe
        now = flat[:, np.newaxis] / probe
        resistance = system.resist(now, committed)
        pressure = (resistance.force / system.load).ravel()
        greatest = np.maximum(greatest, system.gauges(now, resistance))
        greatest = self._with_shear(greatest, np.abs(pressure))
        self._tried = now, resistance, greatest
        damping = system.damping_at(resistance)
        scale = (system.load * probe).ravel()
        return SpringTrial(
            resistance=self._shaped(pressure),
            stiffness=self._shaped(resistance.stiffness.ravel() / scale),
            mass=self._shaped(system.mass_at(resistance, now - before).ravel() / scale),
            damping=self._shaped(0 * flat if damping is None else damping.ravel() / scale),
            usage=self._shaped(greatest[:, USAGE]),
            flags=self._shaped_flags(self._dynamics.flags_at(greatest)),
        )

    def _at_rest(self) -> tuple[FloatArray, Resistance, FloatArray]:
        rest = (system := self._dynamics.system).at_rest()
        return rest.displacement, rest.resistance, system.gauges(rest.displacement, rest.resistance)
