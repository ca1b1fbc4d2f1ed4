"""The hazard and the curves that a decision rests on. A run computes each of them once."""

import attrs

from structfrag.core.analysis import StudyView
from structfrag.core.errors import InputError
from structfrag.fragility.base import FragilityMethod, SampledMethod
from structfrag.fragility.curve import FragilityCurve
from structfrag.hazards.base import Hazard
from structfrag.loads.static import Static
from structfrag.members.validity import SHEAR_FIRST, shear_comes_first
from structfrag.uncertainty.problem import Problem
from structfrag.uncertainty.runner import Runner


def prepared_hazard(study: StudyView) -> Hazard:
    """The hazard of the case, with its long work done. Variants with equal hazards get the same."""
    return study.shared(_prepared, study.case.hazard, study.runner)


def _prepared(hazard: Hazard, runner: Runner | None) -> Hazard:
    hazard.prepare(runner)
    return hazard


def wall_curve(study: StudyView) -> FragilityCurve | None:
    """The wall's fragility curve: a step if no input is random, and None without a wall."""
    if result := study.result("structfrag.fragility"):
        curve: FragilityCurve = result.value
        return curve
    case = study.case
    return study.shared(case.method().curve, case.problem(), study.runner) if case.member else None


def curves_for_risk(
    study: StudyView, given: FragilityCurve | None
) -> tuple[FragilityCurve, FragilityCurve | None]:
    """The `given` curve or else the wall's, and the curve with shear if that can differ."""
    case = study.case
    if given and case.member and study.result("structfrag.capacity").strength.shear:
        return attrs.evolve(given, warnings=(*given.warnings, SHEAR_FIRST)), None
    if given:
        return given, None
    if not (curve := wall_curve(study)):
        raise InputError(
            "is missing, and there is no wall from which to compute it.", field="risk.fragility"
        )
    return curve, study.shared(curve_with_shear, case.problem(), case.method(), curve, study.runner)


def curve_with_shear(
    problem: Problem, method: FragilityMethod, curve: FragilityCurve, runner: Runner | None
) -> FragilityCurve | None:
    """The curve in bending or shear, or None where it is sure to be the given `curve`."""
    if problem.member is None or problem.with_shear or problem.member.shear:
        return None
    # Other methods choose their walls by the capacity, and would choose others with shear.
    same_walls = isinstance(method, SampledMethod) or not problem.random
    if same_walls and not shear_comes_first(curve.warnings):
        slowly = Static(distribution=problem.load.distribution)
        if problem.member.capacity(slowly).shear_usage is not None:
            return None
    return method.curve(attrs.evolve(problem, with_shear=True), runner)
