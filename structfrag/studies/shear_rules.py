"""The remark of a run whose analyses judge shear by different rules."""

from collections.abc import Iterator, Mapping

from structfrag.core.cautions import Caution
from structfrag.core.component import name_of
from structfrag.core.described import Described
from structfrag.members.validity import NO_SHEAR_FORCES
from structfrag.sections.shear.base import NoShear, SectionShear, ShearModel
from structfrag.studies.case import Case
from structfrag.studies.study import analyses_of

_DIFFERENT_RULES = Caution.remark(
    "different_shear_rules",
    "The results of this run use different rules for shear, so they may disagree. {uses} To make "
    'them agree, name one shear model as member.shear, such as "ec2_2023".',
)


def about_shear_rules(case: Case, results: Mapping[str, Described]) -> Iterator[Caution]:
    """A remark that names each analysis with its rule, if there are several rules."""
    users: dict[str, list[str]] = {}
    for name, analysis in analyses_of(case).items():
        if name not in results or NO_SHEAR_FORCES in results[name].cautions():
            continue
        for user, rule in analysis.shear_rules(name, case, results[name]).items():
            if not isinstance(rule, NoShear):
                users.setdefault(_in_words(rule), []).append(user)
    if len(users) > 1:
        uses = (f"The rule for {listed(names)} is {rule}." for rule, names in users.items())
        yield _DIFFERENT_RULES.with_figures(uses=" ".join(uses))


def _in_words(rule: object) -> str:
    if rule is None or type(rule) is SectionShear:
        return "the section's own rule at the supports"
    return f'"{name_of(rule)}"' if isinstance(rule, ShearModel) else str(rule)


def listed(names: list[str]) -> str:
    """The names as in "a, b and c"."""
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
