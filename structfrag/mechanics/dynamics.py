"""A member's equations of motion, for a host solver to integrate."""

from collections.abc import Callable, Mapping

import attrs

from structfrag.core.arrays import FloatArray, Mask
from structfrag.integrators.base import TimeStepper
from structfrag.integrators.system import DynamicSystem


@attrs.frozen(kw_only=True, eq=False)
class Dynamics:
    """A member's equations of motion, with the warnings that go with them.

    `probe` selects the displacement that is reported. `flags` apply from the start. Each of
    `alarms` applies once the gauge in its column has passed its level. `usage_under` gives the
    utilisation in a failure mode that the gauges do not cover, from the resisting force and the
    pressure.
    """

    system: DynamicSystem
    stepper: TimeStepper
    probe: FloatArray
    flags: Mapping[str, Mask]
    alarms: Mapping[str, tuple[int, FloatArray]]
    usage_under: Callable[[FloatArray, FloatArray], FloatArray] | None = None
