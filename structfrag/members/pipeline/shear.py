"""Failure in shear, for every model that does not follow its own shear forces.

A rule gives the pressure at which a slow load causes it, and one step turns that into the peak of
a pulse. A wall that names no shear model has its sections' own rule at the supports. Its results
stay those of bending, and the shear failure stands beside them.
"""

from contextlib import suppress
from functools import reduce
from typing import Any, TypeVar

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray, Quantity, interpolated, per_wall
from structfrag.core.batch import batch_size, take, unchecked_copy
from structfrag.core.errors import UnsupportedError
from structfrag.integrators.system import SHEAR, DynamicSystem
from structfrag.loads.base import Load, stated_history
from structfrag.loads.distribution import PressureDistribution
from structfrag.members.limit_states import Deflection
from structfrag.members.model import Model
from structfrag.members.results import Capacity, Pushover, Response
from structfrag.members.strip import pressure_at_fixed_ends
from structfrag.members.validity import SHEAR_FIRST, SHEAR_UNDER_A_PULSE

M = TypeVar("M", bound=Model)
R = TypeVar("R", Capacity, Pushover, Response)


@attrs.frozen(kw_only=True, eq=False)
class ShearLimit:
    """The slow `pressure` that fails each wall in shear, and the displacement under it.

    That `reach` is infinite if bending comes first, and None for a model with no pushover.
    """

    pressure: FloatArray
    reach: FloatArray | None

    def usage(self, pressure: Quantity, displacement: Quantity) -> FloatArray:
        """The inertia of a wall is not counted on to relieve its supports."""
        moved = 0.0 if self.reach is None else displacement / self.reach
        return np.asarray(np.maximum(pressure / self.pressure, moved))


def with_shear(result: R, *, member: Model, solved: Model, load: Load) -> R:
    """The result of a flat batch with its failure in shear.

    `solved` is the `member` with the materials that gave the result.
    """
    if not member.shear:
        return _with_shear_beside_it(result, member, solved, load)
    if not member.fails_in_shear():
        if isinstance(result, Capacity):
            return attrs.evolve(result, modes={**result.modes, SHEAR: np.inf})
        return result
    if SHEAR in (result.usages if isinstance(result, Response) else result.modes):
        return result
    failure = solved._shear_failure(load.distribution)
    pressure = per_wall(failure.pressure, batch_size(solved, load))
    if isinstance(result, Pushover):
        return failure.noted_in(result.with_mode(SHEAR, pressure), result.pressure.max(axis=-1))
    limit = _limit_at(pressure, solved, load.distribution)
    if isinstance(result, Response):
        # The samples can miss the top of the pulse.
        greatest = stated_history(load, len(pressure)).greatest_until(result.time[:, -1])
        usage = limit.usage(greatest, result.peak_displacement)
        changes: dict[str, Any] = {"usages": {**result.usages, SHEAR: usage}, "usage": None}
        return attrs.evolve(result, **changes)
    reach = limit.reach
    if reach is not None and result.displacement is not None:
        reach = np.minimum(reach, result.displacement)
    found = result.with_mode(SHEAR, _peak_at(limit, solved, load), reach)
    static = result.pressure if result.static_pressure is None else result.static_pressure
    return failure.noted_in(attrs.evolve(found, has_borrowed_shear=failure.is_borrowed), static)


def shear_limit(
    solved: Model, distribution: PressureDistribution, system: DynamicSystem
) -> ShearLimit | None:
    """The limit of a wall that can fail in shear, unless its `system` follows that failure."""
    if not solved.fails_in_shear():
        return None
    rest = system.at_rest()
    if SHEAR in system.usages(system.gauges(rest.displacement, rest.resistance)):
        return None
    pressure = per_wall(solved.solve_shear(distribution), len(system.load))
    return _limit_at(pressure, solved, distribution)


def counting_shear(member: M) -> M:
    """The member whose capacity has a `shear_peak`, even if it names no shear model."""
    return unchecked_copy(member, {"counts_shear": True})


def shear_peak(capacity: Capacity) -> FloatArray | None:
    """The peak at which shear comes first, which is infinite where bending does.

    It is None for a model that gives no shear forces.
    """
    if (peak := {**capacity.modes, **(capacity.further_modes or {})}.get(SHEAR)) is None:
        return None
    return np.where(peak <= capacity.pressure, peak, np.inf)


def _with_shear_beside_it(result: R, member: Model, solved: Model, load: Load) -> R:
    if isinstance(result, Response) or result.support_shear is None:
        return result
    forces = np.abs(result.support_shear)
    usage = reduce(np.maximum, (forces / solved.shear_resistances(len(forces)).clip(1e-9)).T)
    flags = {**result.flags, SHEAR_FIRST: usage > 1}
    if isinstance(result, Pushover):
        return attrs.evolve(result, flags=flags)
    if result.static_pressure is not None:
        is_in_doubt = usage * result.pressure > result.static_pressure
        flags[SHEAR_UNDER_A_PULSE] = (usage <= 1) & is_in_doubt
    result = attrs.evolve(result, flags=flags, shear_usage=usage)
    if not member.counts_shear:
        return result
    # Under a pulse this needs another search, so it is made only on request.
    peak = _peak_at_the_supports(result, member.under(member.limit_state), load)
    return attrs.evolve(result, further_modes={SHEAR: peak})


def _peak_at_the_supports(capacity: Capacity, member: Model, load: Load) -> FloatArray:
    """From the reactions at the quasi-static capacity. No strain rate is counted on."""
    static = capacity.static_pressure if load.signal() else capacity.pressure
    if static is None:
        static = member.solve_capacity(load.distribution, None).pressure
    top = per_wall(static, batch_size(member, load))
    pressure: FloatArray = top / np.maximum(capacity.shear_usage, 1e-12)
    if len(first := np.flatnonzero(pressure < top)):
        some, own_load, reactions = take((member, load, np.asarray(capacity.support_shear)), first)
        at_an_end = pressure_at_fixed_ends(some, own_load.distribution, reactions, top[first])
        pressure[first] = np.minimum(pressure[first], at_an_end)
        if load.signal():
            limit = _limit_at(pressure[first], some, own_load.distribution)
            pressure[first] = _peak_at(limit, some, own_load)
    return pressure


def _limit_at(
    pressure: FloatArray, member: Model, distribution: PressureDistribution
) -> ShearLimit:
    try:
        curve = unchecked_copy(member, {"shear": None}).solve_pushover(distribution)
    except UnsupportedError:
        return ShearLimit(pressure=pressure, reach=None)
    shape = len(pressure), curve.pressure.shape[-1]
    x, y = (np.broadcast_to(each, shape) for each in (curve.pressure, curve.displacement))
    reach = np.where(pressure < x.max(axis=1), interpolated(pressure, x, y), np.inf)
    return ShearLimit(pressure=pressure, reach=reach)


def _peak_at(limit: ShearLimit, member: Model, load: Load) -> FloatArray:
    """The least peak of the load that brings each wall to its limit."""
    peak = limit.pressure.copy()
    if limit.reach is None or not load.signal():
        return peak
    if len(first := np.flatnonzero(np.isfinite(limit.reach))):
        some, pulse = take((member, load), first)
        changes = {"limit_state": Deflection(limit=limit.reach[first]), "shear": None}
        with suppress(UnsupportedError):
            found = unchecked_copy(some, changes).solve_capacity(pulse.distribution, pulse.signal())
            peak[first] = np.minimum(peak[first], found.pressure)
    return peak
