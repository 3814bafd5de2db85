"""Turns a spreadsheet of orders into the parts of a problem."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import Any

from drayage._errors import InputError
from drayage._files.cells import spelling_aside, text_of
from drayage._files.clock_cells import bare_number, date_of, hours_or_minutes
from drayage._files.needs import OrderRows
from drayage._files.order_columns import ORDER_COLUMNS, PORT
from drayage._files.order_sites import COORDINATES, place_orders
from drayage._files.sheet import Entry, Sheet
from drayage._files.table import Layout, Table
from drayage._limits import MAX_REQUESTS, enforce
from drayage._model.request import Request
from drayage._model.truck import Truck

ORDERS = Layout(ORDER_COLUMNS.score, "with columns such as id, type, and lat and lon or x and y")

_SHIFT = {"earliest": "start", "latest": "end"}
# 8.30 and 08.15 look like clock times, because nobody writes a number of minutes with such a zero.
_DOTTED_CLOCK = re.compile(r"\d\d?[.,][0-5]0|0\d[.,][0-5]\d")


def problem_data(table: Table, decimal: str | None, has_times: bool) -> dict[str, Any]:
    """Returns the port, sites, requests and fleet, for `assemble`. With `has_times`, the sites need no coordinates."""
    enforce("", len(table.rows) - 1, MAX_REQUESTS, "orders")
    sheet = Sheet(table, ORDER_COLUMNS, ["id", "type"], decimal)
    ports = [entry for entry in sheet.entries if entry.values.get("type") == PORT]
    orders = [entry for entry in sheet.entries if entry.values.get("type") != PORT]
    if not ports:
        sheet.complain(table.header_row, "type", f"one row must have the type {PORT}, to say where the trucks start")
    for port in ports:
        port.values.setdefault("id", "port")
        if port is not ports[0]:
            sheet.complain(port.row, "type", f"row {ports[0].row} is the port already, and a day has only one")
    _check_times(sheet)
    _check_ids_and_types(sheet, orders)
    _unify_lines(orders)
    sites, site_of_row = place_orders(sheet, has_times)
    built = {order.row: _request(sheet, order, site_of_row[order.row]) for order in orders}
    fleet = [_truck(sheet, port) for port in ports]
    sheet.raise_faults()
    requests = OrderRows(table, {row: request for row, request in built.items() if request})
    return {"port": site_of_row[ports[0].row], "sites": sites, "requests": requests, "fleet": fleet}


def _request(sheet: Sheet, order: Entry, site: str) -> Request | None:
    values = {key: value for key, value in order.values.items() if key not in COORDINATES}
    return sheet.build(Request, order.row, values | {"site": site, "details": order.extras})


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
    cells = [(entry.row, key, entry.cells[key]) for entry in sheet.entries for key in _SHIFT if key in entry.cells]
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
