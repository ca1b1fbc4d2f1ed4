"""A member's equations of motion, for an integrator or a host solver."""

from collections.abc import Callable, Mapping

import attrs

from structfrag.core.arrays import FloatArray, Mask
from structfrag.integrators.base import TimeStepper
from structfrag.integrators.newmark import Newmark
from structfrag.integrators.system import DynamicSystem


@attrs.frozen(kw_only=True, eq=False)
class Dynamics:
    """A member's equations of motion, with the warnings that go with them.

    `probe` holds the weights that turn the unknowns into the displacement that is reported. `flags`
    apply from the start. Each of `alarms` applies once the gauge in its column has passed its
    level. `usage_under` gives the utilisation in a failure mode that the gauges do not cover, from
    the force on the first unknown and the pressure.
    """

    system: DynamicSystem
    probe: FloatArray
    stepper: TimeStepper = Newmark()
    flags: Mapping[str, Mask] = attrs.Factory(dict)
    alarms: Mapping[str, tuple[int, FloatArray]] = attrs.Factory(dict)
    usage_under: Callable[[FloatArray, FloatArray], FloatArray] | None = None

    def flags_at(self, greatest: FloatArray) -> dict[str, Mask]:
        """The warnings of a motion with these `greatest` gauges."""
        raised = {text: greatest[:, gauge] > level for text, (gauge, level) in self.alarms.items()}
        return {**self.flags, **raised}
