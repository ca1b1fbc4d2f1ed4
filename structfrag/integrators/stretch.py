"""Takes many ordinary steps of one wall in compiled code, and records the states.

The steps are made by the same functions as in `time_loop`. The records are then judged as if they
were a batch, so gauges and stopping rules need no compiled form.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from structfrag.core.arrays import FloatArray
from structfrag.core.batch import take
from structfrag.core.compiled import compilable, compiled, compiled_with
from structfrag.integrators.clock import Clock, jumps, plan, recut
from structfrag.integrators.implicit import exact_correction, implicit_step
from structfrag.integrators.step_control import StepControl, judge, start_control
from structfrag.integrators.system import DynamicSystem, ForceTolerances, Instant, Resistance

# Python gets control back this often, which is also when it sees a Ctrl-C.
_STEPS = 128


class _Instant(NamedTuple):
    pressure: FloatArray
    displacement: FloatArray
    velocity: FloatArray
    acceleration: FloatArray
    mass: FloatArray
    damping: FloatArray
    resistance: Any


class CompiledSystem(ABC):
    """One wall with a constant mass, as compiled code sees it.

    `arrays` is a named tuple with the `load`. A packed resistance is one with the `force`, the
    `stiffness`, and a tuple `shown` of the arrays with three axes that the gauges need.
    """

    arrays: Any
    # From `compiled_steps`.
    take_steps: Callable[..., Any]

    @abstractmethod
    def repeated(self, times: int) -> DynamicSystem:
        """The wall as a batch of so many."""

    @abstractmethod
    def packed(self, resistance: Resistance) -> Any: ...

    @abstractmethod
    def unpacked(self, packed: Any) -> Resistance: ...

    @abstractmethod
    def recorded(self, force: FloatArray, shown: tuple[FloatArray, ...]) -> Resistance:
        """As much of a resistance as gauges and observers need."""


class Stretches:
    """Moves one wall. Its clock and its step control change in place."""

    def __init__(
        self,
        system: CompiledSystem,
        clock: Clock,
        control: StepControl | None,
        scheme: FloatArray | None,
        until: float,
    ) -> None:
        self._system = system
        self._batch = system.repeated(_STEPS)
        self._cut = clock.cut
        # Each other layout of an array would be compiled anew.
        self._clock = tuple(np.require(each, requirements=["C", "W"]) for each in clock.arrays())
        control = control or start_control(1, np.inf, ForceTolerances(least_pace=1.0), 1.0)
        self._rules = np.array(scheme), np.array(control.tolerance), control.pace, control.reach
        self._until = until

    def take(
        self, now: Instant
    ) -> tuple[DynamicSystem, Instant, Instant, FloatArray, Instant] | None:
        """The system, the instants before and after and the time, with a row for each step; and
        the state reached. It is None if the next step is no ordinary one."""
        damping = np.zeros(now.mass.shape) if now.damping is None else now.damping
        fields = now.pressure, now.displacement, now.velocity, now.acceleration, now.mass, damping
        start = _Instant._make([*map(np.array, fields), self._system.packed(now.resistance)])
        records = tuple(
            tuple(np.empty((_STEPS + 1, *each.shape[1:])) for each in group)
            for group in _to_record(start, self._clock[5])
        )
        count, end = self._system.take_steps(
            self._system.arrays, start, self._clock, self._cut, self._rules, self._until, records
        )
        if not count:
            return None
        (time, pressure), (*motion, force), (damping, *shown) = records
        is_damped = now.damping is not None
        resistance = self._system.recorded(force, tuple(shown))
        mass = now.mass.repeat(count + 1, axis=0)
        rows = _unpacked(
            _Instant._make([pressure, *motion, mass, damping, resistance]), is_damped=is_damped
        )
        end = end._replace(mass=now.mass, resistance=self._system.unpacked(end.resistance))
        return (
            self._batch if count == _STEPS else take(self._batch, slice(count)),
            take(rows, slice(count)),
            take(rows, slice(1, count + 1)),
            time[1 : count + 1],
            _unpacked(end, is_damped=is_damped),
        )


def _unpacked(instant: _Instant, *, is_damped: bool) -> Instant:
    fields: dict[str, Any] = instant._asdict()
    fields["damping"] = instant.damping if is_damped else None
    return Instant(**fields)


def compiled_steps(
    resist: Callable[[Any, FloatArray, Any], Any],
    damping_at: Callable[[Any, Any], FloatArray],
    files: Iterable[Path],
) -> Callable[..., tuple[int, Any]]:
    """The loop for a system with these two compilable functions. `files` hold all that it calls.

    It returns the number of steps recorded after the start, and the state reached.
    """

    def take_steps(
        system: Any, now: Any, clock: Any, cut: FloatArray, rules: Any, until: float, records: Any
    ) -> tuple[int, Any]:
        phases, values, duration, peak, steps, time, segment = clock
        scheme, tolerance, pace, reach = rules
        count, share = 0, np.empty(1)
        while True:
            scalars, vectors, matrices = _to_record(now, time)
            for i in range(len(scalars)):
                records[0][i][count] = scalars[i][0]
            for i in range(len(vectors)):
                copy_into(vectors[i][0], records[1][i][count])
            for i in range(len(matrices)):
                copy_into(matrices[i].ravel(), records[2][i][count].ravel())
            if count == _STEPS or time[0] >= until:
                return count, now
            share[0] = cut[0] * pace[0]
            planned = plan(phases, values, duration, peak, steps, time, segment, share, until)
            step, pressure = planned[0], planned[3]
            if jumps(now.pressure[0], planned[2, 0], pressure[0]):
                return count, now
            damping = damping_at(system, now.resistance)
            displacement, velocity, acceleration, resistance, converged = implicit_step(
                resist, exact_correction, system, now, damping, step, pressure, scheme
            )
            if not converged[0]:
                return count, now
            trial = _Instant(
                pressure, displacement, velocity, acceleration, now.mass, damping, resistance
            )
            accepted = judge(now, trial, step, converged, tolerance, pace, reach)
            recut(cut, accepted)
            if accepted[0]:
                now = trial
                time[0] = planned[1, 0]
                count += 1

    return compiled_with(take_steps, resist.__module__, files)


@compilable
def _to_record(now: _Instant, time: FloatArray) -> Any:
    """The arrays to record, grouped by their number of axes."""
    vectors = now.displacement, now.velocity, now.acceleration, now.resistance.force
    return (time, now.pressure), vectors, (now.damping, *now.resistance.shown)


@compiled
def copy_into(source: FloatArray, target: FloatArray) -> None:
    # Assigning a slice takes seconds to compile.
    for j in range(len(source)):
        target[j] = source[j]
