"""The analyses that are also fields of a case, and the types that their tables may name."""

from typing import NamedTuple

from structfrag.core.analysis import Analysis
from structfrag.members.diagrams import LoadingRate, PressureImpulse
from structfrag.risk.annual import Risk
from structfrag.risk.dam import Dam
from structfrag.risk.design import Design
from structfrag.uncertainty.comparison import ModelComparison
from structfrag.uncertainty.sensitivity import SobolIndices


class Alias(NamedTuple):
    """An analysis, with the second `kind` and `type` under which files and `list` know it."""

    cls: type[Analysis]
    kind: str
    type: str


# This list is closed. A new analysis needs no field and no second name.
ALIASES = {
    "sensitivity": Alias(SobolIndices, "sensitivity", "sobol"),
    "pressure_impulse": Alias(PressureImpulse, "diagram", "pressure_impulse"),
    "loading_rate": Alias(LoadingRate, "diagram", "loading_rate"),
    "risk": Alias(Risk, "risk", "annual"),
    "dam": Alias(Dam, "dam", "catching"),
    "design": Alias(Design, "design", "return_periods"),
    "comparison": Alias(ModelComparison, "comparison", "models"),
}
