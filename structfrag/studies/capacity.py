"""The wall as given: its section, its capacity and its pushover."""

from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

import attrs

from structfrag.core.analysis import Analysis
from structfrag.core.cautions import as_caution
from structfrag.core.component import component, name_of
from structfrag.core.described import Described, outputs_of, table_of
from structfrag.core.errors import UnsupportedError
from structfrag.core.results import Result
from structfrag.core.views import Figure, Finding, Table, Value, words
from structfrag.loads.base import Load
from structfrag.loads.static import Static
from structfrag.members.base import Member
from structfrag.members.pipeline.shear import counting_shear
from structfrag.members.results import Capacity, Pushover
from structfrag.members.validity import NAME_A_SHEAR_MODEL, shear_comes_first
from structfrag.risk.strength import Strength, strength_of
from structfrag.sections.bending import MomentCurvature
from structfrag.studies.case import Case
from structfrag.studies.study import Study


@attrs.frozen(eq=False)
class SectionResult(Described):
    """Moment-curvature curves: `value` with the far face in tension, and `faces` for each face."""

    value: MomentCurvature
    faces: dict[str, MomentCurvature]

    def summary(self) -> dict[str, Any]:
        other = {"reversed": self.faces["loaded"]} if "loaded" in self.faces else {}
        return {**self.value.summary(), "faces_in_tension": list(self.faces), **other}

    def tables(self) -> Sequence[Table]:
        def row(label: str, moment: float, curvature: float, part: str) -> list[str | Value]:
            return [label, Value(moment, "N m"), Value(curvature, "/m"), part]

        return [
            Table(
                [f"Section, {face} face in tension", "Moment", "Curvature", "Reached by"],
                [
                    row("First yield", own.yield_moment, own.yield_curvature, own.yielded_by),
                    row("Failure", own.ultimate_moment, own.ultimate_curvature, own.governed_by),
                ],
            )
            for face, own in self.faces.items()
        ]

    def figures(self) -> Sequence[Figure]:
        caption = "Moment against curvature, with the {} face in tension."
        return [
            attrs.evolve(curve.figures()[0], caption=caption.format(face), file="moment_curvature")
            for face, curve in self.faces.items()
        ]


@component("section")
class SectionAnalysis(Analysis):
    """The moment-curvature curve of the wall's section."""

    asked_by: ClassVar[tuple[str, ...]] = ("member",)
    place: ClassVar[int] = 10

    def run(self, study: Study) -> SectionResult:
        member = study.case.member
        far = member.section.moment_curvature()
        faces = {
            face: far if face == "far" else member.section.reversed().moment_curvature()
            for face in member.faces_in_tension()
        }
        return SectionResult(far, faces)

    def file_names(self, name: str, case: Case) -> Sequence[str]:
        return ["moment_curvature.png"]


@attrs.frozen(eq=False)
class PushoverResult(Described):
    value: Pushover

    def summary(self) -> Any:
        return self.value.summary()

    def tables(self) -> Sequence[Table]:
        return own_tables(self.value, Pushover)

    def figures(self) -> Sequence[Figure]:
        parts = attrs.asdict(self.value, recurse=False).values()
        inner = (figure for part in parts if isinstance(part, Result) for figure in part.figures())
        return [*self.value.figures(), *inner]

    def cautions(self) -> Sequence[str]:
        # The capacity has the warning on shear, with its size.
        return [text for text in self.value.warnings if not shear_comes_first([text])]


@component("pushover")
class PushoverAnalysis(Analysis):
    """The pushover curve of the wall, for a model that computes displacements."""

    asked_by: ClassVar[tuple[str, ...]] = ("member",)
    title: ClassVar[str] = "Capacity"
    place: ClassVar[int] = 21

    def run(self, study: Study) -> PushoverResult | None:
        try:
            return PushoverResult(study.shared(study.case.member.pushover, study.case.load))
        except UnsupportedError:
            return None


@attrs.frozen(eq=False)
class CapacityResult(Described):
    """The capacity. `strength` includes shear, and `static` is the quasi-static strength."""

    value: Capacity
    case: Case = attrs.field(repr=False)
    strength: Strength
    static: Strength
    pushover: Pushover | None

    def summary(self) -> dict[str, Any]:
        shear = {"shear_pressure": self.static.shear, "shear_peak": self.strength.shear}
        return {**self.value.summary(), **{key: p for key, p in shear.items() if p}}

    def tables(self) -> Sequence[Table]:
        member = self.case.member
        load = name_of(self.case.load)
        rows = {f"{words(load).capitalize()} load": self.value}
        if self.pushover and not isinstance(self.case.load, Static):
            rows["Quasi-static"] = attrs.evolve(self.pushover.top(), governed_by="")
        title = f"Capacity ({name_of(member)}, {name_of(member.limit_state)})"
        modes = [[mode, Value(pressure, "Pa")] for mode, pressure in self._modes().items()]
        alone = [Table(["Failure mode taken alone", "Pressure"], modes)] if modes else []
        return [capacity_table(title, rows), *alone, *own_tables(self.value, Capacity)]

    def figures(self) -> Sequence[Figure]:
        return self.value.figures()

    def findings(self) -> Sequence[Finding]:
        load = self.case.load
        under = (
            "a quasi-static load"
            if isinstance(load, Static)
            else f"this {words(name_of(load))} load"
        )
        factors = "with" if self.case.member.limit_state.is_design else "without"
        text = (
            f"Under {under}, and {factors} partial factors, the wall as given reaches "
            f"{limit_of(self.case.member)} at {Value(self.value.pressure, 'Pa')}, governed by "
            f"{self.value.governed_by}."
        )
        found = [Finding("Capacity", text)]
        if modes := self._modes():
            each = (f"{mode} at {Value(pressure, 'Pa')}" for mode, pressure in modes.items())
            found.append(
                Finding("Failure modes", f"Taken alone, the wall fails in {' and in '.join(each)}.")
            )
        elif self.strength.shear:
            shear = Value(self.strength.shear, "Pa")
            text = (
                f"The wall fails in shear first, at {shear}. The capacities and fragility curves "
                "are for bending alone."
            )
            found.append(Finding("Shear", f"{text} {NAME_A_SHEAR_MODEL}"))
        return found

    def _modes(self) -> dict[str, float]:
        return dict(self.value.modes) if self.case.member.fails_in_shear() else {}

    def cautions(self) -> Sequence[str]:
        size = "The wall as given fails in shear at {shear}."
        return [
            as_caution(each).followed_by(size, shear=Value(self.strength.shear, "Pa"))
            if self.strength.shear and shear_comes_first([each])
            else each
            for each in self.value.warnings
        ]


@component("capacity")
class CapacityAnalysis(Analysis):
    """The smallest peak pressure that brings the wall to its limit state."""

    asked_by: ClassVar[tuple[str, ...]] = ("member",)
    place: ClassVar[int] = 20

    def run(self, study: Study) -> CapacityResult:
        case = study.case
        slowly = Static(distribution=case.load.distribution)
        capacity = study.shared(counting_shear(case.member).capacity, case.load)
        strength = _strength(study, case.load)
        pushover = study.result("pushover")
        static = strength if case.load == slowly else _strength(study, slowly)
        return CapacityResult(capacity, case, strength, static, pushover and pushover.value)

    def shear_rules(self, name: str, case: Case, result: CapacityResult) -> Mapping[str, object]:
        is_shown = case.member.fails_in_shear() or result.strength.shear or result.static.shear
        return {name: case.member.shear} if is_shown else {}

    def file_names(self, name: str, case: Case) -> Sequence[str]:
        return [f"{file}.png" for file in case.member.figure_files]


def _strength(study: Study, load: Load) -> Strength:
    member = counting_shear(study.case.member)
    return strength_of(member, load, study.shared(member.capacity, load))


def capacity_table(title: str, capacities: dict[str, Capacity]) -> Table:
    """A table with a row for each capacity, by its label."""
    rows = [
        [label, Value(each.pressure, "Pa"), Value(each.displacement, "m"), each.governed_by]
        for label, each in capacities.items()
    ]
    return Table([title, "Pressure", "Displacement", "Governed by"], rows)


def own_tables(result: Result, base: type[Result]) -> list[Table]:
    """The single values that a model's result has beyond those of every model."""
    names = outputs_of(result).keys() - attrs.fields_dict(base).keys()
    own = {name: each for name, each in result.by_wall().items() if name in names}
    return [table_of("Further results of this model", own)] if own else []


def limit_of(member: Member) -> str:
    """The limit state in words, such as "collapse" or "its deflection limit"."""
    name = name_of(member.limit_state)
    return words(name) if name in ("collapse", "first_yield") else f"its {words(name)} limit"
