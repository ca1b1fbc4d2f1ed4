"""Newmark's implicit method."""

import numpy as np

from structfrag.core.arrays import Number, Quantity
from structfrag.core.component import component
from structfrag.core.fields import quantity
from structfrag.integrators.base import ImplicitStepper


@component("newmark")
class Newmark(ImplicitStepper):
    """Newmark's implicit method.

    The default is average acceleration: second order, undamped and stable at any time step.
    """

    beta: Number = quantity(
        default=0.25,
        below=1.0,
        doc="Newmark parameter β; it weights the acceleration in the displacement.",
    )
    gamma: Number = quantity(
        default=0.5,
        at_least=0.5,
        below=1.5,
        doc="Newmark parameter γ; it weights the acceleration in the velocity.",
    )

    def _weights(self) -> dict[str, Quantity]:
        return {"beta": self.beta, "gamma": self.gamma}

    def stability_limit(self) -> Quantity:
        with np.errstate(divide="ignore"):
            return 1 / np.sqrt(np.maximum(self.gamma / 2 - self.beta, 0.0))
