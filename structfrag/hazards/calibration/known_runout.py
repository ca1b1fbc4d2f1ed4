"""The friction from one runout with its return period (De Biagi et al. 2016, section 3)."""

from collections.abc import Iterator
from typing import ClassVar

import numpy as np

from structfrag.core.cautions import Caution
from structfrag.core.component import component
from structfrag.core.errors import InputError
from structfrag.core.fields import quantity
from structfrag.core.specs import Rule
from structfrag.hazards.avalanche_path import AvalanchePath
from structfrag.hazards.calibration import back_analysis
from structfrag.hazards.calibration.base import (
    USUAL_FRICTIONS,
    Calibrated,
    Calibration,
    on_the_path,
)
from structfrag.uncertainty.runner import Runner

# In m.
_NOTABLE_MISS = 20.0
_ONE_RUNOUT = (
    "One runout does not determine the avalanche rate, the scatter of the friction or the "
    "uncertainty of the mean friction. The rate and the scatter are taken as given, and that "
    "uncertainty is left out of the risk."
)


@component("known_runout")
class KnownRunout(Calibration):
    """Calibrates the mean friction from one runout whose return period is known.

    The friction is chosen so that the design avalanche of that `return_period` stops at `runout`.
    The design avalanche has the snowfall of that period, and starts from the worst release point.
    """

    gives: ClassVar[tuple[str, ...]] = ("friction",)
    assumptions: ClassVar[str] = (
        "The friction is chosen so that the snowfall of a given return period produces the known "
        "runout of that period, after De Biagi et al. (2016). The runout and its return period "
        "are taken as exact."
    )

    runout: float = quantity(
        "m", above=None, doc="Known runout; the horizontal distance at which the avalanche stops."
    )
    return_period: float = quantity("year", above=1.0, doc="Return period of the known runout.")

    def rules_on(self, hazard: AvalanchePath) -> Iterator[Rule]:
        yield on_the_path(hazard, self.runout, self.runout)

    def infer(self, hazard: AvalanchePath, runner: Runner | None) -> Calibrated:
        snow = float(hazard.snow_fit.return_level(self.return_period))
        friction = back_analysis.friction_for(hazard, self.runout, snow, hazard.turbulence)
        if friction is None:
            low, high = back_analysis.FRICTIONS
            raise InputError(
                f"is not where the design avalanche stops for any friction from {low:g} to "
                f"{high:g}. Check the runout against the profile. If it is too far, raise the "
                "turbulence.",
                field="hazard.calibration.runout",
                value=self.runout,
            )
        reached = hazard.design_run(snow, friction, hazard.turbulence)[0]
        return Calibrated(
            rate=hazard.rate,
            friction=friction,
            friction_cov=hazard.friction_cov,
            unsettled=(back_analysis.about_the_turbulence(hazard), _ONE_RUNOUT),
            warnings=tuple(self._doubts(friction, reached)),
            runouts=np.array([self.runout]),
            return_periods=np.array([self.return_period]),
        )

    def _doubts(self, friction: float, reached: float) -> Iterator[Caution]:
        if reached > self.runout + _NOTABLE_MISS:
            yield Caution(
                "runout_passed",
                "The design avalanche cannot stop at {runout:.0f} m. With the greatest friction "
                "that lets it get there, it runs on to {reached:.0f} m. That friction is used.",
                runout=self.runout,
                reached=reached,
            )
        low, high = USUAL_FRICTIONS
        if not low < friction < high:
            yield Caution.unsafe(
                "unusual_friction",
                "The runout requires a friction of {friction:.3f}, which is outside the usual "
                f"{low:g} to {high:g}. Check the release and the turbulence.",
                friction=friction,
            )
