"""Cuts, Gauss points, loads, averages and interpolation along one side of a mesh."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import attrs
import numpy as np
import scipy
from numpy.typing import ArrayLike

from structfrag.core.arrays import FloatArray
from structfrag.core.errors import InputError
from structfrag.loads.distribution import PressureDistribution, panel_forces

_SAMPLES = np.sin(np.linspace(0, np.pi / 2, 129)) ** 2
# A new cell grows to its full length while the room for it rises between these shares of a cell.
_BIRTH = 0.1, 0.5
_SHORTEST_CELL = 1e-3


def graded_cuts(
    breaks: Sequence[float],
    size: float,
    finest: Mapping[float, float],
    growth: float,
    fewest: Sequence[int],
) -> FloatArray:
    """The edges of cells between `breaks`, with at least `fewest` in each stretch.

    Cells are `size` long, or shorter near the places in `finest`. There they have the given length,
    which rises by `growth` times the distance.
    """
    cuts = [breaks[0]]
    for (start, end), least in zip(pairwise(breaks), fewest, strict=True):
        x, passed = _cells_passed(start, end, size, finest, growth)
        count = max(round(passed[-1] + 0.2), least)
        cuts += [*np.interp(passed[-1] * np.arange(1, count) / count, passed, x), end]
    return np.array(cuts)


def growing_cuts(
    start: float,
    end: float,
    size: float,
    finest: Mapping[float, float],
    growth: float,
    least: float,
) -> FloatArray:
    """The inner cuts of one stretch of `graded_cuts`, as continuous functions of its length.

    A new cell starts with no length, at the cut in the middle, and grows to the size of the others.
    The stretch may run backwards, which gives the mirror image.
    """
    x, passed = _cells_passed(start, end, size, finest, growth)
    whole, rest = divmod(max(passed[-1], least), 1)
    shares = np.ones(int(whole))
    if (newest := np.interp(rest, _BIRTH, (0, 1))) > _SHORTEST_CELL:
        shares = np.insert(shares, (len(shares) + 1) // 2, newest)
    return np.asarray(np.interp(passed[-1] * shares.cumsum()[:-1] / shares.sum(), passed, x))


def _cells_passed(
    start: float, end: float, size: float, finest: Mapping[float, float], growth: float
) -> tuple[FloatArray, FloatArray]:
    """Places along a stretch, and the number of cells of the wanted length up to each."""
    x = start + (end - start) * _SAMPLES
    middles = (x[1:] + x[:-1]) / 2
    sizes = [length + growth * np.abs(middles - at) for at, length in finest.items()]
    local_size = np.min([np.full(len(middles), size), *sizes], axis=0)
    return x, np.append(0.0, np.cumsum(np.abs(np.diff(x)) / local_size))


def gauss_points(cuts: FloatArray, count: int) -> tuple[FloatArray, FloatArray]:
    """Positions and weights, with a row for each cell."""
    nodes, weights = np.polynomial.legendre.leggauss(count)
    half = np.diff(cuts)[:, np.newaxis] / 2
    return cuts[:-1, np.newaxis] + half * (nodes + 1), half * weights


@attrs.frozen(kw_only=True, eq=False)
class PointForces:
    """Forces in N on each metre of width, at rising positions in m, for a pressure of 1 Pa."""

    position: FloatArray
    force: FloatArray


def point_forces(distribution: PressureDistribution, nodes: ArrayLike) -> PointForces:
    """The load on one strip as many small forces, which integrate it over each element.

    `nodes` are the ends of the elements in m, from zero at the foot to the length at the head.
    """
    ends = np.asarray(nodes, dtype=float)
    if ends.ndim != 1 or ends[0] != 0 or not np.all(np.diff(ends) > 0):
        raise InputError("must be one row of positions that rise from zero.", field="nodes")
    panels = panel_forces(distribution, ends[-1], ends[np.newaxis] / ends[-1])
    return PointForces(
        position=ends[-1] * panels.position.ravel(), force=ends[-1] * panels.force.ravel()
    )


def window_means(weights: FloatArray, window: float, *, is_mirrored: bool) -> FloatArray:
    """The matrix of the means over a `window` around each of a run of points.

    A window is shifted to stay inside the run, which goes on past its last point if mirrored.
    """
    count = len(weights)
    lengths = np.append(weights, weights[::-1]) if is_mirrored else weights
    edges = np.append(0.0, lengths.cumsum())
    window = min(window, edges[-1])
    middles = (edges[:count] + edges[1 : count + 1])[:, np.newaxis] / 2
    start = np.clip(middles - window / 2, 0.0, edges[-1] - window)
    if is_mirrored:
        start[-1] = edges[count] - window / 2
    shares = np.diff(np.clip(edges, start, start + window)) / window
    return np.asarray(shares[:, :count] + shares[:, : count - 1 : -1] if is_mirrored else shares)


def interpolation(at: FloatArray, known: FloatArray) -> FloatArray:
    """The matrix that takes values at rising `known` places along straight lines to others."""
    return np.column_stack([np.interp(at, known, unit) for unit in np.eye(len(known))])


def extrapolation(at: FloatArray, known: FloatArray) -> FloatArray:
    """The matrix of `interpolation`, with the end segments extended past the known places."""
    return np.asarray(scipy.interpolate.make_interp_spline(known, np.eye(len(known)), k=1)(at))


def folded(position: FloatArray, side: float, *, is_mirrored: bool) -> FloatArray:
    """Where places along a whole side lie in a model of its first half."""
    return np.minimum(position, side - position) if is_mirrored else position
