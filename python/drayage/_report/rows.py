"""What the tables of a plan share: their source, the kinds of their columns, and the carrier's own columns."""

import re
from collections.abc import Container, Iterable, Mapping, Sequence
from typing import Literal, NamedTuple

from drayage._model.plan import Plan, Unserved
from drayage._model.problem import account_of
from drayage._model.request import Request
from drayage._model.site import Site
from drayage._report.report import Report
from drayage._report.sheet import Sheet, sheets_of

Value = str | float | None
Kind = Literal["text", "flag", "count", "number", "time", "share", "detail"]
"""A flag is "yes" or missing, a time is in minutes after midnight, and a detail is the carrier's own text."""


class Day(NamedTuple):
    """What a table is made from. Of a plan without its problem, only the first three are known."""

    plan: Plan
    sheets: Sequence[Sheet]
    unserved: Sequence[Unserved]
    has_problem: bool = False
    port: str | None = None
    requests: Mapping[str, Request] = {}
    sites: Mapping[str, Site] = {}
    order_details: Sequence[str] = ()
    truck_details: Sequence[str] = ()
    """The keys of the requests' and the trucks' `details`, in the order of the input."""


def day_of(report: Report) -> Day:
    problem = report.problem
    order_details = dict.fromkeys(account_of(problem).headers)
    order_details |= {key: None for request in problem.requests for key in request.details}
    return Day(
        report.plan,
        report.sheets,
        report.unserved,
        has_problem=True,
        port=problem.port,
        requests={request.id: request for request in problem.requests},
        sites={site.id: site for site in problem.sites},
        order_details=list(order_details),
        truck_details=list({key: None for truck in problem.fleet for key in truck.details}),
    )


def day_without_problem(plan: Plan) -> Day:
    return Day(plan, sheets_of(plan.routes, None, plan.now), plan.unserved)


class Row(NamedTuple):
    """The plan's own values, and the request and the truck whose details go beside them."""

    values: dict[str, Value]
    request: Request | None = None
    sheet: Sheet | None = None


class Column(NamedTuple):
    """`key` is looked up in a row's values, in the details of its request, or in those of its truck."""

    source: Literal["plan", "order", "truck"]
    key: str
    kind: Kind = "detail"


class Table(NamedTuple):
    """Columns go by their headers, and a row has only those that apply to it."""

    columns: dict[str, Kind]
    rows: list[dict[str, str | float]]


def tabulated(columns: Mapping[str, Column], rows: Iterable[Row]) -> Table:
    def cells(row: Row) -> dict[str, str | float]:
        sources: dict[str, Mapping[str, Value]] = {
            "plan": row.values,
            "order": row.request.details if row.request else {},
            "truck": row.sheet.truck.details if row.sheet else {},
        }
        values = ((header, sources[source].get(key)) for header, (source, key, _) in columns.items())
        return {header: value for header, value in values if value is not None}

    return Table({header: column.kind for header, column in columns.items()}, list(map(cells, rows)))


def joined(*columns: tuple[str, Column]) -> dict[str, Column]:
    """The columns by their headers. One whose header is taken gets its source added, as in "type (order)"."""
    named: dict[str, Column] = {}
    for header, column in columns:
        while header in named:
            header += f" ({column.source})"
        named[header] = column
    return named


def plan_columns(kinds: Mapping[str, Kind], keys: Iterable[str], prefix: str = "") -> list[tuple[str, Column]]:
    return [(prefix + key, Column("plan", key, kinds[key])) for key in keys]


def order_columns(day: Day, reserved: Container[str] = ()) -> list[tuple[str, Column]]:
    return [(f"{key} (order)" if key in reserved else key, Column("order", key)) for key in day.order_details]


def truck_columns(day: Day, reserved: Iterable[str] = ()) -> list[tuple[str, Column]]:
    """These also yield to a header that only resembles theirs.

    A table of stops is read back by its headers in any spelling, so a roster's "Driver" could pass for the plan's.
    """
    taken = set(map(_letters, [*reserved, *day.order_details]))
    return [(f"{key} (truck)" if _letters(key) in taken else key, Column("truck", key)) for key in day.truck_details]


def _letters(header: str) -> str:
    return re.sub(r"[\W_]+", "", header.casefold())
