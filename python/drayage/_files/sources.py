"""Finds the tables of a day: in files, in data frames, or on the sheets of one workbook."""

import re
from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager
from typing import Any, NamedTuple

from drayage._errors import Fault, InputError
from drayage._files.cells import spelling_aside
from drayage._files.column_choices import Choices
from drayage._files.columns import plain
from drayage._files.fleet_columns import FLEET, FLEET_DESCRIPTION
from drayage._files.options import is_path
from drayage._files.order_columns import NETWORK_DAY
from drayage._files.order_sheet import ORDERS_DESCRIPTION
from drayage._files.site_table import SITES, SITES_DESCRIPTION
from drayage._files.table import Row, Table
from drayage._files.tables import content_of, file_table, frame_table, is_frame, is_table, sheet_tops
from drayage._files.type_cells import ORDER_TYPES, PORT, type_name
from drayage._files.wording import some_of
from drayage._io.notes import note
from drayage._io.source import as_path, located

_TABLES = {
    "orders": (NETWORK_DAY, ORDERS_DESCRIPTION, ()),
    "sites": (SITES, SITES_DESCRIPTION, ()),
    "fleet": (FLEET, FLEET_DESCRIPTION, ("driver", "count")),
}
_SHEET_NAMES = {"sites": "site|location|place|address", "fleet": "fleet|driver|truck|roster|vehicle|crew"}
# A sheet whose name does not say what it is needs about three known headers, so that a summary changes no day.
_LEAST_SCORE = 8


class Source(NamedTuple):
    name: str
    """What a message calls it."""
    content: Any
    """A text, a workbook, a data frame or a list of dictionaries."""
    sheet: str | None = None

    def blamed(self) -> AbstractContextManager[None]:
        return located(self.name)


class Sources:
    def __init__(self, options: Mapping[str, Any]) -> None:
        self._options = options
        self._read: set[str] = set()
        keys = [key for vocabulary, *_ in _TABLES.values() for key in vocabulary.keys]
        self.choices = Choices(options.get("column", ()), keys)
        self._layouts = {role: words.layout(self.choices, text, keys) for role, (words, text, keys) in _TABLES.items()}

    def table(self, source: Source, role: str) -> Table:
        if is_table(source.content):
            return frame_table(source.content, self._layouts[role])
        sheet = source.sheet or next(iter(self.sheets(source.content, role)), None)
        self._read.add(spelling_aside(sheet or ""))
        return file_table(source.content, self._layouts[role], sheet)

    def given(self, role: str, orders: Source | None) -> Source | None:
        """The table that the option `sites` or `fleet` names."""
        value = self._options.get(role)
        if is_frame(value) or (isinstance(value, list | tuple) and (role == "sites" or self._is_roster(value))):
            return Source(f"option {role}", value)
        if not is_path(value):
            if role == "sites" and value is not None:
                raise InputError([Fault("option sites", f"must be a path or a table, not {type(value).__name__}")])
            return None
        path = as_path(value, f"option {role}")
        for sheet in _tops(orders.content) if orders else ():
            if orders and spelling_aside(sheet) == spelling_aside(path.name) and not path.is_file():
                return _on_sheet(orders, sheet)
        with located(path):
            return Source(str(path), content_of(path, self._options.get("encoding")))

    def beside(self, orders: Source, role: str) -> Source | None:
        """The table on another sheet of the orders' workbook."""
        with orders.blamed():
            sheets = [sheet for sheet in self.sheets(orders.content, role) if sheet != orders.sheet]
        return _on_sheet(orders, sheets[0]) if sheets else None

    def sheets(self, content: Any, role: str) -> list[str]:
        """The sheet that has this kind of table, if any. Several are refused."""
        tops = _tops(content)
        if len(tops) < 2:
            return []
        scores = {
            name: self._layouts[role].best_score(rows) for name, rows in tops.items() if self._role(name, rows) == role
        }
        if role == "orders":
            # A sheet that was written for us is meant, even if the export that it was made from lies beside it.
            scores = {name: score for name, score in scores.items() if _has_our_names(tops[name])} or scores
        likely = [name for name, score in scores.items() if score > max(scores.values()) / 2]
        if len(likely) > 1:
            names, option = ", ".join(map(repr, likely)), "sheet" if role == "orders" else role
            raise InputError(
                f"has such a table on several sheets ({names}); choose the {role} with the option {option}"
            )
        return likely

    def note_unread_sheets(self, orders: Source) -> None:
        """Names the sheets that look like a table of the day. A cover or a list of remarks needs no note."""
        tops = _tops(orders.content) if self._read != {""} else {}
        unread = {name: self._role(name, rows) for name, rows in tops.items() if spelling_aside(name) not in self._read}
        for role in _TABLES:
            if names := [repr(name) for name, own in unread.items() if own == role and role not in self._options]:
                option = "sheet" if role == "orders" else role
                note(f"The sheet {some_of(names)} is not read. The option {option} can name it.")

    def _is_roster(self, fleet: Sequence[Any]) -> bool:
        """A list of dictionaries has the keys of `Truck`, unless it names drivers and so is a table."""
        headers = {str(header) for row in fleet if isinstance(row, Mapping) for header in row}
        return "driver" in FLEET.keys_of(sorted(headers), self.choices)

    def _role(self, name: str, rows: list[Row]) -> str | None:
        if _has_our_names(rows):
            return "orders"
        scores = {role: layout.best_score(rows) for role, layout in self._layouts.items()}
        # A list of sites may have the headers ID and Type too.
        scores["orders"] = 1 if scores["orders"] >= 100 and not _has_a_type(rows) else scores["orders"]
        named = [role for role, words in _SHEET_NAMES.items() if re.search(words, name, re.I) and scores[role]]
        best = max(scores, key=lambda role: scores[role] * (2 if role in named else 1))
        return best if scores[best] > (0 if best in ("orders", *named) else _LEAST_SCORE) else None


def _tops(content: Any) -> dict[str, list[Row]]:
    return {} if is_table(content) else sheet_tops(content)


def _on_sheet(book: Source, sheet: str) -> Source:
    return Source(f"{book.name}, sheet {sheet}", book.content, sheet)


def _has_our_names(rows: list[Row]) -> bool:
    headers = ({*map(NETWORK_DAY.columns.key_of, cells[:100])} for _, cells in rows[:20])
    return any({"id", "type"} <= keys for keys in headers) and _has_a_type(rows)


def _has_a_type(rows: list[Row]) -> bool:
    """Whether some cell is an order's type. Ours count as typed, as a table of sites may have the word Port."""
    texts = {cell for _, cells in rows for cell in cells[:100] if isinstance(cell, str)}
    return PORT in texts or any(type_name(text) in ORDER_TYPES or plain(text) in ("import", "export") for text in texts)
