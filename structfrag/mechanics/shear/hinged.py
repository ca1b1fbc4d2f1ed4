"""The pressure at which a strip with plastic hinges fails in shear."""

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray, interpolated, per_wall
from structfrag.mechanics.searches.along_a_path import in_proportion, state_at_failure
from structfrag.mechanics.shear.stations import ShearCheck
from structfrag.mechanics.shear.strip import StripForces, strip_forces
from structfrag.mechanics.strip.backbone import Backbone, Strip
from structfrag.mechanics.strip.end_moments import FIRST_YIELD, end_moments
from structfrag.sections.base import Section


@attrs.frozen(kw_only=True, eq=False)
class HingedShear:
    """The shear forces along the first-order curve of `load` against `displacement`, after zero.

    `path` holds states of the strip up to the top of that curve. It has one point if statics alone
    gives the forces. `linear` is the end of the curve's first branch, with one stiffness all along.

    `loss` is the pressure that the axial load takes away for each unit of displacement. Its effect
    on the forces is taken as that of so much more load.
    """

    forces: StripForces
    load: FloatArray
    displacement: FloatArray
    path: FloatArray
    linear: FloatArray
    loss: FloatArray

    @property
    def carried(self) -> FloatArray:
        """The pressures of the curve, less what the axial load takes away."""
        return self.load - self.loss[:, np.newaxis] * self.displacement

    def static(self) -> tuple[FloatArray, FloatArray]:
        """The quasi-static pressure at which shear fails, and the reactions there."""
        state, _ = state_at_failure(self.forces.usage, self.path)
        pressure = self._carried_under(state[:, 0])
        return pressure, self.forces.reactions(state) * (pressure / state[:, 0])[:, np.newaxis]

    def before_yield(self) -> FloatArray | None:
        """That pressure if the forces at first yield grew in proportion, unless they do."""
        if self.path.shape[1] == 1:
            return None
        state = self.path[:, FIRST_YIELD]
        return self._carried_under(
            in_proportion(state[:, 0], self.forces.usage(state, slice(None)))
        )

    def failing_displacement(self) -> FloatArray:
        """The displacement at which a slow load causes shear failure, or else infinity."""
        state, reached = state_at_failure(self.forces.usage, self.path)
        return np.where(reached, interpolated(state[:, 0], self.load, self.displacement), np.inf)

    def state_at(self, displacement: FloatArray) -> FloatArray:
        """The state at a displacement on first loading. Beyond collapse it stays constant."""
        return self.state_under(interpolated(displacement, self.displacement, self.load))

    def state_under(self, load: FloatArray) -> FloatArray:
        ends = (interpolated(load, self.path[..., 0], self.path[..., i]) for i in (1, 2))
        return np.column_stack([load, *ends])

    def _carried_under(self, load: FloatArray) -> FloatArray:
        if not self.loss.any():
            return load
        carried = self.carried
        top = np.arange(len(load)), carried.argmax(axis=1)
        beyond = load * carried[top] / self.load[top]
        return np.where(load <= self.load[top], interpolated(load, self.load, carried), beyond)


def hinged_shear(
    check: ShearCheck, strip: Strip, first_order: Backbone, section: Section
) -> HingedShear:
    """The shear forces along the curve up to collapse, ignoring any displacement limit."""
    load = first_order.pressure[:, 1:]
    top = load.max(axis=1)
    linear = np.column_stack([load[:, 0], first_order.end_moments[:, 0]])
    if strip.support in ("fixed", "propped"):
        path = end_moments(strip, section, first_order.hinge_at, top)
    else:
        path = (linear * (top / load[:, 0])[:, np.newaxis])[:, np.newaxis]
    return HingedShear(
        forces=strip_forces(check, strip.span, strip.length, strip.width),
        load=load,
        displacement=first_order.displacement[:, 1:],
        path=path,
        linear=linear,
        loss=per_wall(section.axial_load * first_order.lever, len(load)),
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
