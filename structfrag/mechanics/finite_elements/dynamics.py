"""A meshed wall with mass and damping, as integrators see it."""

from typing import Self

import attrs
import numpy as np

from structfrag.core import banded
from structfrag.core.arrays import FloatArray, IntArray
from structfrag.core.batch import map_arrays, take
from structfrag.core.errors import InputError
from structfrag.integrators.system import (
    BENDING,
    DEFLECTION,
    DISPLACEMENT,
    REBOUND,
    SHEAR,
    USAGE,
    DynamicSystem,
    ForceTolerances,
    Instant,
    Resistance,
)
from structfrag.mechanics.finite_elements.path import Path
from structfrag.mechanics.finite_elements.supported import Supported

# The gauges after those of every system are the usages in shear and of each of the limits.
IN_SHEAR = 3
LIMITS = slice(4, None)

# Rayleigh damping is met at the first mode and at this multiple of it, the third of a simple span.
_SECOND_FREQUENCY = 9.0
_INVERSE_ITERATIONS = 12
# Power iteration comes to the highest frequency from below, so its square gets a margin.
_POWER_ITERATIONS = 60
_MARGIN = 1.2


@attrs.frozen(kw_only=True, eq=False)
class MovingStructure(DynamicSystem):
    """A meshed wall with mass and damping. The resistance's state is the structure's `Trial`.

    `period` is that of the cracked wall, which sets the damping and the time step. `first_period`
    is that under a small load, which an axial load or concrete in tension can keep far shorter.
    `shape` is the static one, scaled so that a pressure of one does a work of one on it.
    `static_shear` are the shear forces of that pressure.
    """

    supported: Supported
    mass: FloatArray
    damping_ratio: FloatArray
    first_period: FloatArray
    shape: FloatArray
    sums_shape: tuple[int, ...]
    static_shear: FloatArray
    stops_at_shear: bool = True

    def repeated(self, walls: IntArray) -> Self:
        """The system for the given walls, each of which may appear several times."""
        if len(self.load) > 1:
            return take(self, walls)
        return map_arrays(lambda array: array.repeat(len(walls), axis=0), self)

    def resist(self, displacement: FloatArray, committed: Resistance | None) -> Resistance:
        structure = self.supported.structure
        history = structure.unloaded_history() if committed is None else committed.state.history
        trial = self.supported.resist(displacement, history)
        return Resistance(force=trial.force, stiffness=trial.stiffness, state=trial)

    def mass_at(self, resistance: Resistance, velocity: FloatArray) -> FloatArray:
        return self.mass

    def damping_at(self, resistance: Resistance) -> FloatArray | None:
        return (
            self.rayleigh_damping(self.mass, resistance.stiffness)
            if self.damping_ratio.any()
            else None
        )

    def shortest_period(self) -> FloatArray:
        stiffness = self.supported.uncracked_stiffness()
        shape = np.tile(np.cos(np.arange(self.load.shape[1]) ** 2), (len(self.load), 1))
        for _ in range(_POWER_ITERATIONS):
            shape /= np.abs(shape).max(axis=1, keepdims=True)
            shape = banded.solve(self.mass, banded.multiply(stiffness, shape))
        potential, kinetic = (banded.weighted_square(m, shape) for m in (stiffness, self.mass))
        return np.asarray(2 * np.pi / np.sqrt(_MARGIN * (potential / kinetic)))

    def swinging_mass(self) -> FloatArray:
        """The part of the mass that counts in the natural period."""
        return self.mass

    def rayleigh_damping(self, mass: FloatArray, tangent: FloatArray) -> FloatArray:
        per_mass, per_stiffness = self.rayleigh_factors()
        return banded.add(per_mass.reshape(-1, 1, 1) * mass, per_stiffness, tangent)

    def rayleigh_factors(self) -> tuple[FloatArray, FloatArray]:
        """The damping for each unit of mass, and of tangent stiffness."""
        # With the initial stiffness for the tangent, a turning hinge would gain a viscous strength.
        frequency = 2 * np.pi / self.period
        per_stiffness = 2 * self.damping_ratio / (frequency * (1 + _SECOND_FREQUENCY))
        return per_stiffness * _SECOND_FREQUENCY * frequency**2, per_stiffness

    def gauges(self, displacement: FloatArray, resistance: Resistance) -> FloatArray:
        holding = banded.dot(self.shape, resistance.force)
        return self._gauges(displacement, resistance, resistance.state.sums, holding)

    def _force_tolerances(self) -> ForceTolerances:
        structure = self.supported.structure
        return structure._in_shear if structure.shear else ForceTolerances()

    def _gauges_at(self, before: Instant, now: Instant) -> FloatArray:
        structure, sums = self.supported.structure, now.resistance.state.sums
        if structure.shear and now.damping is not None:
            # Only together with the viscous ones are the moments in equilibrium. Where a crack
            # closes, the two trade places from point to point, and the slope of each is no shear.
            _, per_stiffness = self.rayleigh_factors()
            strains = structure.strained_by(per_stiffness[:, np.newaxis] * now.velocity)
            sums = sums + structure.shear.added_by(strains, before.resistance.state)
        return self._gauges(now.displacement, now.resistance, sums, now.pressure)

    def _gauges(
        self,
        displacement: FloatArray,
        resistance: Resistance,
        sums: FloatArray,
        pressure: FloatArray,
    ) -> FloatArray:
        structure = self.supported.structure
        shown = structure.shown(displacement)
        usages = self.supported.usages(shown, resistance.state.deformation)
        gauges = np.empty((len(shown), LIMITS.start + usages.shape[1]))
        gauges[:, DISPLACEMENT], gauges[:, REBOUND] = shown, -shown
        gauges[:, USAGE] = usages.max(axis=1)
        gauges[:, IN_SHEAR] = 0.0
        gauges[:, LIMITS] = usages
        if structure.shear:
            forces = structure.shear.forces_in_motion(sums, pressure, self.static_shear)
            gauges[:, IN_SHEAR] = structure.shear.usage(*forces)
            if self.stops_at_shear:
                gauges[:, USAGE] = np.maximum(gauges[:, USAGE], gauges[:, IN_SHEAR])
        return gauges

    def usages(self, greatest: FloatArray) -> dict[str, FloatArray]:
        # Where the motion stopped inside a step, the gauges of the limits are a little off.
        limits, shear = greatest[:, LIMITS], greatest[:, IN_SHEAR]
        most = np.maximum(limits.max(axis=1), shear).clip(1e-300)
        found = {BENDING: limits[:, :-1].max(axis=1)}
        if np.isfinite(self.supported.displacement_limit).any():
            found[DEFLECTION] = limits[:, -1]
        if self.supported.structure.shear:
            found[SHEAR] = shear
        return {mode: greatest[:, USAGE] * (usage / most) for mode, usage in found.items()}

    def trouble_spot(self, unbalance: FloatArray) -> str:
        return self.supported.trouble_spot(unbalance)


def set_in_motion(
    kind: type[MovingStructure], path: Path, damping_ratio: FloatArray
) -> MovingStructure:
    """The dynamic system of a structure, from its pushover up to first yield or beyond."""
    supported, structure = path.supported, path.supported.structure
    load = supported.free(structure.load)
    pressure, shape, sums = path.at(path.cracked)
    work = banded.dot(shape, load)
    shear = structure.shear.forces(sums, pressure)[0] if structure.shear else load[:, :0]
    unknown: FloatArray = np.full(len(load), np.nan)
    system = kind(
        supported=supported,
        load=load,
        mass=supported.mass_matrix(),
        damping_ratio=damping_ratio,
        period=unknown,
        first_period=unknown,
        shape=shape / work[:, np.newaxis],
        sums_shape=path.sums_shape,
        static_shear=shear / pressure[:, np.newaxis],
    )
    if system.mass.shape != path.first_stiffness.shape or not np.all(system.mass[..., 0] > 0):
        raise InputError(
            f"{type(structure).__name__}.mass_matrix must have the band of the stiffness matrix, "
            "and a positive mass for every unknown."
        )
    mass = system.swinging_mass()
    first = _natural_period(path.first_stiffness, mass, path.at(1)[1])
    secant = rayleigh_period(mass, shape, load * pressure[:, np.newaxis])
    is_pressed = structure.axial_forces is not None and structure.axial_forces.any(axis=1)
    period = np.where(supported.softens() | is_pressed, np.maximum(first, secant), first)
    return attrs.evolve(system, period=period, first_period=first)


def _natural_period(stiffness: FloatArray, mass: FloatArray, shape: FloatArray) -> FloatArray:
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
