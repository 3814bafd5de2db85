"""Results go to standard output; errors and notes to standard error."""

import json
import logging
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from drayage._files.options import ReadOptions

# The library's messages say "the option max_stops". This finds such phrases, so that they can be shown as --max-stops.
_OPTION = re.compile(rf"\b(?:[Tt]he )?option ({'|'.join(ReadOptions.__annotations__)})\b")


def json_text(data: Any) -> str:
    """Returns JSON in ASCII only, so that it is valid in whatever encoding the stream has."""
    return json.dumps(data, indent=2, allow_nan=False) + "\n"


def print_json(data: Any) -> None:
    print(json_text(data), end="", flush=True)


def complain(label: str, message: str) -> None:
    """Writes a line for a person. The message may quote a file, whose control characters must not reach a terminal."""
    message = _OPTION.sub(lambda option: "--" + option[1].replace("_", "-"), message)
    harmless = "".join(char if char.isprintable() or char == "\n" else ascii(char)[1:-1] for char in message)
    print(f"{label}: {harmless}", file=sys.stderr)


class _Notes(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        complain("note", record.getMessage())


@contextmanager
def showing_warnings() -> Iterator[None]:
    logger, handler = logging.getLogger("drayage"), _Notes(logging.WARNING)
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)
