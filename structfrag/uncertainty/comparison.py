"""The same wall in several models (Favier et al. 2018, Table 2 and Figure 7)."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

import attrs

from structfrag.core.analysis import Analysis, StudyView
from structfrag.core.batch import batch_shape
from structfrag.core.component import component, name_of
from structfrag.core.errors import InputError, UnsupportedError
from structfrag.core.fields import count, labels, whole_number
from structfrag.core.hints import FromCollection
from structfrag.core.registry import REGISTRY, is_built_in
from structfrag.loads.base import Load
from structfrag.loads.static import Static
from structfrag.members.base import Member
from structfrag.members.other_models import same_wall_in
from structfrag.members.validity import shear_comes_first
from structfrag.uncertainty.base import RandomInput
from structfrag.uncertainty.comparison_result import Comparison
from structfrag.uncertainty.comparison_steps import Comparing, reason_of
from structfrag.uncertainty.copula import Correlation
from structfrag.uncertainty.runner import Runner

_MOST_SAMPLES = 10_000_000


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
    models: FromCollection[tuple[str, ...]] = labels(
        default=(),
        doc="Names of the models to compare, in full however slow they are; by default all that "
        "are installed. A single model is compared with that of the case.",
    )

    def run(self, study: StudyView) -> Comparison:
        case = study.case
        own = name_of(case.member)
        members = {}
        skipped = {}
        for name in self._names(own):
            try:
                member = _wall_in(name, case.member)
            except Exception as error:
                skipped[name] = reason_of(error)
                continue
            if case.random and member.is_too_slow_to_sample and name != own and not self.models:
                skipped[name] = "it is too slow for the random walls. To compare it, use --models."
            else:
                members[name] = member
        if not members:
            reasons = " ".join(f"{name}: {why}" for name, why in skipped.items())
            problem = f"names no model that can analyse this wall. {reasons}"
            raise UnsupportedError(problem, field="comparison.models")
        asked = members if self.models else [own]
        unasked = {name for name in members if name not in asked and not _is_quick(members[name])}
        comparing = Comparing(_one_wall(members, case.load), case.load, study.runner, unasked)
        comparing.solve(None)
        if list(comparing.models) == [own] and not comparing.has_failures:
            problem = (
                "is the only model that can analyse this wall and load. There is nothing to "
                "compare."
            )
            raise UnsupportedError(problem, field="member.type", value=own)
        seed = getattr(case.fragility, "seed", 0)
        comparison = comparing.finish(case.random, case.correlation, self.samples, seed)
        return attrs.evolve(comparison, skipped={**skipped, **comparison.skipped})

    def _names(self, own: str) -> list[str]:
        """The models to compare, with that of the case first."""
        try:
            found = [REGISTRY.find(Member.kind, name) for name in self.models]
        except InputError as error:
            raise error.within("comparison.models") from None
        names = {str(REGISTRY.name_of(each)) for each in found} or {*REGISTRY.names(Member.kind)}
        is_own_left_out = len(self.models) > 1 and own not in names
        return [*([] if is_own_left_out else [own]), *sorted(names - {own})]

    def shear_rules(self, name: str, case: Any, result: Comparison) -> Mapping[str, object]:
        rules = {}
        for model in result.models:
            member = _wall_in(model, case.member)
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
    that fails or cannot analyse the wall is listed in `skipped`, and if it is the reference, the
    next is taken. With `random` inputs, every model solves the same `samples` walls.
    """
    named = _by_name(members)
    load = load or Static()
    samples = whole_number("samples", samples, at_least=2, at_most=_MOST_SAMPLES)
    seed = whole_number("seed", seed, at_least=0, at_most=2**63 - 1)
    if reference and reference not in named:
        raise InputError(f"must be one of: {', '.join(named)}.", field="reference", value=reference)
    comparing = Comparing(_one_wall(named, load), load, runner)
    comparing.solve(reference)
    return comparing.finish(random or {}, correlation or {}, samples, seed)


def _wall_in(model: str, member: Member) -> Member:
    if model == name_of(member):
        return member
    return same_wall_in(member, REGISTRY.find(Member.kind, model))


def _is_quick(member: Member) -> bool:
    """Whether its own class says so. No clock decides, or results would depend on the machine."""
    return not vars(type(member)).get("is_too_slow_to_sample", not is_built_in(type(member)))


def _one_wall(members: dict[str, Member], load: Load) -> dict[str, Member]:
    if batch_shape(list(members.values()), load):
        raise InputError("a comparison is about one wall, so no field may be an array.")
    return members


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
