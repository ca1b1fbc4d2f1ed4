"""Figures of fragility curves and of what moves them."""

from collections.abc import Mapping
from itertools import cycle, product
from typing import Any

import numpy as np

from structfrag.core.outlets import draw
from structfrag.fragility.curve import FragilityCurve
from structfrag.fragility.sweep import Sweep
from structfrag.io.frames import pressure_grid
from structfrag.report.style import KPA, colours, literal, prepared
from structfrag.uncertainty.sensitivity import Sensitivity

_AXIS_LABELS = "Peak pressure [kPa]", "Probability of failure [-]"
_MOST_IN_LEGEND = 14


@draw.register
def _curve(curve: FragilityCurve, axes: Any) -> Any:
    return _with_band(curve, prepared(axes, *_AXIS_LABELS), pressure_grid(curve))


def plot_curves(curves: Mapping[str, FragilityCurve], axes: Any = None) -> Any:
    """Overlay curves by name, on the given matplotlib axes or on a new figure. Returns the axes."""
    axes = prepared(axes, *_AXIS_LABELS)
    grids = [pressure_grid(curve) for curve in curves.values()]
    ends = [end for grid in grids for end in grid[[0, -1]]]
    styles = cycle(product(["-", "--", ":", "-."], colours()[:7]))
    lines = []
    for curve, grid, (dash, colour) in zip(curves.values(), grids, styles, strict=False):
        pressure = np.concatenate([[min(ends)], grid, [max(ends)]])
        lines += axes.plot(pressure * KPA, curve.cdf(pressure), dash, color=colour)
    axes.set_ylim(-0.02, 1.02)
    if 0 < len(curves) <= _MOST_IN_LEGEND:
        axes.legend(lines, list(map(literal, curves)), loc="lower right", fontsize="small")
    return axes


def plot_tail(curve: FragilityCurve, axes: Any) -> Any:
    """The lower part of a curve on a logarithmic scale, as far as it is supported."""
    low, high = curve.inverse_cdf(np.array([curve.least_probability, 0.5]))
    _with_band(curve, prepared(axes, *_AXIS_LABELS), np.linspace(low, high, 300))
    axes.set(ylim=(curve.least_probability / 3, 1), yscale="log")
    return axes


@draw.register
def _sweep(sweep: Sweep, axes: Any) -> Any:
    return plot_curves(sweep.curves, axes)


@draw.register
def _sensitivity(sensitivity: Sensitivity, axes: Any) -> Any:
    axes = prepared(axes, "Share of variance [-]", "")
    rows, indices = np.arange(len(sensitivity.indices)), sensitivity.indices.values()
    for shift, colour, label, name in zip(
        (-0.2, 0.2),
        colours(),
        ("Alone", "With interactions"),
        ("first_order", "total"),
        strict=False,
    ):
        values = [getattr(index, name) for index in indices]
        margins = [getattr(index, f"{name}_margin") for index in indices]
        axes.barh(rows + shift, values, 0.4, xerr=margins, color=colour, label=label, zorder=2)
    axes.set_yticks(
        rows,
        [
            literal(path.removeprefix("member.").removeprefix("section."))
            for path in sensitivity.indices
        ],
    )
    axes.set_ylim(len(rows) - 0.4, -0.6)
    axes.legend(loc="lower right")
    return axes


def _with_band(curve: FragilityCurve, axes: Any, pressure: Any) -> Any:
    (line,) = axes.plot(pressure * KPA, curve.cdf(pressure))
    if curve.band:
        bounds = curve.band.probabilities(pressure)
        style = {"color": line.get_color(), "alpha": 0.25, "linewidth": 0}
        axes.fill_between(pressure * KPA, *bounds, label="95 % confidence", **style)
        if not axes.get_legend():
            axes.legend(loc="lower right")
    axes.set_ylim(-0.02, 1.02)
    return axes
