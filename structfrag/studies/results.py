"""What a run gave: the results of its analyses, and their common verdict and warnings."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import attrs

from structfrag.core.analysis import title_of
from structfrag.core.cautions import Caution, merged
from structfrag.core.component import Component, components_of, providers
from structfrag.core.described import Described, plain_data
from structfrag.core.hints import FromAnything
from structfrag.core.registry import BUILT_IN, REGISTRY
from structfrag.core.verdict import GRAVITY, Judgement, gravest_of
from structfrag.core.version import FORMAT, PROVIDED_BY, version
from structfrag.core.views import Figure, Finding, Table
from structfrag.fragility.curve import FragilityCurve
from structfrag.fragility.sweep import Sweep
from structfrag.hazards.extremes import ExtremeFit
from structfrag.hazards.path import PathLevels
from structfrag.members.base import Member
from structfrag.members.diagrams import Diagram
from structfrag.members.results import Capacity, Pushover, Response
from structfrag.risk.result import Decisions
from structfrag.sections.bending import MomentCurvature
from structfrag.studies.case import Case
from structfrag.studies.limit_states import LimitResult
from structfrag.studies.saved_case import describe_case
from structfrag.studies.shear_rules import about_shear_rules
from structfrag.studies.study import analyses_of, key_of
from structfrag.uncertainty.comparison_result import Comparison
from structfrag.uncertainty.sensitivity import Sensitivity


def _alias(name: str, part: str = "") -> Any:
    """A field that by default holds the result of a built-in analysis, or a `part` of it."""

    def default(results: "Results") -> Any:
        found = _built_in(name, results.case, results.analyses)
        return getattr(found, part) if found and part else found

    return _derived(default)


def _derived(default: Callable[["Results"], Any]) -> Any:
    return attrs.field(default=attrs.Factory(default, takes_self=True), repr=False)


def _built_in(name: str, case: Case, results: Mapping[str, Any]) -> Any:
    return results.get(key_of(f"{BUILT_IN}.{name}", analyses_of(case)) or "")


def _decisions(case: Case, results: Mapping[str, Any]) -> Decisions:
    risk, dam, design = (_built_in(name, case, results) for name in ("risk", "dam", "design"))
    found = Decisions(dam=dam, design=design)
    if not risk:
        return found
    return attrs.evolve(found, risk=risk.value, sites=risk.value.sites, solution=risk.solution)


def _sweep_decisions(results: "Results") -> tuple[Decisions, ...]:
    sweep = _built_in("sweep", results.case, results.analyses)
    variants = zip(results.case.sweep, sweep.variants, strict=True) if sweep else ()
    return tuple(_decisions(variant.case, own) for variant, own in variants)


@attrs.frozen(kw_only=True, eq=False)
class Results(Described):
    """The results of a run. `analyses` holds the result of each analysis by name.

    The other fields are aliases of the built-in results. They are None where the case or its
    model does not have them.
    """

    case: Case = attrs.field(repr=False)
    analyses: Mapping[str, Any] = attrs.field(factory=dict, repr=lambda each: repr(list(each)))
    section: FromAnything[MomentCurvature] = _alias("section", "value")
    capacity: FromAnything[Capacity] = _alias("capacity", "value")
    pushover: FromAnything[Pushover] = _alias("pushover", "value")
    response: FromAnything[Response] = _alias("response", "value")
    fragility: FromAnything[FragilityCurve] = _alias("fragility", "value")
    sensitivity: FromAnything[Sensitivity] = _alias("sensitivity")
    sweep: FromAnything[Sweep] = _alias("sweep", "value")
    limit_states: Mapping[str, LimitResult] = _derived(
        lambda own: getattr(_built_in("limit_states", own.case, own.analyses), "value", {})
    )
    pressure_impulse: FromAnything[Diagram] = _alias("pressure_impulse")
    loading_rate: FromAnything[Diagram] = _alias("loading_rate")
    comparison: FromAnything[Comparison] = _alias("comparison")
    snowfall: FromAnything[ExtremeFit] = _alias("snowfall")
    path: FromAnything[PathLevels] = _alias("hazard", "path")
    decisions: Decisions = _derived(lambda own: _decisions(own.case, own.analyses))
    sweep_decisions: tuple[Decisions, ...] = _derived(_sweep_decisions)

    @property
    def warnings(self) -> tuple[Caution, ...]:
        """The warnings of all analyses, each once, with the most serious first."""
        notes = [*self.case.notes, *REGISTRY.remarks(self._classes())]
        notes += about_shear_rules(self.case, self.analyses)
        return warnings_of(self.analyses.values(), notes)

    def _classes(self) -> list[type[Component]]:
        """The classes that the case holds or names, and the analyses that it asks for."""
        used = list(components_of([self.case, analyses_of(self.case)]))
        models = [*self.comparison.models] if self.comparison else []
        models += filter(None, (getattr(each, "fast_model", None) for each in used))
        named = (cls for name in models for cls in REGISTRY.claimants(Member.kind, name))
        return [*map(type, used), *named]

    @property
    def judgement(self) -> Judgement | None:
        """The verdict of all checks of the wall as given, or None if the case has none."""
        return gravest_of(self.analyses)

    def diagrams(self) -> dict[str, Diagram]:
        """The pressure-impulse and loading-rate diagrams that the case asked for, by name."""
        both = {"pressure_impulse": self.pressure_impulse, "loading_rate": self.loading_rate}
        return {name: diagram for name, diagram in both.items() if diagram}

    def summary(self) -> dict[str, Any]:
        """The contents of results.json, in SI."""
        return {
            "format": FORMAT,
            "version": version(),
            "seed": getattr(self.case.fragility or self.case.hazard, "seed", None),
            PROVIDED_BY: providers(self._classes()),
            **plain_data(self.judgement or {}),
            **{name: plain_data(result.summary()) for name, result in self.analyses.items()},
            "warnings": list(self.warnings),
            "inputs": describe_case(self.case),
        }

    def topics(self) -> dict[str, dict[str, Described]]:
        """The results by name, under the headings of the report."""
        analyses = analyses_of(self.case)
        topics: dict[str, dict[str, Described]] = {}
        for name, result in self.analyses.items():
            topics.setdefault(title_of(name, analyses[name]), {})[name] = result
        return topics

    def tables(self) -> Sequence[Table]:
        return [table for result in self.analyses.values() for table in result.tables()]

    def figures(self) -> Sequence[Figure]:
        return [figure for result in self.analyses.values() for figure in result.figures()]

    def findings(self) -> Sequence[Finding]:
        """The findings: first the verdict, then the analyses with a verdict, then the others."""
        found = [list(result.findings()) for result in self.analyses.values()]
        found.sort(key=lambda own: not any(finding.verdict for finding in own))
        if judgement := self.judgement:
            found.insert(0, [Finding("Verdict", judgement.reason, judgement.verdict)])
        return [finding for own in found for finding in own]

    def opening(self) -> tuple[Finding | None, list[Finding]]:
        """The one verdict that the report opens with, and the other findings.

        Where a single analysis has a verdict, that one is shown with its own reason.
        """
        if not self.judgement:
            return None, list(self.findings())
        first, *others = self.findings()
        analyses = analyses_of(self.case)
        if main := [own for name, own in self.analyses.items() if analyses[name].place < 0]:
            # Beside the main answer, a capacity without factors would mislead.
            kept = [finding for own in main for finding in own.findings()]
            others = [finding for finding in others if finding.verdict or finding in kept]
        is_alone = sum(bool(getattr(each, "verdict", None)) for each in self.analyses.values()) == 1
        if is_alone and others and others[0].verdict == first.verdict:
            first = others.pop(0)
        return first, others

    def key_figure(self) -> Figure | None:
        """The key figure of the analysis with the worst verdict."""
        results = sorted(
            self.analyses.values(), key=lambda each: -GRAVITY.get(getattr(each, "verdict", ""), -1)
        )
        return next(filter(None, (each.key_figure() for each in results)), None)

    def failures(self) -> Sequence[str]:
        return [text for result in self.analyses.values() for text in result.failures()]


def warnings_of(results: Iterable[Described], notes: Iterable[str] = ()) -> tuple[Caution, ...]:
    """The warnings of these results, each once, with the most serious first."""
    own = list(notes)
    groups: dict[str, Mapping[str, Iterable[str]]] = {}
    for result in results:
        own += result.cautions()
        groups |= result.cautions_by_group()
    return merged(own, **groups)


def comparison_summary(results: Results) -> dict[str, Any]:
    """The contents of comparison.json, which has the keys of the comparison at its top."""
    summary = results.summary()
    case = results.case
    own = summary.pop(str(key_of("structfrag.comparison", analyses_of(case))))
    return {**summary, "seed": getattr(case.fragility, "seed", 0) if case.random else None, **own}
