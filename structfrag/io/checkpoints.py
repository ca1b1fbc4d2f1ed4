"""Keeps the finished chunks of a long run on disk, so that it can resume."""

import hashlib
import inspect
import io
import json
import pickle
import time
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from os import PathLike
from pathlib import Path
from typing import Any

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray
from structfrag.core.cautions import PLAIN, as_caution
from structfrag.core.errors import InputError, UnsupportedError
from structfrag.core.version import package_digest, source_digest
from structfrag.io.files import write_files
from structfrag.uncertainty.models import Outcome
from structfrag.uncertainty.runner import Work

_SUFFIX, _MODE = ".chunk", "mode "


class Checkpoints:
    """A folder of chunks. Nothing is written in the first `after` seconds.

    `reused` counts the walls that came from an earlier run.

    A chunk's name is a digest of its points, of every field of the problem, of the source code of
    structfrag and of each component's package, and of the numerical libraries' versions.
    """

    def __init__(self, folder: str | PathLike[str], *, after: float = 1.0) -> None:
        self.reused = 0
        self._folder = Path(folder)
        self._from = time.monotonic() + after
        self._used: set[Path] = set()
        self._digests: tuple[Work, bytes] | None = None

    def keys_for(self, problem: Work, *, physical: bool) -> Callable[[FloatArray], str]:
        if problem.function:
            raise UnsupportedError("cannot tell when a function has changed.", field="checkpoints")
        if self._digests is None or self._digests[0] is not problem:
            facts = [package_digest("structfrag"), _libraries(), *_facts(problem)]
            self._digests = problem, hashlib.sha256(repr(facts).encode()).digest()
        digest = self._digests[1] + bytes([physical])
        return lambda points: hashlib.sha256(
            digest + b"%d" % len(points) + points.tobytes()
        ).hexdigest()

    def get(self, key: str) -> Outcome | None:
        path = self._folder / (key + _SUFFIX)
        # A damaged chunk fails its checksum, and is simply solved again.
        if outcome := _outcome_in(path):
            self.reused += len(outcome.capacity) * (path not in self._used)
            self._used.add(path)
        return outcome

    def put(self, key: str, outcome: Outcome) -> None:
        if time.monotonic() < self._from:
            return
        path, data = self._folder / (key + _SUFFIX), io.BytesIO()
        codes = {text: as_caution(text).code for text in outcome.warnings}
        counts = json.dumps({"warnings": outcome.warnings, "impossible": outcome.impossible})
        modes: dict[str, Any] = {_MODE + name: each for name, each in outcome.modes.items()}
        np.savez(data, capacity=outcome.capacity, counts=counts, codes=json.dumps(codes), **modes)
        try:
            write_files({path: data.getvalue()})
            self._used.add(path)
        except InputError as error:
            self._from = np.inf
            warnings.warn(f"this run cannot be resumed: {error}", stacklevel=1)

    def clear(self, *, unused_for: float = np.inf) -> None:
        """Remove this run's chunks, and those of any run that are `unused_for` so many seconds."""
        for path in self._folder.glob("[0-9a-f]" * 64 + _SUFFIX):
            with suppress(OSError):
                abandoned = time.time() - path.stat().st_mtime > unused_for
                if path in self._used or (abandoned and _outcome_in(path)):
                    path.unlink()
        self._used.clear()


def _outcome_in(path: Path) -> Outcome | None:
    """The saved outcome, or None if the file is missing, damaged or not a checkpoint."""
    faults = OSError, ValueError, KeyError, TypeError, EOFError, NotImplementedError
    with suppress(*faults, zipfile.BadZipFile), np.load(io.BytesIO(path.read_bytes())) as saved:
        modes = {name.removeprefix(_MODE): saved[name] for name in saved if name.startswith(_MODE)}
        counts = json.loads(str(saved["counts"]))
        codes = json.loads(str(saved.get("codes", {})))
        counts["warnings"] = {
            as_caution(text, codes.get(text, PLAIN)): n for text, n in counts["warnings"].items()
        }
        return Outcome(capacity=saved["capacity"], modes=modes, **counts)
    return None


def _facts(value: object) -> Iterator[object]:
    cls = type(value)
    if attrs.has(cls):
        yield from (_class_digest(base) for base in cls.__mro__ if attrs.has(base))
        for field in attrs.fields(cls):
            yield field.name
            yield from _facts(getattr(value, field.name))
    elif isinstance(value, dict):
        for key, item in value.items():
            yield key
            yield from _facts(item)
    elif isinstance(value, np.ndarray):
        yield value.shape, value.tobytes()
    else:
        yield value if isinstance(value, int | float | str | None) else pickle.dumps(value)


def _class_digest(cls: type) -> tuple[str, str]:
    try:
        return f"{cls.__module__}.{cls.__qualname__}", source_digest(Path(inspect.getfile(cls)))
    except (OSError, TypeError):
        problem = f"cannot tell when {cls.__name__} has changed. Define it in a file."
        raise UnsupportedError(problem, field="checkpoints") from None


@cache
def _libraries() -> list[str]:
    from importlib import metadata  # Slow to import.

    return [metadata.version(name) for name in ("structfrag", "numpy", "scipy", "numba")]
