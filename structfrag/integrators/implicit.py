"""One implicit step of the generalised-alpha family, which includes Newmark's method."""

from collections.abc import Callable
from typing import Any

import numpy as np

from structfrag.core import banded
from structfrag.core.arrays import BoolArray, FloatArray, Quantity, columns
from structfrag.core.compiled import compilable, compiled, compiled_unfused

_MOST_ITERATIONS = 25
# Columns of a scheme.
_BETA, _GAMMA, _OLD_FORCE, _OLD_MASS, _NEW_MASS, _ALLOWED = range(6)


def scheme_of(
    walls: int,
    allowed: Quantity,
    *,
    beta: Quantity,
    gamma: Quantity,
    alpha_m: Quantity = 0.0,
    alpha_f: Quantity = 0.0,
) -> FloatArray:
    """The weights of a method, with a row for each wall.

    Inertia takes the share `alpha_m` from the start of the step, and the other forces `alpha_f`.
    `allowed` is the energy of the next correction, relative to that of the motion.
    """
    shares = (share / (1 - alpha_f) for share in (alpha_f, alpha_m, 1 - alpha_m))
    return columns([beta, gamma, *shares, allowed], walls)


@compilable
def implicit_step(
    resist: Callable[[Any, FloatArray, Any], Any],
    correction: Callable[..., FloatArray],
    system: Any,
    start: Any,
    damping: FloatArray | None,
    step: FloatArray,
    pressure: FloatArray,
    scheme: FloatArray,
) -> tuple[FloatArray, FloatArray, FloatArray, Any, BoolArray]:
    """The displacement, velocity, acceleration and resistance at the end of the step, by Newton's
    method, and which walls converged.

    It runs both as it is and compiled, where named tuples stand for the system and the instant.
    """
    # Newton starts from the old displacement, whose resistance is already known.
    displacement, resistance = start.displacement, start.resistance
    velocity, acceleration, weights = _predicted(start.velocity, start.acceleration, step, scheme)
    to_displacement, to_velocity, allowed = weights[0], weights[1], weights[2]
    given = _given(
        scheme, system.load, pressure, start.pressure, resistance.force,
        _drag(start.damping, start.velocity), banded.multiply(start.mass, start.acceleration),
    )  # fmt: skip
    mass = banded.add(start.mass, weights[3], start.mass)
    inertia = mass if damping is None else banded.add(mass, to_velocity, damping)
    converged = np.zeros(len(step), dtype=np.bool_)
    for iteration in range(_MOST_ITERATIONS):
        residual = _less(
            given, resistance.force, banded.multiply(mass, acceleration), _drag(damping, velocity)
        )
        enough = allowed if iteration else np.full(len(step), np.inf)
        change = correction(system, inertia, to_displacement, resistance, residual, enough)
        displacement = displacement.copy()
        if _corrected(
            iteration == 0, change, residual, resistance.force, step, to_displacement,
            to_velocity, allowed, converged, displacement, velocity, acceleration,
        ):  # fmt: skip
            break
        resistance = resist(system, displacement, start.resistance)
    return displacement, velocity, acceleration, resistance, converged


@compilable
def exact_correction(
    system: Any,
    inertia: FloatArray,
    weight: FloatArray,
    resistance: Any,
    residual: FloatArray,
    allowed: FloatArray,
) -> FloatArray:
    """The change of acceleration by the true tangent.

    A system may give an estimate instead, if the energy of that is no more than `allowed`.
    """
    changes = banded.solve_stiffened(inertia, weight, resistance.stiffness, (residual,))
    change: FloatArray = changes[0]
    return change


@compilable
def _drag(damping: FloatArray | None, velocity: FloatArray) -> FloatArray:
    return np.zeros(velocity.shape) if damping is None else banded.multiply(damping, velocity)


@compiled_unfused
def _predicted(
    velocity: FloatArray, acceleration: FloatArray, step: FloatArray, scheme: FloatArray
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """The velocity and acceleration at the end of a step in which nothing moves. Last come the
    displacement and the velocity per acceleration, the error allowed, and the mass to add."""
    new_velocity, new_acceleration = np.empty(velocity.shape), np.empty(velocity.shape)
    weights = np.empty((4, len(step)))
    for wall, span in enumerate(step):
        to_displacement = weights[0, wall] = scheme[wall, _BETA] * span**2
        to_velocity = weights[1, wall] = scheme[wall, _GAMMA] * span
        weights[2, wall] = scheme[wall, _ALLOWED]
        weights[3, wall] = scheme[wall, _NEW_MASS] - 1
        for j in range(velocity.shape[1]):
            speed, push = velocity[wall, j], acceleration[wall, j]
            change = -(span * speed + span**2 / 2 * push) / to_displacement
            new_velocity[wall, j] = speed + span * push + to_velocity * change
            new_acceleration[wall, j] = push + change
    return new_velocity, new_acceleration, weights


@compiled_unfused
def _given(
    scheme: FloatArray,
    load: FloatArray,
    pressure: FloatArray,
    old_pressure: FloatArray,
    old_force: FloatArray,
    old_drag: FloatArray,
    old_inertia: FloatArray,
) -> FloatArray:
    """All of the equation at the end of the step that Newton's method does not change."""
    given: FloatArray = np.empty(old_force.shape)
    for wall in range(len(given)):
        unit = load[min(wall, len(load) - 1)]
        for j in range(given.shape[1]):
            before = unit[j] * old_pressure[wall] - old_force[wall, j] - old_drag[wall, j]
            given[wall, j] = unit[j] * pressure[wall] + scheme[wall, _OLD_FORCE] * before
            given[wall, j] -= scheme[wall, _OLD_MASS] * old_inertia[wall, j]
    return given


@compiled
def _less(
    given: FloatArray, force: FloatArray, inertia: FloatArray, drag: FloatArray
) -> FloatArray:
    """What is left out of balance. It takes the place of `inertia`."""
    for wall in range(len(drag)):
        for j in range(drag.shape[1]):
            inertia[wall, j] = given[wall, j] - force[wall, j] - inertia[wall, j] - drag[wall, j]
    return inertia


@compiled_unfused
def _corrected(
    first: bool,
    change: FloatArray,
    residual: FloatArray,
    force: FloatArray,
    step: FloatArray,
    to_displacement: FloatArray,
    to_velocity: FloatArray,
    allowed: FloatArray,
    converged: BoolArray,
    displacement: FloatArray,
    velocity: FloatArray,
    acceleration: FloatArray,
) -> bool:
    """Test each wall's convergence and correct the others in place. True if all are settled."""
    settled = True
    for wall in range(len(step)):
        energy = stored = 0.0
        for j in range(change.shape[1]):
            energy += change[wall, j] * residual[wall, j]
            stored += displacement[wall, j] * force[wall, j]
        if first:
            allowed[wall] *= abs(energy) + abs(stored) / step[wall] ** 2
        else:
            converged[wall] = abs(energy) <= allowed[wall]
        if converged[wall] or not np.isfinite(energy):
            continue
        settled = False
        for j in range(change.shape[1]):
            acceleration[wall, j] += change[wall, j]
            velocity[wall, j] += to_velocity[wall] * change[wall, j]
            displacement[wall, j] += to_displacement[wall] * change[wall, j]
    return settled
