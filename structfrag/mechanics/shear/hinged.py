"""The pressure at which an elastic strip with plastic hinges fails in shear."""

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray, Quantity, interpolated, per_wall
from structfrag.mechanics.searches.along_a_path import state_at_failure
from structfrag.mechanics.shear.stations import ShearCheck
from structfrag.mechanics.shear.strip import StripForces, strip_forces
from structfrag.mechanics.strip.backbone import Backbone, Strip


@attrs.frozen(kw_only=True, eq=False)
class HingedShear:
    """`path` holds the state of the strip at each point of the first-order curve, after zero.

    `loss` is the pressure that the axial load takes away for each unit of displacement. Its effect
    on the forces is taken as that of so much more load.
    """

    forces: StripForces
    displacement: FloatArray
    path: FloatArray
    loss: FloatArray
    is_determinate: bool

    def static(self) -> tuple[FloatArray, FloatArray]:
        """The quasi-static pressure at which shear fails, and the reactions there."""
        load = self.path[..., 0]
        path = self.path[:, :1] if self.is_determinate else self.path
        state, _ = state_at_failure(self.forces.usage, path)
        pressure = state[:, 0]
        reactions = self.forces.reactions(state)
        if self.loss.any():
            carried = load - self.loss[:, np.newaxis] * self.displacement
            top = np.arange(len(load)), carried.argmax(axis=1)
            rising = interpolated(pressure, load, carried)
            beyond = pressure * carried[top] / load[top]
            pressure = np.where(pressure <= load[top], rising, beyond)
            reactions = reactions * (pressure / state[:, 0])[:, np.newaxis]
        return pressure, reactions

    def failing_displacement(self) -> FloatArray:
        """The displacement at which a slow load causes shear failure, or else infinity."""
        state, reached = state_at_failure(self.forces.usage, self.path)
        reach = interpolated(state[:, 0], self.path[..., 0], self.displacement)
        return np.where(reached, reach, np.inf)

    def state_at(self, displacement: FloatArray) -> FloatArray:
        """The state at a displacement on first loading. Beyond collapse it stays constant."""
        each = (interpolated(displacement, self.displacement, self.path[..., i]) for i in range(3))
        return np.column_stack(list(each))


def hinged_shear(
    check: ShearCheck, strip: Strip, first_order: Backbone, axial_load: Quantity
) -> HingedShear:
    """The shear forces along the curve up to collapse, ignoring any displacement limit."""
    pressure = first_order.pressure[:, 1:, np.newaxis]
    return HingedShear(
        forces=strip_forces(check, strip.span, strip.length, strip.width),
        displacement=first_order.displacement[:, 1:],
        path=np.concatenate([pressure, first_order.end_moments], axis=2),
        loss=per_wall(axial_load * first_order.lever, len(pressure)),
        is_determinate=strip.support in ("simple", "cantilever"),
    )


def pressure_at_the_supports(
    resistance: FloatArray,
    reactions: FloatArray,
    top: FloatArray,
    *,
    elastic: FloatArray,
    first_hinge: FloatArray,
) -> FloatArray:
    """The pressure at which an end reaches its `resistance`, from the `reactions` at the `top`.

    The `elastic` reactions of a unit pressure hold up to the pressure of the `first_hinge`. From
    there each reaction is taken to grow in a straight line, which errs on the safe side.
    """
    hinged = np.minimum(first_hinge, top)[:, np.newaxis]
    rest = (resistance - elastic * hinged) / np.maximum(reactions - elastic * hinged, 1e-12)
    later = np.where(rest <= 1, hinged + rest * (top[:, np.newaxis] - hinged), np.inf)
    earlier = resistance / np.maximum(elastic, 1e-12)
    return np.asarray(np.where(rest <= 0, earlier, later).min(axis=1))
