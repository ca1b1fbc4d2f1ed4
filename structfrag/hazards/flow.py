"""The base of hazards that run random avalanches down a profile."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from structfrag.core.arrays import FloatArray
from structfrag.core.cautions import Caution
from structfrag.core.component import component
from structfrag.core.fields import part
from structfrag.core.specs import Rule
from structfrag.hazards.avalanche_path import AvalanchePath, stations_of
from structfrag.hazards.base import PredictiveHazard, positive
from structfrag.hazards.calibration.base import PARAMETERS, Calibrated, Calibration
from structfrag.hazards.design_friction import DesignFriction
from structfrag.hazards.events import Events
from structfrag.hazards.flow_model import DAM_DEPTH, RUNOUT, START
from structfrag.hazards.flow_sample import FlowSample, weighted_sample
from structfrag.hazards.path import PathLevels
from structfrag.hazards.release import release_doubts
from structfrag.hazards.terrain import obstacles
from structfrag.uncertainty.runner import Runner

_NOTABLE_SHARE = 0.01


@component()
class FlowHazard(AvalanchePath):
    """The base of hazards that run random avalanches down a profile. A subclass writes `simulate`.

    Positions are horizontal distances along the profile. The friction is lognormal, and the release
    point is uniformly distributed. Each avalanche is released by one of the heaviest snowfalls:
    with a `rate` of 2, by those that are exceeded on average twice a year. A `calibration` gives
    some of `rate`, `friction` and `friction_cov`.
    """

    calibration: Calibration | None = part(
        Calibration, default=None, doc="Calibration of the friction; from observed runouts."
    )
    design_friction: DesignFriction | None = part(
        DesignFriction, default=None, doc="Friction of the design avalanche; by return period."
    )

    def rules(self) -> Iterator[Rule]:
        yield from super().rules()
        inferred = self.calibration.gives if self.calibration else ()
        for name in PARAMETERS:
            yield Rule(
                field=name,
                holds=(getattr(self, name) is None) == (name in inferred),
                message="comes from the calibration. Leave one of the two out."
                if name in inferred
                else "is missing. Add it, or a calibration on observed runouts.",
            )
        if self.calibration:
            yield from self.calibration.rules_on(self)

    def prepare(self, runner: Runner | None) -> None:
        self.calibrated(runner)
        self.weighted(runner)

    def calibrated(self, runner: Runner | None = None) -> Calibrated | Any:
        given = self.calibration
        return self.once("calibration", lambda: given.infer(self, runner)) if given else None

    def parameters(self) -> tuple[float, float, float]:
        """The rate, the mean friction and its coefficient of variation, given or calibrated."""
        source = self.calibrated() or self
        return source.rate, source.friction, source.friction_cov

    def weighted(self, runner: Runner | None = None) -> FlowSample:
        """The sample that reaches rare events, and carries the uncertainty of the records."""
        return self.once(
            "sample", lambda: weighted_sample(self, self.parameters(), self.calibrated(), runner)
        )

    def sample(self) -> Events:
        return self.weighted().fitted

    def predictive(self) -> PredictiveHazard:
        ensemble = self.weighted().ensemble
        return self.once(
            "mean", lambda: PredictiveHazard(ensemble=ensemble, sample=ensemble.predictive())
        )

    def along_path(self, return_periods: ArrayLike = (30, 100, 300)) -> PathLevels:
        """The velocity, depth, pressure and runout that are exceeded once in each period."""
        periods = np.atleast_1d(positive("return_periods", return_periods))
        sample = self.weighted()
        events = sample.fitted
        distance = stations_of(self)
        velocity, depth = sample.flows[:, DAM_DEPTH + 1 :].reshape(len(sample.flows), -1, 2).T

        def levels(rows: Iterable[FloatArray]) -> FloatArray:
            return np.transpose([events.exceeded(row, periods) for row in rows])

        return PathLevels(
            return_periods=periods,
            distance=distance,
            elevation=np.interp(distance, self.distances, self.elevations),
            velocity=levels(velocity),
            depth=levels(depth),
            pressure=levels(map(events.pressure, velocity, depth)),
            runout=events.exceeded(sample.flows[:, RUNOUT], periods, self.release_start),
            **self.landmarks(),
        )

    def landmarks(self) -> dict[str, Any]:
        """The fields of `PathLevels` that say where things are."""
        release = self.release_start, self.release_end + self.slab_length()
        return {"release": release, "site": self.site, "dam_site": self.dam_site}

    def design_event(self, return_period: float) -> tuple[float, float]:
        """The snowfall of a return period, and the site pressure from the worst release point.

        The friction is the mean friction, or else comes from `design_friction`.
        """
        friction = self.parameters()[1], self.turbulence
        if self.design_friction:
            friction = self.design_friction.at(return_period, self.turbulence)
        snow = float(self.snow_fit.return_level(return_period))
        return snow, self.design_run(snow, *friction)[1]

    def cautions(self) -> tuple[str, ...]:
        return self.once("cautions", lambda: tuple(self._doubts()))

    def _doubts(self) -> Iterator[str]:
        yield from self.snow_fit.warnings
        if calibrated := self.calibrated():
            yield from calibrated.warnings
        yield from release_doubts(self)
        yield from obstacles(
            self.distances,
            self.elevations,
            between=(self.release_start, self.site),
            confirmed=self.confirmed_terrain,
        )
        sample = self.weighted()
        # A slab that its friction holds still slumps a little at its front.
        moved = sample.flows[:, RUNOUT] - sample.inputs[:, START]
        share = sample.fitted.weight @ (moved <= 1.05 * self.slab_length())
        # A rate that is calibrated on runouts allows for the slabs that stay.
        if share > (0.5 if self.rate is None else _NOTABLE_SHARE):
            yield Caution(
                "avalanches_never_start",
                "{share:.0%} of the avalanches never start, as their friction holds them on the "
                "release slope. Check the position of the release zone, the direction of the "
                "profile and the friction.",
                share=share,
            ).but(gravity="unsafe" if share > 0.5 else "warning")
        off_the_end = sample.flows[:, RUNOUT] >= self.distances[-1] - 0.01
        if (share := sample.fitted.weight @ off_the_end) > _NOTABLE_SHARE:
            yield Caution(
                "profile_too_short",
                "{share:.0%} of the avalanches run off the end of the profile, so their runout is "
                "cut short. Extend the profile.",
                share=share,
            )
