"""The table of stops: a row for each call of each truck, then one for each unserved or cancelled request."""

from collections.abc import Iterator, Sequence

from drayage._model.request import Request
from drayage._report.call import Call
from drayage._report.hours import has_hours
from drayage._report.report import Report
from drayage._report.risk_limits import risk_of
from drayage._report.rows import (
    Day,
    Kind,
    Row,
    Table,
    Value,
    day_of,
    joined,
    order_columns,
    plan_columns,
    tabulated,
    truck_columns,
)
from drayage._report.sheet import Sheet
from drayage._report.words import load_words, windows

TIMES = ("earliest", "latest", "arrival", "start", "departure", "leave_by", "replanned_at")
_RISKS = ("risk", "sampled_risk")
_AXES = ("lat", "lon", "x", "y")
_KEYS_BY_KIND: dict[Kind, tuple[str, ...]] = {
    "time": TIMES,
    "share": (*_RISKS, "epsilon"),
    "count": ("truck", "fleet", "trip", "stop", "size", "choice"),
    "number": ("km", "weight", "exact_start", *_AXES),
    "flag": ("after_break",),
    "text": (
        *("kind", "driver", "request", "action", "type", "box", "line", "equipment", "needs", "site", "windows"),
        *("set_by", "on_board", "empty_from", "empty_to", "cause", "reason", "progress", "change", "law"),
    ),
}
KINDS = {key: kind for kind, keys in _KEYS_BY_KIND.items() for key in keys}
# These are read back from the rows of orders, so an order's column never keeps such a name.
_DECISIONS = ("after_break", "choice")

_PORT_COLUMNS = (
    *("truck", "kind", "trip", "stop", "request", "action", "type", "size", "line", "site"),
    *(*TIMES[:-1], "on_board", *_RISKS, "cause", "reason"),
)
_NETWORK_COLUMNS = (
    *("truck", "kind", "fleet", "stop", "request", "action", "type", "box", "size", "line", "site", "choice"),
    *(*TIMES[:2], "set_by", *TIMES[2:-1], "on_board", "empty_from", "empty_to", *_RISKS, "cause", "reason"),
)


def table_of(report: Report) -> Table:
    day = day_of(report)
    # A day without paid distance has no such column, so that a detail of that name keeps its header.
    km = ["km"] if any(sheet.route.km is not None for sheet in report.sheets) else []
    own = [*(_NETWORK_COLUMNS if report.is_network else _PORT_COLUMNS), *km, *axes_of(day), *_optional_columns(report)]
    columns = joined(*plan_columns(KINDS, own), *order_columns(day, _DECISIONS), *truck_columns(day, KINDS))
    return tabulated(columns, completed(day, [*call_rows(day), *unserved_rows(day), *_cancelled_rows(day)]))


def axes_of(day: Day) -> list[str]:
    site = next(iter(day.sites.values()), None)
    return [axis for axis in _AXES if site and getattr(site, axis) is not None]


def _optional_columns(report: Report) -> list[str]:
    """Each is there only on a day that has such a thing, so that a detail of its name otherwise keeps its header."""
    requests, fleet = report.problem.requests, report.problem.fleet
    has_windows = any(request.windows for request in requests)
    risk = risk_of(report.problem)
    has_limits = risk is not None and (risk.law != "normal" or any(request.epsilon for request in requests))
    is_used = {
        "needs": any(request.needs for request in requests),
        "driver": report.has_drivers_rules and any(sheet.driver for sheet in report.sheets),
        "exact_start": any(map(has_hours, fleet)),
        "after_break": any(truck.breaks for truck in fleet),
        "windows": has_windows,
        "choice": has_windows and not report.is_network,
        "equipment": any(request.equipment for request in requests),
        "weight": any(request.weight for request in requests),
        **dict.fromkeys(("law", "epsilon"), has_limits),
        **dict.fromkeys(("progress", "change", "replanned_at"), report.plan.now is not None),
    }
    return [column for column in is_used if is_used[column]]


def call_rows(day: Day) -> Iterator[Row]:
    for sheet in day.sheets:
        for values in _calls_of(sheet):
            yield Row(values, day.requests.get(str(values["request"] or "")), sheet)


def unserved_rows(day: Day) -> Iterator[Row]:
    for entry in day.unserved:
        values: dict[str, Value] = {"request": entry.request, "action": "unserved"}
        if request := day.requests.get(entry.request):
            values |= {"type": request.type, "weight": request.weight or None, **_where(request.site, request)}
        yield Row(values | {"cause": entry.cause, "reason": entry.reason}, request)


def _cancelled_rows(day: Day) -> Iterator[Row]:
    cancelled = (change.request for change in day.plan.changes if change.kind == "cancelled")
    return (Row({"request": name, "action": "cancelled"}) for name in cancelled)


def completed(day: Day, rows: Sequence[Row]) -> Sequence[Row]:
    """Adds to each row what its site, its request and the plan's changes say."""
    axes = axes_of(day)
    changes: dict[Value, list[str]] = {}
    for change in day.plan.changes:
        changes.setdefault(change.request, []).append(change.message)
    for values, order, _ in rows:
        is_exchange = bool(values.get("box"))
        if site := day.sites.get(str(values.get("site") or "")):
            values |= {axis: getattr(site, axis) for axis in axes}
        told = None if is_exchange else "; ".join(changes.get(values["request"], ()))
        values |= {"replanned_at": day.plan.now, "change": told or None}
        if order:
            values |= {
                "size": None if values.get("type") == "VISIT" else order.size,
                "line": order.line,
                "equipment": order.equipment,
                "windows": "; ".join(windows(order)) if order.windows and not is_exchange else None,
                "needs": "; ".join(order.needs) or None,
            }
    return rows


def _calls_of(sheet: Sheet) -> Iterator[dict[str, Value]]:
    trip = 0
    for call in sheet.calls:
        stop, is_first = call.stop, call is sheet.calls[0]
        # A call at the port belongs to the trip that it loads.
        trip += stop.request is None and call is not sheet.calls[-1]
        yield {
            "truck": sheet.number,
            "kind": sheet.kind,
            "driver": sheet.driver,
            "fleet": sheet.route.fleet if is_first else None,
            "trip": None if sheet.is_network else trip,
            "progress": call.progress or None,
            "stop": call.number,
            "request": call.request_id,
            "action": call.action,
            "type": stop.type,
            "box": stop.box.content if stop.box else None,
            **_where(stop.site, call),
            "choice": stop.choice,
            "set_by": call.basis or None,
            "arrival": stop.arrival,
            "after_break": "yes" if stop.after_break else None,
            "start": stop.start,
            "departure": stop.departure,
            "exact_start": sheet.route.start if is_first else None,
            "leave_by": sheet.leave_by if is_first else None,
            "km": round(sheet.route.km, 3) if is_first and sheet.route.km is not None else None,
            "on_board": load_words(stop.load) or None,
            "weight": call.weight,
            "empty_from": call.empty_from,
            "empty_to": call.empty_to,
            "risk": stop.risk,
            "sampled_risk": stop.sampled_risk,
            "law": sheet.risk.law if is_first and sheet.risk else None,
            "epsilon": sheet.risk.epsilon if is_first and sheet.risk else call.epsilon,
        }


def _where(site: str | None, window: Call | Request) -> dict[str, Value]:
    return {"site": site, "earliest": window.earliest, "latest": window.latest}
