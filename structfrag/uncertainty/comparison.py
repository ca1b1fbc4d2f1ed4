"""The same wall in several models (Favier et al. 2018, Table 2 and Figure 7)."""

import time
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import reduce
from typing import Any, ClassVar

import attrs
import numpy as np

from structfrag.core.analysis import Analysis, StudyView
from structfrag.core.arrays import FloatArray
from structfrag.core.batch import batch_shape
from structfrag.core.cautions import Caution, as_caution, merged
from structfrag.core.component import component, name_of
from structfrag.core.errors import InputError, UnsupportedError
from structfrag.core.fields import count, whole_number
from structfrag.core.registry import REGISTRY
from structfrag.loads.base import Load, Pulse
from structfrag.loads.static import Static
from structfrag.loads.triangular import Triangular
from structfrag.members.base import Member
from structfrag.members.other_models import other_geometry, same_wall_in
from structfrag.members.results import Capacity
from structfrag.members.validity import shear_comes_first
from structfrag.uncertainty.base import RandomInput
from structfrag.uncertainty.bias import bias_of, on_same_draws
from structfrag.uncertainty.comparison_result import Comparison, ModelResult, pulses_survived
from structfrag.uncertainty.copula import Correlation
from structfrag.uncertainty.evaluator import Evaluator
from structfrag.uncertainty.problem import Problem
from structfrag.uncertainty.runner import Runner

# The paper's rise times, for its wall with a period of about half a second.
_RISE_TIMES = np.array([0.1, 0.2, 0.3, 0.5, 1.0, 2.0, 5.0])
_THEIR_PERIOD = 0.5
_SHARE_OF_CAPACITY = 2 / 3
_LOWER = "Take the lower of the two capacities."
_MOST_SAMPLES = 10_000_000
_OTHER_WALL = Caution.unsafe(
    "other_wall", "This model does not describe the same wall as {reference}: {difference}."
)
_BIASED = Caution.unsafe(
    "biased_model",
    f"On average this model's capacity is {{percent:.1f}} % above that of {{reference}}. {_LOWER}",
)
_SURVIVES = Caution.unsafe(
    "survives_more_pulses",
    "In this model the wall survives {missed} of the pulses under which it fails in the reference "
    f"model. {_LOWER}",
)


@component("comparison")
class ModelComparison(Analysis):
    """Adds the comparison of `structfrag compare` to a run, on `samples` random walls."""

    needs: ClassVar[tuple[str, ...]] = ("member",)
    title: ClassVar[str] = "Model comparison"
    place: ClassVar[int] = 50
    assumptions: ClassVar[str] = (
        "The same wall is solved in each registered model, and compared with the finite-element "
        "model. All models use the same section and materials, so their agreement does not "
        "validate the section or the materials."
    )

    samples: int = count(
        default=200,
        at_least=2,
        at_most=_MOST_SAMPLES,
        doc="Number of random walls to solve in each model.",
    )

    def run(self, study: StudyView) -> Comparison:
        case = study.case
        members = {name_of(case.member): case.member}
        skipped = {}
        for name in sorted(REGISTRY.names(Member.kind) - members.keys()):
            try:
                members[name] = same_wall_in(case.member, REGISTRY.find(Member.kind, name))
            except InputError as error:
                skipped[name] = str(error)
                continue
            if case.random and members[name].is_too_slow_to_sample:
                del members[name]
                skipped[name] = (
                    "it is too slow for the random walls. To compare it, leave out [random], or "
                    "use this model in [member]."
                )
        comparison = compare(
            members,
            case.load,
            random=case.random,
            correlation=case.correlation,
            samples=self.samples,
            seed=getattr(case.fragility, "seed", 0),
            runner=study.runner,
        )
        if len(comparison.models) == 1:
            problem = (
                "is the only model that can analyse this wall and load. There is nothing to "
                "compare."
            )
            raise UnsupportedError(problem, field="member.type", value=name_of(case.member))
        return attrs.evolve(comparison, skipped={**skipped, **comparison.skipped})

    def shear_rules(self, name: str, case: Any, result: Comparison) -> Mapping[str, object]:
        rules = {}
        for model in result.models:
            member = case.member
            if model != name_of(member):
                member = same_wall_in(member, REGISTRY.find(Member.kind, model))
            if member.fails_in_shear() or shear_comes_first(result.warnings_by_model[model]):
                rules[f"{model} in the {name}"] = member.shear
        return rules


def compare(
    members: Sequence[Member] | Mapping[str, Member],
    load: Load | None = None,
    *,
    random: Mapping[str, RandomInput] | None = None,
    correlation: Correlation | None = None,
    samples: int = 200,
    seed: int = 0,
    reference: str | None = None,
    runner: Runner | None = None,
) -> Comparison:
    """Compare several models of the same wall with the one that `reference` names.

    By default the reference is the first fibre beam or plate, or else the first member. A model
    that cannot analyse the wall is listed in `skipped`. With `random` inputs, every model solves
    the same `samples` walls.
    """
    named = _by_name(members)
    load = load or Static()
    samples = whole_number("samples", samples, at_least=2, at_most=_MOST_SAMPLES)
    seed = whole_number("seed", seed, at_least=0, at_most=2**63 - 1)
    if batch_shape(list(named.values()), load):
        raise InputError("a comparison is about one wall, so no field may be an array.")
    beams = [name for name, member in named.items() if member.is_reference]
    reference = reference or [*beams, *named][0]
    if reference not in named:
        raise InputError(f"must be one of: {', '.join(named)}.", field="reference", value=reference)
    models = {}
    skipped = {}
    for name, member in named.items():
        if random and runner and runner.progress:
            runner.progress(0, samples)
        try:
            models[name] = _solved(member, load)
        except UnsupportedError as error:
            if name == reference:
                raise
            skipped[name] = str(error)
    base = models[reference]
    pulses = _pulses(named[reference], load, base.static)
    models = {name: _beside(model, base, named[name], pulses) for name, model in models.items()}
    notes = {name: _warnings(model, models[reference]) for name, model in models.items()}
    for name in models:
        if other := other_geometry(named[name], named[reference]):
            notes[name].insert(0, _OTHER_WALL.with_figures(reference=reference, difference=other))
    if random:
        if runner and runner.progress:
            runner.progress(0, samples)
        problems = on_same_draws([named[name] for name in models], load, random, correlation or {})
        draws: dict[str, dict[str | None, FloatArray]] = {}
        for name, problem in zip(models, problems, strict=True):
            draws[name], warnings = _sampled(problem, samples, seed, runner or Runner())
            notes[name] += warnings
        for name, own in draws.items():
            if name != reference:
                shared = [mode for mode in own if mode in draws[reference]]
                biases = {mode: bias_of(own[mode], draws[reference][mode]) for mode in shared}
                by_mode = {mode: each for mode, each in biases.items() if mode}
                models[name] = attrs.evolve(models[name], bias=biases[None], mode_biases=by_mode)
                if biases[None].unsafe:
                    percent = 100 * (biases[None].mean - 1)
                    notes[name].insert(
                        0, _BIASED.with_figures(percent=percent, reference=reference)
                    )
    return Comparison(
        reference=reference,
        load=load,
        models=models,
        skipped=skipped,
        pulses=pulses,
        warnings_by_model={name: merged(texts) for name, texts in notes.items()},
    )


def _sampled(
    problem: Problem, samples: int, seed: int, runner: Runner
) -> tuple[dict[str | None, FloatArray], tuple[str, ...]]:
    """The capacities in any mode, under the key None, and in each alone; and their warnings."""
    evaluator = Evaluator(problem, runner)
    modes = evaluator.by_mode(evaluator.design(samples, seed).draw(samples))
    evaluator.require_possible()
    found: dict[str | None, FloatArray] = {None: reduce(np.minimum, modes.values())}
    return found | {mode: each for mode, each in modes.items() if mode}, evaluator.warnings()


def _by_name(members: Sequence[Member] | Mapping[str, Member]) -> dict[str, Member]:
    listed = list(members.values() if isinstance(members, Mapping) else members)
    if not listed or not all(isinstance(member, Member) for member in listed):
        raise InputError("must be one or more Member objects.", field="members")
    if isinstance(members, Mapping):
        return dict(members)
    named = {}
    seen = Counter[str]()
    for member in listed:
        name = name_of(member)
        seen[name] += 1
        named[name if seen[name] == 1 else f"{name} {seen[name]}"] = member
    return named


def _solved(member: Member, load: Load) -> ModelResult:
    slowly = Static(distribution=load.distribution)
    loaded = None if load == slowly else member.capacity(load)
    # Either call compiles the model, which must not count in its time.
    try:
        pushover = member.pushover(slowly)
    except UnsupportedError:
        pushover = None
        member.capacity(slowly)
    began = time.perf_counter()
    static = member.capacity(slowly)
    seconds = time.perf_counter() - began
    return ModelResult(static=static, seconds=seconds, capacity=loaded or static, pushover=pushover)


def _pulses(member: Member, load: Load, static: Capacity) -> Triangular | None:
    """The paper's seven pulses, scaled by round factors to this wall's strength and period."""
    peak = load.stated_peak() if isinstance(load, Pulse) else None
    peak = peak or float(f"{_SHARE_OF_CAPACITY * static.pressure:.1g}")
    pulses = Triangular(distribution=load.distribution, peak=peak, duration=1.0)
    try:
        period = member.response(pulses, points=2, until=1e-6).period
    except UnsupportedError:
        return None
    scale = float(f"{(period or _THEIR_PERIOD) / _THEIR_PERIOD:.1g}")
    return attrs.evolve(pulses, duration=2 * scale * _RISE_TIMES)


def _beside(
    model: ModelResult, base: ModelResult, member: Member, pulses: Triangular | None
) -> ModelResult:
    responses = None
    with suppress(UnsupportedError):
        responses = member.response(pulses) if pulses else None
    own, theirs = model.static.displacement, base.static.displacement
    return attrs.evolve(
        model,
        responses=responses,
        pressure_difference=float(model.static.pressure / base.static.pressure - 1),
        displacement_difference=float(own / theirs - 1) if own and theirs else None,
        capacity_difference=float(model.capacity.pressure / base.capacity.pressure - 1),
        mode_differences={
            mode: float(model.capacity.modes[mode] / pressure - 1)
            for mode, pressure in base.capacity.modes.items()
            if np.isfinite(pressure) and mode in model.capacity.modes
        },
    )


def _warnings(model: ModelResult, base: ModelResult) -> list[str]:
    of_pulses = model.responses.warnings if model.responses else ()
    missed = pulses_survived(model, base)
    return [
        *([_SURVIVES.with_figures(missed=missed)] if missed else []),
        *model.static.warnings,
        *model.capacity.warnings,
        *(as_caution(each).but(noun="pulses") for each in of_pulses),
    ]
