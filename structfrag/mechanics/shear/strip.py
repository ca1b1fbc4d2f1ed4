"""The shear forces and moments at the stations of a strip, from its load and its end moments."""

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray, IntArray
from structfrag.core.batch import take
from structfrag.core.compiled import compiled
from structfrag.mechanics.shear.stations import ShearCheck
from structfrag.mechanics.strip.statics import Span, swing


@attrs.frozen(kw_only=True, eq=False)
class StripForces:
    """`shear` and `moment` are those of the simply supported span under a pressure of one.

    A *state* has three columns: the pressure, and the hogging moments of the two ends.
    """

    check: ShearCheck
    shear: FloatArray
    moment: FloatArray
    length: FloatArray

    def at(self, state: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The shear forces and the moments."""
        state = np.ascontiguousarray(state)
        return _combined(self.shear, self.moment, self.check.stations, self.length, state)

    def reactions(self, state: FloatArray) -> FloatArray:
        """The reactions at the two ends, positive against the load."""
        simple = state[:, :1] * self.shear[:, [0, -1]] * [1, -1]
        return np.asarray(simple + swing(state[:, 1:]) / self.length[:, np.newaxis])

    def usage(self, state: FloatArray, walls: IntArray | slice) -> FloatArray:
        """The utilisation in shear of some walls, each in its own state."""
        some = take(self, walls)
        return some.check.usage(*some.at(state))


def strip_forces(
    check: ShearCheck, span: Span, length: FloatArray, width: FloatArray
) -> StripForces:
    """The forces at the stations of `check`, under the load of `span`."""
    force = (width * length)[:, np.newaxis]
    shear = force * span.at(check.stations, span.reactions[:, :1] - span.below)
    moment = force * length[:, np.newaxis] * span.at(check.stations, span.moment)
    moment[:, [0, -1]] = 0.0
    return StripForces(check=check, shear=shear, moment=moment, length=length)


@compiled
def _combined(
    shear: FloatArray,
    moment: FloatArray,
    stations: FloatArray,
    length: FloatArray,
    state: FloatArray,
) -> tuple[FloatArray, FloatArray]:
    shears, moments = np.empty(shear.shape), np.empty(shear.shape)
    for wall in range(len(shear)):
        pressure, first, far = state[wall, 0], state[wall, 1], state[wall, 2]
        added = (first - far) / length[wall]
        for j in range(shear.shape[1]):
            at = stations[wall, j]
            shears[wall, j] = pressure * shear[wall, j] + added
            moments[wall, j] = pressure * moment[wall, j] - first * (1 - at) - far * at
    return shears, moments
