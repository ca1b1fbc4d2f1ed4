"""Writes the table of `structfrag validate` into docs/validation.md, when run as a module."""

import re

from structfrag.validation.groups import validate
from tests.walls import ROOT, SHARED

PAGE = ROOT / "docs" / "validation.md"
BLOCK = re.compile(r"(?<=<!-- table -->\n).*(?=<!-- end -->)", re.S)


def markdown(verdict):
    table = verdict.table()
    rows = [table.heads, ["---"] + ["---:"] * (len(table.heads) - 1), *table.rows]
    lines = "\n".join(f"| {' | '.join(row[:-1])} |" for row in rows)
    parts = f"### {verdict.group.title}", verdict.group.source, lines, table.note
    return "".join(f"{part}\n\n" for part in parts if part)


if __name__ == "__main__":
    verdicts = validate(SHARED / "data", lambda *_: None)
    assert all(verdict.passes and verdict.claims for verdict in verdicts)
    block = "\n" + "".join(map(markdown, verdicts))
    PAGE.write_text(BLOCK.sub(lambda _: block, PAGE.read_text(encoding="utf-8")), encoding="utf-8")
