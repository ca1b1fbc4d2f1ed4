"""Saves and loads fragility curves."""

from os import PathLike
from pathlib import Path

from structfrag.core.errors import InputError
from structfrag.core.outlets import store, tabulate
from structfrag.core.version import version
from structfrag.fragility.curve import FragilityCurve
from structfrag.fragility.table import TableCurve
from structfrag.io.components import TableReader, describe
from structfrag.io.documents import FORMAT, MOST_SAVED_BYTES, check_format, parse_json, to_json
from structfrag.io.files import as_text, read_bytes, write_files
from structfrag.io.tables.reader import read_table
from structfrag.io.tables.workbooks import is_workbook


def load_curve(path: str | PathLike[str]) -> FragilityCurve:
    """Read a saved curve, or any other file as a table of `pressure` and `probability`."""
    try:
        data = read_bytes(Path(path), MOST_SAVED_BYTES)
        text = "" if is_workbook(data) else as_text(data)
        if Path(path).suffix.lower() != ".json" and not text.lstrip().startswith("{"):
            table = read_table(Path(path), {"pressure": "Pa", "probability": ""}).columns
            return TableCurve(pressures=table["pressure"], probabilities=table["probability"])
        document = parse_json(text)
        check_format(document)
        if "curve" not in document:
            raise InputError("is missing. Give a saved curve: fragility.json.", field="curve")
        reader = TableReader(Path(path).parent)
        curve = reader.build(FragilityCurve, document["curve"], "curve")
        reader.raise_errors()
    except InputError as error:
        raise error.in_file(path) from None
    assert curve
    return curve


def curve_json(curve: FragilityCurve) -> bytes:
    """The whole curve."""
    document = {"format": FORMAT, "version": version(), "curve": describe(curve)}
    return to_json(document, indent=None).encode()


def curve_csv(curve: FragilityCurve) -> bytes:
    """A table of the curve for a spreadsheet."""
    table = tabulate(curve)
    columns = {"pressure [kPa]": table.pop("pressure") / 1e3, **table}
    rows = (
        ",".join(f"{value:.10g}" for value in row) for row in zip(*columns.values(), strict=True)
    )
    return "\n".join([",".join(columns), *rows, ""]).encode()


@store.register
def _store_curve(curve: FragilityCurve, path: str | PathLike[str]) -> None:
    if Path(path).suffix.lower() == ".csv":
        write_files({Path(path): curve_csv(curve)})
    else:
        write_files({Path(path): curve_json(curve)})
