"""Fragility curves as the damage parameters that pelicun reads."""

import re
from collections.abc import Mapping, Sequence
from typing import TypeAlias

import numpy as np
import scipy

from structfrag.core.arrays import FloatArray
from structfrag.core.errors import InputError
from structfrag.core.views import Table
from structfrag.fragility.curve import FragilityCurve

Components: TypeAlias = Mapping[str, FragilityCurve | Sequence[FragilityCurve]]

_DEMAND = {
    "Incomplete": "0",
    # The only pressure that pelicun knows. A subtype keeps it apart from real wind.
    "Demand-Type": "Peak Wind Pressure|Avalanche",
    "Demand-Unit": "Pa",
    "Demand-Offset": "0",
    # With 0, pelicun would multiply the demand by 1.2.
    "Demand-Directional": "1",
}
# A curve with a median and a dispersion is written as lognormal if it is so at these scores.
_SCORES = np.linspace(-5.0, 4.0, 37)
_GREATEST_ERROR, _GREATEST_SHARE = 5e-4, 0.01
# pelicun keeps six digits, and takes values within 1e-8 for equal.
_LEAST_RISE, _LEAST_SHARE, _LAST_DIGIT = 2e-8, 2e-5, 1e-6


def pelicun_table(components: Components) -> Table:
    """A row for each ID. Several curves for one ID are its limit states, weakest first."""
    if not isinstance(components, Mapping) or not components:
        raise InputError('must map IDs to curves, as in {"wall": curve}.', field="components")
    rows = [_row(name, curves) for name, curves in components.items()]
    heads = list(dict.fromkeys(head for row in rows for head in row))
    return Table(heads, [[row.get(head, "") for head in heads] for row in rows])


def _row(name: str, given: FragilityCurve | Sequence[FragilityCurve]) -> dict[str, str]:
    if not isinstance(name, str) or not re.fullmatch(r"[A-Za-z][A-Za-z0-9_.]*", name):
        problem = (
            "is not a valid ID for pelicun. Start with a letter, and use letters, digits, _ and ."
        )
        raise InputError(problem, field="components", value=name)
    curves = list(given) if isinstance(given, Sequence) else [given]
    if not curves or not all(isinstance(curve, FragilityCurve) for curve in curves):
        raise InputError("must be a FragilityCurve, or a list of them.", field=name)
    if np.any(np.diff([curve.inverse_cdf(np.array([0.5]))[0] for curve in curves]) < 0):
        raise InputError("must list its limit states in order, with the weakest first.", field=name)
    row = {"ID": name, **_DEMAND}
    for number, curve in enumerate(curves, start=1):
        keys = (f"LS{number}-{key}" for key in ("Family", "Theta_0", "Theta_1"))
        row.update(zip(keys, _parameters(curve), strict=True))
    return row


def _parameters(curve: FragilityCurve) -> tuple[str, str, str]:
    median = getattr(curve, "median", None)
    dispersion = getattr(curve, "dispersion", None)
    if isinstance(median, float | int) and isinstance(dispersion, float | int):
        lognormal = median * np.exp(_SCORES * dispersion)
        if np.allclose(curve.inverse_cdf(scipy.special.ndtr(_SCORES)), lognormal, rtol=1e-9):
            return "lognormal", repr(float(median)), repr(float(dispersion))
    lists = (",".join(f"{value:g}" for value in values) for values in _points(curve))
    return "multilinear_CDF", "|".join(lists), ""


def _points(curve: FragilityCurve) -> tuple[FloatArray, FloatArray]:
    """Points that rise strictly from a probability of exactly 0 to exactly 1."""
    levels = scipy.special.ndtr(np.linspace(-5.7, 5.0, 16_001))
    reached = curve.inverse_cdf(few := levels[::16])
    # Only a curve with steps needs all the levels, which are slow to find on a smooth one.
    if not np.allclose(curve.cdf(reached), few, rtol=1e-6, atol=0):
        reached = curve.inverse_cdf(levels)
    # A point just either side of each quantile keeps the steps of a staircase.
    gap = _LEAST_SHARE * np.maximum(np.abs(reached), 0.1)
    sides = np.unique(np.concatenate([reached - gap, reached + gap]))
    pressure = np.unique([float(f"{value:g}") for value in sides.tolist()])
    pressure = pressure[np.diff(pressure, prepend=-np.inf) > _LEAST_RISE]
    probability = curve.cdf(pressure).copy()
    probability[[0, -1]] = 0.0, 1.0
    kept = _fewest_points(pressure, probability)
    rising = probability[kept]
    for i in range(1, len(rising)):
        least = rising[i - 1] + max(_LEAST_RISE, _LEAST_SHARE * min(rising[i - 1], 0.1))
        rising[i] = max(rising[i], least)
    return pressure[kept], np.minimum(rising, 1 - _LAST_DIGIT * np.arange(len(rising))[::-1])


def _fewest_points(pressure: FloatArray, probability: FloatArray) -> list[int]:
    """Splits each straight line at its worst point, until all are close enough."""
    allowed = np.minimum(_GREATEST_ERROR, _GREATEST_SHARE * probability) + _LEAST_RISE
    kept, spans = [0], [(0, len(pressure) - 1)]
    while spans:
        start, end = spans.pop()
        line = np.interp(pressure[start:end], pressure[[start, end]], probability[[start, end]])
        misses = np.abs(line - probability[start:end]) / allowed[start:end]
        if misses.max() > 1:
            worst = start + int(misses.argmax())
            spans += [(worst, end), (start, worst)]
        else:
            kept.append(end)
    return kept
