"""Writes results into a folder, and never loses a file that somebody else may need."""

import os
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

import attrs

from structfrag.core.errors import InputError, InputErrors
from structfrag.io.documents import MOST_SAVED_BYTES, parse_json
from structfrag.io.files import read_bytes, read_text, write_files
from structfrag.io.ownership import own_files, record_json

RUN, COMPARISON = "results.json", "comparison.json"
# A run and a comparison can share a folder. The comparison's files then take these names.
_BESIDE_A_RUN = {"report.html": "comparison.html", "comparison.png": "comparison_models.png"}


@attrs.frozen
class OutputFolder:
    """The folder at `path`, for the command whose `record` is RUN or COMPARISON."""

    path: Path
    record: str
    inputs: Collection[str]

    def check(self, names: Collection[str]) -> None:
        """Refuse a folder in which writing these files would fail, or would destroy another."""
        self._plan(names)

    def write(self, summary: Mapping[str, Any], files: Mapping[str, bytes]) -> None:
        """Write the files and their record, and remove what an earlier record leaves outdated."""
        renamed, moved, outdated = self._plan(files)
        files = {renamed.get(name, name): data for name, data in files.items()}
        contents = {**self._comparison_with(moved), **files}
        contents[self.record] = record_json(self.record, summary, files)
        write_files({self.path / name: data for name, data in contents.items()})
        for name in outdated:
            try:
                (self.path / name).unlink(missing_ok=True)
            except OSError as error:
                problem = f"is outdated, but cannot be removed ({error.strerror}). Remove it."
                raise InputError(problem, file=str(self.path / name)) from None

    def _plan(self, names: Collection[str]) -> tuple[dict[str, str], dict[str, str], set[str]]:
        """The new names of our files and of an earlier comparison's, and the files to remove."""
        _require_writable(self.path)
        of_run = own_files(self.path / RUN)
        of_comparison = own_files(self.path / COMPARISON) - of_run
        if self.record == RUN:
            shared = of_comparison & set(names)
            renamed, moved = {}, {old: new for old, new in _BESIDE_A_RUN.items() if old in shared}
            earlier = of_run
        else:
            renamed = {old: new for old, new in _BESIDE_A_RUN.items() if old in of_run}
            moved, earlier = {}, of_comparison
        written = {self.record, *(renamed.get(name, name) for name in names)}
        written |= {COMPARISON, *moved.values()} if moved else set()
        replaceable = earlier | (of_comparison if moved else set())
        if faults := [
            error for name in sorted(written) if (error := self._clash(name, replaceable))
        ]:
            raise InputErrors(faults)
        return renamed, moved, {name for name in earlier - written if not self._is_input(name)}

    def _clash(self, name: str, replaceable: Collection[str]) -> InputError | None:
        if self._is_input(name):
            problem = "is an input of this run, and the results would replace it."
        elif os.path.lexists(self.path / name) and name not in replaceable:
            problem = "would be replaced, but structfrag did not write it, or it was changed since."
        else:
            return None
        advice = "Choose another folder for the results, or move this file."
        return InputError(f"{problem} {advice}", file=str(self.path / name))

    def _is_input(self, name: str) -> bool:
        path = self.path / name
        return path.exists() and any(
            Path(each).exists() and path.samefile(each) for each in self.inputs
        )

    def _comparison_with(self, moved: Mapping[str, str]) -> dict[str, bytes]:
        """The files of an earlier comparison under their new names, and its record."""
        if not moved:
            return {}
        summary = parse_json(read_text(self.path / COMPARISON, MOST_SAVED_BYTES))
        files = {
            moved.get(name, name): read_bytes(self.path / name, MOST_SAVED_BYTES)
            for name in own_files(self.path / COMPARISON) - {COMPARISON}
        }
        record = record_json(COMPARISON, summary, files)
        return {new: files[new] for new in moved.values()} | {COMPARISON: record}


def _require_writable(folder: Path) -> None:
    """Refuse a folder that cannot be written, before the analysis takes any time."""
    existing = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    if not existing.is_dir():
        problem = f"This path cannot be a folder, because {existing} is a file. Choose another."
        raise InputError(problem, file=str(folder))
    if not os.access(existing, os.W_OK | os.X_OK):
        raise InputError("This folder cannot be written. Choose another.", file=str(folder))
