"""Many walls in a fast model, corrected by a few of the same walls in the case's own."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import reduce
from typing import ClassVar

import attrs
import numpy as np
import scipy

from structfrag.core.arrays import FloatArray, IntArray
from structfrag.core.cautions import Caution
from structfrag.core.component import component, name_of
from structfrag.core.errors import InputError, UnsupportedError
from structfrag.core.fields import choice, count, part, quantity, text
from structfrag.core.hints import FromAnything
from structfrag.core.registry import REGISTRY
from structfrag.core.specs import Rule
from structfrag.fragility.band import Band, knot_ranks, sample_band, widened
from structfrag.fragility.base import FEWEST_IN_TAIL, FragilityMethod
from structfrag.fragility.correction import Correction, correction_of
from structfrag.fragility.curve import FragilityCurve
from structfrag.fragility.empirical import EmpiricalCurve
from structfrag.loads.base import Load
from structfrag.members.base import Member
from structfrag.members.model import geometry_of
from structfrag.members.other_models import nearest_wall_in
from structfrag.uncertainty.bias import on_same_draws
from structfrag.uncertainty.evaluator import Evaluator
from structfrag.uncertainty.problem import Problem
from structfrag.uncertainty.sampling import SAMPLERS

# The checked walls are evenly spaced in the normal score of their rank, between these.
_LOWEST_CHECKED, _HIGHEST_CHECKED = 1e-3, 0.99
_REPLICATES, _MOST_IN_A_REPLICATE = 200, 10_000
_MOST_SCATTER = 0.05
_POOR_AGREEMENT = Caution.unsafe(
    "models_agree_poorly",
    "The two models agree too poorly for a correction: after the correction, the {model} model "
    "still misses a wall's capacity by {scatter:.0%}. Check more walls, or use a method that "
    "solves every wall in its own model.",
)


@component("corrected")
class CorrectedCurve(EmpiricalCurve):
    """The empirical curve of a fast model's `capacities`, corrected by a slower model."""

    checked: int = count(
        at_least=1, at_most=10_000, doc="Number of walls that were solved in both models."
    )
    correction: float = quantity(doc="Median ratio of corrected capacity to fast-model capacity.")
    scatter: float = quantity(
        at_least=0.0, doc="Scatter of the correction; its typical relative error for one wall."
    )


@component("multi_fidelity")
class MultiFidelity(FragilityMethod):
    """The curve of a slow model, such as a fibre beam, at about the cost of a fast model.

    By default the fast model is the mass-spring model, "sdof". For a wall with four edges under a
    slow load it is the yield-line model "two_way", if that model accepts the wall.
    """

    assumptions: ClassVar[str] = (
        "A Monte Carlo sample of walls is solved in a fast model. Some of these walls, mostly "
        "weak ones, are also solved in the wall's own model. For each failure mode, the ratio of "
        "the two capacities is fitted to the inputs and used to correct the whole sample. The "
        "confidence band covers the sampling error and the error of that fit, but not errors in "
        "the wall's own model or its inputs."
    )

    samples: int = count(
        default=10_000,
        at_least=32,
        at_most=2_000_000,
        doc="Number of random walls solved in the fast model.",
    )
    checked: int = count(
        default=40,
        at_least=8,
        at_most=10_000,
        doc="Number of walls also solved in the wall's own model.",
    )
    seed: int = count(default=0, at_least=0, at_most=2**63 - 1, doc="Seed of the random numbers.")
    sampler: str = choice(*SAMPLERS, default="random", doc="Sampling method.")
    fast_model: str | None = text(default=None, doc="Type of the fast model.")
    fast_member: FromAnything[Member] = part(
        Member, default=None, doc="Wall in the fast model; given in place of fast_model."
    )

    def rules(self) -> Iterator[Rule]:
        holds = self.checked <= self.samples
        yield Rule(field="checked", holds=holds, message="must be at most the number of samples.")
        holds = self.fast_model is None or self.fast_member is None
        yield Rule(
            field="fast_model", holds=holds, message="or fast_member may be given, not both."
        )

    def estimate(self, evaluator: Evaluator) -> FragilityCurve:
        problem, design = evaluator.problem, evaluator.design(self.samples, self.seed, self.sampler)
        quick = evaluator.beside(self._fast_problem(problem))
        points = design.draw(self.samples)
        shared = [list(problem.random).index(path) for path in quick.problem.random]
        fast = quick.by_mode(points[:, shared])
        quick.require_possible()
        chosen = _chosen(_least(fast), self.checked)
        own = evaluator.by_mode(points[chosen])
        evaluator.evaluations += quick.evaluations
        if own.keys() != fast.keys():
            raise InputError(
                "must have the wall's own failure modes.", field="fragility.fast_member"
            )
        modes = [problem.mode] if problem.mode in own else list(own)
        fits = [correction_of(points, fast[mode], chosen, own[mode]) for mode in modes]
        generator = np.random.default_rng([self.seed, 1])
        drawn = reduce(np.minimum, (fit.corrected(generator) for fit in fits))
        possible = ~np.isnan(drawn)
        ordered = np.sort(drawn[possible])
        groups = [drawn[g.start : g.stop][possible[g.start : g.stop]] for g in design.groups]
        governing = np.argmin([np.nanmedian(fit.fast) for fit in fits])
        scatter = fits[governing].scatter
        least = min(FEWEST_IN_TAIL / len(ordered), 0.5)
        assert quick.problem.member
        poor = _POOR_AGREEMENT.with_figures(model=name_of(quick.problem.member), scatter=scatter)
        return CorrectedCurve(
            capacities=ordered,
            checked=len(chosen),
            correction=np.nanmedian(drawn / _least({mode: fast[mode] for mode in modes})),
            scatter=scatter,
            band=_band(ordered, sample_band(ordered, groups), fits, generator),
            least_probability=least,
            greatest_probability=1 - least,
            warnings=(*([poor] if scatter > _MOST_SCATTER else []), *quick.impossible_warnings()),
        )

    def _fast_problem(self, problem: Problem) -> Problem:
        if not problem.member:
            raise UnsupportedError("needs a member, and not a function.", field="fragility.type")
        members = [
            self.fast_member or _likeness(problem.member, problem.load, self.fast_model),
            problem.member,
        ]
        if members[0] == members[1]:
            raise InputError(
                "is the fast model itself, so there is nothing to correct. Name a finer one, such "
                "as fibre_beam, or use another fragility method.",
                field="member.type",
                value=name_of(problem.member),
            )
        fast, _ = on_same_draws(members, problem.load, problem.random, problem.correlation)
        return attrs.evolve(fast, with_shear=problem.with_shear)


def _likeness(member: Member, load: Load, name: str | None) -> Member:
    """The member in the fast model. It may differ, as the correction removes a steady bias."""
    if name is None and geometry_of(member).is_panel and not load.signal():
        with suppress(UnsupportedError):
            (yield_lines := _likeness(member, load, "structfrag.two_way")).capacity(load)
            return yield_lines
    try:
        return nearest_wall_in(member, REGISTRY.find(Member.kind, name or "structfrag.sdof"))
    except InputError as error:
        problem = f"cannot represent this wall: {error.problem}"
        raise InputError(problem, field="fragility.fast_model", value=name or "sdof") from None


def _least(modes: Mapping[str, FloatArray]) -> FloatArray:
    return reduce(np.minimum, modes.values())


def _chosen(capacities: FloatArray, checked: int) -> IntArray:
    """The rows of the walls to check. Four in ten of them are among the weakest tenth."""
    order = np.argsort(capacities, kind="stable")[: np.count_nonzero(~np.isnan(capacities))]
    checked = min(checked, len(order))
    low, high = scipy.special.ndtri([_LOWEST_CHECKED, _HIGHEST_CHECKED])
    scores = np.linspace(low, high, checked)
    # Adding the count keeps the ranks apart in a small sample.
    ranks = (scipy.special.ndtr(scores) * (len(order) - checked)).astype(int) + np.arange(checked)
    return np.asarray(order[ranks])


def _band(
    ordered: FloatArray, sampled: Band, fits: list[Correction], generator: np.random.Generator
) -> Band:
    """The band of the sample, widened along the pressure by the error of the correction."""
    ranks = knot_ranks(len(ordered))
    levels, pressures = (ranks + 0.5) / len(ordered), ordered[ranks]
    rows = np.flatnonzero(~np.isnan(fits[0].fast))[:_MOST_IN_A_REPLICATE]
    places = (levels * len(rows)).astype(int)
    replicates, governing = [], []
    for _ in range(_REPLICATES):
        by_mode = np.array([fit.replicate(rows, generator) for fit in fits])
        at_levels = by_mode[:, np.argsort(by_mode.min(axis=0))[places]]
        replicates.append(at_levels.min(axis=0))
        governing.append(at_levels.argmin(axis=0))
    # At each level, a mode's degrees of freedom count as often as that mode governs there.
    scores = scipy.special.stdtrit([fit.degrees_of_freedom for fit in fits], 0.975)
    error = scores[np.array(governing)].mean(axis=0) * np.std(replicates, axis=0, ddof=1)
    low, high = (
        pressures + way * np.hypot(end - pressures, error)
        for way, end in zip((-1, 1), sampled.quantiles(levels), strict=True)
    )
    low, high = np.minimum.accumulate(low[::-1])[::-1], np.maximum.accumulate(high)
    ends = np.concatenate([low, high])
    grid = np.unique(ends[np.isfinite(ends)])
    known_low, known_high = np.isfinite(low), np.isfinite(high)
    lower = np.interp(grid, high[known_high], levels[known_high], left=0.0)
    return widened(grid, lower, np.interp(grid, low[known_low], levels[known_low], right=1.0))
