"""The statistics of the ratio of a measured value to the predicted one."""

import csv
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray
from structfrag.core.errors import InputError
from structfrag.core.views import Table
from structfrag.io.files import read_bytes

_MOST_BYTES, _FEWEST_FOR_TRENDS = 10_000_000, 30
# How tables and figures word the keys of `against`, which are also keys of the JSON.
_HEADINGS = {
    "depth in m": "effective depth in m",
    "steel in %": "reinforcement ratio in %",
    "stirrups in %": "stirrup ratio in %",
    "concrete in MPa": "concrete strength in MPa",
    "axial load over Ac fc": "relative axial load",
}


@attrs.frozen(eq=False)
class Agreement:
    """`ratios` holds measured / predicted for each test. `against` holds other quantities of the
    same tests, in which to look for a trend."""

    model: str
    ratios: FloatArray
    against: Mapping[str, FloatArray] = attrs.field(factory=dict)

    @property
    def median(self) -> float:
        return float(np.median(self.ratios))

    @property
    def cov(self) -> float:
        return float(self.ratios.std(ddof=1) / self.ratios.mean())

    def trends(self) -> dict[str, list[dict[str, Any]]]:
        """The median ratio in each third of the tests, when they are sorted by each quantity."""
        enough = len(self.ratios) >= _FEWEST_FOR_TRENDS
        return {
            name: [
                {"from": x[rows].min(), "to": x[rows].max(), "median": np.median(self.ratios[rows])}
                for rows in np.array_split(np.argsort(x, kind="stable"), 3)
            ]
            for name, x in (self.against.items() if enough else ())
        }

    def summary(self) -> dict[str, Any]:
        return {
            "model": self.model,
            "tests": len(self.ratios),
            "median": self.median,
            "cov": self.cov,
            "share_below_one": float(np.mean(self.ratios < 1)),
            "trends": self.trends(),
        }


def agreement_table(agreements: Sequence[Agreement]) -> Table:
    """A table with a row for each model."""
    names = list(agreements[0].trends())
    rows = [
        [
            each.model,
            str(len(each.ratios)),
            *(f"{value:.2f}" for value in (each.median, each.cov)),
            f"{100 * np.mean(each.ratios < 1):.0f} %",
            *(", ".join(f"{part['median']:.2f}" for part in each.trends()[n]) for n in names),
        ]
        for each in agreements
    ]
    cuts = (
        f"{parts[0]['to']:.3g} and {parts[1]['to']:.3g} for the {heading(name)}"
        for name, parts in agreements[0].trends().items()
    )
    note = (
        "Each trend gives the median for the lowest, middle and highest third of the tests. "
        f"The boundaries between the thirds are {', and '.join(cuts)}."
    )
    trends = (f"Trend with {heading(name).partition(' in ')[0]}" for name in names)
    heads = ["Model", "Tests", "Median", "CoV", "Below 1", *trends]
    return Table(heads, rows, note if names else "")


def heading(name: str) -> str:
    return _HEADINGS.get(name, name)


class Rows:
    """The columns of a file of tests, which is comma-separated and in SI units."""

    def __init__(self, path: Path) -> None:
        self._path = path
        text = read_bytes(path, _MOST_BYTES).decode("utf-8-sig", errors="replace")
        self._rows = list(csv.DictReader(text.splitlines()))

    def text(self, column: str) -> Any:
        if not self._rows or column not in self._rows[0]:
            problem = "is missing. Use the file as it is published, with commas between its cells."
            raise InputError(problem, field=column, file=str(self._path))
        return np.array([row[column] for row in self._rows])

    def __getitem__(self, column: str) -> FloatArray:
        """A column of numbers, with NaN for an empty cell."""
        try:
            return np.array([float(cell or "nan") for cell in self.text(column)])
        except ValueError as error:
            problem = f"must hold numbers in SI units, with a decimal point ({error})."
            raise InputError(problem, field=column, file=str(self._path)) from None
