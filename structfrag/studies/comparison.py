"""The case's wall in every registered model."""

from typing import Any, ClassVar

import attrs

from structfrag.core.component import component, name_of
from structfrag.core.errors import InputError, UnsupportedError
from structfrag.core.registry import REGISTRY
from structfrag.members.base import Member
from structfrag.members.other_models import same_wall_in
from structfrag.studies.base import Analysis, Study, analyses_of, key_of
from structfrag.studies.results import Results
from structfrag.uncertainty.comparison import compare
from structfrag.uncertainty.comparison_result import Comparison


@component("comparison")
class ComparisonAnalysis(Analysis):
    """Compares the case's wall with the same wall in every other model of that geometry."""

    asked_by: ClassVar[tuple[str, ...]] = ("comparison",)
    needs: ClassVar[tuple[str, ...]] = ("member",)
    title: ClassVar[str] = "Model comparison"
    place: ClassVar[int] = 50

    def run(self, study: Study) -> Comparison:
        case = study.case
        members, skipped = {name_of(case.member): case.member}, {}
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
            samples=case.comparison.samples,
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


def comparison_summary(results: Results) -> dict[str, Any]:
    """The contents of comparison.json, which has the keys of the comparison at its top."""
    summary, case = results.summary(), results.case
    own = summary.pop(str(key_of("structfrag.comparison", analyses_of(case))))
    return {**summary, "seed": getattr(case.fragility, "seed", 0) if case.random else None, **own}
