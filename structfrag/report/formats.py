"""Numbers and tables as people read them, in kPa and cm."""

from collections.abc import Iterable, Sequence

from rich import box
from rich.table import Table

from structfrag.cli.console import console


def figure(value: float | None, unit: str, size: float = 1.0) -> str:
    """Four significant digits, without an exponent at ordinary sizes."""
    if value is None:
        return "-"
    scaled = value / size
    digits = f"{scaled:,.0f}" if 1000 <= abs(scaled) < 1e9 else f"{scaled:#.4g}"
    return f"{digits} {unit}".rstrip()


def kpa(pressure: float | None) -> str:
    return figure(pressure, "kPa", 1e3)


def cm(length: float | None) -> str:
    return figure(length, "cm", 1e-2)


def percent(share: float | None) -> str:
    return "-" if share is None else f"{100 * share:+.2f} %"


def print_table(heads: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """The first column is text, and the others are aligned to the right."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False)
    for column, head in enumerate(heads):
        table.add_column(head, justify="right" if column else "left", overflow="fold")
    for row in rows:
        table.add_row(*row)
    console().print(table, "")
