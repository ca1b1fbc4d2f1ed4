"""The pushover of an elastic strip with plastic hinges, and the masses that move with it."""

import attrs
import numpy as np

from structfrag.core.arrays import BoolArray, FloatArray, Label, Quantity, columns, per_wall
from structfrag.core.batch import batch_size
from structfrag.core.errors import AnalysisError
from structfrag.loads.distribution import PressureDistribution
from structfrag.mechanics.strip.hinges import Hinged, Stages, hinge_length, stages_of
from structfrag.mechanics.strip.statics import CLAMPS, Span, end_stiffness, span_of, swing
from structfrag.sections.base import Section
from structfrag.sections.bending import BendingLimits, bending_limits, equal_energy_limits
from structfrag.sections.parts import mirrored

# Favier et al. (2018), section 3.2.3, round these from 0.787 and 0.667.
_PAPERS_MASS_FACTORS = 0.78, 0.66


@attrs.frozen(kw_only=True, eq=False)
class Strip:
    """A strip with plastic hinges. A way of bending that the support never calls on is None."""

    support: str
    span: Span
    length: FloatArray
    width: FloatArray
    sagging: BendingLimits | None
    hogging: BendingLimits | None
    hinge_length: Quantity
    idealisation: str


@attrs.frozen(kw_only=True, eq=False)
class Backbone:
    """The curve from the origin, with one column for each branch in the mass factors.

    `mass_factor * mass_scale` is the mass on the shown displacement over the mass per unit area.
    `lever` is the pressure that an axial load of one takes away for each unit of displacement.
    `uncut_end` is the displacement at which a hinge fails, even if the curve is cut before it.
    `end_moments` are the hogging moments of both ends, at the end of each branch before any cut.
    `hinge_at` is the place of the hinge in the span, as a share of it.
    """

    displacement: FloatArray
    pressure: FloatArray
    mass_factor: FloatArray
    mass_scale: FloatArray
    is_mechanism: BoolArray
    lever: FloatArray
    support_shear: FloatArray
    governed_by: Label
    fails_early: BoolArray
    uncut_end: FloatArray
    end_moments: FloatArray
    hinge_at: FloatArray


def strip_of(
    section: Section,
    support: str,
    length: Quantity,
    distribution: PressureDistribution,
    walls: int,
    *,
    idealisation: str = "first_yield",
    hinge: Quantity | None = None,
) -> Strip:
    """The strips of a flat batch. `hinge` is the plastic hinge length, by default the paper's."""
    solve = equal_energy_limits if idealisation == "equal_energy" else bending_limits
    parts = section.parts()
    rest = batch_size(section), section.axial_load
    return Strip(
        support=support,
        idealisation=idealisation,
        span=span_of(distribution, length),
        length=per_wall(length, walls),
        width=per_wall(section.width, walls),
        sagging=None if support == "cantilever" else solve(parts, *rest),
        hogging=None if support == "simple" else solve(mirrored(parts), *rest),
        hinge_length=hinge_length(parts, length) if hinge is None else hinge,
    )


def backbone_of(strip: Strip) -> Backbone:
    """The first-order curve up to collapse."""
    return _cantilever(strip) if strip.support == "cantilever" else _supported_at_both_ends(strip)


def second_order(backbone: Backbone, axial_load: Quantity) -> Backbone:
    """The curve with the axial load's second-order effect, ending where no resistance is left."""
    loss = (axial_load * backbone.lever)[:, np.newaxis]
    pressure = backbone.pressure - loss * backbone.displacement
    if np.any(buckles := pressure[:, 1] <= 0):
        raise AnalysisError(
            "the axial load buckles the cracked wall, so the mass-spring model has no stiffness. "
            "Check the load, or use the fibre beam.",
            wall=int(np.argmax(buckles)),
        )
    before, after = pressure[:, :-1], pressure[:, 1:]
    share = np.divide(
        before, before - after, np.full(after.shape, np.inf), where=(before > 0) & (after < 0)
    )
    start, length = backbone.displacement[:, :-1], np.diff(backbone.displacement)
    spent = np.where(np.isfinite(share), start + np.minimum(share, 1) * length, np.inf).min(axis=1)
    shear = backbone.support_shear * (pressure.max(axis=1) / backbone.pressure.max(axis=1))[:, None]
    weakened = attrs.evolve(backbone, pressure=pressure, support_shear=shear)
    return cut_at(weakened, spent, "instability")


def cut_at(backbone: Backbone, limit: Quantity, name: str) -> Backbone:
    """The curve up to a displacement, and failing by `name` where that comes before its end."""
    limits = per_wall(limit, len(backbone.pressure))[:, np.newaxis]
    if not (reached := limits[:, 0] < backbone.displacement[:, -1]).any():
        return backbone
    displacement = np.minimum(backbone.displacement, limits)
    lengths = np.diff(backbone.displacement)
    share = np.divide(np.diff(displacement), lengths, np.ones_like(lengths), where=lengths > 0)
    cut = np.pad((share * np.diff(backbone.pressure)).cumsum(axis=1), ((0, 0), (1, 0)))
    pressure = np.where(reached[:, np.newaxis], cut, backbone.pressure)
    scale = pressure.max(axis=1) / backbone.pressure.max(axis=1)
    return attrs.evolve(
        backbone,
        displacement=displacement,
        pressure=pressure,
        support_shear=backbone.support_shear * scale[:, np.newaxis],
        governed_by=np.where(reached, name, backbone.governed_by),
        fails_early=backbone.fails_early & ~reached,
    )


def _stiffness(limits: BendingLimits) -> Quantity:
    return limits.yield_moment / limits.yield_curvature


def _ductility(limits: BendingLimits, elastic_curvature: Quantity) -> Quantity:
    """The curvature that a hinge has beyond the elastic span's; none if the section is brittle."""
    brittle = limits.ultimate_curvature <= limits.yield_curvature * (1 + 1e-9)
    return np.where(brittle, 0.0, limits.ultimate_curvature - elastic_curvature)


def _cantilever(strip: Strip) -> Backbone:
    span, length, root = strip.span, strip.length, strip.hogging
    assert root
    walls = len(length)
    force = strip.width * length
    shape = span.cantilever_shape()
    moment = force * length * span.reactions[:, 1]
    stages = stages_of(
        Hinged(
            moment_per_pressure=moment[:, np.newaxis],
            moment_per_rotation=np.zeros((walls, 1, 1)),
            displacement_per_pressure=force * length**3 * shape.shown / _stiffness(root),
            displacement_per_rotation=length[:, np.newaxis],
            yield_moment=columns([root.yield_moment], walls),
            ultimate_moment=columns([root.ultimate_moment], walls),
            rotation_capacity=columns(
                [_ductility(root, root.yield_curvature) * strip.hinge_length], walls
            ),
        )
    )
    return Backbone(
        displacement=stages.displacement,
        pressure=stages.pressure,
        mass_factor=columns([shape.mass_factor, span.total / (3 * span.reactions[:, 1])], walls),
        mass_scale=columns([1 / span.total] * 2, walls),
        is_mechanism=np.broadcast_to([False, True], (walls, 2)),
        lever=1 / moment,
        support_shear=columns([stages.pressure[:, -1] * force * span.total, 0.0], walls),
        governed_by=np.broadcast_to(root.governed_by, walls),
        fails_early=np.zeros(walls, dtype=bool),
        uncut_end=stages.displacement[:, -1],
        end_moments=stages.moments * [1.0, 0.0],
        hinge_at=np.zeros(walls),
    )


def _supported_at_both_ends(strip: Strip) -> Backbone:
    span, length, sagging = strip.span, strip.length, strip.sagging
    assert sagging
    hogging = strip.hogging or sagging
    clamps = CLAMPS[strip.support]
    at, simple_moment = span.mechanism(
        sagging.ultimate_moment, *(c * hogging.ultimate_moment for c in clamps)
    )
    beam = _hinged(strip, sagging, hogging, at, simple_moment)
    stages = stages_of(beam)
    if (strip.support, strip.idealisation) == ("simple", "first_yield"):
        # The paper's Eq. 2 adds the hinge alone, and not the span's elastic bending as it hardens.
        turned = beam.rotation_capacity[:, 0] * beam.displacement_per_rotation[:, 0]
        stages.displacement[:, 2] = stages.displacement[:, 1] + turned
    hinged_at = np.maximum(at, 1 - at)
    factor, scale = _mass_factors(
        strip, stages, span.total * at * (1 - at) / (3 * simple_moment), 2 * hinged_at
    )
    end_moments = np.zeros((*stages.moments.shape[:2], 2))
    end_moments[..., np.flatnonzero(clamps)] = stages.moments[..., 1:]
    added = swing(end_moments[:, -1]) / length[:, np.newaxis]
    force = strip.width * length
    in_span = stages.failing == 0
    return Backbone(
        displacement=stages.displacement,
        pressure=stages.pressure,
        mass_factor=factor,
        mass_scale=scale,
        is_mechanism=stages.turning[..., 0],
        lever=2 * hinged_at / (force * length * simple_moment),
        support_shear=(stages.pressure[:, -1] * force)[:, np.newaxis] * span.reactions + added,
        governed_by=np.asarray(np.where(in_span, sagging.governed_by, hogging.governed_by)),
        uncut_end=stages.displacement[:, -1],
        end_moments=end_moments,
        hinge_at=at,
        fails_early=np.asarray(
            ~stages.turning[:, -1].all(axis=1) & stages.turning[:, -1].any(axis=1)
        ),
    )


def _hinged(
    strip: Strip,
    sagging: BendingLimits,
    hogging: BendingLimits,
    at: FloatArray,
    simple_moment: FloatArray,
) -> Hinged:
    """The hinge in the span comes first, and then those of the fixed ends."""
    span, length, walls = strip.span, strip.length, len(strip.length)
    clamps = CLAMPS[strip.support]
    ends = np.flatnonzero(clamps)
    stiffness = per_wall(_stiffness(sagging), walls)
    # How each hinge's moment depends on the hogging moments of the two ends.
    influence = np.zeros((len(at), 1 + len(ends), 2))
    influence[:, 0] = np.column_stack([at - 1, -at])
    influence[:, 1 + np.arange(len(ends)), ends] = 1
    relieved = (influence[..., np.newaxis] * end_stiffness(clamps)).sum(axis=2)
    per_rotation = -(relieved[:, :, np.newaxis] * influence[:, np.newaxis]).sum(axis=3)
    end_moments = span.end_moments(clamps)
    per_pressure = (influence * end_moments[:, np.newaxis]).sum(axis=2)
    per_pressure[:, 0] += simple_moment
    per_turn = relieved.sum(axis=2) / 16
    per_turn[:, 0] += np.minimum(at, 1 - at) / 2
    deflection = span.midspan_deflection - end_moments.sum(axis=1) / 16
    # The span is elastic with its sagging stiffness, so a softer end's extra turn is the hinge's.
    elastic = np.minimum(hogging.yield_curvature, hogging.yield_moment / stiffness)
    capacities = [_ductility(sagging, sagging.yield_curvature) * strip.hinge_length]
    capacities += [_ductility(hogging, elastic) * strip.hinge_length] * len(ends)
    sections = [sagging] + [hogging] * len(ends)
    return Hinged(
        moment_per_pressure=(strip.width * length**2)[:, np.newaxis] * per_pressure,
        moment_per_rotation=(stiffness / length).reshape(-1, 1, 1) * per_rotation,
        displacement_per_pressure=strip.width * length**4 * deflection / stiffness,
        displacement_per_rotation=length[:, np.newaxis] * per_turn,
        yield_moment=columns([each.yield_moment for each in sections], walls),
        ultimate_moment=columns([each.ultimate_moment for each in sections], walls),
        rotation_capacity=columns(capacities, walls),
    )


def _mass_factors(
    strip: Strip, stages: Stages, plastic: FloatArray, plastic_scale: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """The mass factors for each stage's shape: elastic with its fixed ends, or the mechanism."""
    span, clamps = strip.span, CLAMPS[strip.support]
    released = np.zeros((*stages.turning.shape[:2], 2), dtype=bool)
    released[..., np.flatnonzero(clamps)] = stages.turning[..., 1:]
    factor, scale = np.empty((2, *released.shape[:2]))
    for first in {clamps[0], False}:
        for far in {clamps[1], False}:
            shape = span.elastic_shape((first, far))
            now = ((clamps & ~released) == (first, far)).all(axis=2)
            np.copyto(factor, shape.mass_factor[:, np.newaxis], where=now)
            np.copyto(scale, (shape.greatest / shape.shown)[:, np.newaxis], where=now)
    np.copyto(factor, plastic[:, np.newaxis], where=stages.turning[..., 0])
    np.copyto(scale, plastic_scale[:, np.newaxis], where=stages.turning[..., 0])
    if strip.support == "simple":
        np.copyto(factor, _PAPERS_MASS_FACTORS, where=span.is_uniform[:, np.newaxis])
        np.copyto(scale, 1.0, where=span.is_uniform[:, np.newaxis])
    return factor, scale / span.total[:, np.newaxis]
