"""A section of any shape, as a stack of rectangles with rows of bars."""

from collections.abc import Mapping
from typing import ClassVar

from structfrag.core.arrays import Number, Quantity
from structfrag.core.component import Component, component
from structfrag.core.fields import named_parts, part, quantity
from structfrag.core.hints import Named
from structfrag.materials.base import Material
from structfrag.sections.base import Section
from structfrag.sections.parts import Bars, Layer, Part


@component("slice")
class Slice(Component):
    """One rectangle of a layered section."""

    kind: ClassVar[str] = "section_part"

    material: Named[Material] = part(Material, doc="Material of the layer.")
    width: Number = quantity("m", typical=(0.002, 50.0), doc="Width of the layer.")
    thickness: Number = quantity("m", typical=(0.001, 5.0), doc="Thickness of the layer.")


@component("bar_row")
class BarRow(Component):
    """A row of reinforcing bars with a total `area`, at a `depth` from the loaded face."""

    kind: ClassVar[str] = "section_part"

    material: Named[Material] = part(Material, doc="Material of the reinforcement.")
    area: Number = quantity(
        "m^2", typical=(1e-6, 0.1), doc="Total area of the reinforcement in the row."
    )
    depth: Number = quantity(
        "m", typical=(0.005, 5.0), doc="Depth of the reinforcement from the loaded face."
    )


@component("layered")
class LayeredSection(Section):
    """A section of any shape, as a stack of rectangular layers with rows of reinforcement.

    `layers` are stacked in order from the loaded face. `width` is the loaded width.
    """

    layers: Mapping[str, Slice] = named_parts(
        Slice, doc="Rectangular layers; by name, in order from the loaded face."
    )
    bars: Mapping[str, BarRow] = named_parts(
        BarRow, default={}, doc="Rows of reinforcement; by name."
    )

    def parts(self) -> list[Part]:
        parts: list[Part] = []
        top: Quantity = 0.0
        for name, layer in self.layers.items():
            bottom = top + layer.thickness
            parts.append(
                Layer(name=name, material=layer.material, width=layer.width, top=top, bottom=bottom)
            )
            top = bottom
        return parts + [
            Bars(name=name, material=row.material, area=row.area, depth=row.depth)
            for name, row in self.bars.items()
        ]
