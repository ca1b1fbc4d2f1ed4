"""What the fibre beam reports beyond what every member does."""

from collections.abc import Sequence

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray, PerWall
from structfrag.core.described import Columns, output
from structfrag.core.results import Result
from structfrag.core.views import Axis, Figure, Line
from structfrag.mechanics.finite_elements.beams import MOMENT
from structfrag.mechanics.finite_elements.supported import MeshState
from structfrag.mechanics.meshes.beam_elements import DEFLECTION, GAUSS_POINTS, PER_NODE, SLOPE
from structfrag.members.fibre_beam.beam import Beam


@attrs.frozen(kw_only=True, eq=False, repr=False)
class BeamState(Result):
    """The beam at one instant. Deflection is in the direction of the load.

    Curvature and moment are positive where the loaded face is compressed. Both kinds of reaction
    have one entry for each end, and the forces are positive against the load.
    """

    pressure: PerWall = output("Pa")
    nodes: FloatArray
    deflection: FloatArray
    points: FloatArray
    curvature: FloatArray
    moment: FloatArray
    axial_strain: FloatArray
    fibre_offset: FloatArray
    reaction_force: FloatArray
    reaction_moment: FloatArray

    @property
    def fibre_strain(self) -> FloatArray:
        """The strain at each of `points` (last axis but one) and each of `fibre_offset`."""
        bending = self.curvature[..., np.newaxis] * self.fibre_offset[..., np.newaxis, :]
        return self.axial_strain[..., np.newaxis] + bending

    @property
    def shear(self) -> FloatArray:
        """The shear force in each element, from the slope of the moment."""
        return np.diff(self.moment)[..., ::2] / np.diff(self.points)[..., ::2]

    def table_columns(self) -> Columns:
        return self.by_point(points="m", curvature="1/m", moment="N m", axial_strain="")

    def figures(self) -> Sequence[Figure]:
        return [
            Figure(
                f"The fibre beam at failure: {axis.label.lower()}.",
                Axis("Position", "m"),
                axis,
                [Line(position, values)],
                file="beam",
            )
            for axis, position, values in (
                (Axis("Deflection", "m"), self.nodes, self.deflection),
                (Axis("Curvature", "1/m"), self.points, self.curvature),
                (Axis("Moment", "N m"), self.points, self.moment),
            )
        ]


def beam_state(beam: Beam, state: MeshState) -> BeamState:
    """The unknowns of a beam as quantities that an engineer reads."""
    assert state.reactions is not None
    walls = len(state.pressure)
    nodes = np.pad(beam.lengths.cumsum(axis=1), ((0, 0), (1, 0)))
    points = nodes[:, :-1, np.newaxis] + beam.lengths[..., np.newaxis] * GAUSS_POINTS
    ends = state.reactions.reshape(walls, -1, PER_NODE)[:, [0, -1]]
    return BeamState(
        pressure=state.pressure,
        nodes=nodes,
        deflection=state.displacement[:, DEFLECTION::PER_NODE],
        points=points.reshape(walls, -1),
        curvature=state.deformation[:, 1],
        moment=state.sums[:, MOMENT],
        axial_strain=state.deformation[:, 0],
        fibre_offset=np.hstack([group.offset for group in beam.sections.fibres]),
        reaction_force=ends[..., DEFLECTION],
        reaction_moment=ends[..., SLOPE] * [-1, 1],
    )
