"""The wall's fragility curve, and the user's own curves beside it."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any, ClassVar

import attrs

from structfrag.core.analysis import Analysis
from structfrag.core.component import component, name_of
from structfrag.core.described import Described
from structfrag.core.errors import AnalysisError
from structfrag.core.views import Figure, Finding, Table, Value
from structfrag.fragility import description
from structfrag.fragility.curve import FragilityCurve, quantile_table
from structfrag.fragility.pelicun import pelicun_table
from structfrag.studies.capacity import limit_of
from structfrag.studies.case import Case
from structfrag.studies.study import Study
from structfrag.uncertainty.runner import Remembered, Runner


@attrs.frozen(eq=False)
class FragilityResult(Described):
    """The wall's fragility curve.

    If there are several failure modes, `modes` holds the curve of each alone, and `value` is the
    curve for failure in any of them.
    """

    value: FragilityCurve
    case: Case = attrs.field(repr=False)
    modes: Mapping[str, FragilityCurve] = attrs.field(factory=dict)

    def summary(self) -> dict[str, Any]:
        modes = {"modes": self.modes} if self.modes else {}
        return {"method": name_of(self.case.fragility), **self.value.summary(), **modes}

    def tables(self) -> Sequence[Table]:
        modes = (
            [description.curves_table("Failure mode taken alone", self.modes)] if self.modes else []
        )
        return [quantile_table(self.value, name_of(self.case.fragility)), *modes]

    def figures(self) -> Sequence[Figure]:
        found = [*self.value.figures(), *description.tail_figures(self.value)]
        if self.modes:
            curves = {f"{mode} alone": curve for mode, curve in self.modes.items()}
            caption = "The fragility curve of each failure mode alone, and of failure in any mode."
            figure = description.overlay({"any mode": self.value, **curves}, caption)
            found.append(attrs.evolve(figure, file="modes"))
        return found

    def findings(self) -> Sequence[Finding]:
        low, median, high = (Value(p, "Pa") for p in self.value.summary()["quantiles"].values())
        text = (
            f"The probability of reaching {limit_of(self.case.member)} is 2.5 % at {low}, 50 % at "
            f"{median} and 97.5 % at {high}."
        )
        if self.modes:
            medians = {mode: c.summary()["quantiles"]["0.5"] for mode, c in self.modes.items()}
            each = (
                f"{Value(medians[m], 'Pa')} in {m}"
                for m in sorted(medians, key=medians.__getitem__)
            )
            text += f" The median capacity in each mode alone is {' and '.join(each)}."
        return [] if low == high else [Finding("Fragility", text)]

    def cautions(self) -> Sequence[str]:
        return description.cautions_of(self.value)

    def data_files(self) -> Mapping[str, Table | Mapping[str, Any]]:
        return {
            "fragility.csv": description.curve_table(self.value),
            "fragility.json": description.curve_document(self.value),
            "pelicun.csv": pelicun_table({"wall": self.value}),
        }


@component("fragility")
class FragilityAnalysis(Analysis):
    """The fragility curve of the wall, by the method that the case names."""

    asked_by: ClassVar[tuple[str, ...]] = ("fragility",)
    needs: ClassVar[tuple[str, ...]] = ("member",)
    place: ClassVar[int] = 60

    def run(self, study: Study) -> FragilityResult:
        case = study.case
        problem = case.problem()
        runner = study.runner or Runner()
        if len(names := case.member.failure_modes()) == 1:
            return FragilityResult(case.fragility.curve(problem, runner), case)
        runner = attrs.evolve(runner, checkpoints=Remembered(runner.checkpoints))
        union = case.fragility.curve(problem, runner)
        modes = {}
        for name in names:
            # A method may fail on one mode alone, and no verdict rests on that curve.
            with suppress(AnalysisError):
                modes[name] = case.fragility.curve(attrs.evolve(problem, mode=name), runner)
        return FragilityResult(union, case, modes)

    def file_names(self, name: str, case: Case) -> Sequence[str]:
        modes = ["modes.png"] if case.member.fails_in_shear() else []
        return [
            "fragility.png",
            "tail.png",
            *modes,
            "fragility.csv",
            "fragility.json",
            "pelicun.csv",
        ]


@attrs.frozen(eq=False)
class CurvesResult(Described):
    """The `given` curves. `beside` holds the computed curves, or None if a sweep draws them."""

    given: Mapping[str, FragilityCurve]
    beside: Mapping[str, FragilityCurve] | None

    def summary(self) -> Any:
        return self.given

    def tables(self) -> Sequence[Table]:
        return [description.curves_table("Given curves", self.given)]

    def figures(self) -> Sequence[Figure]:
        return [] if self.beside is None else [description.overlay({**self.beside, **self.given})]

    def cautions_by_group(self) -> Mapping[str, Mapping[str, Sequence[str]]]:
        return {"curves": {name: curve.warnings for name, curve in self.given.items()}}


@component("curves")
class CurvesAnalysis(Analysis):
    """The curves that the case gives, beside the computed one."""

    asked_by: ClassVar[tuple[str, ...]] = ("curves",)
    title: ClassVar[str] = "Fragility"
    place: ClassVar[int] = 62

    def run(self, study: Study) -> CurvesResult:
        case = study.case
        own = study.result("fragility")
        beside = {"This wall": own.value} if own else {}
        return CurvesResult(case.curves, None if case.sweep and case.member else beside)
