"""The annual probability of failure, from any hazard and any fragility curve."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any, ClassVar, Literal

import attrs
import scipy

from structfrag.core import paths
from structfrag.core.analysis import Analysis, StudyView
from structfrag.core.cautions import merged
from structfrag.core.component import component
from structfrag.core.errors import AnalysisError, InputError
from structfrag.core.fields import choice, part, quantity, text
from structfrag.core.specs import SAME_UNIT, Rule
from structfrag.core.verdict import PASS
from structfrag.core.views import Table
from structfrag.fragility.base import FragilityMethod
from structfrag.fragility.curve import FragilityCurve
from structfrag.hazards.base import Hazard
from structfrag.risk.assessment import Assessment, Criterion, assessment_of, risk_table
from structfrag.risk.figure import against_the_hazard
from structfrag.risk.from_study import curve_with_shear, curves_for_risk, prepared_hazard
from structfrag.risk.integral import INTEGRAL
from structfrag.risk.lives import death_field, presence_field
from structfrag.risk.result import (
    NoSolutionError,
    RiskResult,
    Solution,
    Unsolved,
    assessment_of_all,
)
from structfrag.uncertainty.problem import Problem
from structfrag.uncertainty.runner import Runner


@component("risk")
class Risk(Analysis):
    """The annual probability of failure of a wall, compared with a `target`.

    `fragility` is a curve to use in place of a computed one. `solve_for` is the dotted path of an
    input that is varied from `lower` to `upper` until the risk meets the `target`. With the
    `method` "scenarios", each given pressure stands for the events from its return period to the
    next, and the verdict rests on that sum.

    Examples
    --------
    >>> site = sf.hazards.HazardCurve(return_periods=[30, 300], pressures=[2e3, 6e3])
    >>> curve = sf.fragility.LognormalCurve(median=7.6e3, dispersion=0.17)
    >>> sf.risk.Risk().assess(site, curve).verdict
    'fail'
    """

    needs: ClassVar[tuple[str, ...]] = ("hazard",)
    place: ClassVar[int] = 100
    in_sweep: ClassVar[bool] = True
    assumptions: ClassVar[str] = (
        "Avalanches occur as a Poisson process. Each one is assumed to hit a new wall, which is "
        "conservative, and to have the shape of the load in the case. The verdict is based on the "
        "bounds of the risk. The lower bound assumes that events rarer than the data are no "
        "stronger, and the upper bound assumes that they all destroy the wall. Between two given "
        "return periods, the bounds take the pressure of the shorter and of the longer period. For "
        "a flow model, the bounds also include the 95 % interval that results from the uncertainty "
        'of its records. With the method "scenarios", the verdict is based on the sum of scenarios '
        "instead, in which each given pressure stands for the events from its return period to the "
        "next."
    )

    target: float = quantity(
        default=1e-5, at_least=1e-12, below=1.0, doc="Target for the annual probability of failure."
    )
    years: float = quantity("year", default=50.0, doc="Lifetime of the wall.")
    fragility: FragilityCurve | None = part(
        FragilityCurve,
        default=None,
        doc="Given fragility curve; it is used in place of the computed curve.",
    )
    solve_for: str | None = text(
        default=None, doc="Input that is varied to meet the target; give its dotted path."
    )
    lower: float | None = quantity(
        SAME_UNIT, default=None, above=None, doc="Lower limit of the search."
    )
    upper: float | None = quantity(
        SAME_UNIT, default=None, above=None, doc="Upper limit of the search."
    )
    method: Literal["integral", "scenarios"] = choice(
        default=INTEGRAL,
        doc="Basis of the verdict; the bounds of the risk integral, or the sum of scenarios.",
    )
    presence: float | None = presence_field()
    death: float | None = death_field()

    def rules(self) -> Iterator[Rule]:
        given = {self.solve_for is None, self.lower is None, self.upper is None}
        yield Rule(
            field="solve_for",
            holds=len(given) == 1,
            message="must be given together with lower and upper. Give all three or none.",
        )
        holds = self.solve_for is None or self.fragility is None
        yield Rule(
            field="solve_for",
            holds=holds,
            message="cannot change a given fragility curve. Leave out solve_for or fragility.",
        )

    def run(self, study: StudyView) -> RiskResult:
        case = study.case
        hazard = prepared_hazard(study)
        result = self._as_given(study, hazard)
        if not self.solve_for:
            return result
        try:
            solution = self.solve(hazard, case.problem(), case.method(), study.runner)
            return attrs.evolve(result, solution=solution)
        except (AnalysisError, InputError) as error:
            unsolved = Unsolved(
                path=self.solve_for,
                unit=case.unit_at(self.solve_for),
                reason=f"solve_for found no value: {error}",
                ends=error.ends if isinstance(error, NoSolutionError) else {},
            )
            return attrs.evolve(result, unsolved=unsolved)

    def _as_given(self, study: StudyView, hazard: Hazard) -> RiskResult:
        # The buildings are ranked against the target of the table [risk], and of no other.
        if self == study.case.risk and (ranking := study.result("structfrag.buildings")):
            return RiskResult(assessment_of_all(ranking), ranking=ranking)
        if study.case.building_types:
            raise InputError("can have one risk assessment only.", field="building_types")
        curve, with_shear = curves_for_risk(study, self.fragility)
        found = study.shared(assessment_of, hazard, curve, with_shear, criterion_of(self))
        site = hazard.sites()[found.worst_site] if found.worst_site else hazard
        return RiskResult(found, drawn=partial(against_the_hazard, site, with_shear or curve))

    def shear_rules(self, name: str, case: Any, result: RiskResult) -> Mapping[str, object]:
        return {name: case.member.shear} if case.member and not self.fragility else {}

    def sweep_table(self, name: str, results: Mapping[str, Any]) -> Table:
        rows: dict[str, Assessment] = {}
        for label, result in results.items():
            rows |= {label: result.value} | {f"{label}; {k}": v for k, v in result.tried().items()}
        return risk_table(rows)

    def file_names(self, name: str, case: Any) -> Sequence[str]:
        return []

    def assess(
        self,
        hazard: Hazard,
        curve: FragilityCurve | None = None,
        *,
        with_shear: FragilityCurve | None = None,
    ) -> Assessment:
        """The risk of a wall with this fragility curve under a hazard, and its verdict.

        Avalanches occur as a Poisson process, and each one hits a new wall. `with_shear` is the
        curve of the same walls in bending or shear. The verdict needs it if the wall can fail in
        shear first.
        """
        curve, with_shear = (self.fragility, None) if self.fragility else (curve, with_shear)
        if curve is None:
            raise InputError(
                "is missing, and there is no wall from which to compute it.", field="risk.fragility"
            )
        return assessment_of(hazard, curve, with_shear, criterion_of(self))

    def solve(
        self,
        hazard: Hazard,
        problem: Problem,
        method: FragilityMethod,
        runner: Runner | None = None,
    ) -> Solution:
        """Find the value of `solve_for` that meets the target at the worst site.

        Both bending and shear count. Every trial uses the same random numbers.
        """
        if self.solve_for is None or self.lower is None or self.upper is None:
            raise InputError("is missing. Give it with lower and upper.", field="risk.solve_for")
        path = self.solve_for
        tried: dict[float, Assessment] = {}
        unit = getattr(paths.spec_at(problem, path), "unit", "")
        width = abs(self.upper - self.lower)

        def trial(value: float) -> Assessment:
            if value not in tried:
                changed = paths.replace(problem, {path: value})
                curve = method.curve(changed, runner)
                with_shear = curve_with_shear(changed, method, curve, runner)
                found = self.assess(hazard, curve, with_shear=with_shear)
                tried[value] = attrs.evolve(found, warnings=merged(curve.warnings + found.warnings))
            return tried[value]

        def greatest_judged(found: Assessment) -> float:
            sites = found.sites.values() or [found]
            return max(criterion_of(self).judged(site.governing())[1] for site in sites)

        def crossing(
            risk: Callable[[Assessment], float], ends: Sequence[float], tolerance: float
        ) -> float:
            """The value tried that is nearest to the target, on its safe side."""

            def excess(value: float) -> float:
                return math.log(max(risk(trial(value)), 1e-3 * self.target) / self.target)

            root = scipy.optimize.brentq(excess, ends[0], ends[1], xtol=tolerance * width)
            return min((v for v in tried if excess(v) <= 0), key=lambda v: abs(v - root))

        ends = {value: trial(value) for value in (self.lower, self.upper)}
        meeting = [value for value, end in ends.items() if end.meets_target]
        if len(meeting) != 1:
            raise NoSolutionError(path, unit, ends)
        value = passing = crossing(_greatest_estimate, list(ends), 1e-4)
        if greatest_judged(tried[value]) > self.target and ends[meeting[0]].verdict == PASS:
            passing = crossing(greatest_judged, [value, meeting[0]], 5e-3)
        return Solution(
            path=path,
            value=value,
            unit=unit,
            assessment=tried[value],
            passing_value=passing if tried[passing].verdict == PASS else None,
        )


def criterion_of(risk: Risk) -> Criterion:
    return Criterion(target=risk.target, years=risk.years, method=risk.method)


def _greatest_estimate(found: Assessment) -> float:
    sites = found.sites.values() or [found]
    return max(site.governing().greater_estimate() for site in sites)
