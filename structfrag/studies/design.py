"""The design check of the wall as given."""

from collections.abc import Sequence
from typing import ClassVar

from structfrag.core.component import component
from structfrag.risk.design_check import DesignCheck
from structfrag.studies.base import Analysis, Study
from structfrag.studies.case import Case
from structfrag.studies.shared import prepared_hazard


@component("design")
class DesignAnalysis(Analysis):
    """Compares the demand with the resistance at the return period of each limit state."""

    asked_by: ClassVar[tuple[str, ...]] = ("design",)
    title: ClassVar[str] = "Design check"
    place: ClassVar[int] = 120
    in_sweep: ClassVar[bool] = True

    def run(self, study: Study) -> DesignCheck:
        hazard = prepared_hazard(study) if study.case.hazard else None
        return study.case.design.check(hazard, study.case.member, study.case.load)

    def file_names(self, name: str, case: Case) -> Sequence[str]:
        return []
