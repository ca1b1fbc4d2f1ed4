"""Puts an axial load on a structure before any pressure."""

from typing import TypeVar

import attrs
import numpy as np

from structfrag.core import banded
from structfrag.core.arrays import FloatArray
from structfrag.core.errors import AnalysisError
from structfrag.mechanics.finite_elements.newton import CONVERGED, GOING, start_newton
from structfrag.mechanics.finite_elements.structure import Preload, Structure

S = TypeVar("S", bound=Structure)

# The first step of a pushover is tiny, so the state at rest must be closer than any later one.
_CLOSER = 1e-3
TOO_HEAVY = "Reduce the axial load, or make the wall thicker."


def preloaded(
    structure: S,
    force: FloatArray,
    geometric: FloatArray | None = None,
    *,
    advice: str = TOO_HEAVY,
) -> S:
    """The structure at rest under the nodal forces of an axial load, or an error with `advice`."""
    nothing = np.zeros(force.shape)
    bare = attrs.evolve(
        structure, preload=Preload(force=nothing, geometric=geometric, rest=nothing)
    )
    uncracked, history = structure.uncracked_stiffness(), structure.unloaded_history()
    precision = attrs.evolve(structure.precision, energy=_CLOSER * structure.precision.energy)
    newton = start_newton(
        bare, force, uncracked, banded.solve(uncracked, force), precision, holds_pressure=True
    )
    status = np.full(len(force), GOING)
    while (going := status == GOING).any():
        trial = bare.resist(newton.displacement, history)
        status[going] = newton.iterate(trial)[going]
    stands = (status == CONVERGED) & (structure.yield_usages(trial.deformation).max(axis=1) < 1)
    if not stands.all():
        raise AnalysisError(
            f"the axial load alone makes the wall yield or buckle. {advice}",
            wall=int(np.argmin(stands)),
        )
    rest = newton.displacement
    return attrs.evolve(structure, preload=Preload(force=force, geometric=geometric, rest=rest))
