"""The quantiles of Favier et al. (2018), and three rare events of the otbenchmark collection."""

from collections.abc import Iterator

import numpy as np

from structfrag.core.arrays import FloatArray
from structfrag.core.paths import replace
from structfrag.fragility.curve import QUANTILES
from structfrag.fragility.empirical import Empirical
from structfrag.fragility.importance import ImportanceSampling
from structfrag.fragility.subset import SubsetSimulation
from structfrag.uncertainty.lognormal import Lognormal
from structfrag.uncertainty.named_sets import input_set
from structfrag.uncertainty.normal import Normal
from structfrag.uncertainty.problem import Problem
from structfrag.validation.claims import Claim
from structfrag.validation.walls import paper_wall

_FEW_WALLS = (
    "The paper's curves are smoothed samples of only 300 walls, so its values have a sampling "
    "error. Its capacity of the wall without scatter is also 1 % lower than ours."
)
_NOT_REPRODUCED = "This printed value is not reproduced, and the cause is not known."
_STEEL = "section.reinforcement_ratio"
# The set of inputs, changes to the wall, the reference quantiles and the printed ones.
_CASES = {
    "Set 1.α.a": ("1.α.a", {}, (5.48, 7.62, 10.52), (5.4, 7.5, 10.8)),
    "Set 1.α.b": ("1.α.b", {}, (5.34, 7.59, 10.69), (5.0, 7.4, 10.2)),
    "Set 2.β.b": ("2.β.b", {}, (5.94, 7.60, 9.61), (5.8, 7.4, 9.4)),
    "Set 2.β.J": ("2.β.J", {}, (6.86, 8.49, 10.49), (6.5, 8.9, 13.0)),
    "Set 3.α.a": ("3.α.a", {}, (6.64, 7.62, 8.67), (6.3, 7.5, 8.6)),
    "Set 3.γ.a": ("3.γ.a", {}, (6.91, 7.64, 8.35), (6.7, 7.5, 8.3)),
    "L = 4 m": ("1.α.a", {"length": 4.0}, (21.91, 30.48, 42.07), (20.2, 29.3, 41.4)),
    "L = 16 m": ("1.α.a", {"length": 16.0}, (1.37, 1.90, 2.63), (1.3, 1.9, 2.6)),
    "ρ = 0.3 %": ("1.α.a", {_STEEL: 0.003}, (4.15, 5.77, 7.96), (3.9, 5.5, 7.9)),
    "ρ = 0.5 %": ("1.α.a", {_STEEL: 0.005}, (6.79, 9.42, 13.01), (6.4, 9.3, 13.2)),
    "ρ = 1.8 %": ("1.α.a", {_STEEL: 0.018}, (21.04, 29.07, 39.92), (20.2, 27.8, 38.8)),
}


def quantiles() -> Iterator[Claim]:
    # A Sobol sample of this size is as accurate as the reference's 400,000 random walls.
    method = Empirical(samples=2**16, sampler="sobol")
    for label, (inputs, changes, references, printed) in _CASES.items():
        problem = Problem(member=replace(paper_wall(), changes), random=input_set(inputs))
        found = method.curve(problem).inverse_cdf(np.array(QUANTILES))
        for level, ours, reference, paper in zip(
            QUANTILES, found, references, printed, strict=True
        ):
            reason = _NOT_REPRODUCED if (inputs, level) == ("2.β.J", 0.975) else _FEW_WALLS
            quantity = f"{label}: {100 * level:g} %"
            yield Claim(quantity, ours, reference, "kPa", 0.01, printed=paper, reason=reason)


def rare_event_problems() -> dict[str, tuple[Problem, float]]:
    """Each problem, with the published probability that its function is below zero."""
    standard = dict.fromkeys(["x1", "x2"], Normal(mean=0.0, std=1.0))
    moments = enumerate([(120.0, 12.0)] * 4 + [(50.0, 10.0), (40.0, 8.0)], start=1)
    lognormal = {f"x{i}": Lognormal(mean=mean, std=std) for i, (mean, std) in moments}
    return {
        "RP8": (Problem(function=_rp8, random=lognormal), 7.91e-4),
        "RP22": (Problem(function=_rp22, random=standard), 4.207e-3),
        "four-branch": (Problem(function=_four_branch, random=standard), 2.223e-3),
    }


def rare_events() -> Iterator[Claim]:
    for name, (problem, published) in rare_event_problems().items():
        for label, method, tolerance in (
            ("importance sampling", ImportanceSampling(samples=200_000), 0.03),
            ("subset simulation", SubsetSimulation(samples=100_000), 0.1),
        ):
            found = method.probability(problem, 0.0).probability
            yield Claim(f"{name}: {label}", found, published, tolerance=tolerance)


def _rp8(**x: FloatArray) -> FloatArray:
    return x["x1"] + 2 * x["x2"] + 2 * x["x3"] + x["x4"] - 5 * x["x5"] - 5 * x["x6"]


def _rp22(x1: FloatArray, x2: FloatArray) -> FloatArray:
    return np.asarray(2.5 - (x1 + x2) / np.sqrt(2) + 0.1 * (x1 - x2) ** 2)


def _four_branch(x1: FloatArray, x2: FloatArray) -> FloatArray:
    curved = 3 + 0.1 * (x1 - x2) ** 2 - np.abs(x1 + x2) / np.sqrt(2)
    return np.asarray(np.minimum(curved, 7 / np.sqrt(2) - np.abs(x1 - x2)))
