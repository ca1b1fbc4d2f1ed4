"""The posterior distribution of a few parameters, by adaptive importance sampling."""

from collections.abc import Callable

import attrs
import numpy as np
from numpy.typing import ArrayLike

from structfrag.core.arrays import FloatArray
from structfrag.core.errors import AnalysisError

LEVELS_95 = 0.025, 0.975
# The points of each round, and the degrees of freedom of the Student law that proposes them.
_ROUNDS = 2000, 2000, 2000, 4000, 20_000
_FREEDOM = 4
_FEWEST_EFFECTIVE = 30, 300


@attrs.frozen(eq=False)
class Posterior:
    """A row of parameters for each of the `weights`, which add up to one."""

    points: FloatArray
    weights: FloatArray

    def ranked(self, values: FloatArray, shares: FloatArray) -> FloatArray:
        """The points below whose `values` these shares of the posterior lie."""
        order = np.argsort(values)
        ranks = self.weights[order].cumsum().searchsorted(shares)
        return self.points[order.take(ranks, mode="clip")]


def weighted_quantiles(values: FloatArray, weights: FloatArray, levels: ArrayLike) -> FloatArray:
    """The weighted quantiles along the first axis, which is replaced by the levels."""
    shares = np.asarray(levels, dtype=float)
    return np.asarray(np.quantile(values, shares, axis=0, weights=weights, method="inverted_cdf"))


def sample_posterior(
    log_density: Callable[[FloatArray], FloatArray], centre: FloatArray, covariance: FloatArray
) -> Posterior:
    """Sample a posterior, starting from a rough normal distribution.

    `log_density` takes a row for each point. The random numbers are always the same, so that one
    record has one posterior.
    """
    generator = np.random.default_rng(0)
    size = len(centre)
    for count in _ROUNDS:
        steps = generator.standard_normal((count, size))
        steps *= np.sqrt(_FREEDOM / generator.chisquare(_FREEDOM, (count, 1)))
        points = centre + steps @ np.linalg.cholesky(covariance).T
        proposed = -(_FREEDOM + size) / 2 * np.log1p((steps**2).sum(axis=1) / _FREEDOM)
        logs = log_density(points) - proposed
        if np.count_nonzero(np.isfinite(logs)) < 2 * _FEWEST_EFFECTIVE[0]:
            covariance = covariance / 4
            continue
        weights = softened = _normalised(logs)
        # A few heavy points would make the next proposal collapse onto them.
        while _effective(softened) < _FEWEST_EFFECTIVE[0]:
            softened = _normalised(logs := logs / 2)
        centre = softened @ points
        covariance = np.cov(points.T, aweights=softened).reshape(size, size)
        if count == _ROUNDS[-1] and _effective(weights) >= _FEWEST_EFFECTIVE[1]:
            return Posterior(points[weights > 0], weights[weights > 0])
    raise AnalysisError(
        "the record says too little about the parameters to give their uncertainty."
    )


def _normalised(logs: FloatArray) -> FloatArray:
    weights = np.exp(logs - logs.max())
    return np.asarray(weights / weights.sum())


def _effective(weights: FloatArray) -> float:
    return float(1 / (weights**2).sum())
