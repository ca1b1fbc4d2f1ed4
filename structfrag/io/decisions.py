"""The part of a run that starts from the hazard: risk, dam and design."""

from collections.abc import Mapping
from typing import Any

import attrs
import numpy as np

from structfrag.fragility.curve import FragilityCurve
from structfrag.fragility.kernel import Kernel
from structfrag.hazards.extremes import ExtremeFit
from structfrag.hazards.voellmy import PathLevels, Voellmy
from structfrag.io.case import Case
from structfrag.risk.annual import Assessment, Solution
from structfrag.risk.dam import BOUNDS, DamRisk
from structfrag.risk.design import DesignCheck
from structfrag.uncertainty.runner import Runner

RETURN_PERIODS = 30, 100, 300


@attrs.frozen(kw_only=True, eq=False)
class Decisions:
    """A part that the case does not ask for is None."""

    risk: Assessment | None = None
    sites: Mapping[str, Assessment] = attrs.field(factory=dict)
    solution: Solution | None = None
    dam: DamRisk | None = None
    design: DesignCheck | None = None

    @property
    def warnings(self) -> tuple[str, ...]:
        found = [
            text for part in (self.risk, self.dam, self.design) if part for text in part.warnings
        ]
        others = {f"at {name}": site for name, site in list(self.sites.items())[1:]}
        if self.solution:
            others["with the value found"] = self.solution.assessment
        own = [
            f"{name}: {text}"
            for name, part in others.items()
            for text in part.warnings
            if text not in found
        ]
        return tuple(dict.fromkeys([*self._about_the_worst_site(), *found, *own]))

    def _about_the_worst_site(self) -> list[str]:
        rates = {name: site.annual_failure_rate for name, site in self.sites.items()}
        worst = max(rates, key=rates.__getitem__, default="")
        if not (self.risk and worst and rates[worst] > self.risk.annual_failure_rate):
            return []
        probability = self.sites[worst].annual_failure_probability
        return [
            f"The main risk is that of the first site. The most exposed is at {worst}, with "
            f"{probability:.2e} a year."
        ]

    def summary(self) -> dict[str, Any]:
        """The keys of results.json."""
        summary: dict[str, Any] = {}
        if self.risk:
            summary["risk"] = _plain(self.risk)
            if self.sites:
                summary["risk"]["sites"] = {name: _plain(site) for name, site in self.sites.items()}
            if solution := self.solution:
                summary["risk"]["solution"] = {
                    "path": solution.path,
                    "value": solution.value,
                    "unit": solution.unit,
                    **_plain(solution.assessment),
                }
        if self.dam:
            summary["dam"] = {
                "heights": self.dam.heights.tolist(),
                "discount_sum": self.dam.discount_sum,
            }
            summary["dam"] |= {name: _plain(getattr(self.dam, name)) for name in BOUNDS}
        if self.design:
            checks = {name: _plain(check) for name, check in self.design.checks.items()}
            summary["design"] = {"zone": self.design.zone, "checks": checks}
        return summary


def decide(case: Case, curve: FragilityCurve | None, runner: Runner | None) -> Decisions:
    """`curve` is the case's computed one. A wall with no method has a step for its curve."""
    design = case.design.check(case.hazard, case.member, case.load) if case.design else None
    if not (hazard := case.hazard):
        return Decisions(design=design)
    method, risk = case.fragility or Kernel(), case.risk
    if curve is None and case.member:
        curve = method.curve(case.problem(), runner)
    return Decisions(
        risk=risk.assess(hazard, curve) if risk else None,
        sites={name: risk.assess(site, curve) for name, site in hazard.sites().items()}
        if risk
        else {},
        solution=risk.solve(hazard, case.problem(), method, runner)
        if risk and risk.solve_for
        else None,
        dam=case.dam.assess(hazard, curve) if case.dam else None,
        design=design,
    )


def snow_fit(case: Case) -> ExtremeFit | None:
    """That of the case's own [snowfall], or else of its hazard's."""
    snowfall = case.snowfall or getattr(case.hazard, "snowfall", None)
    return snowfall.fit() if snowfall else None


def path_levels(case: Case) -> PathLevels | None:
    """For a hazard that has a path."""
    return case.hazard.along_path(RETURN_PERIODS) if isinstance(case.hazard, Voellmy) else None


def hazard_summary(case: Case, snow: ExtremeFit | None, path: PathLevels | None) -> dict[str, Any]:
    """The hazard and the snowfall at the usual return periods."""
    summary: dict[str, Any] = {}
    if case.hazard:
        pressures = np.asarray(case.hazard.pressure_at(RETURN_PERIODS)).tolist()
        summary["hazard"] = {"return_periods": list(RETURN_PERIODS), "pressures": pressures}
        if sites := case.hazard.sites():
            summary["hazard"]["sites"] = len(sites)
        if path:
            summary["hazard"]["path"] = _plain(path)
    if snow:
        interval = snow.interval(RETURN_PERIODS)
        summary["snowfall"] = {
            **{name: getattr(snow, name) for name in ("location", "scale", "shape")},
            "standard_errors": np.sqrt(np.diag(snow.covariance)).tolist(),
            "winters": len(snow.maxima),
            "dropped": list(snow.dropped),
            "return_periods": list(RETURN_PERIODS),
            "return_levels": np.asarray(snow.return_level(RETURN_PERIODS)).tolist(),
            **_plain(interval),
        }
    return summary


def _plain(result: Any) -> dict[str, Any]:
    fields = attrs.asdict(result, recurse=False)
    return {
        k: v.tolist() if isinstance(v, np.ndarray) else v
        for k, v in fields.items()
        if k != "warnings"
    }
