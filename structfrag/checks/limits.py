"""What a code check does not cover, and what stands in the way of its pass."""

from collections.abc import Iterator

import attrs
import numpy as np

from structfrag.checks.basis import Basis, exceeds
from structfrag.checks.detailing import broken_rules, rules_left_out
from structfrag.checks.layering import arrangements, crossing_bars
from structfrag.checks.scope import doubts_about_the_law, outside_the_rules
from structfrag.checks.shear import shear_checks
from structfrag.checks.spread import doubts_about_the_spread
from structfrag.checks.verification import Situation, Verification, section_checks
from structfrag.core import paths
from structfrag.core.arrays import columns
from structfrag.core.cautions import Caution, as_caution
from structfrag.core.views import Value
from structfrag.integrators.system import BENDING
from structfrag.loads.distribution import POINT_LOAD_WIDTH
from structfrag.mechanics.elastic.forces import FACES
from structfrag.members.base import Member
from structfrag.members.validity import REDISTRIBUTED, SHEAR_NOT_CHECKED, STOCKY
from structfrag.sections.parts import Layer
from structfrag.sections.shear.ec2_2004 import ShearEc2004

# Another order of the bars moves the control sections, and so the forces, by far less than this.
_NEAR_THE_LIMIT = 0.9


def faces_in_tension(found: Verification) -> list[str]:
    bent = {each.face for each in found.checks if each.mode == BENDING}
    return [face for face in FACES if face in bent] or found.basis.member.faces_in_tension()


def left_out_of(found: Verification) -> list[str]:
    """Each item continues the sentence "The verdict does not cover"."""
    basis = found.basis
    section = basis.member.section
    items = [
        "overturning and sliding of the building",
        "the slabs, the side walls and the foundation that hold the wall",
        "any load above the wall",
        "uplift on the roof, which would remove the axial load",
        "suction, and the rebound of the wall",
        "the anchorage and the laps of the bars",
        "the windows, doors and shutters, and the bars that trim their openings and piers",
        "friction of the flow along the wall",
        "cracking, creep and deflection",
    ]
    if basis.is_reinforced:
        items += rules_left_out(basis, faces_in_tension(found))
    if section.axial_load:
        items.append("the wall under its axial load alone")
    if sum(isinstance(each, Layer) for each in section.parts()) > 1:
        items.append("the joints between the layers")
    if not basis.actions.force:
        items.append("the impact of a trunk or a boulder")
    if not basis.geometry.is_panel:
        items.append(
            "the parts of the wall near a side wall, a free side edge or an opening, where the "
            "forces can be greater than in this strip (check the wall as a plate)"
        )
    return items if basis.member.fails_in_shear() else [*items, "shear"]


def doubts_about_the_case(basis: Basis) -> Iterator[str]:
    """The warnings that no other bars would remove."""
    yield from outside_the_rules(basis)
    if basis.is_reinforced and not basis.member.fails_in_shear():
        yield _without_shear(basis)
    yield from basis.actions.distribution.cautions()
    yield from doubts_about_the_spread(basis)
    gaps = np.diff(columns(basis.actions.distribution.edges(basis.member.length), 1))
    if not basis.geometry.is_panel and np.any((gaps > 0) & (gaps < POINT_LOAD_WIDTH)):
        yield Caution(
            "line_load",
            "The point load acts along the whole width of the strip. Give a force on a small area "
            "as check.impact, so that punching is checked.",
        )
    if crossing_bars(basis.member):
        yield Caution.unsafe(
            "bars_at_one_depth",
            "The vertical and the horizontal bars lie at one depth, and the section's own "
            "rule for shear cannot move them. Give a cross_section with its true cover.",
        )


def doubts_about_the_bars(
    given: Member, found: Verification, situation: Situation
) -> Iterator[str]:
    """The warnings that depend on the bars. `found` is for the first arrangement of `given`."""
    basis, model = found.basis, found.model
    is_satisfied = not exceeds(found.utilisation)
    if basis.is_reinforced:
        yield from (broken := broken_rules(basis, faces_in_tension(found)))
        if is_satisfied and not broken:
            yield from _with_the_other_layer_inside(given, found, situation)
        if is_satisfied and not outside_the_rules(basis):
            yield from doubts_about_the_law(basis)
    if model.static > 0 and exceeds(found.model_utilisation) and is_satisfied:
        yield Caution.unsafe(
            "own_model_weaker",
            "The sections satisfy the check, but the wall's own model is weaker. With the design "
            "strengths it resists only {pressure}, which gives a utilisation of {utilisation:.2f}. "
            "Make the wall stronger.",
            pressure=Value(model.static, "Pa"),
            utilisation=found.model_utilisation,
        )


def warnings_of_the_model(found: Verification) -> list[Caution]:
    """The check has its own, graver words for shear that is switched off. Its shear forces are
    elastic, so it does not count on redistribution.
    """
    own = [
        each
        for each in map(as_caution, found.model.warnings)
        if each.code not in (SHEAR_NOT_CHECKED.code, REDISTRIBUTED.code)
    ]
    # A deep wall is no beam and no thin plate, so its elastic forces prove nothing.
    return [each.but(gravity="unsafe") if each.code == STOCKY.code else each for each in own]


def _without_shear(basis: Basis) -> str:
    member = paths.replace(basis.member, {"shear": ShearEc2004()})
    checks = shear_checks(attrs.evolve(basis, member=member))
    used = max((each.utilisation for each in checks), default=0.0)
    advice = "Verify the wall's links elsewhere." if exceeds(used) else 'Name shear = "ec2_2004".'
    return Caution.unsafe(
        "check_without_shear",
        'Shear is not checked, since member.shear is "none". Without links, its utilisation by '
        "EN 1992-1-1:2004 would be {utilisation:.2f}.",
        utilisation=used,
    ).followed_by(advice)


def _with_the_other_layer_inside(
    given: Member, found: Verification, situation: Situation
) -> Iterator[str]:
    for other in arrangements(given)[1:]:
        basis = attrs.evolve(found.basis, member=other)
        used = max((each.utilisation for each in section_checks(basis)), default=0.0)
        if used > _NEAR_THE_LIMIT:
            used = situation.verify(other, found.model).utilisation
        if exceeds(used):
            outcome = "the utilisation is {utilisation:.3f}"
        elif broken_rules(basis, faces_in_tension(found)):
            outcome = "the wall has too little reinforcement"
        else:
            continue
        yield Caution.unsafe(
            "order_of_layers",
            "The horizontal bars are taken to lie behind the vertical bars. If they lie in front "
            f"of them, {outcome}. Give a cross_section, and each section its own cover.",
            utilisation=used,
        )
