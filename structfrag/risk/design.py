"""Design return periods, and a wall's check at each (De Biagi, Barbero and Borri-Brunetto 2016)."""

import math
from collections.abc import Mapping
from typing import ClassVar

import attrs

from structfrag.core.component import Component, component
from structfrag.core.errors import UnsupportedError
from structfrag.core.fields import choice, part, quantity
from structfrag.core.outlets import Tabular
from structfrag.hazards.base import LEAST_PRESSURE, Hazard
from structfrag.loads.base import Load
from structfrag.members.base import Member
from structfrag.members.limit_states import Collapse, DesignResistance, FirstYield, LimitState

# The probability of exceedance in the reference life, and the importance of Table 4.
EXCEEDANCE = {"OLS": 0.5, "DLS": 0.2, "ULS": 0.1, "CLS": 0.02}
IMPORTANCE = {"CC1": 0.7, "CC2a": 1.0, "CC2b": 1.5, "CC3": 2.0}
# Eq. 8: an ordinary house meets 300 years at the ULS. Rounded to 0.63 it would miss Table 5.
_LIFE_FACTOR = math.log(1 - EXCEEDANCE["ULS"]) / (50 * math.log(1 - 1 / 300))
_SWISS_PRESSURE = 30e3


@attrs.frozen(kw_only=True)
class LimitCheck:
    """What is not known is None: the snow for a hazard without it, the rest without a wall."""

    return_period: float
    snow_depth: float | None
    pressure: float | None
    capacity: float | None
    passes: bool | None


@attrs.frozen(kw_only=True)
class DesignCheck(Tabular):
    """`zone` is "red" above 30 kPa in 300 years, "blue" if reached at all by then, or "white"."""

    checks: Mapping[str, LimitCheck]
    zone: str | None
    warnings: tuple[str, ...]


@component("return_periods")
class Design(Component):
    """`ols` to `cls` are the wall's limit states that stand for the paper's four."""

    kind: ClassVar[str] = "design"
    assumptions: ClassVar[str] = (
        "Return periods by limit state after De Biagi et al. (2016), each with its pressure set "
        "against the capacity of the wall as given. The zone follows that paper, and is no "
        "official zoning."
    )

    working_life: float = quantity("year", at_least=1.0, below=1e4)
    consequence_class: str = choice(*IMPORTANCE)
    ols: LimitState = part(LimitState, default=FirstYield())
    dls: LimitState = part(LimitState, default=FirstYield())
    uls: LimitState = part(LimitState, default=Collapse())
    cls: LimitState = part(LimitState, default=Collapse())

    def return_periods(self) -> dict[str, float]:
        """In years, by limit state (Eqs. 6 and 7)."""
        life = self.working_life * IMPORTANCE[self.consequence_class] * _LIFE_FACTOR
        return {name: 1 / (1 - (1 - chance) ** (1 / life)) for name, chance in EXCEEDANCE.items()}

    def check(
        self, hazard: Hazard | None = None, member: Member | None = None, load: Load | None = None
    ) -> DesignCheck:
        """From each return period to snow, to pressure, to the wall, as far as they are given."""
        checks, notes = {}, list(hazard.cautions() if hazard else ())
        for name, period in self.return_periods().items():
            site = _most_exposed(hazard, period, notes) if hazard else None
            snow, pressure = site.design_event(period) if site else (None, None)
            capacity = None
            if member:
                try:
                    found = attrs.evolve(member, limit_state=getattr(self, name.lower())).capacity(
                        load
                    )
                    capacity = float(found.pressure)
                    notes += found.warnings
                except UnsupportedError as error:
                    notes.append(f"{name} is not checked: {error}")
            passes = None if pressure is None or capacity is None else pressure < capacity
            checks[name] = LimitCheck(
                return_period=period,
                snow_depth=snow,
                pressure=pressure,
                capacity=capacity,
                passes=passes,
            )
            if site and pressure is not None:
                notes += _doubts(site, name, period, pressure)
        if member and not isinstance(self.uls, DesignResistance):
            notes.append('The ULS is checked with no partial factors. Give uls the type "design".')
        zone = _zone(hazard, notes) if hazard else None
        return DesignCheck(checks=checks, zone=zone, warnings=tuple(dict.fromkeys(notes)))


def _most_exposed(hazard: Hazard, period: float, notes: list[str]) -> Hazard:
    """The site with the greatest pressure in that period, or the hazard if it has only one."""
    worst, worst_name, greatest = hazard, "", LEAST_PRESSURE
    for name, site in hazard.sites().items():
        if site.exceedance_rate(greatest * (1 + 1e-9)) >= (1 - 1e-12) / period:
            worst, worst_name, greatest = site, name, float(site.pressure_at(period))
    if worst_name:
        notes.append(f"The design checks and the zone rest on the most exposed site: {worst_name}.")
    return worst


def _doubts(hazard: Hazard, name: str, period: float, pressure: float) -> list[str]:
    doubts = []
    if period > hazard.longest_return_period():
        doubts.append(f"The {name} return period is beyond those that the hazard's data support.")
    if (in_full := hazard.pressure_at(period)) > 1.1 * pressure:
        doubts.append(
            f"With random friction, the pressure at the {name} return period is "
            f"{in_full / 1e3:.3g} kPa: more than the {pressure / 1e3:.3g} kPa from its snowfall "
            "and mean friction."
        )
    return doubts


def _zone(hazard: Hazard, notes: list[str]) -> str:
    def pressure(period: float) -> float:
        site = _most_exposed(hazard, period, notes)
        return max(site.design_event(period)[1], float(site.pressure_at(period)))

    frequent, rare = pressure(30.0), pressure(300.0)
    if max(frequent, rare) > _SWISS_PRESSURE:
        return "red"
    if frequent > 0:
        notes.append(
            "The 30-year avalanche reaches the site. Check whether zoning allows building."
        )
    return "blue" if rare > 0 else "white"
