"""What holds for a strip with one span, which is the shape of a member unless it says otherwise."""

from collections.abc import Iterator, Mapping

import numpy as np

from structfrag.core.arrays import FloatArray, Mask, Quantity, columns
from structfrag.core.batch import batch_size
from structfrag.core.errors import UnsupportedError
from structfrag.core.views import Area, Arrow, Axis, Figure, Line, Value
from structfrag.loads.distribution import PressureDistribution, panel_forces
from structfrag.mechanics.strip.statics import CLAMPS, span_of
from structfrag.members.validity import bare_edge_flags
from structfrag.sections.base import Section
from structfrag.sections.bending import limit_point
from structfrag.sections.cracking import cracks_after_failing
from structfrag.sections.parts import mirrored, thickness_of

# How the bottom and the top are held.
ENDS = {
    "simple": ("simple", "simple"),
    "fixed": ("fixed", "fixed"),
    "propped": ("fixed", "simple"),
    "cantilever": ("fixed", "free"),
}
STOCKY = (
    "The span is less than 5 times the thickness, so beam theory does not hold. Check the wall as "
    "a deep member, with another method."
)
_BRITTLE = (
    "The cracking moment is above the ultimate moment, so the wall would fail without warning as "
    "soon as it cracks. Add reinforcement at the face in tension."
)
# A point load's intensity is all but infinite, so the drawing stops at this one.
_GREATEST_INTENSITY = 20.0


def span_flags(section: Section, length: Quantity, ends: tuple[str, str]) -> dict[str, Mask]:
    """The warnings about one span of the section, with the given supports at its `ends`."""
    parts = section.parts()
    main = mirrored(parts) if {*ends} == {"fixed", "free"} else parts
    flags: dict[str, Mask] = {
        STOCKY: length < 5 * thickness_of(parts),
        _BRITTLE: cracks_after_failing(main, batch_size(section), section.axial_load),
    }
    return flags | (bare_edge_flags(parts) if "fixed" in ends else {})


def pressure_at_shear(
    resistance: FloatArray,
    reactions: FloatArray,
    capacity: FloatArray,
    *,
    section: Section,
    support: str,
    length: Quantity,
    distribution: PressureDistribution,
) -> Quantity:
    """The pressure at which an end reaches its `resistance`, from the `reactions` at `capacity`.

    Each end takes its elastic share of the load until a fixed one forms a hinge. From there its
    reaction is taken to grow in a straight line, which errs on the safe side.
    """
    try:
        span = span_of(distribution, length)
    except UnsupportedError:
        return np.inf
    moments, area = (
        span.end_moments(CLAMPS[support]),
        columns([section.width * length], len(capacity)),
    )
    elastic = area * (span.reactions + moments - moments[:, ::-1])
    hinge = limit_point(
        mirrored(section.parts()), batch_size(section), section.axial_load, ultimate=True
    )
    hinged = np.minimum(hinge[0].moment / (area[:, 0] * length * moments.max(axis=1)), capacity)
    hinged, top = hinged[:, np.newaxis], capacity[:, np.newaxis]
    rest = (resistance - elastic * hinged) / np.maximum(reactions - elastic * hinged, 1e-12)
    later = np.where(rest <= 1, hinged + rest * (top - hinged), np.inf)
    return np.asarray(
        np.where(rest <= 0, resistance / np.maximum(elastic, 1e-12), later).min(axis=1)
    )


def side_view(
    distribution: PressureDistribution, length: float, axial_load: float, edges: Mapping[str, str]
) -> Figure:
    """The wall with its supports, and the load beside it."""
    panels = panel_forces(distribution, length)
    widths = np.diff(panels.cuts)[0]
    height, intensity = panels.position[0, widths > 0] * length, panels.intensity[0, widths > 0]
    point = (intensity > _GREATEST_INTENSITY) & (widths[widths > 0, np.newaxis] < 1e-4)
    levels, spread = height.ravel(), np.where(point, 0.0, intensity).ravel()
    reach, arrows = float(np.abs(spread).max()) or 1.0, np.linspace(0, length, 15)[1:-1]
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


def _support(held: str, back: float, level: float, outward: float) -> Iterator[Area]:
    if held == "fixed":
        x, y = np.array([2.25, -1.25, -1.25, 2.25]), np.array([0, 0, 0.06, 0.06])
        yield Area(back * x, level + outward * y, colour="0.45", solid=True)
    elif held == "simple":
        x, y = np.array([1, 2, 2]), np.array([0, -0.04, 0.04])
        yield Area(back * x, level + outward * y, colour="1", solid=True)
