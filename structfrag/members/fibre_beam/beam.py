"""A batch of meshed beams, and their resistance to a displacement."""

from typing import ClassVar

import attrs
import numpy as np

from structfrag.core import banded
from structfrag.core.arrays import BoolArray, FloatArray, IntArray
from structfrag.materials.base import State
from structfrag.mechanics.finite_elements.strain_gauge import StrainGauge, averaged_at_points
from structfrag.mechanics.finite_elements.structure import (
    CHECK_THE_LAWS,
    Precision,
    Structure,
    Trial,
)
from structfrag.mechanics.meshes import beam_elements as elements
from structfrag.mechanics.shear.stations import ShearCheck
from structfrag.members.fibre_beam.shear import forces_at, forces_in_motion


@attrs.frozen(kw_only=True, eq=False)
class Beam(Structure):
    """A meshed beam. `load` includes the supports, and `probe` selects the reported deflection."""

    precision: ClassVar[Precision] = Precision(
        energy=1e-11, balance=1e-4, strength=5e-3, peak=1e-3, landing=1e-5
    )
    force_rows: ClassVar[int] = 2
    is_small: ClassVar[bool] = True

    lengths: FloatArray
    held: BoolArray
    probe: FloatArray
    ultimate: StrainGauge
    first_yield: StrainGauge
    # A brittle law forms no hinge, so its limit is judged at each point and never averaged.
    brittle: StrainGauge | None
    # The length over which a law softens.
    softening_length: FloatArray
    fixed_ends: tuple[bool, bool]
    shear: ShearCheck | None = None

    def strained_by(self, displacement: FloatArray) -> FloatArray:
        """The axial strain and curvature at each point."""
        return elements.deform(displacement, self.lengths)

    def assemble(self, displacement: FloatArray, sums: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The force and tangent of the beam with no supports, less any axial load."""
        force, stiffness = elements.assemble(sums, self.lengths)
        self.add_preload(displacement, force, stiffness)
        return force, stiffness

    def sums_shape(self) -> tuple[int, int]:
        return 5, 2 * self.lengths.shape[1]

    def lateral(self) -> IntArray:
        return np.arange(elements.DEFLECTION, self.load.shape[1], elements.PER_NODE)

    def shown(self, displacement: FloatArray) -> FloatArray:
        each = len(displacement) // len(self.probe)
        return banded.dot(self.probe.repeat(each, axis=0) if each > 1 else self.probe, displacement)

    def limit_names(self) -> tuple[str, ...]:
        return self.ultimate.names

    def strain_usages(self, deformation: FloatArray) -> FloatArray:
        usages = self.ultimate.read(deformation, self.lengths)
        if self.brittle:
            return np.maximum(usages, self.brittle.read(deformation, self.lengths))
        return usages

    def yield_usages(self, deformation: FloatArray) -> FloatArray:
        return self.first_yield.read(deformation, self.lengths)

    def free_load(self) -> FloatArray:
        return np.where(self.held, 0.0, self.load)

    def unloaded_history(self) -> list[State]:
        """The state of each group of fibres, and last the way each point bends."""
        walls, count = self.lengths.shape
        states = [group.initial_state(2 * count) for group in self.fibres]
        return [*states, (self.hinges.ways(np.zeros((walls, 2 * count))),)]

    def shear_forces(self, sums: FloatArray, pressure: FloatArray) -> tuple[FloatArray, FloatArray]:
        assert self.shear
        return forces_at(self.shear.stations, sums, self.lengths, self.fixed_ends)

    def shear_in_motion(
        self,
        sums: FloatArray,
        pressure: FloatArray,
        work: FloatArray,
        static: tuple[FloatArray, FloatArray],
    ) -> tuple[FloatArray, FloatArray]:
        assert self.shear
        stations = self.shear.stations
        return forces_in_motion(stations, sums, self.lengths, self.fixed_ends, *static, work)

    def resist(self, displacement: FloatArray, history: list[State]) -> Trial:
        deformation = self.deform(displacement)
        sums, reached = np.zeros((len(deformation), 5, deformation.shape[2])), []
        *states, (ways,) = history
        for group, state in zip(self.fibres, states, strict=True):
            strain = averaged = elements.fibre_strains(deformation, group.offset)
            if group.softening:
                mean = averaged_at_points(deformation, self.lengths, self.softening_length)
                averaged = elements.fibre_strains(mean, group.offset)
            stress, tangent, state = group.respond(strain, state, ways, averaged)
            elements.add_fibres(stress, tangent, group.area, group.offset, sums)
            reached.append(state)
        reached.append((self.hinges.ways(sums[:, elements.MOMENT]),))
        force, stiffness = self.assemble(displacement, sums)
        elements.restrain(force, stiffness, self.held)
        return Trial(
            force=force, stiffness=stiffness, deformation=deformation, sums=sums, history=reached
        )

    def uncracked_sums(self) -> FloatArray:
        """The sums over one section with every fibre at its stiffest."""
        sums = np.zeros((len(self.lengths), 5, 1))
        for group in self.fibres:
            tangent = group.greatest_modulus() * np.ones_like(group.area)
            elements.add_fibres(np.zeros_like(tangent), tangent, group.area, group.offset, sums)
        return sums

    def uncracked_stiffness(self) -> FloatArray:
        sums = np.repeat(self.uncracked_sums(), 2 * self.lengths.shape[1], axis=2)
        force, stiffness = elements.assemble(sums, self.lengths)
        elements.restrain(force, stiffness, self.held)
        return stiffness

    def trouble_spot(self, unbalance: FloatArray) -> str:
        size = np.nan_to_num(np.abs(unbalance), nan=np.inf, posinf=np.inf)
        nodes = size.reshape(-1, elements.PER_NODE).max(axis=1)
        element = int(np.argmax(np.minimum(nodes[1:], nodes[:-1]))) + 1
        where = f"element {element} of {len(nodes) - 1}"
        return f"The forces are furthest out of balance in {where}. {CHECK_THE_LAWS}"
