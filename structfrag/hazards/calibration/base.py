"""The abstract calibration, and what it finds."""

from abc import abstractmethod
from collections.abc import Iterable, Mapping
from typing import ClassVar

import attrs

from structfrag.core.arrays import FloatArray
from structfrag.core.component import Component, component
from structfrag.core.specs import Rule
from structfrag.hazards.avalanche_path import AvalanchePath
from structfrag.hazards.posterior import Posterior
from structfrag.uncertainty.runner import Runner

PARAMETERS = "rate", "friction", "friction_cov"
USUAL_FRICTIONS = 0.05, 0.8


@attrs.frozen(kw_only=True, eq=False)
class Calibrated:
    """The calibrated rate, mean friction and coefficient of variation of the friction.

    `intervals` holds the 95 % interval of each parameter whose uncertainty is known. `unsettled`
    says what the data cannot determine. `runouts` are the observed runouts, with their
    `return_periods`. `posterior` has a column for each parameter.
    """

    rate: float
    friction: float
    friction_cov: float
    intervals: Mapping[str, tuple[float, float]] = attrs.field(factory=dict)
    unsettled: tuple[str, ...] = attrs.field(repr=False)
    warnings: tuple[str, ...]
    runouts: FloatArray = attrs.field(repr=False)
    return_periods: FloatArray = attrs.field(repr=False)
    posterior: Posterior | None = attrs.field(default=None, repr=False)


@component()
class Calibration(Component):
    """Observations on an avalanche path, from which parameters of a flow model are found."""

    kind: ClassVar[str] = "calibration"
    # The fields of the hazard that it takes the place of.
    gives: ClassVar[tuple[str, ...]]

    @abstractmethod
    def infer(self, hazard: AvalanchePath, runner: Runner | None) -> Calibrated:
        """Find the parameters. This may use the hazard's snow and flow model, but not events."""

    def rules_on(self, hazard: AvalanchePath) -> Iterable[Rule]:
        """The conditions that the hazard must meet."""
        return ()


def on_the_path(hazard: AvalanchePath, least: float, greatest: float) -> Rule:
    """The rule that runouts lie below the release point and before the end of the profile."""
    first, last = hazard.release_start + hazard.slab_length(), hazard.distances[-1]
    return Rule(
        field="calibration",
        holds=first < least and greatest < last,
        message=f"has a runout of {greatest if first < least else least:g} m. A runout is a "
        f"horizontal distance on the profile, between the release at {first:g} m and the end at "
        f"{last:g} m. Check its unit, or extend the profile.",
    )
