"""Uniaxial stress-strain laws."""

from structfrag.materials.base import Material, StrainLimits
from structfrag.materials.bilinear_concrete import BilinearConcrete
from structfrag.materials.cracking_concrete import CrackingConcrete
from structfrag.materials.elastic_plastic import ElasticPlastic
from structfrag.materials.envelope import EnvelopeMaterial
from structfrag.materials.given_laws import FormulaMaterial, TableMaterial
from structfrag.materials.grades import ConcreteGrade, SteelGrade
from structfrag.materials.kernels import ScalarKernel
from structfrag.materials.linear_elastic import LinearElastic
from structfrag.materials.parabola_concrete import ParabolaRectangle
from structfrag.materials.strain_rate import CebStrainRate, StrainRateModel
from structfrag.materials.wrappers import RateIncreased

__all__ = [
    "BilinearConcrete",
    "CebStrainRate",
    "ConcreteGrade",
    "CrackingConcrete",
    "ElasticPlastic",
    "EnvelopeMaterial",
    "FormulaMaterial",
    "LinearElastic",
    "Material",
    "ParabolaRectangle",
    "RateIncreased",
    "ScalarKernel",
    "SteelGrade",
    "StrainLimits",
    "StrainRateModel",
    "TableMaterial",
]
