"""What the fibre beam reports beyond what every member does."""

from collections.abc import Sequence

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray, PerWall, PerWallText
from structfrag.core.described import Columns, output
from structfrag.core.results import Result
from structfrag.core.views import Axis, Figure, Line
from structfrag.mechanics.finite_elements.energy_balance import Energy
from structfrag.members.results import Pushover, Response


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


@attrs.frozen(kw_only=True, eq=False)
class BeamPushover(Pushover):
    """The pushover of a fibre beam. `state` is the beam at collapse."""

    state: BeamState = attrs.field(repr=False)


@attrs.frozen(kw_only=True, eq=False)
class BeamResponse(Response):
    """The time response of a fibre beam.

    `state` is the beam at the time step of greatest utilisation, and `governed_by` names the part
    of the section that has that utilisation.
    """

    state: BeamState = attrs.field(repr=False)
    energy: Energy
    governed_by: PerWallText = output()
