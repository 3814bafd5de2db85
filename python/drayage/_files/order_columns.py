"""The columns of a spreadsheet of orders."""

import re
from typing import Any

from drayage._files.cells import Cell, container_size, degrees, flag, number, text_of
from drayage._files.clock_cells import duration, time_of_day
from drayage._files.columns import Column, Columns, plain
from drayage._files.sheet import as_text
from drayage._model.request_types import REQUEST_TYPES

PORT = "PORT"

_TYPES = {
    plain(name).replace(" ", ""): name
    for name in (*(kind.long_name for kind in REQUEST_TYPES.values()), *REQUEST_TYPES, PORT)
}


def _type(cell: Cell, decimal: str | None = None) -> str:
    """Returns the model's name for a type. An unknown one is passed on, so that the model refuses it with a hint."""
    return _TYPES.get(plain(cell).replace(" ", ""), text_of(cell))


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
