"""Tables and summaries on the terminal."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import rich.box
import rich.table
from rich.padding import Padding

from structfrag.cli.console import console
from structfrag.core.views import Table, printable
from structfrag.studies.results import Results
from structfrag.studies.study import analyses_of
from structfrag.validation.groups import Verdict
from structfrag.validation.physical.agreement import agreement_table
from structfrag.validation.physical.sets import Evidence


def print_results(results: Results) -> None:
    """Print the tables, the warnings, and last the verdicts."""
    if results.case.title:
        console().print(printable(results.case.title), end="\n\n")
    analyses = analyses_of(results.case)
    for name in sorted(results.analyses, key=lambda name: analyses[name].place < 0):
        for table in results.analyses[name].tables():
            if not table.report_only:
                _print_with_note(table)
    for warning in results.warnings:
        label = "" if warning.gravity == "remark" else "Warning: "
        console().print(label + printable(warning), style="yellow")
    verdict, others = results.opening()
    for advice in (each for each in results.findings() if each.is_advice):
        console().print(printable(advice.text))
    if verdict and verdict.topic != "Verdict":
        console().print(f"Verdict: {str(verdict.verdict).upper()}.")
    for each in [verdict, *others]:
        if each and each.verdict:
            console().print(printable(f"{each.topic}: {each.verdict.upper()}. {each.text}"))


def print_validation(verdicts: Sequence[Verdict], tests: Sequence[Evidence]) -> None:
    """Print a table for each group, and the number of values within their tolerance."""
    console().print(
        "Each value that structfrag computes must be within its tolerance of the reference "
        "value. If a paper prints a different value, that value is shown for information, with "
        "the reason.",
        end="\n\n",
    )
    for verdict in verdicts:
        console().print(verdict.group.title, style="bold")
        console().print(verdict.group.source, end="\n\n")
        if verdict.skipped:
            advice = f"{verdict.group.data} is not shipped. Give its folder with --data."
            console().print(f"Not checked: {advice}", end="\n\n")
        elif verdict.error:
            console().print(f"MISS: {verdict.error}", end="\n\n")
        else:
            _print_with_note(verdict.table())
    for each in tests:
        console().print(f"{each.series.title}: measured over predicted", style="bold")
        console().print(each.series.source, end="\n\n")
        if each.error:
            console().print(f"MISS: {each.error}", end="\n\n")
        else:
            _print_with_note(agreement_table(each.agreements))
    claims = [claim for verdict in verdicts for claim in verdict.claims]
    met, known = sum(claim.passes for claim in claims), sum(bool(c.reason) for c in claims)
    skipped = sum(verdict.skipped for verdict in verdicts)
    passed = f"Passed. Groups not checked for lack of data: {skipped}." if skipped else "Passed."
    failed = [verdict.group.title for verdict in verdicts if not verdict.passes]
    failed += [each.series.title for each in tests if each.error]
    untested = (
        "" if tests else " For the agreement with physical tests, give their folder with --data."
    )
    console().print(
        f"{met} of {len(claims)} values are within their tolerance, and {known} have a known "
        f"difference from a published value.{untested}"
    )
    console().print(f"FAILED: {'; '.join(failed)}" if failed else passed, style="bold")


def print_table(heads: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a table. The first column is text, and the others are aligned to the right."""
    table = rich.table.Table(box=rich.box.SIMPLE_HEAD, show_edge=False, collapse_padding=True)
    for column, head in enumerate(heads):
        table.add_column(printable(head), justify="right" if column else "left", overflow="fold")
    for row in rows:
        table.add_row(*map(printable, row))
    console().print(table, "")


def _print_with_note(table: Table) -> None:
    print_table(table.heads, table.rows)
    if table.note:
        console().print(printable(table.note), end="\n\n")


def print_entry(entry: Mapping[str, Any]) -> None:
    """Print a component's package, its description, and two lines for each field."""
    console().print("{kind}.{name}, the class {class} of {package}".format(**entry), end="\n\n")
    for paragraph in filter(None, entry["description"].split("\n\n")):
        console().print(" ".join(paragraph.split()), end="\n\n")
    for name, field in entry["fields"].items():
        unit = f", in {field['unit']}" if field["unit"] else ""
        console().print(f"{name}: {field['takes']}{unit}; {_default(field)}", style="bold")
        console().print(Padding(field["description"], (0, 0, 0, 4), expand=False))


def _default(field: Mapping[str, Any]) -> str:
    if field["required"]:
        return "required"
    default = field["default"]
    shown = f"{default:g}" if type(default) is float else default
    return "optional" if default is None else f"by default {shown}"
