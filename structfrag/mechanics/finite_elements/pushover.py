"""Pushes a batch of meshed walls to their limit state.

Each pass evaluates every unfinished wall once, whatever step or iteration it has reached, so no
wall waits for another.
"""

import numpy as np

from structfrag.core import banded
from structfrag.core.arrays import BoolArray, FloatArray, IntArray
from structfrag.core.batch import select, take
from structfrag.core.errors import AnalysisError, UnsupportedError
from structfrag.mechanics.finite_elements.newton import CONVERGED, GOING, Newton, start_newton
from structfrag.mechanics.finite_elements.path import Path
from structfrag.mechanics.finite_elements.stepping import start_stepping
from structfrag.mechanics.finite_elements.structure import Trial
from structfrag.mechanics.finite_elements.supported import Supported

# The first step is small enough to give the stiffness of the cracked, elastic wall.
_FIRST_USAGE = 1e-3
_FAR_BEYOND = 1.3
_PAST_YIELD = 1.05


def push(supported: Supported, *, until_yield: bool = False) -> Path:
    """Displacement control, ending where the first strain meets its limit."""
    structure = supported.structure
    load, uncracked = supported.free(structure.load), supported.uncracked_stiffness()
    first = _first_step(supported, banded.solve(uncracked, load))
    at_rest = supported.deformation(np.zeros(load.shape))
    stepping = start_stepping(
        load,
        first,
        usage=supported.usages(np.zeros(len(load)), at_rest).max(axis=1),
        yield_usage=structure.yield_usages(at_rest).max(axis=1),
    )
    newton = start_newton(structure, load, uncracked, first, structure.precision)
    log = _Log(supported, uncracked.shape)
    walls: IntArray = np.arange(len(load))
    softens = supported.softens().any()
    # `working` is the committed history, less the strength that softening has cost in this step.
    working = history = structure.unloaded_history()
    while True:
        structure = supported.structure
        trial = supported.resist(newton.displacement, working)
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
        usages = supported.usages(structure.shown(newton.displacement), trial.deformation)
        yield_usages = structure.yield_usages(trial.deformation)
        accepted, finished, stuck = stepping.plan(status, newton, usages, yield_usages)
        if stuck.any():
            row = int(np.argmax(stuck))
            unbalance = newton.pressure[row] * newton.load[row] - trial.force[row]
            problem = f"the pushover found no equilibrium in step {log.points[walls[row]]}."
            where = supported.trouble_spot(unbalance)
            raise AnalysisError(f"{problem} {where}", wall=int(walls[row]))
        if accepted.any():
            history = select(accepted, trial.history, history)
            is_elastic = yield_usages.max(axis=1) < _PAST_YIELD
            log.add(walls, np.flatnonzero(accepted), newton, trial, is_elastic)
            finished |= until_yield & accepted & ~is_elastic
        working = select(status != GOING, history, working) if softens else history
        newton.restart(status, stepping.committed + stepping.increment)
        if finished.any():
            buckled = ~accepted | (usages.max(axis=1) < 1 - structure.precision.landing)
            causes = np.where(buckled, "instability", supported.most_used(usages))
            log.governed_by[walls[finished]] = causes[finished]
            if finished.all():
                return log.path()
            supported, newton, stepping, history, working, walls = take(
                (supported, newton, stepping, history, working, walls), np.flatnonzero(~finished)
            )


class _Log:
    """Collects the path of each wall, step by step."""

    def __init__(self, supported: Supported, matrix_shape: tuple[int, ...]) -> None:
        walls = matrix_shape[0]
        self.points, self._cracked = np.ones((2, walls), dtype=np.int64)
        self.governed_by = np.empty(walls, dtype=object)
        self._supported = supported
        self._first_stiffness = np.empty(matrix_shape)
        self._states: FloatArray = np.zeros((walls, 0, 0))

    def add(
        self, walls: IntArray, rows: IntArray, newton: Newton, trial: Trial, is_elastic: BoolArray
    ) -> None:
        """Note the step that the `rows` of the unfinished `walls` have made."""
        walls, pressure = walls[rows], newton.pressure[rows]
        point = self.points[walls]
        forces = trial.sums[rows, : self._supported.structure._force_rows]
        flat = forces.reshape(len(rows), forces[0].size)
        states = np.column_stack([pressure, newton.displacement[rows], flat])
        if not self._states.size:
            self._states = np.zeros((len(self._states), 32, states.shape[1]))
            self._sums_shape = trial.sums.shape[1:]
        if point.max() == self._states.shape[1]:
            self._states = np.concatenate([self._states, np.zeros(self._states.shape)], axis=1)
        self._states[walls, point] = states
        rising = is_elastic[rows] & (pressure >= self._states[walls, self._cracked[walls], 0])
        self._cracked[walls[rising]] = point[rising]
        self.points[walls] += 1
        if (first := point == 1).any():
            if np.any(buckles := first & (pressure <= 0)):
                raise AnalysisError(
                    "the axial load buckles the wall.", wall=int(walls[np.argmax(buckles)])
                )
            self._first_stiffness[walls[first]] = trial.stiffness[rows[first]]

    def path(self) -> Path:
        point = np.minimum(np.arange(self.points.max()), self.points[:, np.newaxis] - 1)
        return Path(
            supported=self._supported,
            states=self._states[np.arange(len(point))[:, np.newaxis], point],
            sums_shape=self._sums_shape,
            first_stiffness=self._first_stiffness,
            cracked=self._cracked,
            governed_by=self.governed_by,
        )


def _first_step(supported: Supported, shape: FloatArray) -> FloatArray:
    structure = supported.structure
    if not np.isfinite(shape).all():
        problem = "the stiffness matrix is singular. Check that the supports hold the mesh."
        raise AnalysisError(problem, wall=int(np.isfinite(shape).all(axis=1).argmin()))
    usage = supported.usages(structure.shown(shape), structure.strained_by(shape)).max(axis=1)
    if np.any(usage == 0):
        raise UnsupportedError(
            "the wall never fails. Give one of its materials an ultimate strain."
        )
    step: FloatArray = shape * (_FIRST_USAGE / usage)[:, np.newaxis]
    return step
