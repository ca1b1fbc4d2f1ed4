"""The abstract section."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from functools import wraps
from typing import ClassVar, Protocol, Self

import attrs
import numpy as np

from structfrag.core.arrays import Number, Quantity, per_wall, plain
from structfrag.core.batch import batch_shape, batch_size, flat_slice, unchecked_copy
from structfrag.core.calculation import Calculation
from structfrag.core.chunks import solve_in_chunks
from structfrag.core.component import Component, component
from structfrag.core.errors import InputError
from structfrag.core.fields import internal, part, quantity, whole_number
from structfrag.core.hints import Floats
from structfrag.core.specs import Rule
from structfrag.core.views import Figure
from structfrag.materials.base import Material
from structfrag.sections import bending
from structfrag.sections.bending import BendingLimits, MomentCurvature
from structfrag.sections.drawing import section_drawing
from structfrag.sections.parts import Layer, Part, geometry_rules, mass_per_length, mirrored
from structfrag.sections.shear.ec2_2004_terms import resistance_of
from structfrag.sections.shear.web import Web, is_reinforced, web_of
from structfrag.sections.strengths import least_strength

_WALLS_PER_CHUNK = 16_384


class MaterialRule(Protocol):
    """What changes the materials of a section, as a limit state does."""

    @property
    def is_design(self) -> bool: ...

    def material(self, part: Part) -> Material: ...


@component()
class Section(Component):
    """A cross-section. `width` is that of the loaded face.

    `axial_load` compresses the whole width, at mid-thickness. Moments are about that point.
    """

    kind: ClassVar[str] = "section"
    assumptions: ClassVar[str] = (
        "Plane sections remain plane, and the reinforcement does not slip. The section yields "
        "when the first fibre reaches its yield strain, and fails when the first fibre reaches "
        "its ultimate strain. Strengths are used as given, unless the limit state has partial "
        "factors."
    )

    width: Number = quantity("m", typical=(0.01, 50.0), doc="Width of the loaded face.")
    axial_load: Number = quantity(
        "N",
        default=0.0,
        at_least=0.0,
        typical=(2e3, 1e8),
        per="width",
        doc="Axial compression on the whole width. A case file may give it per metre of width.",
    )
    analysed_under: MaterialRule | None = internal()

    def __init_subclass__(cls) -> None:
        """Makes `parts` give the materials of a limit state, so that no subclass needs to."""
        super().__init_subclass__()
        own = cls.parts
        if hasattr(own, "follows_limit_state"):
            return

        @wraps(own)
        def parts(self: Section) -> Sequence[Part]:
            if (state := self.analysed_under) is None:
                return own(self)
            return [attrs.evolve(p, material=state.material(p)) for p in own(self.as_given())]

        parts.follows_limit_state = True  # type: ignore[attr-defined]
        cls.parts = parts  # type: ignore[method-assign]

    @abstractmethod
    def parts(self) -> Sequence[Part]:
        """The layers and bars, with depths measured from the loaded face."""

    def __attrs_post_init__(self) -> None:
        super().__attrs_post_init__()
        parts = self.parts()
        if not parts or not all(isinstance(part, Part) for part in parts):
            raise InputError("must return one or more Layer or Bars objects.", field="parts()")

    def inherited_rules(self) -> Iterator[Rule]:
        parts = self.parts()
        yield from geometry_rules([part for part in parts if isinstance(part, Part)])

    def under(self, limit_state: MaterialRule) -> Self:
        """The same section, whose `parts` have the materials of a limit state."""
        if all(limit_state.material(each) is each.material for each in self.parts()):
            return self
        return unchecked_copy(self, {"analysed_under": limit_state})

    def as_given(self) -> Self:
        """The section with its own materials."""
        return unchecked_copy(self, {"analysed_under": None}) if self.analysed_under else self

    def reversed(self) -> "Section":
        """The section seen from its other face, which gives the bending limits at a fixed end."""
        return _Reversed(width=self.width, axial_load=self.axial_load, section=self)

    def with_bars(self, diameter: float, spacing: float, faces: Sequence[str]) -> Self | None:
        """The section with other bars at its "far" face, its "loaded" face or both.

        A code check tries bars in this way. By default a section offers none.
        """
        return None

    def widest_spacing(self) -> Quantity:
        """The greatest spacing of its bars, or zero for a section that does not know it."""
        return 0.0

    def explain_bars(self, lines: Calculation, row: int, suffix: str) -> tuple[str, str]:
        """Add the inputs of one row of bars to a hand calculation, with `suffix` on their symbols.

        Returns the formula of its area, and the sum that gives its distance from the nearer face.
        """
        return "", ""

    def drawing(self) -> Figure:
        """A drawing of the layers and the reinforcement, for the report."""
        return section_drawing(self.parts(), float(self.width))

    def limits(self) -> BendingLimits:
        """The exact yield and ultimate points, with the loaded face in compression."""
        return solve_in_chunks(
            lambda flat: bending.bending_limits(flat.parts(), batch_size(flat), flat.axial_load),
            self,
            _WALLS_PER_CHUNK,
        )

    def mass_per_length(self) -> Quantity:
        """The mass per unit length in kg/m, for the whole width."""
        return mass_per_length(self.parts())

    def shear_resistance(self, concrete_factor: float = 1.0) -> Floats:
        """The shear resistance in N, with the face away from the load in tension."""
        shape = batch_shape(self)
        found = flat_slice(self, shape, slice(None)).resist_shear(concrete_factor, hogging=False)
        return plain(per_wall(found, batch_size(self)).reshape(shape))

    def resist_shear(self, factor: Quantity, *, hogging: bool) -> Quantity:
        """The shear resistance in N of a flat batch, with the partial `factor` on its layers.

        The default is the rule for reinforced concrete without stirrups (EN 1992-1-1, 6.2.2).
        """
        if not is_reinforced(self.parts()):
            return np.inf
        web = self.web(factor, batch_size(self, np.asarray(factor)), hogging=hogging)
        return np.where(web.strength > 0, resistance_of(web), np.inf)

    def web(self, factor: Quantity, walls: int, *, hogging: bool) -> Web:
        """The section properties that the shear rules need, for a partial `factor`.

        The layers keep their own strength, which in a design state is the characteristic one.
        """
        state, parts = self.analysed_under, list(self.parts())
        analysed = [each for each in parts if isinstance(each, Layer)]
        is_design = state.is_design if state else np.any(np.greater(factor, 1))
        for index, given in enumerate(self.as_given().parts()):
            if isinstance(given, Layer):
                own = given.material.characteristic(1.0) if is_design else None
                parts[index] = attrs.evolve(given, material=own or given.material)
        web = web_of(mirrored(parts) if hogging else parts, walls, self.axial_load, factor)
        if not (state and is_design):
            return web
        least = np.minimum(web.design_strength, least_strength(analysed, walls))
        return attrs.evolve(web, design_strength=least)

    def moment_curvature(self, points: int = 61) -> MomentCurvature:
        """The moment-curvature curve up to failure, with the yield and ultimate points."""
        points = whole_number("points", points, at_least=3, at_most=10_000)
        return solve_in_chunks(
            lambda flat: bending.moment_curvature(
                flat.parts(), batch_size(flat), flat.axial_load, points
            ),
            self,
            _WALLS_PER_CHUNK // points,
        )


@component()
class _Reversed(Section):
    section: Section = part(Section)

    def parts(self) -> list[Part]:
        return mirrored(self.section.parts())
