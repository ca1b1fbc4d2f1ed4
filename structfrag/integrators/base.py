"""The abstract integrator, and the base of those that take time steps."""

from abc import abstractmethod
from typing import ClassVar

import numpy as np

from structfrag.core.arrays import BoolArray, FloatArray, Number, Quantity, per_wall
from structfrag.core.component import Component, component, name_of
from structfrag.core.errors import InputError
from structfrag.core.fields import internal, quantity
from structfrag.integrators.implicit import implicit_step, scheme_of
from structfrag.integrators.step_control import start_control
from structfrag.integrators.system import DynamicSystem, Instant, Motion, Recording
from structfrag.integrators.time_loop import step_from_rest
from structfrag.loads.signal import History

_STEPS_PER_PERIOD = 200
_FEWEST_STEPS_PER_PERIOD, _FEWEST_CONTROLLED_STEPS = 20, 100
_STEPS_PER_PULSE = 20
_STABILITY_MARGIN = 0.9
# The error of equilibrium in a constant step, as a share of the displacement.
_EQUILIBRIUM = 1e-6


@component()
class Integrator(Component):
    """Solves the equations of motion of any dynamic system that it accepts."""

    kind: ClassVar[str] = "integrator"

    @abstractmethod
    def integrate(self, system: DynamicSystem, history: History, recording: Recording) -> Motion:
        """The motion of each wall of a one-dimensional (flat) batch, starting from rest."""


@component()
class TimeStepper(Integrator):
    """An integrator that advances in time steps. A subclass defines one step in `advance`.

    No step crosses a corner of the load history or a change of mass. By default `time_step` is
    1/200 of the natural period, or less if stability requires it. A pulse gets at least 20 steps.
    With a `tolerance`, the step adapts to an estimate of its error, between 1/250 and 1/100 of the
    period, and `time_step` sets the longest step.
    """

    time_step: Number | None = quantity(
        "s", default=None, doc="Time step; by default 1/200 of the natural period."
    )
    tolerance: Number | None = quantity(
        default=None,
        below=0.1,
        doc="Error allowed in a time step, relative to the displacement; by default the time step "
        "is constant.",
    )
    # A member's `step_refinement`.
    step_divisor: Quantity | None = internal()

    @abstractmethod
    def advance(
        self, system: DynamicSystem, start: Instant, step: FloatArray, pressure: FloatArray
    ) -> tuple[Instant, BoolArray]:
        """The instant one `step` later, at the given pressure, and which walls converged."""

    def stability_limit(self) -> Quantity:
        """The greatest stable value of the step times the highest circular frequency."""
        return np.inf

    def integrate(self, system: DynamicSystem, history: History, recording: Recording) -> Motion:
        free, control = self.longest_step(system), None
        divisor = self._divisor()
        if self.tolerance is not None:
            if self.time_step is None and np.isinf(self.stability_limit()).all():
                free = system.period / _FEWEST_CONTROLLED_STEPS / divisor
            control = start_control(len(free), self.tolerance, system._force_tolerances(), divisor)
        loaded = np.minimum(free, history.duration / _STEPS_PER_PULSE / divisor)
        steps = np.column_stack([loaded, free])
        scheme = self._compilable_scheme(system)
        return step_from_rest(self, system, history, recording, steps, control, scheme)

    def _divisor(self) -> Quantity:
        return 1.0 if self.step_divisor is None else self.step_divisor

    def _compilable_scheme(self, system: DynamicSystem) -> FloatArray | None:
        """The weights with which compiled code takes the same steps as `advance`, if it can."""
        return None

    def longest_step(self, system: DynamicSystem) -> FloatArray:
        """`time_step` or its default, for each wall."""
        limit = self.stability_limit()
        stable = per_wall(np.inf, len(system.period))
        if np.isfinite(limit).any():
            stable = limit * system.shortest_period() / (2 * np.pi)
        if self.time_step is None:
            usual = system.period / _STEPS_PER_PERIOD
            return np.asarray(np.minimum(usual, _STABILITY_MARGIN * stable) / self._divisor())
        step = per_wall(self.time_step, len(stable))
        _refuse_longer(step, stable, f"is unstable for {name_of(self)}")
        coarse = (
            f"is over 1/{_FEWEST_STEPS_PER_PERIOD} of the natural period, which is too long to "
            "follow the vibration"
        )
        _refuse_longer(step, system.period / _FEWEST_STEPS_PER_PERIOD, coarse)
        return step / self._divisor()


@component()
class ImplicitStepper(TimeStepper):
    """A method of the generalised-alpha family."""

    @abstractmethod
    def _weights(self) -> dict[str, Quantity]:
        """The keywords of `scheme_of`."""

    def _scheme(self, system: DynamicSystem) -> FloatArray:
        error = _EQUILIBRIUM if self.tolerance is None else self.tolerance / 10 / self._divisor()
        error = np.minimum(error, system._force_tolerances().equilibrium)
        return scheme_of(len(system.period), error**2, **self._weights())

    def advance(
        self, system: DynamicSystem, start: Instant, step: FloatArray, pressure: FloatArray
    ) -> tuple[Instant, BoolArray]:
        damping = system.damping_at(start.resistance)
        displacement, velocity, acceleration, resistance, converged = implicit_step(
            type(system)._resist_in_a_step, type(system)._correction, system, start, damping,
            step, pressure, self._scheme(system),
        )  # fmt: skip
        end = Instant(
            pressure=pressure,
            displacement=displacement,
            velocity=velocity,
            acceleration=acceleration,
            mass=start.mass,
            damping=damping,
            resistance=resistance,
        )
        return end, converged

    def _compilable_scheme(self, system: DynamicSystem) -> FloatArray | None:
        return self._scheme(system) if type(self).advance is ImplicitStepper.advance else None


def _refuse_longer(step: FloatArray, limit: FloatArray, problem: str) -> None:
    if np.any(step > limit):
        wall = np.argmax(step / limit)
        raise InputError(
            f"{problem}. Keep it below {limit[wall]:.3g} s, or leave it out.",
            field="member.integrator.time_step",
            value=float(step[wall]),
        )
