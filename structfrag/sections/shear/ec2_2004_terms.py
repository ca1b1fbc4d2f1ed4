"""The terms of EN 1992-1-1:2004, 6.2.2, which shear, punching and every section share."""

import numpy as np

from structfrag.core.arrays import FloatArray, Quantity
from structfrag.core.calculation import Calculation
from structfrag.sections.shear.web import MPA, Web


def resistance_of(web: Web) -> FloatArray:
    """The shear resistance in N, which does not depend on the moment."""
    stress = shear_stress(web.depth, steel_ratio(web), web.strength, web.factor)
    return np.asarray(np.maximum(stress + 0.15 * prestress(web), 0) * web.width * web.depth)


def shear_stress(
    depth: Quantity, ratio: Quantity, strength: Quantity, factor: Quantity
) -> Quantity:
    """The shear stress resistance in Pa without an axial load, for shear and for punching."""
    own = 0.18 / factor * _size_factor(depth) * np.cbrt(100 * ratio * strength / MPA)
    return np.asarray(np.maximum(own * MPA, _least_stress(depth, strength)))


def explain_stress(lines: Calculation, depth: float, strength: float) -> str:
    """Add the terms of `shear_stress`, and return its formula."""
    lines.add("Size factor", "k", _size_factor(depth), "", "min(1 + √(200 / {d}), 2)", "6.2.2 (1)")
    least = _least_stress(depth, strength)
    lines.add("Minimum resistance", "vmin", least, "MPa", "0.035 × {k}^1.5 × √({fck})", "(6.3N)")
    return "max(0.18 / {γc} × {k} × (100 × {ρl} × {fck})^(1 / 3), {vmin})"


def _size_factor(depth: Quantity) -> Quantity:
    return np.asarray(np.minimum(1 + np.sqrt(0.2 / depth), 2.0))


def _least_stress(depth: Quantity, strength: Quantity) -> Quantity:
    size = _size_factor(depth)
    return np.asarray(0.035 * MPA * size * np.sqrt(size * strength / MPA))


def steel_ratio(web: Web) -> FloatArray:
    return np.minimum(web.steel_area / (web.width * web.depth), 0.02)


def prestress(web: Web) -> FloatArray:
    return np.asarray(np.minimum(web.axial_load / web.area, 0.2 * web.design_strength))
