"""Fragility curves and the methods that estimate them."""

from structfrag.fragility.base import FragilityMethod, SampledMethod
from structfrag.fragility.curve import FragilityCurve
from structfrag.fragility.description import plot_curves
from structfrag.fragility.empirical import Empirical
from structfrag.fragility.families import LognormalCurve, NormalCurve
from structfrag.fragility.importance import ImportanceSampling
from structfrag.fragility.kernel import Kernel
from structfrag.fragility.maximum_likelihood import MaximumLikelihood
from structfrag.fragility.multi_fidelity import MultiFidelity
from structfrag.fragility.subset import SubsetSimulation
from structfrag.fragility.table import TableCurve
from structfrag.fragility.taylor import Taylor

# The function hides its module. Pyright sees that only in a relative import.
from .sweep import sweep

__all__ = [
    "Empirical",
    "FragilityCurve",
    "FragilityMethod",
    "ImportanceSampling",
    "Kernel",
    "LognormalCurve",
    "MaximumLikelihood",
    "MultiFidelity",
    "NormalCurve",
    "SampledMethod",
    "SubsetSimulation",
    "TableCurve",
    "Taylor",
    "plot_curves",
    "sweep",
]
