"""Gives each order what the table of sites says of a stop there."""

from collections.abc import Sequence
from typing import Any

from drayage._files.sheet import Entry
from drayage._files.site_table import SiteTable
from drayage._files.type_cells import type_called
from drayage._files.wording import rows_named
from drayage._io.notes import note


def apply_terms(orders: Sequence[Entry], table: SiteTable) -> None:
    """A customer's hours bound the stops there, and its usual times serve the orders that state none."""
    outside = []
    terms = {name: table.terms(name) for name in {order.values["site"] for order in orders} & {*table.names}}
    for order in orders:
        if own := terms.get(order.values["site"]):
            _time_the_ways(order.values, own)
            if not _bound_the_window(order.values, own):
                outside.append(order.row)
    if outside:
        note(f"The window in {rows_named(outside)} lies outside the hours of its site, and holds all the same.")


def _time_the_ways(order: dict[str, Any], terms: dict[str, Any]) -> None:
    if "service" in order:
        return
    ways = [dict(way) for way in order.get("alternatives", ())]
    for way in (order, *ways):
        key = _key_of_time(way.get("type", "VISIT"))
        # An alternative without minutes would take the order's own, which are for another kind of stop.
        if (minutes := terms.get(key, terms.get("service", None if way is order else 0))) is not None:
            way.setdefault("service", minutes)
    if ways:
        order["alternatives"] = ways


def _key_of_time(name: str) -> str:
    kind = type_called(name)
    if kind is None or kind.long_name == "visit":
        return "service"
    return "live_time" if kind.gives and kind.gets else "drop_time"


def _bound_the_window(order: dict[str, Any], terms: dict[str, Any]) -> bool:
    """Returns False, and changes nothing, if the order has no time left within the hours."""
    if not terms.keys() & {"opens", "closes"}:
        return True
    given = order.get("windows") or [(order.get("earliest"), order.get("latest"))]
    cut = [
        (_tighter(max, first, terms.get("opens")), _tighter(min, last, terms.get("closes"))) for first, last in given
    ]
    windows = [(first, last) for first, last in cut if first is None or last is None or first <= last]
    if windows and "windows" in order:
        order["windows"] = windows
    elif windows:
        order["earliest"], order["latest"] = windows[0]
    return bool(windows)


def _tighter(choose: Any, *times: float | None) -> float | None:
    tightest: float | None = choose((time for time in times if time is not None), default=None)
    return tightest
