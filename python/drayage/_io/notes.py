"""Tells the user what a reader assumed or found odd."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

_log = logging.getLogger(__name__)


class Note(NamedTuple):
    text: str
    about: frozenset[str]
    """The keys of the problem that it describes. It no longer holds once one of them is replaced."""


_collected: ContextVar[list[Note] | None] = ContextVar("notes", default=None)


def note(text: str, *about: str, log: logging.Logger = _log) -> None:
    """Logs a warning at once, so that it also explains an error that follows. The problem being read keeps it."""
    # A file's name may hold bytes that are no text, and a plan must be valid Unicode.
    made = Note(text.encode(errors="backslashreplace").decode(), frozenset(about))
    notes = _collected.get()
    if notes is not None:
        if made in notes:
            return
        notes.append(made)
    log.warning("%s", made.text)


@contextmanager
def collecting_notes() -> Iterator[list[Note]]:
    """Gives a list that gains every note made inside, on this thread."""
    token = _collected.set(notes := list[Note]())
    try:
        yield notes
    finally:
        _collected.reset(token)
