"""Where chunks of walls are solved, and where finished ones are kept."""

import hashlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import BrokenExecutor, Executor
from contextlib import nullcontext
from functools import cache, partial
from typing import Protocol

import attrs

from structfrag.core.arrays import FloatArray
from structfrag.core.chunks import cores, map_in_order, threads
from structfrag.core.component import components_of
from structfrag.core.errors import AnalysisError
from structfrag.core.fields import count, documented
from structfrag.core.help import with_parameters
from structfrag.core.registry import BUILT_IN, REGISTRY
from structfrag.core.version import package_digest, version
from structfrag.uncertainty.models import Outcome


class Work(Protocol):
    """A problem, or anything else that is solved in chunks, such as a flow model."""

    @property
    def function(self) -> object:
        """Any function of a user that it calls. Checkpoints cannot tell when that changes."""

    def evaluate(self, points: FloatArray, *, physical: bool) -> Outcome: ...


class ChunkStore(Protocol):
    """Finished chunks, under keys that name everything on which their results depend."""

    def keys_for(self, problem: Work, *, physical: bool) -> Callable[[FloatArray], str]: ...

    def get(self, key: str) -> Outcome | None: ...

    def put(self, key: str, outcome: Outcome) -> None: ...


class Remembered:
    """Chunks in memory, before those of a `store`. Only the first `most_walls` are kept."""

    def __init__(self, store: ChunkStore | None, *, most_walls: float = 2_000_000) -> None:
        self._store = store
        self._room = most_walls
        self._kept: dict[str, Outcome] = {}
        self._problems: list[Work] = []

    def keys_for(self, problem: Work, *, physical: bool) -> Callable[[FloatArray], str]:
        if self._store:
            return self._store.keys_for(problem, physical=physical)
        if problem not in self._problems:
            self._problems.append(problem)
        which = f"{self._problems.index(problem)} {physical}"
        return lambda points: (
            f"{which} {len(points)} {hashlib.sha256(points.tobytes()).hexdigest()}"
        )

    def get(self, key: str) -> Outcome | None:
        return self._kept.get(key) or (self._store.get(key) if self._store else None)

    def put(self, key: str, outcome: Outcome) -> None:
        self._room -= len(outcome.capacity)
        if self._room >= 0:
            self._kept[key] = outcome
        if self._store:
            self._store.put(key, outcome)


@with_parameters
@attrs.frozen(kw_only=True)
class Runner:
    """Controls how walls are solved in parallel. It never changes a result.

    Walls are solved in groups called chunks. `workers` is the number of chunks solved at once, by
    default one for each core. They run on the `executor`, or else on threads. `progress` is called
    with the number of walls done and the number requested so far. Chunks found in `checkpoints` are
    not solved again.
    """

    executor: Executor | None = attrs.field(
        default=None,
        metadata=documented(
            "Executor that solves the chunks of walls; by default a pool of threads."
        ),
    )
    workers: int | None = count(
        default=None,
        at_least=1,
        at_most=10_000,
        doc="Number of chunks solved at once; by default one for each core.",
    )
    progress: Callable[[int, int], None] | None = attrs.field(
        default=None,
        metadata=documented(
            "Progress function; it is called with the numbers of walls done and requested."
        ),
    )
    checkpoints: ChunkStore | None = attrs.field(
        default=None, metadata=documented("Store for finished chunks of walls.")
    )

    def outcomes(
        self, problem: Work, chunks: Iterable[FloatArray], number: int, *, physical: bool
    ) -> Iterator[Outcome]:
        """The outcome of each of `number` chunks, in order."""
        workers, store = self.workers or cores(), self.checkpoints
        key_of = store.keys_for(problem, physical=physical) if store else lambda _: ""
        # Our own threads run this very code, but an executor's workers may have other code.
        packages = _packages_in(problem) if self.executor else set()
        solve = partial(_solve, problem, physical, {name: _release(name) for name in packages})

        def tasks() -> Iterator[tuple[str, FloatArray | Outcome]]:
            for points in chunks:
                key = key_of(points)
                yield key, (store and store.get(key)) or points

        pool = nullcontext(self.executor) if self.executor else threads(number, workers)
        try:
            with pool as executor:
                for key, outcome, is_new in map_in_order(solve, tasks(), executor, 4 * workers):
                    if store and is_new:
                        store.put(key, outcome)
                    yield outcome
        except BrokenExecutor as error:
            advice = " Run the same command again to resume." if store else ""
            raise AnalysisError(f"a worker was lost.{advice}") from error


def _solve(
    problem: Work,
    physical: bool,
    expected: Mapping[str, str],
    task: tuple[str, FloatArray | Outcome],
) -> tuple[str, Outcome, bool]:
    key, work = task
    if isinstance(work, Outcome):
        return key, work, False
    for package, release in expected.items():
        if _release(package) != release:
            raise AnalysisError(
                f"a worker has {_release(package)}, not {release}. Install the same code "
                "everywhere, and start the workers again."
            )
    return key, problem.evaluate(work, physical=physical), True


@cache
def _release(package: str) -> str:
    """Two copies with one version number can differ, so the source code counts as well."""
    number = f" {version()}" if package == BUILT_IN else ""
    return f"{package}{number} with the source code {package_digest(package)[:12]}"


def _packages_in(problem: Work) -> set[str]:
    """structfrag, and the plugins that define the parts of a problem."""
    installed = filter(REGISTRY.is_installed, map(type, components_of(problem)))
    return {BUILT_IN, *(cls.__module__.partition(".")[0] for cls in installed)}
