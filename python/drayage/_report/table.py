"""The plan as a flat table: a row for each call of each truck, then one for each unserved or cancelled request."""

from collections.abc import Iterator
from typing import NamedTuple

from drayage._model.request import Request
from drayage._report.call import Call
from drayage._report.hours import has_hours
from drayage._report.report import Report
from drayage._report.sheet import Sheet
from drayage._report.words import load_words, windows

Value = str | float | None

TIMES = ("earliest", "latest", "arrival", "start", "departure", "leave_by", "replanned_at")
RISKS = ("risk", "sampled_risk")
_PORT_COLUMNS = (
    *("truck", "kind", "trip", "stop", "request", "action", "type", "size", "line", "site"),
    *(*TIMES[:-1], "on_board", *RISKS, "cause", "reason"),
)
_NETWORK_COLUMNS = (
    *("truck", "kind", "fleet", "stop", "request", "action", "type", "box", "size", "line", "site", "choice"),
    *(*TIMES[:2], "set_by", *TIMES[2:-1], "on_board", "empty_from", "empty_to", *RISKS, "cause", "reason"),
)


class Table(NamedTuple):
    """A row has only the columns that apply to it. Times are minutes."""

    columns: list[str]
    rows: list[dict[str, str | float]]


def table_of(report: Report) -> Table:
    problem = report.problem
    sites = {site.id: site for site in problem.sites}
    requests = {request.id: request for request in problem.requests}
    axes = [axis for axis in ("lat", "lon", "x", "y") if any(getattr(s, axis) is not None for s in problem.sites[:1])]
    # A day without paid distance has no such column, so that a detail of that name keeps its header.
    km = ["km"] if any(sheet.route.km is not None for sheet in report.sheets) else []
    own = [*(_NETWORK_COLUMNS if report.is_network else _PORT_COLUMNS), *km, *axes, *_optional_columns(report)]
    details = _detail_columns(problem.requests, taken=set(own))

    rows = [{key: row[key] for key in own if key in row} for sheet in report.sheets for row in _rows_of(sheet)]
    for entry in report.unserved:
        request = requests[entry.request]
        row: dict[str, Value] = {"request": request.id, "action": "unserved", "type": request.type}
        row |= {"weight": request.weight} if request.weight else {}
        rows.append(row | _where(request.site, request) | {"cause": entry.cause, "reason": entry.reason})
    changes: dict[Value, list[str]] = {}
    for change in report.plan.changes:
        changes.setdefault(change.request, []).append(change.message)
        rows += [{"request": change.request, "action": "cancelled", "site": None}] * (change.kind == "cancelled")
    for row in rows:
        if site := sites.get(str(row["site"] or "")):
            row |= {axis: getattr(site, axis) for axis in axes}
        if report.plan.now is not None:
            told = None if row.get("box") else "; ".join(changes.get(row["request"], ()))
            row |= {"replanned_at": report.plan.now, "change": told or None}
        if order := requests.get(str(row["request"] or "")):
            row |= {details[key]: text for key, text in order.details.items()}
            row |= {"size": None if row["type"] == "VISIT" else order.size, "line": order.line}
            row |= {"equipment": order.equipment} if order.equipment else {}
            row |= {"windows": "; ".join(windows(order))} if order.windows and not row.get("box") else {}
            row |= {"needs": "; ".join(order.needs)} if order.needs else {}
    present = [{column: value for column, value in row.items() if value is not None} for row in rows]
    return Table([*own, *details.values()], present)


def _optional_columns(report: Report) -> list[str]:
    """Each is there only on a day that has such a thing, so that a detail of its name otherwise keeps its header."""
    requests, fleet = report.problem.requests, report.problem.fleet
    has_windows = any(request.windows for request in requests)
    is_used = {
        "needs": any(request.needs for request in requests),
        "driver": report.has_drivers_rules and any(sheet.driver for sheet in report.sheets),
        "exact_start": any(map(has_hours, fleet)),
        "after_break": any(truck.breaks for truck in fleet),
        "windows": has_windows,
        "choice": has_windows and not report.is_network,
        "equipment": any(request.equipment for request in requests),
        "weight": any(request.weight for request in requests),
        **dict.fromkeys(("progress", "change", "replanned_at"), report.plan.now is not None),
    }
    return [column for column in is_used if is_used[column]]


def _rows_of(sheet: Sheet) -> Iterator[dict[str, Value]]:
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
            "trip": trip,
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
        }


def _where(site: str | None, window: Call | Request) -> dict[str, Value]:
    return {"site": site, "earliest": window.earliest, "latest": window.latest}


def _detail_columns(requests: tuple[Request, ...], taken: set[str]) -> dict[str, str]:
    """A column for each key of the details, renamed if the plan has one of that name."""
    columns: dict[str, str] = {}
    for key in dict.fromkeys(key for request in requests for key in request.details):
        column = key
        while column in taken:
            column += " (order)"
        taken.add(column)
        columns[key] = column
    return columns
