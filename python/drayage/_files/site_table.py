"""Reads the table of sites: the places that the orders name, with their coordinates, hours and times."""

import re
from collections.abc import Collection, Iterator
from typing import Any

from drayage._files.account import account_of_table
from drayage._files.cells import Cell, degrees, flag, spelling_aside, text_of
from drayage._files.clock_cells import duration
from drayage._files.column_choices import Choices
from drayage._files.columns import Column, Columns, plain
from drayage._files.footers import leave_out_footers
from drayage._files.implausible import note_bare_hours, note_odd_values
from drayage._files.labels import Labels
from drayage._files.order_columns import COORDINATE_COLUMNS, SITE_KEYS
from drayage._files.order_sites import is_placed, require_columns_of_coordinates, require_coordinates, site_of
from drayage._files.place_rows import Places
from drayage._files.sheet import Entry, as_text
from drayage._files.table import Table
from drayage._files.trade_sheet import TradeSheet
from drayage._files.type_cells import DEPOT, PORT, TERMINAL, YARD
from drayage._files.vocabulary import HOURS, REMARKS, Term, Vocabulary
from drayage._files.when_cells import past_midnight, plain_hours, plain_time
from drayage._files.wording import some_of
from drayage._io.notes import note
from drayage._model.site import Site

_ROLES = {
    **dict.fromkeys(["terminal", "rail", "ramp", "pier", "railhead"], TERMINAL),
    **dict.fromkeys(["depot", "empties", "empty"], DEPOT),
    **dict.fromkeys(["yard", "home", "base", "garage"], YARD),
    "port": PORT,
    **dict.fromkeys(["customer", "consignee", "shipper", "warehouse", "receiver", "client", "dc", "plant"], ""),
}
_FILLERS = ("and", "marine", "ocean", "sea", "inland", "container", "truck", "own", "our", "main", "site")
_TIMES = ("service", "live_time", "drop_time")
# Beyond this many, the customers of an address book that no order names would slow every step down.
_MOST_IDLE_SITES = 200


def _roles(cell: Cell, decimal: str | None) -> set[str]:
    # A rail yard is a terminal and a container yard a depot. No trucks live in either.
    text = re.sub(r"(?:container|empty) yard|\bcy\b", "depot", re.sub("rail ?yard", "rail", plain(cell)))
    words = [word for word in text.split() if word not in _FILLERS]
    # A lumber yard is a customer.
    if not (roles := {_ROLES.get(word, "?") for word in words}) or "?" in roles:
        raise ValueError(f"it counts as a customer, as {text_of(cell)!r} is not yard, terminal or depot")
    return (roles - {PORT} if TERMINAL in roles else roles) - {""}


def _position(cell: Cell, decimal: str | None) -> tuple[float, float]:
    parts = re.split(r"\s*;\s*|,?\s+|,(?=[^,]*\.)", text_of(cell).strip("()[]"))
    if len(parts) != 2:
        raise ValueError(f"must be a latitude and a longitude, such as 33.87, -118.2, not {text_of(cell)!r}")
    return degrees(parts[0], None), degrees(parts[1], None)


def _minutes(names: str) -> Term:
    return Term(duration, [f"(?:avg|average)?(?:{names})(?:time|duration)?"], r"\d", HOURS)


_PLACE = "(?:site|location|place|facility|customer|company)"
SITES = Vocabulary(
    Columns({**COORDINATE_COLUMNS, "depot": Column(lambda cell, _: flag(cell))}),
    {
        "site": Term(
            as_text, [f"site|{_PLACE}?name|location|place|facility", f"{_PLACE}?(?:id|code)|customer|company"]
        ),
        "kind": Term(_roles, [f"{_PLACE}?(?:kind|type|role|category)"], REMARKS),
        "position": Term(_position, ["position|coordinates|coords|gps|lat(?:itude)?(?:lon|long|lng|longitude)"]),
        "turn": _minutes("turn|turnaround|gate|gateturn"),
        "opens": Term(plain_time, ["(?:gate|receiving)?(?:opens?|opening)(?:time|at|from)?|(?:hours)?from"]),
        "closes": Term(plain_time, ["(?:gate|receiving)?(?:closes?|closing)(?:time|at)?|(?:hours|open)?(?:to|until)"]),
        "opening_hours": Term(plain_hours, ["(?:open|opening|gate|receiving|business|operating)?hours"], r"\d|closed"),
        "service": _minutes("service|dwell"),
        "live_time": _minutes("live|liveunload|liveload|unload|unloading|load|loading"),
        "drop_time": _minutes("drop|drop(?:and)?(?:hook|pick)"),
    },
)
SITES_DESCRIPTION = "with columns such as name, kind, lat and lon"


class SiteTable:
    """An address book may have faults in rows that no order names. So faults are raised only by `sites_for`."""

    def __init__(self, table: Table, decimal: str | None, choices: Choices, named: Collection[Cell]) -> None:
        """`named` are the texts among the orders, which show whether they call a site by its name or by its code."""
        choices = choices.over(_column_of_names(table, choices, named))
        self._sheet = sheet = TradeSheet(table, SITES, ["site"], decimal, choices)
        self.places = Places(sheet)
        for entry in sheet.entries:
            _read_row(sheet, entry)
        leave_out_footers(sheet, (e for e in sheet.entries if not is_placed([e]) and "kind" not in e.values))
        spellings: dict[str, str] = {}
        for entry in sheet.entries:
            if "site" not in entry.values:
                sheet.left_out.setdefault(entry.row, "it has no name")
            elif entry.row not in sheet.left_out:
                name = spellings.setdefault(spelling_aside(entry.values["site"]), entry.values["site"])
                roles = entry.values.get("kind", set()) | ({DEPOT} if entry.values.get("depot") else set())
                self.places.add(name, entry, roles)
        self.names = list(self.places.rows)
        self._labels = Labels(self.names)
        self._sites: dict[str, Site | None] = {}

    def port(self) -> str | None:
        """The only place with a role, if that is the port. Beside terminals and yards, a port is one more terminal."""
        ports = self.places.with_role(PORT)
        return ports[0] if len(ports) == 1 and sum(map(bool, self.places.roles.values())) == 1 else None

    def find(self, name: str) -> str | None:
        return None if (index := self._labels.index(name)) is None else self.names[index]

    def position(self, name: str) -> Site | None:
        if name not in self._sites:
            self._sites[name] = site_of(self._sheet, name, self.places.rows[name])
        return self._sites[name]

    def terms(self, name: str) -> dict[str, Any]:
        """The hours, and the minutes of a stop, that hold for the orders at a site."""
        return self.places.values(name, ("opens", "closes", *_TIMES))

    def details(self, name: str) -> dict[str, str]:
        """What a driver may need to know of a site, such as its address."""
        return {header: text for entry in self.places.rows[name] for header, text in self._sheet.unused(entry).items()}

    def place(self, name: str) -> str:
        return f"row {self.places.rows[name][0].row} of the sites"

    def sites_for(self, used: Collection[str], is_network: bool, has_times: bool) -> list[Site]:
        """The sites of the day. Those that nobody names stay if they cost nothing, as a day under way may need them."""
        sheet, rows = self._sheet, self.places.rows
        needed = {*used, *(self.places.with_role(DEPOT) + self.places.with_role(YARD) if is_network else ())}
        keeps_idle = not has_times and len(rows.keys() - needed) <= _MOST_IDLE_SITES
        sites = {name: self.position(name) for name in rows if keeps_idle or name in needed}
        if not has_times:
            require_columns_of_coordinates([*sheet.keys, *("lat", "lon") * sheet.has("position")])
            require_coordinates(sheet, {name: rows[name] for name in sites})
        described = {name: self.places.described(site) for name, site in sites.items()}
        for name in rows.keys() - needed:
            if name not in sites or any(map(sheet.has_faults, rows[name])):
                why = "no order names it" + ", and it has a fault" * (name in sites)
                sheet.left_out.update((entry.row, why) for entry in rows[name])
                sites.pop(name, None)
        sheet.raise_faults()
        for note_on in (note_odd_values, note_bare_hours):
            note_on(sheet, [entry for name in rows if name in needed for entry in rows[name]], "Sites")
        self._note_what_has_no_effect(is_network)
        return [site for name in sites if (site := (described if is_network else sites)[name])]

    def account(self) -> Iterator[str]:
        return account_of_table(self._sheet, "Sites")

    def _note_what_has_no_effect(self, is_network: bool) -> None:
        if is_network:
            self.places.note_the_yards_hours()
            gates = [name for name, roles in self.places.roles.items() if roles - {YARD}]
            if timed := [name for name in gates if {*self.places.values(name, ("service", "turn"))} == {"service"}]:
                note(f"A call at {some_of(map(repr, timed))} takes no time, as only a column Turn sets that.")
        elif idle := [
            name for name, roles in self.places.roles.items() if roles and self.places.values(name, SITE_KEYS)
        ]:
            note(
                f"On a port day the hours and the turn of {some_of(map(repr, idle))} bind no truck. The options "
                "start, end and turn do. For a network day, give the sites a yard and call the port a terminal."
            )


def _read_row(sheet: TradeSheet, entry: Entry) -> None:
    sheet.adopt(entry, *SITES.terms)
    sheet.split(entry, "position", "lat", "lon")
    sheet.split(entry, "opening_hours", "opens", "closes")
    if {"opens", "closes"} <= entry.values.keys():
        entry.values["closes"] = past_midnight(entry.values["opens"], entry.values["closes"])


def _column_of_names(table: Table, choices: Choices, named: Collection[Cell]) -> dict[str, str]:
    matches = {index: SITES.match(header, choices) for index, header in enumerate(table.header)}
    ranks = {index: match.rank for index, match in matches.items() if match and match.key == "site"}
    if len(ranks) < 2 or -1 in ranks.values():
        return {}
    labels = Labels(list({text_of(cell) for cell in named}))

    def merit(index: int) -> tuple[int, int]:
        cells = set(table.column(index)) - {""}
        return sum(labels.index(cell) is not None for cell in cells), -ranks[index]

    return {table.header[max(ranks, key=merit)]: "site"}
