"""The yield point, the ultimate point and the moment-curvature curve of a section."""

from collections.abc import Sequence

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray, Label, PerWall, PerWallText, Quantity, per_wall
from structfrag.core.batch import among, map_arrays
from structfrag.core.described import Columns, output
from structfrag.core.errors import UnsupportedError
from structfrag.core.results import Result
from structfrag.core.views import Axis, Figure, Line
from structfrag.sections.equilibrium import NO_BOUND, Bending, bend
from structfrag.sections.parts import Part, strain_bounds, thickness_of
from structfrag.sections.resultants import pieces_of

# The search for a limit gives up at this difference of strain between the faces.
_MOST_STRAIN = 10.0
_POINTS_FOR_AREA, _POINTS_FOR_PEAK = 25, 80


@attrs.frozen(kw_only=True, eq=False)
class BendingLimits(Result):
    """The points of first yield and failure of a section.

    `yielded_by` and `governed_by` name the part that yields first and the part that fails first.
    """

    yield_moment: PerWall = output("N m")
    yield_curvature: PerWall = output("1/m")
    yielded_by: PerWallText = output()
    ultimate_moment: PerWall = output("N m")
    ultimate_curvature: PerWall = output("1/m")
    governed_by: PerWallText = output()


@attrs.frozen(kw_only=True, eq=False)
class MomentCurvature(BendingLimits):
    """The moment-curvature curve up to failure. It passes through both limits exactly."""

    curvature: FloatArray = attrs.field(repr=False)
    moment: FloatArray = attrs.field(repr=False)

    def table_columns(self) -> Columns:
        return self.by_point(curvature="1/m", moment="N m")

    def figures(self) -> Sequence[Figure]:
        marks = [Line(self.curvature, self.moment)] + [
            Line(np.ravel(curvature), np.ravel(moment), label, marker, "0.15")
            for curvature, moment, label, marker in (
                (self.yield_curvature, self.yield_moment, "First yield", "o"),
                (self.ultimate_curvature, self.ultimate_moment, "Failure", "X"),
            )
        ]
        axes = Axis("Curvature", "1/m"), Axis("Moment", "N m")
        return [Figure("Moment against curvature.", *axes, marks, legend="lower right")]


def limit_point(
    parts: Sequence[Part], walls: int, axial_load: Quantity, *, ultimate: bool
) -> tuple[Bending, Label]:
    """The state at first yield or at failure, and the part that reaches it."""
    bounds = strain_bounds(parts, walls, ultimate=ultimate)
    state = bend(pieces_of(parts, walls), bounds, _MOST_STRAIN / thickness_of(parts), axial_load)
    if np.any(state.governing == NO_BOUND):
        raise UnsupportedError(
            "the section never fails in bending. Give one of its materials an ultimate strain."
        )
    return state, np.array(bounds.names, dtype=object)[state.governing]


def bending_limits(parts: Sequence[Part], walls: int, axial_load: Quantity) -> BendingLimits:
    """The yield and ultimate points of a flat batch."""
    first, yielded_by = limit_point(parts, walls, axial_load, ultimate=False)
    last, governed_by = limit_point(parts, walls, axial_load, ultimate=True)
    return BendingLimits(
        yield_moment=first.moment,
        yield_curvature=first.curvature,
        yielded_by=yielded_by,
        ultimate_moment=last.moment,
        ultimate_curvature=last.curvature,
        governed_by=governed_by,
    )


def moment_curvature(
    parts: Sequence[Part], walls: int, axial_load: Quantity, points: int
) -> MomentCurvature:
    """The curve for a flat batch, with a third of its points before yield."""
    limits = bending_limits(parts, walls, axial_load)
    elastic = max(points // 3, 1)
    before = np.linspace(0, 1, elastic + 1) * np.reshape(limits.yield_curvature, (-1, 1))
    plastic_range = np.reshape(limits.ultimate_curvature - limits.yield_curvature, (-1, 1))
    after = before[:, -1:] + np.linspace(0, 1, points - elastic)[1:] * plastic_range
    curvature = np.hstack([before, after])
    # With an axial load the moment need not vanish with the curvature, so the origin is solved too.
    moment = moments_at(parts, np.maximum(curvature, 1e-4 * before[:, -1:]), axial_load)
    moment[:, 0] *= per_wall(axial_load, walls) > 0
    return MomentCurvature(
        **attrs.asdict(limits, recurse=False), curvature=curvature, moment=moment
    )


def greatest_moment(
    parts: Sequence[Part], ultimate: FloatArray, axial_load: Quantity
) -> FloatArray:
    """The greatest moment up to the `ultimate` curvature, which may be the cracking moment."""
    curvature = np.outer(ultimate, np.geomspace(1e-3, 1, _POINTS_FOR_PEAK))
    return np.asarray(moments_at(parts, curvature, axial_load).max(axis=1))


def moments_at(parts: Sequence[Part], curvature: FloatArray, axial_load: Quantity) -> FloatArray:
    """The moment at each curvature, with a row for each wall."""
    walls, points = curvature.shape
    given = pieces_of(parts, walls), strain_bounds(parts, walls, ultimate=True)
    pieces, bounds, load = map_arrays(
        lambda each: each.repeat(points, axis=0), (*given, per_wall(axial_load, walls))
    )
    with among(np.arange(walls).repeat(points)):
        return bend(pieces, bounds, curvature.ravel(), load).moment.reshape(walls, -1)


def equal_energy_limits(parts: Sequence[Part], walls: int, axial_load: Quantity) -> BendingLimits:
    """Bilinear limits with the same area as the moment-curvature curve.

    The yield point is moved along the secant through first yield.
    """
    curve = moment_curvature(parts, walls, axial_load, _POINTS_FOR_AREA)
    area = np.cumsum(
        np.diff(curve.curvature) * (curve.moment[:, 1:] + curve.moment[:, :-1]), axis=1
    )[:, -1]
    stiffness = curve.yield_moment / curve.yield_curvature
    moment = curve.ultimate_moment
    curvature = curve.ultimate_curvature
    gap = np.asarray(stiffness * curvature - moment)
    knee = np.divide(
        area - moment * curvature, gap, np.array(curve.yield_curvature), where=gap > 1e-6 * moment
    )
    # The knee never claims a moment that the section does not reach.
    knee = np.clip(
        knee, curve.yield_curvature / 2, np.minimum(curve.moment.max(axis=1) / stiffness, curvature)
    )
    limits = {name: getattr(curve, name) for name in attrs.fields_dict(BendingLimits)}
    return BendingLimits(**{**limits, "yield_curvature": knee, "yield_moment": stiffness * knee})
