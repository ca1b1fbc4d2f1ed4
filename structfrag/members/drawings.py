"""Drawings of one wall with its supports and its load."""

from collections.abc import Iterator

import numpy as np

from structfrag.core.views import Area, Arrow, Axis, Figure, Line, Map, Value
from structfrag.loads.distribution import PressureDistribution, panel_forces
from structfrag.members.geometry import Geometry

# A point load's intensity is all but infinite, so the drawing stops at this one.
_GREATEST_INTENSITY = 20.0
_EDGE_LINES = {"free": (":", 1.0), "simple": ("-", 1.5), "fixed": ("-", 5.0)}
_OPENINGS = {
    "edges": ("opening, load carried by its edges", "0.97"),
    "lost": ("opening, not loaded", "1"),
}


def side_view(geometry: Geometry, distribution: PressureDistribution, axial_load: float) -> Figure:
    """A strip with its supports, and the load beside it."""
    length = float(geometry.length)
    edges = geometry.edges
    panels = panel_forces(distribution, length)
    widths = np.diff(panels.cuts)[0]
    height, intensity = panels.position[0, widths > 0] * length, panels.intensity[0, widths > 0]
    point = (intensity > _GREATEST_INTENSITY) & (widths[widths > 0, np.newaxis] < 1e-4)
    levels, spread = height.ravel(), np.where(point, 0.0, intensity).ravel()
    reach = float(np.abs(spread).max()) or 1.0
    arrows = np.linspace(0, length, 15)[1:-1]
    back = -0.08 * reach
    marks: list[Line | Area | Arrow] = [
        Line(spread, levels, colour=0, width=1),
        Area([0, *spread, 0], [0, *levels, length]),
        *(
            Arrow([size, 0], [level, level])
            for size, level in zip(np.interp(arrows, levels, spread), arrows, strict=True)
            if abs(size) > 0.08 * reach
        ),
        *(Arrow([reach, 0], [at, at], "Point load") for at in height[point][::3]),
        Area([back, 0, 0, back], [0, 0, length, length], colour="0.85", solid=True),
        *_support(edges["bottom"], back, 0.0, -length),
        *_support(edges["top"], back, length, length),
    ]
    if axial_load:
        force = str(Value(axial_load, "N", "g"))
        marks.append(Arrow([back / 2] * 2, [1.2 * length, 1.07 * length], force, "0.15"))
    sides = 1.1 * reach, min(-0.3 * reach, 1.1 * spread.min())
    return Figure(
        f"The wall from the side. Supports: {', '.join(map(' '.join, edges.items()))}.",
        Axis("Local pressure / load pressure", limits=sides),
        Axis("Height", "m", limits=(-0.1 * length, (1.22 if axial_load else 1.1) * length)),
        marks,
    )


def front_view(geometry: Geometry, distribution: PressureDistribution) -> Figure:
    """A panel with its supports, its openings and its load."""
    right, top = float(geometry.breadth), float(geometry.length)
    share = (np.arange(60) + 0.5) / 60
    load = distribution.intensity_on_face(share[:, np.newaxis], share, top, right)
    load = np.broadcast_to(load, (60, 60))
    x, y = np.array([0, right, right, 0]), np.array([0, 0, top, top])
    marks: list[Area | Line | Map] = [Area(x, y, colour="0.85")]
    if np.ptp(load):
        marks = [Map(share * right, share * top, load, "Relative pressure")]
    for each in geometry.openings:
        ends = each.left + each.width * (x > 0), each.bottom + each.height * (y > 0)
        marks.append(Area(*ends, *_OPENINGS[each.load], solid=True))
    corners = {"bottom": [0, 1], "top": [3, 2], "left": [0, 3], "right": [1, 2]}
    for edge, held in geometry.edges.items():
        style, width = _EDGE_LINES[held]
        marks.append(Line(x[corners[edge]], y[corners[edge]], held, style, "0.15", width))
    axes = Axis("Breadth", "m"), Axis("Height", "m")
    return Figure("Front view of the wall.", *axes, marks, to_scale=True, legend="below")


def _support(held: str, back: float, level: float, outward: float) -> Iterator[Area]:
    if held == "fixed":
        x, y = np.array([2.25, -1.25, -1.25, 2.25]), np.array([0, 0, 0.06, 0.06])
        yield Area(back * x, level + outward * y, colour="0.45", solid=True)
    elif held == "simple":
        x, y = np.array([1, 2, 2]), np.array([0, -0.04, 0.04])
        yield Area(back * x, level + outward * y, colour="1", solid=True)
