"""The annual risk of the wall, and the value of a field that meets the target."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, ClassVar

import attrs

from structfrag.core.cautions import merged
from structfrag.core.component import component
from structfrag.core.described import Described, plain_data
from structfrag.core.errors import AnalysisError, InputError
from structfrag.core.views import Figure, Finding, Table, Value
from structfrag.risk.annual import NoSolutionError, Solution, criterion_of, value_label
from structfrag.risk.assessment import Assessment, assessment_of, risk_table
from structfrag.risk.figure import against_the_hazard
from structfrag.risk.integral import SCENARIOS
from structfrag.risk.ranking import Ranking
from structfrag.risk.reasons import BY_SCENARIOS
from structfrag.studies.base import Analysis, Study
from structfrag.studies.buildings import assessment_of_all
from structfrag.studies.case import Case
from structfrag.studies.fragility import curves_for_risk
from structfrag.studies.shared import prepared_hazard


@attrs.frozen(kw_only=True)
class Unsolved:
    """A search that found no value, with the risk at the `ends` of its range if it got so far."""

    path: str
    unit: str
    reason: str
    ends: Mapping[float, Assessment]


@attrs.frozen(eq=False)
class RiskResult(Described):
    value: Assessment
    solution: Solution | None = None
    unsolved: Unsolved | None = None
    ranking: Ranking | None = None
    drawn: Callable[[], Figure] | None = attrs.field(default=None, repr=False)

    @property
    def verdict(self) -> str:
        return self.value.verdict

    @property
    def reason(self) -> str:
        return self.value.reason

    @property
    def verdict_scope(self) -> str:
        """The words that go with the verdict where it is shown among those of other checks."""
        return BY_SCENARIOS if self.value.method == SCENARIOS else ""

    def summary(self) -> dict[str, Any]:
        summary = (attrs.evolve(self.value, sites={}) if self.ranking else self.value).summary()
        if self.ranking:
            summary["sites"] = self.ranking.rows()
        if self.solution:
            own = plain_data(self.solution)
            summary["solution"] = own.pop("assessment") | own
        if self.unsolved:
            ends = [{"value": value, **end.summary()} for value, end in self.unsolved.ends.items()]
            summary["unsolved"] = plain_data(self.unsolved) | {"ends": ends}
        return summary

    def tables(self) -> Sequence[Table]:
        if self.ranking and not self.tried():
            return []
        sites = [] if self.ranking else self.value.site_tables()
        return [risk_table({"As given": self.value, **self.tried()}), *sites]

    def key_figure(self) -> Figure | None:
        return self.ranking.key_figure() if self.ranking else self.drawn() if self.drawn else None

    def findings(self) -> Sequence[Finding]:
        found = [Finding("Risk", self.reason, self.verdict)]
        if solution := self.solution:
            text = f"The estimate just meets the target with {solution.label()}. "
            text += solution.assessment.reason
            if solution.passing_value not in (None, solution.value):
                text += (
                    f" With {solution.label(solution.passing_value)} the wall passes the risk "
                    "check."
                )
            found.append(Finding("Solution", text, solution.assessment.verdict))
        return found + [Finding("Solution", text) for text in self.failures()]

    def cautions(self) -> Sequence[str]:
        return self.value.warnings

    def cautions_by_group(self) -> Mapping[str, Mapping[str, Sequence[str]]]:
        return {"values tried": {label: each.warnings for label, each in self.tried().items()}}

    def failures(self) -> Sequence[str]:
        return [self.unsolved.reason] if self.unsolved else []

    def sweep_row(self) -> Mapping[str, str | Value]:
        worst, predictive = self.value.governing(), {}
        if mean := worst.predictive:
            predictive["predictive"] = Value(mean.annual_failure_probability, "", ".2e")
        return {
            "annual failure probability": Value(self.value.annual_failure_probability, "", ".2e"),
            "at the worst site with shear": Value(worst.annual_failure_probability, "", ".2e"),
            "lower bound": Value(worst.bounds[0], "", ".1e"),
            "upper bound": Value(worst.bounds[1], "", ".1e"),
            "risk verdict": self.verdict,
            **predictive,
            **({"risk method": SCENARIOS} if self.value.method == SCENARIOS else {}),
        }

    def tried(self) -> dict[str, Assessment]:
        """The risk at the value that was found, or else at both limits of the search."""
        if unsolved := self.unsolved:
            ends = unsolved.ends.items()
            return {value_label(unsolved.path, value, unsolved.unit): end for value, end in ends}
        return {self.solution.label(): self.solution.assessment} if self.solution else {}


@component("risk")
class RiskAnalysis(Analysis):
    """The annual probability of failure at each site, compared with the target."""

    asked_by: ClassVar[tuple[str, ...]] = ("risk",)
    needs: ClassVar[tuple[str, ...]] = ("hazard",)
    place: ClassVar[int] = 100
    in_sweep: ClassVar[bool] = True

    def run(self, study: Study) -> RiskResult:
        case, runner, ranking = study.case, study.runner, study.result("buildings")
        hazard = prepared_hazard(study)
        if ranking:
            result = RiskResult(assessment_of_all(ranking), ranking=ranking)
        else:
            curves = curves_for_risk(study, case.risk.fragility)
            found = assessment_of(hazard, *curves, criterion_of(case.risk))
            site = hazard.sites()[found.worst_site] if found.worst_site else hazard
            drawn = partial(against_the_hazard, site, curves[1] or curves[0])
            result = RiskResult(found, drawn=drawn)
        if not (path := case.risk.solve_for):
            return result
        try:
            solution = case.risk.solve(hazard, case.problem(), case.method(), runner)
            return attrs.evolve(result, solution=solution)
        except (AnalysisError, InputError) as error:
            unsolved = Unsolved(
                path=path,
                unit=case.unit_at(path),
                reason=f"solve_for found no value: {error}",
                ends=error.ends if isinstance(error, NoSolutionError) else {},
            )
            return attrs.evolve(result, unsolved=unsolved)

    def sweep_table(self, name: str, results: Mapping[str, Any]) -> Table:
        rows: dict[str, Assessment] = {}
        for label, result in results.items():
            rows |= {label: result.value} | {f"{label}; {k}": v for k, v in result.tried().items()}
        return risk_table(rows)

    def file_names(self, name: str, case: Case) -> Sequence[str]:
        return []


@attrs.frozen(kw_only=True, eq=False)
class Decisions:
    """The results that start from the hazard. One that the case does not ask for is None."""

    risk: Any = None
    sites: Mapping[str, Assessment] = attrs.field(factory=dict, repr=False)
    solution: Any = None
    dam: Any = attrs.field(default=None, repr=lambda dam: "<DamRisk>" if dam else "None")
    design: Any = None

    @property
    def warnings(self) -> tuple[str, ...]:
        parts = self.risk, self.dam, self.design, self.solution and self.solution.assessment
        return merged(text for part in parts if part for text in part.warnings)

    def summary(self) -> Any:
        """The keys of results.json."""
        risk = self.risk and RiskResult(self.risk, self.solution)
        parts = {"risk": risk, "dam": self.dam, "design": self.design}
        return plain_data({name: part for name, part in parts.items() if part})


def decisions_of(analyses: Mapping[str, Any]) -> Decisions:
    """Collect the decisions from the result of each analysis."""
    found = Decisions(dam=analyses.get("dam"), design=analyses.get("design"))
    if risk := analyses.get("risk"):
        return attrs.evolve(found, risk=risk.value, sites=risk.value.sites, solution=risk.solution)
    return found
