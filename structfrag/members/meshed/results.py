"""The results of a finite-element model, which hold its state."""

from typing import Generic, TypeVar

import attrs

from structfrag.core.arrays import PerWallText
from structfrag.core.described import output
from structfrag.mechanics.finite_elements.energy_balance import Energy
from structfrag.members.results import Pushover, Response

S = TypeVar("S")


@attrs.frozen(kw_only=True, eq=False)
class MeshedPushover(Pushover, Generic[S]):
    """The pushover of a finite-element model. `state` is the wall at failure."""

    state: S = attrs.field(repr=False)


@attrs.frozen(kw_only=True, eq=False)
class MeshedResponse(Response, Generic[S]):
    """The time response of a finite-element model.

    `state` is the wall at the time step of greatest utilisation, and `governed_by` names the part
    of the section that has that utilisation.
    """

    state: S = attrs.field(repr=False)
    energy: Energy
    governed_by: PerWallText = output()
