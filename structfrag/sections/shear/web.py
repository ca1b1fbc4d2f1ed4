"""The section properties that the shear rules for concrete need."""

from collections.abc import Sequence
from functools import reduce

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray, Quantity, per_wall
from structfrag.materials.grades import STEEL_MODULUS
from structfrag.sections.parts import Bars, Layer, Part, tension_chords, thickness_of
from structfrag.sections.strengths import initial_modulus, least_strength, yield_point

LEVER_ARM = 0.9
MPA = 1e6


@attrs.frozen(kw_only=True, eq=False)
class Web:
    """The properties of a section with one face in tension, in SI units, with a row for each wall.

    `width` is the smallest width between the two chords, and `area` is the area of all the
    concrete. `depth` and `steel_area` describe the tension reinforcement. `strength` is the
    concrete strength before its partial `factor`, and `design_strength` is fcd, which also has the
    coefficient for long-term effects. `steel_strength` is the yield strength after its own partial
    factor. `axial_load` is positive in compression.
    """

    width: FloatArray
    depth: FloatArray
    thickness: FloatArray
    area: FloatArray
    steel_area: FloatArray
    strength: FloatArray
    steel_strength: FloatArray
    steel_modulus: FloatArray
    axial_load: FloatArray
    factor: FloatArray
    design_strength: FloatArray = attrs.field(
        default=attrs.Factory(lambda web: web.strength / web.factor, takes_self=True)
    )


def is_reinforced(parts: Sequence[Part]) -> bool:
    """Whether there are both layers and bars."""
    return all(any(isinstance(part, kind) for part in parts) for kind in (Layer, Bars))


def web_of(parts: Sequence[Part], walls: int, axial_load: Quantity, factor: Quantity) -> Web:
    """The shear properties of a section whose face at the greatest depth is in tension."""
    layers = [part for part in parts if isinstance(part, Layer)]
    rows = [part for part in parts if isinstance(part, Bars)]
    shares = [_share_as_steel(row, walls) for row in rows]
    as_steel = [attrs.evolve(r, area=r.area * s) for r, s in zip(rows, shares, strict=True)]
    chords = tension_chords([*layers, *as_steel])

    def mean(values: Sequence[Quantity], otherwise: Quantity) -> FloatArray:
        """Over the bars of each chord by their areas, and then over the chords."""
        found = np.zeros(walls)
        for chord in chords:
            total = sum(area * value for area, value in zip(chord.areas, values, strict=True))
            area = per_wall(sum(chord.areas), walls)
            own = np.divide(total, area, per_wall(otherwise, walls), where=area > 0)
            found += chord.weight * own
        return found

    depth = mean([row.depth for row in rows], thickness_of(parts))
    strains, stresses = zip(*(yield_point(row.material, walls) for row in rows), strict=True)
    moduli = [
        stress / strain / share
        for strain, stress, share in zip(strains, stresses, shares, strict=True)
    ]
    widths = (
        np.where(
            (layer.bottom > (1 - LEVER_ARM) * depth) & (layer.top < depth), layer.width, np.inf
        )
        for layer in layers
    )
    return Web(
        width=reduce(np.minimum, widths),
        depth=depth,
        thickness=per_wall(thickness_of(parts), walls),
        area=per_wall(sum(layer.area for layer in layers), walls),
        steel_area=per_wall(sum(chord.weight * sum(chord.areas) for chord in chords), walls),
        strength=least_strength(layers, walls),
        steel_strength=mean(stresses, stresses[0]),
        steel_modulus=mean(moduli, moduli[0]),
        axial_load=per_wall(axial_load, walls),
        factor=per_wall(factor, walls),
    )


def _share_as_steel(row: Bars, walls: int) -> Quantity:
    """The rules are for steel. Bars that never yield count by their stiffness only."""
    yields = np.isfinite(row.material.limits().yield_tension)
    if np.all(yields):
        return 1.0
    stiffness = initial_modulus(row.material, walls) / STEEL_MODULUS
    return np.where(yields, 1.0, stiffness.clip(1e-6, 1))
