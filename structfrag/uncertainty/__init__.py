"""Random inputs, sampling and batch evaluation."""

from structfrag.uncertainty.base import RandomInput
from structfrag.uncertainty.behaviour import Behaviour
from structfrag.uncertainty.bias import Bias
from structfrag.uncertainty.bounded import Beta, TruncatedNormal, Uniform
from structfrag.uncertainty.comparison import ModelComparison, compare
from structfrag.uncertainty.comparison_result import Comparison, ModelResult
from structfrag.uncertainty.evaluator import Evaluator
from structfrag.uncertainty.gumbel import Gumbel
from structfrag.uncertainty.jcss import JcssConcrete, JcssSteel
from structfrag.uncertainty.lognormal import Lognormal
from structfrag.uncertainty.mesh_error import ErrorEstimate, numerical_error
from structfrag.uncertainty.models import CapacityModel, Outcome
from structfrag.uncertainty.named_sets import input_set
from structfrag.uncertainty.normal import Normal
from structfrag.uncertainty.problem import Problem
from structfrag.uncertainty.runner import ChunkStore, Runner
from structfrag.uncertainty.sampling import SamplingDesign
from structfrag.uncertainty.sensitivity import Index, Sensitivity, SobolIndices

__all__ = [
    "Behaviour",
    "Beta",
    "Bias",
    "CapacityModel",
    "ChunkStore",
    "Comparison",
    "ErrorEstimate",
    "Evaluator",
    "Gumbel",
    "Index",
    "JcssConcrete",
    "JcssSteel",
    "Lognormal",
    "ModelComparison",
    "ModelResult",
    "Normal",
    "Outcome",
    "Problem",
    "RandomInput",
    "Runner",
    "SamplingDesign",
    "Sensitivity",
    "SobolIndices",
    "TruncatedNormal",
    "Uniform",
    "compare",
    "input_set",
    "numerical_error",
]
