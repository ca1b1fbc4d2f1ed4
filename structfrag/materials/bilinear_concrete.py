"""Concrete that is elastic, then plastic, in compression, and carries no tension."""

from collections.abc import Iterator

import numpy as np

from structfrag.core.arrays import FloatArray, Number
from structfrag.core.compiled import compiled
from structfrag.core.component import component
from structfrag.core.fields import modulus_quantity, quantity, strength_quantity
from structfrag.core.specs import Rule
from structfrag.materials import base
from structfrag.materials.base import Material, State, StrainLimits
from structfrag.materials.rows import respond_by_rows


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
        return respond_by_rows(_law, strain, state, self.strength, self.modulus)

    def initial_state(self, strain: FloatArray) -> State:
        return (np.zeros(np.shape(strain)),)

    def limits(self) -> StrainLimits:
        return StrainLimits(
            yield_compression=self.strength / self.modulus,
            ultimate_compression=self.ultimate_strain,
        )


@compiled
def _law(
    strain: FloatArray, plastic: FloatArray, parameters: FloatArray
) -> tuple[FloatArray, FloatArray, FloatArray]:
    shape = strain.shape
    stress, tangent, new_plastic = np.empty(shape), np.empty(shape), np.empty(shape)
    for row in range(strain.shape[0]):
        strength, modulus = parameters[row, 0], parameters[row, 1]
        yield_strain = strength / modulus
        for fibre in range(strain.shape[1]):
            trial = modulus * (strain[row, fibre] - plastic[row, fibre])
            crushing, cracked = trial < -strength, trial > 0.0
            stress[row, fibre] = -strength if crushing else (0.0 if cracked else trial)
            tangent[row, fibre] = 0.0 if crushing | cracked else modulus
            new_plastic[row, fibre] = (
                strain[row, fibre] + yield_strain if crushing else plastic[row, fibre]
            )
    return stress, tangent, new_plastic
