"""Turns a spreadsheet of orders into the parts of a problem."""

import logging
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from drayage._errors import InputError
from drayage._files.cells import spelling_aside, text_of
from drayage._files.clock_cells import bare_number, date_of, hours_or_minutes, time_of_day
from drayage._files.lenient_columns import read_lenient_columns
from drayage._files.needs import OrderRows
from drayage._files.order_columns import (
    CANCELLED,
    NETWORK_COLUMNS,
    ORDER_COLUMNS,
    ORDER_TYPES,
    PORT,
    ROLES,
    roles_of,
    types_in,
)
from drayage._files.order_ends import gather_ends
from drayage._files.order_sites import COORDINATES, place_orders
from drayage._files.place_rows import Places, is_place
from drayage._files.sheet import Entry, Sheet
from drayage._files.table import Layout, Table
from drayage._limits import MAX_REQUESTS, enforce
from drayage._model.faults import suggestion
from drayage._model.request import Request
from drayage._model.truck import Truck

_log = logging.getLogger(__name__)

ORDERS = Layout(ORDER_COLUMNS.score, "with columns such as id, type, and lat and lon or x and y")

_NO_PLACE = (
    f"one row must have the type {PORT}, to say where the trucks start; or, for a network day, give each place a row "
    "of type TERMINAL, DEPOT or YARD"
)
_AS_NETWORK_DAY = f"replace the row of type {PORT} by rows of type TERMINAL, DEPOT and YARD"
_SHIFT = {"earliest": "start", "latest": "end"}
# 8.30 and 08.15 look like clock times, because nobody writes a number of minutes with such a zero.
_DOTTED_CLOCK = re.compile(r"\d\d?[.,][0-5]0|0\d[.,][0-5]\d")


def problem_data(table: Table, decimal: str | None, has_times: bool) -> dict[str, Any]:
    """Returns the parts of a problem, for `assemble`. With `has_times`, the sites need no coordinates."""
    types = types_in(table)
    places = sum(bool(roles_of(name)) for name in types)
    enforce("", len(table.rows) - max(places, 1), MAX_REQUESTS, "orders")
    # A sheet without a port and without places has most likely lost its port, and is told so as a port day.
    return (_network_day if places and PORT not in types else _port_day)(table, decimal, has_times)


def _port_day(table: Table, decimal: str | None, has_times: bool) -> dict[str, Any]:
    sheet = Sheet(table, ORDER_COLUMNS, ["id", "type"], decimal)
    ports = [entry for entry in sheet.entries if entry.values.get("type") == PORT]
    orders = [entry for entry in sheet.entries if _is_order(entry)]
    if not ports:
        sheet.complain(table.header_row, "type", _NO_PLACE)
    for port in ports:
        port.values.setdefault("id", "port")
        if port is not ports[0]:
            sheet.complain(port.row, "type", f"row {ports[0].row} is the port already, and a day has only one")
    for place in filter(is_place, sheet.entries):
        sheet.complain(place.row, "type", f"is for network days, and this is a port day; {_AS_NETWORK_DAY}")
    _check_orders(sheet, orders)
    sites, site_of_row = place_orders(sheet, has_times)
    requests = OrderRows(table, _requests(sheet, orders, site_of_row))
    fleet = [_truck(sheet, port) for port in ports]
    sheet.raise_faults()
    _log_network_columns(orders)
    return {"port": site_of_row[ports[0].row], "sites": sites, "requests": requests, "fleet": fleet}


def _network_day(table: Table, decimal: str | None, has_times: bool) -> dict[str, Any]:
    sheet = Sheet(table, NETWORK_COLUMNS, ["id", "type"], decimal)
    places, orders = Places(sheet), [entry for entry in sheet.entries if _is_order(entry)]
    for order in orders:
        if (name := order.values.get("type", "VISIT")) not in ORDER_TYPES:
            hint = suggestion(name, [*ORDER_TYPES, *ROLES]) or f"; the types are {', '.join([*ORDER_TYPES, *ROLES])}"
            sheet.complain(order.row, "type", f"unknown type {name!r}{hint}")
    _check_orders(sheet, orders)
    sites, site_of_row = place_orders(sheet, has_times)
    sites = places.described(sites)
    gather_ends(sheet, orders, list(dict.fromkeys(site_of_row.values())))
    requests = _requests(sheet, orders, site_of_row)
    sheet.raise_faults()
    places.log_what_has_no_effect()
    return {"sites": sites, "requests": OrderRows(table, requests, places.yards), "fleet": [{}]}


def _is_order(entry: Entry) -> bool:
    return entry.values.get("type") not in (PORT, CANCELLED) and not is_place(entry)


def _check_orders(sheet: Sheet, orders: Sequence[Entry]) -> None:
    _check_times(sheet)
    _check_ids_and_types(sheet, orders)
    _unify_lines(orders)
    read_lenient_columns(sheet, orders)


def _requests(sheet: Sheet, orders: Sequence[Entry], site_of_row: Mapping[int, str]) -> dict[int, Request]:
    """The request of each row that has no fault."""
    requests = {}
    for row, _, values, extras in orders:
        own = {key: value for key, value in values.items() if key not in COORDINATES}
        if request := sheet.build(Request, row, own | {"site": site_of_row[row], "details": extras}):
            requests[row] = request
    return requests


def _log_network_columns(orders: Sequence[Entry]) -> None:
    filled = {header: None for order in orders for header in order.extras}
    if headers := [name for name in filled if NETWORK_COLUMNS.key_of(name) and not ORDER_COLUMNS.key_of(name)]:
        names = ", ".join(map(ascii, headers))
        _log.warning("On a port day these columns are only carried along: %s. To use them, %s.", names, _AS_NETWORK_DAY)


def _truck(sheet: Sheet, port: Entry) -> dict[str, Any]:
    """Returns the default truck's shift, which is the window in the port's row."""
    for key in ("service", "demand", "penalty", "alternatives"):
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


def _check_ids_and_types(sheet: Sheet, orders: Sequence[Entry]) -> None:
    moves_containers = any(order.values.get("type", "VISIT") != "VISIT" for order in orders)
    first: dict[str, int] = {}
    for order in orders:
        if "id" in order.values and first.setdefault(name := order.values["id"], order.row) != order.row:
            sheet.complain(order.row, "id", f"{name!r} is also the id in row {first[name]}")
        if moves_containers and "type" not in order.cells:
            sheet.complain(order.row, "type", "is empty; for a stop that moves no container, write VISIT")


def _check_times(sheet: Sheet) -> None:
    """Refuses mixed dates, and numbers that may be hours. These show only when all windows are compared."""
    keys = sheet.keys_read_by(time_of_day)
    cells = [(entry.row, key, entry.cells[key]) for entry in sheet.entries for key in keys if key in entry.cells]
    dated = [(row, key, date) for row, key, cell in cells if (date := date_of(cell))]
    for row, key, date in dated:
        if date != dated[0][2]:
            cause = f"is on {date}, and row {dated[0][0]} on {dated[0][2]}; for a time tomorrow, add 24 hours (26:30)"
            sheet.complain(row, key, cause)

    bare = [(row, key, cell, value) for row, key, cell in cells if (value := bare_number(cell)) is not None]
    # A textbook day has x and y, whole numbers and no clock times. Only there does a small number surely mean minutes.
    is_real_day = "lat" in sheet.keys or len(bare) < len(cells) or any(value % 1 for *_, value in bare)
    all_are_small = all(value <= 24 for *_, value in bare)
    for row, key, cell, value in bare:
        if 0 < value <= 24 and ((is_real_day and all_are_small) or _DOTTED_CLOCK.fullmatch(text_of(cell))):
            sheet.complain(row, key, hours_or_minutes(cell))


def _unify_lines(orders: Sequence[Entry]) -> None:
    """Gives each line its most common spelling, so that MSC and msc share their empties."""
    lines = Counter(order.values["line"] for order in orders if "line" in order.values)
    usual = {spelling_aside(line): line for line, _ in reversed(lines.most_common())}
    for order in orders:
        if "line" in order.values:
            order.values["line"] = usual[spelling_aside(order.values["line"])]
