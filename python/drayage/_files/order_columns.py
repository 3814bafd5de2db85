"""The columns of a spreadsheet of orders."""

import re
from typing import Any

from drayage._files.cells import Cell, container_size, degrees, flag, number, text_of
from drayage._files.clock_cells import duration, time_of_day
from drayage._files.columns import Column, Columns, plain
from drayage._files.sheet import as_text
from drayage._files.table import Table
from drayage._model.request_types import REQUEST_TYPES

PORT = "PORT"
CANCELLED = "CANCELLED"
"""The type of a row that gives no request, and only keeps its site."""
TERMINAL, DEPOT, YARD = ROLES = ("TERMINAL", "DEPOT", "YARD")
"""The types of the rows that give the places of a network day."""
ENDS = ("origin", "destination")
END_KEYS = ("earliest", "latest", "service")
"""Each end has these columns, such as `origin_latest`."""
SITE_KEYS = ("turn", "opens", "closes")

_TYPES = {
    plain(name).replace(" ", ""): name
    for name in (*(kind.long_name for kind in REQUEST_TYPES.values()), *REQUEST_TYPES, PORT, CANCELLED)
} | {"canceled": CANCELLED}
ORDER_TYPES = [name for name in _TYPES.values() if name not in (PORT, CANCELLED)]


def _type(cell: Cell, decimal: str | None = None) -> str:
    """Returns the model's name for a type. An unknown one is passed on, so that the model refuses it with a hint."""
    return _TYPES.get(plain(cell).replace(" ", ""), text_of(cell))


def roles_of(cell: Cell) -> set[str]:
    """The roles in a type such as "TERMINAL" or "yard, depot". It is empty for any other type."""
    words = set(plain(cell).upper().split()) - {"AND"}
    return words if words <= {*ROLES} else set()


def types_in(table: Table) -> list[str]:
    """The type of each row that has one. The types decide which columns the table is then read with."""
    keys = ORDER_COLUMNS.keys(table.header)
    column = keys.index("type") if "type" in keys else len(keys)
    return [_type(cells[column]) for _, cells in table.rows if column < min(len(keys), len(cells))]


def _line(cell: Cell, decimal: str | None) -> str:
    """Reads a line's name. In a column read by `as_text` a dash would be a name, and here it means no line."""
    return text_of(cell)


def _alternatives(cell: Cell, decimal: str | None) -> list[dict[str, Any]]:
    """Reads a list such as "import-drop 15; DLO", in which each type may have its own minutes of service."""
    ways = []
    for part in filter(str.strip, re.split(r"[;|/\n]|,(?!\d)", text_of(cell))):
        name, *service = re.split(r"(?=-?\d)", part, maxsplit=1)
        way: dict[str, Any] = {"type": _type(name.strip(" :=("))}
        ways.append(way | {"service": duration(service[0].strip(" )"), decimal)} if service else way)
    return ways


ORDER_COLUMNS = Columns(
    {
        "id": Column(as_text, ["order id", "request id", "request"]),
        "site": Column(as_text, ["site id"]),
        "type": Column(_type, ["request type", "order type"]),
        "x": Column(number),
        "y": Column(number),
        "lat": Column(degrees, ["latitude"]),
        "lon": Column(degrees, ["longitude", "lng", "long"]),
        "service": Column(duration, ["service time"], ["service", "duration", "dwell"]),
        "earliest": Column(time_of_day, ["earliest time"], ["earliest", "window", "ready", "opens", "open", "start"]),
        "latest": Column(
            time_of_day, ["latest time"], ["latest", "window", "due", "deadline", "closes", "close", "end"]
        ),
        "demand": Column(number, [], ["demand"]),
        "size": Column(lambda cell, _: container_size(cell), ["container size"], ["size"]),
        "line": Column(_line, ["shipping line"]),
        "special": Column(lambda cell, _: flag(cell), ["special load"]),
        "alternatives": Column(_alternatives, ["alternative"], ["alternatives", "alternative"]),
        "penalty": Column(number, [], ["penalty"]),
    }
)
"""The columns of a port day."""

_END_HINTS = {
    "origin_earliest": ["release", "available"],
    "origin_latest": ["last free day", "lfd"],
    "destination_earliest": ["earliest return", "erd"],
    "destination_latest": ["cut off", "cutoff"],
}


def _end_column(end: str, key: str) -> Column:
    """It is read like the order's own column, and has that one's other names behind the end's."""
    read, aliases, hints = ORDER_COLUMNS.by_key[key]
    vague = () if key == "service" else ("time", "appt", "appointment", "from" if key == "earliest" else "to")
    own_hints = [f"{end} {hint}" for hint in (*hints, *vague)] + _END_HINTS.get(f"{end}_{key}", [])
    return Column(read, [f"{end} {alias}" for alias in aliases], own_hints)


NETWORK_COLUMNS = Columns(
    {
        # These come first, so that the header "origin due" is taken to resemble origin_latest, and not latest.
        **{f"{end}_{key}": _end_column(end, key) for end in ENDS for key in END_KEYS},
        **ORDER_COLUMNS.by_key,
        "origin": Column(as_text, [], ["origin", "pickup", "pick up"]),
        "destination": Column(as_text, [], ["destination", "return"]),
        "weight": Column(number, [], ["weight"]),
        "turn": Column(duration, ["turn time"], ["turnaround"]),
        "opens": Column(time_of_day, [], ["opens", "open", "opening", "hours"]),
        "closes": Column(time_of_day, [], ["closes", "close", "closing", "hours"]),
    }
)
"""The columns of a network day."""
