"""The calibrated friction of a flow model, and its runouts against the record."""

from collections.abc import Sequence
from typing import Any, ClassVar

import attrs
import numpy as np

from structfrag.core.analysis import Analysis
from structfrag.core.arrays import FloatArray
from structfrag.core.component import component
from structfrag.core.described import Columns, Described
from structfrag.core.views import Area, Axis, Figure, Finding, Line, Table
from structfrag.hazards.base import PERIOD_AXIS
from structfrag.hazards.calibration.base import PARAMETERS, Calibrated
from structfrag.hazards.flow import FlowHazard
from structfrag.hazards.flow_model import RUNOUT
from structfrag.hazards.posterior import LEVELS_95, weighted_quantiles
from structfrag.risk.from_study import prepared_hazard
from structfrag.studies.case import Case
from structfrag.studies.study import Study

_NAMES = "Avalanches a year", "Mean friction", "Coefficient of variation of the friction"
_PLACES = 80
_LONGEST_SHOWN = 1e4


@attrs.frozen(kw_only=True, eq=False)
class CalibrationResult(Described):
    """A calibration, with the fitted, lower and upper yearly `rates` of passing each `distance`."""

    value: Calibrated
    site: float
    distance: FloatArray = attrs.field(repr=False)
    rates: FloatArray = attrs.field(repr=False)

    def summary(self) -> dict[str, Any]:
        names = *PARAMETERS, "intervals", "unsettled"
        return {name: getattr(self.value, name) for name in names}

    def tables(self) -> Sequence[Table]:
        rows = []
        for label, name in zip(_NAMES, PARAMETERS, strict=True):
            interval = self.value.intervals.get(name)
            ends = "{:.3g} to {:.3g}".format(*interval) if interval else "-"
            rows.append([label, f"{getattr(self.value, name):.3g}", ends])
        note = " ".join(self.value.unsettled)
        return [Table(["Calibration", "Value", "95 % interval"], rows, note)]

    def figures(self) -> Sequence[Figure]:
        fitted, longest, shortest = 1 / self.rates.clip(1e-12)
        first = min(self.value.return_periods.min(), fitted.min()) / 1.2
        outline = np.append(shortest, longest[::-1]), np.append(self.distance, self.distance[::-1])
        marks: list[Line | Area] = [
            Line(fitted, self.distance, "Model"),
            Area(*outline, "95 % interval"),
            Line(self.value.return_periods, self.value.runouts, "Observed", ".", "0.15"),
            Line([first, _LONGEST_SHOWN], [self.site, self.site], "Site", ":", "0.4"),
        ]
        periods = attrs.evolve(PERIOD_AXIS, limits=(first, _LONGEST_SHOWN))
        caption = "Runout against return period: the calibrated model and the observations."
        return [Figure(caption, periods, Axis("Runout", "m"), marks, legend="lower right")]

    def findings(self) -> Sequence[Finding]:
        found = self.value
        text = (
            f"The path has {found.rate:.2g} avalanches a year. Their friction has a mean of "
            f"{found.friction:.3f} and a coefficient of variation of {found.friction_cov:.0%}."
        )
        return [Finding("Calibration", " ".join([text, *found.unsettled]))]

    def cautions(self) -> Sequence[str]:
        return self.value.warnings

    def table_columns(self) -> Columns:
        rates = zip(("rate", "lower", "upper"), self.rates, strict=True)
        return {"runout": (self.distance, "m")} | {name: (each, "1/year") for name, each in rates}


@component("calibration")
class CalibrationAnalysis(Analysis):
    """The result of the hazard's calibration, if it has one."""

    asked_by: ClassVar[tuple[str, ...]] = ("hazard",)
    place: ClassVar[int] = 85

    def run(self, study: Study) -> Described | None:
        hazard = prepared_hazard(study)
        found = hazard.calibrated(study.runner)
        if not (found and isinstance(hazard, FlowHazard)):
            # Any other hazard describes its calibration itself.
            return found if isinstance(found, Described) else None
        sample = hazard.weighted()
        runouts = sample.flows[:, RUNOUT]
        ensemble = sample.ensemble
        usual, rare = sample.fitted.exceeded(
            runouts, np.array([1.1 / found.rate, _LONGEST_SHOWN]), hazard.release_start
        )
        distance = np.linspace(min(usual, found.runouts[0]), max(rare, found.runouts[-1]), _PLACES)
        rates = ensemble.yearly_sums(
            np.arange(len(runouts)),
            lambda some: 1.0 * (runouts[some, np.newaxis] >= distance),
            _PLACES,
        )
        band = weighted_quantiles(rates, ensemble.shares, LEVELS_95)
        return CalibrationResult(
            value=found, site=hazard.site, distance=distance, rates=np.vstack([rates[0], band])
        )

    def file_names(self, name: str, case: Case) -> Sequence[str]:
        return ["calibration.png"] if getattr(case.hazard, "calibration", None) else []
