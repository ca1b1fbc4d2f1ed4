"""What several analyses need, and a run computes once."""

from structfrag.hazards.base import Hazard
from structfrag.studies.base import Study
from structfrag.uncertainty.runner import Runner


def prepared_hazard(study: Study) -> Hazard:
    """The hazard of the case, with its long work done. Variants with equal hazards get the same."""
    return study.shared(_prepared, study.case.hazard, study.runner)


def _prepared(hazard: Hazard, runner: Runner | None) -> Hazard:
    hazard.prepare(runner)
    return hazard
