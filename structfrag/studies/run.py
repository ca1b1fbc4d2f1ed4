"""Runs all that a case describes."""

from collections.abc import Collection

from structfrag.studies.case import Case
from structfrag.studies.results import Results
from structfrag.studies.study import Study
from structfrag.uncertainty.runner import Runner


def run(
    case: Case, runner: Runner | None = None, *, only: Collection[str] | None = None
) -> Results:
    """Run every analysis that the case asks for, or `only` the named ones and what they need."""
    study = Study(case, runner)
    return Results(case=case, analyses=study.results(study.analyses if only is None else only))
