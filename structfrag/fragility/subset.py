"""Subset simulation: a rare collapse as a chain of common ones."""

from typing import ClassVar

import attrs
import numpy as np
import scipy

from structfrag.core.arrays import FloatArray, IntArray
from structfrag.core.cautions import Caution
from structfrag.core.component import component
from structfrag.core.errors import AnalysisError
from structfrag.fragility.band import knot_ranks
from structfrag.fragility.form import Explorer
from structfrag.fragility.tail import Points, TailMethod, with_floor
from structfrag.uncertainty.evaluator import Evaluator

_CHAIN_LENGTH = 10
_AIMED_ACCEPTANCE = 0.4
_FEWEST_FAMILIES = 10
_KNOTS_PER_LEVEL = 25
_MARGIN_OVER_MISSED = 30
_MISSED = Caution.unsafe(
    "mode_missed",
    "Subset simulation missed a failure mode with a probability near {missed:.0e}. Use "
    "importance_sampling.",
)


@attrs.frozen(kw_only=True, eq=False)
class _Level:
    """Walls that stand for a `probability`, weakest first. Each descends from one of the first."""

    probability: float
    points: FloatArray
    capacity: FloatArray
    ancestor: IntArray

    def estimate(self, pressures: FloatArray, first_size: int) -> tuple[FloatArray, FloatArray]:
        """The probabilities and their errors.

        Families are independent, so their scatter covers all correlation within and between levels.
        """
        weight = self.probability / len(self.capacity)
        counts = np.searchsorted(self.capacity, pressures, side="right")
        squares = np.array([(np.bincount(self.ancestor[:n]) ** 2).sum() for n in counts])
        variance = np.maximum(squares - counts**2 / first_size, 0)
        return np.minimum(weight * counts, 1.0), weight * np.sqrt(variance)


@component("subset")
class SubsetSimulation(TailMethod):
    """Subset simulation for rare failures. It needs no gradient, so the model need not be smooth.

    Each factor of ten in probability costs `samples` more walls.
    """

    assumptions: ClassVar[str] = (
        "Subset simulation uses Markov chains to reach a rare failure through a series of more "
        "frequent events. At such small probabilities the curve depends on the tails of the input "
        "distributions."
    )

    def points(self, evaluator: Evaluator, pressure: float | None) -> Points:
        generator = np.random.default_rng(self.seed)
        points = evaluator.design(self.samples, self.seed).draw(self.samples)
        capacity = evaluator.capacities(points)
        evaluator.require_possible()
        kept = np.flatnonzero(~np.isnan(capacity))
        level = _ordered(1.0, points[kept], capacity[kept], kept)
        pieces, spread, ceiling = [], 0.6, np.inf
        while True:
            size = len(level.capacity)
            threshold = level.capacity[size // _CHAIN_LENGTH]
            seeds = int(np.searchsorted(level.capacity, threshold))
            last = not seeds or level.probability / _CHAIN_LENGTH < self.least_probability / 2
            if pressure is not None and (last or pressure >= threshold):
                at = np.array([pressure])
                probability, error = level.estimate(at, len(kept))
                missed = _missed(evaluator, level, pressure, generator)
                if missed > max(error[0], self.least_probability * (not probability[0])):
                    raise AnalysisError(_MISSED.with_figures(missed=missed))
                return Points(pressures=at, probabilities=probability, errors=error)
            if pressure is None:
                at = _knots(level, ceiling, _CHAIN_LENGTH * (4 if last else 1))
                at = at if seeds else with_floor(at)
                pieces.append([at, *level.estimate(at, len(kept))])
                if last:
                    pressures, probabilities, errors = np.hstack(pieces[::-1])
                    missed = _missed(evaluator, level, threshold, generator)
                    matters = bool(missed > self.least_probability / 10)
                    return Points(
                        pressures=pressures,
                        probabilities=probabilities,
                        errors=errors,
                        least_probability=min(_MARGIN_OVER_MISSED * missed, 0.5) * matters,
                        warnings=(_MISSED.with_figures(missed=missed),) if matters else (),
                    )
            level, spread = _next_level(evaluator, level, seeds, threshold, spread, generator)
            ceiling = threshold


def _knots(level: _Level, ceiling: float, depth: int) -> FloatArray:
    """Capacities from the one that a share of 1 / `depth` lies below, up to the level's top."""
    size = len(level.capacity)
    ranks = np.geomspace(size // depth, size - 1, _KNOTS_PER_LEVEL).astype(int)
    if ceiling == np.inf:
        ranks = knot_ranks(size)
    knots = np.unique(level.capacity[[size // depth, *ranks[ranks > size // depth]]])
    return np.asarray(knots[knots < ceiling])


def _missed(
    evaluator: Evaluator, level: _Level, pressure: float, generator: np.random.Generator
) -> float:
    """FORM's probability for the modes of collapse that no chain has come near.

    Chains follow the steepest early loss of capacity, and can pass by a cliff in another input.
    """
    if level.probability == 1:
        return 0.0
    modes = Explorer(evaluator, generator).design_points(pressure, level.points[0])
    unvisited = (
        m for m in modes if np.all(level.points @ m.point < m.distance * (m.distance - 0.5))
    )
    return float(sum(scipy.special.ndtr(-mode.distance) for mode in unvisited))


def _ordered(
    probability: float, points: FloatArray, capacity: FloatArray, ancestor: IntArray
) -> _Level:
    order = np.argsort(capacity, kind="stable")
    return _Level(
        probability=probability,
        points=points[order],
        capacity=capacity[order],
        ancestor=ancestor[order],
    )


def _next_level(
    evaluator: Evaluator,
    level: _Level,
    seeds: int,
    threshold: float,
    spread: float,
    generator: np.random.Generator,
) -> tuple[_Level, float]:
    """Markov chains from the weakest walls, all stepped together, that stay below the threshold."""
    chains = np.resize(generator.permutation(seeds), -(-len(level.capacity) // _CHAIN_LENGTH))
    points, capacity, ancestor = (
        level.points[chains],
        level.capacity[chains],
        level.ancestor[chains],
    )
    probability = level.probability * seeds / len(level.capacity)
    if len(np.unique(ancestor)) < _FEWEST_FAMILIES:
        raise AnalysisError(
            f"near a probability of {probability:.1e} too few independent chains are left to "
            "judge the error. Use more samples, or a larger least_probability."
        )
    states = []
    for _ in range(_CHAIN_LENGTH):
        # This proposal leaves the standard normal as it is, so only the threshold can refuse it.
        proposed = np.sqrt(1 - spread**2) * points + spread * generator.standard_normal(
            points.shape
        )
        found = evaluator.capacities(proposed)
        accepted = found < threshold
        points = np.where(accepted[:, np.newaxis], proposed, points)
        capacity = np.where(accepted, found, capacity)
        states.append((points, capacity))
        spread = min(1.0, spread * float(np.exp(accepted.mean() - _AIMED_ACCEPTANCE)))
    all_points, all_capacity = (np.concatenate(each) for each in zip(*states, strict=True))
    return _ordered(probability, all_points, all_capacity, np.tile(ancestor, _CHAIN_LENGTH)), spread
