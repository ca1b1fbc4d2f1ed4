"""Sobol indices: each input's share of the variance of capacity."""

from collections.abc import Mapping, Sequence
from typing import ClassVar

import attrs
import numpy as np
import scipy

from structfrag.core.analysis import Analysis, StudyView
from structfrag.core.arrays import FloatArray
from structfrag.core.component import component
from structfrag.core.described import Columns, Described, columns_of, output
from structfrag.core.errors import InputError, UnsupportedError
from structfrag.core.fields import count
from structfrag.core.views import Area, Axis, Figure, Finding, Line, Table
from structfrag.uncertainty.evaluator import Evaluator
from structfrag.uncertainty.problem import Problem
from structfrag.uncertainty.runner import Runner
from structfrag.uncertainty.sampling import REPEATS, sobol_points

_SHARES = "Alone", "With interactions"


@attrs.frozen(kw_only=True)
class Index:
    """An input's share alone, and with all its interactions. Margins are 95 % half-widths."""

    first_order: float
    total: float
    first_order_margin: float
    total_margin: float

    def with_margins(self) -> list[tuple[float, float]]:
        return [(self.first_order, self.first_order_margin), (self.total, self.total_margin)]


@attrs.frozen(kw_only=True)
class Sensitivity(Described):
    """The Sobol indices of a problem. `indices` is keyed by path, most important first."""

    indices: Mapping[str, Index] = output()
    evaluations: int = output()
    warnings: tuple[str, ...]

    def tables(self) -> Sequence[Table]:
        rows = [
            [path, *(f"{share:z.3f} ± {margin:.3f}" for share, margin in index.with_margins())]
            for path, index in self.indices.items()
        ]
        return [Table(["Share of variance", *_SHARES], rows)]

    def figures(self) -> Sequence[Figure]:
        marks: list[Area | Line] = []
        for row, index in enumerate(self.indices.values()):
            for kind, (share, margin) in enumerate(index.with_margins()):
                edges = row + 0.4 * np.array([kind - 1, kind - 1, kind, kind])
                marks.append(Area([0, share, share, 0], edges, _SHARES[kind], kind))
                marks.append(Line([share - margin, share + margin], [edges.mean()] * 2, colour="0"))
        names = [path.removeprefix("member.").removeprefix("section.") for path in self.indices]
        axes = Axis("Share of variance"), Axis("", names=names, limits=(len(names) - 0.4, -0.6))
        return [
            Figure(
                "Sobol indices, with 95 % confidence intervals.", *axes, marks, legend="lower right"
            )
        ]

    def findings(self) -> Sequence[Finding]:
        path, index = next(iter(self.indices.items()))
        text = f"{path} matters most, with {100 * index.total:.0f} % of the variance of capacity."
        return [Finding("Sensitivity", text)]

    def table_columns(self) -> Columns:
        return columns_of(({"path": p, **attrs.asdict(i)} for p, i in self.indices.items()), {})


@component("sensitivity")
class SobolIndices(Analysis):
    """Sobol sensitivity indices: each input's share of the variance of the capacity.

    For n random inputs, the analysis solves (n + 2) × `samples` walls.
    """

    needs: ClassVar[tuple[str, ...]] = ("member",)
    place: ClassVar[int] = 70
    assumptions: ClassVar[str] = (
        "The Sobol indices give each input's share of the variance of the capacity. They are "
        "estimated from two Sobol samples, and from combinations of the two. The inputs are "
        "assumed to be independent."
    )

    samples: int = count(
        default=4096,
        at_least=4 * REPEATS,
        at_most=10_000_000,
        doc="Number of random walls for each input.",
    )
    seed: int = count(default=0, at_least=0, at_most=2**63 - 1, doc="Seed of the random numbers.")

    def run(self, study: StudyView) -> Sensitivity:
        return self.analyse(study.case.problem(), study.runner)

    def analyse(self, problem: Problem, runner: Runner | None = None) -> Sensitivity:
        """The indices of a problem whose inputs are independent."""
        evaluator = Evaluator(problem, runner)
        generator = np.random.default_rng(self.seed)
        if any(problem.correlation.values()):
            raise UnsupportedError("Sobol indices need independent inputs.", field="correlation")
        if not evaluator.dimension:
            raise InputError("is empty, and sensitivity needs random inputs.", field="random")
        repeats = [_indices(evaluator, self.samples // REPEATS, generator) for _ in range(REPEATS)]
        evaluator.require_possible()
        value = np.mean(repeats, axis=0)
        margin = (
            scipy.special.stdtrit(REPEATS - 1, 0.975)
            * np.std(repeats, axis=0, ddof=1)
            / REPEATS**0.5
        )
        indices = {
            list(problem.random)[i]: Index(
                first_order=float(value[0, i]),
                total=float(value[1, i]),
                first_order_margin=float(margin[0, i]),
                total_margin=float(margin[1, i]),
            )
            for i in np.argsort(-value[1], kind="stable")
        }
        return Sensitivity(
            indices=indices, evaluations=evaluator.evaluations, warnings=evaluator.warnings()
        )


def _indices(evaluator: Evaluator, size: int, generator: np.random.Generator) -> FloatArray:
    """The indices from two samples, and from the first with each input in turn from the second."""
    dimension = evaluator.dimension
    first, second = np.hsplit(sobol_points(2 * dimension, size, generator), 2)
    swapped = [np.where(np.arange(dimension) == i, second, first) for i in range(dimension)]
    capacity = evaluator.capacities(np.vstack([first, second, *swapped])).reshape(-1, size)
    capacity = capacity[:, ~np.isnan(capacity).any(axis=0)]
    if capacity.shape[1] < 2 or np.ptp(capacity) <= 1e-9 * np.abs(capacity).max():
        evaluator.require_possible()
        raise InputError(
            "leaves the capacity constant, so there is no variance to divide among the inputs.",
            field="random",
        )
    capacity = capacity - capacity[:2].mean()
    change = capacity[2:] - capacity[0]
    shares: FloatArray = np.array(
        [(capacity[1] * change).mean(axis=1), (change**2).mean(axis=1) / 2]
    )
    return shares / float(capacity[:2].var())
