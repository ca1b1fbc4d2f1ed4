"""Run this module to write the tables and figures of `structfrag validate` into the docs."""

import re

from structfrag.core.views import Axis, Figure, Line
from structfrag.report.drawing import png
from structfrag.validation.groups import validate
from structfrag.validation.physical.agreement import agreement_table, heading
from structfrag.validation.physical.sets import evidence
from tests.walls import ROOT, SHARED

PAGE = ROOT / "docs" / "validation.md"
FIGURES = {
    "tests_of_strength.png": {"Shear": 3, "Moment of beams": 2},
    "tests_of_deflection.png": {"Collapse deflection": 4, "Blast deflection": 3},
}


def _section(title, source, table, columns):
    rows = [table.heads, ["---"] + ["---:"] * (len(table.heads) - 1), *table.rows]
    lines = "\n".join(f"| {' | '.join(row[columns])} |" for row in rows)
    return "".join(f"{part}\n\n" for part in (f"### {title}", source, lines, table.note) if part)


def markdown(verdict):
    return _section(verdict.group.title, verdict.group.source, verdict.table(), slice(-1))


def evidence_markdown(found):
    table = agreement_table(found.agreements)
    return _section(found.series.title, found.series.source, table, slice(None))


def agreement_figure(title, agreements):
    """A plot of the ratios against the first quantity in `against`."""
    name, x = next(iter(agreements[0].against.items()))
    marks = [
        Line(x, each.ratios, each.model, marker, colour)
        for colour, (each, marker) in enumerate(zip(agreements, ".x+1", strict=False))
    ]
    marks.append(Line([x.min(), x.max()], [1, 1], colour="0.3", width=1))
    ratio = Axis(f"{title}: measured / predicted", limits=(0, None))
    label, _, unit = heading(name).partition(" in ")
    return Figure(title, Axis(label.capitalize(), unit), ratio, marks)


def _rewrite(name, parts):
    block = re.compile(rf"(?<=<!-- {name} -->\n).*?(?=<!-- end -->)", re.S)
    text = block.sub(lambda _: "\n" + "".join(parts), PAGE.read_text(encoding="utf-8"), 1)
    PAGE.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    verdicts, tests = validate(SHARED / "data", lambda *_: None), evidence(SHARED / "data")
    assert all(verdict.passes and verdict.claims for verdict in verdicts)
    _rewrite("table", map(markdown, verdicts))
    _rewrite("tests", map(evidence_markdown, tests))
    agreements = {each.series.title: each.agreements for each in tests}
    for file, panels in FIGURES.items():
        figures = [agreement_figure(title, agreements[title][:n]) for title, n in panels.items()]
        (PAGE.parent / file).write_bytes(png(figures))
