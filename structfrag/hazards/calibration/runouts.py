"""The rate and the friction's distribution from a record of runouts, by Bayesian inference.

The avalanches that pass a threshold are a Poisson process along the path. Its intensity is that of
the flow model, blurred by the error of an observed runout.
"""

import math
from collections.abc import Iterator, Mapping
from itertools import product
from typing import ClassVar

import numpy as np
import scipy

from structfrag.core.arrays import FloatArray, Series
from structfrag.core.cautions import Caution
from structfrag.core.component import component
from structfrag.core.fields import quantity, series
from structfrag.core.specs import Rule
from structfrag.hazards.avalanche_path import AvalanchePath
from structfrag.hazards.base import in_years
from structfrag.hazards.calibration.back_analysis import about_the_turbulence
from structfrag.hazards.calibration.base import (
    PARAMETERS,
    USUAL_FRICTIONS,
    Calibrated,
    Calibration,
    on_the_path,
)
from structfrag.hazards.calibration.runout_table import RunoutTable, runout_table
from structfrag.hazards.posterior import LEVELS_95, Posterior, sample_posterior, weighted_quantiles
from structfrag.uncertainty.runner import Runner

# The ranges of the prior: of the mean friction, and of its coefficient of variation.
_FRICTIONS = USUAL_FRICTIONS
_COVS = 0.02, 0.6
_FEWEST, _MOST = 5, 100_000
# A record misfits if the model would give one as far off less often than this.
_UNLIKELY = 0.01
# The same for the avalanches that reach the site; and the return period of a white zone.
_DOUBTFUL = 0.1
_WHITE_ZONE = 300
# A parameter is not settled if its interval spans more than this factor.
_WIDEST = 2.5
_MOST_PLACES = 300
_NAMES = "the rate", "the mean friction", "the scatter of the friction"
_CHECK = "Check the release zone, the turbulence and the threshold."


@component("runouts")
class ObservedRunouts(Calibration):
    """Calibrates the avalanche rate and the friction from a record of observed runouts.

    The record must hold every avalanche that passed the `threshold` during the `years` of
    observation. By default the threshold is the shortest runout, so shorter ones may be missing.
    """

    gives: ClassVar[tuple[str, ...]] = PARAMETERS
    assumptions: ClassVar[str] = (
        "The avalanche rate, the mean friction and the scatter of the friction are inferred from "
        "the observed runouts, using the fitted snowfall and the given turbulence. The record is "
        "assumed to hold every avalanche that passed its threshold. The path and the climate are "
        "assumed not to have changed."
    )

    runouts: Series = series(
        "m",
        column="runout",
        gaps=True,
        doc="Observed runouts; the horizontal distance at which each avalanche stopped.",
    )
    years: float = quantity(
        "year", at_least=1.0, below=1e4, doc="Length of the observation period."
    )
    threshold: float | None = quantity(
        "m",
        default=None,
        above=None,
        doc="Threshold distance of the record; every avalanche that passed it is recorded. By "
        "default it is the shortest runout.",
    )
    error: float = quantity(
        "m",
        default=20.0,
        at_least=5.0,
        below=500.0,
        doc="Error of an observed runout; its standard deviation about the model's runout.",
    )

    def rules(self) -> Iterator[Rule]:
        yield Rule(
            field="runouts",
            holds=_FEWEST <= len(self.runouts) <= _MOST and np.ptp(self.runouts) > 0,
            message=f"must be {_FEWEST} to {_MOST:,} values that are not all equal. For one "
            'runout with its return period, use the type "known_runout".',
        )
        yield Rule(
            field="threshold",
            holds=np.count_nonzero(self.runouts >= self._threshold()) >= _FEWEST,
            message=f"must leave {_FEWEST} or more runouts beyond it. Check the units of both.",
        )

    def rules_on(self, hazard: AvalanchePath) -> Iterator[Rule]:
        counted = self._counted()
        yield on_the_path(hazard, counted[0], counted[-1])

    def infer(self, hazard: AvalanchePath, runner: Runner | None) -> Calibrated:
        counted = self._counted()
        # The shortest runout cannot both set the threshold and count as one that passed it.
        seen = counted[1:] if self.threshold is None else counted
        table = runout_table(hazard, len(counted) / self.years, runner)
        posterior = self._posterior(table, seen)
        best = np.exp(posterior.weights @ np.log(posterior.points))
        ends = weighted_quantiles(posterior.points, posterior.weights, LEVELS_95).T.tolist()
        intervals = {name: (low, high) for name, (low, high) in zip(PARAMETERS, ends, strict=True)}
        warnings = (
            *self._misfits(table, posterior, best, seen),
            *self._at_the_site(table, best, hazard.site),
            *self._doubts(best, intervals),
            *self._about_the_threshold(front=hazard.release_end + hazard.slab_length()),
        )
        return Calibrated(
            **dict(zip(PARAMETERS, best.tolist(), strict=True)),
            intervals=intervals,
            unsettled=tuple(self._unsettled(hazard, intervals)),
            warnings=warnings,
            runouts=counted,
            return_periods=self.years / (np.arange(len(counted), 0, -1) - 0.5),
            posterior=posterior,
        )

    def _threshold(self) -> float:
        return float(self.runouts.min()) if self.threshold is None else self.threshold

    def _counted(self) -> FloatArray:
        return np.sort(self.runouts[self.runouts >= self._threshold()])

    def _posterior(self, table: RunoutTable, seen: FloatArray) -> Posterior:
        """The prior is 1 / √rate, and flat in the friction's logarithm and in its scatter."""
        step = max(self.error / 4, float(np.ptp(seen)) / _MOST_PLACES)
        places, counts = np.unique(step * np.round(seen / step), return_counts=True)

        def stopping(runouts: FloatArray) -> FloatArray:
            passing = scipy.special.ndtr(
                (runouts[..., np.newaxis] - self._threshold()) / self.error
            )
            near = np.exp(-(((runouts[..., np.newaxis] - places) / self.error) ** 2) / 2)
            return np.concatenate([passing, near], axis=-1)

        yearly = table.yearly(stopping)
        observed = len(seen) / self.years
        lower, upper = np.log([(observed / 20, table.rates[-1]), _FRICTIONS, _COVS]).T

        def log_density(logs: FloatArray) -> FloatArray:
            sums = yearly(np.exp(logs.clip(lower, upper)))
            fit = np.log(sums[:, 1:].clip(1e-30)) @ counts - self.years * sums[:, 0]
            allowed = ((lower <= logs) & (logs <= upper)).all(axis=1)
            return np.where(allowed, fit + logs[:, 0] / 2 + logs[:, 2], -np.inf)

        rates = observed * np.geomspace(1, 8, 4)
        frictions = np.geomspace(0.06, 0.7, 30)
        trials = np.log(list(product(rates, frictions, np.geomspace(0.04, 0.5, 8))))
        start = trials[log_density(trials).argmax()]
        found = sample_posterior(log_density, start, np.diag([0.3, 0.1, 0.3]) ** 2)
        return Posterior(np.exp(found.points), found.weights)

    def _misfits(
        self, table: RunoutTable, posterior: Posterior, best: FloatArray, seen: FloatArray
    ) -> Iterator[str]:
        ranks = np.unique(np.linspace(0, len(seen) - 1, _MOST_PLACES).astype(int))
        places = np.append(self._threshold(), seen[ranks])
        passing = table.yearly(
            lambda x: scipy.special.ndtr((x[..., np.newaxis] - places) / self.error)
        )
        draws = posterior.ranked(posterior.points[:, 1], (np.arange(200) + 0.5) / 200)
        if (chance := -np.expm1(-self.years * passing(draws)[:, -1]).mean()) < _UNLIKELY:
            yield Caution.unsafe(
                "longest_runout_missed",
                "The calibrated model rarely reaches the longest runout, {runout:.0f} m. The model "
                "would reach it in {years:g} years with a probability of {chance:.1g}.",
                runout=seen[-1],
                years=self.years,
                chance=chance,
            ).followed_by(_CHECK)
        own = passing(best[np.newaxis])[0]
        gap = np.abs(1 - own[1:] / own[0].clip(1e-300) - (ranks + 0.5) / len(seen)).max()
        if scipy.special.kolmogorov(gap * math.sqrt(len(seen))) < _UNLIKELY:
            yield Caution.unsafe(
                "runouts_misfit",
                "The calibrated model does not follow the record. At one point of the path, the "
                "modelled and observed fractions of avalanches that have stopped differ by "
                "{gap:.0%}.",
                gap=gap,
            ).followed_by(_CHECK)

    def _at_the_site(self, table: RunoutTable, best: FloatArray, site: float) -> Iterator[str]:
        """Warn if the record reaches the site more often than the calibrated model does.

        The fit may explain a long runout as an error of observation, which the hazard leaves out.
        """
        if not (passed := np.count_nonzero(self.runouts >= site)):
            return
        rate = table.yearly(lambda x: 1.0 * (x[..., np.newaxis] >= site))(best[np.newaxis]).item()
        # In a long record, the errors alone carry a few more runouts past the site.
        chance = scipy.special.gammainc(passed, 1.25 * rate * self.years)
        if chance < _DOUBTFUL or (rate < 1 / _WHITE_ZONE and self.years < _WHITE_ZONE):
            yield Caution.unsafe(
                "site_reached_more_often",
                "The record reaches the site more often than the calibrated model. {passed} of the "
                "observed avalanches reached it in {years:g} years, and the model's avalanches "
                "reach it {often}. Try a higher turbulence or a smaller error.",
                passed=passed,
                years=self.years,
                often=f"only once in {in_years(1 / rate)}" if rate > 1e-5 else "hardly ever",
            )

    def _doubts(
        self, best: FloatArray, intervals: Mapping[str, tuple[float, float]]
    ) -> Iterator[str]:
        if intervals["friction"][0] < 1.05 * _FRICTIONS[0] or best[1] > _FRICTIONS[1] / 1.05:
            yield Caution.unsafe(
                "friction_at_its_limit",
                f"The calibrated friction is at an end of its range, {_FRICTIONS[0]:g} to "
                f"{_FRICTIONS[1]:g}. {_CHECK}",
            )
        if best[2] > 0.75 * _COVS[1]:
            yield Caution.unsafe(
                "friction_scatter_at_its_limit",
                "The friction must vary by {cov:.0%} to explain the record, which is near the "
                f"limit of {_COVS[1]:.0%}. The turbulence may be too low. {_CHECK}",
                cov=best[2],
            )
        if self.error > 0.7 * (spread := self._counted().std()):
            yield Caution.unsafe(
                "runout_error_too_great",
                "An error of {error:g} m explains most of the runouts' scatter of {spread:.0f} m, "
                "so little of that scatter is left in the model. Give no more than the error of "
                "observation, such as 30 m for runouts that are rounded to 100 m.",
                error=self.error,
                spread=spread,
            )

    def _about_the_threshold(self, front: float) -> Iterator[str]:
        if self._threshold() < front:
            yield Caution(
                "threshold_in_the_release",
                "The threshold of the runouts lies inside the release zone, so slabs that never "
                "start count as observed avalanches. Give a threshold beyond {front:.0f} m.",
                front=front,
            )
        if left_out := len(self.runouts) - len(self._counted()):
            wording = "{runouts:,} runouts before the threshold are left out."
            yield Caution.remark("runouts_left_out", wording, runouts=left_out)

    def _unsettled(
        self, hazard: AvalanchePath, intervals: Mapping[str, tuple[float, float]]
    ) -> Iterator[str]:
        yield about_the_turbulence(hazard)
        yield (
            f"The record covers {self.years:g} years. Rarer runouts depend on the assumed "
            "lognormal distribution of the friction, which the record cannot confirm."
        )
        if (beyond := hazard.site - self.runouts.max()) > 0:
            yield f"No observed avalanche came nearer to the site than {beyond:.0f} m."
        for name, (low, high) in zip(_NAMES, intervals.values(), strict=True):
            if high > _WIDEST * low:
                yield (
                    f"The record does not determine {name}, which may be anything from {low:.2g} "
                    f"to {high:.2g}."
                )
