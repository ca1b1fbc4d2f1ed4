"""The summaries of a run and of a comparison, as tables."""

from collections.abc import Callable, Mapping
from typing import Any

from structfrag.cli.console import console
from structfrag.cli.decision_tables import print_decisions
from structfrag.cli.formats import cm, figure, kpa, percent, print_table


def print_title(summary: Mapping[str, Any]) -> None:
    if title := summary["inputs"]["title"]:
        console().print("".join(c if c.isprintable() else " " for c in title), end="\n\n")


def print_warnings(summary: Mapping[str, Any]) -> None:
    for warning in summary["warnings"]:
        console().print(f"Warning: {warning}", style="yellow")


def print_results(summary: Mapping[str, Any]) -> None:
    """The summary of a run."""
    print_title(summary)
    if "section" in summary:
        _print_wall(summary)
    _print_curves(summary)
    print_decisions(summary)
    print_warnings(summary)


def _print_wall(summary: Mapping[str, Any]) -> None:
    section, capacity, inputs = summary["section"], summary["capacity"], summary["inputs"]
    print_table(
        ["Section", "Moment", "Curvature", "Reached by"],
        [
            [
                label,
                figure(section[f"{state}_moment"], "kN m", 1e3),
                figure(section[f"{state}_curvature"], "/m"),
                section[part],
            ]
            for label, state, part in (
                ("First yield", "yield", "yielded_by"),
                ("Failure", "ultimate", "governed_by"),
            )
        ],
    )
    rows = [(f"{inputs['load']['type'].capitalize()} load", capacity)]
    if "pushover" in summary and inputs["load"]["type"] != "static":
        rows.append(("Quasi-static", summary["pushover"]))
    print_table(
        [
            f"Capacity ({inputs['member']['type']}, {inputs['member']['limit_state']['type']})",
            "Pressure",
            "Displacement",
            "Governed by",
        ],
        [
            [label, kpa(row["pressure"]), cm(row["displacement"]), row.get("governed_by", "")]
            for label, row in rows
        ],
    )
    if response := summary.get("response"):
        print_table(
            ["Time response", "Peak displacement", "Natural period", "Outcome"],
            [
                [
                    f"Peak of {kpa(response['peak'])}",
                    cm(response["peak_displacement"]),
                    figure(response["period"], "s"),
                    "fails" if response["collapsed"] else "survives",
                ]
            ],
        )
    if fragility := summary.get("fragility"):
        _print_fragility(fragility)
    if states := summary.get("limit_states"):
        print_table(
            ["Limit state", "Pressure", "Displacement", "Governed by"],
            [
                [n, kpa(s["pressure"]), cm(s["displacement"]), s["governed_by"]]
                for n, s in states.items()
            ],
        )
    for key, title in (("pressure_impulse", "Duration"), ("loading_rate", "Loading rate")):
        if diagram := summary.get(key):
            _print_diagram(title, diagram)


def _print_curves(summary: Mapping[str, Any]) -> None:
    curves = {
        name: s["fragility"]
        for name, s in summary.get("limit_states", {}).items()
        if "fragility" in s
    }
    curves |= {
        row["label"]: row for row in summary.get("sweep", []) if "quantiles" in row
    } | summary.get("curves", {})
    if curves:
        print_table(
            ["Curves, kPa", *map(_level, next(iter(curves.values()))["quantiles"]), "Walls solved"],
            [
                [
                    name,
                    *(figure(p, "", 1e3) for p in curve["quantiles"].values()),
                    f"{curve['evaluations']:,}",
                ]
                for name, curve in curves.items()
            ],
        )
    if sensitivity := summary.get("sensitivity"):
        print_table(
            ["Share of variance", "Alone", "With interactions"],
            [
                [
                    path,
                    *(
                        f"{index[k]:z.3f} ± {index[k + '_margin']:.3f}"
                        for k in ("first_order", "total")
                    ),
                ]
                for path, index in sensitivity["indices"].items()
            ],
        )


def _print_diagram(title: str, diagram: Mapping[str, Any]) -> None:
    """About eight of its points; the JSON has them all."""
    points = len(diagram["pressure"])
    print_table(
        [title, "Capacity", "Impulse"],
        [
            [
                figure(diagram["rate"][i], "kPa/s", 1e3)
                if "rate" in diagram
                else figure(diagram["duration"][i], "s"),
                kpa(diagram["pressure"][i]),
                figure(diagram["impulse"][i], "kPa s", 1e3),
            ]
            for i in range(0, points, max(points // 7, 1))
        ],
    )


def _level(probability: str) -> str:
    return (
        f"{100 * float(probability):g} %"
        if float(probability) > 0.01
        else f"{float(probability):.0e}"
    )


def _print_fragility(fragility: Mapping[str, Any]) -> None:
    pressures = fragility["quantiles"] | fragility["tail_quantiles"]
    intervals = fragility.get("intervals", {})
    print_table(
        [f"Probability of failure ({fragility['method']})", "Pressure", "95 % confidence"],
        [
            [
                _level(level),
                kpa(pressures[level]),
                " to ".join(map(kpa, intervals.get(level, [None]))),
            ]
            for level in sorted(pressures, key=float)
        ],
    )
    facts = [f"Walls solved: {fragility['evaluations']:,}"]
    facts += [
        f"{name} {figure(value, '') if name == 'dispersion' else kpa(value)}"
        for name, value in fragility["parameters"].items()
        if name in ("median", "dispersion", "mean", "std", "bandwidth")
    ]
    if fragility["misfit"] is not None:
        facts.append(f"greatest misfit {fragility['misfit']:.4f}")
    console().print("; ".join(facts), end="\n\n")


def print_comparison(summary: Mapping[str, Any]) -> None:
    """The summary of a comparison, with one column for each model."""
    print_title(summary)
    models, versus = summary["models"], f"  against {summary['reference']}"

    def row(label: str, key: str, show: Callable[[Any], str]) -> list[str]:
        return [label, *(show(model[key]) if key in model else "-" for model in models.values())]

    print_table(
        ["Quasi-static", *models],
        [
            row("Pressure", "pressure", kpa),
            row(versus, "pressure_difference", percent),
            row("Displacement", "displacement", cm),
            row(versus, "displacement_difference", percent),
            row("Governed by", "governed_by", str),
            row("Computing time", "seconds", lambda seconds: f"{1e3 * seconds:,.1f} ms"),
        ],
    )
    if (load := summary["inputs"]["load"]["type"]) != "static":
        rows = [row("Capacity", "capacity", kpa), row(versus, "capacity_difference", percent)]
        print_table([f"{load.capitalize()} load", *models], rows)
    if pulses := summary["pulses"]:
        moving = {name: model for name, model in models.items() if "collapsed" in model}
        print_table(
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
        print_table(
            [f"Against {summary['reference']}", "Walls", "Bias", "Scatter", "Greatest", "Unsafe"],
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
    for name, reason in summary["skipped"].items():
        console().print(f"Left out {name}: {reason}")
    print_warnings(summary)
