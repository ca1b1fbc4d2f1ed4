"""Which files in an output folder structfrag can prove that it wrote.

A record, such as results.json, lists the files that were written with it, and their checksums.
"""

import hashlib
import io
import json
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from structfrag.core.errors import InputError
from structfrag.io.curves import load_curve
from structfrag.io.documents import MOST_SAVED_BYTES, parse_json, to_json
from structfrag.io.files import read_bytes, read_text

_RECORD_KEYS = {"format": int, "version": str, "warnings": list, "inputs": dict, "files": list}
# Some file systems keep times to two seconds only.
_CLOCK_TOLERANCE = 2.0


def record_json(name: str, summary: Mapping[str, Any], files: Mapping[str, bytes]) -> bytes:
    """The record called `name`, of a summary and of the files beside it."""
    checksums = {file: _checksum(files[file]) for file in sorted(files)}
    record = {**summary, "files": list(checksums), "checksums": checksums}
    return to_json(record | {"checksums": checksums | {name: _own_checksum(record)}}).encode()


def own_files(record_path: Path) -> set[str]:
    """The names of a record and of its files, as far as nobody has changed them since."""
    with suppress(InputError, OSError, ValueError):
        if not _is_plain_file(record_path):
            return set()
        record = parse_json(read_text(record_path, MOST_SAVED_BYTES))
        if not all(isinstance(record.get(key), kind) for key, kind in _RECORD_KEYS.items()):
            return set()
        # Taking the names from the folder keeps a record from pointing outside it.
        beside = record_path.parent.iterdir()
        listed = [path for path in beside if path.name in record["files"] and _is_plain_file(path)]
        if isinstance(checksums := record.get("checksums"), dict):
            others = {name: value for name, value in checksums.items() if name != record_path.name}
            if checksums.get(record_path.name) != _own_checksum(record | {"checksums": others}):
                return set()
            listed = [path for path in listed if _checksum(_data(path)) == others.get(path.name)]
        elif "member" in record["inputs"] or "load" in record["inputs"]:
            listed = [path for path in listed if _is_from_a_plain_list(path, record_path)]
        else:
            return set()
        return {record_path.name, *(path.name for path in listed)}
    return set()


def _is_from_a_plain_list(path: Path, record_path: Path) -> bool:
    """Early records have no checksums, so the age and the contents of a file must speak for it."""
    if path.stat().st_mtime > record_path.stat().st_mtime + _CLOCK_TOLERANCE:
        return False
    data = _data(path)
    heading = data.partition(b"\n")[0]
    with suppress(InputError, ValueError):
        match path.name:
            case "report.html" | "comparison.html":
                return b"Computed by structfrag" in data and data.endswith(b"</html>")
            case "fragility.json":
                return bool(load_curve(path).evaluations)
            case "fragility.csv":
                curve = load_curve(path.with_suffix(".json"))
                table = np.loadtxt(io.BytesIO(data), delimiter=",", skiprows=1, ndmin=2)
                # A step of the curve may lie within the rounding of a pressure.
                lower, upper = (curve.cdf(1e3 * table[:, 0] * k) for k in (1 - 1e-9, 1 + 1e-9))
                return heading.startswith(b"pressure [kPa],probability") and bool(
                    np.all((lower - 1e-8 <= table[:, 1]) & (table[:, 1] <= upper + 1e-8))
                )
            case "pelicun.csv":
                return heading.startswith(b"ID,Incomplete,") and data.count(b"\n") == 2
            case "sweep.csv":
                ours = b",evaluations", b",annual failure probability", b" least risk"
                return any(column in heading for column in ours)
    return path.suffix == ".png" and b"Software\0Matplotlib" in data[:200]


def _is_plain_file(path: Path) -> bool:
    return path.is_file() and not path.is_symlink()


def _data(path: Path) -> bytes:
    return read_bytes(path, MOST_SAVED_BYTES)


def _own_checksum(record: Mapping[str, Any]) -> str:
    return _checksum(json.dumps(record).encode())


def _checksum(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
