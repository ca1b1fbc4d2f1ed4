"""A meshed beam with mass and damping."""

import attrs
import numpy as np

from structfrag.core import banded
from structfrag.core.arrays import FloatArray
from structfrag.mechanics.finite_elements.dynamics import MovingStructure
from structfrag.mechanics.meshes import beam_elements as elements
from structfrag.mechanics.meshes.beam import mass_matrix
from structfrag.members.fibre_beam.beam import Beam


@attrs.frozen(kw_only=True, eq=False)
class MovingBeam(MovingStructure):
    structure: Beam
    mass_per_length: FloatArray
    lumped: bool

    def inertia_forces(
        self, velocity: FloatArray, acceleration: FloatArray, sums: FloatArray
    ) -> FloatArray:
        """The nodal forces of mass and damping, at the supports too."""
        lengths = self.structure.lengths
        mass = mass_matrix(lengths, self.mass_per_length, lumped=self.lumped)
        damping = self.rayleigh_damping(mass, elements.assemble(sums, lengths)[1])
        return banded.multiply(mass, acceleration) + banded.multiply(damping, velocity)

    def shortest_period(self) -> FloatArray:
        # No mesh vibrates faster than its shortest element does alone.
        shortest = self.structure.lengths.min(axis=1, keepdims=True)
        sums = np.repeat(self.structure.uncracked_sums(), 2, axis=2)
        _, stiffness = elements.assemble(sums, shortest)
        mass = mass_matrix(shortest, self.mass_per_length, lumped=self.lumped)
        columns = (np.tile(unit, (len(mass), 1)) for unit in np.eye(elements.BAND))
        operator = [banded.solve(mass, banded.multiply(stiffness, column)) for column in columns]
        highest = np.abs(np.linalg.eigvals(np.stack(operator, axis=2))).max(axis=1)
        period: FloatArray = 2 * np.pi / np.sqrt(highest)
        return period


def restrained_mass(beam: Beam, mass_per_length: FloatArray, *, lumped: bool) -> FloatArray:
    """The mass matrix of the supported beam."""
    mass = mass_matrix(beam.lengths, mass_per_length, lumped=lumped)
    elements.restrain(np.zeros(beam.load.shape), mass, beam.held)
    return mass
