"""A law of structuralcodes, which works in MPa, as the concrete of a wall."""

import numpy as np
from structuralcodes.materials.constitutive_laws import ParabolaRectangle

import structfrag as sf
from structfrag.testing import check_material


@sf.component()
class StructuralCodesLaw(sf.materials.EnvelopeMaterial):
    law: object
    yield_strain: float = sf.quantity()
    factor: float = sf.quantity(default=1.0)  # on every stress, so that the law can be random

    def envelope(self, strain):
        # The stress of structuralcodes drops to zero past failure, but ours must continue.
        inside = np.maximum(strain, self.law.get_ultimate_strain()[0] * (1 - 1e-9))
        stress, tangent = (
            1e6 * self.factor * np.reshape(function(np.ravel(inside).copy()), np.shape(inside))
            for function in (self.law.get_stress, self.law.get_tangent)
        )
        return stress, tangent * (strain == inside)

    def limits(self):
        crushing = -self.law.get_ultimate_strain()[0]
        return sf.materials.StrainLimits(
            yield_compression=self.yield_strain, ultimate_compression=crushing
        )


concrete = StructuralCodesLaw(law=ParabolaRectangle(30), yield_strain=0.002, density=2500)
check_material(concrete)

own = sf.materials.ParabolaRectangle(
    strength=30e6, peak_strain=0.002, ultimate_strain=0.0035, density=2500
)
wall = sf.read_case("examples/wall.toml").member
theirs, ours = (sf.replace(wall, {"section.concrete": each}) for each in (concrete, own))
print(round(theirs.capacity().pressure), round(ours.capacity().pressure))  # 7591 7591

random = {"member.section.concrete.factor": sf.uncertainty.Lognormal(cov=0.2)}
curve = sf.fragility.Kernel(samples=2000).curve(
    sf.uncertainty.Problem(member=theirs, random=random)
)
print(round(curve.quantile(0.025), -1))  # 7450.0
