"""Finds the smallest peak pressure that collapses each wall of a batch.

A stronger pulse can be survived where a weaker one is not, so a root of `usage = 1` may not be the
first. From each root found, the search therefore sweeps down to a pressure that is safe for sure.
"""

from collections.abc import Callable, Mapping
from functools import reduce
from typing import Any, TypeAlias

import attrs
import numpy as np

from structfrag.core.arrays import BoolArray, FloatArray, IntArray, Quantity, per_wall
from structfrag.core.batch import among
from structfrag.core.errors import AnalysisError
from structfrag.core.fields import quantity
from structfrag.integrators.exact import Exact
from structfrag.integrators.oscillator import Oscillator
from structfrag.integrators.system import USAGE, Recording
from structfrag.loads.signal import Signal

# For some walls under one peak each: the utilisation by failure mode, and the greatest minus one.
Usages: TypeAlias = Callable[[FloatArray, IntArray], Mapping[str, Quantity]]
Excess: TypeAlias = Callable[[FloatArray, IntArray], FloatArray]

# Motion is followed this far past collapse, so that the root finder sees a slope on both sides.
OVERSHOOT = 1.3

# The sweep misses no collapse as long as usage never falls faster than this against the logarithm
# of the peak, and the range of peaks that collapse is no narrower than the finest stride. Where the
# duration grows with the peak, the bound grows with the pulse's power to resonate.
STEEPEST_FALL = 4.0
_FINEST_STRIDE = 1e-3
_MOST_ROUNDS = 60


def search_tolerance() -> Any:
    """Declare the field by which a user sets how closely a dynamic capacity is found."""
    return quantity(
        default=None,
        at_least=1e-9,
        below=0.1,
        doc="Relative tolerance of the search for a dynamic capacity; by default the model's own.",
    )


def smallest_collapsing_peak(
    usages: Usages, signal: Signal, *, static: FloatArray, elastic: FloatArray, tolerance: Quantity
) -> FloatArray:
    """The smallest peak that causes failure in any mode, to a relative `tolerance` and on its
    failing side.

    `static` is the quasi-static capacity, and `elastic` a pressure up to which a wall is linear.
    """

    def excess(peak: FloatArray, walls: IntArray) -> FloatArray:
        with among(walls):
            values = per_wall(reduce(np.maximum, usages(peak, walls).values()), len(walls)) - 1
        if not np.isfinite(values).all():
            wall = int(walls[np.argmin(np.isfinite(values))])
            raise AnalysisError(
                "the time response gave a utilisation that is not finite.", wall=wall
            )
        # Exactly one is collapse, but it is no root: a model may never report more than one.
        return np.where(values == 0, 1e-12, values)

    found = np.empty(len(static))
    walls: IntArray = np.arange(len(static))
    start, safe = static, elastic / signal.greatest_amplification()
    fall = per_wall(steepest_fall(signal), len(static))
    allowed = per_wall(tolerance, len(static))
    while len(walls):
        ends, excesses = _bracket(excess, start, walls)
        # The root finder takes one tolerance for all of its walls.
        for each in np.unique(allowed[walls]):
            own = allowed[walls] == each
            ends[:, own], excesses[:, own] = _narrow(
                excess, ends[:, own], excesses[:, own], walls[own], each
            )
        found[walls] = ends[1]
        lower = _sweep(excess, ends[0], excesses[0], walls, safe[walls], fall[walls])
        walls, start = walls[np.isfinite(lower)], lower[np.isfinite(lower)]
    return found


def steepest_fall(signal: Signal) -> FloatArray:
    """How fast the utilisation can fall against the logarithm of the peak."""
    resonance = np.where(signal.duration_per_peak > 0, signal.sensitivity_to_duration() / 2, 1.0)
    return np.asarray(STEEPEST_FALL * np.maximum(resonance, 1.0))


def _bracket(excess: Excess, start: FloatArray, walls: IntArray) -> tuple[FloatArray, FloatArray]:
    """A peak that is survived (row 0) below one that is not (row 1), and the excess of each."""
    ends, excesses = np.full((2, 2, len(walls)), np.nan)
    rows: IntArray = np.arange(len(walls))
    peak = start
    for attempt in range(_MOST_ROUNDS):
        values = excess(peak, walls[rows])
        side = (values > 0).astype(int)
        ends[side, rows], excesses[side, rows] = peak, values
        still_open = np.isnan(ends[:, rows]).any(axis=0)
        if not still_open.any():
            return ends, excesses
        stride = np.abs(np.log(np.clip(values + 1, 1e-2, OVERSHOOT))) / 2 + 0.02 * (attempt + 1)
        peak = peak * np.exp(np.where(values > 0, -stride, stride))
        rows, peak = rows[still_open], peak[still_open]
    raise AnalysisError(
        f"no peak pressure from {start[rows[0]]:.4g} to {peak[0]:.4g} Pa separates collapse from "
        "survival.",
        wall=int(walls[rows[0]]),
    )


def _narrow(
    excess: Excess, ends: FloatArray, excesses: FloatArray, walls: IntArray, tolerance: float
) -> tuple[FloatArray, FloatArray]:
    from scipy.optimize.elementwise import find_root  # Slow to import.

    def unless_known(peak: FloatArray, rows: IntArray) -> FloatArray:
        for side in (0, 1):
            if np.array_equal(peak, ends[side, rows]):
                return np.array(excesses[side, rows])
        return excess(peak, walls[rows])

    result = find_root(
        unless_known,
        (ends[0], ends[1]),
        args=(np.arange(len(walls)),),
        tolerances={"xrtol": tolerance, "fatol": 0.0},
    )
    if not np.all(result.success):
        wall = int(walls[np.argmin(result.success)])
        raise AnalysisError("the search for the collapse pressure did not converge.", wall=wall)
    return np.array(result.bracket), np.array(result.f_bracket)


def _sweep(
    excess: Excess,
    peak: FloatArray,
    values: FloatArray,
    walls: IntArray,
    safe: FloatArray,
    fall: FloatArray,
) -> FloatArray:
    """A lower peak that also collapses, or NaN. Strides grow with the margin to collapse."""
    lower = np.full(len(walls), np.nan)
    rows: IntArray = np.arange(len(walls))
    while True:
        peak = peak * np.exp(np.minimum(values / fall[rows], -_FINEST_STRIDE))
        going = (values < 0) & (peak > safe[rows])
        if not going.any():
            return lower
        rows, peak = rows[going], peak[going]
        values = excess(peak, walls[rows])
        lower[rows[values > 0]] = peak[values > 0]


def peak_of_further_mode(
    usage: Excess, signal: Signal, *, bending: FloatArray, static: FloatArray, tolerance: Quantity
) -> FloatArray:
    """The smallest peak at which a brittle mode, such as shear, reaches a utilisation of one.

    `static` is the quasi-static capacity in that mode. Above the peak that fails the wall in
    `bending` there is no motion to follow, so the utilisation is assumed proportional to the peak.
    """
    survived = bending * (1 - 2 * tolerance)
    per_peak = usage(survived, np.arange(len(bending))) / survived

    def usages(peak: FloatArray, walls: IntArray) -> dict[str, FloatArray]:
        found = per_peak[walls] * peak
        if len(below := np.flatnonzero(peak < survived[walls])):
            found[below] = usage(peak[below], walls[below])
        return {"mode": found}

    start = 1 / per_peak
    return smallest_collapsing_peak(
        usages, signal, static=start, elastic=np.minimum(start, static) / 2, tolerance=tolerance
    )


def hangs_on_no_damping(spring: Oscillator, signal: Signal, capacity: FloatArray) -> BoolArray:
    """Whether 2 % of damping would let each undamped spring survive 1.1 times its capacity."""
    critical = 2 * np.sqrt(spring.stiffness[:, 0] * spring.mass[:, 0])
    damped = attrs.evolve(spring, damping=0.02 * critical)
    motion = Exact().integrate(damped, signal.history(1.1 * capacity), Recording())
    return np.asarray((spring.damping == 0) & (motion.greatest[:, USAGE] < 1))
