"""What a section's bending model leaves out: shear, cracking and brittleness.

The formulas are those of EN 1992-1-1:2004, 6.2.2 and Table 3.1, with the recommended values. The
concrete's strength as given stands in for the characteristic one.
"""

from collections.abc import Sequence
from functools import reduce

import attrs
import numpy as np

from structfrag.core.arrays import BoolArray, FloatArray, Quantity, per_wall
from structfrag.core.batch import as_column, take
from structfrag.materials import checked
from structfrag.materials.base import Material
from structfrag.sections.bending import limit_point
from structfrag.sections.parts import (
    Bars,
    Layer,
    Part,
    StrainBounds,
    effective_depth,
    strain_bounds,
    thickness_of,
)

_MPA = 1e6


def stress_at(material: Material, strain: Quantity, walls: int) -> FloatArray:
    """The stress on first loading to one strain for each wall, or zero where that is infinite."""
    at = np.nan_to_num(per_wall(strain, walls), posinf=0.0, neginf=0.0)[:, np.newaxis]
    stress, _, _ = checked.respond(as_column(material), at, material.initial_state(at))
    return stress[:, 0]


def tension_bars(parts: Sequence[Part]) -> list[tuple[Bars, Quantity]]:
    """Each row with the area that it has in the half away from the load."""
    middle = thickness_of(parts) / 2
    return [(part, part.area * (part.depth >= middle)) for part in parts if isinstance(part, Bars)]


def yield_force_times_depth(parts: Sequence[Part], walls: int) -> Quantity:
    """Summed over the bars in the half away from the load."""
    total: Quantity = 0.0
    for bars, area in tension_bars(parts):
        limits = bars.material.limits()
        strain = np.minimum(limits.yield_tension, limits.ultimate_tension)
        total = total + area * stress_at(bars.material, strain, walls) * bars.depth
    return total


def shear_resistance(
    parts: Sequence[Part], walls: int, axial_load: Quantity, concrete_factor: Quantity
) -> FloatArray:
    """Without shear reinforcement, in N. Infinite for a section that is no reinforced concrete."""
    layers = [part for part in parts if isinstance(part, Layer)]
    if not layers or len(layers) == len(parts):
        return per_wall(np.inf, walls)
    depth, strength = effective_depth(parts), _least_strength(layers, walls) / _MPA
    width = reduce(np.minimum, (layer.width for layer in layers))
    area = sum(part.area * (part.depth >= 0.75 * depth) for part in parts if isinstance(part, Bars))
    size = np.minimum(1 + np.sqrt(0.2 / depth), 2.0)
    ratio = np.minimum(area / (width * depth), 0.02)
    prestress = axial_load / sum(layer.area for layer in layers) / _MPA
    stress = np.maximum(
        0.18 / concrete_factor * size * np.cbrt(100 * ratio * strength),
        0.035 * size * np.sqrt(size * strength),
    ) + 0.15 * np.minimum(prestress, 0.2 * strength / concrete_factor)
    return np.where(strength > 0, stress * _MPA * width * depth, np.inf)


def cracks_after_failing(parts: Sequence[Part], walls: int, axial_load: Quantity) -> BoolArray:
    """Where the cracking moment is above the ultimate one."""
    layers, brittle = [part for part in parts if isinstance(part, Layer)], np.zeros(walls, bool)
    if not layers or len(layers) == len(parts):
        return brittle
    cracking = per_wall(_cracking_moment(layers, walls, axial_load), walls)
    # Most walls are far on the safe side, and need no exact ultimate moment.
    if len(near := np.flatnonzero(cracking > 0.5 * yield_force_times_depth(parts, walls))):
        some, load = take((list(parts), axial_load), near)
        brittle[near] = cracking[near] > limit_point(some, len(near), load, ultimate=True)[0].moment
    return brittle


def _least_strength(layers: Sequence[Layer], walls: int) -> FloatArray:
    def strength(material: Material) -> FloatArray:
        limits = material.limits()
        return -stress_at(
            material, -np.minimum(limits.yield_compression, limits.ultimate_compression), walls
        )

    return reduce(np.minimum, (strength(layer.material) for layer in layers))


def _cracking_moment(layers: Sequence[Layer], walls: int, axial_load: Quantity) -> Quantity:
    area = sum(layer.area for layer in layers)
    centre = sum(layer.area * (layer.top + layer.bottom) / 2 for layer in layers) / area
    inertia = sum(
        layer.width * ((layer.bottom - centre) ** 3 - (layer.top - centre) ** 3) / 3
        for layer in layers
    )
    own = stress_at(layers[-1].material, layers[-1].material.limits().cracking, walls)
    strength = _least_strength(layers, walls) / _MPA
    usual = np.where(
        strength <= 50, 0.3 * np.cbrt(strength) ** 2, 2.12 * np.log(1 + (strength + 8) / 10)
    )
    tensile = np.where(own > 0, own, usual * _MPA)
    return (tensile + axial_load / area) * inertia / (thickness_of(layers) - centre)


def brittle_bounds(parts: Sequence[Part], walls: int) -> StrainBounds | None:
    """The ultimate strains that a law meets while still linear, or None if there are none."""
    bounds = strain_bounds(parts, walls, ultimate=True)
    ways = {"tension": bounds.tension.copy(), "compression": bounds.compression.copy()}
    for column, part in enumerate([each for each in parts for _ in each.edges]):
        for sign, (way, limits) in zip((1, -1), ways.items(), strict=True):
            strain, linear = limits[:, column], np.zeros(walls, dtype=bool)
            yields = getattr(part.material.limits(), f"yield_{way}") < strain
            if np.any(np.isfinite(strain) & ~yields):
                end, early = (stress_at(part.material, sign * k * strain, walls) for k in (1, 0.01))
                linear = ~yields & (np.abs(end) >= 0.95 * 100 * np.abs(early))
            limits[~linear, column] = np.inf
    if all(np.isinf(limits).all() for limits in ways.values()):
        return None
    return attrs.evolve(bounds, tension=ways["tension"], compression=ways["compression"])
