"""Reads a truck's kind, its driver, its start and its breaks from a plan's table of stops."""

from typing import Any

from drayage._files.cells import flag, is_blank, number, spelling_aside
from drayage._files.clock_cells import shift_time
from drayage._files.columns import Column, plain
from drayage._files.sheet import Entry, Sheet, as_text
from drayage._io.formulas import unguarded

NETWORK_DEPARTURES = ("leave yard", "under way")
NO_STOP = "must be empty here, as a break is taken at a stop between the start and the end of a route"

_ALWAYS = dict.fromkeys(["action", "kind", "driver"], Column(as_text)) | {
    "after_break": Column(lambda cell, _: flag(cell))
}
_START = {"departure": Column(shift_time), "exact_start": Column(number)}


def decision_columns(header: list[str]) -> dict[str, Column]:
    """Only the table of a day with rules on hours states a start. In any other, the departure just follows."""
    return _ALWAYS | _START if {"exact start", "after break"} & {*map(plain, header)} else _ALWAYS


def departure_of(entries: list[Entry]) -> dict[str, Any]:
    """The values in the row where the truck leaves. It has no request, so none of them is an order's detail."""
    actions = ("leave port", *NETWORK_DEPARTURES)
    return next((entry.values for entry in entries if plain(entry.values.get("action", "")) in actions), {})


def name_in(values: dict[str, Any], key: str) -> str | None:
    return None if is_blank(name := values.get(key, "")) else unguarded(name)


def kind_in(sheet: Sheet, entries: list[Entry]) -> str | None:
    """The row where the truck leaves decides, as a stop that was moved may still name the kind of its old truck."""
    if departure := departure_of(entries):
        return name_in(departure, "kind")
    named = [(entry.row, name) for entry in entries if (name := name_in(entry.values, "kind"))]
    for row, name in named:
        if spelling_aside(name) != spelling_aside(named[0][1]):
            sheet.complain(row, "kind", f"differs from that of the same truck in row {named[0][0]}")
    return named[0][1] if named else None


def start_in(departure: dict[str, Any]) -> float | None:
    """The departure is shown to the minute. Unless it has been changed, the exact start stands for it."""
    shown, exact = departure.get("departure"), departure.get("exact_start")
    is_unchanged = shown is not None and exact is not None and exact >= 0 and round(exact) == shown
    return exact if is_unchanged else shown
