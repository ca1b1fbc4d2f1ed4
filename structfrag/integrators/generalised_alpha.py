"""The generalised-alpha method."""

from structfrag.core.arrays import Number, Quantity
from structfrag.core.component import component
from structfrag.core.fields import quantity
from structfrag.core.specs import Rule
from structfrag.integrators.base import ImplicitStepper


@component("generalised_alpha")
class GeneralisedAlpha(ImplicitStepper):
    """The generalised-alpha method, which is implicit and second order.

    It damps only the vibrations that are too fast for the time step: each step multiplies their
    amplitude by `spectral_radius`. The default of zero removes the spurious vibration that starts
    when cracks close.
    """

    spectral_radius: Number = quantity(
        default=0.0,
        at_least=0.0,
        doc="Spectral radius at high frequency; the fraction of a very fast vibration that "
        "remains after each time step.",
    )

    def rules(self) -> list[Rule]:
        holds = self.spectral_radius <= 1
        return [Rule(field="spectral_radius", holds=holds, message="must be at most 1.")]

    def _weights(self) -> dict[str, Quantity]:
        radius = self.spectral_radius
        alpha_m, alpha_f = (2 * radius - 1) / (radius + 1), radius / (radius + 1)
        gamma = 0.5 - alpha_m + alpha_f
        beta = (gamma + 0.5) ** 2 / 4
        return {"beta": beta, "gamma": gamma, "alpha_m": alpha_m, "alpha_f": alpha_f}
