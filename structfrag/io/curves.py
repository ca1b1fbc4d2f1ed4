"""Saves and loads fragility curves."""

from os import PathLike
from pathlib import Path
from typing import cast

from structfrag.core import hooks
from structfrag.core.errors import InputError
from structfrag.core.registry import REGISTRY
from structfrag.fragility.curve import FragilityCurve
from structfrag.fragility.description import curve_document, curve_table
from structfrag.fragility.pelicun import Components, pelicun_table
from structfrag.io.components import TableReader
from structfrag.io.data_export import encoded
from structfrag.io.documents import MOST_SAVED_BYTES, check_format, parse_json
from structfrag.io.files import as_text, read_unpacked, write_files
from structfrag.io.saved_names import SavedNames
from structfrag.io.tables.reader import read_table
from structfrag.io.tables.workbooks import is_workbook


def load_curve(path: str | PathLike[str]) -> FragilityCurve:
    """Read a saved curve, or any other file as a table of `pressure` and `probability`."""
    try:
        data = read_unpacked(Path(path), MOST_SAVED_BYTES)
        text = "" if is_workbook(data) else as_text(data)
        if Path(path).suffix.lower() != ".json" and not text.lstrip().startswith("{"):
            table = read_table(Path(path), {"pressure": "Pa", "probability": ""}).columns
            points = {"pressures": table["pressure"], "probabilities": table["probability"]}
            return cast(
                FragilityCurve, REGISTRY.find(FragilityCurve.kind, "structfrag.table")(**points)
            )
        document = parse_json(text)
        check_format(document)
        if "curve" not in document:
            raise InputError("is missing. Give a saved curve: fragility.json.", field="curve")
        reader = TableReader(Path(path).parent, names=SavedNames(document))
        curve = reader.build(FragilityCurve, document["curve"], "curve")
        reader.raise_errors()
    except InputError as error:
        raise error.in_file(path) from None
    assert curve
    return curve


@hooks.save_curve.provide
def _save_curve(curve: FragilityCurve, path: str | PathLike[str]) -> None:
    data = curve_table(curve) if Path(path).suffix.lower() == ".csv" else curve_document(curve)
    write_files({Path(path): encoded(data)})


def write_pelicun(components: Components, path: str | PathLike[str]) -> None:
    """Write a row for each ID. Several curves for one ID are its limit states, weakest first."""
    write_files({Path(path): encoded(pelicun_table(components))})
