"""The figures of a parametric study of a dam (Favier et al. 2022, Figures 8 to 12)."""

from collections.abc import Mapping

import attrs
import numpy as np

from structfrag.core.views import Area, Axis, Figure, Line
from structfrag.risk.dam_risk import BOUNDS, COST_AXES, DamRisk, overrated

_MOST_PANELS, _MOST_IN_A_PANEL = 9, 7


def variant_figures(dams: Mapping[str, DamRisk]) -> list[Figure]:
    """The risk against the height, with a panel for each input that is varied.

    A label with no value, such as that of the case as given, is in every panel.
    """
    panels: dict[str, list[str]] = {}
    shared = [label for label in dams if " = " not in label]
    for label in dams:
        if label not in shared:
            panels.setdefault(label.partition(" = ")[0], []).append(label)
    figures = []
    for varied, labels in list(panels.items())[:_MOST_PANELS]:
        marks: list[Line | Area] = []
        shown = [*shared, *labels][:_MOST_IN_A_PANEL]
        for colour, label in enumerate(shown):
            heights = dams[label].heights
            least, risk, most = (curve.risk / 1e6 for curve in dams[label].curves().values())
            marks += [
                Line(heights, risk, label, colour=colour),
                Line(heights[risk.argmin()], risk.min(), style="o", colour=colour),
                Area.between(heights, least, most),
            ]
        caption = (
            f"The intermediate risk for each value of {varied}. Each band runs from the minimum "
            "to the maximum risk."
        )
        if left_out := len(shared) + len(labels) - len(shown):
            caption += f" {left_out:,} further variants are not drawn."
        # The cost with no dam can be a hundred times the least, and would flatten every optimum.
        top = 4 * max(dams[label].maximum.risk.min() for label in shown) / 1e6
        cost = attrs.evolve(COST_AXES[1], limits=(0, top or None))
        figures.append(
            Figure(caption, COST_AXES[0], cost, marks, "dam_variants", legend="upper right")
        )
    return figures


def study_figures(dams: Mapping[str, DamRisk]) -> list[Figure]:
    """The least risk and the optimal height of each variant."""
    rows = np.arange(len(dams))
    variants = Axis("", names=list(dams), limits=(len(dams) - 0.5, -0.5))
    curves = [list(dam.curves().values()) for dam in dams.values()]
    costs = [[curve.risk.min() / 1e6 for curve in row] for row in curves]
    figures = []
    for axis, values in (
        (Axis("Least expected cost", "millions"), costs),
        (Axis("Optimal height", "m"), [[c.optimal_height for c in row] for row in curves]),
    ):
        marks = [Line(values, np.repeat(rows, 3).reshape(-1, 3), colour="0.7")]
        for colour, column in enumerate(np.transpose(values)):
            marks.append(Line(column, rows, BOUNDS[colour].capitalize(), "<o>"[colour], colour))
        caption = f"{axis.label} of each variant."
        if unsafe := sum(bool(overrated(dam)) for dam in dams.values()):
            caption += f" For {unsafe:,} of them, the flow is too fast for the equation of the dam."
        figures.append(Figure(caption, axis, variants, marks, "dam_study", legend="below"))
    return figures
