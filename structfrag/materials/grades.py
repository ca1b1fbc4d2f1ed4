"""Concrete and reinforcement by their classes in EN 1992-1-1:2004, Table 3.1 and Annex C."""

import re
from abc import abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np

from structfrag.core.arrays import FloatArray, Number, Quantity
from structfrag.core.batch import unchecked_copy
from structfrag.core.component import component, derive
from structfrag.core.fields import choice, internal, quantity, strength_quantity
from structfrag.core.specs import Rule
from structfrag.materials.base import Material, State, StrainLimits, kernel_of
from structfrag.materials.elastic_plastic import ElasticPlastic
from structfrag.materials.kernels import ScalarKernel
from structfrag.materials.parabola_concrete import ParabolaRectangle

_MPA = 1e6
_CYLINDER_AND_CUBE = (
    *((12, 15), (16, 20), (20, 25), (25, 30), (30, 37), (35, 45), (40, 50)),
    *((45, 55), (50, 60), (55, 67), (60, 75), (70, 85), (80, 95), (90, 105)),
)
# By ductility class: the tensile strength over the yield strength, and the strain at the former.
_DUCTILITY = {"A": (1.05, 0.025), "B": (1.08, 0.05), "C": (1.15, 0.075)}
STEEL_MODULUS = 200e9
_DESIGN_SHARE_OF_STRAIN = 0.9
# In the JCSS Probabilistic Model Code the mean yield strength is two of these above the grade.
STEEL_STD = 30e6
# Table 3.1 has other formulas above C50/60. The excess allows for rounding.
ORDINARY_CONCRETE = 50.001e6
# Keeps the characteristic strength positive where the mean is under the margin.
_LEAST_SHARE_OF_THE_MEAN = 0.1

# Laws that are copied with other values, which spares the checks of a new one on every call.
_CONCRETE = ParabolaRectangle(strength=_MPA, peak_strain=0.002, ultimate_strain=0.002, density=2500)
_STEEL = ElasticPlastic(strength=_MPA, modulus=STEEL_MODULUS, ultimate_strain=0.01, density=7850)


@component()
class Grade(Material):
    """A material whose law follows from a name and a mean `strength`."""

    margin: ClassVar[float]
    written_as: ClassVar[str]

    grade: str
    strength: Number
    # The mean that the user stated, if `strength` holds random draws around it.
    drawn_around: Quantity | None = internal()

    @classmethod
    def shorthand(cls, text: str) -> Mapping[str, Any] | None:
        grade = text.replace(" ", "").upper()
        return {"grade": grade} if re.fullmatch(cls.written_as, grade) else None

    def __attrs_post_init__(self) -> None:
        if self.strength is None:
            derive(self, "strength", self.nominal_strength() + self.margin)
        super().__attrs_post_init__()

    def nominal_strength(self) -> float:
        """The characteristic strength of the class, in Pa."""
        return float(re.findall(r"\d+", self.grade)[0]) * _MPA

    @abstractmethod
    def law_at(self, strength: Quantity) -> Material:
        """The law of the class, with the given strength."""

    @cached_property
    def _law(self) -> Material:
        return self.law_at(self.strength)

    def before_draws(self, field: str) -> Self:
        if field != "strength":
            return self
        return unchecked_copy(self, {"drawn_around": self.strength})

    def characteristic(self, factor: Quantity) -> Material:
        # Random draws keep their coefficient of variation, which a fixed margin would widen.
        mean = self.strength if self.drawn_around is None else self.drawn_around
        share = np.maximum((mean - self.margin) / mean, _LEAST_SHARE_OF_THE_MEAN)
        return self.law_at(self.strength * share / factor)

    def respond(self, strain: FloatArray, state: State) -> tuple[FloatArray, FloatArray, State]:
        return self._law.respond(strain, state)

    def scalar_kernel(self) -> ScalarKernel | None:
        return kernel_of(self._law)

    def initial_state(self, strain: FloatArray) -> State:
        return self._law.initial_state(strain)

    def limits(self) -> StrainLimits:
        return self._law.limits()

    def kinks(self) -> Sequence[Quantity]:
        return self._law.kinks()


@component("concrete_grade")
class ConcreteGrade(Grade):
    """Concrete of a Eurocode 2 strength class, with the parabola-rectangle law.

    The name of the class alone, such as "C30/37", may be given wherever a material is expected.

    Examples
    --------
    >>> sf.materials.ConcreteGrade(grade="C30/37").strength
    38000000.0
    """

    assumptions: ClassVar[str] = (
        "The concrete follows the parabola-rectangle law of EN 1992-1-1:2004 and carries no "
        "tension. Best estimates use the mean strength, which is the characteristic strength fck "
        "+ 8 MPa. A design limit state uses fck divided by the partial factor."
    )
    margin: ClassVar[float] = 8 * _MPA
    written_as: ClassVar[str] = r"C\d+([/-]\d+)?"

    grade: str = choice(
        *(f"C{cylinder}/{cube}" for cylinder, cube in _CYLINDER_AND_CUBE),
        doc="Concrete strength class.",
    )
    strength: Number = strength_quantity(
        default=None,
        doc="Mean cylinder strength; by default the characteristic strength fck + 8 MPa.",
    )
    density: Number = quantity(
        "kg/m^3", default=2500.0, at_least=10.0, typical=(50.0, 25e3), doc="Density."
    )

    def law_at(self, strength: Quantity) -> Material:
        return concrete_law(self.nominal_strength(), strength, self.density)


def concrete_law(characteristic: float, strength: Quantity, density: Quantity) -> Material:
    """The parabola-rectangle law of the class with that `characteristic` strength."""
    fck = characteristic / _MPA
    peak, ultimate, exponent = 2.0, 3.5, 2.0
    if characteristic > ORDINARY_CONCRETE:
        shortfall = ((90 - fck) / 100) ** 4
        ultimate, exponent = 2.6 + 35 * shortfall, 1.4 + 23.4 * shortfall
        peak = min(2.0 + 0.085 * (fck - 50) ** 0.53, ultimate)
    strains = {"peak_strain": peak / 1000, "ultimate_strain": ultimate / 1000}
    fields = {"strength": strength, "exponent": exponent, "density": density}
    return unchecked_copy(_CONCRETE, fields | strains)


def tensile_strength(characteristic: Quantity) -> FloatArray:
    """The mean tensile strength of a concrete with that `characteristic` compressive strength."""
    fck = np.asarray(characteristic) / _MPA
    ordinary, high = 0.3 * np.cbrt(fck) ** 2, 2.12 * np.log(1 + (fck + 8) / 10)
    is_ordinary = np.less_equal(characteristic, ORDINARY_CONCRETE)
    return np.asarray(_MPA * np.where(is_ordinary, ordinary, high))


@component("steel_grade")
class SteelGrade(Grade):
    """Reinforcing steel of a Eurocode 2 grade, with the hardening of its ductility class.

    The name of the grade alone, such as "B500B", may be given wherever a material is expected.
    """

    assumptions: ClassVar[str] = (
        "The reinforcement follows the law with an inclined top branch of EN 1992-1-1:2004, with "
        "the minimum hardening and rupture strain of its ductility class. Best estimates use the "
        "mean yield strength, which is the characteristic strength fyk + 60 MPa. A design limit "
        "state uses fyk divided by the partial factor, and by default 0.9 times the rupture strain."
    )
    margin: ClassVar[float] = 2 * STEEL_STD
    written_as: ClassVar[str] = r"B\d{3}[A-Z]?"

    grade: str = choice(
        *(f"B{strength}{name}" for strength in range(400, 601, 50) for name in _DUCTILITY),
        doc="Reinforcement grade; the characteristic yield strength in MPa and the ductility "
        "class.",
    )
    strength: Number = strength_quantity(
        default=None,
        doc="Mean yield strength; by default the characteristic strength fyk + 60 MPa.",
    )
    density: Number = quantity(
        "kg/m^3", default=7850.0, at_least=10.0, typical=(50.0, 25e3), doc="Density."
    )

    def rules(self) -> Iterator[Rule]:
        yield Rule(
            field="strength",
            holds=np.less(self.strength, 2e9),
            message="must be under 2,000 MPa. For another steel use elastic_plastic.",
        )

    def law_at(self, strength: Quantity) -> Material:
        gain, rupture = _DUCTILITY[self.grade[-1]]
        slope = (gain - 1) * strength / (rupture * STEEL_MODULUS - strength)
        fields = {"strength": strength, "ultimate_strain": rupture, "hardening_ratio": slope}
        return unchecked_copy(_STEEL, fields | {"density": self.density})

    def characteristic(self, factor: Quantity) -> Material:
        law = super().characteristic(factor)
        strain = _DESIGN_SHARE_OF_STRAIN * law.limits().ultimate_tension
        return unchecked_copy(law, {"ultimate_strain": strain})
