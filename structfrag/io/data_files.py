"""Finds and reads the data files that a case names."""

from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from structfrag.core.arrays import FloatArray, IntArray
from structfrag.core.errors import InputError
from structfrag.core.specs import DATE, TEXT, LabelsSpec, SeriesSpec
from structfrag.io.tables.layout import NEGATIVE, choices_of, layout_of
from structfrag.io.tables.reader import read_table

_CONFLICT = "This key conflicts with file, which gives the same values. Keep only one of the two."


class DataFiles:
    """Finds files from `folder`. It records their `paths`, and the `notes` from reading them."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.paths: list[Path] = []
        self.notes: list[str] = []

    def locate(self, written: object) -> Path:
        """The path of a file. A Windows path with backslashes works on every system."""
        if not isinstance(written, str):
            raise InputError("The value must be a path in quotes.")
        if not written.isprintable() and not written.replace("\xa0", "").isprintable():
            raise InputError(
                "The path has a backslash that TOML reads as a special character. Write / between "
                "folders."
            )
        path = self.folder / written
        if "\\" in written and not path.exists():
            path = self.folder / written.replace("\\", "/")
        self.paths.append(path.absolute())
        return path

    def series(
        self,
        specs: Mapping[str, SeriesSpec | LabelsSpec],
        optional: Collection[str],
        table: Mapping[str, Any],
    ) -> tuple[dict[str, Any], IntArray]:
        """The fields that come from the `file` of a component, and the line of each row."""
        for name in (specs.keys() & table.keys()).difference(optional):
            raise InputError(_CONFLICT, field=name)
        try:
            path = self.locate(table["file"])
        except InputError as error:
            raise InputError(error.problem, field="file", value=table["file"]) from None
        numbers = {str(s.column): s for s in specs.values() if isinstance(s, SeriesSpec)}
        units = {str(spec.column): getattr(spec, "unit", TEXT) for spec in specs.values()}
        headings = choices_of(table, units)
        may_lack = {str(specs[name].column) for name in optional}
        read = read_table(
            path,
            {c: unit for c, unit in units.items() if c not in may_lack or headings.get(c) != ""},
            optional=may_lack - headings.keys(),
            gaps=[column for column, spec in numbers.items() if spec.gaps],
            blanks=[column for column, spec in numbers.items() if spec.blanks],
            headings=headings,
            layout=layout_of(table, has_time="s" in units.values()),
        )
        self.notes += read.notes
        columns = {**read.columns, **read.labels}
        found = {n: columns[s.column] for n, s in specs.items() if s.column in columns}
        for name in found.keys() & table.keys():
            raise InputError(_CONFLICT, field=name)
        return found, read.lines


def helpful_key(spec: SeriesSpec | LabelsSpec, values: FloatArray | None) -> str:
    """Advice to add when a component refuses the values of a column. It may be empty."""
    if not isinstance(spec, SeriesSpec) or not isinstance(values, np.ndarray):
        return ""
    if spec.unit in (DATE, "s") and len(np.unique(values)) < len(values):
        return (
            " If the file holds several stations or sensors, choose one with "
            'where = { HEADING = "value" } beside the file.'
        )
    if spec.gaps and spec.unit == "m" and (negative := np.unique(values[values < 0])).size:
        code = " If it marks a missing value, list it in missing." if negative.size == 1 else ""
        return (
            " The column has negative numbers. If a code such as -1 means no snow, add "
            f"zero = [-1] beside the file.{code} If the column is a change in snow depth, add "
            f'zero = "{NEGATIVE}".'
        )
    return ""
