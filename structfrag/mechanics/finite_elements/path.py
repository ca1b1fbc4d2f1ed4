"""The states through which a pushover has gone, and where they meet each way of failing."""

from typing import Self

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray, IntArray, Label
from structfrag.core.batch import take
from structfrag.integrators.system import BENDING, SHEAR
from structfrag.mechanics.finite_elements.structure import ShearGauge
from structfrag.mechanics.finite_elements.supported import MeshState, Supported
from structfrag.mechanics.searches.along_a_path import in_proportion, state_at_failure


@attrs.frozen(kw_only=True, eq=False)
class Path:
    """The axes of `states` are wall, point and quantity: the pressure, the unknowns, and then the
    forces among the sums. A wall with fewer steps than others repeats its last.

    `first_stiffness` is the tangent after the first step. `cracked` is the point at first yield, or
    at an earlier top. `modes` has the pressure of each failure mode, if there are several.
    Shear would fail at `before_yield` if the forces at `cracked` grew in proportion to the load.
    """

    supported: Supported
    states: FloatArray
    sums_shape: tuple[int, ...]
    first_stiffness: FloatArray
    cracked: IntArray
    governed_by: Label
    modes: dict[str, FloatArray] = attrs.Factory(dict)
    before_yield: FloatArray | None = None

    @property
    def pressure(self) -> FloatArray:
        return self.states[..., 0]

    def shown(self) -> FloatArray:
        """The displacement that results report, by wall and point."""
        shapes = np.ascontiguousarray(self.states[..., self._unknowns].swapaxes(0, 1))
        return np.array([self.supported.structure.shown(each) for each in shapes]).T

    def at(self, point: IntArray | int) -> tuple[FloatArray, FloatArray, FloatArray]:
        """The pressure, the unknowns and the sums, at one point of each wall."""
        states = self.states[np.arange(len(self.states)), point]
        forces = states[:, self._unknowns.stop :]
        sums = np.zeros((len(states), *self.sums_shape))
        sums.reshape(len(states), sums[0].size)[:, : forces.shape[1]] = forces
        return states[:, 0].copy(), states[:, self._unknowns].copy(), sums

    def state_at(self, point: IntArray | int) -> MeshState:
        return self.supported.state(*self.at(point))

    def held_below(self, pressure: FloatArray) -> Self:
        """The path with its forces scaled down wherever it passes a pressure."""
        share = np.minimum(pressure[:, np.newaxis] / self.pressure.clip(1.0), 1.0)
        held = self.states * share[..., np.newaxis]
        held[..., self._unknowns] = self.states[..., self._unknowns]
        return attrs.evolve(self, states=held)

    def until_its_limit(self) -> Self:
        """The path up to the limit on the displacement, if there is one."""
        limit = self.supported.displacement_limit
        if not np.isfinite(limit).any():
            return self
        # A crack can make the last step jump past the limit.
        return attrs.evolve(self, states=_cut_at(self.states, np.abs(self.shown()), limit))

    def until_failure(self) -> Self:
        """The path up to where shear or the limit on the displacement comes."""
        path = self.until_its_limit()
        if not (gauge := self.supported.structure.shear):
            return path
        bending, shear = path.pressure.max(axis=1), path._shear_pressure(gauge)
        states = _cut_at(path.states, path.pressure, shear).copy()
        states[..., 0] = np.minimum(states[..., 0], shear[:, np.newaxis])
        return attrs.evolve(
            path,
            states=states,
            governed_by=np.where(shear < bending, SHEAR, path.governed_by),
            modes={BENDING: bending, SHEAR: shear},
            before_yield=path._shear_before_yield(gauge),
        )

    @property
    def _unknowns(self) -> slice:
        return slice(1, 1 + self.supported.structure.load.shape[1])

    def _shear_pressure(self, gauge: ShearGauge) -> FloatArray:
        """The pressure at which shear fails, extrapolated in proportion beyond the peak."""
        top = self.pressure.argmax(axis=1)
        rising = (self.at(np.minimum(point, top)) for point in range(1, top.max() + 1))
        states = [np.column_stack([p, *gauge.forces(sums, p)]) for p, _, sums in rising]

        def usage(state: FloatArray, walls: IntArray | slice) -> FloatArray:
            return take(gauge, walls).usage(*map(np.ascontiguousarray, np.hsplit(state[:, 1:], 2)))

        return state_at_failure(usage, np.stack(states, axis=1))[0][:, 0]

    def _shear_before_yield(self, gauge: ShearGauge) -> FloatArray:
        pressure, _, sums = self.at(self.cracked)
        return in_proportion(pressure, gauge.usage(*gauge.forces(sums, pressure)))


def _cut_at(states: FloatArray, measure: FloatArray, limit: FloatArray) -> FloatArray:
    """Each wall's states up to where a measure first passes a limit, with that state repeated."""
    beyond = np.logical_or.accumulate(measure > limit[:, np.newaxis], axis=1)
    if not len(rows := np.flatnonzero(beyond[:, -1])):
        return states
    before, after = ((rows, beyond[rows].argmax(axis=1) - back) for back in (1, 0))
    share = (limit[rows] - measure[before]) / (measure[after] - measure[before])
    end = states[before] + share[:, np.newaxis] * (states[after] - states[before])
    cut = states.copy()
    cut[rows] = np.where(beyond[rows, :, np.newaxis], end[:, np.newaxis], states[rows])
    return cut
