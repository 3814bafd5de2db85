"""Reads the rows of a network day's table of stops, where a row may be an exchange."""

from typing import get_args

from drayage._checking.table_routes import NamedRoute
from drayage._files.cells import Cell, number, text_of
from drayage._files.columns import Column, plain
from drayage._files.plan_decisions import NETWORK_DEPARTURES, NO_STOP, departure_of, kind_in, name_in, start_in
from drayage._files.plan_headers import cells_under
from drayage._files.sheet import Entry, Sheet, as_text
from drayage._files.table import Table
from drayage._io.formulas import unguarded
from drayage._model.plan import Action, Route, Stop
from drayage._model.request_types import Content

_EXCHANGES: dict[str, Action] = {"take": "take", "hand in": "hand-in"}


def _index(cell: Cell, decimal: str | None) -> int:
    value = number(cell, decimal)
    if not 0 <= value < 1e9 or value != int(value):
        raise ValueError(f"must be an index, which is a whole number from 0, not {text_of(cell)!r}")
    return int(value)


def _content(cell: Cell, decimal: str | None) -> str:
    if plain(cell) not in get_args(Content):
        raise ValueError(f"must be import, export or empty, not {text_of(cell)!r}")
    return plain(cell)


NETWORK_KEYS = {
    "fleet": Column(_index),
    "type": Column(as_text),
    "box": Column(_content),
    "site": Column(as_text),
    "choice": Column(_index),
}


def has_exchanges(table: Table) -> bool:
    """Whether the table is of a network day. Its headers cannot tell, as the details of an order may have any name."""
    actions = set(map(plain, cells_under(table, "action")))
    return not actions.isdisjoint([*_EXCHANGES, *NETWORK_DEPARTURES])


def network_route(sheet: Sheet, entries: list[Entry]) -> Route:
    """The route of one truck's rows. Faults go to the sheet, which the caller must then raise."""
    kinds = [entry for entry in entries if "fleet" in entry.values]
    departure = departure_of(entries)
    driver, name = name_in(departure, "driver"), kind_in(sheet, entries)
    if "fleet" in sheet.keys and not (kinds or driver or name):
        cause = "is needed in one row of each truck: the index of its kind, from 0; or name it in a column kind"
        sheet.complain(entries[0].row, "fleet", cause)
    for entry in kinds:
        if entry.values["fleet"] != kinds[0].values["fleet"]:
            sheet.complain(entry.row, "fleet", f"differs from that of the same truck in row {kinds[0].row}")
    stops = [stop for entry in entries if (stop := _stop(sheet, entry))]
    # Without an index, the name of the driver or of the kind decides.
    kind = ({"fleet": kinds[0].values["fleet"]} if kinds else {}) | ({"kind": name} if name else {})
    stated = {"stops": stops, "start": start_in(departure), "driver": driver}
    model = NamedRoute if name or not (kinds or driver) else Route
    return sheet.build(model, entries[0].row, kind | stated) or Route(stops=())


def _stop(sheet: Sheet, entry: Entry) -> Stop | None:
    """None for the rows in which a route starts and ends, and for a faulty one."""
    values = entry.values
    action = _EXCHANGES.get(plain(values.get("action", "")))
    decisions = {"choice": values.get("choice"), "after_break": values.get("after_break", False)}
    if action is None:
        if "box" in values or ("choice" in values and "request" not in values):
            sheet.complain(entry.row, "action", "must be take or hand in, as the row has a box or a choice")
        elif "request" in values:
            served = {"request": unguarded(values["request"]), "type": values.get("type")}
            return sheet.build(Stop, entry.row, served | decisions)
        elif "stop" in values or "type" in values:
            sheet.complain(entry.row, "request", "is needed for a stop; give it, or remove the row")
        elif decisions["after_break"]:
            sheet.complain(entry.row, "after_break", NO_STOP)
        return None
    if missing := [key for key in ("request", "box", "site") if key not in values]:
        for key in missing:
            sheet.complain(entry.row, key, "is needed for an exchange")
        return None
    box = {"content": values["box"], "request": unguarded(values["request"])}
    exchange = {"request": None, "action": action, "box": box, "site": unguarded(values["site"])}
    return sheet.build(Stop, entry.row, exchange | decisions)
