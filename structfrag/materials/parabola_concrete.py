"""Concrete with a parabola and then a plateau in compression."""

from collections.abc import Iterator

import numpy as np

from structfrag.core.arrays import FloatArray, Number
from structfrag.core.compiled import compiled
from structfrag.core.component import component
from structfrag.core.fields import quantity, strength_quantity
from structfrag.core.specs import Rule
from structfrag.materials import base
from structfrag.materials.base import State, StrainLimits
from structfrag.materials.envelope import EnvelopeMaterial
from structfrag.materials.rows import respond_by_rows


@component("parabola_rectangle")
class ParabolaRectangle(EnvelopeMaterial):
    """Concrete with a parabola and then a plateau in compression, and no tensile strength.

    The stress reaches `strength` at `peak_strain`, which counts as the yield strain.
    """

    strength: Number = strength_quantity(doc="Compressive strength.")
    peak_strain: Number = quantity(
        below=0.03,
        typical=base.TYPICAL_CRUSHING,
        doc="Strain at peak stress.",
    )
    ultimate_strain: Number = quantity(
        below=0.03, typical=base.TYPICAL_CRUSHING, doc="Ultimate compressive strain."
    )
    exponent: Number = quantity(
        default=2.0, at_least=1.0, below=10.0, doc="Exponent of the parabola."
    )

    def rules(self) -> Iterator[Rule]:
        holds = self.ultimate_strain >= self.peak_strain
        yield Rule(field="ultimate_strain", holds=holds, message="must be at least peak_strain.")

    def envelope(self, strain: FloatArray) -> tuple[FloatArray, FloatArray]:
        left = np.clip(1 + strain / self.peak_strain, 0, 1)
        power = left ** (self.exponent - 1)
        rising = (strain <= 0) & (left > 0)
        tangent = rising * power * (self.exponent * self.strength / self.peak_strain)
        return self.strength * (power * left - 1), tangent

    def initial_state(self, strain: FloatArray) -> State:
        return (np.zeros(np.shape(strain)),) if self._is_plain() else super().initial_state(strain)

    def respond(self, strain: FloatArray, state: State) -> tuple[FloatArray, FloatArray, State]:
        if not self._is_plain():
            return super().respond(strain, state)
        return respond_by_rows(_law, strain, state, self.strength, self.peak_strain, self.exponent)

    def _is_plain(self) -> bool:
        """Whether the compiled law holds, which it does not for a subclass with another curve."""
        return type(self).envelope is ParabolaRectangle.envelope

    def limits(self) -> StrainLimits:
        return StrainLimits(
            yield_compression=self.peak_strain, ultimate_compression=self.ultimate_strain
        )


@compiled
def _law(
    strain: FloatArray, plastic: FloatArray, parameters: FloatArray
) -> tuple[FloatArray, FloatArray, FloatArray]:
    shape = strain.shape
    stress, tangent, new_plastic = np.empty(shape), np.empty(shape), np.empty(shape)
    for row in range(shape[0]):
        strength, peak, exponent = parameters[row, 0], parameters[row, 1], parameters[row, 2]
        arrays = strain[row], plastic[row], stress[row], tangent[row], new_plastic[row]
        # With the usual exponent known when compiling, the loop needs no power and is vectorised.
        if exponent == 2:
            _row(strength, peak, 2.0, False, *arrays)
        else:
            _row(strength, peak, exponent, True, *arrays)
    return stress, tangent, new_plastic


@compiled
def _row(
    strength: float,
    peak: float,
    exponent: float,
    needs_power: bool,
    strain: FloatArray,
    plastic: FloatArray,
    stress: FloatArray,
    tangent: FloatArray,
    new_plastic: FloatArray,
) -> None:
    modulus = exponent * strength / peak
    per_peak, compliance = 1 / peak, 1 / modulus
    for fibre in range(len(strain)):
        total, kept = strain[fibre], plastic[fibre]
        left = 1 + total * per_peak
        power = left = 0.0 if left < 0 else (1.0 if left > 1 else left)
        if needs_power and left > 0:
            power = left ** (exponent - 1)
        curve, line = strength * (power * left - 1), modulus * (total - kept)
        loading, cracked = line <= curve, line > 0.0
        stress[fibre] = curve if loading else (0.0 if cracked else line)
        tangent[fibre] = modulus * (power if loading else (0.0 if cracked else 1.0))
        new_plastic[fibre] = total - curve * compliance if loading else kept
