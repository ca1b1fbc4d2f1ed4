"""The finite-element model of the talk by Favier, Bertrand, Eckert and Naaim."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, ClassVar

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray, Mask, Number, columns, single
from structfrag.core.cautions import Caution
from structfrag.core.component import component
from structfrag.core.errors import UnsupportedError
from structfrag.core.fields import count, quantity
from structfrag.loads.base import Load
from structfrag.loads.distribution import PressureDistribution, panel_forces
from structfrag.mechanics.finite_elements.fibres import (
    Fibres,
    FibreSections,
    cut_fibres,
    softens,
    with_bounds,
    with_softening,
)
from structfrag.mechanics.finite_elements.path import Path
from structfrag.mechanics.finite_elements.stress_bounds import ultimate_states_of
from structfrag.mechanics.finite_elements.structure import Structure
from structfrag.mechanics.finite_elements.supported import MeshState
from structfrag.mechanics.meshes.layout import UP, layout_of
from structfrag.mechanics.meshes.lines import gauss_points, window_means
from structfrag.mechanics.meshes.side_view import POINTS, SideMesh
from structfrag.mechanics.strip.hinges import hinge_length
from structfrag.members.meshed import statics
from structfrag.members.meshed.base import MeshedMember
from structfrag.members.meshed.cautions import COARSE_MESH
from structfrag.members.meshed.results import CappedCapacity, CappedPushover
from structfrag.members.model import geometry_of
from structfrag.members.plane_stress.crack_band import crack_band
from structfrag.members.plane_stress.results import SideState, side_state
from structfrag.members.plane_stress.side_view import Block, SideGauge, SideView
from structfrag.members.validity import STOCKY
from structfrag.sections.cracking import cracking_moment
from structfrag.sections.parts import Bars, Layer, Part, mirrored, strain_bounds
from structfrag.sections.strengths import brittle_bounds

# A top is that of a crack if the pressure falls to this share of it within a few steps.
_DROP, _STEPS_OF_A_DROP = 0.9, 4
_BRITTLE = Caution(
    "sudden_crack",
    "The pressure drops suddenly after its peak, because a crack opens. If that crack is "
    "diagonal, the capacity can change by 10 % with the mesh. Name a shear model too, and repeat "
    "the analysis with twice as many elements.",
)
_HELD = Caution.remark(
    "plane_stress_held",
    "The elements would carry more than the plastic collapse load that the section's ultimate "
    "moments allow, because the reinforcement does not slip. The pushover is limited to 1.5 % "
    "above that load. The uncapped pressure is the capacity in bending without this limit.",
)
_CRACK_PATTERN = Caution(
    "crack_pattern",
    "The capacity depends on where the cracks form. A slightly different wall can crack in other "
    "places, and its capacity can then differ by about 15 %. Repeat the analysis with a slightly "
    "different thickness and with more elements, and use the lowest capacity.",
)
_USUAL_ELEMENTS = 80


@component("plane_stress")
class PlaneStress(MeshedMember):
    """A one-way wall seen from the side, in plane-stress finite elements, under a slow load.

    This is the only model that does not assume that plane sections remain plane. Its concrete must
    have a tensile strength.
    """

    assumptions: ClassVar[str] = (
        "The wall is modelled with quadratic plane-stress elements, and the reinforcement does "
        "not slip. The concrete cracks in the directions of the principal strains, and each crack "
        "dissipates the fracture energy. The wall fails when the first strain, averaged over a "
        "plastic hinge length, reaches its ultimate value, or when cracking has removed three "
        "quarters of its resistance. The model leaves out inertia, aggregate interlock, dowel "
        "action and large deflections."
    )
    figure_files: ClassVar[tuple[str, ...]] = ("side_view",)
    is_too_slow_to_sample: ClassVar[bool] = True
    mesh_dimensions: ClassVar[int] = 2

    elements: int = count(
        default=_USUAL_ELEMENTS, at_least=2, at_most=2000, doc="Number of elements along the span."
    )
    fracture_energy: Number | None = quantity(
        "N/m",
        default=None,
        typical=(10.0, 1e4),
        doc="Fracture energy of the concrete; by default derived from the compressive strength.",
    )

    if TYPE_CHECKING:

        def pushover(self, load: Load | None = None) -> CappedPushover[SideState]: ...
        def capacity(self, load: Load | None = None) -> CappedCapacity: ...

    def shape_flags(self) -> dict[str, Mask]:
        return {**super().shape_flags(), STOCKY: False}

    def mesh(self, distribution: PressureDistribution, walls: int) -> Structure:
        parts = self.section.parts()
        length = single(self.length)
        forces = panel_forces(distribution, self.length)
        edges = {**geometry_of(self).edges, "left": "free", "right": "free"}
        side = layout_of((1.0, length), edges, (), distribution).sides[UP]
        mesh = SideMesh(side, parts, self.elements)
        in_a_hinge = not self.limit_state.is_pointwise
        layers = with_softening(
            [cut_fibres([each], 1, 1)[0] for each in parts if isinstance(each, Layer)]
        )
        blocks = self._blocks(mesh, parts, layers)
        bars = [group for group in cut_fibres(parts, 1, 1) if not group.is_layer]
        states = ultimate_states_of(parts, self.section.axial_load, softens(layers))
        width = single(self.section.width)
        middle = mesh.depths[-1] / 2
        fibres = [
            attrs.evolve(group, area=group.area / width)
            for group in with_bounds([*layers, *bars], states, np.array([in_a_hinge]))
        ]
        per_metre = attrs.evolve(states, moment=states.moment / width)
        at_points = np.eye(len(mesh.x))[np.newaxis]
        means = window_means(mesh.dx, self._hinge(), is_mirrored=side.is_mirrored)[np.newaxis]
        bounds, brittle = strain_bounds(parts, 1, ultimate=True), brittle_bounds(parts, 1)
        shown_at = np.array([length if self.support == "cantilever" else length / 2])
        on_the_face = length * forces.position.ravel(), side.meshed * forces.force.ravel()
        axial_load = single(self.section.axial_load) / width
        return SideView(
            axial_load=axial_load,
            smoothing=window_means(mesh.dx, self._hinge(), is_mirrored=False)[np.newaxis],
            mesh=mesh,
            load=mesh.across(*on_the_face, depth=0.0)[np.newaxis],
            probe=mesh.across(shown_at, np.ones(1), depth=middle)[np.newaxis],
            axial_forces=mesh.along(axial_load)[np.newaxis] if axial_load else None,
            sections=FibreSections(fibres=fibres, ultimate_states=per_metre),
            blocks=blocks,
            bars=[mesh.lines(g.offset[0] + middle, g.area[0]) for g in fibres[len(layers) :]],
            edges=mesh.lines(bounds.depth[0], np.zeros(len(bounds.names))),
            ultimate=[
                SideGauge(bounds=bounds, means=means if in_a_hinge else at_points),
                *([SideGauge(bounds=brittle, means=at_points)] if brittle else []),
            ],
            first_yield=SideGauge(bounds=strain_bounds(parts, 1, ultimate=False), means=at_points),
        )

    def describe_state(self, structure: Any, state: MeshState) -> SideState:
        return side_state(structure, state)

    def state_flags(self, structure: Any, state: MeshState) -> dict[str, Mask]:
        is_coarse = np.diff(structure.mesh.cuts).max() > 2 * self._hinge()
        return {**super().state_flags(structure, state), COARSE_MESH: is_coarse}

    def _hinge(self) -> float:
        return single(hinge_length(self.section.parts(), self.length))

    def _blocks(self, mesh: SideMesh, parts: Sequence[Part], layers: list[Fibres]) -> list[Block]:
        energy = None if self.fracture_energy is None else single(self.fracture_energy)
        firsts = np.cumsum([0, *(len(part.edges) for part in parts)])
        own = [(p, int(at)) for p, at in zip(parts, firsts, strict=False) if isinstance(p, Layer)]
        is_filled = np.zeros(len(mesh.depths) - 1, dtype=bool)
        blocks = []
        for (layer, edge), fibres in zip(own, layers, strict=True):
            rows = mesh.rows_of(single(layer.top), single(layer.bottom))
            is_filled[rows] |= single(layer.width) > 0
            shape = len(rows), len(mesh.cuts) - 1, POINTS, POINTS
            depth = gauss_points(mesh.depths, POINTS)[0][rows, None, :, None]
            sizes = np.diff(mesh.cuts)[:, None, None], np.diff(mesh.depths)[rows, None, None, None]
            by_point: FloatArray = np.array([np.broadcast_to(s, shape).ravel() for s in sizes])
            own_cells, slopes = mesh.quadrilaterals(rows, single(layer.width / self.section.width))
            blocks.append(
                Block(
                    cells=own_cells,
                    slopes=slopes,
                    offset=np.broadcast_to(depth - mesh.depths[-1] / 2, shape).reshape(1, -1),
                    band=crack_band(layer, fibres, by_point, energy, self._hinge()),
                    edge=edge,
                )
            )
        if not is_filled.all():
            problem = "must have layers through its whole thickness in the plane_stress model."
            raise UnsupportedError(problem, field="member.section")
        return blocks

    def _real_moments(self) -> FloatArray:
        """The greater of the ultimate and the cracking moment, in sagging and in hogging.

        The elements can carry more. Their bars do not slip, and so yield while the crack is narrow
        and still carries tension, the more so the finer the mesh.
        """
        parts, load = self.section.parts(), self.section.axial_load
        cracking = [
            cracking_moment([each for each in seen if isinstance(each, Layer)], 1, load)
            for seen in (parts, mirrored(parts))
        ]
        ultimate = ultimate_states_of(parts, load, np.zeros(1, dtype=bool)).moment
        return np.asarray(np.maximum(ultimate, columns(cracking, 1)))

    def _pushover(
        self, path: Path, distribution: PressureDistribution
    ) -> CappedPushover[SideState]:
        most: FloatArray = np.full(1, np.inf)
        if has_bars := any(isinstance(each, Bars) for each in self.section.parts()):
            most = statics.collapse_load(self, self._real_moments(), distribution)
        found = self._capped_pushover(path, distribution, statics.HELD_AT * most)
        pressure = found.pressure[0]
        # Of a curve that is held, this is the last point at its top.
        top = np.flatnonzero(pressure > (1 - 1e-9) * pressure.max())[-1]
        cracks = bool(pressure[top : top + _STEPS_OF_A_DROP].min() < _DROP * pressure[top])
        uncapped = found.uncapped_pressure
        is_held = uncapped > statics.HELD_AT * most
        # On a coarse mesh another pattern of cracks can take even a capped wall under its cap.
        scatters = (uncapped < most) | (self.elements < _USUAL_ELEMENTS)
        scatters &= has_bars & path.supported.softens()
        return attrs.evolve(
            found,
            governed_by="cracking" if cracks else found.governed_by,
            flags={**found.flags, _BRITTLE: cracks, _HELD: is_held, _CRACK_PATTERN: scatters},
        )
