"""Fragility curves and the methods that estimate them."""

from structfrag.fragility.band import Band
from structfrag.fragility.base import FragilityMethod, SampledMethod
from structfrag.fragility.curve import FragilityCurve, Interval
from structfrag.fragility.description import plot_curves
from structfrag.fragility.empirical import Empirical, EmpiricalCurve
from structfrag.fragility.families import LognormalCurve, NormalCurve
from structfrag.fragility.importance import ImportanceSampling
from structfrag.fragility.kernel import Kernel, KernelCurve
from structfrag.fragility.maximum_likelihood import MaximumLikelihood
from structfrag.fragility.multi_fidelity import MultiFidelity
from structfrag.fragility.subset import SubsetSimulation
from structfrag.fragility.table import TableCurve
from structfrag.fragility.tail import DesignPoint, Estimate, Points
from structfrag.fragility.taylor import Taylor

# The function hides its module. Pyright sees that only in a relative import.
from .sweep import Sweep, SweepRow, sweep

__all__ = [
    "Band",
    "DesignPoint",
    "Empirical",
    "EmpiricalCurve",
    "Estimate",
    "FragilityCurve",
    "FragilityMethod",
    "ImportanceSampling",
    "Interval",
    "Kernel",
    "KernelCurve",
    "LognormalCurve",
    "MaximumLikelihood",
    "MultiFidelity",
    "NormalCurve",
    "Points",
    "SampledMethod",
    "SubsetSimulation",
    "Sweep",
    "SweepRow",
    "TableCurve",
    "Taylor",
    "plot_curves",
    "sweep",
]
