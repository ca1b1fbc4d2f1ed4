"""The answers of several models for the same wall."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import cycle, zip_longest
from typing import Any

import attrs
import numpy as np

from structfrag.core.cautions import Caution, merged
from structfrag.core.component import name_of
from structfrag.core.described import Columns, Described, columns_of
from structfrag.core.hints import FromAnything
from structfrag.core.views import Axis, Figure, Finding, Line, Table, Value, words
from structfrag.integrators.system import SHEAR
from structfrag.loads.base import Load
from structfrag.loads.triangular import Triangular
from structfrag.members.results import (
    DISPLACEMENT_AXIS,
    PRESSURE_AXIS,
    Capacity,
    Pushover,
    Response,
)
from structfrag.uncertainty.behaviour import Behaviour, behaviour_rows
from structfrag.uncertainty.bias import Bias
from structfrag.uncertainty.mesh_error import ErrorEstimate, percent

BORROWED = "borrowed shear"


@attrs.frozen(kw_only=True, eq=False)
class ModelResult:
    """The results of one model. A result that the model cannot give is None.

    Differences are fractions of the reference model's value. `seconds` is the computing time of
    `static`, without compilation. `capacity` is for the given load. `causes` names what causes the
    difference in the "pressure", the "displacement" and the "capacity". `survived` is the number
    of pulses that the wall survives in this model, but not in the reference.
    """

    static: Capacity
    seconds: float
    capacity: FromAnything[Capacity]
    pushover: Pushover | None
    responses: Response | None = None
    pressure_difference: float = 0.0
    displacement_difference: FromAnything[float] = None
    capacity_difference: FromAnything[float] = 0.0
    bias: FromAnything[Bias] = None
    # Of each failure mode alone, under the given load.
    mode_differences: Mapping[str, float] = attrs.field(factory=dict)
    mode_biases: Mapping[str, Bias] = attrs.field(factory=dict)
    behaviour: Behaviour = Behaviour()
    causes: Mapping[str, Sequence[str]] = attrs.field(factory=dict)
    survived: int = 0

    @property
    def borrows_shear(self) -> bool:
        """Whether its failure in shear comes from the forces of the mass-spring model's strip."""
        return bool(np.any(self.static.has_borrowed_shear))

    def numbers(self) -> dict[str, Any]:
        """The model's single values, under their names in the JSON output."""
        differences = "pressure_difference", "displacement_difference", "capacity_difference"
        return {
            "pressure": self.static.pressure,
            "displacement": self.static.displacement,
            "capacity": self.capacity and self.capacity.pressure,
            **{name: getattr(self, name) for name in (*differences, "seconds")},
        }

    def summary(self) -> dict[str, Any]:
        summary = self.numbers() | {"governed_by": self.static.governed_by}
        summary["modes"] = self.capacity.modes if self.capacity else {}
        summary["static_modes"] = self.static.modes
        for name in ("mode_differences", "borrows_shear", "behaviour", "causes"):
            summary[name] = getattr(self, name)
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
    model's `responses` were computed. `numerical_error` is that of the reference, if it has one.
    `trust` is one sentence on which model to trust for this wall.
    """

    reference: str
    load: Load
    models: Mapping[str, ModelResult] = attrs.field(repr=lambda models: repr(list(models)))
    skipped: Mapping[str, str]
    pulses: Triangular | None
    warnings_by_model: Mapping[str, Sequence[str]] = attrs.field(repr=False)
    numerical_error: ErrorEstimate | None = attrs.field(default=None, repr=False)
    trust: str = ""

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
            "numerical_error": self.numerical_error and self.numerical_error.summary(),
            "trust": self.trust,
        }

    def table_columns(self) -> Columns:
        rows = ({"model": name, **model.numbers()} for name, model in self.models.items())
        units = {"pressure": "Pa", "displacement": "m", "capacity": "Pa", "seconds": "s"}
        return columns_of(rows, units)

    def tables(self) -> Sequence[Table]:
        models = self.models.values()
        rows: Sequence[Sequence[object]] = [
            *self._against("Pressure", "pressure", [model.static for model in models]),
            *self._against("Displacement", "displacement", [model.static for model in models]),
            ["Governed by", *(str(model.static.governed_by) for model in models)],
            *self._by_mode(lambda model: model.static),
            ["Computing time", *(f"{1e3 * model.seconds:,.1f} ms" for model in models)],
        ]
        left_out = " ".join(f"Left out {name}: {why}" for name, why in self.skipped.items())
        tables = [Table(["Quasi-static", *self.models], rows, left_out)]
        if self.load.signal() is not None:
            rows = [
                *self._against("Capacity", "capacity", [model.capacity for model in models]),
                *self._by_mode(lambda model: model.capacity),
            ]
            heads = [f"{words(name_of(self.load)).capitalize()} load", *self.models]
            tables.append(Table(heads, rows))
        if rows := behaviour_rows([model.behaviour for model in models]):
            tables.append(Table(["Behaviour", *self.models], rows))
        return [*tables, *self._further_tables()]

    def findings(self) -> Sequence[Finding]:
        others = {name: model for name, model in self.models.items() if name != self.reference}
        capacity = Value(self.models[self.reference].capacity.pressure, "Pa")
        text = f"The capacity is {capacity} in the {self.reference} model."
        if listed := [
            f"{name} {percent(model.capacity_difference)}"
            for name, model in others.items()
            if model.capacity and BORROWED not in model.causes.get("capacity", ())
        ]:
            text += f" The other models differ from it by: {', '.join(listed)}."
        if unsafe := [name for name, model in others.items() if model.bias and model.bias.unsafe]:
            text += f" On random walls the bias of {', '.join(unsafe)} is unsafe."
        for name, model in others.items():
            if model.survived:
                text += (
                    f" In {name} the wall survives {model.survived} of the pulses under which it "
                    f"fails in {self.reference}."
                )
        advice = [Finding("Model to trust", self.trust, is_advice=True)] if self.trust else []
        return [Finding("Models", text), *advice]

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

    def _against(self, label: str, key: str, results: Sequence[Capacity]) -> list[list[object]]:
        """The rows of one result: its value in each model, the difference, and the causes."""
        field, unit = ("displacement", "m") if key == "displacement" else ("pressure", "Pa")
        causes = [model.causes.get(key, ()) for model in self.models.values()]
        differences = [
            "-" if BORROWED in own else percent(getattr(model, f"{key}_difference"))
            for model, own in zip(self.models.values(), causes, strict=True)
        ]
        rows: list[list[object]] = [
            [label, *(Value(getattr(each, field, None), unit) for each in results)],
            self._versus(differences, key),
        ]
        for line, cells in enumerate(zip_longest(*causes, fillvalue="")):
            rows.append(["" if line else "  because of", *cells])
        return rows

    def _versus(self, differences: list[str], key: str) -> list[object]:
        """A row of differences. The reference's own cell holds its numerical error, if known."""
        error = self.numerical_error.errors.get(key) if self.numerical_error else None
        own = "" if error is None else f"error {percent(error)}"
        cells = dict(zip(self.models, differences, strict=True)) | {self.reference: own}
        return [f"  against {self.reference}", *cells.values()]

    def _by_mode(self, capacity: Callable[[ModelResult], Capacity]) -> Iterator[list[object]]:
        """The rows of each failure mode of the reference model, if there are several."""
        base = self.models[self.reference]
        reached = [mode for mode, pressure in base.capacity.modes.items() if np.isfinite(pressure)]
        for mode in reached if len(reached) > 1 else ():
            models = self.models.values()
            own = [capacity(m).modes.get(mode, np.inf) if capacity(m) else np.nan for m in models]
            yield [f"{mode.capitalize()} alone", *(Value(each, "Pa") for each in own)]
            differences = [
                "borrowed"
                if mode == SHEAR and capacity(model) and (model.borrows_shear or base.borrows_shear)
                else percent(pressure / capacity(base).modes[mode] - 1)
                for model, pressure in zip(models, own, strict=True)
            ]
            key = f"capacity_in_{mode}" if capacity(base) is base.capacity else ""
            yield self._versus(differences, key)

    def _further_tables(self) -> Iterator[Table]:
        moving = {name: model.responses for name, model in self.models.items() if model.responses}
        if self.pulses and moving:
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
                percent(bias.mean - 1),
                percent(bias.cov).lstrip("+"),
                percent(bias.ratios.max() - 1),
                "YES" if bias.unsafe else "no",
            ]
            for model_name, model in self.models.items()
            for name, bias in {
                model_name + _if_borrowed(model): model.bias,
                **{
                    f"  in {mode} alone": each
                    for mode, each in model.mode_biases.items()
                    if not (mode == SHEAR and model.borrows_shear)
                },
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


def _if_borrowed(model: ModelResult) -> str:
    return f" ({BORROWED})" if BORROWED in model.causes.get("capacity", ()) else ""
