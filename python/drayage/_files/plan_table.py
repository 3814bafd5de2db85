"""Reads the routes back from a plan's table of stops, which a dispatcher may have edited."""

import itertools
from collections.abc import Sequence

from drayage._checking.table_routes import ListedRoute
from drayage._errors import InputError
from drayage._files.cells import number
from drayage._files.clock_cells import bare_number
from drayage._files.columns import Column, Columns
from drayage._files.plan_decisions import NO_STOP, decision_columns, departure_of, kind_in, name_in, start_in
from drayage._files.plan_exchanges import NETWORK_KEYS, has_exchanges, network_route
from drayage._files.plan_headers import cells_under, with_own_headers
from drayage._files.sheet import Entry, Sheet, as_text
from drayage._files.table import Table
from drayage._io.formulas import unguarded
from drayage._model.plan import Route, Stop

_COLUMNS = {"truck": Column(number), "stop": Column(number), "request": Column(as_text)}


def table_routes(table: Table) -> list[list[str | None]] | list[Route]:
    """Lists of ids for a port day, and routes for a network day. A row without a truck is an unserved request."""
    table = with_own_headers(table)
    if {"progress", "replanned_at"} <= set(table.header) or _has_progress(table):
        raise InputError("is the table of a plan that was made during the day, and cannot be read back; give its JSON")
    shared = {**_COLUMNS, **decision_columns(table.header)}
    if not has_exchanges(table):
        sheet = _sheet(table, Columns(shared | _port_columns(table)), ["truck", "request"])
        lists: list[list[str | None]] = [_port_route(sheet, entries) for entries in _trucks(sheet)]
        sheet.raise_faults()
        return lists
    sheet = _sheet(table, Columns(shared | NETWORK_KEYS), ["truck", "request", "action", "box", "site"])
    routes = [network_route(sheet, entries) for entries in _trucks(sheet)]
    for entry in sheet.entries:
        if "truck" not in entry.cells and "box" in entry.cells:
            sheet.complain(entry.row, "truck", "is needed for an exchange; give it, or remove the row")
    sheet.raise_faults()
    return routes


def _has_progress(table: Table) -> bool:
    """A frame has no column replanned_at. It has progress and change on every day, and fills them on one under way."""
    return "change" in table.header and any(cells_under(table, "progress"))


def _sheet(table: Table, columns: Columns, required: Sequence[str]) -> Sheet:
    # A fault names a column by its key. No other column is read.
    return Sheet(table._replace(header=[key or "" for key in columns.keys(table.header)]), columns, required, ".")


def _trucks(sheet: Sheet) -> list[list[Entry]]:
    trucks: dict[float, list[Entry]] = {}
    for entry in sheet.entries:
        if "truck" in entry.values:
            trucks.setdefault(entry.values["truck"], []).append(entry)
    for entries in trucks.values():
        numbered = [entry for entry in entries if "stop" in entry.values]
        for first, second in itertools.pairwise(numbered):
            if second.values["stop"] < first.values["stop"]:
                cause = f"comes before the stop in row {first.row}; sort the rows, or empty this column"
                sheet.complain(second.row, "stop", cause)
    sheet.raise_faults()
    if sorted(trucks) != list(range(1, len(trucks) + 1)):
        raise InputError(f"has {len(trucks)} trucks, so they must be numbered from 1 to {len(trucks)}")
    return [trucks[truck] for truck in sorted(trucks)]


def _port_columns(table: Table) -> dict[str, Column]:
    """The column choice, if it is the plan's. In an older table, a column of the orders may have that name.

    The plan's holds numbers. A file has it only beside a column windows, and a frame has it before on_board.
    """
    header = table.header
    is_own = "windows" in header or ("on_board" in header and "choice" in header[: header.index("on_board")])
    has_choice = is_own and any(bare_number(cell) is not None for cell in cells_under(table, "choice"))
    return {"choice": NETWORK_KEYS["choice"]} if has_choice else {}


def _port_route(sheet: Sheet, entries: list[Entry]) -> ListedRoute:
    """A row without a request is a call at the port."""
    rows: list[Entry] = []
    for entry in entries:
        if "request" in entry.values or (rows and "request" in rows[-1].values):
            rows.append(entry)
    if rows and "request" not in rows[-1].values:
        rows.pop()
    for row in {entry.row for entry in entries if entry.values.get("after_break")} - {entry.row for entry in rows}:
        sheet.complain(row, "after_break", NO_STOP)
    stops = [stop for entry in rows if (stop := _port_stop(sheet, entry))]
    departure = departure_of(entries)
    stated = {"stops": stops, "start": start_in(departure), "driver": name_in(departure, "driver")}
    # A table that was written by hand has no row for the departure.
    likely_driver = None if "action" in sheet.keys else name_in(entries[0].values, "driver")
    route = sheet.build(Route, entries[0].row, stated) or Route(stops=())
    return ListedRoute(route, kind_in(sheet, entries), likely_driver=likely_driver)


def _port_stop(sheet: Sheet, entry: Entry) -> Stop | None:
    values = {key: value for key, value in entry.values.items() if key in ("choice", "after_break")}
    request = unguarded(entry.values["request"]) if "request" in entry.values else None
    return sheet.build(Stop, entry.row, {"request": request, **values})
