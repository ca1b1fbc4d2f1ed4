"""Tables and summaries on the terminal."""

from collections.abc import Iterable, Sequence

from rich import box
from rich.table import Table

from structfrag.cli.console import console
from structfrag.report.blocks import Summary
from structfrag.report.contents import tables_of


def print_summary(summary: Summary) -> None:
    """That of a run or of a comparison."""
    if title := summary["inputs"]["title"]:
        console().print(_printable(title), end="\n\n")
    for table in tables_of(summary):
        print_table(table.heads, table.rows)
        if table.note:
            console().print(_printable(table.note), end="\n\n")
    for warning in summary["warnings"]:
        console().print(f"Warning: {_printable(warning)}", style="yellow")


def print_table(heads: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """The first column is text, and the others are aligned to the right."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False)
    for column, head in enumerate(heads):
        table.add_column(head, justify="right" if column else "left", overflow="fold")
    for row in rows:
        table.add_row(*map(_printable, row))
    console().print(table, "")


def _printable(text: str) -> str:
    """Users' text must not carry a terminal's control codes."""
    return "".join(each if each.isprintable() else " " for each in text)
