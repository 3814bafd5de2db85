"""Gives every row among the orders its site, and finds the port or the places of a network day."""

import functools
from collections.abc import Collection, Sequence
from typing import Any

from drayage._errors import InputError
from drayage._files.cells import is_blank, spelling_aside
from drayage._files.order_ends import gather_ends
from drayage._files.order_route import IsFacility
from drayage._files.order_sheet import AS_NETWORK_DAY
from drayage._files.order_sites import (
    compare_positions,
    is_placed,
    require_columns_of_coordinates,
    require_coordinates,
    rows_by_site,
    site_of,
    tell_branches_apart,
)
from drayage._files.order_stops import apply_terms
from drayage._files.place_rows import Places, is_place, read_place_rows
from drayage._files.sheet import Entry
from drayage._files.site_table import SiteTable
from drayage._files.trade_sheet import TradeSheet
from drayage._files.type_cells import CANCELLED, DEPOT, PORT, YARD, roles_of
from drayage._files.wording import rows_named, some_of
from drayage._io.notes import note
from drayage._model.site import Site
from drayage._model.truck import Truck

_NO_PLACE = (
    f"one row must have the type {PORT}, to say where the trucks start; or, for a network day, give each place a row "
    "of type TERMINAL, DEPOT or YARD, here or in a table of sites from the option sites"
)
_SHIFT = {"earliest": "start", "latest": "end"}


class OrderPlaces:
    def __init__(self, sheet: TradeSheet, listed: SiteTable | None, has_times: bool) -> None:
        """With `has_times`, the sites need no coordinates."""
        self._sheet, self._listed, self._has_times = sheet, listed, has_times
        self._places = Places(sheet)
        self._is_facility: IsFacility | None = None
        self._rows: dict[str, list[Entry]] = {}
        self.sites: dict[str, Site | None] = {}
        """Those that only the orders' own rows give."""
        self.port: str | None = None
        self.shift: dict[str, Any] = {}
        """The window in the port's row."""

    def read_port_day(self, places: Sequence[Entry], orders: Sequence[Entry], called_off: Collection[int]) -> None:
        sheet, ports = self._sheet, [entry for entry in places if not is_place(entry)]
        self.port = self._listed.port() if self._listed else None
        if not ports and not self.port:
            sheet.complain(sheet.header_row, "type", _NO_PLACE)
            if sheet.is_export:
                sheet.raise_faults()
        for port in ports:
            port.values.setdefault("id", "port")
            if port is not ports[0]:
                sheet.complain(port.row, "type", f"row {ports[0].row} is the port already, and a day has only one")
        for place in filter(is_place, places):
            sheet.complain(place.row, "type", f"is for network days, and this is a port day; {AS_NETWORK_DAY}")
        self._settle_names()
        self._find_sites(places, orders, called_off)
        for port in ports:
            self.port, self.shift = port.values["site"], _shift(sheet, port)

    def read_network_day(self, places: Sequence[Entry], orders: Sequence[Entry], called_off: Collection[int]) -> None:
        self._settle_names()
        read_place_rows(self._sheet, self._places, places, orders)
        self._find_sites(places, orders, called_off)
        names = [*self.sites, *(self._listed.names if self._listed else ())]
        advice = "add it to the table of sites" if self._listed else "give it a row of type TERMINAL or DEPOT"
        gather_ends(self._sheet, orders, names, self.with_role(DEPOT), advice)
        is_facility = self._is_facility if self._sheet.is_export else None
        if odd := [order.row for order in orders if is_facility and is_facility(order.values["site"])]:
            note(f"In {rows_named(odd)}, the order's own stop is at a terminal or a depot, and not at a customer.")

    def facilities(self, places: Sequence[Entry]) -> IsFacility:
        """`places` are the rows among the orders. If no site has a kind, none is known to be a customer."""
        roles = {spelling_aside(name): own for name, own in self._listed.places.roles.items()} if self._listed else {}
        for place in places:
            name = place.values.get("site") or place.values.get("id", "")
            roles[spelling_aside(name)] = roles_of(place.cells["type"])
        known = {name: bool(own) for name, own in roles.items() if own != {YARD}}
        self._is_facility = (
            functools.cache(lambda name: known.get(spelling_aside(name))) if any(known.values()) else None
        )
        return self._is_facility or (lambda _: None)

    def with_role(self, role: str) -> list[str]:
        listed = self._listed.places.with_role(role) if self._listed else []
        return list(dict.fromkeys([*listed, *self._places.with_role(role)]))

    def with_listed(self, listed: Sequence[Site]) -> list[Site | None]:
        """All sites of the day. Those from the table of sites gain what rows among the orders say of them."""
        sites = [*map(self._places.described, listed), *self.sites.values()]
        self._sheet.raise_faults()
        return sites

    def place(self, site: str) -> str | None:
        """The row that gives a site's coordinates, if one among the orders does."""
        return next((f"row {entry.row}" for entry in self._rows.get(site, ()) if is_placed([entry])), None)

    def note_what_has_no_effect(self) -> None:
        self._places.note_the_yards_hours()
        unread: dict[str, None] = {}
        for entry in (entry for entries in self._places.rows.values() for entry in entries):
            read = {self._sheet.header(entry.row, key) for key in entry.values}
            unread |= {name: None for name, text in entry.extras.items() if not is_blank(text) and name not in read}
        if unread:
            note(f"In the rows of places, these columns are not read: {some_of(map(repr, unread), most=30)}.")

    def _settle_names(self) -> None:
        if not self._listed and "site" not in self._sheet.keys:
            tell_branches_apart(self._sheet.entries)
        for entry in self._sheet.entries:
            name = entry.values.get("site") or ("" if is_placed([entry]) else entry.values.get("id", ""))
            if self._listed and (found := self._listed.find(name)):
                entry.values["site"] = found

    def _find_sites(self, places: Sequence[Entry], orders: Sequence[Entry], called_off: Collection[int]) -> None:
        sheet, listed = self._sheet, self._listed
        if not self._has_times and not listed:
            require_columns_of_coordinates(sheet.keys, "or a table of sites from the option sites, ")
        planned = {entry.row for entry in (*places, *orders)}
        self._rows, needed = rows_by_site(sheet.entries), {}
        for name, entries in self._rows.items():
            own = [entry for entry in entries if entry.row in planned]
            for entry in own:
                entry.values["site"] = name
            if listed and name in listed.places.rows:
                if own and (position := listed.position(name)):
                    compare_positions(sheet, position, own)
            elif own:
                # A row that is left out may be the only one with the coordinates.
                needed[name] = own if is_placed(own) else [*own, *entries]
                self.sites[name] = self._places.described(site_of(sheet, name, needed[name]))
            elif site := self._spare_site(name, entries, called_off):
                self.sites[name] = site
        if not self._has_times:
            require_coordinates(sheet, needed, listed.names if listed else None)
        if listed:
            apply_terms(orders, listed)

    def _spare_site(self, name: str, entries: Sequence[Entry], called_off: Collection[int]) -> Site | None:
        """An order that is called off keeps its site, as a truck may be on its way there.

        Given times may lack that site, so then only the type CANCELLED asks for it.
        """
        is_asked_for = any(entry.values.get("type") == CANCELLED for entry in entries)
        if not is_asked_for and (self._has_times or all(entry.row not in called_off for entry in entries)):
            return None
        site = site_of(self._sheet, name, entries)
        return site if site and (self._has_times or (site.lat, site.x) != (None, None)) else None


def _shift(sheet: TradeSheet, port: Entry) -> dict[str, Any]:
    for key in ("service", "demand", "penalty", "alternatives", "epsilon"):
        if port.values.get(key):
            hint = "; the time at the port between trips is the option turn" if key == "service" else ""
            sheet.complain(port.row, key, f"must be empty for the port{hint}")
    shift = {name: port.values[key] for key, name in _SHIFT.items() if key in port.values}
    try:
        Truck.from_dict(shift)
    except InputError as error:
        for place, cause in error.faults:
            sheet.complain(port.row, "earliest" if place == "start" else "latest", cause)
    return shift
