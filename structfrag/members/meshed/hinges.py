"""The plastic hinges that form in the pushover of one beam."""

import numpy as np

from structfrag.core.arrays import FloatArray, IntArray
from structfrag.mechanics.finite_elements.beams import BeamSections
from structfrag.mechanics.finite_elements.path import Path
from structfrag.members.geometry import Hinge


def hinges_along(path: Path, sections: BeamSections) -> list[Hinge]:
    """A hinge for each stretch of the span that is bent one way at the end, and has yielded."""
    steps = range(path.pressure.shape[1])
    strains = np.vstack([path.supported.deformation(path.at(step)[1]) for step in steps])
    gauge = sections.first_yield
    # The axes are step, point and edge of a part.
    at_edges = strains[:, 0, :, np.newaxis] + strains[:, 1, :, np.newaxis] * gauge.offset
    usage = np.maximum(at_edges * gauge.per_tension, -at_edges * gauge.per_compression).max(axis=2)
    turns = np.flatnonzero(np.diff(strains[-1, 1] > 0)) + 1
    return [
        _hinge(points, sections, path.pressure[0], np.abs(strains[:, 1]), usage)
        for points in np.split(np.arange(usage.shape[1]), turns)
        if usage[-1, points].max() > 1.01
    ]


def _hinge(
    points: IntArray,
    sections: BeamSections,
    pressure: FloatArray,
    curvature: FloatArray,
    usage: FloatArray,
) -> Hinge:
    """Its length is its plastic rotation over the greatest plastic curvature that is judged."""
    weights = sections.weights[0]
    edges = np.append(0.0, weights.cumsum())
    most = usage[:, points].max(axis=1)
    last_elastic = max(int(np.argmax(most > 1)) - 1, 1)
    around = slice(last_elastic - 1, last_elastic + 1)
    # The curve bends at yield, so the last elastic step is carried on to it.
    share = (1 - most[last_elastic]) / np.diff(most[around])[0]
    at_yield, bent = (
        np.clip(
            each[last_elastic] + share * np.diff(each[around])[0],
            *np.sort(each[[last_elastic, last_elastic + 1]]),
        )
        for each in (pressure, curvature[:, points].max(axis=1))
    )
    plastic = np.zeros(len(weights))
    plastic[points] = (curvature[-1, points] - bent).clip(0)
    rotation = np.append(0.0, (plastic * weights).cumsum())
    greatest = plastic.max()
    if window := sections.ultimate.window[0]:
        starts = np.append(edges, edges - window).clip(0, edges[-1] - window)
        within = np.interp(starts + window, edges, rotation) - np.interp(starts, edges, rotation)
        greatest = within.max() / window
    # A hinge at a fixed end acts at that end.
    ends = {0: 0.0, len(weights) - 1: edges[-1]}
    centre = np.average(edges[:-1] + weights / 2, weights=plastic * weights + 1e-300)
    return Hinge(
        position=float(ends.get(int(plastic.argmax()), centre)),
        pressure=float(at_yield),
        length=float(rotation[-1] / max(greatest, 1e-300)),
    )
