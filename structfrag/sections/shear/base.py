"""The abstract shear model, and the two models that follow no design code for concrete."""

from abc import abstractmethod
from typing import Any, ClassVar

import numpy as np

from structfrag.core.arrays import FloatArray, Quantity, per_wall
from structfrag.core.calculation import Calculation
from structfrag.core.component import NamedChoice, component, name_of
from structfrag.sections.base import Section


@component()
class ShearModel(NamedChoice):
    """A rule for the shear resistance of a section. A member that has one can fail in shear.

    By default the rule is for reinforced concrete, and `resistance` receives a `Web`.
    """

    kind: ClassVar[str] = "shear_model"
    # The median and the coefficient of variation of test over prediction, if they were measured.
    test_ratio: ClassVar[tuple[float, float] | None] = None
    # Whether the section must have both concrete and bars.
    needs_bars: ClassVar[bool] = True
    # Whether shear is checked at an effective depth from a support, or else at the support.
    spares_the_ends: ClassVar[bool] = True
    # Whether the check of a plate takes the resultant of the shear forces of both directions.
    takes_the_resultant: ClassVar[bool] = False

    @abstractmethod
    def resistance(self, web: Any, shear_span: FloatArray) -> Quantity:
        """The shear force in N at failure, where the moment is `shear_span` times that force.

        The fields and the `web` broadcast against `shear_span`.
        """

    def web(self, section: Section, factor: Quantity, walls: int, *, hogging: bool) -> Any:
        """The section properties that `resistance` needs, computed once for a flat batch."""
        return section.web(factor, walls, hogging=hogging)

    def explain(
        self, lines: Calculation, web: Any, shear_span: float, resistance: float
    ) -> tuple[str, str]:
        """Add the lines of a hand calculation that lead to the `resistance` of one section.

        Returns the formula and the clause of that resistance. By default it only names the rule.
        """
        return f"by the shear model {name_of(self)}", ""


@component("section")
class SectionShear(ShearModel):
    """Uses the section's own `resist_shear` at the supports, as for timber or masonry."""

    assumptions: ClassVar[str] = (
        "The section provides its own shear resistance, which is compared with the greatest shear "
        "force in the span."
    )
    needs_bars: ClassVar[bool] = False
    spares_the_ends: ClassVar[bool] = False

    def resistance(self, web: FloatArray, shear_span: FloatArray) -> Quantity:
        return web

    def web(self, section: Section, factor: Quantity, walls: int, *, hogging: bool) -> FloatArray:
        return per_wall(section.resist_shear(factor, hogging=hogging), walls)


@component("none")
class NoShear(ShearModel):
    """No shear failure, for a wall whose shear reinforcement is checked elsewhere."""

    assumptions: ClassVar[str] = "Shear is not checked. It must be checked elsewhere."
    needs_bars: ClassVar[bool] = False

    def resistance(self, web: None, shear_span: FloatArray) -> Quantity:
        return np.inf

    def web(self, section: Section, factor: Quantity, walls: int, *, hogging: bool) -> None:
        return None
