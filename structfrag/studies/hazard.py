"""The snowfall and the pressure at the site, at the usual return periods."""

from collections.abc import Sequence
from typing import Any, ClassVar

import attrs

from structfrag.core.analysis import Analysis
from structfrag.core.component import component
from structfrag.core.described import Described
from structfrag.core.views import Figure, Finding, Table, Value
from structfrag.hazards.base import RETURN_PERIODS, Hazard, pressure_bounds, support_of
from structfrag.hazards.extremes import ExtremeFit
from structfrag.hazards.flow import FlowHazard
from structfrag.hazards.path import PathLevels
from structfrag.risk.from_study import prepared_hazard
from structfrag.studies.case import Case
from structfrag.studies.study import Study


@component("snowfall")
class SnowfallAnalysis(Analysis):
    """The fit of the case's snow record, or else of the snow record of its hazard."""

    asked_by: ClassVar[tuple[str, ...]] = ("snowfall", "hazard")
    place: ClassVar[int] = 80

    def run(self, study: Study) -> ExtremeFit | None:
        record = _snow_record(study.case)
        hazard = study.case.hazard
        if isinstance(hazard, FlowHazard) and record == hazard.snowfall:
            return hazard.snow_fit
        return record.fit() if record else None

    def file_names(self, name: str, case: Case) -> Sequence[str]:
        return ["snowfall.png"] if _snow_record(case) else []


@attrs.frozen(eq=False)
class HazardResult(Described):
    hazard: Hazard
    pressures: list[float]
    extrapolated: list[bool]
    path: PathLevels | None
    predictive_pressures: list[float] | None

    def summary(self) -> dict[str, Any]:
        optional: dict[str, Any] = {"sites": len(self.hazard.sites()), "path": self.path}
        optional["predictive_pressures"] = self.predictive_pressures
        return {
            "return_periods": RETURN_PERIODS,
            "pressures": self.pressures,
            "extrapolated": self.extrapolated,
            **{key: value for key, value in optional.items() if value},
        }

    def tables(self) -> Sequence[Table]:
        columns: dict[str, Sequence[str | Value]] = {
            "Hazard": self._periods(),
            f"Pressure at {self._site()}": [Value(each, "Pa") for each in self.pressures],
        }
        if self.predictive_pressures:
            columns["Predictive pressure"] = [
                Value(each, "Pa") for each in self.predictive_pressures
            ]
        note = ""
        if path := self.path:
            runs = (at if at > path.release[0] else None for at in path.runout)
            columns["Runout"] = [Value(at, "m") for at in runs]
            note = "The flow has a constant width."
            if path.width is not None:
                note = f"The flow is {path.width.min():g} to {path.width.max():g} m wide."
        return [Table(list(columns), list(zip(*columns.values(), strict=True)), note)]

    def figures(self) -> Sequence[Figure]:
        return [*self.hazard.figures(), *(self.path.figures() if self.path else ())]

    def findings(self) -> Sequence[Finding]:
        levels = zip(self.pressures, self._periods(), strict=True)
        listed = ", ".join(f"{Value(pressure, 'Pa')} at {period}" for pressure, period in levels)
        return [Finding("Hazard", f"The pressure at {self._site()} is {listed}.")]

    def cautions(self) -> Sequence[str]:
        short = self.hazard.longest_return_period() < max(RETURN_PERIODS)
        return [*self.hazard.cautions(), *([support_of(self.hazard)] if short else [])]

    def _periods(self) -> list[str]:
        pairs = zip(RETURN_PERIODS, self.extrapolated, strict=True)
        return [f"{years} years{' (extrapolated)' if beyond else ''}" for years, beyond in pairs]

    def _site(self) -> str:
        return "the first site" if self.hazard.sites() else "the site"


@component("hazard")
class HazardAnalysis(Analysis):
    """The pressure at the site, and the flow along the path of a hazard that has one."""

    asked_by: ClassVar[tuple[str, ...]] = ("hazard",)
    place: ClassVar[int] = 90

    def run(self, study: Study) -> HazardResult:
        hazard = prepared_hazard(study)
        mean = hazard.predictive()
        bounds = (pressure_bounds(hazard, period) for period in RETURN_PERIODS)
        return HazardResult(
            hazard,
            hazard.pressure_at(RETURN_PERIODS).tolist(),
            [least < greatest for least, greatest in bounds],
            hazard.along_path(RETURN_PERIODS) if hasattr(hazard, "along_path") else None,
            mean.pressure_at(RETURN_PERIODS).tolist() if mean else None,
        )

    def file_names(self, name: str, case: Case) -> Sequence[str]:
        return ["hazard.png", "path.png"] if hasattr(case.hazard, "along_path") else ["hazard.png"]


def _snow_record(case: Case) -> Any:
    return case.snowfall or getattr(case.hazard, "snowfall", None)
