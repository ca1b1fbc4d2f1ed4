"""The conditions between the fields that every member has."""

from collections.abc import Iterator

from structfrag.core.specs import Rule
from structfrag.members.model import Model
from structfrag.sections.base import Section
from structfrag.sections.parts import thickness_of
from structfrag.sections.shear.base import SectionShear
from structfrag.sections.shear.web import is_reinforced


def member_rules(member: Model) -> Iterator[Rule]:
    yield Rule(
        field="length",
        holds=member.length > thickness_of(member.section.parts()),
        message="must be greater than the thickness of the section. Check the units of both.",
    )
    if member.shear and member.shear.needs_bars:
        yield Rule(
            field="shear",
            holds=all(is_reinforced(each.parts()) for each in member.sections().values()),
            message="is a rule for reinforced concrete, and this section has no "
            'reinforcement. Use "section" for a section that has its own rule.',
        )
    elif isinstance(member.shear, SectionShear):
        yield Rule(
            field="shear",
            holds=has_own_shear_rule(member.section) or is_reinforced(member.section.parts()),
            message='needs a section with its own resist_shear method. Add one, or use "none".',
        )


def has_own_shear_rule(section: Section) -> bool:
    return type(section).resist_shear is not Section.resist_shear
