"""Reads the rows of type TERMINAL, DEPOT and YARD, which give the places of a network day."""

import logging
from collections.abc import Sequence
from typing import Any

from drayage._files.cells import is_blank
from drayage._files.order_columns import DEPOT, SITE_KEYS, YARD, roles_of
from drayage._files.order_sites import COORDINATES
from drayage._files.sheet import Entry, Sheet
from drayage._model.site import Site

_log = logging.getLogger(__name__)

_KEYS = ("id", "type", "site", *COORDINATES, *SITE_KEYS)
# For a column that is filled in the wrong kind of row, what was probably meant.
_IN_A_PLACE = dict.fromkeys(
    ["earliest", "latest"], "; its hours are opens and closes, and the trucks' shift is the options start and end"
) | {"service": "; the minutes of a call there are its turn"}
_IN_AN_ORDER = dict.fromkeys(["opens", "closes"], "; its window is earliest and latest") | {
    "turn": "; its minutes are service, and a terminal's turn goes into the terminal's own row"
}


def is_place(entry: Entry) -> bool:
    return bool(roles_of(entry.cells.get("type", "")))


class Places:
    """Made before the sites are worked out, because each place must keep the name that its row gives it."""

    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        self._rows: dict[str, list[Entry]] = {}
        for entry in sheet.entries:
            if is_place(entry):
                self._add(entry)
                continue
            for key in SITE_KEYS:
                if entry.values.pop(key, None):
                    sheet.complain(entry.row, key, f"must be empty for an order{_IN_AN_ORDER[key]}")
        self.yards = [name for name in self._rows if self._has_role(name, YARD)]

    def described(self, sites: Sequence[Site | None]) -> list[Site | None]:
        """The sites, each with the turn, the hours and the role that its rows give it."""
        return [self._described(site) if site and site.id in self._rows else site for site in sites]

    def log_what_has_no_effect(self) -> None:
        entries = [entry for entries in self._rows.values() for entry in entries]
        if headers := {
            header: None for entry in entries for header, text in entry.extras.items() if not is_blank(text)
        }:
            _log.warning("In the rows of places, these columns are not read: %s.", ", ".join(map(ascii, headers)))
        for name in self.yards:
            if any(entry.values.get(key) for entry in self._rows[name] for key in SITE_KEYS):
                _log.warning(
                    "The hours and the turn of the yard %a apply only to containers that are taken or handed in "
                    "there. When its trucks leave and return is set by their start and end.",
                    name,
                )

    def _add(self, entry: Entry) -> None:
        for key, value in entry.values.items():
            if key not in _KEYS and value and not is_blank(entry.cells[key]):
                cause = f"must be empty for a terminal, depot or yard{_IN_A_PLACE.get(key, '')}"
                self._sheet.complain(entry.row, key, cause)
        if name := entry.values.get("site") or entry.values.get("id"):
            entry.values["site"] = name
            self._rows.setdefault(name, []).append(entry)
        else:
            key = "site" if "site" in self._sheet.keys else "id"
            self._sheet.complain(entry.row, key, "is empty; a terminal, depot or yard needs a name")

    def _has_role(self, name: str, role: str) -> bool:
        return any(role in roles_of(entry.cells["type"]) for entry in self._rows[name])

    def _described(self, site: Site) -> Site | None:
        values: dict[str, Any] = {"depot": self._has_role(site.id, DEPOT)}
        rows: dict[str, int] = {}
        for entry in self._rows[site.id]:
            for key in (key for key in SITE_KEYS if key in entry.values):
                rows.setdefault(key, entry.row)
                if values.setdefault(key, entry.values[key]) != entry.values[key]:
                    self._sheet.complain(entry.row, key, f"{site.id!r} has another value in row {rows[key]}")
        return self._sheet.build(Site, max(rows.values(), default=0), site.to_dict() | values)
