"""The bases of the finite-element models: one that is pushed, and one that also moves."""

from abc import abstractmethod
from typing import Any

import attrs
import numpy as np

from structfrag.core import banded
from structfrag.core.arrays import FloatArray, Mask, Number, per_wall
from structfrag.core.batch import among, batch_size, take
from structfrag.core.component import component
from structfrag.core.errors import AnalysisError
from structfrag.core.fields import part, quantity
from structfrag.integrators.base import Integrator
from structfrag.integrators.generalised_alpha import GeneralisedAlpha
from structfrag.integrators.system import SHEAR, Motion, Recording
from structfrag.loads.distribution import PressureDistribution
from structfrag.loads.signal import History, Signal
from structfrag.mechanics.finite_elements.dynamic_capacity import dynamic_peaks
from structfrag.mechanics.finite_elements.dynamics import (
    IN_SHEAR,
    LIMITS,
    MovingShear,
    MovingStructure,
    natural_period,
    rayleigh_period,
)
from structfrag.mechanics.finite_elements.energy_balance import EnergyBalance
from structfrag.mechanics.finite_elements.fibres import softens
from structfrag.mechanics.finite_elements.pushover import Pushed, push
from structfrag.mechanics.finite_elements.structure import Structure
from structfrag.members.base import Member
from structfrag.members.meshed import cautions
from structfrag.members.results import Capacity, Pushover, Response, response_fields
from structfrag.members.validity import NO_DAMPING

_SPECTRAL_RADIUS = 0.3
_NEGLIGIBLE_INERTIA = 0.02
_MOST_ENERGY_ERROR = 0.05
# In its first few steps all of a motion is new, and so looks like noise.
_STEPS_TO_JUDGE_NOISE = 20


@component()
class MeshedMember(Member):
    """A model that is cut into finite elements, and pushed to its limit state."""

    def solve_pushover(self, distribution: PressureDistribution) -> Pushover:
        structure = self._meshed(distribution, batch_size(self, distribution))
        return self._pushover(structure, push(structure), distribution)

    @abstractmethod
    def _meshed(self, distribution: PressureDistribution, walls: int) -> Structure:
        """The flat batch, at rest under its axial load."""

    @abstractmethod
    def _pushover(
        self, structure: Any, pushed: Pushed, distribution: PressureDistribution
    ) -> Pushover:
        """The model's own pushover result, from the pushed structure."""


@component()
class MovingMember(MeshedMember):
    """A meshed model that also follows a pulse."""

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

    def solve_response(
        self, distribution: PressureDistribution, history: History, recording: Recording
    ) -> Response:
        structure = self._meshed(distribution, len(history.peak))
        system = self._moving(structure, push(structure, until_yield=True))
        return self._response(system, history, recording)

    def solve_capacity(self, distribution: PressureDistribution, signal: Signal | None) -> Capacity:
        if signal is None:
            return self.solve_pushover(distribution).top()
        structure = self._meshed(distribution, max(batch_size(self, distribution), signal.walls))
        pushed = push(structure)
        static = self._pushover(structure, pushed, distribution).top()
        system, path = self._moving(structure, pushed), pushed.path()
        peaks = np.column_stack(list(static.modes.values()) or [static.pressure])
        last_shape = pushed.unpacked(path[:, -1])[1]
        slowest = rayleigh_period(system.swinging_mass(), last_shape, system.load * peaks[:, :1])
        slow = signal.history(static.pressure).dynamic_share(slowest) < _NEGLIGIBLE_INERTIA
        slow &= self.integrator is None
        flags = {text: np.broadcast_to(walls, len(slow)) for text, walls in static.flags.items()}
        displacement, governed_by = np.array(static.displacement), np.array(static.governed_by)
        undamped = np.zeros(len(slow), dtype=bool)
        if len(fast := np.flatnonzero(~slow)):
            member, moving, pulse = take((self, system, signal), fast)
            with among(fast):
                peaks[fast], undamped[fast] = dynamic_peaks(
                    lambda walls, *rest: take(member, walls)._move(*rest, for_a_search=True)[0],
                    moving,
                    pulse,
                    curve=pushed.curves(path)[:, fast],
                    static=static.pressure[fast],
                )
                history = pulse.history(peaks[fast].min(axis=1))
                last: Any = member._response(moving, history, Recording(points=2))
            displacement[fast], governed_by[fast] = last.displacement[:, -1], last.governed_by
            for message, walls in last.flags.items():
                flags[message] = np.array(flags.get(message, np.zeros(len(slow), dtype=bool)))
                flags[message][fast] = walls
        flags[cautions.NOT_HELD_IN_MOTION] = flags.get(cautions.HELD_AT_MECHANISM, False) & ~slow
        found = static.under_a_pulse(
            peaks.min(axis=1),
            displacement=displacement,
            governed_by=governed_by,
            flags={**flags, cautions.SLOW: slow, NO_DAMPING: undamped},
        )
        return attrs.evolve(found, modes=dict(zip(self.failure_modes(), peaks.T, strict=True)))

    @abstractmethod
    def _with_mass(self, structure: Any, **fields: Any) -> MovingStructure:
        """The model's own dynamic system, which has these fields and its mass."""

    @abstractmethod
    def _result(
        self, system: Any, worst: EnergyBalance, flags: dict[str, Mask], **fields: Any
    ) -> Response:
        """The model's own response, which has these fields and its state when most strained."""

    def _moving(self, structure: Structure, pushed: Pushed) -> MovingStructure:
        load, walls = structure.free_load(), len(structure.load)
        pressure, shape, sums = pushed.unpacked(pushed.path()[np.arange(walls), pushed.cracked])
        work, shear = banded.dot(shape, load), None
        if structure.shear:
            force, moment = np.array(structure.shear_forces(sums, pressure)) / work[:, np.newaxis]
            ratio = structure.hinges.weaker_over_stronger()
            least_work = np.where(ratio < 0.99, -ratio * work, -np.inf)
            shear = MovingShear(static=(force, moment), least_work=least_work)
        unknown: FloatArray = np.full(walls, np.nan)
        system = self._with_mass(
            structure,
            load=load,
            period=unknown,
            first_period=unknown,
            shape=shape / work[:, np.newaxis],
            shear=shear,
            damping_ratio=per_wall(self.damping_ratio, walls),
        )
        mass = system.swinging_mass()
        first = natural_period(pushed.first_stiffness, mass, pushed.first_shape)
        secant = rayleigh_period(mass, shape, load * pressure[:, np.newaxis])
        cracks_late = softens(structure.fibres) | np.greater(self.section.axial_load, 0)
        period = np.where(cracks_late, np.maximum(first, secant), first)
        return attrs.evolve(system, period=period, first_period=first)

    def _move(
        self,
        system: MovingStructure,
        history: History,
        recording: Recording,
        *,
        for_a_search: bool = False,
    ) -> tuple[Motion, EnergyBalance]:
        balance, precision = EnergyBalance(system), system.structure.precision
        integrator = self.integrator or GeneralisedAlpha(
            spectral_radius=_SPECTRAL_RADIUS,
            tolerance=precision.step,
            time_step=precision.longest_step * system.period,
        )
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
    ) -> Response:
        motion, balance = self._move(system, history, recording)
        structure, limits = system.structure, motion.greatest[:, LIMITS]
        lost = balance.energy(until_greatest_usage=True).lost
        in_shear = motion.greatest[:, IN_SHEAR] > limits.max(axis=1)
        return self._result(
            system,
            balance,
            {
                cautions.REBOUND: structure.shown(balance.displacement) < 0,
                cautions.ENERGY_LOST: lost > _MOST_ENERGY_ERROR,
            },
            **response_fields(attrs.evolve(system, period=system.first_period), history, motion),
            energy=balance.energy(),
            governed_by=np.where(in_shear, SHEAR, structure.most_used(limits)),
        )
