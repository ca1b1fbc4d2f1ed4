"""The analyses that are also fields of a case, and the types that their tables may name."""

from collections.abc import Mapping
from typing import NamedTuple

from structfrag.core.analysis import Analysis
from structfrag.core.registry import BUILT_IN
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


def take_aliased(analyses: dict[str, Analysis]) -> dict[str, Analysis]:
    """Remove the analyses that have a field, and return them by the name of that field."""
    found = {}
    for name, alias in ALIASES.items():
        key = f"{BUILT_IN}.{name}" if f"{BUILT_IN}.{name}" in analyses else name
        if isinstance(analyses.get(key), alias.cls):
            found[name] = analyses.pop(key)
    return found


def with_aliased(
    others: Mapping[str, Analysis], fields: Mapping[str, Analysis | None]
) -> dict[str, Analysis]:
    """All analyses by their key. That of a field leaves its plain name to one of the `others`."""
    keys = {name: f"{BUILT_IN}.{name}" if name in others else name for name in fields}
    return {keys[name]: each for name, each in fields.items() if each} | dict(others)
