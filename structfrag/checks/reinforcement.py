"""The minimum reinforcement of a wall, and the lightest bars that satisfy every rule."""

import bisect
import math
from collections.abc import Sequence
from functools import cache
from itertools import product

import attrs

from structfrag.checks.basis import Basis, exceeds
from structfrag.checks.detailing import minimum_area, misplaced_steel, too_little_steel
from structfrag.checks.layering import arrangements
from structfrag.checks.limits import doubts_about_the_bars, faces_in_tension
from structfrag.checks.verification import Situation, Verification, section_checks
from structfrag.checks.whole_wall import ModelCapacity
from structfrag.core import paths
from structfrag.core.arrays import single
from structfrag.core.calculation import Calculation
from structfrag.core.errors import AnalysisError, InputError
from structfrag.mechanics.elastic.forces import FACES, VERTICAL
from structfrag.members.base import Member

DIAMETERS = 0.008, 0.010, 0.012, 0.014, 0.016, 0.020, 0.025
SPACINGS = 0.100, 0.125, 0.150, 0.200, 0.250
_CHOICES, _MOST_FULL_CHECKS, _RESERVE = 3, 7, 2.0


@attrs.frozen(kw_only=True)
class BarChoice:
    """Bars that pass the check. `area` is that of one face and one direction, for each metre."""

    diameter: float
    spacing: float
    area: float
    utilisation: float


@attrs.frozen(kw_only=True, eq=False)
class Reinforcement:
    """`minimum` is the area for each metre that a face in tension must have.

    The `choices` replace the bars at the `faces`. They are None if the section has no such bars.
    `warnings` are those about the bars as given.
    """

    minimum: float
    faces: Sequence[str]
    choices: Sequence[BarChoice] | None
    calculation: Calculation
    warnings: Sequence[str]


def reinforcement_of(
    given: Member, found: Verification, situation: Situation, warnings: Sequence[str]
) -> Reinforcement:
    """For a reinforced wall. `found` is for the first arrangement of the `given` wall."""
    faces = faces_in_tension(found)
    lines = found.basis.start("Minimum reinforcement", VERTICAL, faces[0])
    can_change = _with_bars(given, DIAMETERS[0], SPACINGS[0], faces)
    return Reinforcement(
        minimum=minimum_area(found.basis, VERTICAL, faces, lines),
        faces=faces,
        choices=_choices(given, found, situation, faces) if can_change else None,
        calculation=lines,
        warnings=warnings,
    )


def _choices(
    given: Member, found: Verification, situation: Situation, faces: Sequence[str]
) -> list[BarChoice]:
    """Bars are tried under the forces of the given wall first, and then checked in full."""
    walls: dict[tuple[float, float], tuple[Member, Basis]] = {}
    for bars in sorted(product(DIAMETERS, SPACINGS), key=_area):
        if wall := _with_bars(given, *bars, faces):
            basis = attrs.evolve(found.basis, member=arrangements(wall)[0])
            if not any(misplaced_steel(basis, faces)):
                walls[bars] = wall, basis

    @cache
    def may_pass(bars: tuple[float, float]) -> bool:
        basis = walls[bars][1]
        try:
            if any(too_little_steel(basis, faces)):
                return False
            return not any(exceeds(each.utilisation) for each in section_checks(basis))
        except AnalysisError:
            return False

    # Thicker bars lie further inside, so the order of the areas is nearly that of the strengths.
    ranked, chosen, tried = list(walls), dict[float, BarChoice](), 0
    for bars in ranked[max(bisect.bisect_left(ranked, True, key=may_pass) - 3, 0) :]:
        if len(chosen) == _CHOICES or tried == _MOST_FULL_CHECKS:
            break
        if bars[0] not in chosen and may_pass(bars):
            wall, basis = walls[bars]
            own = situation.verify(
                basis.member, _far_from_its_capacity(found, situation, _area(bars))
            )
            tried += 1
            fails = exceeds(own.utilisation) or exceeds(own.model_utilisation)
            if not (fails or any(doubts_about_the_bars(wall, own, situation))):
                chosen[bars[0]] = BarChoice(
                    diameter=bars[0], spacing=bars[1], area=_area(bars), utilisation=own.utilisation
                )
    return list(chosen.values())


def _far_from_its_capacity(
    given: Verification, situation: Situation, area: float
) -> ModelCapacity | None:
    """A low estimate of the capacity with other bars, if that has so much to spare that the slow
    model need not run again. The capacity falls no faster than the area of the bars."""
    basis = given.basis
    heaviest = max(
        single(basis.web(direction, face).steel_area / basis.member.section.width)
        for direction in basis.forces.moments
        for face in FACES
    )
    least = given.model.static * min(area / heaviest, 1.0)
    is_far = least > _RESERVE * situation.load_factor * situation.pressure
    return (
        attrs.evolve(given.model, static=least) if is_far and not situation.load.signal() else None
    )


def _area(bars: tuple[float, float]) -> float:
    return math.pi * bars[0] ** 2 / 4 / bars[1]


def _with_bars(
    member: Member, diameter: float, spacing: float, faces: Sequence[str]
) -> Member | None:
    """The wall with these bars in each of its sections, or None if they cannot take them."""
    try:
        own = member.sections().items()
        sections = {name: each.with_bars(diameter, spacing, faces) for name, each in own}
        return paths.replace(member, sections) if all(sections.values()) else None
    except InputError:
        return None
