"""Steel that is elastic, then plastic, with optional kinematic hardening."""

from collections.abc import Iterator

import numpy as np

from structfrag.core.arrays import FloatArray, Number
from structfrag.core.component import component
from structfrag.core.fields import modulus_quantity, quantity, strength_quantity
from structfrag.core.specs import Rule
from structfrag.materials import base
from structfrag.materials.base import Material, State, StrainLimits
from structfrag.materials.kernels import ScalarKernel, Scalars


@component("elastic_plastic")
class ElasticPlastic(Material):
    """Steel that is elastic, then plastic, and behaves alike in tension and compression.

    After yield the slope is `hardening_ratio * modulus`, with kinematic hardening.
    """

    strength: Number = strength_quantity(doc="Yield strength.")
    modulus: Number = modulus_quantity(doc="Modulus of elasticity.")
    ultimate_strain: Number = quantity(
        below=1.0, typical=base.TYPICAL_STRAIN, doc="Ultimate strain."
    )
    hardening_ratio: Number = quantity(
        default=0.0,
        at_least=0.0,
        below=1.0,
        typical=(0.0, 0.3),
        doc="Hardening ratio; the slope after yield divided by the modulus of elasticity.",
    )

    def rules(self) -> Iterator[Rule]:
        yield base.yields_before_failing(self.strength, self.modulus, self.ultimate_strain)

    def respond(self, strain: FloatArray, state: State) -> tuple[FloatArray, FloatArray, State]:
        return ElasticPlastic.scalar_kernel(self).respond(strain, state)

    def scalar_kernel(self) -> ScalarKernel:
        parameters = self.strength, self.modulus, self.hardening_ratio
        return ScalarKernel(law=_law, parameters=parameters)

    def initial_state(self, strain: FloatArray) -> State:
        return (np.zeros(np.shape(strain)),)

    def limits(self) -> StrainLimits:
        yield_strain = self.strength / self.modulus
        return StrainLimits(
            yield_tension=yield_strain,
            yield_compression=yield_strain,
            ultimate_tension=self.ultimate_strain,
            ultimate_compression=self.ultimate_strain,
        )


def _law(strain: float, state: Scalars, parameters: Scalars) -> tuple[float, float, Scalars]:
    strength, modulus, ratio = parameters
    hardening = ratio * modulus
    reach = (1 - ratio) * strength
    trial = modulus * (strain - state[0])
    centre = hardening * strain
    yielding = abs(trial - centre) > reach
    bound = centre + reach if trial > centre else centre - reach
    plastic = strain - bound * (1 / modulus) if yielding else state[0]
    return bound if yielding else trial, hardening if yielding else modulus, (plastic,)
