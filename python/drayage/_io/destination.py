"""Writes a file whole or not at all, and never over an input."""

import os
import secrets
import shutil
from collections.abc import Iterable
from pathlib import Path

from drayage._errors import Fault, InputError
from drayage._io.source import FilePath


def write_atomically(path: FilePath, data: bytes) -> None:
    """Writes a temporary file and renames it to `path`. A link is followed, and a file keeps its permissions."""
    if obstacle := obstacle_to_writing(path, ()):
        raise InputError([Fault(os.fspath(path), obstacle)])
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".drayage-{secrets.token_hex(8)}.tmp")
    try:
        try:
            with draft.open("xb") as file:
                if target.exists():
                    shutil.copymode(target, draft)
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError([Fault(os.fspath(path), f"cannot be written: {error.strerror or error}")]) from error


def obstacle_to_writing(path: FilePath, inputs: Iterable[FilePath]) -> str | None:
    """Why `path` cannot or must not be written, or None if it may be."""
    try:
        target = Path(os.path.realpath(path))
        if not target.parent.is_dir():
            return f"there is no folder {target.parent}"
        if target.exists():
            if any(os.path.exists(source) and target.samefile(source) for source in inputs):
                return "is an input, and would be overwritten; choose another name"
            if not target.is_file():
                return "is a folder, not a file" if target.is_dir() else "is not an ordinary file"
            if not os.access(target, os.W_OK):
                return "is read-only"
        return None if os.access(target.parent, os.W_OK) else f"the folder {target.parent} is read-only"
    except (OSError, ValueError) as error:
        return f"cannot be written: {getattr(error, 'strerror', None) or error}"
