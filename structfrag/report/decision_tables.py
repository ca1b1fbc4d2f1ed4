"""Snowfall, hazard, risk, dam and design as people read them."""

from collections.abc import Mapping
from typing import Any

from structfrag.cli.console import console
from structfrag.cli.formats import figure, kpa, print_table
from structfrag.risk.dam import BOUNDS

_VERDICTS = {True: "yes", False: "NO", None: "-"}


def print_decisions(summary: Mapping[str, Any]) -> None:
    """Each part that the summary has."""
    if snow := summary.get("snowfall"):
        levels = zip(
            snow["return_periods"], snow["return_levels"], snow["lower"], snow["upper"], strict=True
        )
        print_table(
            [f"Three-day snowfall, {snow['winters']} winters", "Depth", "95 % confidence"],
            [
                [f"{years} years", f"{level:.3f} m", f"{low:.3f} m to {high:.3f} m"]
                for years, level, low, high in levels
            ],
        )
    if hazard := summary.get("hazard"):
        several = "sites" in summary.get("risk", {})
        runouts = hazard.get("path", {}).get("runout", [None] * len(hazard["pressures"]))
        levels_at = zip(hazard["return_periods"], hazard["pressures"], runouts, strict=True)
        print_table(
            ["Hazard", f"Pressure at the {'first ' * several}site", "Runout"],
            [
                [f"{years} years", kpa(pressure), figure(runout, "m")]
                for years, pressure, runout in levels_at
            ],
        )
    variants = summary.get("sweep", [])
    risks = {row["label"]: row["risk"] for row in variants if "risk" in row}
    if risk := summary.get("risk"):
        solved = risk.get("solution")
        found = (
            {f"{solved['path'].rpartition('.')[2]} = {solved['value']:.4g}": solved}
            if solved
            else {}
        )
        risks = (risk.get("sites") or {"As given": risk}) | found | risks
    if risks:
        _print_risks(risks)
    dams = {"As given": summary["dam"]} if "dam" in summary else {}
    if dams := dams | {row["label"]: row["dam"] for row in variants if "dam" in row}:
        print_table(
            ["Optimal dam, and its risk", *map(str.capitalize, BOUNDS)],
            [
                [
                    label,
                    *(
                        f"{dam[b]['optimal_height']:g} m: {min(dam[b]['risk']):,.0f}"
                        for b in BOUNDS
                    ),
                ]
                for label, dam in dams.items()
            ],
        )
    if design := summary.get("design"):
        print_table(
            ["Design", "Return period", "Snow", "Pressure", "Capacity", "Passes"],
            [
                [
                    name,
                    f"{c['return_period']:,.0f} years",
                    figure(c["snow_depth"], "m"),
                    kpa(c["pressure"]),
                    kpa(c["capacity"]),
                    _VERDICTS[c["passes"]],
                ]
                for name, c in design["checks"].items()
            ],
        )
        if design["zone"]:
            console().print(f"Zone by the Swiss criterion: {design['zone']}", end="\n\n")


def _print_risks(risks: Mapping[str, Any]) -> None:
    print_table(
        ["Probability of failure", "A year", "Lifetime", "Index", "Extrapolated", "Meets target"],
        [
            [
                label,
                f"{risk['annual_failure_probability']:.2e}",
                f"{risk['lifetime_failure_probability']:.2e}",
                figure(risk["reliability_index"], ""),
                f"{100 * risk['extrapolated_share']:.0f} %",
                f"{risk['target']:g}: {_VERDICTS[risk['meets_target']]}",
            ]
            for label, risk in risks.items()
        ],
    )
