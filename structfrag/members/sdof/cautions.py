"""The warnings of the mass-spring model."""

from collections.abc import Sequence

import numpy as np

from structfrag.core.arrays import Mask
from structfrag.core.cautions import Caution
from structfrag.members.validity import CROSS_CHECK
from structfrag.sections.parts import Layer, Part, mirrored
from structfrag.sections.strengths import tension_bars

LONG_HINGE = Caution(
    "long_hinge",
    "The plastic hinge is longer than half the span, so the displacement at collapse is "
    "unreliable. Give a hinge_length of at most half the span.",
)
STIFFENS = Caution(
    "spring_stiffens",
    "The mass-spring model is stiffer after first yield than before, as happens when the concrete "
    "yields first. The model then underestimates the displacement at collapse. Try idealisation "
    '"equal_energy".',
)
FAILS_EARLY = Caution(
    "hinge_fails_early",
    "A plastic hinge reaches its rotation capacity before the wall becomes a mechanism, so the "
    f"capacity depends on the hinge length. {CROSS_CHECK}",
)
SECOND_ORDER = Caution.remark(
    "spring_second_order",
    "The second-order moment of the axial load uses more than 10 % of the strength. The "
    "capacity of the mass-spring model is then too low, and can be one fifth of the fibre beam's "
    "capacity.",
)
PRESTRESSED = Caution.remark(
    "spring_too_soft",
    "The axial load keeps the wall uncracked, so the wall is stiffer than the "
    "mass-spring model assumes. The pressure at this displacement is too low, and can be one "
    "fifth of the fibre beam's value.",
)
SHORT_PULSE = Caution.unsafe(
    "short_pulse",
    f"The pulse lasts less than a tenth of the natural period. Higher modes of vibration, "
    f"which the mass-spring model leaves out, may govern. {CROSS_CHECK}",
)
UNEVEN_IMPULSE = Caution.unsafe(
    "uneven_impulse",
    f"The load is not uniform, and is so short that its peak is several times the static "
    "capacity. Higher modes of vibration then bend the wall elsewhere, and the mass-spring "
    f"capacity can be 2.4 times too high. {CROSS_CHECK}",
)
SHEAR_IN_VIBRATION = Caution.unsafe(
    "spring_shear_in_vibration",
    f"The pulse leaves the wall vibrating strongly, and the shear force exceeds half the "
    "shear resistance. During that vibration the shear force can be twice what the mass-spring "
    f"model gives. {CROSS_CHECK}",
)
LOCAL_LOAD = Caution.unsafe(
    "local_load",
    f"The load is so local that its deflected shape vibrates over 25 % faster than the "
    f"first mode. A single mass cannot represent both. {CROSS_CHECK}",
)
REVERSED = Caution.unsafe(
    "yielded_in_reverse",
    f"The wall has yielded in reverse bending, where it is weaker. The mass-spring "
    "model assumes equal strength in both directions, so the utilisation can be several times "
    "too low. "
    f"{CROSS_CHECK}",
)
REBOUND = Caution.unsafe(
    "spring_rebound",
    f"The wall swings back hard enough to yield in reverse bending. The mass-spring model "
    "assumes equal strength in both directions. With little damping the wall can fail on the "
    f"rebound at half this pressure. {CROSS_CHECK}",
)
_UNEVEN_CLAMP = Caution(
    "uneven_fixed_end",
    "The wall has a fixed end, and its reinforcement differs between the two faces or exceeds 1 % "
    "at one of them. The mass-spring capacity can then be up to 20 % below the fibre beam's "
    f"capacity, or 10 % above it. {CROSS_CHECK}",
)
_CRACKING = Caution(
    "spring_without_cracking",
    "The mass-spring model is linear up to first yield. It leaves out the uncracked stiffness, "
    f"and any peak of strength before the reinforcement yields. {CROSS_CHECK}",
)


def spring_flags(parts: Sequence[Part], support: str) -> dict[str, Mask]:
    """Warnings for the walls in which the spring can differ from the fibre beam by over 10 %."""
    flags: dict[str, Mask] = {
        _CRACKING: any(np.isfinite(p.material.limits().cracking).any() for p in parts)
    }
    if support != "simple":
        far, near = (sum(area for _, area in tension_bars(way)) for way in (parts, mirrored(parts)))
        most, gross = np.maximum(far, near), sum(p.area for p in parts if isinstance(p, Layer))
        flags[_UNEVEN_CLAMP] = (np.abs(far - near) > 0.05 * most) | (most > 0.01 * gross)
    return flags
