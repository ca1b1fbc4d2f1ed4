"""Writes a run's numbers, figures and report into a folder."""

from contextlib import suppress
from os import PathLike
from pathlib import Path
from typing import Any

from structfrag.core.errors import InputError
from structfrag.io.case import Case
from structfrag.io.curves import curve_csv, curve_json
from structfrag.io.documents import MOST_SAVED_BYTES, parse_json, to_json
from structfrag.io.files import read_text, write_files
from structfrag.io.pelicun import pelicun_csv
from structfrag.io.run import Results
from structfrag.io.summaries import sweep_csv
from structfrag.report.blocks import Chart
from structfrag.report.contents import charts_of, comparison_chart
from structfrag.report.page import report_html
from structfrag.report.style import png
from structfrag.uncertainty.comparison import Comparison

_RUN, _COMPARISON = "results.json", "comparison.json"


def write_results(results: Results, folder: str | PathLike[str]) -> None:
    """Write report.html, results.json, the fragility curve and the figures."""
    summary = results.summary()
    charts = charts_of(results, summary)
    files = _figures(charts) | {"report.html": report_html(results.case, summary, charts.values())}
    if results.fragility:
        files["fragility.csv"] = curve_csv(results.fragility)
        files["fragility.json"] = curve_json(results.fragility)
        files["pelicun.csv"] = pelicun_csv({"wall": results.fragility})
    if "sweep" in summary:
        files["sweep.csv"] = sweep_csv(summary["sweep"])
    _write(Path(folder), _RUN, summary, files)


def write_comparison(
    comparison: Comparison, case: Case, summary: dict[str, Any], folder: Path
) -> None:
    """Write comparison.json, its figure and its report, which never replaces that of a run."""
    charts = {"comparison": comparison_chart(comparison)}
    name = "comparison.html" if (folder / _RUN).exists() else "report.html"
    files = _figures(charts) | {name: report_html(case, summary, charts.values())}
    _write(folder, _COMPARISON, summary, files)


def _figures(charts: dict[str, Chart]) -> dict[str, bytes]:
    return {f"{name}.png": png(chart.draw, len(chart.captions)) for name, chart in charts.items()}


def _write(folder: Path, name: str, summary: dict[str, Any], files: dict[str, bytes]) -> None:
    """The summary lists its files, so that the next run can remove those it would outdate."""
    other = _RUN if name == _COMPARISON else _COMPARISON
    outdated = _listed(folder / name) - _listed(folder / other) - {name, *files}
    contents = {**files, name: to_json({**summary, "files": sorted(files)}).encode()}
    write_files({folder / file: data for file, data in contents.items()})
    for path in folder.iterdir():
        if path.name in outdated:
            path.unlink()


def _listed(summary: Path) -> set[str]:
    with suppress(InputError):
        if isinstance(files := parse_json(read_text(summary, MOST_SAVED_BYTES)).get("files"), list):
            return set(map(str, files))
    return set()
