"""What a member reports. Pressures are in Pa, and displacements in m at midspan or the free end."""

from typing import Any

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray, IntArray, Label, Mask, Quantity
from structfrag.core.outlets import Plottable
from structfrag.core.results import Result
from structfrag.integrators.system import DISPLACEMENT, REBOUND, USAGE, DynamicSystem, Motion
from structfrag.loads.signal import History


@attrs.frozen(kw_only=True, eq=False)
class Capacity(Result):
    """The smallest peak pressure that brings the wall to its limit state, and what gets there.

    A model that knows no displacements leaves `displacement` as None. `support_shear` is the
    quasi-static shear in N at both ends, where the model knows it, and `shear_usage` its greatest
    share of the resistance.
    """

    pressure: Quantity
    displacement: Quantity | None = None
    governed_by: Label
    support_shear: FloatArray | None = attrs.field(default=None, repr=False)
    shear_usage: Quantity | None = attrs.field(default=None, repr=False)


@attrs.frozen(kw_only=True, eq=False)
class Pushover(Result, Plottable):
    """The quasi-static curve from zero to collapse, along the last axis."""

    displacement: FloatArray
    pressure: FloatArray
    governed_by: Label
    support_shear: FloatArray | None = attrs.field(default=None, repr=False)


@attrs.frozen(kw_only=True, eq=False)
class Response(Result, Plottable):
    """The motion under a pulse, at even times along the last axis. It ends at collapse.

    `peak_displacement` is the greatest in the direction of the load, `rebound_displacement` the
    greatest against it, and `usage` the greatest share of the way to collapse. These come from the
    whole solution and not from the samples.
    """

    time: FloatArray = attrs.field(repr=False)
    pressure: FloatArray = attrs.field(repr=False)
    displacement: FloatArray = attrs.field(repr=False)
    peak_displacement: Quantity
    usage: Quantity
    rebound_displacement: Quantity | None = None
    period: Quantity | None = None
    steps: int | IntArray | None = None

    @property
    def collapsed(self) -> Mask:
        return self.usage >= 1


def response_fields(system: DynamicSystem, history: History, motion: Motion) -> dict[str, Any]:
    """The fields of a Response that every integrated model fills in the same way."""
    time = np.outer(motion.end_time, np.linspace(0, 1, motion.displacement.shape[1]))
    return {
        "time": time,
        "pressure": history.pressure_at(time),
        "displacement": motion.displacement,
        "peak_displacement": motion.greatest[:, DISPLACEMENT],
        "rebound_displacement": np.abs(motion.greatest[:, REBOUND]),
        "usage": motion.greatest[:, USAGE],
        "period": system.period,
        "steps": motion.steps,
    }
