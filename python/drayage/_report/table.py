"""The plan as a flat table: a row for each call of each truck, then one for each unserved request."""

from collections.abc import Iterator
from typing import NamedTuple

from drayage._model.request import Request
from drayage._report.report import Report
from drayage._report.sheet import Call, Sheet
from drayage._report.words import load_words

Value = str | float | None

TIMES = ("earliest", "latest", "arrival", "start", "departure", "leave_by")
RISKS = ("risk", "sampled_risk")
_WHAT = ("truck", "kind", "trip", "stop", "request", "action", "type", "size", "line", "site")
_COLUMNS = (*_WHAT, *TIMES, "on_board", *RISKS, "cause", "reason")


class Table(NamedTuple):
    """A row has only the columns that apply to it. Times are minutes."""

    columns: list[str]
    rows: list[dict[str, str | float]]


def table_of(report: Report) -> Table:
    problem = report.problem
    sites = {site.id: site for site in problem.sites}
    requests = {request.id: request for request in problem.requests}
    axes = [axis for axis in ("lat", "lon", "x", "y") if getattr(problem.sites[0], axis) is not None]
    # A day without needs has no such column, so that a detail of that name keeps its header.
    needs = ["needs"] if any(request.needs for request in problem.requests) else []
    details = _detail_columns(problem.requests, taken={*_COLUMNS, *axes, *needs})

    rows = [row for sheet in report.sheets for row in _rows_of(sheet)]
    for entry in report.unserved:
        request = requests[entry.request]
        row: dict[str, Value] = {"request": request.id, "action": "unserved", "type": request.type}
        rows.append(row | _where(request.site, request) | {"cause": entry.cause, "reason": entry.reason})
    for row in rows:
        row |= {axis: getattr(sites[str(row["site"])], axis) for axis in axes}
        if order := requests.get(str(row["request"] or "")):
            row |= {details[key]: text for key, text in order.details.items()}
            row |= {"size": None if row["type"] == "VISIT" else order.size, "line": order.line}
            row |= {"needs": "; ".join(order.needs)} if order.needs else {}
    present = [{column: value for column, value in row.items() if value is not None} for row in rows]
    return Table([*_COLUMNS, *axes, *needs, *details.values()], present)


def _rows_of(sheet: Sheet) -> Iterator[dict[str, Value]]:
    trip = 0
    for call in sheet.calls:
        stop = call.stop
        # A call at the port belongs to the trip that it loads.
        trip += stop.request is None and call is not sheet.calls[-1]
        yield {
            "truck": sheet.number,
            "kind": sheet.kind,
            "trip": trip,
            "stop": call.number,
            "request": stop.request,
            "action": call.action,
            "type": stop.type,
            **_where(stop.site, call),
            "arrival": stop.arrival,
            "start": stop.start,
            "departure": stop.departure,
            "leave_by": sheet.leave_by if call is sheet.calls[0] else None,
            "on_board": load_words(stop.load) or None,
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
