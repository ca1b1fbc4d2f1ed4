"""The design capacity of the wall in its own model, which guards the checks of its sections."""

import math
from contextlib import suppress

import attrs
import numpy as np

from structfrag.checks.shear import BothEditions
from structfrag.core import paths
from structfrag.core.arrays import single
from structfrag.core.cautions import Caution
from structfrag.core.component import component
from structfrag.core.errors import AnalysisError, UnsupportedError
from structfrag.core.fields import part, quantity
from structfrag.loads.base import Load
from structfrag.loads.signal import Signal
from structfrag.loads.static import Static
from structfrag.members.base import Member
from structfrag.members.limit_states import DesignResistance, FirstYield
from structfrag.members.rules import has_own_shear_rule
from structfrag.sections.shear.base import NoShear, SectionShear
from structfrag.sections.shear.web import is_reinforced

NO_SHEAR_RULE = Caution.unsafe(
    "no_shear_rule",
    "The section has no rule for shear, so shear is not checked. Give it a resist_shear "
    'method, or set member.shear = "none" and check shear elsewhere.',
)


@attrs.frozen(kw_only=True)
class ModelCapacity:
    """`static` is the pressure that the wall resists alone, or NaN if the model found none.

    `dynamic_factor` turns the peak of the case's pulse into a static pressure that is as severe.
    `duration` is that of the pulse, or None without one.
    `share` is the utilisation of the sections under `static`, if that is below one.
    """

    static: float
    dynamic_factor: float
    warnings: tuple[str, ...]
    share: float = 1.0
    duration: float | None = None


@component()
class _FixedPulse(Load):
    """The `pulse` with one `duration`, whatever its peak."""

    pulse: Load = part(Load)
    duration: float = quantity("s")

    def signal(self) -> Signal:
        signal = self.pulse.signal()
        assert signal
        return attrs.evolve(signal, fixed_duration=self.duration, duration_per_peak=0.0)


def with_the_peak(load: Load, peak: float) -> Load:
    """The load whose duration is that of the given `peak`, also if it is given by its rate."""
    if not ((signal := load.signal()) and signal.duration_per_peak):
        return load
    if not peak:
        return Static(distribution=load.distribution)
    duration = single(signal.history(np.array([peak])).duration)
    return _FixedPulse(distribution=load.distribution, pulse=load, duration=duration)


def duration_of(load: Load) -> float | None:
    """For a static load or a pulse of a fixed duration."""
    return single(signal.fixed_duration) if (signal := load.signal()) else None


def with_a_shear_model(member: Member) -> tuple[Member, list[str]]:
    """A code check always includes shear. Returns the member, and a warning if it has no rule."""
    if member.shear:
        return member, []
    if has_own_shear_rule(member.section):
        return paths.replace(member, {"shear": SectionShear()}), []
    if is_reinforced(member.section.parts()):
        return paths.replace(member, {"shear": BothEditions()}), []
    return paths.replace(member, {"shear": NoShear()}), [NO_SHEAR_RULE]


def model_capacity(member: Member, load: Load, state: DesignResistance) -> ModelCapacity:
    """With the design strengths, and without the impact."""
    member = paths.replace(member, {"limit_state": state})
    try:
        static = member.capacity(Static(distribution=load.distribution))
        dynamic = member.capacity(load) if load.signal() else static
    except AnalysisError as error:
        wording = "The wall's model found no capacity with the design strengths: {error}"
        warning = Caution.unsafe("no_design_capacity", wording, error=str(error))
        return ModelCapacity(
            static=math.nan, dynamic_factor=1.0, warnings=(warning,), duration=duration_of(load)
        )
    ratios = [
        float(own / dynamic.modes[mode]) for mode, own in static.modes.items() if own < math.inf
    ]
    if load.signal():
        # Yielding softens a sudden load, but the forces of the check are elastic.
        with suppress(UnsupportedError, AnalysisError):
            elastic = paths.replace(member, {"limit_state": FirstYield(), "shear": NoShear()})
            slow = elastic.capacity(Static(distribution=load.distribution))
            ratios.append(float(slow.pressure / elastic.capacity(load).pressure))
    return ModelCapacity(
        static=float(static.pressure),
        dynamic_factor=max(1.0, *ratios, float(static.pressure / dynamic.pressure)),
        warnings=tuple(dict.fromkeys([*static.warnings, *dynamic.warnings])),
        duration=duration_of(load),
    )
