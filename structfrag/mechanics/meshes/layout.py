"""The outline of one wall: its two sides, their supports, and its openings."""

from collections.abc import Mapping, Sequence

import attrs
import numpy as np

from structfrag.core.arrays import BoolArray, FloatArray, Quantity, single
from structfrag.loads.distribution import PressureDistribution
from structfrag.mechanics.meshes.lines import gauss_points
from structfrag.mechanics.meshes.openings import TOUCHING, Opening

ACROSS, UP = 0, 1
ENDS = ("left", "right"), ("bottom", "top")
# For each edge: the side of the wall that it ends, and whether it is the first or the last end.
EDGES = {edge: (way, end) for way in (UP, ACROSS) for end, edge in enumerate(ENDS[way])}


@attrs.frozen(kw_only=True)
class Hole:
    """An opening. `spans` holds its first and last position across the wall, and then up it."""

    spans: tuple[tuple[float, float], ...]
    passes_load: bool


@attrs.frozen(kw_only=True)
class Side:
    """One direction of the wall. `load_edges` are the positions at which the pressure jumps or
    bends. If everything is symmetric about the middle, the side `is_mirrored`, and the mesh covers
    its first half.
    """

    length: float
    ends: tuple[str, str]
    load_edges: tuple[float, ...]
    is_mirrored: bool = False

    @property
    def meshed(self) -> float:
        return self.length / 2 if self.is_mirrored else self.length


@attrs.frozen(kw_only=True, eq=False)
class Layout:
    """The outline of a wall. `sides` are the direction across it and the direction up it."""

    sides: tuple[Side, Side]
    holes: Sequence[Hole]
    distribution: PressureDistribution

    def is_solid(self, x: FloatArray, y: FloatArray) -> BoolArray:
        """Whether each point is outside all openings: a row per `y` and a column per `x`."""
        solid = np.ones((len(y), len(x)), dtype=bool)
        for hole in self.holes:
            (left, right), (bottom, top) = hole.spans
            solid &= ~np.outer((bottom < y) & (y < top), (left < x) & (x < right))
        return solid

    def intensity(self, x: FloatArray, y: FloatArray) -> FloatArray:
        """The local pressure divided by the load's: a row per `y` and a column per `x`."""
        breadth, height = (side.length for side in self.sides)
        position, across = np.meshgrid(y / height, x / breadth, indexing="ij")
        found = self.distribution.intensity_on_face(position, across, height, breadth)
        return np.asarray(np.broadcast_to(found, position.shape), dtype=float)

    def hole_edges(self, way: int) -> list[float]:
        """The positions along a side at which an opening starts or ends inside the wall."""
        edges = {at for hole in self.holes for at in hole.spans[way]}
        return sorted(edges - {0.0, self.sides[way].length})

    def load_cuts(self, way: int, panels: int, further: Sequence[float] = ()) -> FloatArray:
        """Symmetric positions along a side, between which the pressure is smooth."""
        side = self.sides[way]
        even = np.linspace(0, side.length, panels + 1)
        cuts = np.concatenate([even, side.load_edges, self.hole_edges(way), further])
        return np.unique(np.append(cuts, side.length - cuts).clip(0, side.length).round(12))


def layout_of(
    sizes: tuple[float, float],
    edges: Mapping[str, str],
    openings: Sequence[Opening],
    distribution: PressureDistribution,
) -> Layout:
    """The outline of a wall. `sizes` are the breadth and the height. The `distribution` has plain
    numbers.
    """
    shares = distribution.edges_across(sizes[ACROSS]), distribution.edges(sizes[UP])
    across, up = (
        Side(
            length=size,
            ends=(edges[first], edges[last]),
            load_edges=tuple(sorted(size * single(at) for at in own if 0 < single(at) < 1)),
        )
        for size, (first, last), own in zip(sizes, ENDS, shares, strict=True)
    )
    layout = Layout(sides=(across, up), holes=_holes(openings, sizes), distribution=distribution)
    across, up = (
        attrs.evolve(side, is_mirrored=_is_symmetric(layout, way))
        for way, side in enumerate(layout.sides)
    )
    return attrs.evolve(layout, sides=(across, up))


def _holes(openings: Sequence[Opening], sizes: tuple[float, float]) -> list[Hole]:
    """The openings, with edges merged if very close, since a thin cell would spoil the matrix."""
    known = [[0.0, size, size / 2] for size in sizes]

    def snapped(way: int, at: float) -> float:
        known[way].append(at)
        return next(other for other in known[way] if abs(other - at) < TOUCHING)

    def span(way: int, start: Quantity, size: Quantity) -> tuple[float, float]:
        return snapped(way, single(start)), snapped(way, single(start + size))

    return [
        Hole(
            spans=(span(ACROSS, each.left, each.width), span(UP, each.bottom, each.height)),
            passes_load=each.load == "edges",
        )
        for each in openings
    ]


def _is_symmetric(layout: Layout, way: int) -> bool:
    side = layout.sides[way]

    def described(hole: Hole, *, turned: bool) -> tuple[float, ...]:
        own = [side.length - at for at in hole.spans[way][::-1]] if turned else hole.spans[way]
        return tuple(np.round([*own, *hole.spans[1 - way], hole.passes_load], 7))

    holes = {described(hole, turned=False) for hole in layout.holes}
    images = {described(hole, turned=True) for hole in layout.holes}
    if side.ends[0] != side.ends[1] or holes != images:
        return False
    x, y = (gauss_points(layout.load_cuts(each, 16), 2)[0].ravel() for each in (ACROSS, UP))
    pressure = layout.intensity(x, y)
    return bool(np.allclose(pressure, np.flip(pressure, axis=1 - way), rtol=1e-9, atol=1e-12))
