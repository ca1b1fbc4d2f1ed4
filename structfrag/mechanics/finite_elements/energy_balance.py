"""Keeps the energy balance of moving walls, and their state when they are most strained."""

import attrs
import numpy as np

from structfrag.core import banded
from structfrag.core.arrays import FloatArray, IntArray, PerWall
from structfrag.core.compiled import compiled
from structfrag.core.described import output
from structfrag.core.results import Result
from structfrag.integrators.stretch import copy_into
from structfrag.integrators.system import USAGE, Instant
from structfrag.mechanics.finite_elements.dynamics import MovingStructure
from structfrag.mechanics.finite_elements.supported import MeshState

_EXTERNAL, _INTERNAL, _DAMPED, _KINETIC, _SCALE, _GAINED, _LOST, _FLIPPED = range(8)


@attrs.frozen(kw_only=True, eq=False)
class Energy(Result):
    """The energy balance in J at the end of a response.

    `internal` is stored and plastic work together. `gained` and `lost` are the greatest excess and
    shortfall at any time, and `unresolved` the greatest kinetic energy that reversed within one
    step. These three are fractions of the greatest external work.
    """

    external: PerWall = output("J")
    internal: PerWall = output("J")
    kinetic: PerWall = output("J")
    damped: PerWall = output("J")
    gained: PerWall = output()
    lost: PerWall = output()
    unresolved: PerWall = output()


class EnergyBalance:
    """An observer of time steps."""

    takes_runs = True

    def __init__(self, system: MovingStructure) -> None:
        walls = len(system.load)
        self._system = system
        self._totals, self._totals_when_worst = np.zeros((2, walls, 8))
        self._momentum = np.zeros(system.load.shape)
        self._usage = np.full(walls, -1.0)
        self._pressure = np.zeros(walls)
        self._displacement, self._velocity, self._acceleration = np.zeros((3, *system.load.shape))
        self._sums = np.zeros((walls, *system.sums_shape))

    def __call__(self, walls: IntArray, before: Instant, now: Instant, gauges: FloatArray) -> None:
        drag = np.zeros(now.velocity.shape)
        for instant in (before, now):
            if instant.damping is not None:
                drag += banded.multiply(instant.damping, instant.velocity)
        totals = _add_step(
            self._totals, walls, self._system.load, before.pressure + now.pressure,
            now.displacement - before.displacement, before.resistance.force + now.resistance.force,
            drag, before.velocity, now.velocity,
            self._momentum, banded.multiply(now.mass, now.velocity),
        )  # fmt: skip
        _keep_the_worst(
            walls, gauges[:, USAGE].copy(), self._usage,
            (now.displacement, now.velocity, now.acceleration, totals),
            (self._displacement, self._velocity, self._acceleration, self._totals_when_worst),
            now.pressure, self._pressure, now.resistance.state.sums, self._sums,
        )  # fmt: skip

    def worst_state(self) -> MeshState:
        """The state at the greatest utilisation. Its reactions include inertia and damping."""
        system, structure = self._system, self._system.supported.structure
        state = system.supported.state(self._pressure, self._displacement, self._sums)
        if state.reactions is None or not (
            both := structure.assemble(state.displacement, state.sums)
        ):
            return state
        mass = structure.mass_matrix()
        drag = banded.multiply(system.rayleigh_damping(mass, both[1]), self._velocity)
        inertia = banded.multiply(mass, self._acceleration) + drag
        return attrs.evolve(state, reactions=state.reactions - np.asarray(structure.held) * inertia)

    def energy(self, *, until_greatest_usage: bool = False) -> Energy:
        """The totals, by default up to the last step."""
        totals = (self._totals_when_worst if until_greatest_usage else self._totals).T
        scale = np.maximum(totals[_SCALE], np.finfo(float).tiny)
        return Energy(
            external=totals[_EXTERNAL],
            internal=totals[_INTERNAL],
            damped=totals[_DAMPED],
            kinetic=totals[_KINETIC],
            gained=totals[_GAINED] / scale,
            lost=totals[_LOST] / scale,
            unresolved=totals[_FLIPPED] / scale,
        )


@compiled
def _add_step(
    totals: FloatArray,
    walls: IntArray,
    load: FloatArray,
    pressures: FloatArray,
    move: FloatArray,
    forces: FloatArray,
    drags: FloatArray,
    old_velocity: FloatArray,
    velocity: FloatArray,
    old_momentum: FloatArray,
    momentum: FloatArray,
) -> FloatArray:
    """The totals after each row, by the trapezoidal rule. The plural arguments are sums over both
    ends of the step."""
    found = np.empty((len(walls), totals.shape[1]))
    for row, wall in enumerate(walls):
        external = internal = damped = kinetic = flipped = 0.0
        for j in range(move.shape[1]):
            external += load[wall, j] * move[row, j]
            internal += forces[row, j] * move[row, j]
            damped += drags[row, j] * move[row, j]
            kinetic += momentum[row, j] * velocity[row, j]
            jolt = momentum[row, j] - old_momentum[wall, j]
            flipped += jolt * (velocity[row, j] - old_velocity[row, j])
            old_momentum[wall, j] = momentum[row, j]
        total = totals[wall]
        total[_EXTERNAL] += pressures[row] * external / 2
        total[_INTERNAL] += internal / 2
        total[_DAMPED] += damped / 2
        total[_KINETIC] = kinetic / 2
        total[_FLIPPED] = max(total[_FLIPPED], flipped / 8)
        excess = total[_INTERNAL] + total[_DAMPED] + total[_KINETIC] - total[_EXTERNAL]
        total[_SCALE] = max(total[_SCALE], total[_EXTERNAL])
        total[_GAINED], total[_LOST] = max(total[_GAINED], excess), max(total[_LOST], -excess)
        copy_into(total, found[row])
    return found


@compiled
def _keep_the_worst(
    walls: IntArray,
    usage: FloatArray,
    greatest: FloatArray,
    vectors: tuple[FloatArray, ...],
    kept_vectors: tuple[FloatArray, ...],
    pressure: FloatArray,
    kept_pressure: FloatArray,
    sums: FloatArray,
    kept_sums: FloatArray,
) -> None:
    for row, wall in enumerate(walls):
        if usage[row] > greatest[wall]:
            greatest[wall], kept_pressure[wall] = usage[row], pressure[row]
            copy_into(sums[row].ravel(), kept_sums[wall].ravel())
            for i in range(len(vectors)):
                copy_into(vectors[i][row], kept_vectors[i][wall])
