"""The one place where files are read and written."""

import codecs
import gzip
import io
import os
import re
import secrets
import zlib
from collections.abc import Mapping
from pathlib import Path

from structfrag.core.errors import InputError

_GZIP = b"\x1f\x8b"
_CHUNK_BYTES, _HARMLESS_BYTES = 1 << 20, 1_000_000
# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path, most_bytes: int) -> bytes:
    """The contents of a file of at most the given size."""
    try:
        too_large = path.stat().st_size > most_bytes
        if not too_large:
            # A pipe has no size until it is read.
            with path.open("rb") as stream:
                data = stream.read() if path.is_file() else stream.read(most_bytes + 1)
            too_large = len(data) > most_bytes
    except (OSError, ValueError) as error:
        problem = f"The file cannot be read ({getattr(error, 'strerror', error)}). Check the path."
        raise InputError(problem, file=str(path)) from None
    if too_large:
        problem = f"The file is larger than the limit of {most_bytes:,} bytes."
        raise InputError(problem, file=str(path))
    return data


def read_unpacked(path: Path, most_bytes: int, *, most_compression: int | None = None) -> bytes:
    """The contents of a file, unpacked if it is gzip. The size limit holds after unpacking, too.

    With `most_compression`, a small file may not grow by more than that factor either.
    """
    data = read_bytes(path, most_bytes)
    if not data.startswith(_GZIP):
        return data
    if most_compression:
        most_bytes = min(most_bytes, max(most_compression * len(data), _HARMLESS_BYTES))
    size = 0
    try:
        # The size that the file states can be false, so it is measured before memory is taken.
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
            while size <= most_bytes and (chunk := stream.read(_CHUNK_BYTES)):
                size += len(chunk)
            if size <= most_bytes:
                stream.seek(0)
                return stream.read()
    except (OSError, EOFError, zlib.error) as error:
        problem = f"The gzip file is damaged ({error}). Download it again."
        raise InputError(problem, file=str(path)) from None
    raise InputError(
        f"The file unpacks to more than its limit of {most_bytes:,} bytes. Unpack it yourself, and "
        "keep only the part that you need.",
        file=str(path),
    )


def unpacked_name(path: Path) -> Path:
    """The path without the ending .gz, for a reader that judges a file by its name."""
    return path.with_suffix("") if path.suffix.lower() == ".gz" else path


def read_text(path: Path, most_bytes: int) -> str:
    """The text of a file of at most the given size."""
    try:
        return as_text(read_bytes(path, most_bytes))
    except InputError as error:
        raise error.in_file(path) from None


def as_text(data: bytes) -> str:
    """Text in UTF-8, UTF-16, UTF-32 or Windows-1252, with any line ending."""
    try:
        # A logger that loses power pads its file with zeros.
        text = _decoded(data).rstrip("\0\x1a")
    except UnicodeError:
        text = "\0"
    if "\0" in text:
        raise InputError(
            "The file is not text in a known encoding. Save it as plain text in UTF-8."
        )
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def _decoded(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    head = data[:400]
    if head.count(0) > len(head) // 4:
        return data.decode("utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be")
    # Bytes that are not UTF-8 are Windows-1252, so a file with both encodings is read too.
    return re.sub(
        "[\udc80-\udcff]+",
        lambda stray: stray[0].encode(errors="surrogateescape").decode("cp1252"),
        data.decode(errors="surrogateescape"),
    )


def write_files(contents: Mapping[Path, bytes]) -> None:
    """Write every file under a temporary name first, so that a failure leaves no partial file."""
    staged: dict[Path, Path] = {}
    try:
        for path, data in contents.items():
            if path.is_dir():
                problem = "This is a folder, so no file can be written there. Choose another name."
                raise InputError(problem, file=str(path))
            path.parent.mkdir(parents=True, exist_ok=True)
            staged[path] = path.with_name(f".{path.name}.{secrets.token_hex(4)}.tmp")
            with staged[path].open("xb") as stream:
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
        for path, temporary in staged.items():
            temporary.replace(path)
    except OSError as error:
        problem = f"The file cannot be written ({error.strerror})."
        raise InputError(problem, file=str(path)) from None
    finally:
        for temporary in staged.values():
            if os.path.lexists(temporary):
                temporary.unlink()
