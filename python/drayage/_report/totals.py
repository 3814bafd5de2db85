"""The figures of a whole day, and what may be said of its plan."""

from collections.abc import Sequence
from typing import NamedTuple

from drayage._model.plan import Plan, Route
from drayage._model.problem import Problem
from drayage._report.cost_parts import cost_parts
from drayage._report.exchanges import grouped
from drayage._report.report import Report
from drayage._report.risk_limits import limit_words, own_limits_words, terms_words
from drayage._report.sheet import Sheet, boxes_of
from drayage._report.street_turns import street_turns
from drayage._report.words import clock, counted, distance, duration, percent
from drayage._under_way.port_day import has_changed_rules


class Total(NamedTuple):
    label: str
    value: str
    remark: str = ""
    parts: tuple[tuple[str, str], ...] = ()
    """The label and the value of each part. They add up to the value."""


def totals_of(report: Report) -> list[Total]:
    unserved = [entry.request for entry in report.unserved]
    return [*route_totals(report.problem, report.sheets, unserved, report.cost), *_saving(report), _status(report)]


def route_totals(problem: Problem | None, sheets: Sequence[Sheet], unserved: Sequence[str], cost: float) -> list[Total]:
    """Without the problem, the rates are not known, and the cost has no parts."""
    routes = [sheet.route for sheet in sheets]
    visited = [stop.request for route in routes for stop in route.stops if stop.request is not None]
    # A truck under way may start with the box of a request that it has served already.
    earlier = {box.request for route in routes for box in route.load} - {None, *visited, *unserved}
    served = len(visited) + len(earlier)
    trips = len(routes) + sum(
        not (stop.request or stop.action or stop.done) for route in routes for stop in route.stops
    )
    driving, waiting = sum(route.driving or 0 for route in routes), sum(route.waiting or 0 for route in routes)
    totals = [
        Total("Served", f"{served:,} of {served + len(unserved):,}", "requests"),
        Total("Trucks", f"{len(routes):,}", counted(trips, "trip") if trips > len(routes) else ""),
    ]
    is_timed = all(route.driving is not None for route in routes)
    if is_timed:
        totals.append(Total("Driving", duration(driving), f"and {duration(waiting)} waiting" if round(waiting) else ""))
    if kms := [route.km for route in routes if route.km is not None]:
        whose = f"by the {counted(len(kms), 'truck')} with a cost for it" if len(kms) < len(routes) else ""
        totals.append(Total("Distance", distance(sum(kms)), whose))
    if is_timed and any(boxes_of(sheets)):
        empty = sum(leg.minutes for sheet in sheets for leg in sheet.legs if leg.is_empty)
        totals += [
            Total("Empty running", duration(empty), f"{percent(empty / driving, 0)} of driving" if driving else ""),
            *_reuse(sheets),
        ]
    if problem and problem.travel.is_uncertain:
        terms = terms_words(problem.risk) + own_limits_words(problem)
        totals.append(Total("Risk limit", limit_words(problem.risk.epsilon), terms))
    remark = "expected" if any(route.risk is not None for route in routes) else ""
    parts = cost_parts(problem, routes, unserved, cost) if problem else {}
    return [*totals, Total("Cost", f"{cost:,.2f}", remark, tuple(parts.items()))]


def _reuse(sheets: Sequence[Sheet]) -> list[Total]:
    turns = f"{sum(1 for sheet in sheets for _ in street_turns(sheet.route)):,}"
    if not sheets[0].is_network:
        return [Total("Street turns", turns, "empties reused without going to the port")]
    calls = [
        {stop.action for stop in group} for sheet in sheets for group in grouped(sheet.route.stops) if group[0].action
    ]
    dual = sum(len(actions) == 2 for actions in calls)
    return [
        Total("Street turns", turns, "empties passed between customers"),
        Total("Dual transactions", f"{dual:,} of {len(calls):,}", "calls both hand in and take"),
    ]


def status_of(plan: Plan) -> Total:
    if plan.status == "optimal":
        remark = "gap 0%, proven that no plan is cheaper"
    elif plan.status == "infeasible":
        remark = "proven that not every required request can be served"
    elif plan.status == "unknown":
        remark = "stopped with no plan for all required requests, and no proof that there is none"
    elif not plan.lower_bound or plan.gap is None:
        remark = "not proven cheapest, and the gap is not known"
    else:
        remark = f"gap {percent(plan.gap, 2)}, no plan costs less than {(100 * plan.lower_bound) // 1 / 100:,.2f}"
    if locked := sum(route.locked for route in plan.routes):
        remark += f", given the {counted(locked, 'locked route')}"
    if plan.now is not None:
        remark += f", {'and' if locked else 'given'} what was done by {clock(plan.now)}"
    return Total("Status", plan.status, remark + reservations(plan.routes, is_restated=has_changed_rules(plan)))


def reservations(routes: Sequence[Route], *, is_restated: bool) -> str:
    """What a status overlooks on a day under way. It follows the status' remark."""
    words = ", under the rules of a network day, which differ from this port day's" if is_restated else ""
    if excused := [route.excused for route in routes if route.excused]:
        rules = ", ".join(dict.fromkeys(rule for rules in excused for rule in rules))
        words += f"; rules that can no longer be kept are broken on {counted(len(excused), 'route')}: {rules}"
    return words


def _status(report: Report) -> Total:
    if report.violations:
        return Total("Status", "invalid", f"the plan breaks {counted(len(report.violations), 'rule')} of this problem")
    return status_of(report.plan)


def _saving(report: Report) -> list[Total]:
    if report.baseline is None:
        return []
    round_trips, planned = report.baseline
    # Under uncertain travel, these minutes may differ from those that the plan shows. Then only their ratio counts.
    is_as_shown = abs(planned - sum(sheet.route.driving or 0 for sheet in report.sheets)) < 1
    when = "the quickest time of day" if report.problem.travel.at is None else "mean times"
    figure = duration(round_trips) if is_as_shown else f"both at {when}"
    against = f"one round trip for each {'served ' if report.unserved else ''}order ({figure})"
    share = round(1 - planned / round_trips, 9)
    if share < 0:
        return [Total("Saving", "none", f"{percent(-share)} more driving than {against}")]
    return [Total("Saving", percent(abs(share)), f"of driving, against {against}")]
