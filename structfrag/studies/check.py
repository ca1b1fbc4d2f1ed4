"""The code check of the wall as given."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import ClassVar

import attrs

from structfrag.checks import figures
from structfrag.checks.acting_load import acting_load
from structfrag.checks.basis import exceeds
from structfrag.checks.impact import TrunkImpact
from structfrag.checks.layering import arrangements
from structfrag.checks.limits import (
    doubts_about_the_bars,
    doubts_about_the_case,
    left_out_of,
    warnings_of_the_model,
)
from structfrag.checks.reinforcement import reinforcement_of
from structfrag.checks.result import CheckResult, utilisation_form
from structfrag.checks.shear import BothEditions
from structfrag.checks.verification import Situation, Verification
from structfrag.checks.whole_wall import with_a_shear_model
from structfrag.core.analysis import Analysis
from structfrag.core.batch import batch_shape
from structfrag.core.cautions import merged, unsafe_among
from structfrag.core.component import component
from structfrag.core.errors import InputError
from structfrag.core.fields import part, quantity
from structfrag.core.specs import USUAL_PRESSURES, Rule
from structfrag.core.verdict import judge
from structfrag.core.views import Value
from structfrag.hazards.base import Hazard, in_years
from structfrag.loads.base import Load
from structfrag.loads.static import Static
from structfrag.members.base import Member
from structfrag.members.limit_states import (
    DesignResistance,
    long_term_factor_key,
    long_term_rule,
    steel_strain_limit_key,
)
from structfrag.risk.demand import demand_at
from structfrag.risk.from_study import prepared_hazard
from structfrag.studies.case import Case
from structfrag.studies.shear_rules import listed
from structfrag.studies.study import Study


@component("check")
class Check(Analysis):
    """The check of one wall in bending, shear and punching, with the user's partial factors.

    Give the `pressure`, or the `return_period` at which it is taken from the hazard.

    Examples
    --------
    >>> wall = sf.read_case("examples/house_wall.toml").member
    >>> check = sf.Check(pressure=30e3, concrete_factor=1.5, steel_factor=1.15, load_factor=1)
    >>> check.of(wall).verdict
    'pass'
    """

    needs: ClassVar[tuple[str, ...]] = ("member",)
    stands_for: ClassVar[tuple[str, ...]] = ("risk",)
    title: ClassVar[str] = "Check"
    place: ClassVar[int] = -20
    in_sweep: ClassVar[bool] = True
    assumptions: ClassVar[str] = (
        "The forces come from a linear elastic analysis, with no redistribution. The resistances "
        "come from the section and its shear model, with the characteristic strengths over the "
        "given factors. Punching follows EN 1992-1-1:2004, 6.4. The axial load is used as given. "
        "The wall's own model must also carry the design pressure. Only a solid wall of reinforced "
        "concrete that meets the rules on detailing can pass. The actions and the factors are the "
        "user's, and conformity with no avalanche guideline is claimed."
    )
    key_hints: ClassVar[Mapping[str, str]] = dict.fromkeys(
        ["snow_depth", "flow_depth", "run_up", "angle"], "Give it under load.distribution."
    )

    pressure: float | None = quantity(
        "Pa",
        default=None,
        typical=USUAL_PRESSURES,
        doc="Avalanche pressure, before the load factor.",
    )
    return_period: float | None = quantity(
        "year", default=None, doc="Return period at which the hazard gives the pressure."
    )
    concrete_factor: float = quantity(
        at_least=1.0, below=10.0, doc="Partial factor on the concrete."
    )
    steel_factor: float = quantity(
        at_least=1.0, below=10.0, doc="Partial factor on the reinforcement."
    )
    load_factor: float = quantity(
        at_least=1.0, below=10.0, doc="Partial factor on the pressure and the impact."
    )
    long_term_factor: float = long_term_factor_key()
    steel_strain_limit: float | None = steel_strain_limit_key()
    impact: TrunkImpact | None = part(
        TrunkImpact, default=None, doc="Impact of a trunk or a boulder."
    )

    def rules(self) -> Iterator[Rule]:
        holds = (self.pressure is None) != (self.return_period is None)
        yield Rule(
            field="pressure", holds=holds, message="or return_period must be given, and not both."
        )
        yield long_term_rule(self.long_term_factor)

    def required_tables(self) -> Sequence[str]:
        return ["member", "hazard"] if self.return_period else ["member"]

    def run(self, study: Study) -> CheckResult:
        hazard = prepared_hazard(study) if self.return_period else study.case.hazard
        return self.of(study.case.member, study.case.load, hazard)

    def file_names(self, name: str, case: Case) -> Sequence[str]:
        return [f"{file}.png" for file in figures.FILES]

    def shear_rules(self, name: str, case: Case, result: CheckResult) -> Mapping[str, object]:
        rule = with_a_shear_model(case.member)[0].shear
        return {
            name: 'the lower of "ec2_2004" and "ec2_2023"'
            if isinstance(rule, BothEditions)
            else rule
        }

    def of(
        self, member: Member, load: Load | None = None, hazard: Hazard | None = None
    ) -> CheckResult:
        """Check one wall. By default the load is static and uniform."""
        if batch_shape(self, member, load):
            raise InputError("a check is about one wall, so no field may be an array. Use a sweep.")
        given, warnings = with_a_shear_model(member)
        member = arrangements(given)[0]
        (least, pressure, greatest), source, to_settle = self._pressures(hazard)
        situation = Situation(
            load=load or Static(),
            pressure=pressure,
            source=source,
            impact=self.impact,
            load_factor=self.load_factor,
            state=DesignResistance(
                concrete_factor=self.concrete_factor,
                steel_factor=self.steel_factor,
                long_term_factor=self.long_term_factor,
                steel_strain_limit=self.steel_strain_limit,
            ),
        )
        found = situation.verify(member)

        def at(bound: float) -> Verification:
            own = attrs.evolve(situation, pressure=bound)
            return found if bound == pressure else own.verify(member, found.model)

        worst = at(greatest) if greatest < math.inf else None
        severest = attrs.evolve(situation, pressure=greatest if worst else pressure)
        of_the_case = list(doubts_about_the_case((worst or found).basis))
        of_the_bars = list(doubts_about_the_bars(given, worst or found, severest))
        bars = None
        if found.basis.is_reinforced:
            bars = reinforcement_of(given, found, severest, of_the_bars)
        warnings += [*of_the_case, *of_the_bars, *warnings_of_the_model(found)]
        warnings += hazard.cautions() if hazard and self.return_period else ()
        judgement = judge(
            (at(least).utilisation, worst.utilisation if worst else math.inf),
            1.0,
            facts=_facts(found, situation),
            to_settle=to_settle,
            warnings=warnings,
        )
        return CheckResult(
            **attrs.asdict(judgement),
            pressure=pressure,
            reinforcement=bars,
            not_checked=left_out_of(found),
            bars_can_settle=not unsafe_among(of_the_case),
            warnings=merged(warnings),
            verification=found,
        )

    def _pressures(self, hazard: Hazard | None) -> tuple[tuple[float, float, float], str, str]:
        """The least, the estimated and the greatest pressure; their source; and what would bring
        them together."""
        if self.pressure:
            return (self.pressure,) * 3, "given", ""
        if not (hazard and self.return_period):
            problem = "needs a hazard to give its pressure. Add one, or give the pressure instead."
            raise InputError(problem, field="check.return_period", value=self.return_period)
        demand = demand_at(hazard, self.return_period)
        source = f"the hazard's at {in_years(self.return_period)}"
        source += f", at the site ({demand.site})" if demand.site else ""
        least, greatest = demand.bounds
        return (least, demand.estimate, max(greatest, demand.estimate)), source, demand.to_settle


def _facts(found: Verification, situation: Situation) -> str:
    actions = found.basis.actions
    acting = acting_load(found.basis)
    if not situation.pressure and not actions.force:
        return f"The pressure is estimated at zero ({situation.source})."
    under = acting.size() + _origin(found, situation, is_spread=acting.pressure is not None)
    if actions.force:
        under += f" and a design impact of {Value(actions.force, 'N')}"
    used = {mode: each.utilisation for mode, each in found.governing().items()}
    shares = [f"{each:{utilisation_form(each)}} in {mode}" for mode, each in used.items()]
    sentences = [f"Under {under}, the utilisation is {listed(shares)}."]
    if over := " and ".join(mode for mode, each in used.items() if exceeds(each)):
        sentences.append(f"The demand exceeds the resistance in {over}.")
    return " ".join([*sentences, *acting.about_the_rest()])


def _origin(found: Verification, situation: Situation, *, is_spread: bool) -> str:
    """In brackets, how the pressure on the wall follows from the user's, if it is another."""
    static = situation.load_factor * situation.pressure
    shape = found.basis.forces.greatest_intensity if is_spread else 1.0
    factors = {
        "the angle or the shape of the load": shape,
        "the load factor": situation.load_factor,
        "the dynamic factor": found.basis.actions.pressure / static if static else 1.0,
    }
    shown = {why: f"{size:.3g}" for why, size in factors.items()}
    steps = [f"times {size} for {why}" for why, size in shown.items() if size != "1"]
    start = [str(Value(situation.pressure, "Pa"))] if steps or not is_spread else []
    source = [] if situation.source == "given" else [situation.source]
    origin = ", ".join([*start, *source, *steps])
    return f" ({origin})" if origin else ""
