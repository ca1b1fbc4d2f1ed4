"""Figures of snowfall, hazard and the dam."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from structfrag.core.outlets import draw
from structfrag.hazards.base import Hazard
from structfrag.hazards.extremes import ExtremeFit
from structfrag.hazards.voellmy import PathLevels
from structfrag.report.style import KPA, colours, literal, new_axes, prepared
from structfrag.risk.dam import BOUNDS, DamRisk

_MOST_SITES = 6
_PERIOD_LABEL = "Return period [years]"
_TIGHT_LEGEND = {"fontsize": "small", "frameon": False, "columnspacing": 0.5, "handletextpad": 0}
_COST_LABEL = "Expected cost [millions]"


@draw.register
def _snowfall(fit: ExtremeFit, axes: Any) -> Any:
    axes = prepared(axes, _PERIOD_LABEL, "Three-day snowfall [m]")
    periods, winters = np.geomspace(1.02, 1000, 200), len(fit.maxima)
    interval = fit.interval(periods)
    (line,) = axes.semilogx(periods, fit.return_level(periods), label="Fit")
    axes.fill_between(
        periods,
        interval.lower,
        interval.upper,
        color=line.get_color(),
        alpha=0.25,
        linewidth=0,
        label="95 % confidence",
    )
    axes.plot(
        (winters + 1) / np.arange(winters, 0, -1),
        np.sort(fit.maxima),
        ".",
        color="0.15",
        label="Annual maxima",
    )
    axes.xaxis.set_major_formatter("{x:g}")
    axes.legend(loc="lower right")
    return axes


@draw.register
def _hazard(hazard: Hazard, axes: Any) -> Any:
    axes = prepared(axes, _PERIOD_LABEL, "Peak pressure at the site [kPa]")
    periods, sites = np.geomspace(1, 1e4, 300), hazard.sites() or {"": hazard}
    greatest = max(site.known_range()[1] for site in sites.values())
    for name in sorted(sites, key=lambda name: -sites[name].known_range()[1])[:_MOST_SITES]:
        site = sites[name]
        pressure, (low, high) = np.asarray(site.pressure_at(periods)), site.known_range()
        known = (periods <= site.longest_return_period()) & (low <= pressure) & (pressure <= high)
        shown = np.where(known, pressure * KPA, np.nan)
        (line,) = axes.semilogx(periods, shown, label=literal(name) or None)
        axes.plot(periods, pressure * KPA, ":", color=line.get_color())
    # A steep extrapolation must not flatten the data.
    if 0 < 3 * greatest * KPA < axes.get_ylim()[1]:
        axes.set_ylim(-0.1 * greatest * KPA, 3 * greatest * KPA)
    axes.plot([], [], ":", color="0.3", label="Beyond the data")
    axes.legend(loc="upper left", fontsize="small")
    axes.xaxis.set_major_formatter("{x:g}")
    return axes


@draw.register
def _path(levels: PathLevels, axes: Any) -> Any:
    ground, speed, depth = new_axes(3) if axes is None else axes
    distance = "Horizontal distance [m]"
    prepared(ground, distance, "Elevation [m]").plot(levels.distance, levels.elevation, color="0.3")
    prepared(speed, distance, "Velocity [m/s]")
    prepared(depth, distance, "Flow depth [m]")
    for row, period in enumerate(levels.return_periods):
        (line,) = speed.plot(levels.distance, levels.velocity[row], label=f"{period:g} years")
        depth.plot(levels.distance, levels.depth[row])
        at = levels.runout[row]
        ground.plot(
            at,
            np.interp(at, levels.distance, levels.elevation),
            "v",
            color=line.get_color(),
            label=f"Runout, {period:g} years",
        )
    ground.legend()
    speed.legend()
    return ground, speed, depth


@draw.register
def _dam(dam: DamRisk, axes: Any) -> Any:
    axes = prepared(axes, "Dam height [m]", _COST_LABEL)
    for name in BOUNDS:
        curve = getattr(dam, name)
        risk, half = curve.risk / 1e6, curve.half_width / 1e6
        label = f"{name.capitalize()}: best at {curve.optimal_height:g} m"
        (line,) = axes.plot(dam.heights, risk, marker="o", markevery=[risk.argmin()], label=label)
        axes.fill_between(
            dam.heights, risk - half, risk + half, color=line.get_color(), alpha=0.2, linewidth=0
        )
    axes.set_ylim(bottom=0)
    axes.legend()
    return axes


def plot_dam_study(dams: Mapping[str, DamRisk], axes: Any) -> Any:
    """The least risk and the optimal height of each variant, on a pair of axes."""
    left, right = (
        prepared(axes[0], f"Least {_COST_LABEL.lower()}", ""),
        prepared(axes[1], "Optimal height [m]", ""),
    )
    rows = np.arange(len(dams))
    curves = [[getattr(dam, name) for dam in dams.values()] for name in BOUNDS]
    risks = np.array([[curve.risk.min() / 1e6 for curve in each] for each in curves])
    heights = np.array([[curve.optimal_height for curve in each] for each in curves])
    for panel, values in ((left, risks), (right, heights)):
        panel.hlines(rows, values.min(axis=0), values.max(axis=0), color="0.7")
        for name, each, marker, colour in zip(BOUNDS, values, "<o>", colours(), strict=False):
            panel.plot(each, rows, marker, color=colour, label=name.capitalize())
        named = panel is left or right.figure is not left.figure
        panel.set_yticks(rows, [literal(name) if named else "" for name in dams])
        panel.set_ylim(len(rows) - 0.5, -0.5)
        panel.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=3, **_TIGHT_LEGEND)
    return axes
