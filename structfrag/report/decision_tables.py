"""Snowfall, hazard, risk, dam and design, as tables."""

from collections.abc import Iterator

from structfrag.report.blocks import Summary, Table
from structfrag.report.formats import kpa, rounded
from structfrag.risk.dam import BOUNDS

_VERDICTS = {True: "yes", False: "NO", None: "-"}


def decision_tables(summary: Summary) -> Iterator[Table]:
    """Each part that the summary has."""
    if snow := summary.get("snowfall"):
        yield _snowfall(snow)
    if hazard := summary.get("hazard"):
        yield _hazard(hazard)
    variants = summary.get("sweep", [])
    risks = {row["label"]: row["risk"] for row in variants if "risk" in row}
    if risk := summary.get("risk"):
        solved = {solution_label(risk["solution"]): risk["solution"]} if "solution" in risk else {}
        risks = (risk.get("sites") or {"As given": risk}) | solved | risks
    if risks:
        yield _risks(risks)
    dams = {"As given": summary["dam"]} if "dam" in summary else {}
    if dams := dams | {row["label"]: row["dam"] for row in variants if "dam" in row}:
        yield _dams(dams)
    if design := summary.get("design"):
        yield _design(design)


def solution_label(solution: Summary) -> str:
    """Such as "thickness = 0.2413 m"."""
    name = solution["path"].rpartition(".")[2]
    return f"{name} = {solution['value']:.4g} {solution['unit']}".rstrip()


def _snowfall(snow: Summary) -> Table:
    columns = (snow[key] for key in ("return_periods", "return_levels", "lower", "upper"))
    return Table(
        "snowfall",
        [f"Three-day snowfall, {snow['winters']} winters", "Depth", "95 % confidence"],
        [
            [f"{years} years", f"{level:.3f} m", f"{low:.3f} m to {high:.3f} m"]
            for years, level, low, high in zip(*columns, strict=True)
        ],
    )


def _hazard(hazard: Summary) -> Table:
    columns = {
        "Hazard": [f"{years} years" for years in hazard["return_periods"]],
        f"Pressure at the {'first ' * ('sites' in hazard)}site": list(
            map(kpa, hazard["pressures"])
        ),
    }
    if "path" in hazard:
        columns["Runout"] = [rounded(runout, "m") for runout in hazard["path"]["runout"]]
    return Table("hazard", list(columns), list(zip(*columns.values(), strict=True)))


def _risks(risks: Summary) -> Table:
    return Table(
        "risk",
        ["Risk of failure", "A year", "Lifetime", "Index", "Extrapolated", "Meets target"],
        [
            [
                label,
                f"{risk['annual_failure_probability']:.2e}",
                f"{risk['lifetime_failure_probability']:.2e}",
                rounded(risk["reliability_index"], ""),
                f"{100 * risk['extrapolated_share']:.0f} %",
                f"{risk['target']:g}: {_VERDICTS[risk['meets_target']]}",
            ]
            for label, risk in risks.items()
        ],
    )


def _dams(dams: Summary) -> Table:
    return Table(
        "dam",
        ["Optimal dam, and its risk", *map(str.capitalize, BOUNDS)],
        [
            [
                label,
                *(f"{dam[b]['optimal_height']:g} m: {min(dam[b]['risk']):,.0f}" for b in BOUNDS),
            ]
            for label, dam in dams.items()
        ],
        "A failed dam protects fully (minimum), in part (intermediate) or not at all (maximum).",
    )


def _design(design: Summary) -> Table:
    return Table(
        "design",
        ["Design", "Return period", "Snow", "Pressure", "Capacity", "Passes"],
        [
            [
                name,
                f"{check['return_period']:,.0f} years",
                rounded(check["snow_depth"], "m"),
                kpa(check["pressure"]),
                kpa(check["capacity"]),
                _VERDICTS[check["passes"]],
            ]
            for name, check in design["checks"].items()
        ],
        f"Zone by the Swiss criterion: {design['zone']}" if design["zone"] else "",
    )
