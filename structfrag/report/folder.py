"""Writes a run's numbers, figures and report into a folder."""

from collections.abc import Collection, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from structfrag.core.views import Figure
from structfrag.io.data_export import encoded
from structfrag.io.output_folder import COMPARISON, RUN, OutputFolder
from structfrag.report.drawing import png
from structfrag.report.page import report_html
from structfrag.studies.case import Case
from structfrag.studies.results import Results
from structfrag.studies.study import analyses_of


def check_folder(case: Case, folder: Path, record: str, only: Collection[str] | None) -> None:
    """Refuse a folder that the results cannot go into, before any time is spent on the case."""
    analyses = (item for item in analyses_of(case).items() if only is None or item[0] in only)
    names = [file for name, analysis in analyses for file in analysis.file_names(name, case)]
    OutputFolder(folder, record, case.input_paths()).check(["report.html", *names])


def write_results(results: Results, folder: str | PathLike[str]) -> None:
    """Write report.html, results.json, the fragility curve and the figures.

    Only the unchanged files of an earlier run are replaced. Any other file in the way is an
    InputError, and nothing is written.
    """
    write_folder(results, results.summary(), Path(folder), RUN)


def write_folder(results: Results, summary: Mapping[str, Any], folder: Path, record: str) -> None:
    """Write the files of a run or a comparison, with a `record` that holds the `summary`."""
    command = "compare" if record == COMPARISON else "run"
    files = {"report.html": report_html(results, command, record)}
    panels: dict[str, list[Figure]] = {}
    # An analysis that has lost its plain name also gives way in the names of its files.
    for name, result in sorted(results.analyses.items(), key=lambda item: "." in item[0]):
        package = name[: name.rfind(".") + 1]
        for file, data in result.data_files().items():
            files[package + file if file in files else file] = encoded(data)
        for figure in (each for each in result.figures() if each.marks):
            panels.setdefault(figure.file or name, []).append(figure)
    files |= {f"{name}.png": png(figures) for name, figures in panels.items()}
    OutputFolder(folder, record, results.case.input_paths()).write(summary, files)
