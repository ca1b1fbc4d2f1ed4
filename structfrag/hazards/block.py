"""A block that slides on a polyline with Voellmy's friction, solved exactly on each segment."""

import math

import numpy as np

from structfrag.core.arrays import FloatArray, IntArray
from structfrag.core.compiled import compiled
from structfrag.hazards.events import GRAVITY

# Velocities along the path are counted in bins this wide, in m/s.
BIN_WIDTH = 0.05
BINS = 3000


@compiled
def slide(
    distance: FloatArray,
    elevation: FloatArray,
    watched: IntArray,
    stations: IntArray,
    start: FloatArray,
    depth: FloatArray,
    friction: FloatArray,
    turbulence: FloatArray,
) -> tuple[FloatArray, FloatArray, IntArray]:
    """Each block's runout and its velocity at the `watched` points, and a histogram at `stations`.

    Distances are horizontal. For each point, `watched` gives its row of the velocities and
    `stations` its row of the histogram, or -1. Speed is kept at a change of slope. Along the
    ground, d(v²)/ds = 2 g (sin ψ - μ cos ψ - v² / (ξ h)).
    """
    run, drop = np.diff(distance), -np.diff(elevation)
    lengths = np.hypot(run, drop)
    sines, cosines = drop / lengths, run / lengths
    runout = start.copy()
    velocity = np.zeros((watched.max() + 1, len(start)))
    counts = np.zeros((stations.max() + 1, BINS), dtype=np.int64)
    for event in range(len(start)):
        scale = turbulence[event] * depth[event]
        if scale <= 0:
            continue
        squared = 0.0
        decay = 2 * GRAVITY / scale
        first = np.searchsorted(distance, start[event], side="right") - 1
        for segment in range(first, len(run)):
            length = (distance[segment + 1] - runout[event]) / cosines[segment]
            terminal = scale * (sines[segment] - friction[event] * cosines[segment])
            after = terminal + (squared - terminal) * math.exp(-decay * length)
            if after <= 0:
                if squared > 0 and terminal < 0:
                    runout[event] += cosines[segment] * math.log1p(-squared / terminal) / decay
                break
            point = segment + 1
            squared = after
            runout[event] = distance[point]
            if watched[point] >= 0:
                velocity[watched[point], event] = math.sqrt(squared)
            if stations[point] >= 0:
                counts[stations[point], min(int(math.sqrt(squared) / BIN_WIDTH), BINS - 1)] += 1
    return runout, velocity, counts
