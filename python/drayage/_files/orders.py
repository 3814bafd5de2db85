"""Turns a spreadsheet of orders into requests, step by step."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from drayage._files.account import account_of_table
from drayage._files.clock_cells import bare_number
from drayage._files.column_choices import Choices
from drayage._files.footers import leave_out_footers
from drayage._files.implausible import note_odd_values
from drayage._files.needs import Skills, read_needs
from drayage._files.order_boxes import read_boxes, read_weights, weight_unit_of
from drayage._files.order_details import Details
from drayage._files.order_limits import check_limits
from drayage._files.order_places import OrderPlaces
from drayage._files.order_route import assign_places, name_site
from drayage._files.order_rows import count_copies, ids_of_copies, leave_out_by_status, name_orders, refuse_repeated_ids
from drayage._files.order_sheet import only_for_network_days, order_sheet
from drayage._files.order_sites import COORDINATES, is_placed
from drayage._files.order_times import read_times
from drayage._files.order_types import Types, has_a_type, name_types
from drayage._files.place_rows import is_place
from drayage._files.sheet import Entry
from drayage._files.site_table import SiteTable
from drayage._files.table import Table
from drayage._files.type_cells import CANCELLED, PORT, roles_of
from drayage._model.account import Account
from drayage._model.request import Request


class Orders:
    """Made before the fleet is read, which needs the kind of day and the unit of weight. `read` needs the fleet."""

    def __init__(
        self,
        table: Table,
        types: Collection[str],
        listed: SiteTable | None,
        choices: Choices,
        options: Mapping[str, Any],
    ) -> None:
        self._listed, self._options = listed, options
        self.has_times = "matrix" in options or "traffic" in options
        # A sheet without a port and without places has most likely lost its port, and is told so as a port day.
        self.is_network = PORT not in types and (not listed.port() if listed else any(map(roles_of, types)))
        self._sheet, self._for_network_days = order_sheet(table, options.get("decimal"), choices, self.is_network)
        self.weight_unit = weight_unit_of(self._sheet)
        self.places = OrderPlaces(self._sheet, listed, self.has_times)
        self.date: str | None = None
        """An export has the same name every day, so its date goes into the title."""
        self._orders: list[Entry] = []
        self._rows: list[int] = []

    def read(self, skills: Skills, shift_end: float) -> tuple[list[Request], Account]:
        sheet = self._sheet
        places, orders = self._places_and_orders()
        types = Types(sheet, orders, self.is_network)
        sheet.is_export = bool(self._listed or sheet.headers_of("id")) or types.are_the_trades()
        self._assign_cells(places, orders)

        leave_out_by_status(sheet, orders)
        called_off = {order.row for order in orders if order.row in sheet.left_out}
        date = read_times(sheet, self._kept(orders), places, shift_end, self._options)
        self.date = date if sheet.is_export else None
        name_orders(sheet, self._kept(orders))
        copies = count_copies(sheet, self._kept(orders))
        self._orders = orders = self._kept(orders)

        refuse_repeated_ids(sheet, orders, copies)
        read_boxes(sheet, orders)
        read_weights(sheet, orders, self.weight_unit)
        read_needs(sheet, orders, places, skills)
        check_limits(sheet, orders)
        (self.places.read_network_day if self.is_network else self.places.read_port_day)(places, orders, called_off)
        details = Details(sheet, self._listed)
        requests = [each for order in orders for each in self._requests(order, details, copies.get(order.row, 1))]
        sheet.raise_faults()
        self._rows = [order.row for order in orders for _ in range(copies.get(order.row, 1))]

        types.tell()
        note_odd_values(sheet, [*places, *orders], "Orders", self.weight_unit)
        self.places.note_what_has_no_effect()
        return requests, details.account()

    def account(self) -> Iterator[str]:
        yield from account_of_table(self._sheet, "Orders", self._for_network_days)
        if self._for_network_days:
            yield only_for_network_days(self._for_network_days)

    def cell(self, request: int, key: str) -> str:
        """The row and the column that gave this key to the request with this index."""
        return self._sheet.place(self._rows[request], key)

    def rows_without(self, key: str) -> list[int]:
        """The rows of the orders that move a container, and leave this key to its default."""
        moves = (order for order in self._orders if order.values.get("type", "VISIT") != "VISIT")
        return [order.row for order in moves if key not in order.values]

    def _kept(self, entries: Sequence[Entry]) -> list[Entry]:
        return [entry for entry in entries if entry.row not in self._sheet.left_out]

    def _places_and_orders(self) -> tuple[list[Entry], list[Entry]]:
        sheet = self._sheet
        name_types(sheet)
        typed = {entry.row: entry.values.get("type") for entry in sheet.entries if has_a_type(sheet, entry)}
        # With given times, a name alone is a whole visit.
        if not self.has_times or {*typed.values()} - {"VISIT", PORT}:
            strays = (entry for entry in sheet.entries if entry.row not in typed and not is_placed([entry]))
            leave_out_footers(sheet, (entry for entry in strays if not _is_a_visit(entry)))
        sheet.left_out |= {row: f"its type is {CANCELLED}" for row, name in typed.items() if name == CANCELLED}
        places = {entry.row: entry for entry in sheet.entries if is_place(entry) or entry.values.get("type") == PORT}
        return list(places.values()), [entry for entry in self._kept(sheet.entries) if entry.row not in places]

    def _assign_cells(self, places: Sequence[Entry], orders: Sequence[Entry]) -> None:
        sheet = self._sheet
        for place in places:
            sheet.adopt(place, "id")
        is_facility = self.places.facilities(places)
        moves = {order.row for order in orders if self.is_network and not sheet.is_faulty(order.row, "type")}
        for order in orders:
            sheet.adopt(order, "service")
        for entry in sheet.entries:
            if entry.row in moves:
                assign_places(sheet, entry, is_facility)
            # On a port day that was written for us, rows without a site share one by their coordinates.
            elif sheet.is_export or self.is_network:
                name_site(sheet, entry)

    def _requests(self, order: Entry, details: Details, count: int) -> list[Request]:
        values = {key: value for key, value in order.values.items() if key not in COORDINATES}
        if (request := self._sheet.build(Request, order.row, values | {"details": details.of(order)})) is None:
            return []
        return [request] if count == 1 else [request.replace(id=name) for name in ids_of_copies(request.id, count)]


def _is_a_visit(entry: Entry) -> bool:
    """A row with an id and a site's name needs nothing more, even if the id is Total."""
    return "id" in entry.cells and "site" in entry.cells and bare_number(entry.cells["site"]) is None
