"""Reads the routes back from a plan's table of stops, which a dispatcher may have edited."""

import itertools
from collections.abc import Sequence

from drayage._errors import InputError
from drayage._files.cells import number
from drayage._files.columns import Column, Columns
from drayage._files.plan_exchanges import NETWORK_KEYS, has_exchanges, network_route
from drayage._files.sheet import Entry, Sheet, as_text
from drayage._files.table import Layout, Table
from drayage._io.formulas import unguarded
from drayage._model.plan import Route

_COLUMNS = Columns({"truck": Column(number), "stop": Column(number), "request": Column(as_text)})
_NETWORK_COLUMNS = Columns({**_COLUMNS.by_key, **NETWORK_KEYS})
STOPS = Layout(_COLUMNS.score, "with the columns truck and request, and is neither JSON nor a VRPLIB solution")


def table_routes(table: Table) -> list[list[str | None]] | list[Route]:
    """Lists of ids for a port day, and routes for a network day. A row without a truck is an unserved request."""
    if not has_exchanges(table):
        sheet = _sheet(table, _COLUMNS, ["truck", "request"])
        return [_port_route(entries) for entries in _trucks(sheet)]
    sheet = _sheet(table, _NETWORK_COLUMNS, ["truck", "fleet", "request", "action", "box", "site"])
    routes = [network_route(sheet, entries) for entries in _trucks(sheet)]
    for entry in sheet.entries:
        if "truck" not in entry.cells and "box" in entry.cells:
            sheet.complain(entry.row, "truck", "is needed for an exchange; give it, or remove the row")
    sheet.raise_faults()
    return routes


def _sheet(table: Table, columns: Columns, required: Sequence[str]) -> Sheet:
    # Only the first column with each key counts, because the orders' own columns follow and may have the same names.
    keys = columns.keys(table.header)
    header = [key if key and keys.index(key) == index else "" for index, key in enumerate(keys)]
    return Sheet(table._replace(header=header), columns, required, ".")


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


def _port_route(entries: list[Entry]) -> list[str | None]:
    """A row without a request is a call at the port."""
    route: list[str | None] = []
    for entry in entries:
        if "request" in entry.values:
            route.append(unguarded(entry.values["request"]))
        elif route and route[-1]:
            route.append(None)
    return route if route and route[-1] else route[:-1]
