"""A meshed wall with mass and damping, as integrators see it."""

from typing import Self

import attrs
import numpy as np

from structfrag.core import banded
from structfrag.core.arrays import FloatArray, IntArray
from structfrag.core.batch import map_arrays, take
from structfrag.integrators.system import (
    BENDING,
    DEFLECTION,
    DISPLACEMENT,
    REBOUND,
    SHEAR,
    USAGE,
    DynamicSystem,
    Resistance,
)
from structfrag.mechanics.finite_elements.structure import Structure

# The gauges after those of every system are the usages in shear and of each of the limits.
IN_SHEAR, LIMITS = 3, slice(4, None)

# Rayleigh damping is met at the first mode and at this multiple of it, the third of a simple span.
_SECOND_FREQUENCY = 9.0
_INVERSE_ITERATIONS = 12


@attrs.frozen(kw_only=True, eq=False)
class MovingShear:
    """What is needed to find the shear forces during a motion.

    `static` holds the shear forces and the moments in the static shape on which a pressure of
    one does a work of one. At `least_work` a wall that is weaker against the load yields that way.

    Once a wall has swung back through rest, all its cracks close together and strike like an
    impact. The spikes of shear depend on the mesh and the time step, so the static shape stands in.
    """

    static: tuple[FloatArray, FloatArray]
    least_work: FloatArray


@attrs.frozen(kw_only=True, eq=False)
class MovingStructure(DynamicSystem):
    """A meshed wall with mass and damping. The resistance's state is the structure's `Trial`.

    `period` is that of the cracked wall, which sets the damping and the time step. `first_period`
    is that under a small load, which an axial load or concrete in tension can keep far shorter.
    `shape` is the static one, scaled so that a pressure of one does a work of one on it.
    """

    structure: Structure
    mass: FloatArray
    damping_ratio: FloatArray
    first_period: FloatArray
    shape: FloatArray
    shear: MovingShear | None
    stops_at_shear: bool = True

    def repeated(self, walls: IntArray) -> Self:
        """The system for the given walls, each of which may appear several times."""
        if len(self.load) > 1:
            return take(self, walls)
        return map_arrays(lambda array: array.repeat(len(walls), axis=0), self)

    def resist(self, displacement: FloatArray, committed: Resistance | None) -> Resistance:
        history = (
            self.structure.unloaded_history() if committed is None else committed.state.history
        )
        trial = self.structure.resist(displacement, history)
        return Resistance(force=trial.force, stiffness=trial.stiffness, state=trial)

    def mass_at(self, resistance: Resistance, velocity: FloatArray) -> FloatArray:
        return self.mass

    def damping_at(self, resistance: Resistance) -> FloatArray | None:
        return (
            self.rayleigh_damping(self.mass, resistance.stiffness)
            if self.damping_ratio.any()
            else None
        )

    def swinging_mass(self) -> FloatArray:
        """The part of the mass that counts in the natural period."""
        return self.mass

    def rayleigh_damping(self, mass: FloatArray, tangent: FloatArray) -> FloatArray:
        # With the initial stiffness for the tangent, a turning hinge would gain a viscous strength.
        frequency = 2 * np.pi / self.period
        per_stiffness = 2 * self.damping_ratio / (frequency * (1 + _SECOND_FREQUENCY))
        per_mass = per_stiffness * _SECOND_FREQUENCY * frequency**2
        return banded.add(per_mass.reshape(-1, 1, 1) * mass, per_stiffness, tangent)

    def gauges(self, displacement: FloatArray, resistance: Resistance) -> FloatArray:
        shown = self.structure.shown(displacement)
        usages = self.structure.usages(shown, resistance.state.deformation)
        gauges = np.empty((len(shown), LIMITS.start + usages.shape[1]))
        gauges[:, DISPLACEMENT], gauges[:, REBOUND] = shown, -shown
        gauges[:, USAGE] = usages.max(axis=1)
        gauges[:, IN_SHEAR], gauges[:, LIMITS] = 0.0, usages
        if self.shear and self.structure.shear:
            work = np.maximum(banded.dot(self.load, displacement), self.shear.least_work)
            holding = banded.dot(self.shape, resistance.force)
            forces = self.structure.shear_in_motion(
                resistance.state.sums, holding, work, self.shear.static
            )
            gauges[:, IN_SHEAR] = self.structure.shear.usage(*forces)
            if self.stops_at_shear:
                gauges[:, USAGE] = np.maximum(gauges[:, USAGE], gauges[:, IN_SHEAR])
        return gauges

    def usages(self, greatest: FloatArray) -> dict[str, FloatArray]:
        # Where the motion stopped inside a step, the gauges of the limits are a little off.
        limits, shear = greatest[:, LIMITS], greatest[:, IN_SHEAR]
        most = np.maximum(limits.max(axis=1), shear).clip(1e-300)
        found = {BENDING: limits[:, :-1].max(axis=1)}
        if np.isfinite(self.structure.displacement_limit).any():
            found[DEFLECTION] = limits[:, -1]
        if self.structure.shear:
            found[SHEAR] = shear
        return {mode: greatest[:, USAGE] * (usage / most) for mode, usage in found.items()}

    def trouble_spot(self, unbalance: FloatArray) -> str:
        return self.structure.trouble_spot(unbalance)


def natural_period(stiffness: FloatArray, mass: FloatArray, shape: FloatArray) -> FloatArray:
    """The longest period, by inverse iteration from a static shape."""
    for _ in range(_INVERSE_ITERATIONS):
        inertia = banded.multiply(mass, shape / np.abs(shape).max(axis=1, keepdims=True))
        shape = banded.solve(stiffness, inertia)
    return rayleigh_period(mass, shape, inertia)


def rayleigh_period(mass: FloatArray, shape: FloatArray, force: FloatArray) -> FloatArray:
    """The period of a vibration in the shape that `force` causes."""
    kinetic = banded.dot(shape, banded.multiply(mass, shape))
    period: FloatArray = 2 * np.pi * np.sqrt(kinetic / banded.dot(shape, force))
    return period
