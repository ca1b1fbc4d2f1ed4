"""Makes a crack take the same energy on any mesh.

Softening gathers in one band of points. So the falling branch of the law is stretched or shortened
until the work that is done in that band is the fracture energy. Softening in compression is spread
over a hinge length in the same way, as in the fibre beam.
"""

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray, single
from structfrag.core.errors import UnsupportedError
from structfrag.materials import checked
from structfrag.mechanics.finite_elements.fibres import Fibres
from structfrag.sections.parts import Layer
from structfrag.sections.strengths import least_strength, stress_at

# The strain is linear in a cell, so one outer Gauss point unloads. The other two have this weight.
_SOFTENING_SHARE = 13 / 18
_STRAINS = np.append(0.0, np.geomspace(1e-6, 0.05, 2000))
_NEEDS_TENSION = (
    "must crack in the plane_stress model: without a tensile strength that softens, nothing would "
    'carry the shear. Use "cracking_concrete", or another model.'
)


@attrs.frozen(kw_only=True, eq=False)
class CrackBand:
    """`sizes` are those of each point's cell, along the span and through the thickness. The
    `lengths` are those of a band in which the law itself holds, in tension and in compression."""

    sizes: FloatArray
    peaks: tuple[float, float]
    lengths: tuple[float, float]

    def law_strains(self, values: FloatArray, turn: FloatArray) -> FloatArray:
        """The strains at which the law has the strength left at the principal strains."""
        along = np.sqrt((1 + turn[..., :1, :] * [[1.0], [-1.0]]).clip(0) / 2)
        band = self.sizes[:, 0] * along + self.sizes[:, 1] * along[..., ::-1, :]
        opened, crushed = (values - self.peaks[0]).clip(0), (values + self.peaks[1]).clip(None, 0)
        beyond = _SOFTENING_SHARE * band * (opened / self.lengths[0] + crushed / self.lengths[1])
        return np.asarray(values.clip(-self.peaks[1], self.peaks[0]) + beyond)


def crack_band(
    layer: Layer, fibres: Fibres, sizes: FloatArray, energy: float | None, hinge: float
) -> CrackBand | None:
    """The crack band of a layer, or None for a brittle layer that does not soften."""
    softening, law = fibres.softening, fibres.material
    if not softening or np.isinf(softening.peak_strain[0, 0]):
        breaks = np.isfinite(law.limits().ultimate_tension).all()
        if not (breaks and np.all(stress_at(layer.material, 1e-6, 1) > 0)):
            raise UnsupportedError(_NEEDS_TENSION, field=f"member.section.{layer.name}")
    if not softening:
        return None
    cracking, crushing = softening.peak_strain[0]
    length = hinge
    if np.isfinite(cracking):
        strain = cracking + _STRAINS[np.newaxis]
        stress = checked.respond(law, strain, law.initial_state(strain))[0]
        work = float(np.trapezoid(stress.clip(0), strain)[0])
        length = (energy or fracture_energy(single(least_strength([layer], 1)))) / work
    return CrackBand(sizes=sizes[np.newaxis], peaks=(cracking, crushing), lengths=(length, hinge))


def fracture_energy(strength: float) -> float:
    """The energy in N/m for a mean compressive strength (fib Model Code 2010, Eq. 5.1-9)."""
    return float(73 * (strength / 1e6) ** 0.18)
