"""What counts as failure. Every limit state is also reached by collapse."""

import math
from collections.abc import Iterator
from typing import Any, ClassVar, Literal

import numpy as np

from structfrag.core.arrays import Number, Quantity
from structfrag.core.component import Component, component
from structfrag.core.fields import choice, quantity
from structfrag.core.specs import Rule
from structfrag.materials.base import Material
from structfrag.materials.wrappers import FailsAtYield, RateIncreased, StrainLimited
from structfrag.sections.parts import Layer, Part


@component()
class LimitState(Component):
    """The criterion by which a wall counts as failed.

    A limit state changes the materials that a model uses, or limits the displacement, or both.
    """

    kind: ClassVar[str] = "limit_state"
    # Whether the limit is the wall's full strength, so that a mechanism can find it.
    is_strength: ClassVar[bool] = False
    # Whether strains are judged at a point even by a model that would average them.
    is_pointwise: ClassVar[bool] = False
    # Whether strengths are characteristic ones over partial factors, and not best estimates.
    is_design: ClassVar[bool] = False

    def material(self, part: Part) -> Material:
        """The material with which a part of the section is analysed."""
        return part.material

    def displacement(self, length: Quantity, reach: Quantity) -> Quantity:
        """The greatest displacement allowed, at a point whose distance to a support is `reach`."""
        return math.inf

    def is_at_greatest(self) -> bool:
        """Whether `displacement` limits the greatest deflection, and not that at midspan."""
        return False

    def shear_factor(self) -> Quantity:
        """The partial factor on the concrete in the shear check."""
        return 1.0


@component("collapse")
class Collapse(LimitState):
    """The wall fails when a material reaches its ultimate strain."""

    is_strength: ClassVar[bool] = True


@component("first_yield")
class FirstYield(LimitState):
    """The wall fails when a material reaches its yield strain."""

    is_pointwise: ClassVar[bool] = True

    def material(self, part: Part) -> Material:
        return FailsAtYield(material=part.material)


@component()
class _DisplacementLimit(LimitState):
    at: Literal["midspan", "greatest"] = choice(
        default="midspan",
        doc="Position at which the displacement is checked; midspan, or the point of greatest "
        "deflection.",
    )

    def is_at_greatest(self) -> bool:
        return self.at == "greatest"


@component("deflection")
class Deflection(_DisplacementLimit):
    """The wall fails when its displacement reaches `limit`, or the span divided by `span_ratio`."""

    limit: Number | None = quantity(
        "m", default=None, typical=(1e-4, 2.0), doc="Greatest displacement allowed."
    )
    span_ratio: Number | None = quantity(
        default=None, above=1.0, doc="Ratio of the span to the greatest displacement allowed."
    )

    def rules(self) -> Iterator[Rule]:
        holds = (self.limit is None) != (self.span_ratio is None)
        yield Rule(field="limit", holds=holds, message="or span_ratio must be given, and not both.")

    def displacement(self, length: Quantity, reach: Quantity) -> Quantity:
        return length / self.span_ratio if self.span_ratio is not None else np.asarray(self.limit)


@component("support_rotation")
class SupportRotation(_DisplacementLimit):
    """The wall fails when its chord rotation reaches `angle`.

    The chord runs from a support to the point at which the displacement is checked.
    """

    angle: Number = quantity(
        "rad", below=1.0, typical=(1e-4, 0.3), doc="Greatest chord rotation allowed at a support."
    )

    def displacement(self, length: Quantity, reach: Quantity) -> Quantity:
        return reach * np.tan(self.angle)


def long_term_factor_key() -> Any:
    """Declares αcc, for the limit state and for the check."""
    return quantity(
        default=1.0,
        at_least=0.5,
        doc="Coefficient αcc for long-term effects; fcd is αcc × fck over the partial factor.",
    )


def long_term_rule(factor: Quantity) -> Rule:
    message = "must be at most 1, since it multiplies the strength. A usual value is 0.85 or 1."
    return Rule(field="long_term_factor", holds=factor <= 1, message=message)


def steel_strain_limit_key() -> Any:
    """Declares εud, for the limit state and for the check."""
    return quantity(
        default=None,
        at_least=0.005,
        below=0.2,
        doc="Design strain limit εud of the reinforcement, up to its rupture strain; by default "
        "0.9 times the rupture strain of a grade.",
    )


@component("design")
class DesignResistance(LimitState):
    """Collapse with design strengths: characteristic strengths divided by partial factors.

    `concrete_factor` applies to the layers of the section, and `steel_factor` to its reinforcement.
    A material that is not given as a grade has only one strength, which is taken as characteristic.
    """

    is_strength: ClassVar[bool] = True
    is_design: ClassVar[bool] = True

    concrete_factor: Number = quantity(at_least=1.0, below=10.0, doc="Partial factor for concrete.")
    steel_factor: Number = quantity(
        at_least=1.0, below=10.0, doc="Partial factor for reinforcement."
    )
    long_term_factor: Number = long_term_factor_key()
    steel_strain_limit: Number | None = steel_strain_limit_key()

    def rules(self) -> Iterator[Rule]:
        yield long_term_rule(self.long_term_factor)

    def material(self, part: Part) -> Material:
        if isinstance(part, Layer):
            return _over(part.material, self.concrete_factor / self.long_term_factor)
        steel = _over(part.material, self.steel_factor)
        if self.steel_strain_limit is None:
            return steel
        # The limit replaces that of ductile bars up to their rupture, and never raises a strength.
        given, design = part.material.limits(), steel.limits()
        yields = np.isfinite(given.yield_tension)
        most = np.where(yields, given.ultimate_tension, design.ultimate_tension)
        return StrainLimited(material=steel, strain=np.minimum(self.steel_strain_limit, most))

    def shear_factor(self) -> Quantity:
        return self.concrete_factor


def _over(material: Material, factor: Quantity) -> Material:
    return material.characteristic(factor) or RateIncreased(material=material, factor=1 / factor)
