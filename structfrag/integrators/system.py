"""What an integrator needs from a model, and what it gives back.

Every array has one row for each wall. Matrices are banded, as in `structfrag.core.banded`.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

import attrs
import numpy as np

from structfrag.core import banded
from structfrag.core.arrays import BoolArray, FloatArray, IntArray
from structfrag.integrators.implicit import exact_correction

# The first columns of every system's gauges. Usage is one at the limit state, and the rebound is
# the displacement against the load.
DISPLACEMENT, USAGE, REBOUND = range(3)
# The failure modes of the built-in models.
BENDING, DEFLECTION, SHEAR = "bending", "displacement", "shear"


@attrs.frozen(kw_only=True, eq=False)
class Resistance:
    """The internal `force` and its tangent `stiffness` at a trial displacement.

    To commit the trial, pass this object to the next call of `DynamicSystem.resist`.
    """

    force: FloatArray
    stiffness: FloatArray
    state: Any


@attrs.frozen(kw_only=True, eq=False)
class Instant:
    """The state of a dynamic system in equilibrium at one time."""

    pressure: FloatArray
    displacement: FloatArray
    velocity: FloatArray
    acceleration: FloatArray
    mass: FloatArray
    damping: FloatArray | None
    resistance: Resistance


@attrs.frozen(kw_only=True)
class ForceTolerances:
    """What a system asks of its time steps if its internal forces decide, as they do in shear.

    Fast vibrations and stiff elements carry large forces at displacements too small to be seen.
    """

    # The change of the inertia in a controlled step, over the greatest force so far.
    change: float = np.inf
    # The shortest controlled step, as a share of the longest.
    least_pace: float = 0.4
    # The error of equilibrium, as a share of the displacement.
    equilibrium: float = np.inf


@attrs.frozen(kw_only=True, eq=False)
class DynamicSystem(ABC):
    """The equations of motion that an integrator solves.

    They are `mass @ acceleration + damping @ velocity + resistance = load * pressure`.
    """

    load: FloatArray
    period: FloatArray

    @abstractmethod
    def resist(self, displacement: FloatArray, committed: Resistance | None) -> Resistance:
        """The resistance at a displacement, reached from `committed` or from the unloaded state."""

    @abstractmethod
    def mass_at(self, resistance: Resistance, velocity: FloatArray) -> FloatArray:
        """The mass matrix. A system with a constant mass returns the same array each time."""

    @abstractmethod
    def damping_at(self, resistance: Resistance) -> FloatArray | None:
        """The damping matrix for a step that starts from a committed resistance."""

    @abstractmethod
    def gauges(self, displacement: FloatArray, resistance: Resistance) -> FloatArray:
        """The quantities whose greatest values are recorded, one in each column."""

    @abstractmethod
    def shortest_period(self) -> FloatArray:
        """A lower bound on every natural period, in any state."""

    def _resist_in_a_step(self, displacement: FloatArray, committed: Resistance) -> Resistance:
        """`resist`, whose stiffness only `damping_at` and `_correction` will read."""
        return self.resist(displacement, committed)

    _correction = exact_correction

    def _gauges_at(self, before: Instant, now: Instant) -> FloatArray:
        """The gauges at the end of a step, for a system in which they depend on the motion."""
        return self.gauges(now.displacement, now.resistance)

    def _force_tolerances(self) -> ForceTolerances:
        return ForceTolerances()

    def _compiled(self, steps: float) -> Callable[[Any], Any] | None:
        """What turns one wall of this system into a `CompiledSystem`, if so many steps repay it."""
        return None

    def usages(self, greatest: FloatArray) -> dict[str, FloatArray]:
        """The utilisation of each named failure mode, from the greatest value of each gauge."""
        return {BENDING: greatest[:, USAGE]}

    @staticmethod
    def multiply(matrix: FloatArray, vector: FloatArray) -> FloatArray:
        """The product of a mass, damping or tangent matrix, or of a sum of them, and a vector."""
        return banded.multiply(matrix, vector)

    @staticmethod
    def solve(matrix: FloatArray, vector: FloatArray) -> FloatArray:
        """Solve `matrix @ x = vector` for a mass, damping or tangent matrix, or a sum of them."""
        return banded.solve(matrix, vector)

    def trouble_spot(self, unbalance: FloatArray) -> str:
        """A sentence for an error message that says where a wall is out of equilibrium."""
        return ""

    def unbalance(
        self,
        pressure: FloatArray,
        velocity: FloatArray,
        damping: FloatArray | None,
        resistance: Resistance,
    ) -> FloatArray:
        """The force that is left to accelerate the mass."""
        force = self.load * pressure[:, np.newaxis] - resistance.force
        return force if damping is None else force - banded.multiply(damping, velocity)

    def at_rest(self) -> Instant:
        """The state before any pressure acts."""
        rest = np.zeros(self.load.shape)
        return self.balanced(np.zeros(len(rest)), rest, rest, self.resist(rest, None))

    def balanced(
        self,
        pressure: FloatArray,
        displacement: FloatArray,
        velocity: FloatArray,
        resistance: Resistance,
    ) -> Instant:
        """The state at a displacement and velocity, with the acceleration from equilibrium."""
        mass, damping = self.mass_at(resistance, velocity), self.damping_at(resistance)
        return Instant(
            pressure=pressure,
            displacement=displacement,
            velocity=velocity,
            acceleration=banded.solve(
                mass, self.unbalance(pressure, velocity, damping, resistance)
            ),
            mass=mass,
            damping=damping,
            resistance=resistance,
        )


@attrs.frozen(kw_only=True)
class Recording:
    """What an integrator records, and when it stops.

    By default the motion is followed until the free vibration reaches no new maximum. After each
    step, a time stepper calls `observer` with the indices of the running walls, their states before
    and after the step, and the gauges. It may stop the walls for which `is_decided` is true; that
    function gets the indices, the time, the new state and the gauges.
    """

    points: int = 0
    until: float | None = None
    stop_usage: float = 1.0
    observer: Callable[[IntArray, Instant, Instant, FloatArray], None] | None = None
    is_decided: Callable[[IntArray, FloatArray, Instant, FloatArray], BoolArray] | None = None


@attrs.frozen(kw_only=True, eq=False)
class Motion:
    """The result of a time integration.

    `displacement` is sampled at equal intervals from zero to `end_time`. `greatest` holds the
    greatest value of each gauge.
    """

    end_time: FloatArray
    displacement: FloatArray
    greatest: FloatArray
    steps: IntArray
