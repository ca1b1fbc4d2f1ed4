"""Writes a run's numbers and figures into a folder."""

from contextlib import suppress
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

from structfrag.core.errors import InputError
from structfrag.io.curves import curve_csv, curve_json
from structfrag.io.documents import parse_json, to_json
from structfrag.io.files import read_text, write_files
from structfrag.io.pelicun import pelicun_csv
from structfrag.io.run import Results
from structfrag.io.summaries import sweep_csv
from structfrag.members.fibre.results import BeamPushover
from structfrag.report.curves import plot_curves, plot_tail
from structfrag.report.hazards import plot_dam_study
from structfrag.report.style import png
from structfrag.uncertainty.comparison import Comparison

_MOST_SUMMARY_BYTES = 1_200_000_000


def write_results(results: Results, folder: str | PathLike[str]) -> None:
    """Write results.json, the fragility curve as CSV and as JSON, and the figures."""
    figures = {
        "moment_curvature": results.section,
        "pushover": results.pushover,
        "response": results.response,
        "fragility": results.fragility,
        "sensitivity": results.sensitivity,
        **results.diagrams(),
        "snowfall": results.snowfall,
        "hazard": results.case.hazard,
        "dam": results.decisions.dam,
    }
    files = {f"{name}.png": png(subject.plot) for name, subject in figures.items() if subject}
    if isinstance(results.pushover, BeamPushover):
        files["beam.png"] = png(results.pushover.state.plot, panels=3)
    if results.fragility:
        files["fragility.csv"] = curve_csv(results.fragility)
        files["fragility.json"] = curve_json(results.fragility)
        files["pelicun.csv"] = pelicun_csv({"wall": results.fragility})
        if results.fragility.band and results.fragility.least_probability < 1e-4:
            files["tail.png"] = png(partial(plot_tail, results.fragility))
    states = {name: s.fragility for name, s in results.limit_states.items() if s.fragility}
    if states:
        files["limit_states.png"] = png(partial(plot_curves, states))
    if results.path:
        files["path.png"] = png(results.path.plot, panels=3)
    summary = results.summary()
    if "sweep" in summary:
        files["sweep.csv"] = sweep_csv(summary["sweep"])
        rows = zip(summary["sweep"], results.sweep_decisions, strict=True)
        dams = {row["label"]: each.dam for row, each in rows if each.dam}
        if dams and results.decisions.dam:
            study = partial(plot_dam_study, {"As given": results.decisions.dam, **dams})
            files["dam_study.png"] = png(study, panels=2)
    if results.sweep or results.case.curves:
        own = {"This wall": results.fragility} if results.fragility else {}
        curves = {**(results.sweep.curves if results.sweep else own), **results.case.curves}
        files["curves.png"] = png(partial(plot_curves, curves))
    write_folder(Path(folder), "results.json", summary, files)


def write_comparison(comparison: Comparison, summary: dict[str, Any], folder: Path) -> None:
    """Write comparison.json and its figure."""
    files = {"comparison.png": png(comparison.plot, panels=2)}
    write_folder(folder, "comparison.json", summary, files)


def write_folder(folder: Path, name: str, summary: dict[str, Any], files: dict[str, bytes]) -> None:
    """The summary lists its files, so that the next run can remove those it would outdate."""
    earlier: Any = []
    with suppress(InputError):
        earlier = parse_json(read_text(folder / name, _MOST_SUMMARY_BYTES)).get("files")
    contents = {**files, name: to_json({**summary, "files": sorted(files)}).encode()}
    write_files({folder / file: data for file, data in contents.items()})
    for path in folder.iterdir():
        if isinstance(earlier, list) and path.name in earlier and path.name not in contents:
            path.unlink()
