"""Materials that modify another material."""

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray, Number, Quantity
from structfrag.core.component import component
from structfrag.core.fields import part, quantity
from structfrag.core.hints import Named
from structfrag.materials.base import Material, State, StrainLimits, kernel_of
from structfrag.materials.kernels import ScalarKernel


@component()
class _Wrapper(Material):
    material: Named[Material] = part(Material, doc="Material before the change.")
    density: Quantity = attrs.field(init=False, eq=False, repr=False)

    def __attrs_post_init__(self) -> None:
        object.__setattr__(self, "density", self.material.density)
        super().__attrs_post_init__()

    def respond(self, strain: FloatArray, state: State) -> tuple[FloatArray, FloatArray, State]:
        return self.material.respond(strain, state)

    def scalar_kernel(self) -> ScalarKernel | None:
        return kernel_of(self.material)

    def kinks(self) -> list[Quantity]:
        return list(self.material.kinks())

    def initial_state(self, strain: FloatArray) -> State:
        return self.material.initial_state(strain)

    def characteristic(self, factor: Quantity) -> Material | None:
        inner = self.material.characteristic(factor)
        return inner and attrs.evolve(self, material=inner)


@component("rate_increased")
class RateIncreased(_Wrapper):
    """A material whose strengths are multiplied by a dynamic increase `factor`.

    The modulus and the ultimate strains stay as they are. The factor is a constant: choose it for
    the strain rate that you expect.
    """

    factor: Number = quantity(typical=(0.5, 5.0), doc="Dynamic increase factor on the strengths.")

    def respond(self, strain: FloatArray, state: State) -> tuple[FloatArray, FloatArray, State]:
        stress, tangent, state = self.material.respond(strain / self.factor, state)
        return self.factor * stress, tangent, state

    def scalar_kernel(self) -> ScalarKernel | None:
        if (inner := kernel_of(self.material)) is None:
            return None
        return attrs.evolve(inner, scale=self.factor * (1 if inner.scale is None else inner.scale))

    def limits(self) -> StrainLimits:
        inner = self.material.limits()
        # A law that never yields is brittle, and its ultimate strain is its strength.
        grown = {
            f"ultimate_{way}": getattr(inner, f"ultimate_{way}")
            * np.where(np.isinf(getattr(inner, f"yield_{way}")), self.factor, 1.0)
            for way in ("tension", "compression")
        }
        return StrainLimits(
            yield_tension=self.factor * inner.yield_tension,
            yield_compression=self.factor * inner.yield_compression,
            cracking=self.factor * inner.cracking,
            **grown,
        )

    def kinks(self) -> list[Quantity]:
        return [self.factor * strain for strain in self.material.kinks()]


@component()
class FailsAtYield(_Wrapper):
    """A material whose yield strains are treated as its ultimate strains."""

    def limits(self) -> StrainLimits:
        inner = self.material.limits()
        return attrs.evolve(
            inner,
            ultimate_tension=np.minimum(inner.yield_tension, inner.ultimate_tension),
            ultimate_compression=np.minimum(inner.yield_compression, inner.ultimate_compression),
        )


@component()
class StrainLimited(_Wrapper):
    """A material that fails in tension at another `strain` than its own."""

    strain: Number = quantity(below=1.0)

    def limits(self) -> StrainLimits:
        return attrs.evolve(self.material.limits(), ultimate_tension=self.strain)
