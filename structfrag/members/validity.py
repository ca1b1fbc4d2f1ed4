"""Warnings that do not depend on the model."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from structfrag.core.arrays import FloatArray, Mask, Quantity
from structfrag.core.batch import batch_size
from structfrag.members.span import CLAMPS
from structfrag.sections.base import Section
from structfrag.sections.detailing import (
    cracks_after_failing,
    stress_at,
    tension_bars,
)
from structfrag.sections.parts import Layer, Part, effective_depth, mirrored, thickness_of

_STOCKY = "The span is under 5 thicknesses. Beam theory does not hold, and shear may govern."
LARGE_SHARE = 0.1
LARGE = (
    "The wall deflects by more than a tenth of its span, which is beyond small-deflection theory."
)
_BRITTLE = (
    "The cracking moment is above the ultimate one, so the wall would fail as it cracks, without "
    "warning. It has too little steel."
)
_BARE_CLAMP = (
    "A clamped end has no bars at the loaded face. It holds only the small moment that the other "
    'bars give it; the support "simple" is the safer picture.'
)
_UNEVEN_CLAMP = (
    "With a clamp, and unequal steel at the two faces or over 1 % at either, the mass-spring "
    "capacity can be up to 20 % below the fibre beam's, or 10 % above. Check it with that model."
)
_CRACKING = (
    "The mass-spring model is straight up to first yield. It leaves out the uncracked stiffness, "
    "and any peak of strength before the steel yields. Check it with the fibre beam."
)
_NO_YIELD = (
    "The law of the bars bends, but has no yield strain. First yield and the yield-line moment are "
    "then too high. Give the material a yield_tension."
)
_ENDLESS_TENSION = (
    "The concrete carries tension and never cracks, so the capacity can be several times too high. "
    "Make its stress zero in tension, or give it an ultimate_tension."
)
SHEAR = (
    "Shear at a support exceeds the section's resistance, so it would come before bending. The "
    "capacity is that in bending alone."
)


def hinge_length(parts: Sequence[Part], length: Quantity) -> Quantity:
    """That of Favier et al. (2018), section 3.2.1, with the deepest bars from either face."""
    return np.maximum(effective_depth(parts), effective_depth(mirrored(parts))) + 0.05 * length


def large_deflection(length: Quantity, deflection: Quantity) -> dict[str, Mask]:
    """The warning of every model that leaves out large deflections."""
    return {LARGE: deflection > LARGE_SHARE * length}


def section_flags(section: Section, length: Quantity, ends: Sequence[str]) -> dict[str, Mask]:
    """What is doubtful about the wall itself, with its two ends held so."""
    parts, walls = section.parts(), batch_size(section)
    main = mirrored(parts) if {*ends} == {"fixed", "free"} else parts
    flags: dict[str, Mask] = {
        _STOCKY: length < 5 * thickness_of(parts),
        _BRITTLE: cracks_after_failing(main, walls, section.axial_load),
    }
    return flags | _law_flags(parts, walls) | (clamp_flags(parts) if "fixed" in ends else {})


def clamp_flags(parts: Sequence[Part]) -> dict[str, Mask]:
    """For a section that meets a clamp."""
    rows = tension_bars(mirrored(parts))
    return {_BARE_CLAMP: bool(rows) and np.equal(sum(area for _, area in rows), 0)}


def _law_flags(parts: Sequence[Part], walls: int) -> dict[str, Mask]:
    """Limits that seem to have been forgotten, judged by what the law does."""
    flags: dict[str, Mask] = {_NO_YIELD: False, _ENDLESS_TENSION: False}
    for part in parts:
        limits, stress = part.material.limits(), partial(stress_at, part.material, walls=walls)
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


def spring_flags(parts: Sequence[Part], support: str) -> dict[str, Mask]:
    """Where a spring of a few straight lines was found to miss the fibre beam by over 10 %."""
    flags: dict[str, Mask] = {
        _CRACKING: any(np.isfinite(p.material.limits().cracking).any() for p in parts)
    }
    if support != "simple":
        far, near = (sum(area for _, area in tension_bars(way)) for way in (parts, mirrored(parts)))
        most, gross = np.maximum(far, near), sum(p.area for p in parts if isinstance(p, Layer))
        flags[_UNEVEN_CLAMP] = (np.abs(far - near) > 0.05 * most) | (most > 0.01 * gross)
    return flags


def shear_usage(section: Section, support: str, shear: FloatArray, factor: Quantity) -> FloatArray:
    """`shear` has a column for each end. At a clamp the bars in tension are at the loaded face."""
    resistance = {
        clamped: section.resist_shear(factor, hogging=clamped) for clamped in set(CLAMPS[support])
    }
    first, far = (
        np.abs(shear[:, end]) / np.maximum(resistance[clamped], 1e-9)
        for end, clamped in enumerate(CLAMPS[support])
    )
    return np.asarray(np.maximum(first, far))
