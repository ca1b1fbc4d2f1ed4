"""The reactions along the edges of an elastic plate."""

import numpy as np

from structfrag.core.arrays import FloatArray
from structfrag.mechanics.elastic.sheet import ElasticSheet
from structfrag.mechanics.meshes.cells import HELD
from structfrag.mechanics.meshes.layout import ACROSS, EDGES, UP
from structfrag.mechanics.meshes.lines import window_means

_METRE = 1.0


def edge_forces(sheet: ElasticSheet, forces: FloatArray) -> dict[str, FloatArray]:
    """For each supported edge: its total force (row 0) and its greatest force on one metre (row 1),
    with a column for each load's unbalanced `forces`. The totals add up to the load."""
    splines = sheet.splines
    held = [each.deflection == HELD for each in splines]
    # Two edges share the force at their corner.
    forces = forces / np.add.outer(1 * held[UP], 1 * held[ACROSS]).clip(1)
    found = {}
    for edge, (way, end) in EDGES.items():
        if splines[way].side.ends[end] == "free":
            continue
        rows = held[way] & ((np.arange(len(held[way])) >= len(held[way]) // 2) == end)
        nodal = np.compress(rows, forces, axis=2 - way).sum(axis=2 - way)
        along = splines[1 - way]
        values, weights = along.cubic(along.points.ravel()), along.weights.ravel()
        line = nodal / (weights @ values) @ values.T
        means = line @ window_means(weights, _METRE, is_mirrored=False).T
        found[edge] = np.array([nodal.sum(axis=1), means.max(axis=1)])
    return found
