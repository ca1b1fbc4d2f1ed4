"""A concrete rectangle with bars near one face or both."""

from collections.abc import Iterator, Mapping, Sequence
from typing import ClassVar, Self

import attrs
import numpy as np

from structfrag.core.arrays import Number
from structfrag.core.calculation import Calculation
from structfrag.core.component import component
from structfrag.core.fields import part, quantity
from structfrag.core.hints import Named
from structfrag.core.specs import Rule
from structfrag.materials.base import Material
from structfrag.sections.base import Section
from structfrag.sections.parts import Bars, Layer, Part

_COVER_HINT = (
    "Give axis_distance instead: the distance from the face to the centre of the bars, "
    "which is the clear cover plus any stirrup plus half a bar diameter. "
    'Or use the type "rectangle_with_bars", which takes a cover.'
)


@component("reinforced_rectangle")
class ReinforcedRectangle(Section):
    """A rectangular concrete section whose reinforcement is given as a ratio of its area.

    `reinforcement_ratio` is for the face away from the load, and `loaded_face_ratio` for the loaded
    face. Both are relative to the gross area, `width * thickness`. The centre of each row of bars
    lies `axis_distance` inside its face.

    Examples
    --------
    >>> concrete = sf.materials.BilinearConcrete(
    ...     strength=30e6, modulus=30e9, ultimate_strain=0.0035, density=2500)
    >>> steel = sf.materials.ElasticPlastic(
    ...     strength=500e6, modulus=200e9, ultimate_strain=0.01, density=7500)
    >>> section = sf.sections.ReinforcedRectangle(width=1, thickness=0.2, axis_distance=0.04,
    ...     reinforcement_ratio=0.004, concrete=concrete, steel=steel)
    >>> round(section.limits().ultimate_moment)
    61089
    """

    key_hints: ClassVar[Mapping[str, str]] = dict.fromkeys(
        ["cover", "concrete_cover", "clear_cover"], _COVER_HINT
    )

    thickness: Number = quantity("m", typical=(0.02, 5.0), doc="Wall thickness.")
    axis_distance: Number = quantity(
        "m", typical=(0.005, 0.5), doc="Distance from the face to the centre of the bars."
    )
    reinforcement_ratio: Number = quantity(
        below=0.2,
        typical=(1e-4, 0.08),
        doc="Reinforcement ratio at the unloaded face; the steel area divided by width × "
        "thickness.",
    )
    loaded_face_ratio: Number = quantity(
        default=0.0,
        at_least=0.0,
        below=0.2,
        typical=(0, 0.08),
        doc="Reinforcement ratio at the loaded face; the steel area divided by width × thickness.",
    )
    concrete: Named[Material] = part(
        Material, doc="Concrete; a material or the name of a strength class."
    )
    steel: Named[Material] = part(
        Material, doc="Reinforcing steel; a material or the name of a grade."
    )

    def rules(self) -> Iterator[Rule]:
        yield Rule(
            field="axis_distance",
            holds=self.axis_distance < self.thickness,
            message="puts the bars outside the section. It must be less than the thickness.",
        )
        yield Rule(
            field="axis_distance",
            holds=self.axis_distance <= self.thickness / 2,
            message="puts the bars past the middle of the section. It is measured from the "
            "nearer face, so it is at most half the thickness.",
        )

    def parts(self) -> list[Part]:
        thickness, area = self.thickness, self.width * self.thickness
        parts: list[Part] = [
            Layer(
                name="concrete", material=self.concrete, width=self.width, top=0.0, bottom=thickness
            )
        ]
        for ratio, depth in (
            (self.reinforcement_ratio, thickness - self.axis_distance),
            (self.loaded_face_ratio, self.axis_distance),
        ):
            if np.any(ratio):
                parts.append(
                    Bars(name="steel", material=self.steel, area=ratio * area, depth=depth)
                )
        return parts

    def with_bars(self, diameter: float, spacing: float, faces: Sequence[str]) -> Self:
        ratio = np.pi * diameter**2 / 4 / spacing / self.thickness
        return attrs.evolve(
            self,
            reinforcement_ratio=ratio if "far" in faces else self.reinforcement_ratio,
            loaded_face_ratio=ratio if "loaded" in faces else self.loaded_face_ratio,
        )

    def explain_bars(self, lines: Calculation, row: int, suffix: str) -> tuple[str, str]:
        ratio = (self.reinforcement_ratio, self.loaded_face_ratio)[row]
        lines.add(f"Reinforcement ratio of row {suffix}", f"ρ{suffix}", ratio)
        lines.add(f"Axis distance of row {suffix}", f"a{suffix}", self.axis_distance, "mm")
        return f"{{ρ{suffix}}} × {{b}} × {{h}}", f"{{a{suffix}}}"
