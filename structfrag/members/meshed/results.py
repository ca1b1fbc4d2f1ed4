"""The results of a finite-element model, which hold its state."""

from typing import Generic, TypeVar

import attrs

from structfrag.core.arrays import PerWall, PerWallText
from structfrag.core.described import output
from structfrag.mechanics.finite_elements.energy_balance import Energy
from structfrag.members.results import Capacity, Pushover, Response

S = TypeVar("S")


@attrs.frozen(kw_only=True, eq=False)
class MeshedPushover(Pushover, Generic[S]):
    """The pushover of a finite-element model. `state` is the wall at failure."""

    state: S = attrs.field(repr=False)


@attrs.frozen(kw_only=True, eq=False)
class CappedCapacity(Capacity):
    """The capacity of a model whose pushover is capped just above the plastic collapse load.

    `uncapped_pressure` is the quasi-static capacity in bending that the elements give without it.
    """

    uncapped_pressure: PerWall = output("Pa")


@attrs.frozen(kw_only=True, eq=False)
class CappedPushover(MeshedPushover[S]):
    """A pushover with such a cap. `uncapped_pressure` is that of its `CappedCapacity`."""

    uncapped_pressure: PerWall = attrs.field(repr=False)

    def top(self) -> CappedCapacity:
        """The quasi-static capacity that the curve implies."""
        fields = attrs.asdict(super().top(), recurse=False)
        return CappedCapacity(**fields, uncapped_pressure=self.uncapped_pressure)


@attrs.frozen(kw_only=True, eq=False)
class MeshedResponse(Response, Generic[S]):
    """The time response of a finite-element model.

    `state` is the wall at the time step of greatest utilisation, and `governed_by` names the part
    of the section that has that utilisation.
    """

    state: S = attrs.field(repr=False)
    energy: Energy
    governed_by: PerWallText = output()
