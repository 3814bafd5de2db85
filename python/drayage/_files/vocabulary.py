"""Knows a table's columns by our own names and by the trade's."""

import functools
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from drayage._files.cells import Cell, is_blank, text_of
from drayage._files.column_choices import DETAILS, Choices
from drayage._files.columns import Columns, Reader, plain
from drayage._files.table import Layout, Table

NUMBER = "(?:no|nr|nbr|num|number|id)?"
"""What may follow the header of an identifier. A # counts as "no"."""
TIME = "(?:date|time|dt|and|window|slot|local)*"
"""What may follow the header of a time."""
REMARKS = "(?!)"
"""A pattern that no cell has, for a column in which all that cannot be read is a remark."""
HOURS = "hours?|hrs?|h"
"""The units that make a duration's bare numbers hours."""


class Term(NamedTuple):
    """How to recognise a column under the trade's headers, which may also mean something else, and to read it."""

    read: Reader
    """Reads one cell."""
    headers: Sequence[str]
    """Patterns for a header in lower case, without spaces and marks, the best first. No group may capture."""
    value_like: str = "."
    """A cell that cannot be read is a fault if it has this pattern. Any other is a remark, and is carried along."""
    units: str = ""
    """A pattern for the units that the header may state for its bare numbers."""
    among_values: str = REMARKS
    """Like `value_like`, but it counts only in a column in which another cell can be read."""
    yields: bool = True
    """Whether its columns are only carried along once our own column for the same key has a value in any row."""


class Match(NamedTuple):
    rank: int
    """The lowest is the best. A choice of the user has -1."""
    key: str
    """The term."""
    unit: str = ""
    """The unit that the header states."""


class Vocabulary:
    def __init__(self, columns: Columns, terms: Mapping[str, Term]) -> None:
        self.columns, self.terms = columns, terms
        self.keys = [*{**columns.by_key, **terms}]
        self._headers = [(rank, key) for key, term in terms.items() for rank in range(len(term.headers))]

    def match(self, header: Cell, choices: Choices) -> Match | None:
        """The term that a header stands for, if it does not have our own name."""
        words = plain(re.sub("(?<=[a-z])(?=[A-Z])", " ", text_of(header)[:200]).replace("#", " no "))
        chosen, name = choices.key_of(header), words.replace(" ", "")
        if chosen == DETAILS or chosen in self.keys:
            return Match(-1, chosen, _unit(words, self.terms[chosen])) if chosen in self.terms else None
        if name and (found := self._pattern.fullmatch(name)):
            rank, key = self._headers[(found.lastindex or 1) - 1]
            return Match(rank, key, _unit(words, self.terms[key]))
        return None

    @functools.cached_property
    def _pattern(self) -> re.Pattern[str]:
        """One pattern is quick enough to try on every cell near a table's top. It has a group for each header."""
        groups = []
        for rank, key in self._headers:
            term = self.terms[key]
            groups.append(f"((?:{term.headers[rank]}){f'(?:(?:in)?(?:{term.units}))?' if term.units else ''})")
        return re.compile("|".join(groups))

    def own_keys(self, header: Sequence[str], choices: Choices) -> list[str | None]:
        """The key of each column that is read by our own rules. A choice takes its key away from any other column."""
        chosen = [key if (key := choices.key_of(name)) in (DETAILS, *self.keys) else None for name in header]
        # "Line #" numbers the rows.
        names = (
            "" if choice or (plain(name) == "line" and "#" in name) else name
            for name, choice in zip(header, chosen, strict=True)
        )
        own = self.columns.keys(list(names))
        return [
            (None if choice in (DETAILS, *self.terms) else choice) if choice else None if key in chosen else key
            for key, choice in zip(own, chosen, strict=True)
        ]

    def keys_of(self, header: Sequence[str], choices: Choices) -> list[str | None]:
        """The key that each column may give, under our name or the trade's."""
        own, matches = self.own_keys(header, choices), (self.match(name, choices) for name in header)
        return [key or (match.key if match else None) for key, match in zip(own, matches, strict=True)]

    def layout(self, choices: Choices, description: str, enough: Collection[str] = ()) -> Layout:
        """A single known header may be a word in a title, unless its key is `enough` for such a table."""
        known: dict[Cell, tuple[str, int] | None] = {}

        def meaning(cell: Cell) -> tuple[str, int] | None:
            # Our own names count twice, so that a title such as "Date, Customer" does not pass for the header.
            if key := self.columns.key_of(cell) or choices.key_of(cell):
                return key, 2
            return (match.key, 1) if (match := self.match(cell, choices)) else None

        def score(row: Sequence[Cell]) -> int:
            known.update((cell, meaning(cell)) for cell in row if cell not in known)
            weights = dict(sorted(filter(None, map(known.get, row))))
            if weights.get("id") == weights.get("type") == 2:
                # Such a row is the header even below a longer one in the trade's words.
                return 100 * sum(weight == 2 for weight in weights.values())
            if len(weights) > 1 or len(row) == 1 or weights.keys() & enough:
                return 2 * sum(weights.values()) + bool(weights and len(row) - row.count("") > 1)
            return 0

        return Layout(score, f"{description}; the option column can say what a header means")


def _unit(words: str, term: Term) -> str:
    found = term.units and re.search(rf"\b({term.units})\b|(?<=\w{{3}})((?=\w\w)(?:{term.units}))$", words)
    return found[1] or found[2] if found else ""


def best_matches(
    found: Mapping[int, Match], vocabulary: Vocabulary, table: Table, keys: Sequence[str | None]
) -> dict[int, Match]:
    """The trade's columns by index, the best first. One that is chosen, or our own if it has a value, replaces them."""
    taken = {match.key for match in found.values() if match.rank < 0}
    taken |= {key for key in _filled_keys(table, keys) if key in vocabulary.terms and vocabulary.terms[key].yields}
    kept = ((index, match) for index, match in found.items() if match.rank < 0 or match.key not in taken)
    return dict(sorted(kept, key=lambda pair: pair[1].rank))


def _filled_keys(table: Table, keys: Sequence[str | None]) -> Iterator[str]:
    for index, key in enumerate(keys):
        if key and not all(map(is_blank, table.column(index))):
            yield key
