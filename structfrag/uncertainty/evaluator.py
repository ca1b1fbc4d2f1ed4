"""Evaluates a problem at many points, in chunks, and keeps count of what it meets."""

from collections import Counter
from collections.abc import Callable, Iterator

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray
from structfrag.core.cautions import Caution, counted
from structfrag.core.chunks import runs_of
from structfrag.core.errors import InputError
from structfrag.uncertainty.models import Outcome
from structfrag.uncertainty.problem import Problem
from structfrag.uncertainty.runner import Runner
from structfrag.uncertainty.sampling import SamplingDesign

_Draw = Callable[[range], FloatArray]
# Past this share, what is left of the inputs is no longer the distribution that was asked for.
_MOST_IMPOSSIBLE = 0.1
_IMPOSSIBLE = Caution(
    "impossible_draws", "{count:,} of {draws:,} draws are impossible ({reasons})."
)


class Evaluator:
    """What a fragility method works with: capacities at points of standard normal space."""

    def __init__(self, problem: Problem, runner: Runner | None) -> None:
        if not isinstance(problem, Problem):
            problem_hint = "must be a Problem(member=..., load=..., random=...)."
            raise InputError(problem_hint, field="problem")
        self.problem = problem
        # Every mode comes from one solution, so its chunks serve the curve of each.
        self._whole = attrs.evolve(problem, mode=None) if problem.mode else problem
        self.dimension = len(problem.random)
        self.evaluations = 0
        self._runner = runner or Runner()
        self._asked = self._draws = 0
        self._warnings: Counter[str] = Counter()
        self._impossible: Counter[str] = Counter()

    def capacities(
        self, points: FloatArray, *, physical: bool = False, exploring: bool = False
    ) -> FloatArray:
        """The capacity at each row of `points`, or NaN where the wall would be impossible.

        `physical` points hold the inputs' own values. Walls that are only `exploring` are no part
        of the estimate, and so raise no warnings.
        """
        return self._run(_rows_of(points), len(points), physical=physical, exploring=exploring)

    def sample(self, design: SamplingDesign) -> FloatArray:
        """The capacities of a whole design, with NaN for the impossible walls."""
        capacity = self._run(lambda rows: design.draw(len(rows)), design.samples)
        self.require_possible()
        return capacity

    def by_mode(self, points: FloatArray) -> dict[str, FloatArray]:
        """The capacities in each failure mode alone. With only one mode, its key is empty."""
        outcomes = self._outcomes(_rows_of(points), len(points))
        parts = [outcome.modes or {"": outcome.capacity} for _, outcome in outcomes]
        # A chunk of nothing but impossible walls has no modes.
        return {
            mode: np.concatenate([part[mode if mode in part else ""] for part in parts])
            for mode in max(parts, key=len)
        }

    def beside(self, problem: Problem) -> "Evaluator":
        """An evaluator for another problem, on the same runner."""
        return Evaluator(problem, self._runner)

    def design(self, samples: int, seed: int, sampler: str = "random") -> SamplingDesign:
        """A design over this problem's inputs."""
        return SamplingDesign(list(self.problem.random), samples, seed, sampler)

    def require_possible(self) -> None:
        """Refuse inputs that have given too many impossible walls."""
        if self._impossible.total() > _MOST_IMPOSSIBLE * self._draws:
            raise InputError(
                f"{self._impossible_draws()} That is over {_MOST_IMPOSSIBLE:.0%}. Narrow the "
                "distributions, or use ones that stay in range, such as lognormal.",
                field="random",
            )

    def warnings(self) -> tuple[Caution, ...]:
        """Impossible draws, and walls outside the model's range of validity."""
        solved = self._draws - self._impossible.total()
        found = [counted(text, count, solved) for text, count in sorted(self._warnings.items())]
        return *self.impossible_warnings(), *found

    def impossible_warnings(self) -> list[Caution]:
        """The warning about physically impossible draws, if there were any."""
        treatment = "These draws are left out, so the result is for walls that can exist."
        return [self._impossible_draws().followed_by(treatment)] if self._impossible else []

    def _impossible_draws(self) -> Caution:
        reasons = "; ".join(
            f"{count:,} break the rule: {rule.rstrip('.')}"
            for rule, count in sorted(self._impossible.items())
        )
        count = self._impossible.total()
        return _IMPOSSIBLE.with_figures(count=count, draws=self._draws, reasons=reasons)

    def _run(self, draw: _Draw, size: int, **options: bool) -> FloatArray:
        capacity = np.empty(size)
        mode = self.problem.mode or ""
        for run, outcome in self._outcomes(draw, size, **options):
            capacity[run.start : run.stop] = outcome.modes.get(mode, outcome.capacity)
        return capacity

    def _outcomes(
        self, draw: _Draw, size: int, *, physical: bool = False, exploring: bool = False
    ) -> Iterator[tuple[range, Outcome]]:
        runs = runs_of(size, self.problem.model().walls_per_chunk())
        outcomes = self._runner.outcomes(self._whole, map(draw, runs), len(runs), physical=physical)
        for run, outcome in zip(runs, outcomes, strict=True):
            yield run, outcome
            self.evaluations += len(run) - sum(outcome.impossible.values())
            if not exploring:
                self._draws += len(run)
                self._warnings.update(outcome.warnings)
                self._impossible.update(outcome.impossible)
            if self._runner.progress:
                self._runner.progress(self._asked + run.stop, self._asked + size)
        self._asked += size


def _rows_of(points: FloatArray) -> _Draw:
    return lambda rows: points[rows.start : rows.stop]
