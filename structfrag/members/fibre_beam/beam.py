"""A batch of beams in Euler-Bernoulli elements."""

from collections.abc import Callable
from typing import Any

import attrs
import numpy as np

from structfrag.core import banded
from structfrag.core.arrays import FloatArray, IntArray
from structfrag.mechanics.finite_elements.beams import BeamStructure, uncracked_sums
from structfrag.mechanics.finite_elements.dynamics import MovingStructure
from structfrag.mechanics.meshes import beam_elements as elements
from structfrag.mechanics.meshes.beam import mass_matrix
from structfrag.members.fibre_beam.compiled import CompiledBeam, repays_compiling


@attrs.frozen(kw_only=True, eq=False)
class Beam(BeamStructure):
    """`lengths` are those of the elements."""

    lengths: FloatArray
    mass_per_length: FloatArray
    is_lumped: bool

    def strained_by(self, displacement: FloatArray) -> FloatArray:
        return elements.deform(displacement, self.lengths)

    def assemble(self, displacement: FloatArray, sums: FloatArray) -> tuple[FloatArray, FloatArray]:
        return elements.assemble(sums, self.lengths)

    def lateral(self) -> IntArray:
        return np.arange(elements.DEFLECTION, self.load.shape[1], elements.PER_NODE)

    def mass_matrix(self) -> FloatArray:
        return mass_matrix(self.lengths, self.mass_per_length, lumped=self.is_lumped)

    def place_of(self, unknown: int) -> str:
        count = self.lengths.shape[1]
        return f"in element {min(unknown // elements.PER_NODE + 1, count)} of {count}"


@attrs.frozen(kw_only=True, eq=False)
class MovingBeam(MovingStructure):
    def _compiled(self, steps: float) -> Callable[[Any], Any] | None:
        beam = self.supported.structure
        is_plain = type(self) is MovingBeam and type(beam) is Beam
        return CompiledBeam if is_plain and repays_compiling(beam, steps) else None

    def shortest_period(self) -> FloatArray:
        beam = self.supported.structure
        assert isinstance(beam, Beam)
        # No mesh vibrates faster than its shortest element does alone.
        shortest = beam.lengths.min(axis=1, keepdims=True)
        _, stiffness = elements.assemble(uncracked_sums(beam.sections, 2), shortest)
        mass = mass_matrix(shortest, beam.mass_per_length, lumped=beam.is_lumped)
        columns = (np.tile(unit, (len(mass), 1)) for unit in np.eye(elements.BAND))
        operator = [banded.solve(mass, banded.multiply(stiffness, column)) for column in columns]
        highest = np.abs(np.linalg.eigvals(np.stack(operator, axis=2))).max(axis=1)
        period: FloatArray = 2 * np.pi / np.sqrt(highest)
        return period
