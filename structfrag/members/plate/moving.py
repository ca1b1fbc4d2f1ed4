"""A plate in motion, which keeps one factorised matrix for as long as it serves.

Forming and factorising the tangent is most of the cost of a time step, and the tangent changes
little from step to step. The residual is always that of the true forces.
"""

from functools import cached_property
from typing import Any

import attrs
import numpy as np
import scipy

from structfrag.core import banded
from structfrag.core.arrays import FloatArray
from structfrag.integrators.system import Instant, Resistance
from structfrag.mechanics.finite_elements.dynamics import MovingStructure

# The weight of the stiffness in a step may differ by this factor from that in the kept matrix.
_ALIKE = 1.35


class _Kept:
    """A Cholesky factor, and the weight of the stiffness in it."""

    factor: FloatArray | None = None
    weight = 0.0

    def solve(self, residual: FloatArray) -> FloatArray:
        return np.asarray(scipy.linalg.lapack.dpbtrs(self.factor, residual.T, lower=1)[0].T)


@attrs.frozen(kw_only=True, eq=False)
class MovingSheet(MovingStructure):
    """One plate with mass and damping."""

    _kept: _Kept = attrs.field(factory=_Kept)

    def swinging_mass(self) -> FloatArray:
        # A cracked plate has motions in its plane that nothing resists, and that no load excites.
        lateral = np.zeros((self.mass.shape[1], 1))
        lateral[self.supported.structure.lateral()] = 1.0
        return self.mass * lateral

    def at_rest(self) -> Instant:
        # A motion must not depend on the one before it.
        self._kept.factor = None
        return super().at_rest()

    def _resist_in_a_step(self, displacement: FloatArray, committed: Resistance) -> Resistance:
        # The damping of each step needs the tangent.
        system = self if self.damping_ratio.any() else self._without_tangent
        return system.resist(displacement, committed)

    @cached_property
    def _without_tangent(self) -> "MovingSheet":
        sheet: Any = self.supported.structure
        supported = attrs.evolve(self.supported, structure=attrs.evolve(sheet, assembles=False))
        return attrs.evolve(self, supported=supported)

    def _correction(
        self,
        inertia: FloatArray,
        weight: FloatArray,
        resistance: Resistance,
        residual: FloatArray,
        allowed: FloatArray,
    ) -> FloatArray:
        kept = self._kept
        if kept.factor is not None and 1 / _ALIKE < weight.item() / kept.weight < _ALIKE:
            change = kept.solve(residual)
            if abs(banded.dot(change, residual)) <= allowed:
                return change
        tangent = resistance.stiffness
        if not self.damping_ratio.any():
            sheet: Any = self.supported.structure
            tangent = sheet.assembled(resistance.state.tangents)
            if sheet.geometric_stiffness is not None:
                tangent += sheet.geometric_stiffness
        matrix = banded.add(inertia, weight, tangent)[0].T
        factor, failed = scipy.linalg.lapack.dpbtrf(matrix, lower=1, overwrite_ab=1)
        kept.factor = None if failed else factor
        kept.weight = weight.item()
        if failed:
            return np.asarray(banded.solve_stiffened(inertia, weight, tangent, (residual,))[0])
        return kept.solve(residual)
