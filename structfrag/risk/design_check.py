"""The result of a design check."""

from collections.abc import Mapping, Sequence
from typing import Any

import attrs

from structfrag.core.cautions import Caution, as_cautions
from structfrag.core.described import Columns, Described, columns_of, output, outputs_of, plain_data
from structfrag.core.verdict import Judgement
from structfrag.core.views import Figure, Finding, Table, Value, utilisation_bars


@attrs.frozen(kw_only=True)
class LimitCheck(Judgement):
    """The `demand` against the `resistance`, at the most exposed `site` if there are several.

    The demand is the greater of the design event's `pressure` and the hazard's pressure at that
    return period. The resistance is the lesser of the `capacity` in bending and the
    `shear_pressure`, which is None unless shear governs. `passes` compares the two, even where the
    demand is extrapolated.
    """

    return_period: float = output("year")
    snow_depth: float | None = output("m", default=None)
    pressure: float | None = output("Pa", default=None)
    hazard_pressure: float | None = output("Pa", default=None)
    demand: float | None = output("Pa", default=None)
    site: str | None = None
    capacity: float | None = output("Pa", default=None)
    shear_pressure: float | None = output("Pa", default=None)
    resistance: float | None = output("Pa", default=None)
    passes: bool | None = None


@attrs.frozen(kw_only=True)
class DesignCheck(Judgement, Described):
    """The design check of each limit state, and the hazard zone of the site.

    `zone` is "red" if the 300-year pressure exceeds 30 kPa, "blue" if the 300-year avalanche
    reaches the site with less, and "white" otherwise.
    """

    checks: Mapping[str, LimitCheck] = attrs.field(repr=lambda checks: repr(list(checks)))
    zone: str | None
    warnings: tuple[Caution, ...] = attrs.field(converter=as_cautions)

    def summary(self) -> Any:
        own = {"verdict": self.verdict, "reason": self.reason, "zone": self.zone}
        return plain_data(own | {"checks": self.checks})

    def tables(self) -> Sequence[Table]:
        rows = [
            [
                name,
                Value(check.return_period, "year", ",.0f"),
                Value(check.snow_depth, "m"),
                Value(check.demand, "Pa"),
                Value(check.resistance, "Pa"),
                check.verdict,
            ]
            for name, check in self.checks.items()
        ]
        heads = ["Design", "Return period", "Snow", "Demand", "Resistance", "Verdict"]
        return [Table(heads, rows, self._zone())]

    def key_figure(self) -> Figure | None:
        used = {
            name: check.demand / check.resistance
            for name, check in self.checks.items()
            if check.demand is not None and check.resistance
        }
        caption = "The demand over the resistance at each limit state."
        return utilisation_bars(caption, used) if used else None

    def findings(self) -> Sequence[Finding]:
        found, checks = [Finding("Design", self.reason, self.verdict)], self.checks.items()
        if any(check.passes is not None for _, check in checks):
            found += [Finding(name, check.reason, check.verdict) for name, check in checks]
        else:
            periods = ", ".join(f"{name} {check.return_period:,.0f}" for name, check in checks)
            found.append(Finding("Design", f"The design return periods in years are {periods}."))
        return [*found, Finding("Zone", self._zone())] if self.zone else found

    def sweep_row(self) -> Mapping[str, str]:
        return {name: check.verdict for name, check in self.checks.items()}

    def table_columns(self) -> Columns:
        rows = [{"limit_state": name, **attrs.asdict(each)} for name, each in self.checks.items()]
        outputs = outputs_of(next(iter(self.checks.values())))
        return columns_of(rows, {name: unit for name, (_, unit) in outputs.items()})

    def _zone(self) -> str:
        text = f"By the rule of De Biagi et al. (2016) the site is {self.zone}."
        return f"{text} This is not an official zoning." if self.zone else ""
