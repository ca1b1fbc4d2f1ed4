"""Random inputs, sampling and batch evaluation."""

from structfrag.uncertainty.base import RandomInput
from structfrag.uncertainty.bounded import Beta, TruncatedNormal, Uniform
from structfrag.uncertainty.comparison import compare
from structfrag.uncertainty.gumbel import Gumbel
from structfrag.uncertainty.jcss import JcssConcrete, JcssSteel
from structfrag.uncertainty.lognormal import Lognormal
from structfrag.uncertainty.named_sets import input_set
from structfrag.uncertainty.normal import Normal
from structfrag.uncertainty.problem import Problem
from structfrag.uncertainty.runner import Runner
from structfrag.uncertainty.sensitivity import SobolIndices

__all__ = [
    "Beta",
    "Gumbel",
    "JcssConcrete",
    "JcssSteel",
    "Lognormal",
    "Normal",
    "Problem",
    "RandomInput",
    "Runner",
    "SobolIndices",
    "TruncatedNormal",
    "Uniform",
    "compare",
    "input_set",
]
