"""Solves a member in chunks. Each gets the limit state, the strain rate, the model's own hook, the
common warnings and the failure in shear, in that order."""

from collections.abc import Callable, Mapping
from numbers import Real
from typing import Any, TypeVar

import attrs
import numpy as np

from structfrag.core.arrays import Mask, per_wall
from structfrag.core.batch import batch_size
from structfrag.core.chunks import solve_in_chunks
from structfrag.core.component import name_of
from structfrag.core.errors import InputError, UnsupportedError
from structfrag.core.fields import whole_number
from structfrag.integrators.system import BENDING, Recording
from structfrag.loads.base import Load, stated_history
from structfrag.loads.distribution import PressureDistribution
from structfrag.loads.static import Static
from structfrag.mechanics.dynamics import Dynamics
from structfrag.members.model import Model
from structfrag.members.pipeline.greatest_deflection import judged_at_midspan
from structfrag.members.pipeline.shear import ShearLimit, shear_limit, with_shear
from structfrag.members.results import Capacity, Pushover, Response
from structfrag.members.validity import SHEAR_NOT_CHECKED, TAKEN_AS_CHARACTERISTIC, material_flags

R = TypeVar("R", Capacity, Pushover, Response)

_WALLS_WITH_OWN_SHAPES = 512
_MOST_SAMPLES_AT_ONCE = 2**18
# The factors grow with the logarithm of the strain rate, so two rounds settle them to 0.1 %.
_ROUNDS_OF_STRAIN_RATE = 2


def capacity(member: Model, load: Load | None, most_walls: int) -> Capacity:
    def solve(member: Model, load: Load) -> tuple[Model, Capacity]:
        signal = load.signal()
        solved = member.under(member.limit_state)
        found = solved.solve_capacity(load.distribution, signal)
        if signal and member.strain_rate:
            for _ in range(_ROUNDS_OF_STRAIN_RATE):
                peak = per_wall(found.modes.get(BENDING, found.pressure), batch_size(member, load))
                solved = member.under_a_pulse(load.distribution, signal.history(peak))
                found = solved.solve_capacity(load.distribution, signal)
        return solved, found.with_modes_in_step()

    return _in_chunks(solve, member, load, most_walls)


def pushover(member: Model, load: Load | None) -> Pushover:
    def solve(member: Model, load: Load) -> tuple[Model, Pushover]:
        solved = member.under(member.limit_state)
        return solved, solved.solve_pushover(load.distribution)

    return _in_chunks(solve, member, load, member.walls_per_chunk())


def response(member: Model, load: Load, *, points: int, until: float | None) -> Response:
    points = whole_number("points", points, at_least=2, at_most=10_000_000)
    if until is not None and not (isinstance(until, Real) and 0 < until < np.inf):
        raise InputError("must be one positive time in s.", field="until", value=until)
    recording = Recording(points=points, until=None if until is None else float(until))

    def solve(member: Model, load: Load) -> tuple[Model, Response]:
        history = stated_history(load, batch_size(member, load))
        solved = member.under_a_pulse(load.distribution, history)
        return solved, solved.solve_response(load.distribution, history, recording)

    most_walls = min(member.walls_per_chunk(), max(1, _MOST_SAMPLES_AT_ONCE // points))
    return _in_chunks(solve, member, load, most_walls)


def dynamics(
    member: Model, distribution: PressureDistribution, walls: int
) -> tuple[Dynamics, ShearLimit | None]:
    """The equations of motion of a flat batch, and the limit in shear if they leave that out."""
    member, flags = judged_at_midspan(member, distribution)
    solved = member.under(member.limit_state)
    found = solved.dynamics(distribution, walls)
    found = attrs.evolve(found, flags=_with_common_flags(member, {**found.flags, **flags}))
    return found, shear_limit(solved, distribution, found.system)


def _in_chunks(
    solve: Callable[[Model, Load], tuple[Model, R]],
    member: Model,
    load: Load | None,
    most_walls: int,
) -> R:
    """`solve` gives the member with the materials that it has used, and the result."""
    if not isinstance(load, Load | None):
        raise InputError("must be a Load, such as Triangular or Static.", field="load", value=load)
    load = load or Static()
    if not load.distribution.is_shared(member.length):
        most_walls = min(most_walls, _WALLS_WITH_OWN_SHAPES)

    def solve_flat(flat: tuple[Model, Load]) -> R:
        member, load = flat
        member, flags = judged_at_midspan(member, load.distribution)
        solved, result = solve(member, load)
        _require_within_limit(member, result)
        result = attrs.evolve(result, flags=_with_common_flags(member, {**result.flags, **flags}))
        return with_shear(result, member=member, solved=solved, load=load)

    return solve_in_chunks(solve_flat, (member, load), most_walls)


def _require_within_limit(member: Any, result: Capacity | Pushover | Response) -> None:
    limit = member.displacement_limit()
    if np.isinf(limit).all():
        return
    shown = result.displacement
    if shown is None or np.any(np.abs(np.transpose(shown)) > 1.01 * limit):
        problem = f"limits the displacement, which the {name_of(member)} model does not compute."
        raise UnsupportedError(problem, field="member.limit_state")


def _with_common_flags(member: Model, own: Mapping[str, Mask]) -> dict[str, Mask]:
    """A model's own warnings about a flat batch, and those that hold in every model."""
    flags = dict(own)
    for text, walls in (member.shape_flags() | material_flags(member.section)).items():
        flags[text] = flags.get(text, False) | walls
    flags[SHEAR_NOT_CHECKED] = bool(member.shear) and not member.fails_in_shear()
    flags[TAKEN_AS_CHARACTERISTIC] = member.limit_state.is_design and any(
        each.material.characteristic(1.0) is None for each in member.section.parts()
    )
    return flags
