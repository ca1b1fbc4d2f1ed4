"""Capacity against the duration of a pulse, and against its loading rate."""

from collections.abc import Sequence
from typing import Any, ClassVar

import attrs
import numpy as np

from structfrag.core.analysis import Analysis, StudyView
from structfrag.core.arrays import FloatArray
from structfrag.core.batch import batch_shape
from structfrag.core.cautions import as_caution
from structfrag.core.component import component
from structfrag.core.described import Described, output
from structfrag.core.errors import InputError
from structfrag.core.fields import count, quantity
from structfrag.core.views import Axis, Figure, Line, Table, Value
from structfrag.loads.base import Load, Pulse
from structfrag.loads.static import Static
from structfrag.loads.triangular import Triangular
from structfrag.members.base import Member


@attrs.frozen(kw_only=True, eq=False)
class Diagram(Described):
    """The pulses that just cause the wall to fail, starting with the shortest.

    `rate` is None for a pressure-impulse diagram, in which the durations are given.
    """

    rate: FloatArray | None = output("Pa/s")
    duration: FloatArray = output("s")
    pressure: FloatArray = output("Pa")
    impulse: FloatArray = output("Pa s")
    static_pressure: float
    warnings: tuple[str, ...]

    def summary(self) -> dict[str, Any]:
        return {name: values.tolist() for name, values in self.to_table().items()}

    def tables(self) -> Sequence[Table]:
        head, unit = ("Duration", "s") if self.rate is None else ("Loading rate", "Pa/s")
        held = self.duration if self.rate is None else self.rate
        points = len(self.pressure)
        rows = [
            [Value(held[i], unit), Value(self.pressure[i], "Pa"), Value(self.impulse[i], "Pa s")]
            for i in range(0, points, max(points // 7, 1))
        ]
        return [Table([head, "Capacity", "Impulse"], rows)]

    def figures(self) -> Sequence[Figure]:
        if self.rate is None:
            x, axis = self.impulse, Axis("Impulse", "Pa s", log=True)
        else:
            x, axis = self.rate, Axis("Loading rate", "Pa/s", log=True)
        static = Line([x.min(), x.max()], [self.static_pressure] * 2, "Quasi-static", ":", "0.3")
        marks = [Line(x, self.pressure, "Capacity"), static]
        caption = f"Capacity against the {axis.label.lower()} of the pulse."
        return [Figure(caption, axis, Axis("Peak pressure", "Pa", log=True), marks)]


@component("pressure_impulse")
class PressureImpulse(Analysis):
    """The pressure-impulse diagram: the capacity of a wall against the duration of a pulse.

    The durations run from `shortest` to `longest`, by default from 1/100 to 30 natural periods.
    """

    needs: ClassVar[tuple[str, ...]] = ("member",)
    title: ClassVar[str] = "Capacity under other pulses"
    place: ClassVar[int] = 40

    points: int = count(default=50, at_least=2, at_most=10_000, doc="Number of pulse durations.")
    shortest: float | None = quantity(
        "s", default=None, doc="Shortest pulse duration; by default 1/100 of the natural period."
    )
    longest: float | None = quantity(
        "s", default=None, doc="Longest pulse duration; by default 30 natural periods."
    )

    def run(self, study: StudyView) -> Diagram:
        return self.analyse(study.case.member, study.case.load)

    def analyse(self, member: Member, load: Load | None = None) -> Diagram:
        """The diagram for the load's shape and distribution, by default a uniform triangle."""
        pulse, period, static = _prepared(member, load)
        durations = _spaced(self.shortest or period / 100, self.longest or 30 * period, self.points)
        return _diagram(member, attrs.evolve(pulse, rate=None, duration=durations), static)


@component("loading_rate")
class LoadingRate(Analysis):
    """The capacity of a wall against the loading rate of a pulse.

    The rates run from `fastest` to `slowest`, by default from 30 to 1/30 times the quasi-static
    capacity per natural period.
    """

    needs: ClassVar[tuple[str, ...]] = ("member",)
    title: ClassVar[str] = "Capacity under other pulses"
    place: ClassVar[int] = 41

    points: int = count(default=50, at_least=2, at_most=10_000, doc="Number of loading rates.")
    slowest: float | None = quantity(
        "Pa/s",
        default=None,
        typical=(10.0, 1e13),
        doc="Lowest loading rate; by default 1/30 of the quasi-static capacity per natural period.",
    )
    fastest: float | None = quantity(
        "Pa/s",
        default=None,
        typical=(10.0, 1e13),
        doc="Highest loading rate; by default 30 times the quasi-static capacity per natural "
        "period.",
    )

    def run(self, study: StudyView) -> Diagram:
        return self.analyse(study.case.member, study.case.load)

    def analyse(self, member: Member, load: Load | None = None) -> Diagram:
        """The diagram for the load's shape and distribution, by default a uniform triangle."""
        pulse, period, static = _prepared(member, load)
        natural = static / period
        rates = _spaced(self.slowest or natural / 30, self.fastest or 30 * natural, self.points)
        return _diagram(member, attrs.evolve(pulse, rate=rates[::-1], duration=None), static)


def _prepared(member: Member, load: Load | None) -> tuple[Pulse, float, float]:
    """The pulse to scale, the natural period, and the static capacity."""
    load = load or Static()
    if batch_shape(member, load):
        raise InputError("a diagram is about one wall, so no field may be an array.")
    probe = Triangular(distribution=load.distribution, duration=1.0, peak=1.0)
    period = member.response(probe, points=2, until=1e-6).period or 1.0
    static = member.capacity(Static(distribution=load.distribution)).pressure
    return load if isinstance(load, Pulse) else probe, float(period), float(static)


def _spaced(low: float, high: float, points: int) -> FloatArray:
    if low >= high:
        raise InputError(f"a diagram's range must rise, but runs from {low:.4g} to {high:.4g}.")
    return np.geomspace(low, high, points)


def _diagram(member: Member, pulses: Pulse, static: float) -> Diagram:
    capacity = member.capacity(pulses)
    history = pulses.signal().history(np.asarray(capacity.pressure))
    return Diagram(
        duration=history.duration,
        rate=None if pulses.rate is None else np.asarray(pulses.rate),
        pressure=history.peak,
        impulse=history.peak
        * history.duration
        * np.trapezoid(history.values.clip(0), history.phases),
        static_pressure=static,
        warnings=tuple(as_caution(each).but(noun="pulses") for each in capacity.warnings),
    )
