"""The answers of several models for the same wall."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import cycle
from typing import Any

import attrs
import numpy as np

from structfrag.core.cautions import Caution, merged
from structfrag.core.component import name_of
from structfrag.core.described import Columns, Described, columns_of
from structfrag.core.hints import FromAnything
from structfrag.core.views import Axis, Figure, Finding, Line, Table, Value, words
from structfrag.loads.base import Load
from structfrag.loads.triangular import Triangular
from structfrag.members.results import (
    DISPLACEMENT_AXIS,
    PRESSURE_AXIS,
    Capacity,
    Pushover,
    Response,
)
from structfrag.uncertainty.bias import Bias


@attrs.frozen(kw_only=True, eq=False)
class ModelResult:
    """The results of one model. A result that the model cannot give is None.

    Differences are fractions of the reference model's value. `seconds` is the computing time of
    `static`, without compilation. `capacity` is for the given load.
    """

    static: Capacity
    seconds: float
    capacity: Capacity
    pushover: Pushover | None
    responses: Response | None = None
    pressure_difference: float = 0.0
    displacement_difference: FromAnything[float] = None
    capacity_difference: float = 0.0
    bias: FromAnything[Bias] = None
    # Of each failure mode alone, under the given load.
    mode_differences: Mapping[str, float] = attrs.field(factory=dict)
    mode_biases: Mapping[str, Bias] = attrs.field(factory=dict)

    def numbers(self) -> dict[str, Any]:
        """The model's single values, under their names in the JSON output."""
        differences = "pressure_difference", "displacement_difference", "capacity_difference"
        return {
            "pressure": self.static.pressure,
            "displacement": self.static.displacement,
            "capacity": self.capacity.pressure,
            **{name: getattr(self, name) for name in (*differences, "seconds")},
        }

    def summary(self) -> dict[str, Any]:
        summary = self.numbers() | {"governed_by": self.static.governed_by}
        summary["modes"], summary["static_modes"] = self.capacity.modes, self.static.modes
        summary["mode_differences"] = self.mode_differences
        if self.responses:
            summary["peak_displacements"] = self.responses.peak_displacement
            summary["collapsed"] = self.responses.collapsed
        if bias := self.bias:
            summary["bias"] = {name: getattr(bias, name) for name in ("mean", "cov", "unsafe")}
            summary["bias"] |= {"greatest": bias.ratios.max(), "samples": len(bias.ratios)}
        if self.mode_biases:
            biases = self.mode_biases.items()
            summary["mode_biases"] = {m: {"mean": b.mean, "cov": b.cov} for m, b in biases}
        return summary


@attrs.frozen(kw_only=True, eq=False)
class Comparison(Described):
    """The results of several models for the same wall.

    `models` and `skipped` are keyed by name. `pulses` is the batch of loads under which each
    model's `responses` were computed.
    """

    reference: str
    load: Load
    models: Mapping[str, ModelResult] = attrs.field(repr=lambda models: repr(list(models)))
    skipped: Mapping[str, str]
    pulses: Triangular | None
    warnings_by_model: Mapping[str, Sequence[str]] = attrs.field(repr=False)

    @property
    def warnings(self) -> tuple[Caution, ...]:
        """The warnings, each with its model's name. A shared warning appears once."""
        return merged((), models=self.warnings_by_model)

    def cautions_by_group(self) -> Mapping[str, Mapping[str, Sequence[str]]]:
        return {"models": self.warnings_by_model}

    def cautions(self) -> Sequence[str]:
        return []

    def summary(self) -> dict[str, Any]:
        return {
            "reference": self.reference,
            "models": {name: model.summary() for name, model in self.models.items()},
            "skipped": self.skipped,
            "pulses": self.pulses and {"peak": self.pulses.peak, "rise_times": self._rise_times()},
        }

    def table_columns(self) -> Columns:
        rows = ({"model": name, **model.numbers()} for name, model in self.models.items())
        units = {"pressure": "Pa", "displacement": "m", "capacity": "Pa", "seconds": "s"}
        return columns_of(rows, units)

    def tables(self) -> Sequence[Table]:
        def row(label: str, cell: Callable[[ModelResult], str | Value]) -> list[str | Value]:
            return [label, *map(cell, self.models.values())]

        def by_mode(capacity: Callable[[ModelResult], Capacity]) -> Iterator[list[str | Value]]:
            modes, theirs = self._modes(), capacity(self.models[self.reference]).modes
            for mode in modes:
                own = [capacity(model).modes.get(mode, np.inf) for model in self.models.values()]
                yield [f"{mode.capitalize()} alone", *(Value(each, "Pa") for each in own)]
                yield [versus, *(_percent(each / theirs[mode] - 1) for each in own)]

        versus = f"  against {self.reference}"
        rows = [
            row("Pressure", lambda model: Value(model.static.pressure, "Pa")),
            row(versus, lambda model: _percent(model.pressure_difference)),
            row("Displacement", lambda model: Value(model.static.displacement, "m")),
            row(versus, lambda model: _percent(model.displacement_difference)),
            row("Governed by", lambda model: str(model.static.governed_by)),
            *by_mode(lambda model: model.static),
            row("Computing time", lambda model: f"{1e3 * model.seconds:,.1f} ms"),
        ]
        left_out = " ".join(f"Left out {name}: {why}" for name, why in self.skipped.items())
        tables = [Table(["Quasi-static", *self.models], rows, left_out)]
        if self.load.signal() is not None:
            rows = [
                row("Capacity", lambda model: Value(model.capacity.pressure, "Pa")),
                row(versus, lambda model: _percent(model.capacity_difference)),
                *by_mode(lambda model: model.capacity),
            ]
            heads = [f"{words(name_of(self.load)).capitalize()} load", *self.models]
            tables.append(Table(heads, rows))
        return [*tables, *self._further_tables()]

    def findings(self) -> Sequence[Finding]:
        others = {name: model for name, model in self.models.items() if name != self.reference}
        capacity = Value(self.models[self.reference].capacity.pressure, "Pa")
        text = f"The capacity is {capacity} in the {self.reference} model."
        if listed := [f"{name} {_percent(m.capacity_difference)}" for name, m in others.items()]:
            text += f" The other models differ from it by: {', '.join(listed)}."
        if unsafe := [name for name, model in others.items() if model.bias and model.bias.unsafe]:
            text += f" On random walls the bias of {', '.join(unsafe)} is unsafe."
        for name, model in others.items():
            if missed := pulses_survived(model, self.models[self.reference]):
                text += (
                    f" In {name} the wall survives {missed} of the pulses under which it fails in "
                    f"{self.reference}."
                )
        return [Finding("Models", text)]

    def figures(self) -> Sequence[Figure]:
        others = (name for name in self.models if name != self.reference)
        dashes = {self.reference: "-", **dict(zip(others, cycle(["--", ":", "-."])))}
        reach = max(model.static.displacement or 1e-3 for model in self.models.values())
        marks = []
        for colour, (name, dash) in enumerate(dashes.items()):
            curve, top = self.models[name].pushover, self.models[name].static.pressure
            x, y = (curve.displacement, curve.pressure) if curve else ([0, reach], [top, top])
            marks.append(Line(x, y, name, dash, colour))
            if curve:
                marks.append(Line(x[-1], y[-1], style="X", colour=colour))
        caption = "Pushover curve of each model, under a slowly increasing load."
        slow = Figure(
            caption,
            DISPLACEMENT_AXIS,
            attrs.evolve(PRESSURE_AXIS, limits=(0, None)),
            marks,
            legend="lower right",
        )
        return [slow, self._pulses_figure(dashes)]

    def _modes(self) -> list[str]:
        """The failure modes of the reference model, if there are several."""
        modes = self.models[self.reference].capacity.modes
        reached = [mode for mode, pressure in modes.items() if np.isfinite(pressure)]
        return reached if len(reached) > 1 else []

    def _further_tables(self) -> Iterator[Table]:
        moving = {name: model.responses for name, model in self.models.items() if model.responses}
        if self.pulses:
            rows = [
                [f"Rise time {rise_time:g} s"]
                + [
                    "collapses" if r.collapsed[i] else str(Value(r.peak_displacement[i], "m"))
                    for r in moving.values()
                ]
                for i, rise_time in enumerate(self._rise_times())
            ]
            yield Table([f"Peak displacement under {Value(self.pulses.peak, 'Pa')}", *moving], rows)
        rows = [
            [
                name,
                f"{len(bias.ratios):,}",
                _percent(bias.mean - 1),
                _percent(bias.cov).lstrip("+"),
                _percent(bias.ratios.max() - 1),
                "YES" if bias.unsafe else "no",
            ]
            for model_name, model in self.models.items()
            for name, bias in {
                model_name: model.bias,
                **{f"  in {mode} alone": each for mode, each in model.mode_biases.items()},
            }.items()
            if bias
        ]
        if rows:
            heads = [
                f"Against {self.reference}",
                "Walls",
                "Bias",
                "Scatter",
                "Greatest bias",
                "Unsafe",
            ]
            yield Table(heads, rows)

    def _pulses_figure(self, dashes: Mapping[str, str]) -> Figure:
        if self.pulses is None:
            return Figure("", Axis(""), Axis(""), [])
        rises, marks = self._rise_times(), []
        for name, dash in dashes.items():
            if not (responses := self.models[name].responses):
                continue
            marks.append(Line([], [], name, dash, "0.15"))
            for pulse, (time, moved) in enumerate(
                zip(responses.time, responses.displacement, strict=True)
            ):
                # Lines stop where the wall swings back through rest, or they would hide each other.
                back = np.flatnonzero((time > rises[pulse]) & (moved < 0))
                shown = slice(back[0] if len(back) else None)
                marks.append(Line(time[shown], moved[shown], "", dash, pulse, 1.2))
        marks += [Line([], [], f"rise {rise:g} s", colour=i) for i, rise in enumerate(rises)]
        time_axis = Axis("Time", "s", log=True, limits=(rises[0] / 4, rises[-1] * 12))
        caption = (
            "Displacement in each model under triangular pulses of "
            f"{Value(self.pulses.peak, 'Pa', 'g')}."
        )
        return Figure(caption, time_axis, DISPLACEMENT_AXIS, marks, legend="upper right")

    def _rise_times(self) -> Any:
        return np.asarray(self.pulses.duration) / 2 if self.pulses else []


def pulses_survived(model: ModelResult, reference: ModelResult) -> int:
    """The number of pulses that the wall survives in `model` but not in `reference`."""
    if not (model.responses and reference.responses):
        return 0
    return int(np.count_nonzero(reference.responses.collapsed & ~model.responses.collapsed))


def _percent(share: float | None) -> str:
    return "-" if share is None else f"{100 * share:+.2f} %"
