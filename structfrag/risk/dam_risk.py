"""The expected cost of a dam at each height, under three assumptions about a failed dam."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import attrs

from structfrag.core.arrays import FloatArray
from structfrag.core.described import Columns, Described, output, plain_data
from structfrag.core.views import Area, Axis, Figure, Finding, Line, Table, Value, money

BOUNDS = "minimum", "intermediate", "maximum"
COST_AXES = Axis("Dam height", "m"), Axis("Expected cost", "millions", limits=(0, None))
# An optimum is not trusted if the limit of energy raises its cost by more than this factor.
_MOST_OVERRATING = 1.1


@attrs.frozen(kw_only=True, eq=False)
class RiskCurve:
    """The expected cost at each height, with the half-width of its 95 % Monte Carlo interval.

    If a dam takes no more than its own height from the energy height of a flow, the cost at the
    optimal height is `energy_limited_risk`, and the optimum moves to `energy_limited_height`.
    """

    risk: FloatArray = output()
    half_width: FloatArray = output()
    optimal_height: float = output("m")
    energy_limited_risk: float = output(default=math.nan)
    energy_limited_height: float = output("m", default=math.nan)


@attrs.frozen(kw_only=True, eq=False)
class PredictiveCost:
    """The mean cost at each height over the hazards that the records allow, and its optimum.

    The optima of 95 % of those hazards lie within the `interval`.
    """

    risk: FloatArray = output()
    optimal_height: float = output("m")
    interval: tuple[float, float] = output("m")
    no_dam_risk: float = output(default=math.nan)


@attrs.frozen(kw_only=True, eq=False)
class DamRisk(Described):
    """The expected cost against the height of a dam, under three assumptions.

    A failed dam protects fully (`minimum`), in part (`intermediate`) or not at all (`maximum`). For
    a flow model, `predictive` gives these three costs with the uncertainty of its records.
    `no_dam_risk` is the cost with no dam. `energy_height` is the mean of v²/2g at the dam, over the
    avalanches that destroy the building if there is no dam. It is NaN if there are none.
    """

    heights: FloatArray = output("m")
    discount_sum: float = output()
    no_dam_risk: float = output(default=math.nan)
    energy_height: float = output("m", default=math.nan)
    minimum: RiskCurve = output()
    intermediate: RiskCurve = output()
    maximum: RiskCurve = output()
    predictive: Mapping[str, PredictiveCost] | None = attrs.field(default=None, repr=False)
    warnings: tuple[str, ...]

    def curves(self) -> dict[str, RiskCurve]:
        """The minimum, intermediate and maximum cost curves, by name."""
        return {name: getattr(self, name) for name in BOUNDS}

    def summary(self) -> Any:
        return super().summary() | {"predictive": plain_data(self.predictive)}

    def tables(self) -> Sequence[Table]:
        energy = Value(self.energy_height, "m", ".1f")

        def row(name: str, cost: RiskCurve | PredictiveCost, detail: Any, no_dam: float) -> Any:
            height = height_label(self, cost.optimal_height)
            return [name.capitalize(), height, detail, money(cost.risk.min()), money(no_dam)]

        rows = [row(name, c, energy, self.no_dam_risk) for name, c in self.curves().items()]
        note = (
            "A failed dam protects fully (minimum), in part (intermediate) or not at all "
            "(maximum). The energy height is the mean of v²/2g at the dam, over the avalanches "
            "that destroy the building if there is no dam. Do not count on a lower dam to stop "
            "them."
        )
        costs = "Expected cost", "Cost with no dam"
        tables = [Table(["Dam", "Optimal height", "Energy height", *costs], rows, note)]
        if self.predictive:
            rows = [
                row(name, cost, "{:g} to {:g} m".format(*cost.interval), cost.no_dam_risk)
                for name, cost in self.predictive.items()
            ]
            note = "The predictive results include the uncertainty of the records."
            heads = ["Predictive", "Optimal height", "95 % interval", *costs]
            tables.append(Table(heads, rows, note))
        return tables

    def figures(self) -> Sequence[Figure]:
        marks: list[Line | Area] = []
        for colour, (name, curve) in enumerate(self.curves().items()):
            risk, half = curve.risk / 1e6, curve.half_width / 1e6
            label = f"{name.capitalize()}: least at {height_label(self, curve.optimal_height)}"
            marks += [
                Line(self.heights, risk, label, colour=colour),
                Line(curve.optimal_height, risk.min(), style="o", colour=colour),
                Area.between(self.heights, risk - half, risk + half),
            ]
        marks.append(Line(0.0, self.no_dam_risk / 1e6, "No dam", "s", "0.15"))
        if self.predictive:
            for colour, cost in enumerate(self.predictive.values()):
                marks.append(Line(self.heights, cost.risk / 1e6, "", "--", colour, width=1))
            marks.append(Line([], [], "With the uncertainty of the records", "--", "0.3", 1))
        caption = "Expected cost against dam height, with 95 % bands for the sampling error."
        return [Figure(caption, *COST_AXES, marks)]

    def findings(self) -> Sequence[Finding]:
        fully, partly, never = best = [curve.optimal_height for curve in self.curves().values()]
        text = (
            f"The expected cost is least at a height of {partly:g} m if a failed dam still "
            f"protects in part, {fully:g} m if it protects fully, and {never:g} m if it does not "
            f"protect at all. It is then {money(self.intermediate.risk.min())} for partial "
            f"protection, against {money(self.no_dam_risk)} with no dam."
        )
        if self.predictive:
            best += [cost.optimal_height for cost in self.predictive.values()]
            text += (
                " With the uncertainty of the records, the optimum for partial protection is "
                "{:g} m, and the records allow {:g} to {:g} m."
            ).format(best[4], *self.predictive["intermediate"].interval)
        if self.heights[-1] in best:
            text += (
                f" No dam over {self.heights[-1]:g} m was tried, and a higher dam may be better."
            )
        if not math.isnan(self.energy_height):
            text += (
                " The avalanches that destroy the unprotected building have a mean energy height "
                f"of {Value(self.energy_height, 'm', '.1f')} at the dam."
            )
        if overrated(self):
            text = (
                "Do not build to these heights: the flow is too fast for the equation of the dam, "
                f"which overrates the protection. {text}"
            )
        return [Finding("Dam", f"{text} All other results are for the site with no dam.")]

    def sweep_row(self) -> Mapping[str, Value]:
        row = {}
        for name, curve in self.curves().items():
            row[f"{name} optimal height"] = Value(curve.optimal_height, "m", "g")
            row[f"{name} least risk"] = Value(curve.risk.min(), "", ",.0f")
        for name, cost in (self.predictive or {}).items():
            row[f"{name} predictive height"] = Value(cost.optimal_height, "m", "g")
        row["energy height"] = Value(self.energy_height, "m", ".1f")
        row["risk with no dam"] = Value(self.no_dam_risk, "", ",.0f")
        return row

    def table_columns(self) -> Columns:
        columns = {"height": (self.heights, "m")}
        for name, curve in self.curves().items():
            columns |= {name: (curve.risk, ""), f"{name}_half_width": (curve.half_width, "")}
        for name, cost in (self.predictive or {}).items():
            columns[f"{name}_predictive"] = cost.risk, ""
        return columns


def overrated(dam: DamRisk) -> list[str]:
    """The bounds whose optimum relies on more loss of energy than the climb over the dam gives."""
    curves = dam.curves().items()
    return [name for name, c in curves if c.energy_limited_risk > _MOST_OVERRATING * c.risk.min()]


def height_label(dam: DamRisk, height: float, mark: str = " (unsafe)") -> str:
    """An optimal height, with the `mark` if the equation overrates this dam."""
    return f"{height:g} m{mark if height and overrated(dam) else ''}"
