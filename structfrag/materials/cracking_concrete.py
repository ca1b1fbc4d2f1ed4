"""Concrete that carries tension until it cracks, and softens both ways."""

from collections.abc import Iterator

import numpy as np

from structfrag.core.arrays import FloatArray, Number, Quantity
from structfrag.core.component import component
from structfrag.core.fields import modulus_quantity, quantity, strength_quantity
from structfrag.core.specs import Rule
from structfrag.materials import base
from structfrag.materials.base import StrainLimits
from structfrag.materials.envelope import EnvelopeMaterial


@component("cracking_concrete")
class CrackingConcrete(EnvelopeMaterial):
    """Concrete that carries tension until it cracks, and softens in tension and compression.

    The stress is linear up to each strength and then falls linearly. In tension it falls to zero at
    `softening_strain`. In compression it falls to `residual_ratio` times the strength at
    `ultimate_strain`, and then stays constant.
    """

    strength: Number = strength_quantity(doc="Compressive strength.")
    modulus: Number = modulus_quantity(doc="Modulus of elasticity.")
    ultimate_strain: Number = quantity(
        below=0.03, typical=base.TYPICAL_CRUSHING, doc="Ultimate compressive strain."
    )
    tensile_strength: Number = quantity(
        "Pa", at_least=1e3, typical=(1e5, 2e7), doc="Tensile strength."
    )
    softening_strain: Number = quantity(
        below=0.1,
        typical=(1e-4, 0.02),
        doc="Tensile strain at which the stress has fallen to zero.",
    )
    residual_ratio: Number = quantity(
        default=1.0,
        at_least=0.0,
        doc="Residual strength ratio; the fraction of the compressive strength that remains at "
        "the ultimate strain.",
    )

    def rules(self) -> Iterator[Rule]:
        yield base.yields_before_failing(self.strength, self.modulus, self.ultimate_strain)
        yield Rule(
            field="softening_strain",
            holds=self.softening_strain > self.tensile_strength / self.modulus,
            message="must be above the cracking strain, tensile_strength / modulus.",
        )
        yield Rule(
            field="residual_ratio", holds=self.residual_ratio <= 1, message="must be at most 1."
        )

    def envelope(self, strain: FloatArray) -> tuple[FloatArray, FloatArray]:
        pulled, size = strain > 0, np.abs(strain)
        peak = np.where(pulled, self.tensile_strength, self.strength)
        last = np.where(pulled, 0.0, self.residual_ratio * self.strength)
        start = peak / self.modulus
        end = np.where(pulled, self.softening_strain, self.ultimate_strain)
        slope = (last - peak) / np.maximum(end - start, 1e-12)
        stress = np.where(
            size <= start, self.modulus * size, peak + slope * (np.minimum(size, end) - start)
        )
        return np.sign(strain) * stress, np.where(size <= start, self.modulus, slope * (size < end))

    def limits(self) -> StrainLimits:
        return StrainLimits(
            yield_compression=self.strength / self.modulus,
            ultimate_compression=self.ultimate_strain,
            cracking=self.tensile_strength / self.modulus,
        )

    def kinks(self) -> list[Quantity]:
        return [*super().kinks(), self.softening_strain]
