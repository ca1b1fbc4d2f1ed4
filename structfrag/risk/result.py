"""The result of a risk assessment, with the value of a field that meets the target."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import attrs
import numpy as np

from structfrag.core.cautions import merged
from structfrag.core.described import Described, plain_data
from structfrag.core.errors import AnalysisError, show
from structfrag.core.hints import FromAnything
from structfrag.core.views import Figure, Finding, Table, Value
from structfrag.risk.assessment import Assessment, risk_table
from structfrag.risk.dam_risk import DamRisk
from structfrag.risk.design_check import DesignCheck
from structfrag.risk.integral import SCENARIOS
from structfrag.risk.ranking import Ranking
from structfrag.risk.reasons import BY_SCENARIOS


@attrs.frozen(kw_only=True)
class Solution:
    """The value of a dotted path at which the estimate just meets the target, and its risk.

    `passing_value` is the nearest value whose verdict is a pass, or None if the range has none.
    """

    path: str
    value: float
    unit: str
    assessment: Assessment
    passing_value: float | None = None

    def label(self, value: float | None = None) -> str:
        """The path with its value, or with another."""
        return value_label(self.path, self.value if value is None else value, self.unit)


def value_label(path: str, value: float, unit: str) -> str:
    """A label for a value, such as "thickness = 0.2413 m"."""
    return f"{path.rpartition('.')[2]} = {value:.4g} {unit}".rstrip()


class NoSolutionError(AnalysisError):
    """No value in the range just meets the target. `ends` holds the risk at its two bounds."""

    def __init__(self, path: str, unit: str, ends: Mapping[float, Assessment]) -> None:
        risks = " and ".join(
            f"{end.governing().greater_estimate():.2e} at {value:g} {unit}".rstrip()
            for value, end in ends.items()
        )
        first = next(iter(ends.values()))
        super().__init__(
            f"{'every' if first.meets_target else 'no'} value of {path} from lower to upper meets "
            f"the target of {first.target:g}: the annual probability is {risks}. Widen the range."
        )
        self.args = path, unit, ends
        self.ends = ends


@attrs.frozen(kw_only=True)
class Unsolved:
    """A search that found no value, with the risk at the `ends` of its range if it got so far."""

    path: str
    unit: str
    reason: str
    ends: Mapping[float, Assessment]


@attrs.frozen(eq=False)
class RiskResult(Described):
    """The risk of the case as its `value`, with the search for a value and the ranking, if any."""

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
        worst = self.value.governing()
        predictive = {}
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


@attrs.frozen(kw_only=True, eq=False)
class Decisions:
    """The results that start from the hazard. One that the case does not ask for is None."""

    risk: FromAnything[Assessment] = None
    sites: Mapping[str, Assessment] = attrs.field(factory=dict, repr=False)
    solution: FromAnything[Solution] = None
    dam: FromAnything[DamRisk] = attrs.field(
        default=None, repr=lambda dam: "<DamRisk>" if dam else "None"
    )
    design: FromAnything[DesignCheck] = None

    @property
    def warnings(self) -> tuple[str, ...]:
        parts = self.risk, self.dam, self.design, self.solution and self.solution.assessment
        return merged(text for part in parts if part for text in part.warnings)

    def summary(self) -> Any:
        """The keys of results.json."""
        risk = self.risk and RiskResult(self.risk, self.solution)
        parts = {"risk": risk, "dam": self.dam, "design": self.design}
        return plain_data({name: part for name, part in parts.items() if part})


def assessment_of_all(ranking: Ranking) -> Assessment:
    """The figures of the first building, as for any sites, with the verdict of all."""
    village = ranking.village
    gravest = village.gravest()
    worst = village.at(gravest)
    alike = np.count_nonzero(village.verdicts == worst.verdict)
    return attrs.evolve(
        village.at(0),
        meets_target=village.meets_target,
        verdict=worst.verdict,
        reason=f"The worst building is {show(village.buildings.names[gravest])}. {worst.reason} "
        f"This verdict holds for {alike:,} of {len(village):,} buildings.",
        warnings=ranking.warnings,
        worst_site=list(village)[gravest],
        sites=village,
    )
