"""The curve, and each analysis that a sweep repeats, for every variant of a case."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, ClassVar

import attrs

from structfrag.core.analysis import Analysis
from structfrag.core.component import component
from structfrag.core.described import Described, plain_data
from structfrag.core.verdict import UNDECIDED, Judgement, gravest_of
from structfrag.core.views import Figure, Finding, Table, Value, joined_table
from structfrag.fragility.description import cautions_of, curves_table, overlay
from structfrag.fragility.sweep import Sweep, label_of, run_variants, value_label
from structfrag.studies.case import Case
from structfrag.studies.fragility import FragilityResult
from structfrag.studies.results import warnings_of
from structfrag.studies.study import Study, analyses_of, itself


@attrs.frozen(eq=False)
class SweepResult(Described):
    """`value` holds the curves, and `variants` the results of each variant's other analyses."""

    value: Sweep | None
    variants: Sequence[Mapping[str, Described]] = attrs.field(repr=False)
    study: Study = attrs.field(repr=False)

    def summary(self) -> list[dict[str, Any]]:
        rows = []
        for (label, results), variant in zip(self._rows(), self.study.case.sweep, strict=True):
            own = dict(results)
            curve = own.pop("curve").summary() if "curve" in own else {}
            verdict = plain_data(self._judged(own) or {})
            rows.append({"label": label, "values": variant.values, **curve, **own, **verdict})
        return rows

    def tables(self) -> Sequence[Table]:
        found = [curves_table("Curve", self.value.curves)] if self.value else []
        found += [each.sweep_table(name, results) for name, each, results in self._by_analysis()]
        rows = [
            [label, j.verdict, j.reason]
            for label, each in self._rows()
            if (j := self._judged(each))
        ]
        return [*found, Table(["Variant", "Verdict", "Reason"], rows)] if rows else found

    def figures(self) -> Sequence[Figure]:
        study = self.study
        found = []
        if self.value:
            found.append(
                attrs.evolve(overlay({**self.value.curves, **study.case.curves}), file="curves")
            )
        for name, analysis, results in self._by_analysis():
            as_given = {"As given": own} if (own := study.result(name)) else {}
            found += analysis.sweep_figures(as_given | results)
        return found

    def findings(self) -> Sequence[Finding]:
        text = f"The study has {len(self.variants):,} variants."
        curves = self.value.curves.items() if self.value else ()
        medians = sorted((curve.summary()["quantiles"]["0.5"], label) for label, curve in curves)
        if medians and medians[0][0] < medians[-1][0]:
            low, high = (f"{Value(p, 'Pa')} ({label})" for p, label in (medians[0], medians[-1]))
            text += f" The median capacity runs from {low} to {high}."
        if verdicts := Counter(j.verdict for each in self.variants if (j := self._judged(each))):
            text += f" Their verdicts are: {', '.join(f'{n:,} {v}' for v, n in verdicts.items())}."
        return [Finding("Sweep", text)]

    def cautions(self) -> Sequence[str]:
        return [text for row in self.value.rows for text in row.cautions] if self.value else []

    def cautions_by_group(self) -> Mapping[str, Mapping[str, Sequence[str]]]:
        found = {label: list[str](warnings_of(results.values())) for label, results in self._rows()}
        for label, curve in self.value.curves.items() if self.value else ():
            found[label] += cautions_of(curve)
        return {"variants": found}

    def failures(self) -> Sequence[str]:
        return [
            f"with {label}: {text}"
            for label, results in self._rows()
            for result in results.values()
            for text in result.failures()
        ]

    def data_files(self) -> Mapping[str, Table]:
        variants = self.study.case.sweep
        rows = []
        paths = list(dict.fromkeys(path for variant in variants for path in variant.values))
        for variant, (_, results) in zip(variants, self._rows(), strict=True):
            cells: dict[str, object] = {}
            for name, result in results.items():
                own = result.sweep_row().items()
                cells |= {f"{name} {key}" if key in cells else key: cell for key, cell in own}
            if judgement := self._judged(results):
                cells["verdict"] = judgement.verdict
            rows.append(([value_label(variant.values.get(path, "")) for path in paths], cells))
        return {"sweep.csv": joined_table(paths, rows)}

    def _judged(self, results: Mapping[str, Described]) -> Judgement | None:
        """The verdict of a variant. It is undecided if the sweep does not repeat a check."""
        if not gravest_of(results):
            return None
        left_out = {
            f"{name}, which the sweep does not repeat": Judgement(verdict=UNDECIDED, reason="")
            for name, analysis in self.study.analyses.items()
            if not analysis.in_sweep and getattr(self.study.result(name), "verdict", None)
        }
        return gravest_of({**results, **left_out})

    def _rows(self) -> list[tuple[str, Mapping[str, Described]]]:
        """The label and the results of each variant, with its curve among them."""
        labels = (label_of(variant.values) for variant in self.study.case.sweep)
        curves = [{"curve": row.curve} for row in self.value.rows] if self.value else []
        return [
            (label, {**(curves[row] if curves else {}), **self.variants[row]})
            for row, label in enumerate(labels)
        ]

    def _by_analysis(self) -> Iterator[tuple[str, Analysis, dict[str, Described]]]:
        """Each repeated analysis by name, with its results by label."""
        cases = (variant.case for variant in self.study.case.sweep)
        analyses = {name: each for case in cases for name, each in analyses_of(case).items()}
        for name, analysis in analyses.items():
            if results := {label: each[name] for label, each in self._rows() if name in each}:
                yield name, analysis, results


@component("sweep")
class SweepAnalysis(Analysis):
    """Analyses every variant of the case, all from the same random numbers."""

    asked_by: ClassVar[tuple[str, ...]] = ("sweep",)
    place: ClassVar[int] = 2000

    def run(self, study: Study) -> SweepResult:
        variants = study.case.sweep
        sweep = None
        found = []
        if study.case.member:
            problems = [(each.values, each.case.problem(), each.case.method()) for each in variants]
            sweep = run_variants(problems, study.runner)
        for row, variant in enumerate(variants):
            curve = None
            if sweep:
                # A curve keeps its quantiles, which can be slow to find.
                curve = FragilityResult(study.shared(itself, sweep.rows[row].curve), variant.case)
            own = study.for_case(variant.case, fragility=curve)
            results = {
                name: own.result(name) for name, each in own.analyses.items() if each.in_sweep
            }
            found.append({name: each for name, each in results.items() if each is not None})
        return SweepResult(sweep, found, study)

    def file_names(self, name: str, case: Case) -> Sequence[str]:
        return ["sweep.csv", "curves.png"] if case.member else ["sweep.csv"]
