"""Gives the sites of a network day their roles, hours and turns, from the rows that describe them."""

from collections.abc import Collection, Iterable, Sequence
from typing import Any

from drayage._files.cells import is_blank
from drayage._files.order_columns import SITE_KEYS
from drayage._files.order_sites import COORDINATES
from drayage._files.sheet import Entry, Sheet
from drayage._files.type_cells import DEPOT, YARD, roles_of
from drayage._io.notes import note
from drayage._model.site import Site

_KEYS = ("id", "type", "site", *COORDINATES, *SITE_KEYS)
# For a column that is filled in the wrong kind of row, what was probably meant.
_IN_A_PLACE = dict.fromkeys(
    ["earliest", "latest"], "; its hours are opens and closes, and the trucks' shift is the options start and end"
) | {"service": "; the minutes of a call there are its turn"}
_IN_AN_ORDER = dict.fromkeys(["opens", "closes"], "; its window is earliest and latest") | {
    "turn": "; its minutes are service, and a terminal's turn goes into the terminal's own row"
}


class Places:
    """The rows of one table that describe places. A place may have several, which must agree."""

    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        self.rows: dict[str, list[Entry]] = {}
        self.roles: dict[str, set[str]] = {}

    def add(self, name: str, entry: Entry, roles: Collection[str]) -> None:
        self.rows.setdefault(name, []).append(entry)
        self.roles.setdefault(name, set()).update(roles)

    def with_role(self, role: str) -> list[str]:
        return [name for name, roles in self.roles.items() if role in roles]

    def values(self, name: str, keys: Iterable[str]) -> dict[str, Any]:
        values: dict[str, Any] = {}
        for key in keys:
            stating = [entry for entry in self.rows[name] if key in entry.values]
            for entry in stating:
                if values.setdefault(key, entry.values[key]) != entry.values[key]:
                    self._sheet.complain(entry.row, key, f"{name!r} has another value in row {stating[0].row}")
        return values

    def described(self, site: Site | None) -> Site | None:
        """The site with the turn, the hours and the role that its rows give it."""
        if site is None or site.id not in self.rows:
            return site
        values = self.values(site.id, SITE_KEYS) | {"depot": site.depot or DEPOT in self.roles[site.id]}
        if values == {"depot": site.depot}:
            return site
        rows = [entry.row for entry in self.rows[site.id] if entry.values.keys() & SITE_KEYS]
        return self._sheet.build(Site, max(rows, default=0), site.to_dict() | values)

    def note_the_yards_hours(self) -> None:
        for name in self.with_role(YARD):
            if any(entry.values.get(key) for entry in self.rows[name] for key in SITE_KEYS):
                note(
                    f"The hours and the turn of the yard {name!r} apply only to containers that are taken or handed in "
                    "there. When its trucks leave and return is set by their start and end."
                )


def is_place(entry: Entry) -> bool:
    return bool(roles_of(entry.cells.get("type", "")))


def read_place_rows(sheet: Sheet, found: Places, places: Sequence[Entry], orders: Sequence[Entry]) -> None:
    """Reads the rows of type TERMINAL, DEPOT and YARD that stand among the orders. Each keeps the name in its row."""
    for entry in places:
        for key, value in entry.values.items():
            if key not in _KEYS and value and not is_blank(entry.cells[key]):
                cause = f"must be empty for a terminal, depot or yard{_IN_A_PLACE.get(key, '')}"
                sheet.complain(entry.row, key, cause)
        if name := entry.values.get("site") or entry.values.get("id"):
            entry.values["site"] = name
            found.add(name, entry, roles_of(entry.cells["type"]))
        else:
            key = "site" if "site" in sheet.keys else "id"
            sheet.complain(entry.row, key, "is empty; a terminal, depot or yard needs a name")
    for order in orders:
        for key in SITE_KEYS:
            if order.values.pop(key, None):
                sheet.complain(order.row, key, f"must be empty for an order{_IN_AN_ORDER[key]}")
