"""What a model gets from its other hooks, if it leaves one out."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from structfrag.core.arrays import FloatArray, IntArray, Quantity, per_wall
from structfrag.core.batch import batch_size, take
from structfrag.core.component import name_of
from structfrag.core.errors import UnsupportedError
from structfrag.integrators.system import BENDING, Recording
from structfrag.loads.distribution import PressureDistribution
from structfrag.loads.signal import History, Signal
from structfrag.mechanics.dynamics import Dynamics
from structfrag.mechanics.searches.smallest_peak import OVERSHOOT, smallest_collapsing_peak
from structfrag.members.model import Model
from structfrag.members.results import Capacity, Response, response_fields


def refusal(member: Any, what: str) -> UnsupportedError:
    return UnsupportedError(f"the {name_of(member)} model {what}.")


def response_of(dynamics: Dynamics, history: History, recording: Recording) -> Response:
    motion = dynamics.stepper.integrate(dynamics.system, history, recording)
    fields = response_fields(dynamics.system, history, motion)
    return Response(**fields, flags=dynamics.flags_at(motion.greatest))


def capacity_of(
    member: Model, distribution: PressureDistribution, signal: Signal | None
) -> Capacity:
    static = member.solve_pushover(distribution).top()
    if signal is None:
        return static
    walls = max(batch_size(member, distribution), signal.walls)
    recording = Recording(points=2, stop_usage=OVERSHOOT)
    modes = set[str]()

    def respond(peak: FloatArray, some: IntArray) -> Response:
        part, spread, pulse = take((member, distribution, signal), some)
        return part.solve_response(spread, pulse.history(peak), recording)

    def usages(peak: FloatArray, some: IntArray) -> Mapping[str, Quantity]:
        modes.update(found := respond(peak, some).usages)
        return found

    guess = per_wall(static.pressure, walls)
    peak = smallest_collapsing_peak(usages, signal, static=guess, elastic=guess / 2, tolerance=1e-4)
    mode = BENDING if modes == {BENDING} else respond(peak, np.arange(walls)).mode
    governed_by = np.where(mode == BENDING, static.governed_by, mode)
    return static.under_a_pulse(peak, governed_by=np.broadcast_to(governed_by, walls))
