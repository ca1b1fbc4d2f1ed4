"""What the plane-stress model reports beyond what every member does."""

from collections.abc import Sequence

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray, PerWall
from structfrag.core.described import Columns, output
from structfrag.core.results import Result
from structfrag.core.views import Axis, Figure, Map
from structfrag.mechanics.finite_elements.rotating_crack import principal
from structfrag.mechanics.finite_elements.supported import MeshState
from structfrag.mechanics.meshes.lines import folded, interpolation
from structfrag.members.plane_stress.side_view import SideView

_PIXELS = 400, 30
_MAPS = {
    "stress": ("Stress along the span", "Pa"),
    "shear_stress": ("Shear stress", "Pa"),
    "crack_strain": ("Major principal strain", ""),
}


@attrs.frozen(kw_only=True, eq=False, repr=False)
class SideState(Result):
    """The layers at one instant, with a row for each `depth` and a column for each `position`."""

    pressure: PerWall = output("Pa")
    position: FloatArray
    depth: FloatArray
    stress: FloatArray
    shear_stress: FloatArray
    crack_strain: FloatArray

    def table_columns(self) -> Columns:
        x, z = np.broadcast_arrays(self.position[..., np.newaxis, :], self.depth[..., np.newaxis])
        fields = {"position": (x, "m"), "depth": (z, "m")}
        fields |= {name: (getattr(self, name), unit) for name, (_, unit) in _MAPS.items()}
        if np.ndim(self.pressure):
            fields = {"wall": (np.arange(x.size).reshape(x.shape) // x[0].size, "")} | fields
        return {name: (values.ravel(), unit) for name, (values, unit) in fields.items()}

    def figures(self) -> Sequence[Figure]:
        if np.ndim(self.pressure):
            return []
        depth = Axis("Depth from the loaded face", "m", limits=(self.depth[[0, -1]].sum(), 0))
        return [
            Figure(
                f"The side view at failure: {label.lower()}.",
                Axis("Position", "m"),
                depth,
                [Map(self.position, self.depth, getattr(self, name), label, unit)],
                file="side_view",
            )
            for name, (label, unit) in _MAPS.items()
        ]


def side_state(view: SideView, state: MeshState) -> SideState:
    """The stresses and strains of one wall on a regular grid."""
    side, thickness = view.mesh.side, view.mesh.depths[-1]
    position, depth = (
        (np.arange(pixels) + 0.5) / pixels * size
        for pixels, size in zip(_PIXELS, (side.length, thickness), strict=True)
    )
    meshed = folded(position, side.length, is_mirrored=side.is_mirrored)
    offsets = view.on_grid(np.hstack([block.offset for block in view.blocks]))[0, :, 0]
    order = np.argsort(offsets)
    through = interpolation(depth - thickness / 2, offsets[order])
    along = interpolation(meshed, view.mesh.x)
    strains = [block.cells.strains(state.deformation) for block in view.blocks]
    cracks = principal(np.concatenate(strains, axis=2)[:, np.newaxis])[0][:, 0, 0]
    stress, shear, crack_strain = (
        through @ view.on_grid(each)[:, order] @ along.T
        for each in (state.sums[:, 0], state.sums[:, 2], cracks)
    )
    return SideState(
        pressure=state.pressure,
        position=position[np.newaxis],
        depth=depth[np.newaxis],
        stress=stress,
        shear_stress=shear * np.where(meshed == position, 1.0, -1.0),
        crack_strain=crack_strain,
    )
