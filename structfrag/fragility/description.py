"""The files of a fragility curve, and the tables and figures of several curves together."""

from collections.abc import Mapping
from itertools import cycle, product
from typing import Any

import attrs
import numpy as np

from structfrag.core import hooks
from structfrag.core.component import components_of, describe, providers
from structfrag.core.version import FORMAT, PROVIDED_BY, version
from structfrag.core.views import Figure, Line, Table, Value
from structfrag.fragility.curve import (
    AXES,
    QUANTILES,
    FragilityCurve,
    curve_figure,
    level_label,
    pressure_grid,
    reaches_far,
)

_MOST_IN_LEGEND = 14


def curves_table(title: str, curves: Mapping[str, FragilityCurve]) -> Table:
    """A row for each curve."""
    rows = [[name, *curve.sweep_row().values()] for name, curve in curves.items()]
    return Table([title, *map(level_label, QUANTILES), "Walls solved"], rows)


def curve_table(curve: FragilityCurve) -> Table:
    """The points along the curve and its band, as a table for a spreadsheet."""
    found = curve.table_columns()
    cells = [[Value(number, unit) for number in values] for values, unit in found.values()]
    return Table(list(found), list(zip(*cells, strict=True)))


def curve_document(curve: FragilityCurve) -> dict[str, Any]:
    """The whole curve, as `load_curve` reads it."""
    return {
        "format": FORMAT,
        "version": version(),
        "curve": describe(curve),
        PROVIDED_BY: providers(map(type, components_of(curve))),
    }


def cautions_of(curve: FragilityCurve) -> list[str]:
    """The curve's warnings, and one more if it does not support the quantiles shown."""
    too_small = curve.least_probability > QUANTILES[0]
    return [*curve.warnings, *([curve.support_warning()] if too_small else [])]


def tail_figures(curve: FragilityCurve) -> list[Figure]:
    """The lower part on a logarithmic scale, for a curve that is supported far into it."""
    if not reaches_far(curve):
        return []
    low, high = curve.inverse_cdf(np.array([curve.least_probability, 0.5]))
    axis = attrs.evolve(AXES[1], log=True, limits=(curve.least_probability / 3, 1))
    figure = curve_figure(curve, np.linspace(low, high, 300))
    return [
        attrs.evolve(figure, caption="The lower tail of the fragility curve.", y=axis, file="tail")
    ]


def overlay(curves: Mapping[str, FragilityCurve], caption: str = "All fragility curves.") -> Figure:
    """Several curves by name."""
    grids = [pressure_grid(curve) for curve in curves.values()]
    ends = [end for grid in grids for end in grid[[0, -1]]]
    marks = []
    styles = cycle(product(["-", "--", ":", "-."], range(7)))
    for (name, curve), grid, style in zip(curves.items(), grids, styles, strict=False):
        pressure = np.concatenate([[min(ends)], grid, [max(ends)]])
        label = name if len(curves) <= _MOST_IN_LEGEND else ""
        marks.append(Line(pressure, curve.cdf(pressure), label, *style))
    return Figure(caption, *AXES, marks, legend="lower right")


def plot_curves(curves: Mapping[str, FragilityCurve], axes: Any = None) -> Any:
    """Overlay curves by name, on the given matplotlib axes or on a new figure. Returns the axes."""
    return hooks.draw_figures([overlay(curves)], axes)
