"""Gets the bytes of a file, and names the file in every fault found in it."""

import gzip
import io
import os
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from drayage._errors import Fault, InputError
from drayage._limits import MAX_FILE_BYTES, refuse_more_bytes

FilePath = str | os.PathLike[str]


def as_path(value: Any, place: str) -> Path:
    if not isinstance(value, str | os.PathLike) or not os.fspath(value):
        shown = "empty" if value == "" else type(value).__name__
        raise InputError([Fault(place, f"must be the path of a file, not {shown}")])
    return Path(os.fsdecode(value))


@contextmanager
def located(place: object) -> Iterator[None]:
    """Puts `place` in front of the place of every fault raised inside."""
    try:
        yield
    except InputError as error:
        faults = [
            Fault(f"{place}, {inner}" if inner[:1] not in "[" else f"{place}{inner}", cause)
            for inner, cause in error.faults
        ]
        raise type(error)(faults) from None


def read_bytes(path: Path) -> bytes:
    """The content, unpacked if it is gzip. The bytes are counted as they come, because a pipe has no known size."""
    try:
        with path.open("rb") as file:
            refuse_more_bytes(os.fstat(file.fileno()).st_size, MAX_FILE_BYTES, "the file")
            data = _read_up_to_limit(file, "the file")
    except OSError as error:
        raise InputError(f"cannot be read: {(error.strerror or str(error)).lower()}") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("is not a possible name for a file") from None
    if not data.startswith(b"\x1f\x8b"):
        return data
    try:
        return _read_up_to_limit(gzip.GzipFile(fileobj=io.BytesIO(data)), "the unpacked file")
    except (OSError, EOFError, zlib.error):
        raise InputError("is a damaged or incomplete gzip file") from None


def _read_up_to_limit(file: io.BufferedIOBase, what: str) -> bytes:
    content = io.BytesIO()
    while chunk := file.read(1 << 20):
        content.write(chunk)
        refuse_more_bytes(content.tell(), MAX_FILE_BYTES, what)
    return content.getvalue()
