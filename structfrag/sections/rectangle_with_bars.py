"""A concrete rectangle whose bars are given as on a drawing."""

from collections.abc import Iterator, Mapping, Sequence
from typing import ClassVar, Self

import attrs
import numpy as np

from structfrag.core.arrays import Number, Quantity
from structfrag.core.calculation import Calculation
from structfrag.core.component import component
from structfrag.core.fields import part, quantity
from structfrag.core.hints import Named
from structfrag.core.specs import Rule
from structfrag.materials.base import Material
from structfrag.sections.base import Section
from structfrag.sections.parts import Bars, Layer, Part

_DIAMETERS, _SPACINGS = (0.003, 0.06), (0.02, 1.0)


@component("rectangle_with_bars")
class RectangleWithBars(Section):
    """A rectangular concrete section whose reinforcement is given by diameter and spacing.

    `cover` is the clear cover, the same at both faces. The reinforcement at the loaded face is
    optional, and by default has the same spacing as that at the unloaded face.
    """

    key_hints: ClassVar[Mapping[str, str]] = {
        "axis_distance": "Give cover instead: the clear distance from the face to the bars."
    }

    thickness: Number = quantity("m", typical=(0.02, 5.0), doc="Wall thickness.")
    cover: Number = quantity(
        "m", typical=(0.005, 0.2), doc="Clear cover to the reinforcement; the same at both faces."
    )
    diameter: Number = quantity("m", typical=_DIAMETERS, doc="Bar diameter at the unloaded face.")
    spacing: Number = quantity("m", typical=_SPACINGS, doc="Bar spacing at the unloaded face.")
    loaded_face_diameter: Number = quantity(
        "m",
        default=0.0,
        at_least=0.0,
        typical=_DIAMETERS,
        doc="Bar diameter at the loaded face.",
    )
    loaded_face_spacing: Number | None = quantity(
        "m",
        default=None,
        typical=_SPACINGS,
        doc="Bar spacing at the loaded face; by default the same as at the unloaded face.",
    )
    concrete: Named[Material] = part(
        Material, doc="Concrete; a material or the name of a strength class."
    )
    steel: Named[Material] = part(
        Material, doc="Reinforcing steel; a material or the name of a grade."
    )

    def rules(self) -> Iterator[Rule]:
        for (diameter, spacing), prefix in zip(self._rows(), ("", "loaded_face_"), strict=True):
            yield Rule(
                field=f"{prefix}diameter",
                holds=diameter < spacing,
                message="must be less than the spacing.",
            )
            yield Rule(
                field="cover",
                holds=2 * self.cover + diameter <= self.thickness,
                message="puts the bars past the middle of the section. Check the cover and the "
                "diameter.",
            )

    def parts(self) -> list[Part]:
        parts: list[Part] = [
            Layer(
                name="concrete",
                material=self.concrete,
                width=self.width,
                top=0.0,
                bottom=self.thickness,
            )
        ]
        for (diameter, spacing), far in zip(self._rows(), (True, False), strict=True):
            inside = self.cover + diameter / 2
            if np.any(diameter):
                area = np.pi * diameter**2 / 4 * self.width / spacing
                depth = self.thickness - inside if far else inside
                row = Bars(
                    name="steel", material=self.steel, area=area, depth=depth, diameter=diameter
                )
                parts.append(row)
        return parts

    def with_bars(self, diameter: float, spacing: float, faces: Sequence[str]) -> Self:
        far, near = (
            (diameter, spacing) if face in faces else own
            for face, own in zip(("far", "loaded"), self._rows(), strict=True)
        )
        return attrs.evolve(
            self,
            diameter=far[0],
            spacing=far[1],
            loaded_face_diameter=near[0],
            loaded_face_spacing=near[1],
        )

    def widest_spacing(self) -> Quantity:
        far, near = (spacing * np.greater(diameter, 0) for diameter, spacing in self._rows())
        return np.asarray(np.maximum(far, near))

    def explain_bars(self, lines: Calculation, row: int, suffix: str) -> tuple[str, str]:
        diameter, spacing = self._rows()[row]
        lines.add(f"Cover of row {suffix}", f"c{suffix}", self.cover, "mm")
        lines.add(f"Diameter of row {suffix}", f"ø{suffix}", diameter, "mm")
        lines.add(f"Spacing of row {suffix}", f"s{suffix}", spacing, "mm")
        return (
            f"π × {{ø{suffix}}}² / 4 × 1000 / {{s{suffix}}}",
            f"{{c{suffix}}} + {{ø{suffix}}} / 2",
        )

    def _rows(self) -> list[tuple[Quantity, Quantity]]:
        near = self.spacing if self.loaded_face_spacing is None else self.loaded_face_spacing
        return [(self.diameter, self.spacing), (self.loaded_face_diameter, near)]
