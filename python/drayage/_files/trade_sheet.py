"""A sheet that also reads the trade's headers, and keeps track of what it did with each column and row."""

import re
from collections.abc import Iterable, Sequence

from drayage._files.cells import Cell, formula_error, is_blank, text_of
from drayage._files.column_choices import Choices
from drayage._files.columns import Reader
from drayage._files.offers import Offer, offerer
from drayage._files.sheet import Entry, Sheet, as_text
from drayage._files.table import Table, column_letter
from drayage._files.vocabulary import Match, Term, Vocabulary, best_matches


class TradeSheet(Sheet):
    """A column with our own name is read at once, and each of its faults counts.

    A column with one of the trade's headers may mean something else. Its cells stay among the extras, and are only
    offered; they give a value, or a fault, once somebody asks for them.
    """

    def __init__(
        self,
        table: Table,
        vocabulary: Vocabulary,
        required: Sequence[str],
        decimal: str | None,
        choices: Choices,
    ) -> None:
        choices.meet(table.header, vocabulary.keys)
        self.names = _distinct(table.header)
        self._terms, self._choices = vocabulary.terms, choices
        self._rows, self.header_row = dict(table.rows), table.header_row
        keys = vocabulary.own_keys(table.header, choices)
        matches = (
            None if key else vocabulary.match(name, choices) for name, key in zip(table.header, keys, strict=True)
        )
        self._known = {index: match for index, match in enumerate(matches) if match}
        self._matches = best_matches(self._known, vocabulary, table, keys)
        self._headers: dict[str, list[str]] = {}
        for index, match in self._matches.items():
            self._headers.setdefault(match.key, []).append(self.names[index])
        self.is_export = False
        """Whether it is a carrier's own export, and not a sheet that was written for us. Its reader sets this."""
        self.used: dict[str, str] = {self.names[index]: key for index, key in enumerate(keys) if key}
        """The key of each column that was read, in at least one row if its header is the trade's."""
        self.carried: dict[str, dict[int, str]] = {}
        """For a column, the rows in which it did not bind although it might have, and why."""
        self.left_out: dict[int, str] = {}
        """Why each row was left out. Its faults do not count."""
        self._sources: dict[tuple[int, str], str] = {}
        super().__init__(table, vocabulary.columns, required, decimal, keys)
        self._offers: dict[int, dict[str, list[Offer]]] = {entry.row: {} for entry in self.entries}
        self._readable: set[str] = set()
        for index, match in self._matches.items():
            self._offer_column(index, match)

    def has(self, key: str) -> bool:
        return key in self._headers or key in self.keys

    def knows(self, term: str) -> bool:
        return term in self._terms

    def has_a_value(self, name: str) -> bool:
        """Whether any cell in one of the trade's columns can be read."""
        return name in self._readable

    def is_titled(self, name: str) -> bool:
        return bool(self._table.header[self.names.index(name)])

    def is_chosen(self, name: str) -> bool:
        return self._choices.key_of(self._table.header[self.names.index(name)]) is not None

    def is_unknown(self, name: str) -> bool:
        index = self.names.index(name)
        return not (self.keys[index] or index in self._known or self.is_chosen(name))

    def refuse_header(self, name: str, likely: str) -> None:
        self.complain(self.header_row, name, f"unknown column; did you mean {likely!r}? {_advice(name, likely)}")

    def headers_of(self, key: str) -> list[str]:
        """The trade's columns for a key, the best first."""
        return self._headers.get(key, [])

    def column(self, name: str) -> list[Cell]:
        """The filled cells of a column, in the rows that are not left out."""
        index = self.names.index(name)
        rows = (cells for row, cells in self._rows.items() if row not in self.left_out and index < len(cells))
        return [cells[index] for cells in rows if not is_blank(cells[index])]

    def typed(self, entry: Entry) -> dict[str, str]:
        """Every filled cell of a row as it was typed, by the name of its column."""
        return {
            name: text_of(cell) for name, cell in zip(self.names, self._rows[entry.row], strict=False) if cell != ""
        }

    def unused(self, entry: Entry) -> dict[str, str]:
        """A row's texts in the columns that were read in no row."""
        return {header: text for header, text in entry.extras.items() if header not in self.used}

    def offered(self, entry: Entry) -> dict[str, list[Offer]]:
        """The row's cells in the trade's columns that nobody has taken yet, by key and the best first."""
        return self._offers[entry.row]

    def take(self, entry: Entry, key: str) -> list[Offer]:
        """Removes all that a row has for a key, and returns it. A cell in our own column comes first."""
        offers = self._offers[entry.row].pop(key, [])
        if key in entry.values and key in entry.cells:
            own = Offer(self.header(entry.row, key), entry.cells.pop(key), entry.values.pop(key), is_own=True)
            return [own, *offers]
        return offers

    def readable(self, entry: Entry, key: str, offers: Iterable[Offer]) -> list[Offer]:
        """Of those offers that cannot be read, a remark is carried along, and a mistyped value is a fault."""
        found = []
        for offer in offers:
            if offer.fault is None:
                found.append(offer)
            elif formula_error(offer.cell) or self._is_value_like(key, offer):
                self.complain(entry.row, offer.header, offer.fault)
            else:
                self.carry(entry, [offer], offer.fault)
        return found

    def accept(self, entry: Entry, key: str, offer: Offer, term: str | None = None) -> None:
        """Gives a key the offer's value. `term` is what the account calls its column, if not by that key."""
        entry.cells[key], entry.values[key] = offer.cell, offer.value
        self._sources[entry.row, key] = offer.header
        self.used.setdefault(offer.header, term or key)

    def blame(self, entry: Entry, key: str, term: str) -> None:
        """Has a message on a key that is empty name the column for `term`, if the table has one."""
        for header in self.headers_of(term)[:1]:
            self._sources.setdefault((entry.row, key), header)

    def split(self, entry: Entry, whole: str, *parts: str) -> None:
        """Replaces a value such as a shift by its parts, such as a start and an end, where the row lacks them."""
        for key, value in zip(parts, entry.values.pop(whole, ()), strict=False):
            if key not in entry.cells:
                self.accept(entry, key, Offer(self.header(entry.row, whole), entry.cells[whole], value))

    def adopt(self, entry: Entry, *keys: str) -> None:
        """Gives each key that the row still lacks the value of its best offer."""
        offered = self._offers[entry.row]
        for key in keys:
            if key in offered and key not in entry.cells:
                for offer in self.readable(entry, key, offered.pop(key)[:1]):
                    self.accept(entry, key, offer)

    def carry(self, entry: Entry, offers: Iterable[Offer], why: str) -> None:
        for offer in offers:
            entry.extras.setdefault(offer.header, text_of(offer.cell))
            self.carried.setdefault(offer.header, {})[entry.row] = why

    def header(self, row: int, key: str) -> str:
        """The column that gave the key in this row, or else the best one that could have."""
        if source := self._sources.get((row, key)):
            return source
        return self.names[self.keys.index(key)] if key in self.keys else next(iter(self.headers_of(key)), key)

    def place(self, row: int, key: str) -> str:
        header = self.header(row, key)
        return f"row {row}, column {header}" if header in self.names else super().place(row, key)

    def is_faulty(self, row: int, *keys: str) -> bool:
        headers = (header for key in keys for header in self.headers_of(key))
        return bool(self._faults) and super().is_faulty(row, *keys, *headers)

    def has_faults(self, entry: Entry) -> bool:
        return self.is_faulty(entry.row, "", *self.names, *self._columns.by_key, *self._terms)

    def raise_faults(self) -> None:
        # A fault in a cell of the trade's columns is filed under its header, and what follows from it under its key.
        self._faults = {
            (row, key): cause
            for (row, key), cause in self._faults.items()
            if row not in self.left_out
            and (self.header(row, key) == key or (row, self.header(row, key)) not in self._faults)
        }
        super().raise_faults()

    def _is_value_like(self, key: str, offer: Offer) -> bool:
        term = self._terms[key]
        patterns = [term.value_like, *[term.among_values] * self.has_a_value(offer.header)]
        return any(re.search(pattern, text_of(offer.cell), re.IGNORECASE) for pattern in patterns)

    def _offer_column(self, index: int, match: Match) -> None:
        name, key = self.names[index], match.key
        cells = {row: cells[index] for row, cells in self._rows.items() if index < len(cells)}
        offer_of = offerer(name, self._terms[key], match.unit, self._decimal)
        offers = {cell: offer_of(cell) for cell in set(cells.values())}
        if any(offer and offer.fault is None for offer in offers.values()):
            self._readable.add(name)
        for row, cell in cells.items():
            if offer := offers[cell]:
                self._offers[row].setdefault(key, []).append(offer)

    def _readers(self) -> list[Reader]:
        readers = super()._readers()
        for index, match in self._matches.items():
            readers[index] = self._terms[match.key].read if self._terms[match.key].units else as_text
        return readers

    def _given_keys(self) -> list[str | None]:
        return [*self.keys, *(match.key for match in self._matches.values())]

    def _objection(self, index: int) -> tuple[str, str] | None:
        """A column that only shares a word with a key must also have a value that fits it.

        An export has dozens of those, so there only a weight stops the read. The account calls out any that looks like
        a time.
        """
        name, given = self._table.header[index], self._given_keys()
        if not self.is_unknown(self.names[index]):
            return None
        likely = self._columns.likely_meant(name, given, by_hints=False)
        hinted = self._columns.likely_meant(name, given)
        if likely is None and hinted and (hinted == "weight" or not self.headers_of("id")):
            read = offerer(name, Term(self._columns.by_key[hinted].read, ()), "", None)
            offers = map(read, set(self.column(self.names[index])))
            likely = hinted if any(offer and not offer.fault for offer in offers) else None
        return (likely, _advice(name, likely)) if likely else None

    def _lacking(self, key: str) -> str:
        return f"needs a column {key}; if it has another header, say which with the option column, as 'Header={key}'"


def _advice(name: str, likely: str) -> str:
    return f"Say so with the option column, as {f'{name}={likely}'!r}, or else as {f'{name}=details'!r}"


def _distinct(header: Sequence[str]) -> list[str]:
    names: dict[str, None] = {}
    for index, typed in enumerate(header):
        name = typed or f"column {column_letter(index)}"
        while name in names:
            name = f"{name} ({column_letter(index)})"
        names[name] = None
    return list(names)
