"""The cracking moment, with the tensile strength of EN 1992-1-1:2004, Table 3.1."""

from collections.abc import Sequence

import attrs
import numpy as np

from structfrag.core.arrays import BoolArray, Quantity, columns, per_wall
from structfrag.core.batch import take
from structfrag.materials.grades import tensile_strength
from structfrag.sections.bending import limit_point
from structfrag.sections.parts import (
    Layer,
    Part,
    thickness_of,
)
from structfrag.sections.strengths import least_strength, stress_at, yield_force_times_depth


def cracks_after_failing(parts: Sequence[Part], walls: int, axial_load: Quantity) -> BoolArray:
    """Whether each wall's cracking moment is above its ultimate moment."""
    layers, brittle = [part for part in parts if isinstance(part, Layer)], np.zeros(walls, bool)
    if not layers or len(layers) == len(parts):
        return brittle
    cracking = per_wall(cracking_moment(layers, walls, axial_load), walls)
    # Most walls are far on the safe side, and need no exact ultimate moment.
    if len(near := np.flatnonzero(cracking > 0.5 * yield_force_times_depth(parts, walls))):
        some, load = take((list(parts), axial_load), near)
        brittle[near] = cracking[near] > limit_point(some, len(near), load, ultimate=True)[0].moment
    return brittle


def carries_tension(parts: Sequence[Part], walls: int) -> BoolArray:
    """Whether each wall has a material that carries tension until it cracks."""
    strains = columns([part.material.limits().cracking for part in parts], walls)
    return np.asarray(np.isfinite(strains).any(axis=1))


def cracking_moment(layers: Sequence[Layer], walls: int, axial_load: Quantity) -> Quantity:
    """The cracking moment of the layers without reinforcement."""
    area = sum(layer.area for layer in layers)
    centre = sum(layer.area * (layer.top + layer.bottom) / 2 for layer in layers) / area
    inertia = sum(
        layer.width * ((layer.bottom - centre) ** 3 - (layer.top - centre) ** 3) / 3
        for layer in layers
    )
    own = stress_at(layers[-1].material, layers[-1].material.limits().cracking, walls)
    # The table takes the characteristic strength, and a grade's law has the mean one.
    rated = [attrs.evolve(e, material=e.material.characteristic(1.0) or e.material) for e in layers]
    tensile = np.where(own > 0, own, tensile_strength(least_strength(rated, walls)))
    return (tensile + axial_load / area) * inertia / (thickness_of(layers) - centre)
