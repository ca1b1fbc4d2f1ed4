"""Concrete that is elastic, then plastic, in compression, and carries no tension."""

from collections.abc import Iterator

import numpy as np

from structfrag.core.arrays import FloatArray, Number
from structfrag.core.component import component
from structfrag.core.fields import modulus_quantity, quantity, strength_quantity
from structfrag.core.specs import Rule
from structfrag.materials import base
from structfrag.materials.base import Material, State, StrainLimits
from structfrag.materials.kernels import ScalarKernel, Scalars


@component("bilinear_concrete")
class BilinearConcrete(Material):
    """Concrete that is elastic, then perfectly plastic, in compression, and carries no tension.

    It unloads elastically to zero stress. A crack closes when the strain returns to the plastic
    strain.
    """

    strength: Number = strength_quantity(doc="Compressive strength.")
    modulus: Number = modulus_quantity(doc="Modulus of elasticity.")
    ultimate_strain: Number = quantity(
        below=0.03, typical=base.TYPICAL_CRUSHING, doc="Ultimate compressive strain."
    )

    def rules(self) -> Iterator[Rule]:
        yield base.yields_before_failing(self.strength, self.modulus, self.ultimate_strain)

    def respond(self, strain: FloatArray, state: State) -> tuple[FloatArray, FloatArray, State]:
        return BilinearConcrete.scalar_kernel(self).respond(strain, state)

    def scalar_kernel(self) -> ScalarKernel:
        return ScalarKernel(law=_law, parameters=(self.strength, self.modulus))

    def initial_state(self, strain: FloatArray) -> State:
        return (np.zeros(np.shape(strain)),)

    def limits(self) -> StrainLimits:
        return StrainLimits(
            yield_compression=self.strength / self.modulus,
            ultimate_compression=self.ultimate_strain,
        )


def _law(strain: float, state: Scalars, parameters: Scalars) -> tuple[float, float, Scalars]:
    strength, modulus = parameters
    trial = modulus * (strain - state[0])
    crushing, cracked = trial < -strength, trial > 0.0
    stress = -strength if crushing else (0.0 if cracked else trial)
    plastic = strain + strength / modulus if crushing else state[0]
    return stress, 0.0 if crushing | cracked else modulus, (plastic,)
