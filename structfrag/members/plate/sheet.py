"""One meshed plate, and its resistance to a displacement.

Its arrays have a row for each copy of the wall, as a search for the capacity tries several pulses.
"""

from typing import ClassVar

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray, IntArray
from structfrag.integrators.system import ForceTolerances
from structfrag.materials.base import State
from structfrag.mechanics.finite_elements import rotating_crack
from structfrag.mechanics.finite_elements.fibres import Fibres
from structfrag.mechanics.finite_elements.structure import Precision, Structure, Trial
from structfrag.mechanics.meshes.layout import ACROSS, UP
from structfrag.mechanics.meshes.plate import TETHER, Mesh
from structfrag.members.plate.layers import PlateSections
from structfrag.members.plate.usage import IN_PLANE, PlateGauge


@attrs.frozen(kw_only=True, eq=False)
class Sheet(Structure):
    """A meshed plate. `sums` are the three forces and the three moments, per metre.

    `window` is the length over which strains are averaged. Unless it `assembles`, the stiffness of
    a trial is zero, and is left to be formed from its `tangents`.
    """

    precision: ClassVar[Precision] = Precision(
        energy=1e-7,
        balance=1e-2,
        strength=0.02,
        peak=2e-3,
        landing=1e-3,
        shortest=1e-5,
        step=1e-2,
        longest_step=0.02,
        search=3e-3,
    )
    _in_shear: ClassVar = ForceTolerances(change=0.2, least_pace=0.2)

    mesh: Mesh
    sections: PlateSections
    mass_per_area: float
    window: float
    ultimate: PlateGauge
    first_yield: PlateGauge
    brittle: PlateGauge | None
    tether: FloatArray | float = 0.0
    assembles: bool = True

    def tethered(self) -> "Sheet":
        return attrs.evolve(self, tether=TETHER * self.uncracked_stiffness()[..., 0])

    def strained_by(self, displacement: FloatArray) -> FloatArray:
        return self.mesh.cells.strains(displacement)

    def mass_matrix(self) -> FloatArray:
        return self.mesh.mass_matrix(self.mass_per_area)

    def lateral(self) -> IntArray:
        return np.unique(self.mesh.numbers[2][self.mesh.numbers[2] >= 0])

    def shown(self, displacement: FloatArray) -> FloatArray:
        return self.mesh.greatest_deflection(displacement)

    def limit_names(self) -> tuple[str, ...]:
        return self.ultimate.names

    def strain_usages(self, deformation: FloatArray) -> FloatArray:
        usages = self.ultimate.read(deformation, self.mesh)
        if self.brittle:
            return np.maximum(usages, self.brittle.read(deformation, self.mesh))
        return usages

    def yield_usages(self, deformation: FloatArray) -> FloatArray:
        return self.first_yield.read(deformation, self.mesh)

    def unloaded_history(self) -> list[State]:
        """The state of each group of fibres, and last the way each point bends, across and up."""
        points = self.mesh.points
        straight = self.sections.ultimate_states.ways(np.zeros((len(self.load), points)))
        return [*(group.initial_state(points) for group in self.sections.fibres), (straight,) * 2]

    def resist(self, displacement: FloatArray, history: list[State]) -> Trial:
        sections, deformation = self.sections, self.strained_by(displacement)
        *states, bent = history
        # The stresses and their tangent, times the offset to the powers 0, 1 and 2.
        moments = np.zeros((len(deformation), 3, 9, self.mesh.points))
        reached = []
        for group, way, state in zip(sections.fibres, sections.ways, states, strict=True):
            if way == IN_PLANE:
                reached.append(self._add_layers(group, deformation, state, bent[UP], moments))
            else:
                reached.append(_add_bars(group, way, deformation, state, bent[way], moments))
        sums = moments[:, :2, :3].reshape(len(moments), 6, -1)
        limits = sections.ultimate_states_across, sections.ultimate_states
        reached.append(tuple(limits[way].ways(sums[:, 3 + way].copy()) for way in (ACROSS, UP)))
        tangents = moments[:, _POWERS, _ENTRIES]
        stiffness = np.broadcast_to(0.0, (*displacement.shape, self.mesh.band))
        if self.assembles:
            stiffness = self.assembled(tangents)
        force = np.zeros(displacement.shape)
        self.mesh.cells.add_forces(sums, force)
        return Trial(
            force=force,
            stiffness=stiffness,
            deformation=deformation,
            sums=sums,
            history=reached,
            tangents=tangents,
        )

    def uncracked_stiffness(self) -> FloatArray:
        moments = np.zeros((len(self.load), 3, 9, self.mesh.points))
        for group, way in zip(self.sections.fibres, self.sections.ways, strict=True):
            stiffness = (_weights(group).sum(axis=2) * group.greatest_modulus())[..., np.newaxis]
            if way == IN_PLANE:
                # Each layer is there twice, and the modulus in shear is half that in tension.
                moments[:, :, 3:6] += stiffness[..., np.newaxis] * [[0.5], [0.5], [0.25]]
            else:
                moments[:, :, 3 + way] += stiffness
        return self.assembled(moments[:, _POWERS, _ENTRIES])

    def place_of(self, unknown: int) -> str:
        x, y = self.mesh.place_of(unknown)
        return f"{x:.2f} m from the left edge and {y:.2f} m from the bottom"

    def assembled(self, tangents: FloatArray) -> FloatArray:
        matrix = np.zeros((len(tangents), self.mesh.size, self.mesh.band))
        self.mesh.cells.add_stiffness(tangents, matrix)
        matrix[..., 0] += self.tether
        return matrix

    def _add_layers(
        self,
        group: Fibres,
        deformation: FloatArray,
        state: State,
        bent: FloatArray,
        moments: FloatArray,
    ) -> State:
        walls = len(deformation)
        offset = group.offset[:, ::2, np.newaxis, np.newaxis]
        values, turn = rotating_crack.principal(
            deformation[:, np.newaxis, :3] + offset * deformation[:, np.newaxis, 3:]
        )
        averaged = values
        if group.softening:
            grid = self.mesh.averaged(self.mesh.on_grid(values), ACROSS, self.window)
            averaged = self.mesh.off_grid(self.mesh.averaged(grid, UP, self.window))
        *law, state = group.respond(
            values.reshape(walls, -1), state, bent, averaged.reshape(walls, -1)
        )
        stress, tangent = (np.reshape(each, values.shape) for each in law)
        layers = rotating_crack.in_plane(values, turn, stress, tangent)
        summed = _weights(group)[..., ::2] @ layers.reshape(walls, offset.shape[1], -1)
        moments += summed.reshape(moments.shape)
        return state


_POWERS = np.kron([[0, 1], [1, 2]], np.ones((3, 3), dtype=int))
_ENTRIES = np.tile(rotating_crack.TANGENT, (2, 2))


def _weights(group: Fibres) -> FloatArray:
    """The areas times the offsets to the powers 0, 1 and 2. The axes are wall, power and fibre."""
    return group.area[:, np.newaxis] * group.offset[:, np.newaxis] ** np.arange(3)[:, np.newaxis]


def _add_bars(
    group: Fibres,
    way: int,
    deformation: FloatArray,
    state: State,
    bent: FloatArray,
    moments: FloatArray,
) -> State:
    offset = group.offset[..., np.newaxis]
    strain = deformation[:, np.newaxis, way] + offset * deformation[:, np.newaxis, 3 + way]
    flat, weights = strain.reshape(len(strain), -1), _weights(group)
    stress, tangent, state = group.respond(flat, state, bent, flat)
    moments[:, :, way] += weights @ stress.reshape(strain.shape)
    moments[:, :, 3 + way] += weights @ tangent.reshape(strain.shape)
    return state
