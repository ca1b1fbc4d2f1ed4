"""The first-order reliability method (FORM), corrected by importance sampling."""

from typing import ClassVar

import numpy as np
import scipy

from structfrag.core.arrays import FloatArray, IntArray
from structfrag.core.cautions import Caution
from structfrag.core.component import component
from structfrag.core.errors import AnalysisError
from structfrag.core.fields import count
from structfrag.fragility.band import knot_ranks
from structfrag.fragility.form import Explorer, Found
from structfrag.fragility.tail import DesignPoint, Points, TailMethod, with_floor
from structfrag.uncertainty.evaluator import Evaluator

# Shares of the sample that do not rely on FORM: plain walls, which bound every weight, and a wide
# scatter, which reaches a mode that FORM missed.
_PLAIN_SHARE, _WIDE_SHARE, _WIDE_SPREAD = 0.25, 0.1, 2.0
_FIRST_DISTANCE, _STRIDE, _MOST_LEVELS = 1.5, 0.8, 30
_FEWEST_HITS = 20
_LOST = Caution("lost_weight", "Physically impossible walls have a probability near {lost:.0e}.")


@component("importance_sampling")
class ImportanceSampling(TailMethod):
    """Importance sampling for rare failures: the cheaper method for a smooth model.

    The first-order reliability method (FORM) finds the design points, around which the walls are
    sampled. Its own estimate of the probability is never used as the result.
    """

    assumptions: ClassVar[str] = (
        "To reach rare failures, a weighted sample of walls is drawn around the design points of "
        "the first-order reliability method (FORM). At such small probabilities the curve depends "
        "on the tails of the input distributions."
    )

    samples: int = count(
        default=20_000,
        at_least=500,
        at_most=5_000_000,
        doc="Number of weighted random walls to solve.",
    )

    def points(self, evaluator: Evaluator, pressure: float | None) -> Points:
        generator = np.random.default_rng(self.seed)
        explorer = Explorer(evaluator, generator)
        if np.isnan(explorer.median):
            raise AnalysisError(
                "the wall with every input at its median is physically impossible. Check the means."
            )
        if pressure is None:
            found = self._along_the_tail(explorer)
        else:
            found = explorer.design_points(pressure, np.zeros(evaluator.dimension))
            if not found and len(explorer.crossings(pressure)):
                raise _no_design_point(pressure)
        capacity, weight, source = self._weighted_sample(evaluator, found, generator)
        possible = ~np.isnan(capacity)
        lost = weight[~possible].sum() / weight.sum()
        capacity, weight, source = capacity[possible], weight[possible], source[possible]
        if pressure is None:
            pressures = np.unique(capacity[knot_ranks(len(capacity))])
            pressures = pressures[pressures >= capacity[_FEWEST_HITS]]
            if capacity[_FEWEST_HITS] == capacity[0]:
                pressures = with_floor(pressures)
        else:
            pressures = np.array([pressure])
        hits = np.searchsorted(capacity, pressures, side="right")
        if pressure is not None and found and explorer.median > pressure and hits[0] < _FEWEST_HITS:
            raise _no_design_point(pressure)
        share, error = _estimates(weight, source, hits)
        converged = pressure is not None and found and found[0].converged
        return Points(
            pressures=pressures,
            probabilities=share,
            errors=error,
            warnings=(_LOST.with_figures(lost=lost),) if lost else (),
            design_point=_described(evaluator, found[0], explorer.median > pressures[0])
            if converged
            else None,
        )

    def _along_the_tail(self, explorer: Explorer) -> list[Found]:
        """Design points at falling pressures, until one is as rare as is wanted."""
        wanted, found = -scipy.special.ndtri(self.least_probability), []
        weaker = np.flatnonzero(explorer.capacity < explorer.median)
        if not len(weaker):
            return []
        # The scout that loses most capacity for its distance points the first way.
        distances = np.linalg.norm(explorer.scouts[weaker], axis=1)
        best = np.argmin((explorer.capacity[weaker] - explorer.median) / distances)
        start, above = explorer.scouts[weaker[best]] * _FIRST_DISTANCE / distances[best], np.inf
        for _ in range(_MOST_LEVELS):
            pressure = explorer.at(start)
            level = explorer.design_points(pressure, start) if pressure < above else []
            if not level:
                break
            found += level
            nearest = level[0].distance
            if nearest >= wanted:
                break
            start, above = level[0].point * (1 + _STRIDE / max(nearest, 0.1)), pressure
        return found

    def _weighted_sample(
        self, evaluator: Evaluator, found: list[Found], generator: np.random.Generator
    ) -> tuple[FloatArray, FloatArray, IntArray]:
        """Rising capacities, their true densities over the mixture's, and their parts of it."""
        dimension = evaluator.dimension
        centres = np.array([np.zeros(dimension)] * 2 + [each.point for each in found])
        spreads = np.array([1.0, _WIDE_SPREAD] + [1.0] * len(found))
        shares = np.array([_PLAIN_SHARE, _WIDE_SHARE] + [1.0] * len(found))
        shares[2:] *= (1 - _PLAIN_SHARE - _WIDE_SHARE) / max(len(found), 1)
        sizes = np.diff(
            np.round(np.append(0, shares.cumsum()) / shares.sum() * self.samples)
        ).astype(int)
        source = np.repeat(np.arange(len(sizes)), sizes)
        noise = generator.standard_normal((self.samples, dimension))
        points = centres[source] + spreads[source, np.newaxis] * noise
        plain = evaluator.capacities(points[: sizes[0]])
        evaluator.require_possible()
        guided = evaluator.capacities(points[sizes[0] + sizes[1] :])
        wide = evaluator.capacities(points[sizes[0] : sizes[0] + sizes[1]], exploring=True)
        capacity = np.concatenate([plain, wide, guided])
        mixture, own = np.zeros(self.samples), (points**2).sum(axis=1)
        for centre, spread, size in zip(centres, spreads, sizes, strict=True):
            exponent = (own - ((points - centre) ** 2).sum(axis=1) / spread**2) / 2
            mixture += size * np.exp(np.minimum(exponent - dimension * np.log(spread), 600))
        order = np.argsort(capacity)
        return capacity[order], 1 / mixture[order], source[order]


def _estimates(
    weight: FloatArray, source: IntArray, hits: IntArray
) -> tuple[FloatArray, FloatArray]:
    """The weight of the first `hits` walls as a share of all, and its standard error."""

    def split(values: FloatArray) -> tuple[FloatArray, FloatArray]:
        totals = np.append(0.0, np.cumsum(values))
        return totals[hits], totals[-1] - totals[hits]

    below, above = split(weight)
    share = below / (below + above)
    variance = np.zeros(len(hits))
    # Each part of the mixture has a fixed size, so only the scatter within parts counts.
    for part, size in zip(*np.unique(source, return_counts=True), strict=True):
        own = weight * (source == part)
        (hit, missed), (hit_squares, missed_squares) = split(own), split(own**2)
        variance += hit_squares * (1 - share) ** 2 + missed_squares * share**2
        variance -= (hit * (1 - share) - missed * share) ** 2 / size
    return share, np.sqrt(np.maximum(variance, 0)) / (below + above)


def _no_design_point(pressure: float) -> AnalysisError:
    return AnalysisError(
        f"the first-order reliability method (FORM) found no design point at {pressure:.6g} that "
        "leads the sample to failures. The model may not be smooth enough for this method: use "
        "subset simulation."
    )


def _described(evaluator: Evaluator, found: Found, median_survives: bool) -> DesignPoint:
    values = evaluator.problem.values_at(found.point[np.newaxis])
    importance = found.point**2 / max(found.distance**2, np.finfo(float).tiny)
    return DesignPoint(
        reliability_index=found.distance if median_survives else -found.distance,
        values={path: float(value[0]) for path, value in values.items()},
        importance=dict(zip(values, importance.tolist(), strict=True)),
    )
