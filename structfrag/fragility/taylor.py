"""A curve from the first two moments of capacity (Favier et al. 2018, section 4.3.3)."""

from typing import ClassVar

import attrs
import numpy as np

from structfrag.core.cautions import Caution
from structfrag.core.component import component
from structfrag.core.errors import AnalysisError
from structfrag.core.fields import choice, count
from structfrag.fragility.base import FragilityMethod
from structfrag.fragility.curve import FragilityCurve
from structfrag.fragility.families import FAMILIES, with_moments
from structfrag.fragility.step import StepCurve
from structfrag.uncertainty.evaluator import Evaluator
from structfrag.uncertainty.moments import input_moments

# In standard deviations: short against the model's curvature, long against its solver's tolerance.
_STEP = 0.1
# Two moments say nothing about the tail.
_SUPPORT = 0.01
_MOST_CURVATURE = 0.1
_CURVED = Caution.unsafe(
    "taylor_not_linear",
    "Capacity is far from linear in the inputs, so a Taylor expansion is unreliable. Use a "
    "sampled method, such as kernel.",
)


@component("taylor")
class Taylor(FragilityMethod):
    """A fragility curve from a Taylor expansion of the capacity about the means of the inputs.

    It solves one wall at the means, and two more for each input. `order` is the order of the
    expansion for the mean. The variance is always first order.
    """

    assumptions: ClassVar[str] = (
        "The mean and the variance of the capacity come from a Taylor expansion about the means "
        "of the inputs, and the type of distribution is assumed. The curve has no confidence "
        "band, and the method misses a change of failure mode."
    )

    order: int = count(
        default=1, at_least=1, at_most=2, doc="Order of the Taylor expansion for the mean."
    )
    family: str = choice(
        *FAMILIES, default="lognormal", doc="Type of distribution assumed for the capacity."
    )

    def estimate(self, evaluator: Evaluator) -> FragilityCurve:
        means, covariance = input_moments(evaluator.problem)
        varies = np.diag(covariance) > (1e-12 * means) ** 2
        # Along the columns of this factor the inputs are uncorrelated, so no mixed term is left.
        directions = np.zeros((np.count_nonzero(varies), len(means)))
        directions[:, varies] = np.linalg.cholesky(covariance[np.ix_(varies, varies)]).T
        points = np.vstack([means, means + _STEP * directions, means - _STEP * directions])
        capacity = evaluator.capacities(points, physical=True)
        if np.isnan(capacity).any():
            raise AnalysisError(
                "a wall next to the inputs' means is physically impossible. Check the means."
            )
        centre, (above, below) = capacity[0], capacity[1:].reshape(2, -1)
        slopes, bends = (above - below) / (2 * _STEP), (above - 2 * centre + below) / _STEP**2
        std, scale = float(np.linalg.norm(slopes)), np.abs(capacity).max()
        if np.ptp(capacity) <= 1e-12 * scale:
            return StepCurve(capacity=centre)
        if std <= 1e-9 * scale:
            raise AnalysisError("capacity has no slope at the inputs' means. Use a sampled method.")
        curve = with_moments(self.family, centre + (self.order == 2) * bends.sum() / 2, std)
        # The share that the quadratic terms seen here would add to the variance.
        curved = (bends**2).sum() / 2 > _MOST_CURVATURE * std**2
        return attrs.evolve(
            curve,
            least_probability=_SUPPORT,
            greatest_probability=1 - _SUPPORT,
            warnings=(_CURVED,) if curved else (),
        )
