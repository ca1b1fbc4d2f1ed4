"""What an elastic analysis takes and gives. All forces are for each metre of wall."""

from collections.abc import Mapping

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray, IntArray
from structfrag.core.calculation import Calculation
from structfrag.loads.distribution import PressureDistribution

VERTICAL, HORIZONTAL = "vertical", "horizontal"
FACES = "far", "loaded"
# An edge that the bars of each direction run towards.
EDGE_OF = {VERTICAL: "bottom", HORIZONTAL: "left"}
# The length of a mean along a section: of a moment in thicknesses, of a shear force in effective
# depths.
MEAN_OF_A_MOMENT, MEAN_OF_A_SHEAR = 2.0, 4.0
_OWN_MODEL = "elastic analysis by the wall's own model"


@attrs.frozen(kw_only=True)
class Actions:
    """The design `pressure`, and the design `force` of an impact on a square of side `size`.

    A strip spreads that force over `width`. `control` has the distance from each supported edge to
    the first section that is checked in shear. With its `thickness` and its effective `depths` by
    direction, a strip also finds the forces around the impact by plate theory.
    """

    distribution: PressureDistribution
    pressure: float
    control: Mapping[str, float]
    force: float = 0.0
    size: float = 0.0
    width: float = 1.0
    thickness: float = 0.0
    depths: Mapping[str, float] = attrs.field(factory=dict)


@attrs.frozen(kw_only=True, eq=False)
class Moments:
    """The moments that the bars of one direction carry, with a row for each `y` and a column for
    each `x`. `axial` is the compression in that direction.

    `greatest` has an axis for each of FACES in tension, and is the envelope of all positions of the
    impact. `position` is the index of the position that gives each value.
    """

    x: FloatArray
    y: FloatArray
    axial: FloatArray
    greatest: FloatArray
    position: IntArray


@attrs.frozen(kw_only=True, eq=False)
class Shears:
    """The shear forces across the sections of one direction that may govern.

    Each entry is one `section` at (`x`, `y`), one `position` of the impact, and the index of one
    `face` in tension. `share` is the part of the `force` that counts for that face. `from_pressure`
    is the pressure's part of the force, and `along` is the shear force in the other direction.
    """

    section: IntArray
    x: FloatArray
    y: FloatArray
    axial: FloatArray
    position: IntArray
    face: IntArray
    share: FloatArray
    force: FloatArray
    from_pressure: FloatArray
    along: FloatArray
    moment: FloatArray


@attrs.frozen(kw_only=True)
class Reaction:
    """The greatest `force` and fixing `moment` for each metre of an edge, with the impact.

    `pressure_force` is the greatest force without the impact. `total` and `pressure_total` are the
    forces on the whole edge, which a strip does not have.
    """

    force: float
    pressure_force: float
    moment: float
    total: float | None = None
    pressure_total: float | None = None


@attrs.frozen(kw_only=True, eq=False)
class Places:
    """The positions of the impact: a row of `centres` and of `sides` for each, with x and y.

    `in_flow` is the share of the force that acts at each, and `for_shear` is that in the check of
    shear. For shear, some are moved out of the flow to just beyond a support's control section.
    """

    centres: FloatArray
    sides: FloatArray
    in_flow: FloatArray
    for_shear: FloatArray


class ElasticForces:
    """The result of an elastic analysis. `moments` and `shears` are by direction of the bars.

    `greatest_intensity` is the greatest local pressure over the load's pressure. A strip with an
    impact also has the forces of an `endless_wall`, which hold wherever they are the greater.
    """

    endless_wall: "ElasticForces | None" = None
    breadth: float
    places: Places
    greatest_intensity: float
    moments: Mapping[str, Moments]
    shears: Mapping[str, Shears]
    reactions: Mapping[str, Reaction]

    def explain_moment(
        self, lines: Calculation, direction: str, face: int, point: tuple[int, int]
    ) -> None:
        """Add the lines that lead to the moment M1 at one point of `moments`."""
        moment = self.moments[direction].greatest[face][point]
        lines.add("First-order moment", "M1", moment, "kN m/m", _OWN_MODEL, "5.4")

    def explain_shear(self, lines: Calculation, direction: str, entry: int) -> None:
        """Add the lines that lead to the shear force VEd of one entry of `shears`."""
        shears = self.shears[direction]
        lines.add("Moment at the section", "M", abs(shears.moment[entry]), "kN m/m", _OWN_MODEL)
        lines.add("Design shear force", "VEd", shears.force[entry], "kN/m", _OWN_MODEL, "6.2.1")

    def place(self, x: float, y: float) -> str:
        """A point of the wall in words."""
        across = f" and {x:.2f} m from the left edge" if np.isfinite(self.breadth) else ""
        return f"{y:.2f} m above the foot{across}"


def not_spared(within: FloatArray, shear: FloatArray) -> FloatArray:
    """What a control section adds to its `shear` force for the load `within` its distance.

    Only a spread load goes straight to the support, so the force is never less than that load.
    The load has the sign of the shear force beside its support.
    """
    return np.where(np.abs(shear) < np.abs(within), within - shear, 0.0)
