"""Runs all that a case describes."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import attrs
import numpy as np

from structfrag.core.component import name_of
from structfrag.core.errors import UnsupportedError
from structfrag.core.outlets import as_html
from structfrag.core.version import version
from structfrag.fragility.curve import FragilityCurve
from structfrag.fragility.kernel import Kernel
from structfrag.fragility.sweep import Sweep, label_of, run_variants
from structfrag.hazards.base import support_of
from structfrag.hazards.extremes import ExtremeFit
from structfrag.hazards.voellmy import PathLevels
from structfrag.io.case import Case, describe_case
from structfrag.io.compare_case import compare_case, models_summary
from structfrag.io.decisions import (
    RETURN_PERIODS,
    Decisions,
    decide,
    hazard_summary,
    path_levels,
    snow_fit,
)
from structfrag.io.documents import FORMAT
from structfrag.io.summaries import (
    QUANTILES,
    curve_summary,
    diagram_summary,
    sensitivity_summary,
)
from structfrag.loads.base import Pulse
from structfrag.members.base import Member
from structfrag.members.diagrams import Diagram
from structfrag.members.limit_states import LimitState
from structfrag.members.results import Capacity, Pushover, Response
from structfrag.sections.bending import BendingLimits, MomentCurvature
from structfrag.uncertainty.comparison import Comparison
from structfrag.uncertainty.runner import Runner
from structfrag.uncertainty.sensitivity import Sensitivity


@attrs.frozen(kw_only=True, eq=False)
class LimitResult:
    """The capacity at one limit state, and its curve if the case has a fragility method."""

    capacity: Capacity
    fragility: FragilityCurve | None


@attrs.frozen(kw_only=True, eq=False)
class Results:
    """What a case gave. A part that the case or its model does not have is None."""

    case: Case
    section: MomentCurvature | None = None
    capacity: Capacity | None = None
    pushover: Pushover | None = None
    response: Response | None = None
    fragility: FragilityCurve | None = None
    sensitivity: Sensitivity | None = None
    sweep: Sweep | None = None
    limit_states: Mapping[str, LimitResult] = attrs.field(factory=dict)
    pressure_impulse: Diagram | None = None
    loading_rate: Diagram | None = None
    comparison: Comparison | None = None
    snowfall: ExtremeFit | None = None
    path: PathLevels | None = None
    decisions: Decisions = Decisions()
    sweep_decisions: tuple[Decisions, ...] = ()

    @property
    def warnings(self) -> tuple[str, ...]:
        """Those of every part, each once."""
        parts = (
            self.capacity,
            self.pushover,
            self.response,
            self.fragility,
            self.sensitivity,
            self.sweep,
            self.pressure_impulse,
            self.loading_rate,
            self.snowfall,
            self.decisions,
        )
        found = [*self.case.notes, *(text for part in parts if part for text in part.warnings)]
        of_models = self.comparison.warnings if self.comparison else ()
        found += [text for text in of_models if text.partition(": ")[2] not in found]
        found += [f"{name}: {text}" for name, c in self.case.curves.items() for text in c.warnings]
        if hazard := self.case.hazard:
            found += hazard.cautions()
            found += [support_of(hazard)] * (hazard.longest_return_period() < max(RETURN_PERIODS))
        for variant, decisions in zip(self.case.sweep, self.sweep_decisions, strict=True):
            found += [
                f"{label_of(variant.values)}: {t}" for t in decisions.warnings if t not in found
            ]
        for name, state in self.limit_states.items():
            own = (*state.capacity.warnings, *(state.fragility.warnings if state.fragility else ()))
            found += [f"{name}: {text}" for text in own if text not in found]
        computed = [self.fragility, *(self.sweep.curves.values() if self.sweep else ())]
        found += [c.support_warning() for c in computed if c and c.least_probability > QUANTILES[0]]
        return tuple(dict.fromkeys(found))

    def diagrams(self) -> dict[str, Diagram]:
        """Those that the case asked for, by name."""
        both = {"pressure_impulse": self.pressure_impulse, "loading_rate": self.loading_rate}
        return {name: diagram for name, diagram in both.items() if diagram}

    def summary(self) -> dict[str, Any]:
        """The contents of results.json, in SI."""
        summary: dict[str, Any] = {
            "format": FORMAT,
            "version": version(),
            "seed": getattr(self.case.fragility or self.case.hazard, "seed", None),
        }
        if self.section and self.capacity:
            summary["section"] = _picked(
                self.section, *attrs.fields_dict(BendingLimits).keys() - {"flags"}
            )
            summary["capacity"] = _picked(self.capacity, "pressure", "displacement", "governed_by")
            if (usage := self.capacity.shear_usage) is not None and usage > 1:
                static = self.pushover.pressure.max() if self.pushover else self.capacity.pressure
                summary["capacity"]["shear_pressure"] = float(static / usage)
        if self.pushover:
            summary["pushover"] = {
                "pressure": float(self.pushover.pressure.max()),
                "displacement": float(self.pushover.displacement[-1]),
            }
        if self.response and isinstance(self.case.load, Pulse):
            names = "peak_displacement", "rebound_displacement", "collapsed", "usage", "period"
            summary["response"] = _picked(self.response, *names)
            peak = np.array([self.case.load.stated_peak()], dtype=float)
            summary["response"]["peak"] = peak.item()
            if self.fragility and self.case.random:
                found = self.fragility.cdf(peak).item()
                supported = found >= self.fragility.least_probability
                summary["response"]["probability"] = found if supported else None
        if self.fragility and self.case.fragility:
            method = name_of(self.case.fragility)
            summary["fragility"] = {"method": method, **curve_summary(self.fragility)}
        if self.sensitivity:
            summary["sensitivity"] = sensitivity_summary(self.sensitivity)
        if self.case.sweep:
            summary["sweep"] = [
                {"label": label_of(variant.values), "values": dict(variant.values)}
                | (curve_summary(self.sweep.rows[row].curve) if self.sweep else {})
                | self.sweep_decisions[row].summary()
                for row, variant in enumerate(self.case.sweep)
            ]
        summary |= hazard_summary(self.case, self.snowfall, self.path) | self.decisions.summary()
        if self.limit_states:
            summary["limit_states"] = {
                name: {
                    **_picked(state.capacity, "pressure", "displacement", "governed_by"),
                    **({"fragility": curve_summary(state.fragility)} if state.fragility else {}),
                }
                for name, state in self.limit_states.items()
            }
        summary |= {name: diagram_summary(diagram) for name, diagram in self.diagrams().items()}
        if self.comparison:
            summary["comparison"] = models_summary(self.comparison)
        if self.case.curves:
            summary["curves"] = {name: curve_summary(c) for name, c in self.case.curves.items()}
        return {**summary, "warnings": list(self.warnings), "inputs": describe_case(self.case)}

    def _repr_html_(self) -> str:
        return as_html(self)


def run(case: Case, runner: Runner | None = None) -> Results:
    """The section, the capacity and, as far as the case asks, all the rest."""
    results = _of_the_wall(case, case.member, runner) if case.member else Results(case=case)
    curves = (
        [row.curve for row in results.sweep.rows] if results.sweep else [None] * len(case.sweep)
    )
    return attrs.evolve(
        results,
        snowfall=snow_fit(case),
        path=path_levels(case),
        decisions=decide(case, results.fragility, runner),
        sweep_decisions=tuple(
            decide(variant.case, curve, runner)
            for variant, curve in zip(case.sweep, curves, strict=True)
        ),
    )


def _of_the_wall(case: Case, member: Member, runner: Runner | None) -> Results:
    load = case.load
    response = None
    if isinstance(load, Pulse) and load.peak:
        response = member.response(load)
    elif isinstance(load, Pulse) and load.own_peak():
        # Nobody asked for this one, so a model without motion may leave it out.
        with suppress(UnsupportedError):
            response = member.response(load)
    capacity = member.capacity(load)
    pushover = None
    with suppress(UnsupportedError):
        pushover = member.pushover(load)
    variants = [(v.values, v.case.problem(), v.case.fragility or Kernel()) for v in case.sweep]
    return Results(
        case=case,
        section=member.section.moment_curvature(),
        capacity=capacity,
        pushover=pushover,
        response=response,
        fragility=case.fragility.curve(case.problem(), runner) if case.fragility else None,
        sensitivity=case.sensitivity.analyse(case.problem(), runner) if case.sensitivity else None,
        sweep=run_variants(variants, runner) if variants else None,
        limit_states={
            name: _at_limit(case, member, state, runner)
            for name, state in case.limit_states.items()
        },
        pressure_impulse=case.pressure_impulse.analyse(member, load)
        if case.pressure_impulse
        else None,
        loading_rate=case.loading_rate.analyse(member, load) if case.loading_rate else None,
        comparison=compare_case(case, runner) if case.comparison else None,
    )


def _at_limit(case: Case, own: Member, state: LimitState, runner: Runner | None) -> LimitResult:
    problem, member = case.problem(), attrs.evolve(own, limit_state=state)
    # A random field of the member's own limit state is no input of a state of another type.
    alike = type(state) is type(own.limit_state)
    random = {
        path: variable
        for path, variable in problem.random.items()
        if alike or not path.startswith("member.limit_state.")
    }
    correlation = {pair: c for pair, c in problem.correlation.items() if set(pair) <= set(random)}
    problem = attrs.evolve(problem, member=member, random=random, correlation=correlation)
    return LimitResult(
        capacity=member.capacity(case.load),
        fragility=case.fragility.curve(problem, runner) if case.fragility else None,
    )


def _picked(result: object, *names: str) -> dict[str, Any]:
    return {name: np.asarray(getattr(result, name)).item() for name in sorted(names)}
