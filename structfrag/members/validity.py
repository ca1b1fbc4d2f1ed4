"""Warnings that do not depend on the model."""

from collections.abc import Iterable
from functools import partial

import numpy as np

from structfrag.core.arrays import Mask, Quantity
from structfrag.core.batch import batch_size
from structfrag.core.cautions import Caution, as_caution
from structfrag.members.geometry import Geometry
from structfrag.sections.base import Section
from structfrag.sections.cracking import cracks_after_failing
from structfrag.sections.parts import Layer, mirrored, thickness_of
from structfrag.sections.strengths import stress_at, tension_bars

# The fibre beam can be the stronger model too, so no warning tells anyone to switch to it.
CROSS_CHECK = "Solve the wall with the fibre_beam model too, and take the lower capacity."
LARGE_SHARE = 0.1
LARGE = Caution(
    "large_deflection",
    "The wall deflects by more than a tenth of its span, which is beyond small-deflection theory. "
    "Use a deflection limit state to stop earlier.",
)
NO_DAMPING = Caution(
    "no_damping",
    "The capacity depends on the default of no damping, because the load makes the wall resonate: "
    "2 % of critical damping would raise the capacity by more than 10 %. Give the wall its "
    "damping_ratio.",
)
NAME_A_SHEAR_MODEL = 'To include shear in all results, add shear = "ec2_2023" to [member].'
SHEAR_FIRST = Caution(
    "shear_first",
    "Shear at a support causes failure before bending does. The capacities and fragility curves "
    "are for bending alone, but the verdicts include shear. A thicker wall resists more shear. "
    f"{NAME_A_SHEAR_MODEL}",
)
SHEAR_UNDER_A_PULSE = Caution(
    "shear_under_a_pulse",
    "Shear at a support may cause failure before bending does: the peak of this pulse would make "
    "the wall fail in shear if it were applied slowly. The capacities and fragility curves are "
    f"for bending alone, but the verdicts include shear. {NAME_A_SHEAR_MODEL}",
)
REDISTRIBUTED = Caution(
    "shear_after_redistribution",
    "The wall reaches this capacity only because its moments redistribute after first yield, which "
    "relieves the section that is critical in shear. Shear failure is brittle, and a wall with "
    "more or stronger reinforcement yields later and can fail sooner. A thicker wall resists more "
    "shear.",
)
SHEAR_NOT_CHECKED = Caution(
    "shear_switched_off",
    'Shear is not checked, since member.shear is "none". Check it elsewhere.',
)
TAKEN_AS_CHARACTERISTIC = Caution.remark(
    "taken_as_characteristic",
    "The design limit state takes the given strengths as characteristic values. If they "
    'are mean values, the design resistance is too high. A grade, such as "C30/37" or "B500B", '
    "defines both values.",
)
NO_SHEAR_FORCES = Caution.unsafe(
    "no_shear_forces",
    "This model gives no shear forces, so shear is not checked. Check it with the sdof model.",
)
_BARE_CLAMP = Caution(
    "bare_fixed_end",
    "A fixed end has no reinforcement at the loaded face, which is in tension there. That end "
    "resists only the small moment that the reinforcement at the other face provides. Add "
    "reinforcement at the loaded face.",
)
STOCKY = Caution(
    "deep_member",
    "The span is less than 5 times the thickness, so beam theory does not hold. Check the wall as "
    "a deep member, with another method.",
)
_BRITTLE = Caution(
    "fails_at_cracking",
    "The cracking moment is above the ultimate moment, so the wall would fail without warning as "
    "soon as it cracks. Add reinforcement at the face in tension.",
)
_NO_YIELD = Caution.unsafe(
    "no_yield_strain",
    "The stress-strain law of the reinforcement is not linear, but has no yield strain. "
    "The first-yield moment and the yield-line moment are then too high. Give the material a "
    "yield_tension.",
)
_ENDLESS_TENSION = Caution.unsafe(
    "concrete_never_cracks",
    "The concrete carries tension and never cracks, so the capacity can be several times "
    "too high. Make its stress zero in tension, or give it an ultimate_tension.",
)


def shear_comes_first(warnings: Iterable[str]) -> bool:
    """Whether a warning says that shear governs, or may do so."""
    return any(
        as_caution(each).code in (SHEAR_FIRST.code, SHEAR_UNDER_A_PULSE.code) for each in warnings
    )


def large_deflection(length: Quantity, deflection: Quantity) -> dict[str, Mask]:
    """The warning of every model that leaves out large deflections."""
    return {LARGE: deflection > LARGE_SHARE * length}


def shape_flags(geometry: Geometry) -> dict[str, Mask]:
    """The warnings that follow from a wall's proportions and supports."""
    first, *_ = edges = list(geometry.edges)
    section = geometry.sections[first]
    parts = section.parts()
    is_cantilever = {geometry.edges[edge] for edge in edges[:2]} == {"fixed", "free"}
    main = mirrored(parts) if is_cantilever else parts
    clamped = (geometry.sections[edge] for edge in edges if geometry.edges[edge] == "fixed")
    is_bare: Mask = False
    for each in {id(each): each for each in clamped}.values():
        if rows := tension_bars(mirrored(each.parts())):
            is_bare = is_bare | np.equal(sum(area for _, area in rows), 0)
    return {
        STOCKY: geometry.governing_span()[0] < 5 * thickness_of(parts),
        _BRITTLE: cracks_after_failing(main, batch_size(section), section.axial_load),
        _BARE_CLAMP: is_bare,
    }


def material_flags(section: Section) -> dict[str, Mask]:
    """Warnings about strain limits that a material's law suggests were forgotten."""
    walls = batch_size(section)
    flags: dict[str, Mask] = {_NO_YIELD: False, _ENDLESS_TENSION: False}
    for part in section.parts():
        limits = part.material.limits()
        stress = partial(stress_at, part.material, walls=walls)
        if isinstance(part, Layer):
            strain = limits.ultimate_compression
            if np.all(np.isinf(limits.yield_tension) & np.isinf(limits.ultimate_tension)):
                pulls = stress(strain) > -0.25 * stress(-strain)
                flags[_ENDLESS_TENSION] = flags[_ENDLESS_TENSION] | pulls
        elif np.all(np.isinf(limits.yield_tension)):
            strain = np.where(np.isinf(limits.ultimate_tension), 0.01, limits.ultimate_tension)
            bends = stress(strain) < 0.8 * 100 * stress(strain / 100)
            flags[_NO_YIELD] = flags[_NO_YIELD] | bends
    return flags
