"""The expected cost of a dam and the building behind it (Favier et al. 2022, Eqs. 2 to 14)."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any, ClassVar

import attrs
import numpy as np

from structfrag.core.analysis import Analysis, StudyView
from structfrag.core.arrays import FloatArray, Series
from structfrag.core.component import component
from structfrag.core.errors import InputError
from structfrag.core.fields import count, part, quantity, series
from structfrag.core.specs import Rule
from structfrag.core.views import Figure, Table, Value, money
from structfrag.fragility.band import NORMAL_95
from structfrag.fragility.curve import FragilityCurve
from structfrag.hazards.base import Hazard
from structfrag.hazards.ensemble import Ensemble
from structfrag.hazards.events import GRAVITY, Events
from structfrag.hazards.posterior import LEVELS_95, weighted_quantiles
from structfrag.risk.behind_a_dam import Encounters
from structfrag.risk.dam_doubts import doubts
from structfrag.risk.dam_risk import (
    BOUNDS,
    DamRisk,
    PredictiveCost,
    RiskCurve,
    height_label,
    overrated,
)
from structfrag.risk.dam_study import study_figures, variant_figures
from structfrag.risk.effective_height import EffectiveHeight, HalfHeight
from structfrag.risk.from_study import prepared_hazard, wall_curve

# Curves are tabulated evenly in the root of pressure, so that any curve costs the same to look up.
_TABLE_POINTS = 2**16
_MOST_HEIGHTS = 10_000
_MOST_AT_ONCE = 2**17


@component("dam")
class Dam(Analysis):
    """A catching dam, whose height is optimised for the lowest expected cost.

    `dissipation` is α in Eq. 12 of Favier et al. (2022). Costs may be in any one currency. One of
    the two fragility curves may be left out; the wall's computed curve is then used in its place.
    """

    needs: ClassVar[tuple[str, ...]] = ("hazard",)
    place: ClassVar[int] = 110
    in_sweep: ClassVar[bool] = True
    assumptions: ClassVar[str] = (
        "The risk is the discounted expected cost of the dam and of the building behind it, after "
        "Favier et al. (2022). The dam removes kinetic energy from the flow in proportion to its "
        "height, whatever the speed of the flow. The volume that it stores is not modelled, and "
        "casualties are not counted."
    )

    heights: Series = series("m", doc="Dam heights to compare.")
    dissipation: float = quantity(at_least=0.0, doc="Energy dissipation coefficient α of the dam.")
    cost_per_height: float = quantity(at_least=0.0, doc="Cost of the dam per metre of height.")
    building_cost: float = quantity(at_least=0.0, doc="Value of the building.")
    discount_rate: float = quantity(
        at_least=0.0, below=1.0, typical=(0.0, 0.2), doc="Annual discount rate."
    )
    years: int = count(
        at_least=1, at_most=10_000, doc="Number of years over which costs are counted."
    )
    effective_height: EffectiveHeight = part(
        EffectiveHeight,
        default=HalfHeight(),
        doc="Effective height of a failed dam; the part of its height that still protects.",
    )
    dam_fragility: FragilityCurve | None = part(
        FragilityCurve,
        default=None,
        doc="Fragility curve of the dam; by default the computed curve.",
    )
    building_fragility: FragilityCurve | None = part(
        FragilityCurve,
        default=None,
        doc="Fragility curve of the building; by default the computed curve.",
    )
    seed: int = count(
        default=0,
        at_least=0,
        at_most=2**63 - 1,
        doc="Seed of the random numbers for the effective height.",
    )

    def rules(self) -> Iterator[Rule]:
        rising = (
            self.heights[0] >= 0
            and np.all(np.diff(self.heights) > 0)
            and len(self.heights) <= _MOST_HEIGHTS
        )
        yield Rule(
            field="heights",
            holds=rising,
            message="must rise from 0 or more, and have at most 10,000 values.",
        )
        given = self.dam_fragility is not None or self.building_fragility is not None
        yield Rule(
            field="dam_fragility",
            holds=given,
            message="is missing. Give it, building_fragility or both.",
        )

    def run(self, study: StudyView) -> DamRisk:
        return study.shared(self.assess, prepared_hazard(study), wall_curve(study))

    def file_names(self, name: str, case: Any) -> Sequence[str]:
        return ["dam.png", "dam_study.png", "dam_variants.png"] if case.sweep else ["dam.png"]

    def sweep_table(self, name: str, results: Mapping[str, Any]) -> Table:
        rows = []
        for label, dam in results.items():
            optima = [
                f"{height_label(dam, curve.optimal_height, '*')}: {money(curve.risk.min())}"
                for curve in dam.curves().values()
            ]
            energy = Value(dam.energy_height, "m", ".1f")
            rows.append([label, *optima, money(dam.no_dam_risk), energy])
        heads = ["Optimal dam height: expected cost", *map(str.capitalize, BOUNDS)]
        note = "v²/2g is the mean energy height of the avalanches that destroy the building."
        if any(map(overrated, results.values())):
            note += " A height with * is unsafe: the flow is too fast for the equation of the dam."
        return Table([*heads, "No dam", "v²/2g"], rows, note)

    def sweep_figures(self, results: Mapping[str, Any]) -> Sequence[Figure]:
        return [*study_figures(results), *variant_figures(results)]

    def assess(self, hazard: Hazard, curve: FragilityCurve | None = None) -> DamRisk:
        """The expected cost at each height, all from the same avalanches.

        `curve` is used for whichever of the two fragility curves is left out.
        """
        dam = self.dam_fragility or curve
        building = self.building_fragility or curve
        if dam is None or building is None:
            name = "dam.dam_fragility" if dam is None else "dam.building_fragility"
            raise InputError(
                "is missing, and there is no wall from which to compute it.", field=name
            )
        events = hazard.events()
        encounters = self._encounters(events, dam, building)
        weight = events.weight
        failure = encounters.failure
        sums = self._sums(encounters, weight)
        discount = sum((1 + self.discount_rate) ** -year for year in range(1, self.years + 1))
        repair = events.rate * discount * self.cost_per_height * self.heights
        loss = events.rate * discount * self.building_cost
        mean_failure = weight @ failure
        squares = weight**2
        deviation = failure - mean_failure
        own_cost = self.cost_per_height * self.heights + repair * mean_failure
        curves = {}
        for bound, (mean, weighted, squared, with_failure, if_limited) in enumerate(sums):
            risk = own_cost + loss * mean
            limited = own_cost + loss * if_limited
            best = int(risk.argmin())
            covariance = with_failure - mean_failure * weighted - mean * (squares @ deviation)
            variance = repair**2 * (squares @ deviation**2) + 2 * repair * loss * covariance
            variance += loss**2 * (squared - 2 * mean * weighted + mean**2 * squares.sum())
            curves[BOUNDS[bound]] = RiskCurve(
                risk=risk,
                half_width=NORMAL_95 * np.sqrt(variance.clip(0)),
                optimal_height=float(self.heights[best]),
                energy_limited_risk=float(limited[best]),
                energy_limited_height=float(self.heights[limited.argmin()]),
            )
        harm = weight * encounters.unprotected()
        energy_height, slow_share = _harmful_flows(events, harm)
        predictive = None
        if uncertain := hazard.predictive():
            encounters = self._encounters(uncertain.events(), dam, building)
            predictive = self._predicted(uncertain.ensemble, encounters, discount)
        result = DamRisk(
            heights=self.heights,
            discount_sum=discount,
            no_dam_risk=float(loss * harm.sum()),
            energy_height=energy_height,
            predictive=predictive,
            warnings=(*hazard.cautions(), *dam.warnings, *building.warnings),
            **curves,
        )
        return attrs.evolve(result, warnings=(*result.warnings, *doubts(result, slow_share)))

    def _sums(self, encounters: Encounters, weight: FloatArray) -> FloatArray:
        """For each bound and height, the sums of w X, w² X, w² X², w² X V and w L over the events.

        X is the building's probability of failure, and V the dam's. L is X if the dam's effect is
        limited by the energy of the flow.
        """
        arriving = encounters.arriving()
        limited = encounters.limited_by_energy()
        is_limited = limited.loss_per_height != encounters.loss_per_height
        sums = np.zeros((5, 3 * len(self.heights)))
        for some in np.array_split(arriving, 1 + len(arriving) * sums.shape[1] // _MOST_AT_ONCE):
            w = weight[some]
            damage = encounters.damage(self.heights, some)
            sums[[0, 1, 3]] += np.array([w, w**2, w**2 * encounters.failure[some]]) @ damage
            sums[2] += w**2 @ damage**2
            damage[is_limited[some]] = limited.damage(self.heights, some[is_limited[some]])
            sums[4] += w @ damage
        return sums.reshape(5, 3, -1).swapaxes(0, 1)

    def _predicted(
        self, ensemble: Ensemble, encounters: Encounters, discount: float
    ) -> dict[str, PredictiveCost]:
        heights = self.heights
        repairs = ensemble.yearly_sum(encounters.failure)
        losses = ensemble.yearly_sums(
            encounters.arriving(), partial(encounters.damage, heights), 3 * len(heights)
        )
        own = self.cost_per_height * heights * (1 + discount * repairs)
        found = {}
        unprotected = ensemble.shares @ ensemble.yearly_sum(encounters.unprotected())
        no_dam = discount * self.building_cost * unprotected.item()
        for name, loss in zip(BOUNDS, np.hsplit(losses, 3), strict=True):
            risks = own + discount * self.building_cost * loss
            mean = ensemble.shares @ risks
            optima = heights[risks.argmin(axis=1)]
            low, high = weighted_quantiles(optima, ensemble.shares, LEVELS_95).tolist()
            best = float(heights[mean.argmin()])
            found[name] = PredictiveCost(
                risk=mean, optimal_height=best, interval=(low, high), no_dam_risk=no_dam
            )
        return found

    def _encounters(
        self, events: Events, dam: FragilityCurve, building: FragilityCurve
    ) -> Encounters:
        velocity, depth = events.dam_velocity, events.dam_depth
        if velocity is None or depth is None:
            problem = (
                "has no flow at the dam. Give dam_site, or the columns dam_velocity and dam_depth."
            )
            raise InputError(problem, field="hazard")
        if np.any((velocity > 0) & (depth <= 0)):
            raise InputError(
                "must be above zero wherever dam_velocity is.", field="hazard.dam_depth"
            )
        pressure = events.pressure(velocity, depth)
        failure = np.interp(np.sqrt(pressure), *_tabulated(dam, pressure)) * (velocity > 0)
        uniform = np.random.default_rng(self.seed).random(len(failure))
        share = self.effective_height.share(failure, uniform) * np.ones(len(failure))
        if not np.all((share >= 0) & (share <= 1)):
            raise InputError("must give fractions from 0 to 1.", field="dam.effective_height")
        roots, table = _tabulated(building, events.site_pressure)
        return Encounters(
            failure=failure,
            share=share,
            dam_velocity=np.array(velocity),
            loss_per_height=self.dissipation / (2 * np.where(depth > 0, depth, 1.0)),
            site_velocity=np.array(events.site_velocity),
            static=events.static_pressure(events.site_depth),
            dynamic=events.drag * events.density / 2,
            spacing=roots[1],
            table=table,
        )


def _harmful_flows(events: Events, harm: FloatArray) -> tuple[float, float]:
    """The mean energy height at the dam, and the share of flows with a Froude number under 1.

    Each event counts by the `harm` that it does with no dam.
    """
    assert events.dam_velocity is not None
    assert events.dam_depth is not None
    if not harm.any():
        return math.nan, 0.0
    shares = harm / harm.sum()
    energy_heights = events.dam_velocity**2 / (2 * GRAVITY)
    is_slow = 2 * energy_heights < events.dam_depth
    return float(shares @ energy_heights), float(shares @ is_slow)


def _tabulated(curve: FragilityCurve, pressure: FloatArray) -> tuple[FloatArray, FloatArray]:
    roots = np.linspace(0, math.sqrt(max(pressure.max(), 1.0)) * (1 + 1e-4), _TABLE_POINTS)
    return roots, np.array(curve.cdf(roots**2))
