"""Raises the strengths of a member by the rate at which a pulse strains it."""

from contextlib import suppress

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray, per_wall
from structfrag.core.batch import unchecked_copy
from structfrag.core.errors import UnsupportedError
from structfrag.integrators.system import Recording
from structfrag.loads.distribution import PressureDistribution
from structfrag.loads.signal import History
from structfrag.materials.base import Material
from structfrag.materials.strain_rate import StrainRateModel
from structfrag.materials.wrappers import RateIncreased
from structfrag.members.limit_states import FirstYield, LimitState
from structfrag.members.model import Model
from structfrag.sections.base import MaterialRule
from structfrag.sections.parts import Layer, Part
from structfrag.sections.strengths import least_strength, yield_point


@attrs.frozen(kw_only=True, eq=False)
class _AtStrainRate:
    """The materials of a limit state, for a flat batch that reaches its yield strains in `time`."""

    state: LimitState
    model: StrainRateModel
    time: FloatArray

    @property
    def is_design(self) -> bool:
        return self.state.is_design

    def material(self, part: Part) -> Material:
        limits = part.material.limits()
        walls = len(self.time)
        if isinstance(part, Layer):
            strain = np.minimum(limits.yield_compression, limits.ultimate_compression)
            factor = self.model.concrete_factor(least_strength([part], walls), strain / self.time)
        else:
            strain, strength = yield_point(part.material, walls)
            factor = self.model.steel_factor(strength, strain / self.time)
        stronger = RateIncreased(material=part.material, factor=np.where(strain < 1, factor, 1.0))
        return self.state.material(attrs.evolve(part, material=stronger))


def at_strain_rate(
    member: Model, distribution: PressureDistribution, history: History
) -> MaterialRule:
    """The member's limit state, with the strengths of the strain rate if that is known."""
    if member.strain_rate:
        with suppress(UnsupportedError):
            time = _straining_time(member, distribution, history)
            return _AtStrainRate(state=member.limit_state, model=member.strain_rate, time=time)
    return member.limit_state


def _straining_time(
    member: Model, distribution: PressureDistribution, history: History
) -> FloatArray:
    """The time to first yield or, if longer, the time spent above the static capacity.

    The second prevents a load that rises quickly and then stays from relying on a brief gain in
    strength.
    """
    plain = unchecked_copy(member, {"shear": None})
    static = plain.under(plain.limit_state).solve_capacity(distribution, None).pressure
    yielding = unchecked_copy(plain, {"limit_state": FirstYield()}).under(FirstYield())
    time = yielding.solve_response(distribution, history, Recording(points=2)).time[:, -1]
    excess = history.values * history.peak[:, np.newaxis] - np.reshape(static, (-1, 1))
    high, low = np.maximum(excess[:, 1:], excess[:, :-1]), np.minimum(excess[:, 1:], excess[:, :-1])
    share = np.divide(high, high - low, 1.0 * (high > 0), where=high > low).clip(0, 1)
    held = np.cumsum(share * np.diff(history.phases), axis=1)[:, -1] * history.duration
    return per_wall(np.maximum(time, held), len(history.peak))
