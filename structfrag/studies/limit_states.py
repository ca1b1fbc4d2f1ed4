"""The capacity and the curve at each further limit state."""

from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

import attrs

from structfrag.core.analysis import Analysis
from structfrag.core.component import component
from structfrag.core.described import Described
from structfrag.core.views import Figure, Finding, Table, Value
from structfrag.fragility.curve import FragilityCurve
from structfrag.fragility.description import curves_table, overlay
from structfrag.members.limit_states import LimitState
from structfrag.members.results import Capacity
from structfrag.risk.from_study import wall_curve
from structfrag.studies.capacity import capacity_table
from structfrag.studies.study import Study


@attrs.frozen(kw_only=True, eq=False)
class LimitResult:
    """The capacity at one limit state, and its curve if the case has a fragility method."""

    capacity: Capacity
    fragility: FragilityCurve | None


@attrs.frozen(eq=False)
class LimitStatesResult(Described):
    value: Mapping[str, LimitResult]

    def summary(self) -> dict[str, Any]:
        return {
            name: each.capacity.summary()
            | ({"fragility": each.fragility} if each.fragility else {})
            for name, each in self.value.items()
        }

    def tables(self) -> Sequence[Table]:
        found = [capacity_table("Limit state", {n: s.capacity for n, s in self.value.items()})]
        return [*found, curves_table("Limit state", self._curves())] if self._curves() else found

    def figures(self) -> Sequence[Figure]:
        curves = self._curves()
        return [overlay(curves, "The fragility curve of each limit state.")] if curves else []

    def findings(self) -> Sequence[Finding]:
        each = (f"{name} at {Value(s.capacity.pressure, 'Pa')}" for name, s in self.value.items())
        return [Finding("Limit states", f"The wall reaches {', '.join(each)}.")]

    def cautions_by_group(self) -> Mapping[str, Mapping[str, Sequence[str]]]:
        found = {name: state.capacity.warnings for name, state in self.value.items()}
        found |= {name: found[name] + curve.warnings for name, curve in self._curves().items()}
        return {"limit states": found}

    def _curves(self) -> dict[str, FragilityCurve]:
        return {name: state.fragility for name, state in self.value.items() if state.fragility}


@component("limit_states")
class LimitStatesAnalysis(Analysis):
    """The capacity and the fragility curve at each limit state that the case names."""

    asked_by: ClassVar[tuple[str, ...]] = ("limit_states",)
    needs: ClassVar[tuple[str, ...]] = ("member",)
    place: ClassVar[int] = 61

    def run(self, study: Study) -> LimitStatesResult:
        states = study.case.limit_states.items()
        return LimitStatesResult({name: _at_limit(study, state) for name, state in states})


def _at_limit(study: Study, state: LimitState) -> LimitResult:
    case = study.case
    problem = case.problem()
    member = attrs.evolve(case.member, limit_state=state)
    # A random field of the member's own limit state is no input of a state of another type.
    alike = type(state) is type(case.member.limit_state)
    random = {
        path: variable
        for path, variable in problem.random.items()
        if alike or not path.startswith("member.limit_state.")
    }
    correlation = {pair: c for pair, c in problem.correlation.items() if set(pair) <= set(random)}
    problem = attrs.evolve(problem, member=member, random=random, correlation=correlation)
    curve = None
    if case.fragility and member == case.member:
        curve = wall_curve(study)
    elif case.fragility:
        curve = study.shared(case.fragility.curve, problem, study.runner)
    return LimitResult(capacity=study.shared(member.capacity, case.load), fragility=curve)
