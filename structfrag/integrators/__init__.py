"""Solvers of the equations of motion."""

from structfrag.integrators.base import Integrator, TimeStepper
from structfrag.integrators.central_difference import CentralDifference
from structfrag.integrators.exact import Exact
from structfrag.integrators.generalised_alpha import GeneralisedAlpha
from structfrag.integrators.newmark import Newmark
from structfrag.integrators.system import DynamicSystem, Instant, Motion, Recording, Resistance

__all__ = [
    "CentralDifference",
    "DynamicSystem",
    "Exact",
    "GeneralisedAlpha",
    "Instant",
    "Integrator",
    "Motion",
    "Newmark",
    "Recording",
    "Resistance",
    "TimeStepper",
]
