"""Limit analysis of a one-way wall (Favier et al. 2018, section 3.3.2)."""

from collections.abc import Sequence
from typing import ClassVar

import numpy as np

from structfrag.core.arrays import FloatArray, Mask, Number, Quantity, columns
from structfrag.core.batch import batch_size
from structfrag.core.cautions import Caution
from structfrag.core.component import component, name_of
from structfrag.core.errors import UnsupportedError
from structfrag.core.fields import quantity
from structfrag.loads.distribution import PressureDistribution
from structfrag.loads.signal import Signal
from structfrag.mechanics.strip.statics import CLAMPS, span_of, swing
from structfrag.members.base import Member
from structfrag.members.results import Capacity
from structfrag.members.validity import CROSS_CHECK
from structfrag.sections.base import Section
from structfrag.sections.bending import limit_point
from structfrag.sections.parts import Part, mirrored
from structfrag.sections.strengths import yield_force_times_depth

_NO_INERTIA = Caution.unsafe(
    "no_inertia",
    "The yield-line model has no inertia: this is the quasi-static capacity, and a "
    "sudden load can make the wall fail at half this pressure. Use the sdof model for a pulse.",
)
_TOO_STRONG = Caution.unsafe(
    "yield_line_too_strong",
    "The yield-line moment is more than 1 % above the section's ultimate moment, so this "
    "capacity is too high. Use the sdof model, or a smaller lever_arm_ratio.",
)
_ROTATION = Caution(
    "rotation_assumed",
    "The yield-line model assumes that the hinges at fixed ends have enough rotation capacity for "
    f"the mechanism to form. {CROSS_CHECK}",
)


@component("yield_line")
class YieldLine(Member):
    """A one-way wall by limit analysis, which gives only the quasi-static collapse pressure.

    The model has no displacement and no time response. The plastic moment is the yield force of the
    reinforcement in the tension half of the section, times a lever arm of `lever_arm_ratio` times
    its depth. A section without such reinforcement uses its ultimate moment.

    Examples
    --------
    >>> section = sf.read_case("examples/wall.toml").member.section
    >>> round(sf.members.YieldLine(section=section, length=8).capacity().pressure)
    7200
    """

    assumptions: ClassVar[str] = (
        "The capacity comes from limit analysis of a strip with perfectly plastic hinges. The "
        "model has no inertia and no displacements, and assumes that the hinges have unlimited "
        "rotation capacity."
    )

    lever_arm_ratio: Number = quantity(
        default=0.9, below=1.0, doc="Ratio of the lever arm to the effective depth."
    )

    def solve_capacity(self, distribution: PressureDistribution, signal: Signal | None) -> Capacity:
        flags = self.check_request(signal)
        span = span_of(distribution, self.length)
        clamps = CLAMPS[self.support]
        walls = batch_size(self, distribution)
        force = self.section.width * self.length
        hogging = self.plastic_moment(self.section, flags, hogging=True) if any(clamps) else 0.0
        sagging: Quantity = 0.0
        if self.support != "cantilever":
            sagging = self.plastic_moment(self.section, flags, hogging=False)
            flags[_ROTATION] = any(clamps)
        pressure = span.collapse_load(self.support, sagging, hogging) / (force * self.length)
        moments = columns([is_fixed * hogging / self.length for is_fixed in clamps], walls)
        shear = columns([pressure * force], walls) * span.reactions + swing(moments)
        if self.support == "cantilever":
            shear[:, 1] = 0.0
        return Capacity(
            pressure=pressure, governed_by="mechanism", support_shear=shear, flags=flags
        )

    def check_request(self, signal: Signal | None) -> dict[str, Mask]:
        """Refuse what needs displacements, and start the warnings."""
        if not self.limit_state.is_strength:
            problem = (
                f"is not supported by the {name_of(self)} model, which gives only the collapse "
                "load."
            )
            raise UnsupportedError(
                problem, field="member.limit_state", value=name_of(self.limit_state)
            )
        if np.any(self.section.axial_load):
            problem = f"has a second-order effect that the {name_of(self)} model cannot give."
            raise UnsupportedError(problem, field="member.section.axial_load")
        return {_NO_INERTIA: signal is not None, _TOO_STRONG: False}

    def plastic_moment(
        self, section: Section, flags: dict[str, Mask], *, hogging: bool
    ) -> FloatArray:
        """The plastic moment for the section's width. Adds to `flags` if it is overestimated."""
        parts: Sequence[Part] = mirrored(section.parts()) if hogging else section.parts()
        walls = batch_size(section)
        ultimate = limit_point(parts, walls, 0.0, ultimate=True)[0].moment
        of_bars = self.lever_arm_ratio * yield_force_times_depth(parts, walls)
        moment = np.where(of_bars > 0, of_bars, ultimate)
        flags[_TOO_STRONG] = flags[_TOO_STRONG] | (moment > 1.01 * ultimate)
        return moment
