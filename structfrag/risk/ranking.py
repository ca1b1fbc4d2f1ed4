"""How the risks of many buildings are shown: tables, a map, CSV and GeoJSON."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray
from structfrag.core.cautions import Caution, as_cautions
from structfrag.core.described import Columns, Described
from structfrag.core.errors import show
from structfrag.core.fields import internal
from structfrag.core.verdict import FAIL, PASS, UNDECIDED
from structfrag.core.views import Area, Arrow, Axis, Figure, Finding, Line, Map, Table, Value, money
from structfrag.hazards.buildings import Surroundings
from structfrag.risk.assessment import IN_THE_REPORT, WORST, Criterion, in_words, note_on
from structfrag.risk.integral import SCENARIOS
from structfrag.risk.reasons import BY_SCENARIOS
from structfrag.risk.totals import (
    OWN_WALL,
    small,
    totals_by_type,
    totals_of,
    yearly_sentences,
    yearly_table,
)
from structfrag.risk.village import Village, total

CSV, GEOJSON = "buildings.csv", "buildings.geojson"
_MARKS: dict[str, tuple[str, int | str]] = {
    PASS: ("o", "0.35"),
    UNDECIDED: ("s", 7),
    FAIL: ("X", 4),
}
_NOT_REACHED_MARK = "v"


@attrs.frozen(kw_only=True, eq=False)
class Ranking(Described):
    """`degrees` holds the longitude and the latitude of each building, if they are known."""

    village: Village = internal()
    criterion: Criterion = internal()
    surroundings: Surroundings = attrs.field(repr=False)
    degrees: FloatArray | None = attrs.field(repr=False)
    warnings: tuple[Caution, ...] = attrs.field(converter=as_cautions)

    @property
    def target(self) -> float:
        return self.criterion.target

    def summary(self) -> dict[str, Any]:
        village = self.village
        types = {own.name: totals_of(village, own.members) for own in village.types}
        worst = [village.buildings.names[i] for i in village.ranked[:WORST]]
        return {**totals_of(village, village.ranked), "worst": worst, "types": types}

    def table_columns(self) -> Columns:
        return {
            name: (each[self.village.ranked], self._units().get(name, ""))
            for name, each in self._columns().items()
        }

    def rows(self) -> list[dict[str, Any]]:
        """One for each building, in the order of the table. What is not known is None."""
        columns = {
            name: (np.where(np.isnan(v), np.array(None), v) if v.dtype == float else v).tolist()
            for name, v in self._columns().items()
        }
        columns["pressure_unit"] = ["Pa"] * len(self.village)
        return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]

    def tables(self) -> Sequence[Table]:
        count = len(self.village)
        note = f"These are the worst {WORST} of {count:,}. With --out, {CSV} lists them all."
        found = [
            self._ranked("Building", slice(WORST), note if count > WORST else ""),
            self._counts(),
            yearly_table(self.village),
            self._capacities(),
        ]
        if count > WORST:
            more = f"The others are in {CSV}." if count > IN_THE_REPORT else ""
            rest = self._ranked("Further buildings", slice(WORST, IN_THE_REPORT), more)
            found.append(attrs.evolve(rest, report_only=True))
        return found

    def figures(self) -> Sequence[Figure]:
        village, backdrop = self.village, self.surroundings.backdrop
        x, y = village.buildings.x, village.buildings.y
        marks: list[Line | Area | Arrow | Map] = [backdrop] if backdrop else []
        for reach in dict.fromkeys([None, *village.not_reached]):
            for verdict, (style, colour) in _MARKS.items():
                if (own := (village.verdicts == verdict) & (village.not_reached == reach)).any():
                    label = f"{in_words(verdict, reach)} ({own.sum():,})"
                    mark = _NOT_REACHED_MARK if reach else style
                    marks.append(Line(x[own], y[own], label, mark, colour))
        ranks = enumerate(village.ranked[: WORST if len(x) <= IN_THE_REPORT else 1], start=1)
        # An arrow with no length is its label alone.
        marks += [Arrow([x[i]] * 2, [y[i]] * 2, str(rank)) for rank, i in ranks]
        caption = f"The buildings and their {self._verdicts()}. The numbers rank the worst."
        axes = Axis("Easting", "m"), Axis("Northing", "m")
        return [Figure(caption, *axes, marks, to_scale=True, legend="below", large=True)]

    def key_figure(self) -> Figure:
        village, worst = self.village, self.village.ranked[:WORST]
        rows, least = np.arange(len(worst)), self.target / 100
        bounds = np.column_stack([village.low[worst], village.high[worst]]).clip(least)
        marks = [
            Line(bounds, np.column_stack([rows, rows]), "Bounds of the risk", "-", 0, 4),
            Line(village.probability[worst].clip(least), rows, "Estimate", "o", 1),
            Line([self.target] * 2, [-0.5, len(rows) - 0.5], "Target", "--", "0.15"),
        ]
        names = [village.buildings.names[i][:24] for i in worst]
        axes = (
            Axis("Annual probability of failure", log=True),
            Axis("", limits=(len(rows) - 0.5, -0.5), names=names),
        )
        return Figure(
            "The risk of the worst buildings against the target.", *axes, marks, legend="below"
        )

    def findings(self) -> Sequence[Finding]:
        totals = totals_of(self.village, self.village.ranked)
        counts = ", ".join(f"{verdict} {n:,}" for verdict, n in totals["verdicts"].items())
        text = f"The {totals['count']:,} buildings have these {self._verdicts()}: {counts}."
        text = " ".join([text, *self._not_reached(), *yearly_sentences(totals)])
        return [Finding("Buildings", text)]

    def data_files(self) -> Mapping[str, Table | Mapping[str, Any]]:
        rows, ranked = self.rows(), self.village.ranked
        heads, units = list(self._columns()), self._units()
        cells = [[_cell(rows[i][key], units.get(key, "")) for key in heads] for i in ranked]
        files: dict[str, Table | Mapping[str, Any]] = {CSV: Table(heads, cells)}
        if self.degrees is not None:
            places = self.degrees.round(7).tolist()
            features = [
                {
                    "type": "Feature",
                    "geometry": {"type": "Point", "coordinates": places[i]},
                    "properties": rows[i],
                }
                for i in ranked
            ]
            files[GEOJSON] = {"type": "FeatureCollection", "features": features}
        return files

    def _columns(self) -> dict[str, Any]:
        village, given = self.village, self.village.buildings
        return {
            "rank": 1 + np.argsort(village.ranked),
            "name": np.array(given.names, dtype=object),
            "type": np.array(given.types, dtype=object),
            "x": given.x,
            "y": given.y,
            "greatest_pressure": village.pressure,
            "verdict": village.verdicts,
            "annual_failure_probability": village.probability,
            "lower_bound": village.low,
            "upper_bound": village.high,
            "extrapolated_share": village.extrapolated,
            "value": given.values,
            "annual_loss": village.loss,
            "occupants": given.occupants,
            "individual_risk": village.risk_to_life,
            "annual_deaths": village.deaths,
            "not_reached": village.not_reached,
            "method": np.full(len(village), self.criterion.method, dtype=object),
            **self._pressures(),
        }

    def _pressures(self) -> dict[str, FloatArray]:
        by_period = self.village.pressures
        return {f"pressure_{period:.10g}_years": by_period[period] for period in sorted(by_period)}

    def _units(self) -> dict[str, str]:
        return dict.fromkeys(["greatest_pressure", *self._pressures()], "Pa")

    def _not_reached(self) -> list[str]:
        return [
            f"Of the buildings, {count:,} {'is' if count == 1 else 'are'} {words}."
            for words, count in Counter(filter(None, self.village.not_reached)).items()
        ]

    def _undecided(self) -> str:
        """The reason of the worst undecided building, unless it is that of the whole verdict."""
        village = self.village
        undecided = village.ranked[village.verdicts[village.ranked] == UNDECIDED]
        if not len(undecided) or undecided[0] == village.gravest():
            return ""
        name = show(village.buildings.names[undecided[0]])
        return f"The worst undecided building is {name}. {village.at(undecided[0]).reason}"

    def _verdicts(self) -> str:
        return f"verdicts {BY_SCENARIOS}" if self.criterion.method == SCENARIOS else "verdicts"

    def _ranked(self, title: str, ranks: slice, note: str) -> Table:
        village, some = self.village, self.village.ranked[ranks]
        names = enumerate((village.buildings.names[i] for i in some), start=1 + (ranks.start or 0))
        columns: dict[str, Sequence[object]] = {title: [f"{rank}. {name}" for rank, name in names]}
        if any(village.buildings.types):
            columns["Type"] = [village.buildings.types[i] for i in some]
        estimates = list(map(small, village.probability[some]))
        for row in np.flatnonzero(village.not_reached[some]):
            estimates[row] = "not reached"
        columns["Failure a year"] = estimates
        columns["Upper bound"] = list(map(small, village.high[some]))
        if total(village.loss) is not None:
            columns["Loss a year"] = list(map(money, village.loss[some]))
        if total(village.risk_to_life) is not None:
            columns["Risk to life"] = list(map(small, village.risk_to_life[some]))
        columns["Verdict"] = village.verdicts[some].tolist()
        note = " ".join(
            filter(None, [*self._not_reached(), note_on([self.criterion.method]), note])
        )
        return Table(list(columns), list(zip(*columns.values(), strict=True)), note)

    def _capacities(self) -> Table:
        levels, rows = np.array([0.025, 0.5, 0.975]), []
        for own in self.village.types:
            pressures = own.risks.deciding.inverse_cdf(levels)
            rows.append([own.name or OWN_WALL, *(Value(each, "Pa") for each in pressures)])
        note = "Each pressure makes that share of the buildings of the type fail."
        return Table(
            ["Fragility of each type", "2.5 %", "50 %", "97.5 %"], rows, note, report_only=True
        )

    def _counts(self) -> Table:
        rows = [
            [name, *map(Value, [own["count"], *own["verdicts"].values(), own["not_reached"]])]
            for name, own in totals_by_type(self.village)
        ]
        heads = ["Count", "Fail", "Undecided", "Pass", "Not reached"]
        return Table([self._verdicts().capitalize(), *heads], rows, self._undecided())


def _cell(value: Any, unit: str) -> str | Value:
    return value if isinstance(value, str) else Value(value, unit)
