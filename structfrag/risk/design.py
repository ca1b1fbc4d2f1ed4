"""Design return periods, and a wall's check at each (De Biagi, Barbero and Borri-Brunetto 2016)."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, ClassVar, Literal

import attrs
import numpy as np

from structfrag.core.analysis import Analysis, StudyView
from structfrag.core.cautions import Caution, merged
from structfrag.core.component import component
from structfrag.core.errors import UnsupportedError
from structfrag.core.fields import choice, part, quantity
from structfrag.core.verdict import UNDECIDED, gravest, judge
from structfrag.core.views import Value
from structfrag.hazards.base import Hazard, in_years
from structfrag.loads.base import Load
from structfrag.loads.static import Static
from structfrag.members.base import Member
from structfrag.members.limit_states import Collapse, DesignResistance, FirstYield, LimitState
from structfrag.risk.demand import Demand, demand_at
from structfrag.risk.design_check import DesignCheck, LimitCheck
from structfrag.risk.from_study import prepared_hazard
from structfrag.risk.strength import Strength, strength_of

Consequence = Literal["CC1", "CC2a", "CC2b", "CC3"]
# The probability of exceedance in the reference life, and the importance of Table 4.
EXCEEDANCE = {"OLS": 0.5, "DLS": 0.2, "ULS": 0.1, "CLS": 0.02}
IMPORTANCE: dict[Consequence, float] = {"CC1": 0.7, "CC2a": 1.0, "CC2b": 1.5, "CC3": 2.0}
# Eq. 8: an ordinary house meets 300 years at the ULS. Rounded to 0.63 it would miss Table 5.
_LIFE_FACTOR = math.log(1 - EXCEEDANCE["ULS"]) / (50 * math.log(1 - 1 / 300))
_RED_ZONE_PRESSURE = 30e3
_NO_FACTORS = Caution(
    "no_partial_factors",
    "The ultimate limit state (ULS) is checked with no partial factors. To apply them, give uls "
    'the type "design".',
)


@component("design")
class Design(Analysis):
    """A design check by return period, after De Biagi et al. (2016).

    `ols`, `dls`, `uls` and `cls` are the failure criteria of the wall at the operational, damage,
    ultimate and collapse limit states of the building.

    Examples
    --------
    >>> round(sf.risk.Design(working_life=50, consequence_class="CC2a").return_periods()["ULS"])
    300
    """

    title: ClassVar[str] = "Design check"
    place: ClassVar[int] = 120
    in_sweep: ClassVar[bool] = True
    assumptions: ClassVar[str] = (
        "The return period of each limit state follows De Biagi et al. (2016). The demand is the "
        "higher of two pressures: that of the design avalanche, and that of the hazard at this "
        "return period. It is compared with the resistance of the wall as given, in bending and "
        "shear. The hazard zone follows the rule in that paper, and is not an official zoning."
    )

    key_hints: ClassVar[Mapping[str, str]] = dict.fromkeys(
        ["friction", "design_friction"], "Give friction by return period as hazard.design_friction."
    )

    working_life: float = quantity("year", at_least=1.0, below=1e4, doc="Design working life.")
    consequence_class: Consequence = choice(doc="Consequence class of the building.")
    ols: LimitState = part(
        LimitState,
        default=FirstYield(),
        doc="Failure criterion at the operational limit state (OLS).",
    )
    dls: LimitState = part(
        LimitState, default=FirstYield(), doc="Failure criterion at the damage limit state (DLS)."
    )
    uls: LimitState = part(
        LimitState, default=Collapse(), doc="Failure criterion at the ultimate limit state (ULS)."
    )
    cls: LimitState = part(
        LimitState, default=Collapse(), doc="Failure criterion at the collapse limit state (CLS)."
    )

    def run(self, study: StudyView) -> DesignCheck:
        hazard = prepared_hazard(study) if study.case.hazard else None
        return study.shared(self.check, hazard, study.case.member, study.case.load)

    def file_names(self, name: str, case: Any) -> Sequence[str]:
        return []

    def shear_rules(self, name: str, case: Any, result: DesignCheck) -> Mapping[str, object]:
        return {name: case.member.shear} if case.member else {}

    def return_periods(self) -> dict[str, float]:
        """The return period of each limit state in years (Eqs. 6 and 7 of the paper)."""
        life = self.working_life * IMPORTANCE[self.consequence_class] * _LIFE_FACTOR
        return {name: 1 / (1 - (1 - chance) ** (1 / life)) for name, chance in EXCEEDANCE.items()}

    def check(
        self, hazard: Hazard | None = None, member: Member | None = None, load: Load | None = None
    ) -> DesignCheck:
        """Check each limit state: return period, snowfall, pressure and wall, as far as given."""
        cautions = hazard.cautions() if hazard else ()
        checks = {}
        notes = list(cautions)
        walls: dict[LimitState, Strength] = {}
        for name, period in self.return_periods().items():
            demand = demand_at(hazard, period) if hazard else None
            state = getattr(self, name.lower())
            lacking = f"The case has no {'hazard' if member else 'wall'} to check."
            if member and state not in walls:
                try:
                    at_state = attrs.evolve(member, limit_state=state)
                    walls[state] = strength_of(at_state, load or Static())
                    notes += walls[state].warnings
                except UnsupportedError as error:
                    lacking = Caution("state_not_checked", f"The {name} is not checked: {error}")
                    notes.append(lacking)
            checks[name] = _checked(period, demand, walls.get(state), cautions, lacking)
        if member and not isinstance(self.uls, DesignResistance):
            notes.append(_NO_FACTORS)
        zone = None
        if hazard:
            frequent, rare = demand_at(hazard, 30.0), demand_at(hazard, 300.0)
            zone = _zone(max(frequent.estimate, rare.estimate))
            notes += _about_the_zone(frequent, rare)
        return DesignCheck(
            **attrs.asdict(gravest(checks)), checks=checks, zone=zone, warnings=merged(notes)
        )


def _checked(
    period: float,
    demand: Demand | None,
    wall: Strength | None,
    cautions: Sequence[str],
    lacking: str,
) -> LimitCheck:
    check = LimitCheck(return_period=period, verdict=UNDECIDED, reason=str(lacking))
    if demand:
        names = "site", "snow_depth", "pressure", "hazard_pressure"
        own = {name: getattr(demand, name) for name in names}
        check = attrs.evolve(check, **own, demand=demand.estimate)
    if wall:
        check = attrs.evolve(
            check, capacity=wall.bending, shear_pressure=wall.shear, resistance=wall.pressure
        )
    if not (demand and wall):
        return check
    source = "The design avalanche" if demand.pressure > demand.hazard_pressure else "The hazard"
    where = f" at the site ({demand.site})" if demand.site else ""
    judgement = judge(
        demand.bounds,
        np.nextafter(wall.pressure, 0),
        facts=f"{source} gives {Value(demand.estimate, 'Pa')} at a return period of "
        f"{in_years(period)}{where}, against a resistance of {Value(wall.pressure, 'Pa')} "
        f"in {wall.mode}.",
        to_settle=demand.to_settle,
        warnings=[*cautions, *wall.warnings],
    )
    return attrs.evolve(check, **attrs.asdict(judgement), passes=demand.estimate < wall.pressure)


def _zone(pressure: float) -> str:
    # The search for a pressure may end a rounding error above a given one.
    return (
        "red" if pressure > (1 + 1e-9) * _RED_ZONE_PRESSURE else "blue" if pressure > 0 else "white"
    )


def _about_the_zone(frequent: Demand, rare: Demand) -> Iterator[str]:
    least, greatest = map(_zone, np.max([frequent.bounds, rare.bounds], axis=0))
    if least != greatest and rare.bounds[1] < math.inf and rare.bounds[0] == rare.estimate:
        yield Caution(
            "uncertain_zone",
            "With the uncertainty of the records of snow and runouts, the zone could be {zone}.",
            zone=greatest,
        )
    elif least != greatest:
        yield Caution(
            "zone_beyond_the_data",
            "The zone could be anything from {least} to {greatest}, as the hazard's data do not "
            "cover 300 years. Add the pressure of that return period.",
            least=least,
            greatest=greatest,
        )
    if least != "red" and frequent.bounds[0] > 0:
        yield Caution(
            "reached_in_30_years",
            "The 30-year avalanche reaches the site, with {pressure} or more. An official map may "
            "then forbid construction, so check that map.",
            pressure=Value(frequent.bounds[0], "Pa"),
        )
    elif least != "red" and frequent.bounds[1] > 0:
        yield Caution.remark(
            "no_30_year_pressure",
            "The hazard's data do not cover the 30-year avalanche. Add its pressure to see whether "
            "it reaches the site.",
        )
