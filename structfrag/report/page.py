"""The report, one HTML file that needs no other, and the view of a result in a notebook."""

import base64
from collections.abc import Iterable
from functools import cache
from typing import Any

from structfrag.core import hooks
from structfrag.core.described import Described
from structfrag.core.errors import InputError
from structfrag.core.version import version
from structfrag.core.views import Figure
from structfrag.report.drawing import svg
from structfrag.studies import inputs
from structfrag.studies.case import HEADINGS
from structfrag.studies.results import Results, warnings_of


def report_html(results: Results, command: str, record: str) -> bytes:
    """The HTML report. It says that `command` repeats the results from the file `record`."""
    page = _render(
        "report.html",
        **_context(results),
        drawings=_images(inputs.drawings(results)),
        inputs=list(inputs.input_tables(results.case)),
        methods=inputs.methods(results),
        seeds=inputs.seeds(results.case),
        sources=results.case.sources,
        version=version(),
        repeat=f"structfrag {command} {record}",
    )
    return page.encode(errors="replace")


@hooks.as_html.provide
def _notebook_view(result: Described) -> str:
    if isinstance(result, Results):
        return _render("results.html", **_context(result))
    try:
        images = _images(result.figures())
    except InputError:
        images = []  # Too many walls for one figure.
    section = {"tables": result.tables(), "images": images}
    return _render("result.html", warnings=warnings_of([result]), section=section)


def _context(results: Results) -> dict[str, Any]:
    """What the templates need to show the results, without the inputs."""
    sections = [
        {
            "id": next(iter(found)),
            "heading": heading,
            "tables": [table for result in found.values() for table in result.tables()],
            "images": _images(figure for result in found.values() for figure in result.figures()),
        }
        for heading, found in results.topics().items()
    ]
    verdict, findings = results.opening()
    return {
        "title": results.case.title,
        "headings": {key: text for key in HEADINGS if (text := getattr(results.case, key))},
        "verdict": verdict,
        "key_figure": _images(filter(None, [results.key_figure()])),
        "findings": findings,
        "warnings": results.warnings,
        "sections": [section for section in sections if section["tables"] or section["images"]],
    }


def _images(figures: Iterable[Figure]) -> list[dict[str, Any]]:
    return [
        {
            "data": base64.b64encode(svg(figure)).decode(),
            "caption": figure.caption,
            "large": figure.large,
        }
        for figure in figures
        if figure.marks
    ]


def _render(template: str, **context: Any) -> str:
    """Fill a template, with every value escaped."""
    return str(_environment().get_template(template).render(context))


@cache
def _environment() -> Any:
    import jinja2  # Slow to import.

    return jinja2.Environment(
        loader=jinja2.PackageLoader("structfrag.report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
