"""The table of orders: one row for each, in the order of the input, with the carrier's own columns first."""

from collections.abc import Iterator

from drayage._report.rows import (
    Day,
    Kind,
    Row,
    Table,
    Value,
    joined,
    order_columns,
    plan_columns,
    tabulated,
    truck_columns,
)
from drayage._report.sheet import Sheet
from drayage._report.street_turns import street_turns
from drayage._under_way.port_day import with_exchanges

# The prefix keeps these headers apart from the carrier's own, such as Status and Driver.
_PREFIX = "plan_"
_KINDS: dict[str, Kind] = {
    "request": "text",
    "status": "text",
    "truck": "count",
    "kind": "text",
    "driver": "text",
    "action": "text",
    "origin": "text",
    "origin_time": "time",
    "site": "text",
    "arrival": "time",
    "start": "time",
    "departure": "time",
    "destination": "text",
    "destination_time": "time",
    "empty_from": "text",
    "empty_to": "text",
    "cause": "text",
    "reason": "text",
}


def order_table_of(day: Day) -> Table:
    """It has the same columns on every day, so that a template made for one plan fits the next."""
    values: dict[str, dict[str, Value]] = {name: {} for name in day.requests}
    sheets: dict[str, Sheet] = {}
    for sheet in day.sheets:
        truck: dict[str, Value] = {
            "status": "planned",
            "truck": sheet.number,
            "kind": sheet.kind,
            "driver": sheet.driver,
        }
        for name, facts in _facts_of(sheet, day):
            values.setdefault(name, {}).update(truck | facts)
            sheets[name] = sheet
    for entry in day.unserved:
        values.setdefault(entry.request, {}).update(status="unserved", cause=entry.cause, reason=entry.reason)
    for change in day.plan.changes:
        if change.kind == "cancelled":
            values.setdefault(change.request, {}).update(status="cancelled", reason=change.message)
    columns = joined(*order_columns(day), *plan_columns(_KINDS, _KINDS, _PREFIX), *truck_columns(day))
    rows = (Row(own | {"request": name}, day.requests.get(name), sheets.get(name)) for name, own in values.items())
    return tabulated(columns, rows)


def _facts_of(sheet: Sheet, day: Day) -> Iterator[tuple[str, dict[str, Value]]]:
    """Yields the id of a request, and something that this truck does for it."""
    # A port day's route does not say whose box is taken or handed in at the port, until that is spelt out.
    route = with_exchanges(sheet.route, day.port, day.requests) if day.port and not sheet.is_network else sheet.route
    for stop in route.stops:
        if stop.box and stop.box.request:
            end = "origin" if stop.action == "take" else "destination"
            yield stop.box.request, {end: stop.site, f"{end}_time": stop.start}
    for call in sheet.calls:
        if (stop := call.stop).request:
            times = {"arrival": stop.arrival, "start": stop.start, "departure": stop.departure}
            yield stop.request, {"action": call.action, "site": stop.site, **times}
    for giver, receiver in street_turns(route):
        if giver:
            yield giver, {"empty_to": receiver}
            yield receiver, {"empty_from": giver}
