"""Drives a time stepper over a batch, cutting the steps that fail or that change the mass."""

from collections.abc import Iterator
from typing import Protocol, TypeAlias

import attrs
import numpy as np

from structfrag.core import banded
from structfrag.core.arrays import BoolArray, FloatArray, IntArray
from structfrag.core.batch import select, take
from structfrag.core.errors import AnalysisError, InputError
from structfrag.integrators.clock import Clock, jumps, recut, start_clock
from structfrag.integrators.step_control import StepControl
from structfrag.integrators.stretch import CompiledSystem, Stretches
from structfrag.integrators.system import (
    DISPLACEMENT,
    USAGE,
    DynamicSystem,
    Instant,
    Motion,
    Recording,
)
from structfrag.integrators.tracker import Tracker, start_tracker
from structfrag.loads.signal import History

MOST_STEPS = 2_000_000
# A change of mass is located to this share of a step. Left inside a full step, it would reduce
# every method to first order.
_SMALLEST_CUT = 2.0**-12
# A guess at the free vibration that follows a pulse, in periods.
_USUAL_SWINGS = 2
# What one more wall adds to the time of a step.
_IN_COMPANY = 0.1

# Walls, their times and their displacements.
_Sample: TypeAlias = tuple[IntArray, FloatArray, FloatArray]


class Stepper(Protocol):
    def advance(
        self, system: DynamicSystem, start: Instant, step: FloatArray, pressure: FloatArray
    ) -> tuple[Instant, BoolArray]: ...


@attrs.define(kw_only=True, eq=False)
class _Running:
    """The walls that are still moving."""

    stepper: Stepper
    system: DynamicSystem
    clock: Clock
    control: StepControl | None
    scheme: FloatArray | None
    now: Instant
    walls: IntArray


def step_from_rest(
    stepper: Stepper,
    system: DynamicSystem,
    history: History,
    recording: Recording,
    steps: FloatArray,
    control: StepControl | None = None,
    scheme: FloatArray | None = None,
) -> Motion:
    """Integrate the motion from rest.

    `steps` has two columns: the step under load, and the step in free vibration. With a
    `control` they are the longest steps. With the `scheme` of the stepper, a system that can be
    compiled moves one wall at a time, in stretches of many steps.
    """
    _refuse_endless(history.duration if recording.until is None else recording.until, steps)
    batch = _Running(
        stepper=stepper,
        system=system,
        clock=start_clock(history, steps),
        control=control,
        scheme=scheme,
        now=system.at_rest(),
        walls=np.arange(len(steps)),
    )
    gauges = system.gauges(batch.now.displacement, batch.now.resistance)
    tracker = start_tracker(history.duration, system.period, gauges)
    samples = [(batch.walls, tracker.time.copy(), gauges[:, DISPLACEMENT])]
    compile_one = None
    watchers = recording.observer, recording.is_decided
    if scheme is not None and all(getattr(each, "takes_runs", not each) for each in watchers):
        span = recording.until or history.duration + _USUAL_SWINGS * system.period
        needed = span / steps[:, 0]
        compile_one = system._compiled(float(needed.max() + _IN_COMPANY * needed.sum()))
    for run in (take(batch, np.array([i])) for i in batch.walls) if compile_one else [batch]:
        compiled = compile_one(run.system) if compile_one else None
        for sample in _follow(run, compiled, tracker, recording):
            if recording.points:
                samples.append(sample)
    return Motion(
        end_time=tracker.time,
        displacement=_resampled(samples, recording.points),
        greatest=tracker.greatest,
        steps=tracker.steps,
    )


def _follow(
    run: _Running, compiled: CompiledSystem | None, tracker: Tracker, recording: Recording
) -> Iterator[_Sample]:
    """Move the walls until each is finished."""
    until = np.inf if recording.until is None else float(recording.until)
    stretches = compiled and Stretches(compiled, run.clock, run.control, run.scheme, until)
    attempts = 0
    while attempts < 2 * MOST_STEPS:
        # A stretch leaves a jump of the pressure, and a step that fails, to the general code.
        if stretches and (stretch := stretches.take(run.now)):
            system, before, now, time, run.now = stretch
            walls, accepted = run.walls.repeat(len(time)), np.ones(len(time), dtype=bool)
        else:
            before, accepted = _step(run, until, tracker.steps)
            system, now, time, walls = run.system, run.now, run.clock.time, run.walls
        attempts += len(walls) if stretches else 1
        gauges = system._gauges_at(before, now)
        if not accepted.all():
            gauges = np.where(accepted[:, np.newaxis], gauges, tracker.gauges[walls])
        finished = np.zeros(len(walls), dtype=bool)
        if recording.is_decided:
            finished |= recording.is_decided(walls, time, now, gauges)
        if stretches:
            accepted[1:] = ~finished.cumsum()[:-1].astype(bool)
        finished |= tracker.see(walls, accepted, time, gauges, recording.stop_usage, until)
        if stretches and finished.any():
            rows = slice(finished.argmax() + 1)
            walls, time, before, now, gauges = take((walls, time, before, now, gauges), rows)
        if recording.observer:
            recording.observer(walls, before, now, gauges)
        # The tracker has the end of a motion that stops inside a step.
        last = slice(-1 if stretches else 0, None)
        time, position = time.copy(), gauges[:, DISPLACEMENT].copy()
        time[last], position[last] = (
            tracker.time[run.walls],
            tracker.gauges[run.walls, DISPLACEMENT],
        )
        yield walls, time, position
        if finished.any():
            if stretches or finished.all():
                return
            run = take(run, np.flatnonzero(~finished))
    raise AnalysisError(
        f"the motion had not settled after {2 * MOST_STEPS:,} steps, at {run.clock.time[0]:.6g} s.",
        wall=int(run.walls[0]),
    )


def _step(run: _Running, until: float, taken: IntArray) -> tuple[Instant, BoolArray]:
    """Try one step. Returns the state at its start, and the walls that moved on."""
    system, clock, control = run.system, run.clock, run.control
    step, end, first_pressure, last_pressure = clock.plan(until, control.pace if control else 1.0)
    before = _after_any_jump(system, run.now, first_pressure, last_pressure)
    if control and before is not run.now:
        control.restart(before.pressure != run.now.pressure)
        step, end, _, last_pressure = clock.plan(until, control.pace)
    trial, converged = run.stepper.advance(system, before, step, last_pressure)
    if not converged.all():
        _raise_if_stuck(system, clock, trial, converged, run.walls, taken)
    accurate = control.judge(before, trial, step, converged) if control else converged
    run.now, accepted = _commit(system, clock, before, trial, accurate)
    np.copyto(clock.time, end, where=accepted)
    return before, accepted


def continue_steps(
    stepper: Stepper,
    system: DynamicSystem,
    now: Instant,
    greatest: FloatArray,
    history: History,
    longest: FloatArray,
) -> tuple[Instant, FloatArray]:
    """The instant and the greatest gauges after one more stretch of load. Failed walls stay put."""
    steps = np.tile(np.minimum(longest, history.duration)[:, np.newaxis], 2)
    _refuse_endless(history.duration, steps)
    clock, walls = start_clock(history, steps), np.arange(len(steps))
    taken = np.zeros(len(walls), dtype=np.int64)
    while (running := (clock.time < history.duration) & (greatest[:, USAGE] < 1)).any():
        step, end, first_pressure, last_pressure = clock.plan(np.inf)
        before = _after_any_jump(system, now, first_pressure, last_pressure)
        trial, converged = stepper.advance(system, before, step, last_pressure)
        _raise_if_stuck(system, clock, trial, converged | ~running, walls, taken)
        moved, accepted = _commit(system, clock, before, trial, converged)
        now, accepted = select(running, moved, now), accepted & running
        np.copyto(clock.time, end, where=accepted)
        greatest = select(accepted, np.maximum(greatest, system._gauges_at(before, now)), greatest)
        taken += accepted
    return now, greatest


def _refuse_endless(span: FloatArray | float, steps: FloatArray) -> None:
    needed = float(np.max(span / steps[:, 0]))
    if needed > MOST_STEPS:
        raise InputError(
            f"the response would take {needed:,.0f} time steps, and the limit is {MOST_STEPS:,}. "
            "Take a longer time step or another integrator, or treat this very slow load as "
            "static."
        )


def _raise_if_stuck(
    system: DynamicSystem,
    clock: Clock,
    trial: Instant,
    converged: BoolArray,
    walls: IntArray,
    steps: IntArray,
) -> None:
    for row in np.flatnonzero(~converged & (clock.cut <= _SMALLEST_CUT)):
        with np.errstate(all="ignore"):
            force = system.unbalance(
                trial.pressure, trial.velocity, trial.damping, trial.resistance
            )
            force -= banded.multiply(trial.mass, trial.acceleration)
        raise AnalysisError(
            (
                f"no equilibrium was found after {clock.time[row]:.6g} s, in step "
                f"{steps[walls[row]] + 1}, even with the shortest time step. "
                f"{system.trouble_spot(force[row])}"
            ).rstrip(),
            wall=int(walls[row]),
        )


def _commit(
    system: DynamicSystem,
    clock: Clock,
    now: Instant,
    trial: Instant,
    converged: BoolArray,
) -> tuple[Instant, BoolArray]:
    """The new instant and the walls that moved on. The others retry with half the step."""
    accepted = converged
    mass = system.mass_at(trial.resistance, trial.velocity)
    if mass is not trial.mass:
        switched = converged & (mass != trial.mass).any(axis=(1, 2))
        accepted = converged & ~(switched & (clock.cut > _SMALLEST_CUT))
        trial = _rebalanced(system, trial, switched & accepted)
    recut(clock.cut, accepted)
    return select(accepted, trial, now), accepted


def _after_any_jump(
    system: DynamicSystem, now: Instant, first: FloatArray, last: FloatArray
) -> Instant:
    """The state after any jump in pressure."""
    if (first == now.pressure).all():
        return now
    jumped = jumps(now.pressure, first, last)
    if not jumped.any():
        return now
    # Only the jump is added. A damping method leaves its stiffest modes a little out of balance at
    # the end of a step, and a new equilibrium would turn that into a blow on their tiny masses.
    jolt = banded.solve(now.mass, system.load * (first - now.pressure)[:, np.newaxis])
    after = attrs.evolve(now, pressure=first, acceleration=now.acceleration + jolt)
    return select(jumped, after, now)


def _rebalanced(system: DynamicSystem, now: Instant, jumped: BoolArray) -> Instant:
    """The state with a new acceleration for the walls whose mass has changed."""
    if not jumped.any():
        return now
    return select(
        jumped, system.balanced(now.pressure, now.displacement, now.velocity, now.resistance), now
    )


def _resampled(samples: list[_Sample], points: int) -> FloatArray:
    walls, times, positions = (np.concatenate(each) for each in zip(*samples, strict=True))
    even = np.linspace(0, 1, points)
    each_wall = np.split(walls.argsort(kind="stable"), np.bincount(walls).cumsum()[:-1])
    return np.array([np.interp(even * times[i[-1]], times[i], positions[i]) for i in each_wall])
