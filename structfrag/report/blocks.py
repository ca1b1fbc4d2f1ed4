"""What the terminal, the report and a notebook all show: tables and figures, by topic."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeAlias

import attrs

Summary: TypeAlias = Mapping[str, Any]

TOPICS = {
    "section": "Section",
    "capacity": "Capacity",
    "response": "Time response",
    "diagrams": "Capacity under other pulses",
    "comparison": "Model comparison",
    "fragility": "Fragility",
    "sensitivity": "Sensitivity",
    "snowfall": "Snowfall",
    "hazard": "Hazard",
    "risk": "Risk",
    "dam": "Dam",
    "design": "Design check",
}


@attrs.frozen
class Table:
    """The first column is text, and the others are figures. `note` stands below."""

    topic: str
    heads: Sequence[str]
    rows: Sequence[Sequence[str]]
    note: str = ""


@attrs.frozen
class Chart:
    """`draw` takes one axes, or as many as there are `captions`."""

    topic: str
    draw: Callable[[Any], object]
    captions: Sequence[str]


def comparison_in(summary: Summary) -> Summary | None:
    """The summary of `compare` itself, or the comparison that a run has."""
    return summary if "models" in summary else summary.get("comparison")
