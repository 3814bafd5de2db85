"""Reads the routes back from a plan's table of stops, which a dispatcher may have edited."""

import itertools

from drayage._errors import InputError
from drayage._files.cells import number
from drayage._files.columns import Column, Columns
from drayage._files.sheet import Entry, Sheet, as_text
from drayage._files.table import Layout, Table
from drayage._io.formulas import unguarded

_COLUMNS = Columns({"truck": Column(number), "stop": Column(number), "request": Column(as_text)})
STOPS = Layout(_COLUMNS.score, "with the columns truck and request, and is neither JSON nor a VRPLIB solution")


def table_routes(table: Table) -> list[list[str | None]]:
    """A row without a truck is an unserved request, and one without a request a call at the port."""
    # Only the first column with each key counts, because the orders' own columns follow and may have the same names.
    keys = _COLUMNS.keys(table.header)
    header = [key if key and keys.index(key) == index else "" for index, key in enumerate(keys)]
    sheet = Sheet(table._replace(header=header), _COLUMNS, ["truck", "request"], ".")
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
    return [_route(trucks[truck]) for truck in sorted(trucks)]


def _route(entries: list[Entry]) -> list[str | None]:
    route: list[str | None] = []
    for entry in entries:
        if "request" in entry.values:
            route.append(unguarded(entry.values["request"]))
        elif route and route[-1]:
            route.append(None)
    return route if route and route[-1] else route[:-1]
