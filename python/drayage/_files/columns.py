"""Finds out which column of a table holds which key."""

import functools
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from drayage._files.cells import Cell, text_of

_HARMLESS_UNIT = re.compile(r" (?:in )?(?:min|mins|minutes|ft|feet|hh mm|deg|degrees)$")

Reader = Callable[[Cell, str | None], Any]
"""Takes a cell and the file's decimal mark, and gives the value or raises `ValueError`."""


class Column(NamedTuple):
    """How to recognise a column and to read its cells."""

    read: Reader
    """Reads one cell."""
    aliases: Sequence[str] = ()
    """Other headers that mean the same."""
    hints: Sequence[str] = ()
    """Words which suggest that an unknown header was meant to be this column."""


# A long table repeats the same few texts in its cells.
@functools.lru_cache(maxsize=1024)
def plain(header: Cell) -> str:
    """The words in lower case: "Max_Stops " is "max stops", and "Service (min)" is "service"."""
    return _HARMLESS_UNIT.sub("", " ".join(re.findall(r"[^\W_]+", text_of(header)[:200].casefold())))


def tried(read: Reader, cell: Cell) -> Any:
    """What a reader makes of a cell, or None if it refuses it."""
    try:
        return read(cell, None)
    except ValueError:
        return None


class Columns:
    def __init__(self, columns: Mapping[str, Column]) -> None:
        self.by_key = columns
        self._keys = {
            plain(name).replace(" ", ""): key for key, column in columns.items() for name in (key, *column.aliases)
        }

    def key_of(self, header: Cell) -> str | None:
        return self._keys.get(plain(header).replace(" ", ""))

    def score(self, row: Sequence[Cell]) -> int:
        """How many known keys the row names. A single one among other cells counts as 0, as it may be a title."""
        known = len({self.key_of(cell) for cell in row} - {None})
        return known if known > 1 or len(row) == 1 else 0

    def keys(self, header: Sequence[str]) -> list[str | None]:
        """The key of each column, or None. An alias gets None if another column has the key's own name."""
        exact = {plain(name) for name in header}
        keys = [self.key_of(name) for name in header]
        return [
            key if key and (plain(name) == plain(key) or plain(key) not in exact) else None
            for name, key in zip(header, keys, strict=True)
        ]

    def likely_meant(self, header: str, present: Sequence[str | None], *, by_hints: bool = True) -> str | None:
        """The absent key that an unknown header resembles. Without `by_hints`, only a misspelling counts."""
        name = plain(header)
        for key, column in self.by_key.items():
            misspelt = any(_is_misspelling(name, known.replace("_", " ")) for known in (key, *column.aliases))
            is_hinted = by_hints and any(f" {hint} " in f" {name} " for hint in column.hints)
            if key not in present and (misspelt or is_hinted):
                return key
        return None


def _is_misspelling(word: str, known: str) -> bool:
    # These words are one slip away from a key, but are headers in their own right.
    if len(known) < 4 or word in ("lane", "link", "side", "suite", "time", "late", "log", "height", "county", "dept"):
        return False
    return _within(word, known, 2 if len(known) > 7 else 1)


def _within(first: str, second: str, slips: int) -> bool:
    """Whether so many letters dropped, added, changed or swapped turn one into the other."""
    if abs(len(first) - len(second)) > slips:
        return False
    while first and second and first[0] == second[0]:
        first, second = first[1:], second[1:]
    if first == second or slips == 0:
        return first == second
    rests = [(first[1:], second), (first, second[1:]), (first[1:], second[1:]), (first[1::-1] + first[2:], second)]
    return any(_within(*rest, slips - 1) for rest in rests)
