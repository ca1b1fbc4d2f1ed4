"""A normal or lognormal curve fitted to a sample (Favier et al. 2018, section 4.3.4)."""

import math
from typing import ClassVar

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray
from structfrag.core.cautions import Caution
from structfrag.core.component import component
from structfrag.core.fields import choice
from structfrag.fragility.base import SampledMethod
from structfrag.fragility.curve import FragilityCurve
from structfrag.fragility.families import FAMILIES, LognormalCurve, NormalCurve, require_positive

_MOST_MISFIT = 0.01
_MISFIT = Caution(
    "curve_misfit",
    "The {family} curve misses the sample by up to {misfit:.3f} in probability, which chance does "
    "not explain. Try the other family of distribution, or the kernel method.",
)


@component("maximum_likelihood")
class MaximumLikelihood(SampledMethod):
    """Fits a normal or lognormal curve to a Monte Carlo sample, by maximum likelihood.

    The lognormal distribution starts at zero. The curve's `misfit` says how well it fits.
    """

    assumptions: ClassVar[str] = (
        "A normal or lognormal curve is fitted to a Monte Carlo sample of walls. The confidence "
        "band comes from the sample alone, so a curve that leaves the band fits poorly. The tails "
        "of the curve are those of the assumed distribution."
    )

    family: str = choice(*FAMILIES, default="lognormal", doc="Type of distribution to fit.")

    def fit(self, capacities: FloatArray) -> FragilityCurve:
        curve: FragilityCurve
        if self.family == "normal":
            curve = NormalCurve(mean=capacities.mean(), std=capacities.std())
        else:
            require_positive(capacities.min())
            logs = np.log(capacities)
            curve = LognormalCurve(median=np.exp(logs.mean()), dispersion=logs.std())
        size = len(capacities)
        gaps = curve.cdf(np.sort(capacities)) - np.arange(size) / size
        misfit = max(gaps.max(), 1 / size - gaps.min())
        # The Dvoretzky-Kiefer-Wolfowitz bound: chance alone explains this much 95 times in 100.
        poor = misfit > max(_MOST_MISFIT, math.sqrt(math.log(2 / 0.05) / (2 * size)))
        warning = _MISFIT.with_figures(family=self.family, misfit=misfit)
        return attrs.evolve(curve, misfit=misfit, warnings=(warning,) if poor else ())
