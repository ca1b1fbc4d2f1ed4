"""The shear along the edges of a panel, from the part of the face that each edge carries.

A point belongs to the nearest supported edge. A fixed edge reaches tan 60° times as far as a simple
one, which gives a long wall the reactions of a strip. The load runs straight to its edge.
"""

import math
from collections.abc import Mapping

import numpy as np

from structfrag.core.arrays import FloatArray, Quantity, per_wall
from structfrag.mechanics.shear.stations import spared_load
from structfrag.mechanics.strip.statics import Span

_REACH = {"free": 0.0, "simple": 1.0, "fixed": math.sqrt(3)}
_OPPOSITE = {"bottom": "top", "top": "bottom", "left": "right", "right": "left"}
_HEIGHTS = np.linspace(0, 1, 65)


def edge_loads(
    edges: Mapping[str, str],
    span: Span,
    length: FloatArray,
    breadth: FloatArray,
    spared: Mapping[str, Quantity],
) -> dict[str, tuple[FloatArray, FloatArray]]:
    """For each supported edge under a pressure of one: its greatest shear force per length, at
    the distance `spared` from it, and the length of the strip that brings that force."""
    reach = {edge: _REACH[held] for edge, held in edges.items()}
    up, across = reach["bottom"] + reach["top"], reach["left"] + reach["right"]
    ridge = np.minimum(length / up if up else np.inf, breadth / across if across else np.inf)
    shape = len(length), span.cuts.shape[1]
    cuts, passed = np.broadcast_to(span.cuts, shape), np.broadcast_to(span.below, shape)

    def below(share: FloatArray) -> FloatArray:
        """The load under shares of the height, which have one row for each wall."""
        rows = zip(share, cuts, passed, strict=True)
        return np.asarray([np.interp(*row) for row in rows] * length[:, np.newaxis])

    found = {}
    for edge in (edge for edge in edges if reach[edge]):
        near = np.minimum(per_wall(spared[edge], len(length)), reach[edge] * ridge / 4)
        if edge in ("bottom", "top"):
            far = reach[edge] * ridge
            shares = np.column_stack([0 * near, near, 2 * near, far]) / length[:, np.newaxis]
            loads = below(shares if edge == "bottom" else 1 - shares)
            first, second, own = np.abs(loads[:, [1, 2, 3]] - loads[:, [0, 1, 0]]).T
            if reach[_OPPOSITE[edge]] or edges[edge] == "fixed":
                # The side edges can only relieve a strip, and do so least near its own ends.
                reactions = span.elastic_reactions((edges["bottom"], edges["top"]))
                alone = length * reactions[:, int(edge == "top")]
                own = np.minimum(alone, np.maximum(own, alone * far * up / (reach[edge] * length)))
            most = spared_load(second, own - first, 2 * near / length)
            found[edge] = np.maximum(own - np.minimum(first, most), 0.0), far
        else:
            # A load along a line spreads over the edge, here over twice the control distance.
            half = np.maximum(near / length, 1 / 64)[:, np.newaxis]
            low, high = (np.clip(_HEIGHTS + way * half, 0, 1) for way in (-1, 1))
            intensity = (below(high) - below(low)) / ((high - low) * length[:, np.newaxis])
            room = np.tile((breadth / across)[:, np.newaxis], len(_HEIGHTS))
            for end, distance in (("bottom", _HEIGHTS), ("top", 1 - _HEIGHTS)):
                if reach[end]:
                    room = np.minimum(room, np.outer(length, distance) / reach[end])
            force = intensity * (reach[edge] * room - near[:, np.newaxis])
            worst = np.arange(len(length)), force.argmax(axis=1)
            found[edge] = force[worst].clip(0), reach[edge] * room[worst]
    return found


def half_strip(
    force: FloatArray, run: FloatArray, spared: Quantity, edge: str, edges: Mapping[str, str]
) -> tuple[FloatArray, FloatArray]:
    """The shear forces and moments at the stations of an evenly loaded strip from an edge.

    Its shear is `force` at `spared` from the edge, and zero at `run`.
    """
    near = np.minimum(spared, run / 4)
    inner = near[:, np.newaxis] + np.outer(run - near, [0.15, 0.3, 0.5, 0.75, 1.0, 1.0, 1.0])
    x = np.column_stack([0 * near, near, np.maximum(inner, 2 * near[:, np.newaxis])])
    load, run = (force / (run - near).clip(1e-12))[:, np.newaxis], run[:, np.newaxis]
    # The moment is that of a cantilever, or of a strip that is fixed at both ends.
    lever = 1 / 2 if edges[_OPPOSITE[edge]] == "free" else 1 / 3
    at_the_edge = (edges[edge] == "fixed") * lever * load * run**2
    return load * (run - x), load * x * (run - x / 2) - at_the_edge
