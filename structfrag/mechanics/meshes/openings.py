"""Windows and doors."""

from collections.abc import Iterator, Mapping
from itertools import combinations
from typing import ClassVar, Literal

import numpy as np

from structfrag.core.arrays import Number, Quantity
from structfrag.core.component import Component, component
from structfrag.core.fields import choice, quantity
from structfrag.core.specs import Rule

_MOST_OPENINGS = 12
# In m. An opening that is nearer to an edge than this reaches that edge.
TOUCHING = 1e-3
_NARROWEST = 0.05


@component("opening")
class Opening(Component):
    """A rectangular window or door, seen from the loaded side."""

    kind: ClassVar[str] = "opening"

    left: Number = quantity(
        "m",
        at_least=0.0,
        typical=(0.0, 200.0),
        doc="Distance from the wall's left edge to the opening.",
    )
    bottom: Number = quantity(
        "m",
        at_least=0.0,
        typical=(0.0, 60.0),
        doc="Distance from the wall's bottom edge to the opening.",
    )
    width: Number = quantity(
        "m", at_least=_NARROWEST, typical=(0.05, 20.0), doc="Width of the opening."
    )
    height: Number = quantity(
        "m", at_least=_NARROWEST, typical=(0.05, 20.0), doc="Height of the opening."
    )
    load: Literal["edges", "lost"] = choice(
        default="edges",
        doc="Transfer of the pressure on the opening; it passes to the edges, as through a "
        "shutter, or it is lost.",
    )


def opening_rules(
    openings: Mapping[str, Opening], length: Quantity, breadth: Quantity
) -> Iterator[Rule]:
    """The rules that openings lie inside the wall and leave it in one piece."""
    yield Rule(
        field="openings",
        holds=len(openings) <= _MOST_OPENINGS,
        message=f"must be at most {_MOST_OPENINGS}.",
    )
    for name, each in openings.items():
        field = f"openings.{name}"
        across = each.left, breadth - each.left - each.width
        up = each.bottom, length - each.bottom - each.height
        for (before, after), sum_of, side in (
            (across, "left plus its width", "breadth"),
            (up, "bottom plus its height", "length"),
        ):
            yield Rule(
                field=field,
                holds=after > -TOUCHING,
                message=f"lies outside the wall. Its {sum_of} must be at most the wall's {side}.",
            )
            yield Rule(
                field=field,
                holds=np.maximum(before, after) >= TOUCHING,
                message=f"takes the wall's whole {side}. Give each part as a wall of its own.",
            )
            for gap in (before, after):
                yield Rule(
                    field=field,
                    holds=(gap < TOUCHING) | (gap >= _NARROWEST - 1e-9),
                    message="leaves less than 5 cm of wall at an edge. Move the opening to that "
                    "edge, or further from it.",
                )
    for (first, a), (second, b) in combinations(openings.items(), 2):
        across_gap = np.maximum(a.left - b.left - b.width, b.left - a.left - a.width)
        up_gap = np.maximum(a.bottom - b.bottom - b.height, b.bottom - a.bottom - a.height)
        yield Rule(
            field=f"openings.{second}",
            holds=np.maximum(across_gap, up_gap) >= _NARROWEST - 1e-9,
            message=f"is less than 5 cm from opening {first}. Move it, or give both as one "
            "opening.",
        )
