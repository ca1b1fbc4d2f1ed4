"""One strip in plane stress, and its resistance to a displacement."""

from typing import ClassVar

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray, IntArray
from structfrag.materials.base import State
from structfrag.mechanics.finite_elements import rotating_crack
from structfrag.mechanics.finite_elements.fibres import Fibres, FibreSections
from structfrag.mechanics.finite_elements.structure import Precision, Structure, Trial
from structfrag.mechanics.meshes.cells import Cells
from structfrag.mechanics.meshes.side_view import POINTS, SideMesh
from structfrag.members.plane_stress.crack_band import CrackBand
from structfrag.sections.parts import StrainBounds


@attrs.frozen(kw_only=True, eq=False)
class Block:
    """The cells of one layer. `offset` is that of each point from mid-thickness."""

    cells: Cells
    slopes: Cells
    offset: FloatArray
    band: CrackBand | None
    # The column of the layer's first edge among the limits.
    edge: int


@attrs.frozen(kw_only=True, eq=False)
class SideGauge:
    """`means` averages strains along the span. Each edge of a part is judged by its strain along
    the span, and the inside of each layer by its principal strains."""

    bounds: StrainBounds
    means: FloatArray


@attrs.frozen(kw_only=True, eq=False)
class SideView(Structure):
    """A strip of unit width. Its fibres are those of the `blocks`, then those of the `bars`.

    The deformation is the displacement itself, and `sums` are the stresses of the blocks.
    """

    # Cracks open and close in nearly every iteration, so the search is cautious and less exact.
    precision: ClassVar[Precision] = Precision(
        energy=1e-3,
        balance=0.2,
        strength=0.25,
        peak=0.02,
        landing=5e-3,
        stiffening=(1e-4, 0.1),
        shortest=0.01,
        reach=0.02,
        evaluations=400,
        exhausted=0.25,
    )

    mesh: SideMesh
    blocks: list[Block]
    bars: list[Cells]
    edges: Cells
    sections: FibreSections
    axial_load: float
    # The matrix that averages the slope for the second-order effect of that load.
    smoothing: FloatArray
    ultimate: list[SideGauge]
    first_yield: SideGauge

    def lateral(self) -> IntArray:
        return self.mesh.lateral()

    def limit_names(self) -> tuple[str, ...]:
        return self.first_yield.bounds.names

    def strain_usages(self, deformation: FloatArray) -> FloatArray:
        return np.asarray(np.max([self._read(each, deformation) for each in self.ultimate], axis=0))

    def yield_usages(self, deformation: FloatArray) -> FloatArray:
        return self._read(self.first_yield, deformation)

    def unloaded_history(self) -> list[State]:
        """The state of each group of fibres, the way each section bends, and the stresses."""
        points = [2 * block.cells.weights.size for block in self.blocks]
        points += [len(self.mesh.x)] * len(self.bars)
        states = [
            group.initial_state(n) for group, n in zip(self.sections.fibres, points, strict=True)
        ]
        straight = self.sections.ultimate_states.ways(np.zeros((1, len(self.mesh.x))))
        stresses = [np.zeros(block.offset.shape) for block in self.blocks]
        return [*states, (straight,), tuple(stresses)]

    def weakened(self, history: list[State], trial: Trial) -> tuple[list[State], FloatArray]:
        states, lost = super().weakened(history, trial)
        return [*states[:-1], trial.history[-1]], lost

    def resist(self, displacement: FloatArray, history: list[State]) -> Trial:
        *states, (ways,), last_stresses = history
        force, stiffness = (
            np.zeros(displacement.shape),
            np.zeros((1, self.mesh.size, self.mesh.band)),
        )
        moment = np.zeros(len(self.mesh.x))
        groups = zip(self.sections.fibres, states, strict=True)
        stresses, reached = [], []
        for block, (group, state) in zip(self.blocks, groups, strict=False):
            stress, tangent, state = _respond(
                block, group, block.cells.strains(displacement), state
            )
            block.cells.add_forces(stress, force)
            block.cells.add_stiffness(tangent, stiffness)
            moment += self._over_the_section(block, stress[:, 0] * block.offset)
            stresses.append(stress)
            reached.append(state)
        for cells, (group, state) in zip(self.bars, groups, strict=True):
            strain = cells.strains(displacement)[:, 0]
            pull, slope, state = group.respond(strain, state, ways, strain)
            cells.add_forces(pull[:, np.newaxis], force)
            cells.add_stiffness(slope[:, np.newaxis, np.newaxis], stiffness)
            moment += (group.area * group.offset)[0] @ pull.reshape(-1, len(moment))
            reached.append(state)
        if self.axial_load:
            self._add_second_order(displacement, last_stresses, force)
        bent = self.sections.ultimate_states.ways(moment[np.newaxis])
        reached += [(bent,), tuple(each[:, 0] for each in stresses)]
        sums = np.concatenate(stresses, axis=2)
        return Trial(
            force=force, stiffness=stiffness, deformation=displacement, sums=sums, history=reached
        )

    def uncracked_stiffness(self) -> FloatArray:
        matrix = np.zeros((1, self.mesh.size, self.mesh.band))
        all_cells = [*(block.cells for block in self.blocks), *self.bars]
        for cells, group in zip(all_cells, self.sections.fibres, strict=True):
            tangent = rotating_crack.elastic(group.greatest_modulus() * np.ones(cells.weights.size))
            cells.add_stiffness(tangent if group.is_layer else tangent[:, :1, :1], matrix)
        return matrix

    def place_of(self, unknown: int) -> str:
        return f"at a height of {self.mesh.place_of(unknown):.2f} m"

    def on_grid(self, values: FloatArray) -> FloatArray:
        """The points of a block, on the last axis, as a row for each depth."""
        by_cell = values.reshape(*values.shape[:-1], -1, len(self.mesh.cuts) - 1, POINTS, POINTS)
        return by_cell.swapaxes(-2, -3).reshape(*values.shape[:-1], -1, len(self.mesh.x))

    def _over_the_section(self, block: Block, values: FloatArray) -> FloatArray:
        weighted = self.on_grid(values.ravel() * block.cells.weights.ravel())
        return np.asarray(weighted.sum(axis=0) / self.mesh.dx)

    def _add_second_order(self, total: FloatArray, stresses: State, force: FloatArray) -> None:
        """The axial load acts on the mean slope of the zone that was last in compression.

        Acting on each point's own slope, it would buckle every piece that cracks have cut loose.
        """
        pushed = [(-stress).clip(1.0) for stress in stresses]
        pairs = list(zip(self.blocks, pushed, strict=True))
        whole = sum(self._over_the_section(block, own) for block, own in pairs)
        turned = sum(self._over_the_section(b, own * b.slopes.strains(total)) for b, own in pairs)
        shear = -self.axial_load * (self.smoothing[0] @ np.divide(turned, whole)) / whole
        for block, own in pairs:
            spread = own.reshape(-1, len(shear) // POINTS, POINTS, POINTS)
            block.slopes.add_forces(
                (spread * shear.reshape(-1, 1, POINTS)).reshape(1, 1, -1), force
            )

    def _read(self, gauge: SideGauge, displacement: FloatArray) -> FloatArray:
        lines = self.edges.strains(displacement).reshape(-1, len(self.mesh.x)) @ gauge.means[0].T
        most, least = lines.max(axis=1), lines.min(axis=1)
        for block in self.blocks:
            values, _ = rotating_crack.principal(block.cells.strains(displacement)[:, np.newaxis])
            inside = self.on_grid(values[0, 0]) @ gauge.means[0].T
            most[block.edge] = max(most[block.edge], inside.max())
            least[block.edge] = min(least[block.edge], inside.min())
        usages = np.maximum(most / gauge.bounds.tension, -least / gauge.bounds.compression)
        return np.asarray(usages.clip(0))


def _respond(
    block: Block, group: Fibres, strain: FloatArray, state: State
) -> tuple[FloatArray, FloatArray, State]:
    values, turn = rotating_crack.principal(strain[:, np.newaxis])
    flat = values.reshape(1, -1)
    in_the_law = block.band.law_strains(values, turn).reshape(1, -1) if block.band else flat
    *law, state = group.respond(flat, state, np.zeros(flat.shape), in_the_law)
    stress, tangent = (np.reshape(each, values.shape) for each in law)
    found = rotating_crack.in_plane(values, turn, stress, tangent)[:, 0]
    return found[:, :3], found[:, rotating_crack.TANGENT], state
