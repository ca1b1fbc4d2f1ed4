"""The executors and checkpoints behind --workers, --scheduler and --checkpoints."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager
from pathlib import Path

from structfrag.cli.cluster import dask_executor
from structfrag.cli.console import progress_bar
from structfrag.core.chunks import cores
from structfrag.core.component import components_of
from structfrag.core.errors import InputError
from structfrag.core.fields import whole_number
from structfrag.core.registry import REGISTRY
from structfrag.hazards.base import Hazard
from structfrag.io.checkpoints import Checkpoints
from structfrag.loads.base import Pulse
from structfrag.studies.case import Case
from structfrag.uncertainty.runner import Runner

_MOST_WORKERS = 512
_FEW_WALLS = 32
# Windows cannot wait for more processes at once.
_MOST_ON_WINDOWS = 61
_ABANDONED_AFTER = 30 * 24 * 3600


def usual_workers(case: Case) -> int | None:
    """A process for each core if many walls are solved a few at a time, and else threads.

    Such a solve makes many short calls, in which threads only wait for each other.
    """
    if not case.random:
        return None
    at_once = case.member.walls_per_capacity(case.load)
    is_slow = at_once == 1 or (
        isinstance(case.load, Pulse) and (case.comparison or at_once < _FEW_WALLS)
    )
    # A new process knows the components of installed packages only.
    installed = all(REGISTRY.is_installed(type(each)) for each in components_of(case))
    models = REGISTRY.of_kind("member").values()
    installed &= all(REGISTRY.is_installed(cls) for rivals in models for cls in rivals)
    return cores() if is_slow and installed else None


@contextmanager
def command_runner(
    case: Case, workers: int | None, scheduler: str | None, folder: Path | None
) -> Iterator[Runner]:
    """A runner with a progress bar, whose chunks are kept until its work has succeeded."""
    if workers is not None:
        whole_number("--workers", workers, at_least=1, at_most=_MOST_WORKERS)
        if scheduler:
            raise InputError("conflicts with --scheduler. Give only one.", field="--workers")
    checkpoints = Checkpoints(folder or _cache_folder())
    pool = dask_executor(scheduler) if scheduler else _processes(workers or usual_workers(case))
    solves_flows = case.hazard and type(case.hazard).prepare is not Hazard.prepare
    solved = "walls and avalanches" if solves_flows else "walls"
    with pool as (executor, size), progress_bar(solved) as progress:
        yield Runner(executor=executor, workers=size, progress=progress, checkpoints=checkpoints)
    if checkpoints.reused:
        print(
            f"resumed: {checkpoints.reused:,} {solved} came from an earlier run.", file=sys.stderr
        )
    checkpoints.clear(unused_for=_ABANDONED_AFTER)


def _cache_folder() -> Path:
    base = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    return Path(base or os.path.expanduser("~/.cache")) / "structfrag"  # noqa: PTH111 (never raises)


@contextmanager
def _processes(workers: int | None) -> Iterator[tuple[Executor | None, int | None]]:
    if workers is None or workers == 1:
        yield None, workers
        return
    if sys.platform == "win32":
        workers = min(workers, _MOST_ON_WINDOWS)
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _start_worker)
    try:
        yield pool, workers
    except BaseException:
        for child in multiprocessing.active_children():
            child.kill()
        raise
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker() -> None:
    """A worker leaves Ctrl-C and stdout to its parent, and never outlives it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    os.dup2(2, 1)

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=follow_parent, daemon=True).start()
