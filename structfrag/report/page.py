"""The report: one HTML file that needs no other, and runs no script."""

import base64
from collections.abc import Iterable
from functools import cache
from typing import Any

from structfrag.io.case import Case
from structfrag.report.blocks import TOPICS, Chart, Summary
from structfrag.report.conclusion import findings
from structfrag.report.contents import tables_of
from structfrag.report.drawing import drawings
from structfrag.report.inputs import input_tables, methods, seeds
from structfrag.report.style import svgs


def report_html(case: Case, summary: Summary, charts: Iterable[Chart]) -> bytes:
    """`summary` is that of a run or of a comparison."""
    sketches = []
    if case.member:
        capacity = summary.get("capacity", {}).get("pressure")
        capacity = capacity or summary["models"][summary["reference"]]["capacity"]
        sketches = drawings(case.member, case.load, capacity)
    page = render(
        "report.html",
        **results_context(summary, charts),
        drawings=images(sketches),
        inputs=list(input_tables(case)),
        methods=methods(case, summary),
        seeds=seeds(case),
        sources=case.sources,
        version=summary["version"],
        saved_as="comparison.json" if "models" in summary else "results.json",
    )
    return page.encode(errors="replace")


def results_context(summary: Summary, charts: Iterable[Chart]) -> dict[str, Any]:
    """What the templates need to show the results, without the inputs."""
    tables, charts = tables_of(summary), list(charts)
    sections = [
        {
            "id": topic,
            "heading": heading,
            "tables": [table for table in tables if table.topic == topic],
            "images": images(chart for chart in charts if chart.topic == topic),
        }
        for topic, heading in TOPICS.items()
    ]
    return {
        "title": summary["inputs"]["title"],
        "findings": findings(summary),
        "warnings": summary["warnings"],
        "sections": [section for section in sections if section["tables"] or section["images"]],
    }


def images(charts: Iterable[Chart]) -> list[dict[str, str]]:
    """Each panel on its own, so that a narrow page can stack them."""
    return [
        {"data": base64.b64encode(svg).decode(), "caption": caption}
        for chart in charts
        for svg, caption in zip(svgs(chart.draw, len(chart.captions)), chart.captions, strict=True)
        if svg
    ]


def render(template: str, **context: Any) -> str:
    """Every value is escaped."""
    text: str = _environment().get_template(template).render(context)
    return text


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
