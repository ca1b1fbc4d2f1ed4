"""The abstract material."""

import math
from abc import abstractmethod
from collections.abc import Iterable, Sequence
from typing import ClassVar, Self, TypeAlias

import attrs
import numpy as np

from structfrag.core import paths
from structfrag.core.arrays import FloatArray, Number, Quantity
from structfrag.core.component import Component, component
from structfrag.core.fields import quantity
from structfrag.core.specs import Rule
from structfrag.materials.kernels import ScalarKernel

State: TypeAlias = tuple[FloatArray, ...]

TYPICAL_STRAIN = (1e-6, 0.3)
TYPICAL_CRUSHING = (5e-4, 0.02)


@attrs.frozen(kw_only=True, eq=False)
class StrainLimits:
    """The strains at which a material cracks, yields and fails, as positive magnitudes.

    A limit that is left out is never reached. Cracking does not count as yield.
    """

    yield_tension: Quantity = math.inf
    yield_compression: Quantity = math.inf
    ultimate_tension: Quantity = math.inf
    ultimate_compression: Quantity = math.inf
    cracking: Quantity = math.inf


@component()
class Material(Component):
    """A uniaxial stress-strain law, as a pure function of arrays. Tension is positive."""

    kind: ClassVar[str] = "material"

    density: Number = quantity("kg/m^3", at_least=10.0, typical=(50.0, 25e3), doc="Density.")

    @abstractmethod
    def respond(self, strain: FloatArray, state: State) -> tuple[FloatArray, FloatArray, State]:
        """Stress, tangent and new state at a total strain, reached from `state`.

        The fields broadcast against `strain`. Neither argument may be changed.
        """

    @abstractmethod
    def limits(self) -> StrainLimits:
        """The strains at which the material yields and fails."""

    def initial_state(self, strain: FloatArray) -> State:
        """The history of unloaded fibres: arrays shaped like `strain`. By default there is none."""
        return ()

    def scalar_kernel(self) -> ScalarKernel | None:
        """The law of `respond` for one fibre, with which the fibre beam compiles its time loop.

        The default is None: the beam then calls `respond` in each step, which takes longer.
        """
        return None

    def characteristic(self, factor: Quantity) -> "Material | None":
        """The same law with its characteristic strength divided by the partial `factor`.

        The default is None: the law has only one strength, and a design limit state takes that as
        the characteristic strength.
        """
        return None

    def before_draws(self, field: str) -> Self:
        """The material whose `field` is about to be replaced by random draws.

        A law that needs the stated value later, as in `characteristic`, returns a copy that has it.
        """
        return self

    def kinks(self) -> Sequence[Quantity]:
        """Signed strains at which the first-loading curve is not smooth.

        A section integrates the stress between these strains. If one is missing, the result is
        still accurate but takes longer.
        """
        limits = self.limits()
        strains = (-limits.yield_compression, 0.0, limits.cracking, limits.yield_tension)
        return [strain for strain in strains if np.isfinite(strain).any()]


def kernel_of(material: Material) -> ScalarKernel | None:
    """The material's kernel, unless it is inherited by a class that has changed the law."""
    for cls in type(material).__mro__:
        if "scalar_kernel" in vars(cls):
            return material.scalar_kernel()
        if vars(cls).keys() & {"respond", "envelope", "initial_state"}:
            break
    return None


def materials_to_draw(root: object, random: Iterable[str]) -> dict[str, Material]:
    """By path, the materials that change before they take the draws at the `random` paths."""
    changed: dict[str, Material] = {}
    for owner, _, field in (path.rpartition(".") for path in random if "." in path):
        given = changed.get(owner) or paths.get(root, owner)
        if isinstance(given, Material) and (ready := given.before_draws(field)) is not given:
            changed[owner] = ready
    return changed


def yields_before_failing(strength: Quantity, modulus: Quantity, ultimate_strain: Quantity) -> Rule:
    """The rule shared by the bilinear laws."""
    return Rule(
        field="ultimate_strain",
        holds=ultimate_strain >= strength / modulus * (1 - 1e-12),
        message="must be at least the yield strain, strength / modulus. Check their units.",
    )
