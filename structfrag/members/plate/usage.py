"""How near the strains of a plate are to their limits.

At the corner of an opening the strain at a point grows without end as the mesh is refined, so every
limit is judged on a mean.
"""

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray
from structfrag.mechanics.finite_elements.rotating_crack import principal
from structfrag.mechanics.meshes.layout import ACROSS, UP
from structfrag.mechanics.meshes.plate import Mesh
from structfrag.sections.parts import StrainBounds

# The direction of a layer, which acts along its principal strains.
IN_PLANE = -1


@attrs.frozen(kw_only=True, eq=False)
class PlateGauge:
    """Measures the strains of a plate against their limits.

    `ways` has the direction of each edge of `bounds`.

    With `in_a_hinge`, strains are averaged over a square of side `window`. Otherwise they are
    averaged along a line of that length, either way, which keeps the peak across a fixed edge.
    """

    bounds: StrainBounds
    ways: tuple[int, ...]
    window: float
    in_a_hinge: bool

    @property
    def names(self) -> tuple[str, ...]:
        return self.bounds.names

    def _strains(self, deformation: FloatArray) -> FloatArray:
        """The strains at each point. The axes are wall, edge, greatest or least, and point."""
        depth = self.bounds.depth[..., np.newaxis, np.newaxis]
        offset = depth - depth.max(axis=1, keepdims=True) / 2
        in_plane = deformation[:, np.newaxis, :3] + offset * deformation[:, np.newaxis, 3:]
        strains = principal(in_plane)[0]
        for edge, way in enumerate(self.ways):
            if way != IN_PLANE:
                strains[:, edge] = in_plane[:, edge, way, np.newaxis]
        return strains

    def means(self, deformation: FloatArray, mesh: Mesh) -> FloatArray:
        """The strains that are judged, on the grid. The axes are wall, edge, pull or push, row and
        column."""
        grid = mesh.on_grid(self._strains(deformation) * [[1.0], [-1.0]])
        across = mesh.averaged(grid, ACROSS, self.window)
        up = mesh.averaged(across if self.in_a_hinge else grid, UP, self.window)
        return up if self.in_a_hinge else np.maximum(across, up)

    def read(self, deformation: FloatArray, mesh: Mesh) -> FloatArray:
        """The greatest strain over its limit, for each of `names`."""
        pulled, pushed = np.moveaxis(self.means(deformation, mesh).max(axis=(3, 4)), 2, 0)
        usages = np.maximum(pulled / self.bounds.tension, pushed / self.bounds.compression)
        return np.asarray(usages.clip(0))
