"""A plan's tables as data frames. Unlike a file, a frame has the same columns on every day, so that days stack."""

import importlib
from collections.abc import Callable, Iterable
from typing import Any

from drayage._errors import Fault, InputError
from drayage._extras import require_extra
from drayage._model.faults import shown
from drayage._model.plan import Plan
from drayage._model.problem import Problem
from drayage._report.order_table import order_table_of
from drayage._report.report import report_of
from drayage._report.rows import (
    Day,
    Kind,
    Row,
    Table,
    Value,
    day_of,
    day_without_problem,
    joined,
    order_columns,
    plan_columns,
    tabulated,
    truck_columns,
)
from drayage._report.sheet import Sheet
from drayage._report.table import KINDS, axes_of, call_rows, completed, unserved_rows

_STOPS = (
    *("truck", "kind", "fleet", "driver", "trip", "stop", "request", "action", "type", "box", "size", "line"),
    *("equipment", "weight", "needs", "site", "choice", "earliest", "latest", "windows", "set_by", "arrival"),
    *("after_break", "start", "departure", "on_board", "empty_from", "empty_to", "risk", "sampled_risk"),
    *("progress", "change"),
)
_UNSERVED = (
    *("request", "cause", "reason", "type", "size", "line", "equipment", "weight", "needs", "site"),
    *("earliest", "latest", "windows"),
)
_ROUTES: dict[str, Kind] = {
    "truck": "count",
    "fleet": "count",
    "kind": "text",
    "driver": "text",
    "requests": "count",
    "start": "time",
    "end": "time",
    "leave_by": "time",
    "cost": "number",
    "driving": "number",
    "waiting": "number",
    "service": "number",
    "km": "number",
    "risk": "share",
    "sampled_risk": "share",
    "locked": "flag",
}
# A plan alone does not know these. They are left out, because an empty column would say that there is no such thing.
_OF_THE_PROBLEM = {"kind", "size", "line", "equipment", "weight", "needs", "earliest", "latest", "windows", "set_by"}

# These are the types of a column in pandas and in Polars.
_TYPES: dict[Kind, tuple[str, str]] = {
    "text": ("string", "String"),
    "detail": ("string", "String"),
    "flag": ("bool", "Boolean"),
    "count": ("Int64", "Int64"),
    "number": ("float64", "Float64"),
    "time": ("float64", "Float64"),
    "share": ("float64", "Float64"),
}


def as_frame(plan: Plan, table: str, problem: Problem | None, library: str) -> Any:
    """`library` is "pandas" or "polars"."""
    if isinstance(table, Problem):
        raise InputError([Fault("table", "is the name of a table; give the problem second, or as problem=")])
    if not isinstance(table, str) or table not in _TABLES:
        raise InputError([Fault("table", f"must be one of {', '.join(map(repr, _TABLES))}, not {shown(table)}")])
    require_extra(library, library, f"to_{library}")
    module = importlib.import_module(library)
    columns, rows = _TABLES[table](day_without_problem(plan) if problem is None else day_of(report_of(problem, plan)))

    def series(header: str, kind: Kind) -> Any:
        values = [bool(row.get(header)) if kind == "flag" else row.get(header) for row in rows]
        in_pandas, in_polars = _TYPES[kind]
        return module.Series(values, dtype=in_pandas if library == "pandas" else getattr(module, in_polars))

    return module.DataFrame({header: series(header, kind) for header, kind in columns.items()})


def _stops(day: Day) -> Table:
    own = plan_columns(KINDS, [*_known(day, _STOPS), *axes_of(day)])
    columns = joined(*own, *order_columns(day), *truck_columns(day, KINDS))
    return tabulated(columns, completed(day, list(call_rows(day))))


def _unserved(day: Day) -> Table:
    own = plan_columns(KINDS, [*_UNSERVED, *axes_of(day)] if day.has_problem else ["request", "cause", "reason"])
    return tabulated(joined(*own, *order_columns(day)), completed(day, list(unserved_rows(day))))


def _routes(day: Day) -> Table:
    columns = joined(*plan_columns(_ROUTES, _known(day, _ROUTES)), *truck_columns(day, KINDS))
    return tabulated(columns, (Row(_route_values(sheet), sheet=sheet) for sheet in day.sheets))


def _route_values(sheet: Sheet) -> dict[str, Value]:
    requests = sum(stop.request is not None for stop in sheet.route.stops)
    return vars(sheet.route) | {"truck": sheet.number, "kind": sheet.kind, "driver": sheet.driver, "requests": requests}


def _known(day: Day, keys: Iterable[str]) -> list[str]:
    return [key for key in keys if day.has_problem or key not in _OF_THE_PROBLEM]


_TABLES: dict[str, Callable[[Day], Table]] = {
    "stops": _stops,
    "routes": _routes,
    "unserved": _unserved,
    "orders": order_table_of,
}
