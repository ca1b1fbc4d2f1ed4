"""A member as a strip with one span, which is what it is unless it says otherwise."""

import numpy as np

from structfrag.core.arrays import FloatArray, Quantity, columns, single
from structfrag.core.batch import batch_size
from structfrag.core.errors import InputError, UnsupportedError
from structfrag.loads.distribution import PressureDistribution
from structfrag.mechanics.elastic.forces import FACES, Actions, ElasticForces
from structfrag.mechanics.elastic.strip import ElasticStrip
from structfrag.mechanics.shear.hinged import hinged_shear, pressure_at_the_supports
from structfrag.mechanics.shear.stations import (
    ShearCheck,
    control_distance,
    shear_check,
    stations_of,
)
from structfrag.mechanics.strip.backbone import Strip, backbone_of, strip_of
from structfrag.mechanics.strip.shapes import Shapes, deflected_shapes
from structfrag.mechanics.strip.statics import ENDS, span_of
from structfrag.members.geometry import Geometry
from structfrag.members.model import Model, geometry_of
from structfrag.members.shear_failure import ShearFailure, end_moment_flags
from structfrag.sections.bending import limit_point
from structfrag.sections.parts import mirrored


def strip_geometry(member: Model) -> Geometry:
    foot, head = ENDS[member.support]
    return Geometry(
        length=member.length,
        edges={"bottom": foot, "top": head},
        sections={"bottom": member.section, "top": member.section},
    )


def elastic_strip(member: Model, actions: Actions, *, flexibility: Quantity = 0.0) -> ElasticForces:
    """The elastic forces of one wall with one span, for its `elastic_forces`.

    `flexibility` is what the model adds to that of bending, such as shear deformation. It is the
    2 × 2 matrix of the rotations of the foot and the head under unit hogging moments there, in
    units of L / EI. Bending alone gives [[1/3, 1/6], [1/6, 1/3]].
    """
    geometry = geometry_of(member)
    if geometry.is_panel or geometry.openings:
        raise UnsupportedError("this wall is no strip, so its model must give its elastic_forces.")
    if np.any(flexibility) and not _is_a_flexibility(np.asarray(flexibility)):
        problem = "must be a symmetric 2 × 2 matrix with no negative eigenvalue."
        raise InputError(problem, field="flexibility", value=flexibility)
    axial = single(member.section.axial_load / member.section.width)
    return ElasticStrip(single(member.length), geometry.edges, axial, actions, flexibility)


def _is_a_flexibility(matrix: FloatArray) -> bool:
    is_symmetric = matrix.shape == (2, 2) and np.allclose(matrix, matrix.T)
    return is_symmetric and np.linalg.eigvalsh(matrix)[0] >= -1e-9 * np.abs(matrix).max()


def check_along(
    member: Model, distribution: PressureDistribution, walls: int, *, one_way: bool
) -> ShearCheck:
    """The shear check at the stations of the span."""
    assert member.shear
    first, far = (
        control_distance(member.shear, member.section, held) / member.length
        for held in ENDS[member.support]
    )
    stations = stations_of(first, far, distribution.edges(member.length), walls)
    faces = member.faces_in_tension() if one_way else FACES
    factor = member.limit_state.shear_factor()
    return shear_check(member.shear, member.section, factor, stations, faces)


def shear_failure(member: Model, distribution: PressureDistribution) -> ShearFailure:
    """How the strip with hinges fails by its shear model under a slow load."""
    strip = _hinged(member, distribution)
    check = member.shear_check(distribution, len(strip.length), one_way=True)
    shear = hinged_shear(check, strip, backbone_of(strip), member.section)
    return ShearFailure(
        pressure=shear.static()[0],
        before_yield=shear.before_yield(),
        is_borrowed=True,
        flags=end_moment_flags(member.section, strip),
    )


def hinged_shapes(member: Model, distribution: PressureDistribution) -> Shapes:
    return deflected_shapes(_hinged(member, distribution))


def pressure_at_fixed_ends(
    member: Model, distribution: PressureDistribution, reactions: FloatArray, top: FloatArray
) -> Quantity:
    """The pressure at which an end reaches its section's shear resistance, from the `reactions` at
    the pressure `top`. It is infinite for a wall whose reactions grow in proportion to the load.
    """
    ends = tuple(geometry_of(member).edges.values())
    if ends not in (ENDS["fixed"], ENDS["propped"]):
        return np.inf
    try:
        span = span_of(distribution, member.length)
    except UnsupportedError:
        return np.inf
    section = member.section
    area = columns([section.width * member.length], len(top))
    hogging = mirrored(section.parts())
    hinge, _ = limit_point(hogging, batch_size(section), section.axial_load, ultimate=True)
    per_pressure = area[:, 0] * member.length * span.fixing_moments(ends).max(axis=1)
    return pressure_at_the_supports(
        member.shear_resistances(len(top)),
        reactions,
        top,
        elastic=area * span.elastic_reactions(ends),
        first_hinge=hinge.moment / per_pressure,
    )


def _hinged(member: Model, distribution: PressureDistribution) -> Strip:
    walls = batch_size(member, distribution)
    return strip_of(member.section, member.support, member.length, distribution, walls)
