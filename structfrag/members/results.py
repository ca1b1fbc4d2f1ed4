"""What a member reports. Displacements are at midspan, or at the free end."""

from collections.abc import Sequence
from functools import reduce
from typing import Any, Self, cast

import attrs
import numpy as np

from structfrag.core.arrays import (
    FloatArray,
    IntArray,
    Mask,
    PerWall,
    PerWallByName,
    PerWallText,
    Quantity,
    interpolated,
    plain,
)
from structfrag.core.cautions import Caution
from structfrag.core.described import Columns, output, outputs_of, plain_data
from structfrag.core.errors import InputError
from structfrag.core.fields import internal
from structfrag.core.hints import Bools, Texts
from structfrag.core.results import Result
from structfrag.core.views import Axis, Figure, Line, Value
from structfrag.integrators.system import BENDING, DISPLACEMENT, REBOUND, DynamicSystem, Motion
from structfrag.loads.signal import History
from structfrag.members.validity import REDISTRIBUTED

DISPLACEMENT_AXIS, PRESSURE_AXIS = Axis("Displacement", "m"), Axis("Pressure", "Pa")


@attrs.frozen(kw_only=True, eq=False)
class _Strength(Result):
    # The quasi-static capacity if shear is judged on the forces before first yield.
    before_yield: PerWall = internal()

    @property
    def warnings(self) -> tuple[Caution, ...]:
        """Each way in which a wall leaves the model's range of validity, most serious first."""
        return tuple(map(self._with_its_size, super().warnings))

    def _with_its_size(self, warning: Caution) -> Caution:
        if warning.code != REDISTRIBUTED.code or self.before_yield is None:
            return warning
        pressures = np.asarray(self.before_yield)[np.asarray(warning.walls)]
        return warning.followed_by(
            "With the forces before first yield, a slow load would make {wall} fail in shear at "
            "{pressure}.",
            wall="the wall" if pressures.size == 1 else "the weakest of these walls",
            pressure=Value(float(pressures.min()), "Pa"),
        )


@attrs.frozen(kw_only=True, eq=False)
class Capacity(_Strength):
    """The smallest peak pressure that brings the wall to its limit state.

    `governed_by` names what reaches its limit. `displacement` is None if the model computes no
    displacements. `support_shear` is the quasi-static shear force in N at each edge, for the width
    of the section, if the model gives it. `shear_usage` is the greatest utilisation in shear, for a
    wall that names no shear model.

    `modes` holds the pressure at which each failure mode would occur if it were the only one:
    "bending" for the limit state itself, and "shear" if the wall names a shear model. `pressure` is
    the smallest of them. The pressure of a mode that never occurs is infinite.
    """

    pressure: PerWall = output("Pa")
    displacement: PerWall = output("m", default=None)
    governed_by: PerWallText = output()
    modes: PerWallByName = output("Pa", default=attrs.Factory(dict))
    support_shear: FloatArray | None = attrs.field(default=None, repr=False)
    shear_usage: PerWall = attrs.field(default=None, repr=False)
    # Under a pulse, the quasi-static capacity to which `support_shear` belongs.
    static_pressure: PerWall = attrs.field(default=None, repr=False)
    # The pressures of modes that `pressure` leaves out: shear, for a wall that names no model.
    further_modes: PerWallByName = internal()
    # True if the shear mode rests on the forces of the strip with hinges, not on the model's own.
    has_borrowed_shear: Mask | None = internal()

    def summary(self) -> Any:
        summary = super().summary()
        return (
            summary if len(self.modes) > 1 else {k: v for k, v in summary.items() if k != "modes"}
        )

    def under_a_pulse(self, peak: FloatArray, **changes: Any) -> Self:
        """A copy of this quasi-static capacity, with the `peak` pressure found for a pulse."""
        return attrs.evolve(self, pressure=peak, static_pressure=self.pressure, modes={}, **changes)

    def with_modes_in_step(self) -> Self:
        """A copy with `modes` filled in, or scaled to a `pressure` changed by a subclass."""
        if len(self.modes) < 2:
            return attrs.evolve(self, modes={BENDING: self.pressure})
        scale = self.pressure / reduce(np.minimum, self.modes.values())
        return attrs.evolve(self, modes={name: scale * p for name, p in self.modes.items()})

    def with_mode(
        self, mode: str, pressure: FloatArray, displacement: Quantity | None = None
    ) -> Self:
        """A copy with a further failure `mode`, which occurs at the given `pressure`."""
        if self.displacement is None or displacement is None:
            displacement = self.displacement
        else:
            displacement = np.where(pressure < self.pressure, displacement, self.displacement)
        return attrs.evolve(
            self,
            pressure=np.minimum(pressure, self.pressure),
            displacement=displacement,
            **_mode_fields(self, self.pressure, mode, pressure),
        )


@attrs.frozen(kw_only=True, eq=False)
class Pushover(_Strength):
    """The quasi-static curve of pressure against displacement, from zero to collapse.

    The points of the curve lie along the last axis of each array.
    """

    displacement: FloatArray = output("m")
    pressure: FloatArray = output("Pa")
    governed_by: PerWallText = output()
    support_shear: FloatArray | None = attrs.field(default=None, repr=False)
    modes: PerWallByName = attrs.field(factory=dict, repr=False)

    def with_mode(self, mode: str, pressure: FloatArray) -> Self:
        """The curve of a flat batch, ending where it first reaches the pressure of `mode`."""
        shape = len(pressure), self.pressure.shape[-1]
        x, y = (np.broadcast_to(each, shape) for each in (self.displacement, self.pressure))
        top = reduce(np.maximum, y.T)
        if len(cut := np.flatnonzero(pressure < top)):
            x, y = x.copy(), y.copy()
            end = pressure[cut, np.newaxis]
            beyond = np.logical_or.accumulate(y[cut] >= end, axis=1)
            reach = interpolated(end[:, 0], y[cut], x[cut])[:, np.newaxis]
            x[cut], y[cut] = np.where(beyond, reach, x[cut]), np.where(beyond, end, y[cut])
        return attrs.evolve(
            self, displacement=x, pressure=y, **_mode_fields(self, top, mode, pressure)
        )

    def top(self) -> Capacity:
        """The quasi-static capacity that the curve implies."""
        return Capacity(
            pressure=self.pressure.max(axis=-1),
            displacement=self.displacement[..., -1],
            governed_by=self.governed_by,
            support_shear=self.support_shear,
            modes=self.modes,
            before_yield=self.before_yield,
            flags=self.flags,
        )

    def summary(self) -> Any:
        return plain_data({name: v for name, (v, _) in (outputs_of(self) | self.by_wall()).items()})

    def by_wall(self) -> Columns:
        return self.top().by_wall() | super().by_wall()

    def table_columns(self) -> Columns:
        return self.by_point(displacement="m", pressure="Pa")

    def figures(self) -> Sequence[Figure]:
        end = failure_mark(self.displacement[..., -1], self.pressure[..., -1])
        marks = [Line(self.displacement, self.pressure), end]
        caption = "Pushover curve: the wall under a slowly increasing load."
        return [Figure(caption, DISPLACEMENT_AXIS, PRESSURE_AXIS, marks, legend="lower right")]


@attrs.frozen(kw_only=True, eq=False)
class Response(Result):
    """The motion of a wall under a pulse, at equal time intervals along the last axis.

    The motion ends if the wall collapses. `peak_displacement` is the greatest displacement in the
    direction of the load, and `rebound_displacement` the greatest against it. `usages` holds the
    greatest utilisation in each failure mode, which is 1 at failure, and `usage` is the greatest of
    them; a model may give either. These values come from the whole solution, not only from the
    samples.
    """

    time: FloatArray = attrs.field(repr=False)
    pressure: FloatArray = attrs.field(repr=False)
    displacement: FloatArray = attrs.field(repr=False)
    peak_displacement: PerWall = output("m")
    usage: PerWall = output(default=None)
    usages: PerWallByName = output(default=attrs.Factory(dict))
    rebound_displacement: PerWall = output("m", default=None)
    period: PerWall = output("s", default=None)
    steps: int | IntArray | None = output(default=None)

    def __attrs_post_init__(self) -> None:
        if self.usage is None and not self.usages:
            raise InputError("is missing. Give it, or usages by failure mode.", field="usage")
        usage = self.usage
        usages: dict[str, FloatArray] = dict(self.usages)
        if usage is not None and usages.keys() <= {BENDING}:
            usages = {BENDING: usage}
        named = reduce(np.maximum, usages.values())
        # A copy that is given a greater usage keeps it, whatever the modes say.
        if usage is not None and np.any(greater := usage > named):
            usages[BENDING] = np.where(greater, usage, usages.get(BENDING, 0.0))
        object.__setattr__(self, "usages", usages)
        object.__setattr__(self, "usage", plain(reduce(np.maximum, usages.values())))

    @property
    def collapsed(self) -> Bools:
        """Whether the wall has reached its limit state."""
        return self.usage >= 1

    @property
    def mode(self) -> Texts:
        """The failure mode with the greatest utilisation."""
        most_used = np.argmax(np.broadcast_arrays(*self.usages.values()), axis=0)
        return cast("Texts", np.array(list(self.usages), dtype=object)[most_used])

    def table_columns(self) -> Columns:
        return self.by_point(time="s", pressure="Pa", displacement="m")

    def figures(self) -> Sequence[Figure]:
        marks = [Line(self.time, self.displacement)]
        if (failed := np.ravel(self.collapsed)).any():
            ends = (np.ravel(each[..., -1])[failed] for each in (self.time, self.displacement))
            marks.append(failure_mark(*ends))
        caption = "Displacement against time, under the given peak pressure."
        return [Figure(caption, Axis("Time", "s"), DISPLACEMENT_AXIS, marks)]


def _mode_fields(
    result: Capacity | Pushover, own: FloatArray, mode: str, pressure: FloatArray
) -> dict[str, Any]:
    """The fields that change when a result that fails at the pressure `own` gets another mode."""
    fields: dict[str, Any] = {"modes": {**(result.modes or {BENDING: own}), mode: pressure}}
    if np.any(first := pressure < own):
        fields["governed_by"] = np.array(np.broadcast_to(result.governed_by, len(first)), object)
        fields["governed_by"][first] = mode
        if result.support_shear is not None:
            share = np.minimum(pressure / own, 1.0)[:, np.newaxis]
            fields["support_shear"] = result.support_shear * share
    return fields


def failure_mark(x: FloatArray, y: FloatArray) -> Line:
    """A cross that marks the failure of each wall in a figure."""
    return Line(np.ravel(x), np.ravel(y), "Failure", "X", "0.15")


def response_fields(system: DynamicSystem, history: History, motion: Motion) -> dict[str, Any]:
    """The fields of a Response that every integrated model fills in the same way."""
    time = np.outer(motion.end_time, np.linspace(0, 1, motion.displacement.shape[1]))
    return {
        "time": time,
        "pressure": history.pressure_at(time),
        "displacement": motion.displacement,
        "peak_displacement": motion.greatest[:, DISPLACEMENT],
        "rebound_displacement": np.abs(motion.greatest[:, REBOUND]),
        "usages": system.usages(motion.greatest),
        "period": system.period,
        "steps": motion.steps,
    }
