"""Warnings that do not depend on the model."""

from collections.abc import Iterable, Sequence
from functools import partial

import numpy as np

from structfrag.core.arrays import Mask, Quantity
from structfrag.core.batch import batch_size
from structfrag.core.cautions import REMARK, UNSAFE
from structfrag.sections.base import Section
from structfrag.sections.parts import Layer, Part, mirrored
from structfrag.sections.strengths import (
    stress_at,
    tension_bars,
)

# The fibre beam can be the stronger model too, so no warning tells anyone to switch to it.
CROSS_CHECK = "Solve the wall with the fibre_beam model too, and take the lower capacity."
LARGE_SHARE = 0.1
LARGE = (
    "The wall deflects by more than a tenth of its span, which is beyond small-deflection theory. "
    "Use a deflection limit state to stop earlier."
)
NO_DAMPING = (
    "The capacity depends on the default of no damping, because the load makes the wall resonate: "
    "2 % of critical damping would raise the capacity by more than 10 %. Give the wall its "
    "damping_ratio."
)
NAME_A_SHEAR_MODEL = 'To include shear in all results, add shear = "ec2_2023" to [member].'
SHEAR_FIRST = (
    "Shear at a support causes failure before bending does. The capacities and fragility curves "
    "are for bending alone, but the verdicts include shear. A thicker wall resists more shear. "
    f"{NAME_A_SHEAR_MODEL}"
)
SHEAR_UNDER_A_PULSE = (
    "Shear at a support may cause failure before bending does: the peak of this pulse would make "
    "the wall fail in shear if it were applied slowly. The capacities and fragility curves are "
    f"for bending alone, but the verdicts include shear. {NAME_A_SHEAR_MODEL}"
)
SHEAR_NOT_CHECKED = 'Shear is not checked, since member.shear is "none". Check it elsewhere.'
TAKEN_AS_CHARACTERISTIC = (
    f"{REMARK}The design limit state takes the given strengths as characteristic values. If they "
    'are mean values, the design resistance is too high. A grade, such as "C30/37" or "B500B", '
    "defines both values."
)
NO_SHEAR_FORCES = (
    f"{UNSAFE}This model gives no shear forces, so shear is not checked. Check it with the sdof "
    "model."
)
_BARE_CLAMP = (
    "A fixed end has no reinforcement at the loaded face, which is in tension there. That end "
    "resists only the small moment that the reinforcement at the other face provides. Add "
    "reinforcement at the loaded face."
)
_NO_YIELD = (
    f"{UNSAFE}The stress-strain law of the reinforcement is not linear, but has no yield strain. "
    "The first-yield moment and the yield-line moment are then too high. Give the material a "
    "yield_tension."
)
_ENDLESS_TENSION = (
    f"{UNSAFE}The concrete carries tension and never cracks, so the capacity can be several times "
    "too high. Make its stress zero in tension, or give it an ultimate_tension."
)


def shear_comes_first(warnings: Iterable[str]) -> bool:
    """Whether a warning says that shear governs. Curves saved by old releases open alike."""
    return any("Shear at a support" in warning for warning in warnings)


def large_deflection(length: Quantity, deflection: Quantity) -> dict[str, Mask]:
    """The warning of every model that leaves out large deflections."""
    return {LARGE: deflection > LARGE_SHARE * length}


def bare_edge_flags(parts: Sequence[Part]) -> dict[str, Mask]:
    """The warning for a fixed edge that has no reinforcement at the loaded face."""
    rows = tension_bars(mirrored(parts))
    return {_BARE_CLAMP: bool(rows) and np.equal(sum(area for _, area in rows), 0)}


def material_flags(section: Section) -> dict[str, Mask]:
    """Warnings about strain limits that a material's law suggests were forgotten."""
    parts, walls = section.parts(), batch_size(section)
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
