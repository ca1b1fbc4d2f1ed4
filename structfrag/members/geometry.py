"""The shape of a wall: its spans, its edges, its openings and its sections."""

import math
from collections.abc import Mapping, Sequence

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray, Quantity, columns
from structfrag.mechanics.meshes.openings import Opening
from structfrag.sections.base import Section


@attrs.frozen(kw_only=True)
class Hinge:
    """A plastic hinge: its `position` from the foot and its `length`, both in m, and the
    quasi-static `pressure` in Pa at which it forms."""

    position: float
    pressure: float
    length: float


@attrs.frozen(kw_only=True, eq=False)
class Geometry:
    """The shape of one wall or of a batch.

    Attributes
    ----------
    length, breadth
        The height and the breadth. The breadth of a strip is infinite.
    edges
        Whether each edge is "free", "simple" or "fixed". A strip has the edges "bottom" and "top",
        and a panel also has "left" and "right". A result's `support_shear` has this order.
    sections
        The section whose reinforcement runs towards each edge.
    """

    length: Quantity
    breadth: Quantity = math.inf
    edges: Mapping[str, str]
    sections: Mapping[str, Section]
    openings: Sequence[Opening] = ()

    @property
    def is_panel(self) -> bool:
        """Whether the wall spans both ways."""
        return len(self.edges) > 2

    def governing_span(self) -> tuple[Quantity, Quantity]:
        """The governing side length, and the greatest distance from a support along that side.

        The side with the shorter such distance governs. As the two distances become equal, the
        length passes gradually into that of the shorter side, which is the safe one.
        """
        up, across = self._reaches()
        if not self.is_panel:
            return self.length, up
        reach = np.minimum(up, across)
        # Below one half, the side that governs is always the shorter one or the only one held.
        tie = np.maximum(2 * reach / np.maximum(up, across) - 1, 0.0)
        side = self._stiffer_side()
        return side + tie * (np.minimum(self.length, self.breadth) - side), reach

    def _stiffer_side(self) -> Quantity:
        up, across = self._reaches()
        return np.where(up <= across, self.length, self.breadth)

    def _reaches(self) -> tuple[Quantity, Quantity]:
        """The greatest distance from a support up the wall, and across it."""
        is_held = [support != "free" for support in self.edges.values()]
        up, across = (
            side / supports if supports else math.inf
            for side, supports in (
                (self.length, sum(is_held[:2])),
                (self.breadth, sum(is_held[2:])),
            )
        )
        return up, across

    def faces_in_tension(self) -> list[str]:
        """The faces in tension at the capacity: "far" in a span, and "loaded" at a fixed edge."""
        held = [support for support in self.edges.values() if support != "free"]
        bent = {"far": held != ["fixed"], "loaded": "fixed" in held}
        return [face for face, in_tension in bent.items() if in_tension]


def shear_resistances(geometry: Geometry, factor: Quantity, walls: int) -> FloatArray:
    """The resistance in N at each edge, by the rule of its section, with a partial `factor`."""
    known: dict[tuple[int, bool], Quantity] = {}
    found = []
    for edge, held in geometry.edges.items():
        section = geometry.sections[edge]
        if (key := (id(section), held == "fixed")) not in known:
            known[key] = section.resist_shear(factor, hogging=held == "fixed")
        found.append(known[key])
    return columns(found, walls)
