"""A material that stays linear until it breaks."""

import numpy as np

from structfrag.core.arrays import FloatArray, Number
from structfrag.core.component import component
from structfrag.core.fields import modulus_quantity, quantity
from structfrag.materials import base
from structfrag.materials.base import Material, State, StrainLimits
from structfrag.materials.kernels import ScalarKernel, Scalars


@component("linear_elastic")
class LinearElastic(Material):
    """A linear-elastic material that fails at `ultimate_strain`, in tension or in compression."""

    modulus: Number = modulus_quantity(doc="Modulus of elasticity.")
    ultimate_strain: Number = quantity(
        below=1.0, typical=base.TYPICAL_STRAIN, doc="Ultimate strain."
    )

    def respond(self, strain: FloatArray, state: State) -> tuple[FloatArray, FloatArray, State]:
        stress = np.multiply(self.modulus, strain)
        return stress, np.full(stress.shape, self.modulus), state

    def scalar_kernel(self) -> ScalarKernel:
        return ScalarKernel(law=_law, parameters=(self.modulus,))

    def limits(self) -> StrainLimits:
        return StrainLimits(
            ultimate_tension=self.ultimate_strain, ultimate_compression=self.ultimate_strain
        )


def _law(strain: float, state: Scalars, parameters: Scalars) -> tuple[float, float, Scalars]:
    return parameters[0] * strain, parameters[0], state
