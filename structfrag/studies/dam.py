"""The best height of a dam."""

from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

from structfrag.core.component import component
from structfrag.core.views import Figure, Table, Value, money
from structfrag.risk.dam_risk import BOUNDS, DamRisk, height_label, overrated
from structfrag.risk.dam_study import study_figures, variant_figures
from structfrag.studies.base import Analysis, Study
from structfrag.studies.case import Case
from structfrag.studies.fragility import wall_curve
from structfrag.studies.shared import prepared_hazard


@component("dam")
class DamAnalysis(Analysis):
    """The expected cost of the dam and the building, against the height of the dam."""

    asked_by: ClassVar[tuple[str, ...]] = ("dam",)
    needs: ClassVar[tuple[str, ...]] = ("hazard",)
    place: ClassVar[int] = 110
    in_sweep: ClassVar[bool] = True

    def run(self, study: Study) -> DamRisk:
        return study.case.dam.assess(prepared_hazard(study), wall_curve(study))

    def file_names(self, name: str, case: Case) -> Sequence[str]:
        return ["dam.png", "dam_study.png", "dam_variants.png"] if case.sweep else ["dam.png"]

    def sweep_table(self, name: str, results: Mapping[str, Any]) -> Table:
        rows = []
        for label, dam in results.items():
            optima = [
                f"{height_label(dam, curve.optimal_height, '*')}: {money(curve.risk.min())}"
                for curve in dam.curves().values()
            ]
            energy = Value(dam.energy_height, "m", ".1f")
            rows.append([label, *optima, money(dam.no_dam_risk), energy])
        heads = ["Optimal dam height: expected cost", *map(str.capitalize, BOUNDS)]
        note = "v²/2g is the mean energy height of the avalanches that destroy the building."
        if any(map(overrated, results.values())):
            note += " A height with * is unsafe: the flow is too fast for the equation of the dam."
        return Table([*heads, "No dam", "v²/2g"], rows, note)

    def sweep_figures(self, results: Mapping[str, Any]) -> Sequence[Figure]:
        return [*study_figures(results), *variant_figures(results)]
