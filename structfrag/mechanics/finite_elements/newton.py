"""Seeks equilibrium at a given displacement, one evaluation of the structure at a time.

The displacement held is the one on which the load does work. For laws that do not soften, the step
is then the minimum of a convex energy, which Newton's method with a line search must find. Cracked
and yielded fibres make the tangent singular, so a share of the uncracked stiffness is added to it.
That share grows when a step overshoots and fades when it does not. It never enters the forces.
"""

import attrs
import numpy as np

from structfrag.core import banded
from structfrag.core.arrays import BoolArray, FloatArray, IntArray
from structfrag.core.compiled import compiled
from structfrag.core.errors import InputError
from structfrag.mechanics.finite_elements.structure import Precision, Structure, Trial

GOING, CONVERGED, FAILED = range(3)

# A point on the line will do once the energy's slope has fallen to this share.
_FLAT_ENOUGH = 0.7
# Columns of the line search: the share of the direction in use, and the bracket with its slopes.
_SHARE, _FIRST_SLOPE, _LOW, _LOW_SLOPE, _HIGH, _HIGH_SLOPE = range(6)


@attrs.frozen(kw_only=True, eq=False)
class Newton:
    """The iterate of each wall, and its search. All arrays after `uncracked` change in place.

    `slope` is that of the pressure against the load's work per unit of it. `lateral` is a single
    row of unknowns, which all walls share.
    """

    precision: Precision
    holds_pressure: bool
    lateral: IntArray
    load: FloatArray
    uncracked: FloatArray
    displacement: FloatArray
    pressure: FloatArray
    slope: FloatArray
    direction: FloatArray
    search: FloatArray
    stiffening: FloatArray
    evaluations: IntArray
    budget: IntArray

    def iterate(self, trial: Trial) -> IntArray:
        """Move on from the response at `displacement`. A wall that has converged stays put."""
        if trial.stiffness.shape != self.uncracked.shape:
            raise InputError(
                "resist and uncracked_stiffness must give matrices with the same band."
            )
        searching = _search_line(
            trial.force, self.load, self.pressure,
            self.displacement, self.direction, self.search, self.stiffening,
            self.precision.stiffening[0],
        )  # fmt: skip
        np.add(self.evaluations, 1, out=self.evaluations)
        in_time = self.evaluations < self.budget
        if searching.all():
            return np.where(in_time, GOING, FAILED)
        residual = self.pressure[:, np.newaxis] * self.load - trial.force
        by_residual, by_load = banded.solve_stiffened(
            trial.stiffness, self.stiffening, self.uncracked, (residual, self.load)
        )
        return _turn(
            searching, residual, by_residual, self.load, by_load, self.pressure, self.slope,
            self.displacement, self.direction, self.search, self.stiffening, in_time,
            self.lateral[0], self.precision.energy, self.precision.balance, self.holds_pressure,
            *self.precision.stiffening, self.precision.reach,
        )  # fmt: skip

    def restart(self, status: IntArray | BoolArray, displacement: FloatArray) -> None:
        """Begin a new step for each wall that is no longer going."""
        wall = np.flatnonzero(status)
        self.displacement[wall] = displacement[wall]
        self.search[wall, _SHARE] = self.evaluations[wall] = 0
        self.stiffening[wall] = self.precision.stiffening[0]
        self.budget[wall] = self.precision.evaluations


def start_newton(
    structure: Structure,
    load: FloatArray,
    uncracked: FloatArray,
    displacement: FloatArray,
    precision: Precision,
    *,
    holds_pressure: bool = False,
) -> Newton:
    """A search from `displacement`. It keeps the load's work on that, or else a pressure of one."""
    walls = len(load)
    return Newton(
        precision=precision,
        holds_pressure=holds_pressure,
        lateral=structure.lateral()[np.newaxis],
        load=load,
        uncracked=uncracked,
        displacement=displacement.copy(),
        pressure=np.full(walls, float(holds_pressure)),
        slope=np.zeros(walls),
        direction=np.zeros(load.shape),
        search=np.zeros((walls, 6)),
        stiffening=np.full(walls, precision.stiffening[0]),
        evaluations=np.zeros(walls, dtype=np.int64),
        # A shorter first step would be no easier: cracks must spread the same way at any load.
        budget=np.full(walls, precision.evaluations + 10 * load.shape[1]),
    )


@compiled
def _search_line(
    force: FloatArray,
    load: FloatArray,
    pressure: FloatArray,
    displacement: FloatArray,
    direction: FloatArray,
    search: FloatArray,
    stiffening: FloatArray,
    first: float,
) -> BoolArray:
    """Moves each wall whose point on the line will not do, and says which those are."""
    searching = np.zeros(len(force), dtype=np.bool_)
    for wall in range(len(force)):
        line, share = search[wall], search[wall, _SHARE]
        if share == 0:
            continue
        slope = 0.0
        for j in range(force.shape[1]):
            slope += direction[wall, j] * (force[wall, j] - pressure[wall] * load[wall, j])
        allowed = -_FLAT_ENOUGH * line[_FIRST_SLOPE]
        if share == 1 and slope <= allowed:
            stiffening[wall] = max(stiffening[wall] / 10, first / 10)
            continue
        if abs(slope) <= allowed:
            stiffening[wall] = min(max(stiffening[wall], first) * 10 / share**0.5, 1.0)
            continue
        if slope < 0:
            line[_LOW], line[_LOW_SLOPE] = share, slope
        else:
            line[_HIGH], line[_HIGH_SLOPE] = share, slope
        secant = line[_LOW_SLOPE] / (line[_LOW_SLOPE] - line[_HIGH_SLOPE])
        secant = min(max(secant, 0.1), 0.7) if np.isfinite(secant) else 0.1
        line[_SHARE] = line[_LOW] + secant * (line[_HIGH] - line[_LOW])
        for j in range(force.shape[1]):
            displacement[wall, j] += (line[_SHARE] - share) * direction[wall, j]
        searching[wall] = True
    return searching


@compiled
def _turn(
    searching: BoolArray,
    residual: FloatArray,
    by_residual: FloatArray,
    load: FloatArray,
    by_load: FloatArray,
    pressure: FloatArray,
    slope: FloatArray,
    displacement: FloatArray,
    direction: FloatArray,
    search: FloatArray,
    stiffening: FloatArray,
    in_time: BoolArray,
    lateral: IntArray,
    tolerance: float,
    balance: float,
    holds_pressure: bool,
    first: float,
    trusted: float,
    reach: float,
) -> IntArray:
    """Takes a full step in a new direction, on which the load does no work."""
    status = np.where(in_time, GOING, FAILED)
    size = residual.shape[1]
    for wall in np.flatnonzero(~searching):
        slip = compliance = work = energy = 0.0
        for j in range(size):
            slip += load[wall, j] * by_residual[wall, j]
            compliance += load[wall, j] * by_load[wall, j]
            work += load[wall, j] * displacement[wall, j]
        change, slope[wall] = 0.0 if holds_pressure else -slip / compliance, 1 / compliance
        for j in range(size):
            direction[wall, j] = by_residual[wall, j] + change * by_load[wall, j]
            energy += direction[wall, j] * (residual[wall, j] + change * load[wall, j])
        search[wall, _SHARE] = 0.0
        if not np.isfinite(energy):
            status[wall] = FAILED
            continue
        pressure[wall] += change
        small = abs(energy) <= tolerance * abs(pressure[wall] * work)
        if small and (
            holds_pressure
            or _shear_left(residual[wall], load[wall], lateral, change, pressure[wall]) <= balance
        ):
            if stiffening[wall] <= trusted:
                status[wall] = CONVERGED
            stiffening[wall] = first
        elif energy < 0:
            # A softening fibre has turned the direction uphill.
            pressure[wall] -= change
            stiffening[wall] = min(max(stiffening[wall], 1e-4) * 10, 10.0)
        else:
            share = _within(reach, direction[wall], displacement[wall])
            if share < 1:
                energy, stiffening[wall] = share * energy, min(100 * stiffening[wall], 1.0)
            for j in range(size):
                direction[wall, j] *= share
                displacement[wall, j] += direction[wall, j]
            line = search[wall]
            line[_SHARE], line[_LOW] = 1.0, 0.0
            line[_FIRST_SLOPE] = line[_LOW_SLOPE] = -energy
    return status


@compiled
def _within(reach: float, move: FloatArray, displacement: FloatArray) -> float:
    """The share of a move that is within reach."""
    longest = size = 1e-300
    for j in range(len(move)):
        longest, size = max(longest, abs(move[j])), max(size, abs(displacement[j]))
    return min(reach * size / longest, 1.0)


@compiled
def _shear_left(
    residual: FloatArray, load: FloatArray, lateral: IntArray, change: float, pressure: float
) -> float:
    shear = worst = total = 0.0
    for j in lateral:
        shear += residual[j] + change * load[j]
        worst, total = max(worst, abs(shear)), total + abs(pressure * load[j])
    return worst / max(total, 1e-300)
