"""A comparison of models, as tables with one column for each."""

from collections.abc import Callable, Iterator
from typing import Any

from structfrag.report.blocks import Summary, Table
from structfrag.report.formats import cm, kpa, percent, words


def comparison_tables(comparison: Summary, load: str) -> Iterator[Table]:
    """`load` is the type of the case's own."""
    models, versus = comparison["models"], f"  against {comparison['reference']}"

    def row(label: str, key: str, show: Callable[[Any], str]) -> list[str]:
        return [label, *(show(model[key]) for model in models.values())]

    yield Table(
        "comparison",
        ["Quasi-static", *models],
        [
            row("Pressure", "pressure", kpa),
            row(versus, "pressure_difference", percent),
            row("Displacement", "displacement", cm),
            row(versus, "displacement_difference", percent),
            row("Governed by", "governed_by", str),
            row("Computing time", "seconds", lambda seconds: f"{1e3 * seconds:,.1f} ms"),
        ],
        " ".join(f"Left out {name}: {reason}" for name, reason in comparison["skipped"].items()),
    )
    if load != "static":
        rows = [row("Capacity", "capacity", kpa), row(versus, "capacity_difference", percent)]
        yield Table("comparison", [f"{words(load).capitalize()} load", *models], rows)
    if pulses := comparison["pulses"]:
        moving = {name: model for name, model in models.items() if "collapsed" in model}
        yield Table(
            "comparison",
            [f"Peak displacement under {kpa(pulses['peak'])}", *moving],
            [
                [f"Rise time {rise_time:g} s"]
                + [
                    "collapses" if model["collapsed"][i] else cm(model["peak_displacements"][i])
                    for model in moving.values()
                ]
                for i, rise_time in enumerate(pulses["rise_times"])
            ],
        )
    if biased := {name: model["bias"] for name, model in models.items() if "bias" in model}:
        yield Table(
            "comparison",
            [
                f"Against {comparison['reference']}",
                "Walls",
                "Bias",
                "Scatter",
                "Greatest",
                "Unsafe",
            ],
            [
                [
                    name,
                    f"{bias['samples']:,}",
                    percent(bias["mean"] - 1),
                    percent(bias["cov"]).lstrip("+"),
                    percent(bias["greatest"] - 1),
                    "YES" if bias["unsafe"] else "no",
                ]
                for name, bias in biased.items()
            ],
        )
