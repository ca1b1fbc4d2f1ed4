"""The risk at each site of a hazard, and its verdict."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import attrs

from structfrag.core.cautions import Caution, as_cautions, bracketed, merged, unsafe_among
from structfrag.core.described import Described, plain_data
from structfrag.core.verdict import GRAVITY, judge
from structfrag.core.views import Table, Value
from structfrag.fragility.curve import FragilityCurve
from structfrag.hazards.base import Hazard, not_reached
from structfrag.members.validity import shear_comes_first
from structfrag.risk import reasons
from structfrag.risk.integral import INTEGRAL, SCENARIOS, rates_at
from structfrag.risk.predictive import PredictiveRisk, Uncertain, with_uncertainty
from structfrag.risk.probabilities import Probabilities, probabilities

# How many sites the terminal shows, and the report.
WORST, IN_THE_REPORT = 10, 200
_SHEAR_LEFT_OUT = Caution.unsafe(
    "curve_without_shear",
    "The wall can fail in shear first, and the fragility curve is assumed to cover bending alone. "
    "Run a case with the wall and without risk.fragility. In Python, use with_shear=True.",
)
_FIRST_SITE = Caution.remark(
    "first_site_shown",
    "The main results for the risk are those of the first site. The most exposed site is "
    "({site}), with {risk:.2e} per year.",
)


@attrs.frozen(kw_only=True)
class Criterion:
    """The keys of [risk] by which every site is judged."""

    target: float
    years: float
    method: str

    def judged(self, found: Probabilities) -> tuple[float, float]:
        """The lowest and the highest probability that the verdict compares with the target."""
        if self.method == SCENARIOS:
            return found.annual_failure_probability, found.annual_failure_probability
        return found.bounds


@attrs.frozen(kw_only=True)
class Assessment(Probabilities, Described):
    """The risk of a wall and its verdict.

    The probabilities come from the given curve, at the first site if there are several `sites`.
    `with_shear` holds the probabilities of failure in bending or shear, where shear increases them.
    `verdict` and `meets_target` include shear and every site. `verdict` is based on the bounds, and
    `meets_target` on the estimates alone. With the `method` "scenarios", both are based on the sum
    of scenarios. `not_reached` says so in words if none of the given avalanches reaches the site.
    """

    target: float
    meets_target: bool
    verdict: str
    reason: str
    warnings: tuple[Caution, ...] = attrs.field(converter=as_cautions)
    with_shear: Probabilities | None = None
    method: str = INTEGRAL
    not_reached: str | None = None
    worst_site: str | None = None
    sites: Mapping[str, "Assessment"] = attrs.field(factory=dict, repr=False)

    def governing(self) -> Probabilities:
        """The probabilities on which the verdict is based: at the worst site, and with shear."""
        site = self.sites[self.worst_site] if self.worst_site else self
        return site.with_shear or site

    def summary(self) -> dict[str, Any]:
        fields = attrs.asdict(self, recurse=False).items()
        return {k: plain_data(v) for k, v in fields if k != "warnings" and (k != "sites" or v)}

    def tables(self) -> Sequence[Table]:
        return [risk_table({"As given": self}), *self.site_tables()]

    def site_tables(self) -> list[Table]:
        """Tables of the sites, worst first, if there are several. The terminal shows ten sites."""
        ranked = sorted(self.sites.items(), key=lambda site: severity(site[1]), reverse=True)
        found = [risk_table(dict(ranked[:WORST]), "Risk at each site")] if ranked else []
        if len(ranked) > WORST:
            note = (
                f"These are the worst {WORST} of {len(ranked):,} sites. The JSON output lists them "
                "all."
            )
            rest = risk_table(dict(ranked[WORST:IN_THE_REPORT]), "Further sites")
            return [
                attrs.evolve(found[0], note=f"{found[0].note} {note}".strip()),
                attrs.evolve(rest, report_only=True),
            ]
        return found


def risk_table(risks: Mapping[str, Assessment], title: str = "Risk of failure") -> Table:
    """A table of each risk at its worst site, with a row for bending alone if shear matters."""

    def row(label: str, found: Probabilities, verdict: str) -> list[str | Value]:
        return [
            label,
            f"{found.annual_failure_probability:.2e}",
            "{:.1e} to {:.1e}".format(*found.bounds),
            f"{found.lifetime_failure_probability:.2e}",
            Value(found.reliability_index),
            verdict,
        ]

    def predicted(found: PredictiveRisk) -> list[str | Value]:
        mean = f"{found.annual_failure_probability:.2e}"
        return ["Predictive risk", mean, "{:.1e} to {:.1e}".format(*found.interval), "", "", ""]

    rows = []
    for label, risk in risks.items():
        if site := risk.worst_site:
            label, risk = f"{label}, at ({site})", risk.sites[site]
        verdict = in_words(risk.verdict, risk.not_reached)
        if risk.with_shear:
            rows.append(row(f"{label}, with shear", risk.with_shear, verdict))
            rows.append(row(f"{label}, bending alone", risk, ""))
        else:
            rows.append(row(label, risk, verdict))
        if predictive := risk.governing().predictive:
            rows.append(predicted(predictive))
    heads = [title, "Per year", "Bounds per year", "Lifetime", "Index", "Verdict"]
    return Table(heads, rows, note_on(each.method for each in risks.values()))


def in_words(verdict: str, not_reached: str | None) -> str:
    """A verdict as a table shows it."""
    return f"{verdict}, {not_reached}" if not_reached else verdict


def note_on(methods: Iterable[str]) -> str:
    """The note under a table whose verdicts come from these methods."""
    used = set(methods)
    if SCENARIOS not in used:
        return ""
    where = "" if len(used) == 1 else 'With risk.method = "scenarios": '
    return f"{where}Each verdict rests on the sum of scenarios, and not on the bounds."


class SiteRisks:
    """The risk of one kind of wall at several `sites`, which share the warnings in `shared`.

    `with_shear` is the curve of the same walls in bending or shear, if it can differ.
    """

    def __init__(
        self,
        sites: Sequence[Hazard],
        curve: FragilityCurve,
        with_shear: FragilityCurve | None,
        criterion: Criterion,
        shared: Sequence[str] = (),
    ) -> None:
        self.sites = sites
        self.criterion = criterion
        self.deciding = with_shear or curve
        self._curve = curve
        self._with_shear = with_shear
        self._bending = rates_at(sites, curve, criterion.method)
        self._both = rates_at(sites, with_shear, criterion.method) if with_shear else self._bending
        self.curve_warnings = self.deciding.warnings
        self._left_out = [_SHEAR_LEFT_OUT] if shear_comes_first(self.curve_warnings) else []
        self.standing = [*self._left_out, *shared, *self.curve_warnings]

    def outline(self, index: int) -> tuple[Probabilities, str]:
        """The governing probabilities and the verdict of one site, without the sentences."""
        found = self._governing(index)[0]
        warnings = [*self.standing, *self.sites[index].cautions()]
        judged = self.criterion.judged(found)
        return found, judge(judged, self.criterion.target, facts="", warnings=warnings).verdict

    def meets_target(self, found: Probabilities) -> bool:
        return found.greater_estimate() <= self.criterion.target and not self._left_out

    def at(self, index: int) -> Assessment:
        """The full assessment of one site."""
        site, deciding, target = self.sites[index], self.deciding, self.criterion.target
        found, adds, alone, uncertain = self._governing(index)
        # Where the uncertainty is known, the bounds and the doubts are those of its own sample.
        rates = (self._both if adds else self._bending)[index]
        site_judged, judged = (uncertain.hazard, uncertain.rates) if uncertain else (site, rates)
        warnings = [
            *site.cautions(),
            *reasons.doubts(site_judged, deciding, judged),
            *reasons.about_the_records(found),
        ]
        facts = reasons.facts_of_the_sum if self.criterion.method == SCENARIOS else reasons.facts
        judgement = judge(
            self.criterion.judged(found),
            target,
            facts=reasons.about_the_reach(site) + facts(found, target, with_shear=adds),
            to_settle=reasons.to_narrow(found, target)
            or reasons.to_settle(site_judged, deciding, judged, target),
            warnings=[*self.standing, *warnings],
        )
        bending = probabilities(self._bending[index], alone, self.criterion.years)
        return Assessment(
            **attrs.asdict(bending, recurse=False),
            **attrs.asdict(judgement),
            target=target,
            meets_target=self.meets_target(found),
            with_shear=found if adds else None,
            method=self.criterion.method,
            not_reached=not_reached(site),
            warnings=merged([*self._left_out, *unsafe_among(deciding.warnings), *warnings]),
        )

    def _governing(
        self, index: int
    ) -> tuple[Probabilities, bool, Uncertain | None, Uncertain | None]:
        """The governing probabilities, whether shear adds, and the two uncertain results."""
        site, own, both = self.sites[index], self._bending[index], self._both[index]
        years = self.criterion.years
        adds = both.estimate > 1.001 * own.estimate or both.greatest > 1.001 * own.greatest
        if self.criterion.method == SCENARIOS:
            return probabilities(both if adds else own, None, years), adds, None, None
        alone = with_uncertainty(site, self._curve)
        uncertain = with_uncertainty(site, self.deciding) if self._with_shear else alone
        if uncertain and alone and uncertain.rates.greatest > 1.001 * alone.rates.greatest:
            adds = True
        return probabilities(both if adds else own, uncertain, years), adds, alone, uncertain


def assessment_of(
    hazard: Hazard,
    curve: FragilityCurve,
    with_shear: FragilityCurve | None,
    criterion: Criterion,
) -> Assessment:
    """The risk of one wall at every site of a hazard."""
    if not (sites := hazard.sites()):
        return SiteRisks([hazard], curve, with_shear, criterion).at(0)
    shared = hazard.cautions()
    risks = SiteRisks(list(sites.values()), curve, with_shear, criterion, shared)
    return _of_all_sites({name: risks.at(index) for index, name in enumerate(sites)}, shared)


def severity(site: Assessment) -> tuple[float, ...]:
    """A key that sorts the worst site last."""
    found = site.governing()
    return GRAVITY[site.verdict], found.annual_failure_rate, *found.bounds


def _of_all_sites(sites: Mapping[str, Assessment], cautions: Sequence[str]) -> Assessment:
    ranked = sorted(sites, key=lambda name: severity(sites[name]), reverse=True)
    worst = sites[ranked[0]]
    alike = sum(site.verdict == worst.verdict for site in sites.values())
    first = next(iter(sites.values()))
    if severity(worst) > severity(first):
        risk = worst.annual_failure_probability
        cautions = [*cautions, _FIRST_SITE.with_figures(site=ranked[0], risk=risk)]
    return attrs.evolve(
        first,
        meets_target=all(site.meets_target for site in sites.values()),
        verdict=worst.verdict,
        reason=f"The worst site is ({ranked[0]}). {worst.reason} This verdict holds at {alike:,} "
        f"of {len(sites):,} sites.",
        warnings=merged(
            [*cautions, *unsafe_among(worst.warnings)],
            sites={bracketed(name): sites[name].warnings for name in ranked},
        ),
        worst_site=ranked[0],
        sites=sites,
    )
