"""Pushes a batch of meshed walls to their limit state.

Each pass evaluates every unfinished wall once, whatever step or iteration it has reached, so no
wall waits for another.
"""

from typing import Any

import numpy as np

from structfrag.core import banded
from structfrag.core.arrays import BoolArray, FloatArray, IntArray
from structfrag.core.batch import select, take
from structfrag.core.errors import AnalysisError, UnsupportedError
from structfrag.integrators.system import BENDING, SHEAR
from structfrag.mechanics.finite_elements.newton import CONVERGED, GOING, Newton, start_newton
from structfrag.mechanics.finite_elements.stepping import start_stepping
from structfrag.mechanics.finite_elements.structure import Structure, Trial
from structfrag.mechanics.shear.stations import state_at_failure

# The first step is small enough to give the stiffness of the cracked, elastic wall.
_FIRST_USAGE = 1e-3
_FAR_BEYOND = 1.3


class Pushed:
    """The path of each wall: its pressure, shape and section forces after each step.

    A wall with fewer steps than others repeats its last. `first_shape` and `first_stiffness` are
    after the first step, and `cracked` is the point at first yield, or at an earlier top.
    """

    def __init__(self, structure: Structure, band: int) -> None:
        walls, (self._rows, points) = len(structure.load), structure.sums_shape()
        self.points, self.cracked = np.ones((2, walls), dtype=np.int64)
        self._structure, self._size = structure, structure.load.shape[1]
        self._path = np.zeros((walls, 32, 1 + self._size + structure.force_rows * points))
        self.first_shape = np.empty(structure.load.shape)
        self.first_stiffness = np.empty((*structure.load.shape, band))
        self.buckled = np.zeros(walls, dtype=bool)
        self.last_usages = np.empty((walls, len(structure.limit_names()) + 1))

    def path(self) -> FloatArray:
        """The states by wall, point and quantity. `unpacked` separates the quantities."""
        point = np.minimum(np.arange(self.points.max()), self.points[:, np.newaxis] - 1)
        return np.asarray(self._path[np.arange(len(point))[:, np.newaxis], point])

    def unpacked(self, states: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
        """The pressure, the shape and the sums over the sections, of one state for each wall."""
        forces = states[:, 1 + self._size :].reshape(len(states), self._structure.force_rows, -1)
        sums = np.pad(forces, ((0, 0), (0, self._rows - forces.shape[1]), (0, 0)))
        return states[:, 0].copy(), states[:, 1 : 1 + self._size].copy(), sums

    def held_below(self, path: FloatArray, pressure: FloatArray) -> FloatArray:
        """The path with its forces scaled down wherever it passes a pressure."""
        share = np.minimum(pressure[:, np.newaxis] / path[..., 0].clip(1.0), 1.0)
        held = path * share[..., np.newaxis]
        held[..., 1 : 1 + self._size] = path[..., 1 : 1 + self._size]
        return np.asarray(held)

    def curves(self, path: FloatArray) -> FloatArray:
        """Displacement (row 0) and pressure (row 1) along a path."""
        shapes = path[..., 1 : 1 + self._size].reshape(-1, self._size)
        shown = self._structure.shown(np.ascontiguousarray(shapes))
        return np.array([shown.reshape(len(path), -1), path[..., 0]])

    def add(
        self, walls: IntArray, rows: IntArray, newton: Newton, trial: Trial, elastic: BoolArray
    ) -> None:
        """Note the step that the `rows` of the unfinished `walls` have made."""
        walls, pressure = walls[rows], newton.pressure[rows]
        point = self.points[walls]
        if point.max() == self._path.shape[1]:
            self._path = np.concatenate([self._path, np.zeros(self._path.shape)], axis=1)
        forces = trial.sums[rows, : self._structure.force_rows].reshape(len(rows), -1)
        self._path[walls, point] = np.column_stack([pressure, newton.displacement[rows], forces])
        rising = elastic[rows] & (pressure >= self._path[walls, self.cracked[walls], 0])
        self.cracked[walls[rising]] = point[rising]
        self.points[walls] += 1
        if (first := point == 1).any():
            if np.any(buckles := first & (pressure <= 0)):
                raise AnalysisError(
                    "the axial load buckles the wall.", wall=int(walls[np.argmax(buckles)])
                )
            self.first_shape[walls[first]] = newton.displacement[rows[first]]
            self.first_stiffness[walls[first]] = trial.stiffness[rows[first]]


def push(structure: Structure, *, until_yield: bool = False) -> Pushed:
    """Displacement control, ending where the first strain meets its limit."""
    load, uncracked = structure.free_load(), structure.uncracked_stiffness()
    first = _first_step(structure, banded.solve(uncracked, load))
    at_rest = structure.deform(np.zeros(load.shape))
    gauges = (
        structure.usages(np.zeros(len(load)), at_rest).max(axis=1),
        structure.yield_usages(at_rest).max(axis=1),
    )
    newton = start_newton(structure, load, uncracked, first, structure.precision)
    stepping = start_stepping(load, first, *gauges)
    pushed, history, walls = (
        Pushed(structure, uncracked.shape[2]),
        structure.unloaded_history(),
        np.arange(len(load)),
    )
    # `working` is the committed history, less the strength that softening has cost in this step.
    working, softens = history, any(group.softening for group in structure.fibres)
    while True:
        trial = structure.resist(newton.displacement, working)
        status = newton.iterate(trial)
        if softens and (status == CONVERGED).any():
            weaker, lost = structure.weakened(working, trial)
            again = (status == CONVERGED) & (lost > structure.precision.strength)
            if again.any():
                # Where the step ends the pushover, or is too long, the rest of it does not matter.
                usage = structure.strain_usages(trial.deformation).max(axis=1)
                again &= ~stepping.is_exhausted(newton) & (usage < _FAR_BEYOND)
            working = select(again, weaker, working)
            newton.restart(again, newton.displacement)
            status[again] = GOING
        if not status.any():
            continue
        usages = structure.usages(structure.shown(newton.displacement), trial.deformation)
        yield_usages = structure.yield_usages(trial.deformation)
        accepted, finished, stuck = stepping.plan(status, newton, usages, yield_usages)
        if stuck.any():
            row = int(np.argmax(stuck))
            where = structure.trouble_spot(
                newton.pressure[row] * newton.load[row] - trial.force[row]
            )
            problem = f"the pushover found no equilibrium in step {pushed.points[walls[row]]}."
            raise AnalysisError(f"{problem} {where}", wall=int(walls[row]))
        if accepted.any():
            history = select(accepted, trial.history, history)
            yield_usage = yield_usages.max(axis=1)
            pushed.add(walls, np.flatnonzero(accepted), newton, trial, yield_usage < 1.05)
            finished |= until_yield & accepted & (yield_usage >= 1.05)
        working = select(status != GOING, history, working) if softens else history
        newton.restart(status, stepping.committed + stepping.increment)
        if finished.any():
            pushed.last_usages[walls[finished]] = usages[finished]
            pushed.buckled[walls[finished]] = (
                ~accepted | (usages.max(axis=1) < 1 - structure.precision.landing)
            )[finished]
            if finished.all():
                return pushed
            structure, newton, stepping, history, working, walls = take(
                (structure, newton, stepping, history, working, walls), np.flatnonzero(~finished)
            )


def until_failure(
    structure: Structure, pushed: Pushed, path: FloatArray
) -> tuple[FloatArray, dict[str, Any]]:
    """The path up to where shear or the limit state comes, and the fields of its Pushover."""
    governed_by = np.where(pushed.buckled, "instability", structure.most_used(pushed.last_usages))
    modes, limit = {}, structure.displacement_limit
    if np.isfinite(limit).any():
        # A crack can make the last step jump past the limit.
        path = _cut_at(path, np.abs(pushed.curves(path)[0]), limit)
    if structure.shear:
        modes = {BENDING: path[..., 0].max(axis=1), SHEAR: _shear_pressure(structure, pushed, path)}
        governed_by = np.where(modes[SHEAR] < modes[BENDING], SHEAR, governed_by)
        path = _cut_at(path, path[..., 0], modes[SHEAR])
        path[..., 0] = np.minimum(path[..., 0], modes[SHEAR][:, np.newaxis])
    displacement, pressure = pushed.curves(path)
    curve = {"displacement": displacement, "pressure": pressure}
    return path, {**curve, "governed_by": governed_by, "modes": modes}


def _cut_at(path: FloatArray, measure: FloatArray, limit: FloatArray) -> FloatArray:
    """Each wall's path up to where a measure first passes a limit, with that state repeated."""
    beyond = np.logical_or.accumulate(measure > limit[:, np.newaxis], axis=1)
    if not len(rows := np.flatnonzero(beyond[:, -1])):
        return path
    before, after = ((rows, beyond[rows].argmax(axis=1) - back) for back in (1, 0))
    share = (limit[rows] - measure[before]) / (measure[after] - measure[before])
    end, path = path[before] + share[:, np.newaxis] * (path[after] - path[before]), path.copy()
    path[rows] = np.where(beyond[rows, :, np.newaxis], end[:, np.newaxis], path[rows])
    return path


def _shear_pressure(structure: Structure, pushed: Pushed, path: FloatArray) -> FloatArray:
    """The pressure at which shear fails, extrapolated in proportion beyond the path's peak."""
    assert structure.shear
    check, top = structure.shear, path[..., 0].argmax(axis=1)[:, np.newaxis]
    rising = path[np.arange(len(path))[:, np.newaxis], np.minimum(np.arange(1, top.max() + 1), top)]
    states = [
        np.column_stack(
            [state[:, 0], *structure.shear_forces(pushed.unpacked(state)[2], state[:, 0])]
        )
        for state in rising.swapaxes(0, 1)
    ]

    def usage(state: FloatArray, walls: IntArray | slice) -> FloatArray:
        return take(check, walls).usage(*map(np.ascontiguousarray, np.hsplit(state[:, 1:], 2)))

    return state_at_failure(usage, np.stack(states, axis=1))[0][:, 0]


def _first_step(structure: Structure, shape: FloatArray) -> FloatArray:
    deformation = structure.strained_by(shape)
    usage = structure.usages(structure.shown(shape), deformation).max(axis=1)
    if np.any(usage == 0):
        raise UnsupportedError(
            "the wall never fails. Give one of its materials an ultimate strain."
        )
    step: FloatArray = shape * (_FIRST_USAGE / usage)[:, np.newaxis]
    return step
