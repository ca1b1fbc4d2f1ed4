"""The motion of the wall as given, under the peak of its load."""

from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

import attrs
import numpy as np

from structfrag.core.analysis import Analysis
from structfrag.core.component import component
from structfrag.core.described import Described
from structfrag.core.errors import UnsupportedError
from structfrag.core.verdict import FAIL, judge
from structfrag.core.views import Figure, Finding, Table, Value
from structfrag.loads.base import Pulse
from structfrag.members.results import Response
from structfrag.studies.capacity import limit_of, own_tables
from structfrag.studies.case import Case
from structfrag.studies.study import Study


@attrs.frozen(eq=False)
class ResponseResult(Described):
    """The time response of the wall as given. `extra` holds results from other analyses.

    `verdict` is "fail" or None. Survival is not a pass, because a weaker wall might not survive.
    """

    value: Response
    peak: float
    extra: dict[str, Any]
    text: str
    verdict: str | None
    reason: str
    fails_in_shear: bool

    def summary(self) -> dict[str, Any]:
        failure = {"verdict": self.verdict, "reason": self.reason} if self.verdict else {}
        outcome = {"collapsed": self.value.collapsed, "peak": self.peak}
        return {**self.value.summary(), **outcome, **self.extra, **failure}

    def tables(self) -> Sequence[Table]:
        row = [
            f"Peak of {Value(self.peak, 'Pa')}",
            Value(self.value.peak_displacement, "m"),
            Value(self.value.period, "s"),
            "fails" if self.verdict else "survives",
        ]
        heads = ["Time response", "Peak displacement", "Natural period", "Outcome"]
        return [Table(heads, [row]), *own_tables(self.value, Response)]

    def figures(self) -> Sequence[Figure]:
        return self.value.figures()

    def findings(self) -> Sequence[Finding]:
        return [Finding("Response", f"{self.reason} {self.text}".strip(), self.verdict)]

    def cautions(self) -> Sequence[str]:
        return self.value.warnings


@component("response")
class ResponseAnalysis(Analysis):
    """The time response, for a load that has a peak."""

    asked_by: ClassVar[tuple[str, ...]] = ("member",)
    title: ClassVar[str] = "Time response"
    place: ClassVar[int] = 30

    def run(self, study: Study) -> ResponseResult | None:
        member = study.case.member
        load = study.case.load
        if not (isinstance(load, Pulse) and load.stated_peak()):
            return None
        try:
            response = member.response(load)
        except UnsupportedError:
            # Nobody asked for the peak that a record implies, so a model may leave it out.
            if load.peak:
                raise
            return None
        peak = float(np.asarray(load.stated_peak()))
        shear = study.result("capacity").strength.shear
        usage = response.usage
        what = f"brings the wall to {limit_of(member)}"
        if fails_in_shear := bool(shear and peak >= shear):
            usage = peak / shear
            what = f"exceeds the resistance of {Value(shear, 'Pa')} in shear"
        facts = f"The peak of {Value(peak, 'Pa')} {what}."
        judged = judge((usage, usage), np.nextafter(1, 0), facts=facts)
        verdict, reason = (FAIL, judged.reason) if judged.verdict == FAIL else (None, "")
        sentences = []
        extra = {}
        if not response.collapsed:
            sentences.append(
                f"Under {Value(peak, 'Pa')} the wall as given deflects by "
                f"{Value(response.peak_displacement, 'm')}. Its utilisation is "
                f"{100 * response.usage:.3g} %, where 100 % is {limit_of(member)}."
            )
        if study.case.random:
            curve = study.result("fragility").value
            probability = curve.cdf(np.array([peak])).item()
            extra["probability"] = probability if probability >= curve.least_probability else None
            if extra["probability"] is not None:
                sentences.append(
                    "With random inputs, the probability of failure at that peak is "
                    f"{probability:.2g}."
                )
        states = study.result("limit_states").value if study.case.limit_states else {}
        if passed := [name for name, state in states.items() if state.capacity.pressure <= peak]:
            sentences.append(f"That peak exceeds the capacity for: {', '.join(passed)}.")
        return ResponseResult(
            response, peak, extra, " ".join(sentences), verdict, reason, fails_in_shear
        )

    def shear_rules(self, name: str, case: Case, result: ResponseResult) -> Mapping[str, object]:
        return (
            {name: case.member.shear}
            if case.member.fails_in_shear() or result.fails_in_shear
            else {}
        )

    def file_names(self, name: str, case: Case) -> Sequence[str]:
        return ["response.png"] if isinstance(case.load, Pulse) and case.load.stated_peak() else []
