"""The base of the finite-element models that follow a pulse."""

from typing import Any, ClassVar, Self

import attrs
import numpy as np

from structfrag.core.arrays import Mask, Number, Quantity, per_wall
from structfrag.core.batch import among, batch_size, take, unchecked_copy
from structfrag.core.component import component
from structfrag.core.errors import AnalysisError, UnsupportedError
from structfrag.core.fields import part, quantity
from structfrag.integrators.base import Integrator, TimeStepper
from structfrag.integrators.generalised_alpha import GeneralisedAlpha
from structfrag.integrators.system import BENDING, DISPLACEMENT, SHEAR, Motion, Recording
from structfrag.loads.distribution import PressureDistribution
from structfrag.loads.signal import History, Signal
from structfrag.mechanics.dynamics import Dynamics
from structfrag.mechanics.finite_elements.dynamic_capacity import dynamic_peaks, pulse_trials
from structfrag.mechanics.finite_elements.dynamics import (
    IN_SHEAR,
    LIMITS,
    MovingStructure,
    rayleigh_period,
    set_in_motion,
)
from structfrag.mechanics.finite_elements.energy_balance import EnergyBalance
from structfrag.mechanics.finite_elements.path import Path
from structfrag.mechanics.finite_elements.pushover import push
from structfrag.mechanics.searches.ladder import Trials
from structfrag.mechanics.searches.smallest_peak import search_tolerance
from structfrag.members.meshed import cautions, convergence
from structfrag.members.meshed.base import MeshedMember
from structfrag.members.meshed.results import MeshedResponse
from structfrag.members.model import geometry_of
from structfrag.members.results import Capacity, Response, response_fields
from structfrag.members.validity import LARGE, LARGE_SHARE, NO_DAMPING

_SPECTRAL_RADIUS = 0.3
_NEGLIGIBLE_INERTIA = 0.02
_MOST_ENERGY_ERROR = 0.05
# In its first few steps all of a motion is new, and so looks like noise.
_STEPS_TO_JUDGE_NOISE = 20


@component()
class MovingMember(MeshedMember):
    """A meshed model that also follows a pulse. Its structure must have a `mass_matrix`."""

    _system: ClassVar[type[MovingStructure]] = MovingStructure

    damping_ratio: Number = quantity(
        default=0.0,
        at_least=0.0,
        below=1.0,
        typical=(0.0, 0.3),
        doc="Rayleigh damping ratio; a fraction of critical damping.",
    )
    integrator: Integrator | None = part(
        Integrator,
        default=None,
        doc="Time integration method; by default generalised_alpha with an adaptive time step.",
    )
    step_refinement: Number = quantity(
        default=1.0,
        at_least=1.0,
        below=1000.0,
        doc="Number by which every time step is divided; use it to check convergence.",
    )
    tolerance: Number | None = search_tolerance()

    def solve_response(
        self, distribution: PressureDistribution, history: History, recording: Recording
    ) -> Response:
        with self._threads():
            path = push(self._supported(distribution, len(history.peak)), until_yield=True)
            system = self._moving(path)
            found = self._response(system, history, recording)
            if SHEAR not in found.usages:
                return found
            flags = self._shear_flags(system, history, recording.until, found)
            return attrs.evolve(found, flags={**found.flags, **flags})

    def solve_capacity(self, distribution: PressureDistribution, signal: Signal | None) -> Capacity:
        if signal is None:
            return self.solve_pushover(distribution).top()
        with self._threads():
            walls = max(batch_size(self, distribution), signal.walls)
            path = push(self._supported(distribution, walls))
            return self._under_a_pulse(path, self._pushover(path, distribution).top(), signal)

    def dynamics(self, distribution: PressureDistribution, walls: int) -> Dynamics:
        if self.shows_greatest_deflection:
            return super().dynamics(distribution, walls)
        path = push(self._supported(distribution, walls), until_yield=True)
        structure = path.supported.structure
        if structure.probe is None:
            return super().dynamics(distribution, walls)
        own = self.integrator
        stepper = own if isinstance(own, TimeStepper) else GeneralisedAlpha()
        if np.any(self.step_refinement != 1):
            stepper = _refined(stepper, self.step_refinement)
        damps = isinstance(stepper, GeneralisedAlpha) and np.equal(stepper.spectral_radius, 0)
        flags = self.state_flags(structure, path.state_at(0))
        span, _ = geometry_of(self).governing_span()
        return Dynamics(
            system=self._moving(path),
            stepper=stepper,
            probe=structure.probe,
            flags={**flags, cautions.UNCHECKED: np.logical_not(damps)},
            alarms={LARGE: (DISPLACEMENT, per_wall(LARGE_SHARE * span, walls))},
        )

    def _moving(self, path: Path) -> MovingStructure:
        return set_in_motion(self._system, path, per_wall(self.damping_ratio, len(path.states)))

    def _under_a_pulse(self, path: Path, static: Capacity, signal: Signal) -> Capacity:
        system = self._moving(path)
        modes = dict(static.modes) or {BENDING: static.pressure}
        peaks = np.column_stack(list(modes.values()))
        _, last_shape, _ = path.at(-1)
        slowest = rayleigh_period(system.swinging_mass(), last_shape, system.load * peaks[:, :1])
        slow = signal.history(static.pressure).dynamic_share(slowest) < _NEGLIGIBLE_INERTIA
        slow &= self.integrator is None
        flags = {text: np.broadcast_to(walls, len(slow)) for text, walls in static.flags.items()}
        displacement, governed_by = np.array(static.displacement), np.array(static.governed_by)
        undamped = np.zeros(len(slow), dtype=bool)
        if len(fast := np.flatnonzero(~slow)):
            # The arrays of a single wall need not start with an axis for the walls.
            member, moving, pulse = take(
                (self, system, signal), fast if slow.any() else slice(None)
            )
            trials = convergence.NotedTrials(member._trials(moving, pulse))
            with among(fast):
                peaks[fast], undamped[fast] = dynamic_peaks(
                    trials,
                    moving,
                    pulse,
                    curve=np.array([path.shown(), path.pressure])[:, fast],
                    static=static.pressure[fast],
                    tolerance=member.tolerance,
                    one_by_one=not self.takes_batches,
                )
                history = pulse.history(peaks[fast].min(axis=1))
                last = member._response(moving, history, Recording(points=2))
                raised = dict(last.flags)
                if SHEAR in modes and (finer := member._with_shorter_steps()):
                    again = finer._trials(moving, pulse)
                    raised |= convergence.capacity_flags(trials, again, peaks[fast])
            displacement[fast] = last.displacement[:, -1]
            governed_by[fast] = last.governed_by
            for message, walls in raised.items():
                flags[message] = np.array(flags.get(message, np.zeros(len(slow), dtype=bool)))
                flags[message][fast] = walls
        flags[cautions.NOT_HELD_IN_MOTION] = flags.get(cautions.HELD_AT_MECHANISM, False) & ~slow
        found = static.under_a_pulse(
            peaks.min(axis=1),
            displacement=displacement,
            governed_by=governed_by,
            flags={**flags, cautions.SLOW: slow, NO_DAMPING: undamped},
        )
        return attrs.evolve(found, modes=dict(zip(modes, peaks.T, strict=True)))

    def _trials(self, system: MovingStructure, signal: Signal) -> Trials:
        return pulse_trials(
            lambda walls, *rest: take(self, walls)._move(*rest, for_a_search=True)[0],
            system,
            signal,
        )

    def _with_shorter_steps(self) -> Self | None:
        if not isinstance(self.integrator, TimeStepper | None):
            return None
        return unchecked_copy(self, {"step_refinement": convergence.SHORTER * self.step_refinement})

    def _shear_flags(
        self, system: MovingStructure, history: History, until: float | None, found: Response
    ) -> dict[str, Mask]:
        usage = np.asarray(found.usages[SHEAR])
        walls = np.flatnonzero((usage > convergence.WORTH_CHECKING) & (found.usage < 1))
        if not (len(walls) and (finer := self._with_shorter_steps())):
            return {}
        finer, history = take((finer, history), walls)
        some = attrs.evolve(system.repeated(walls), stops_at_shear=False)
        with among(walls):
            motion, _ = finer._move(some, history, Recording(until=until), for_a_search=True)
        again = usage.copy()
        again[walls] = motion.greatest[:, IN_SHEAR]
        return convergence.response_flags(usage, again)

    def _move(
        self,
        system: MovingStructure,
        history: History,
        recording: Recording,
        *,
        for_a_search: bool = False,
    ) -> tuple[Motion, EnergyBalance]:
        balance = EnergyBalance(system)
        precision = system.supported.structure.precision
        integrator = self.integrator or GeneralisedAlpha(
            spectral_radius=_SPECTRAL_RADIUS,
            tolerance=precision.step,
            time_step=precision.longest_step * system.period,
        )
        if np.any(self.step_refinement != 1):
            integrator = _refined(integrator, self.step_refinement)
        if for_a_search and not self.integrator:
            # The default makes no noise, and the last response of a search is checked in full.
            return integrator.integrate(system, history, recording), balance
        motion = integrator.integrate(system, history, attrs.evolve(recording, observer=balance))
        energy = balance.energy(until_greatest_usage=True)
        noisy = np.maximum(energy.gained, energy.unresolved) > _MOST_ENERGY_ERROR
        if np.any(noisy := noisy & (motion.steps >= _STEPS_TO_JUDGE_NOISE)):
            raise AnalysisError(cautions.NOISY, wall=int(np.argmax(noisy)))
        return motion, balance

    def _response(
        self, system: MovingStructure, history: History, recording: Recording
    ) -> MeshedResponse[Any]:
        motion, balance = self._move(system, history, recording)
        structure, state = system.supported.structure, balance.worst_state()
        limits = motion.greatest[:, LIMITS]
        in_shear = motion.greatest[:, IN_SHEAR] > limits.max(axis=1)
        lost = balance.energy(until_greatest_usage=True).lost
        return MeshedResponse(
            **response_fields(attrs.evolve(system, period=system.first_period), history, motion),
            state=self.describe_state(structure, state),
            energy=balance.energy(),
            governed_by=np.where(in_shear, SHEAR, system.supported.most_used(limits)),
            flags={
                **self.state_flags(structure, state),
                cautions.REBOUND: structure.shown(state.displacement) < 0,
                cautions.ENERGY_LOST: lost > _MOST_ENERGY_ERROR,
            },
        )


def _refined(integrator: Integrator, refinement: Quantity) -> TimeStepper:
    if not isinstance(integrator, TimeStepper):
        problem = "needs an integrator that takes time steps. Leave out one of the two."
        raise UnsupportedError(problem, field="member.step_refinement")
    return attrs.evolve(integrator, step_divisor=refinement)
