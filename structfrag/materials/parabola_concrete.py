"""Concrete with a parabola and then a plateau in compression."""

from collections.abc import Iterator

import numpy as np

from structfrag.core.arrays import FloatArray, Number
from structfrag.core.compiled import compiled_unfused
from structfrag.core.component import component
from structfrag.core.fields import quantity, strength_quantity
from structfrag.core.specs import Rule
from structfrag.materials import base
from structfrag.materials.base import State, StrainLimits
from structfrag.materials.envelope import EnvelopeMaterial
from structfrag.materials.kernels import ScalarKernel, Scalars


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
        return ParabolaRectangle.scalar_kernel(self).respond(strain, state)

    def scalar_kernel(self) -> ScalarKernel:
        # The usual exponent needs no power, and so its loop is vectorised.
        law = _parabola if np.equal(self.exponent, 2).all() else _any_power
        return ScalarKernel(law=law, parameters=(self.strength, self.peak_strain, self.exponent))

    def _is_plain(self) -> bool:
        """Whether the compiled law holds, which it does not for a subclass with another curve."""
        return type(self).envelope is ParabolaRectangle.envelope

    def limits(self) -> StrainLimits:
        return StrainLimits(
            yield_compression=self.peak_strain, ultimate_compression=self.ultimate_strain
        )


def _parabola(strain: float, state: Scalars, parameters: Scalars) -> tuple[float, float, Scalars]:
    left = _left(strain, parameters[1])
    return _law(strain, state[0], parameters, left, left)


def _any_power(strain: float, state: Scalars, parameters: Scalars) -> tuple[float, float, Scalars]:
    left = _left(strain, parameters[1])
    return _law(strain, state[0], parameters, left, left ** (parameters[2] - 1) if left else 0.0)


@compiled_unfused
def _left(strain: float, peak: float) -> float:
    """The share of the way to the peak that is still to go."""
    left = 1 + strain * (1 / peak)
    return 0.0 if left < 0 else (1.0 if left > 1 else left)


@compiled_unfused
def _law(
    strain: float, plastic: float, parameters: Scalars, left: float, power: float
) -> tuple[float, float, Scalars]:
    strength, peak, exponent = parameters
    modulus = exponent * strength / peak
    curve = strength * (power * left - 1)
    line = modulus * (strain - plastic)
    loading, cracked = line <= curve, line > 0.0
    stress = curve if loading else (0.0 if cracked else line)
    tangent = modulus * (power if loading else (0.0 if cracked else 1.0))
    return stress, tangent, (strain - curve * (1 / modulus) if loading else plastic,)
