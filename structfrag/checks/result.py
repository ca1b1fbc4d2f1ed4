"""The result of a code check, and how it is shown."""

from collections.abc import Mapping, Sequence
from typing import Any

import attrs

from structfrag.checks import figures
from structfrag.checks.acting_load import acting_load
from structfrag.checks.mode import ModeCheck
from structfrag.checks.punching import PUNCHING
from structfrag.checks.reinforcement import DIAMETERS, SPACINGS, Reinforcement
from structfrag.checks.spread import about_the_spread
from structfrag.checks.verification import Verification
from structfrag.core.calculation import Calculation, steps_by_title
from structfrag.core.described import Columns, Described, columns_of, plain_data
from structfrag.core.fields import internal
from structfrag.core.hints import FromAnything
from structfrag.core.verdict import Judgement
from structfrag.core.views import Figure, Finding, Table, Value
from structfrag.integrators.system import BENDING, SHEAR
from structfrag.mechanics.elastic.forces import Reaction

_CLAUSES = (
    "Clauses are those of EN 1992-1-1:2004 with its recommended values, or of its 2023 edition "
    'where they say "2023". Forces and areas are for one metre of wall.'
)


@attrs.frozen(kw_only=True, eq=False)
class CheckResult(Judgement, Described):
    """`pressure` is the pressure before the load factor. `not_checked` lists what the verdict does
    not cover, and `reinforcement` is None for a wall without bars."""

    pressure: float
    reinforcement: FromAnything[Reinforcement] = attrs.field(repr=False)
    not_checked: Sequence[str] = attrs.field(repr=False)
    warnings: tuple[str, ...]
    verification: Verification = internal()
    _bars_can_settle: bool = attrs.field(default=True, repr=False)

    @property
    def utilisation(self) -> dict[str, Any]:
        """The demand over the resistance in bending, shear and punching.

        It is None for a mode that is not checked, and zero for punching without an impact.
        """
        absent = {SHEAR: None, PUNCHING: None if self.verification.basis.actions.force else 0.0}
        found = {mode: each.utilisation for mode, each in self.verification.governing().items()}
        return {BENDING: 0.0} | absent | found

    @property
    def reactions(self) -> Mapping[str, Reaction]:
        """The design reactions of each supported edge."""
        return self.verification.basis.forces.reactions

    def summary(self) -> Any:
        found = self.verification
        bars = self.reinforcement
        actions = found.basis.actions
        governing = found.governing().items()
        acting = acting_load(found.basis)
        is_strip = not found.basis.geometry.is_panel
        return plain_data(
            {
                "verdict": self.verdict,
                "reason": self.reason,
                "pressure": self.pressure,
                "design_pressure": actions.pressure,
                "acting_pressure": acting.pressure,
                "missed_load": {
                    "share": acting.missed_share,
                    "above": acting.above,
                    "through_openings": acting.through_openings,
                },
                "utilisation": self.utilisation,
                "demand": {mode: each.demand for mode, each in governing},
                "resistance": {mode: each.resistance for mode, each in governing},
                "sections": [_row(each) for each in found.checks],
                "impact_width": actions.width if actions.force and is_strip else None,
                "model_capacity": found.model.static,
                "reactions": self.reactions,
                "reinforcement": bars
                and {"minimum": bars.minimum, "faces": bars.faces, "choices": bars.choices},
                "not_checked": self.not_checked,
                "calculation": steps_by_title(self._calculations()),
            }
        )

    def table_columns(self) -> Columns:
        rows = [
            {k: v for k, v in _row(c).items() if k != "impact"} for c in self.verification.checks
        ]
        return columns_of(rows, {"x": "m", "y": "m"})

    def tables(self) -> Sequence[Table]:
        first, *others = (each.table() for each in self._calculations())
        bars = [self._choices()] if self.reinforcement and self.reinforcement.choices else []
        first = attrs.evolve(first, note=_CLAUSES)
        return [self._modes(), *bars, self._reactions(), self._sections(), first, *others]

    def key_figure(self) -> Figure:
        return figures.utilisations(self.verification)

    def figures(self) -> Sequence[Figure]:
        return figures.diagrams(self.verification)

    def findings(self) -> Sequence[Finding]:
        found = [Finding("Check", self.reason, self.verdict)]
        if self.reinforcement:
            found.append(Finding("Reinforcement", self._about_the_bars()))
        return [*found, Finding("Not checked", self._left_out())]

    def sweep_row(self) -> Mapping[str, str | Value]:
        used = self.utilisation.items()
        cells = {f"utilisation in {mode}": Value(each, "", ".2f") for mode, each in used}
        return {**cells, "check verdict": self.verdict}

    def _calculations(self) -> list[Calculation]:
        own = [each.calculation for each in self.verification.governing().values()]
        bars = [self.reinforcement.calculation] if self.reinforcement else []
        return [self.verification.basis.given, *own, *bars]

    def _modes(self) -> Table:
        found = self.verification
        rows = [[mode.capitalize(), *_cells(each)] for mode, each in found.governing().items()]
        actions = found.basis.actions
        note = about_the_spread(found.basis)
        if found.model.static > 0:
            note += (
                f"With its factors, the load's pressure is {Value(actions.pressure, 'Pa')}. "
                f"Without an impact, the wall's own model resists "
                f"{Value(found.model.static, 'Pa')} with the design strengths. That includes the "
                "redistribution of moments, which the check leaves out."
            )
        return Table(
            ["Check", "Demand", "Resistance", "Utilisation"],
            rows,
            f"{note} {self._left_out()}".strip(),
        )

    def _sections(self) -> Table:
        place = self.verification.basis.forces.place
        rows = [
            [
                _label(each),
                *_cells(each),
                place(*each.point),
                place(*each.impact) if each.impact else "-",
            ]
            for each in self.verification.checks
        ]
        heads = ["Each check", "Demand", "Resistance", "Utilisation", "Section", "Impact"]
        note = "The calculations below are those of the most utilised section in each mode."
        return Table(heads, rows, note, report_only=True)

    def _reactions(self) -> Table:
        basis, found = self.verification.basis, self.reactions.values()
        columns = {
            "Force": [Value(each.force, "N/m") for each in found],
            "Without impact": [Value(each.pressure_force, "N/m") for each in found],
            "Moment": [Value(each.moment or None, "N m/m") for each in found],
            "Whole edge": [Value(each.total, "N") for each in found],
        }
        note = "These are design values normal to the wall, on the most loaded metre of each edge."
        if basis.actions.force:
            note += " Each has the impact at its own worst position, so they do not act together."
        else:
            del columns["Without impact"]
        if all(each.total is None for each in found):
            del columns["Whole edge"]
        axial = Value(basis.member.section.axial_load / basis.member.section.width, "N/m")
        note += (
            f" The foot also carries the wall's weight{f' and {axial}' if axial.number else ''}."
        )
        rows = zip(map(str.capitalize, self.reactions), *columns.values(), strict=True)
        return Table(["Reactions", *columns], list(rows), note)

    def _choices(self) -> Table:
        rows = [
            [
                f"{1e3 * each.diameter:g} mm at {1e3 * each.spacing:g} mm",
                Value(each.area, "m^2/m", ".0f"),
                Value(each.utilisation, "", ".2f"),
            ]
            for each in self.reinforcement.choices or ()
        ]
        note = f"The same bars go {self._where()}. {self._minimum()}"
        return Table(["Least reinforcement", "Area", "Utilisation"], rows, note)

    def _where(self) -> str:
        faces, ways = self.reinforcement.faces, self.verification.basis.forces.moments
        where = "at both faces" if len(faces) > 1 else f"at the {faces[0]} face"
        return f"{where}, {'in both directions' if len(ways) > 1 else 'vertically'}"

    def _minimum(self) -> str:
        area = Value(self.reinforcement.minimum, "m^2/m", ".0f")
        return f"The minimum of EN 1992-1-1 at a face in tension is {area}."

    def _about_the_bars(self) -> str:
        choices, minimum = self.reinforcement.choices, self._minimum()
        if choices is None:
            return f"{minimum} This section offers no choice of bars."
        if not choices:
            heaviest = f"{1e3 * DIAMETERS[-1]:g} mm at {1e3 * SPACINGS[0]:g} mm"
            return (
                f"No bars up to {heaviest} satisfy the check and the rules on detailing. Make the "
                f"wall thicker, or change what the warnings name. {minimum}"
            )
        lightest = f"{1e3 * choices[0].diameter:g} mm at {1e3 * choices[0].spacing:g} mm"
        rest = "" if self._bars_can_settle else " Other bars alone give no pass: see the warnings."
        return (
            f"The lightest bars that satisfy the utilisations and the rules on detailing are "
            f"{lightest}, {self._where()}. {minimum}{rest}"
        )

    def _left_out(self) -> str:
        return f"The verdict does not cover {'; '.join(self.not_checked)}."


def _cells(check: ModeCheck) -> list[Value]:
    demand, resistance = (Value(each, check.unit) for each in (check.demand, check.resistance))
    return [demand, resistance, Value(check.utilisation, "", utilisation_form(check.utilisation))]


def utilisation_form(utilisation: float) -> str:
    """Two decimals, or four where a check that is not satisfied would show as 1.00."""
    return ".4f" if 1 < utilisation < 1.005 else ".2f"


def _label(check: ModeCheck) -> str:
    face = f", {check.face} face in tension" if check.face else ""
    return f"{check.mode.capitalize()}, {check.direction}{face}"


def _row(check: ModeCheck) -> dict[str, Any]:
    own = {
        name: getattr(check, name) for name in ("mode", "direction", "face", "demand", "resistance")
    }
    x, y = check.point
    return own | {"utilisation": check.utilisation, "x": x, "y": y, "impact": check.impact}
