"""The keys of a building type, and the changes to its wall that would have no effect."""

from typing import ClassVar

from structfrag.core.component import Component, component
from structfrag.core.fields import part
from structfrag.fragility.curve import FragilityCurve
from structfrag.fragility.sweep import is_overridden
from structfrag.risk.lives import death_field, presence_field
from structfrag.uncertainty.problem import Problem


@component("building")
class BuildingTraits(Component):
    """The keys of a building type beside the dotted paths that change the case's wall."""

    kind: ClassVar[str] = "building_type"

    fragility: FragilityCurve | None = part(
        FragilityCurve, default=None, doc="Fragility curve that is given for this type."
    )
    presence: float | None = presence_field()
    death: float | None = death_field()


def lost_change(base: Problem, changed: Problem) -> str | None:
    """A path whose value differs, while its random input stays the same and ignores that value."""
    for path, own in changed.random.items():
        is_fixed = base.random.get(path) == own and is_overridden(changed, path)
        if is_fixed and base.model().nominal(path) != changed.model().nominal(path):
            return path
    return None
