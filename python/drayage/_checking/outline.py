"""A plan as the user gave it, with the ways to make each of its stops."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from drayage._checking.ends import exchanges_for
from drayage._checking.itinerary import Activity, Exchange, in_each_window
from drayage._checking.table_routes import ListedRoute
from drayage._checking.truck_names import TruckNames
from drayage._checking.violation import Violation
from drayage._errors import Fault, InputError
from drayage._model.plan import Plan, Route, Stop
from drayage._model.problem import Problem

PlanLike = Plan | Mapping[str, Any] | Sequence[Route] | Sequence[Sequence[str | None]]
"""A plan, its dictionary, its routes, or a list of request ids for each truck, with None for a call at the port."""

Ways = Sequence[Activity | Exchange | None]


class Outline(NamedTuple):
    """A route's kind of truck, and the ways to make each stop. A list of ids has None as its kind, and no exchanges."""

    fleet: int | None
    stops: list[Ways]
    violations: list[Violation]
    """The faults of single stops. A stop that cannot be understood is not among `stops`."""
    start: float | None = None
    breaks: frozenset[int] | None = None
    """The start and the breaks, as in an `Itinerary`."""
    among: Sequence[int] | None = None
    """For a list of ids, the kinds of truck that its file allows. None allows all."""


def as_plan(plan: PlanLike) -> Plan | None:
    """The plan as an object; None for lists of ids."""
    return Plan.from_dict(plan) if isinstance(plan, Mapping) else plan if isinstance(plan, Plan) else None


def require_id_lists(plan: Any) -> list[list[str | None]]:
    if not isinstance(plan, list | tuple):
        hint = "; a table of stops goes through drayage.read_plan" if hasattr(plan, "columns") else ""
        raise InputError([Fault("plan", f"must be a plan or lists of request ids, not {type(plan).__name__}{hint}")])
    faults = [
        Fault(f"plan[{index}]", "must be a list of request ids as text, with null for a call at the port")
        for index, route in enumerate(plan)
        if not isinstance(route, list | tuple) or not all(isinstance(name, str | None) for name in route)
    ]
    if faults:
        raise InputError(faults)
    return [list(route) for route in plan]


def outlines_of(problem: Problem, plan: PlanLike) -> list[Outline]:
    reader = _Reader(problem)
    if whole := as_plan(plan):
        plan = whole.routes
    if isinstance(plan, list | tuple) and all(isinstance(route, Route) for route in plan):
        return [reader.of_route(route, number) for number, route in enumerate(plan, 1)]
    lists = require_id_lists(plan)
    return [
        reader.of_table(given, number) if isinstance(given, ListedRoute) else reader.outline(None, ids)
        for number, (given, ids) in enumerate(zip(plan, lists, strict=True), 1)
    ]


class _Reader:
    def __init__(self, problem: Problem) -> None:
        self._requests = {request.id: request for request in problem.requests}
        self._sites = {site.id for site in problem.sites}
        self._violations: list[Violation] = []
        self._is_uncertain = problem.travel.is_uncertain
        self._is_port_day = problem.port is not None
        self._names = TruckNames(problem.fleet)

    def of_route(self, route: Route, number: int) -> Outline:
        kind, objection = self._names.of_route(route, number)
        outline = self._stated(route, kind)
        if objection:
            self._complain("fleet", objection, None)
        return outline

    def of_table(self, ids: ListedRoute, number: int) -> Outline:
        """On a network day the exchanges are still to be found, so a start or a break cannot be held."""
        kinds, objection = self._names.of_list(ids, number)
        is_whole = self._is_port_day and ids == [stop.request for stop in ids.route.stops]
        outline = self._stated(ids.route, None) if is_whole else self.outline(None, ids)
        if objection:
            self._complain("fleet", objection, None)
        return outline._replace(among=kinds)

    def _stated(self, route: Route, kind: int | None) -> Outline:
        """A route that gives its start also states its breaks. If it has lost a stop, both are open again."""
        outline = self.outline(kind, route.stops)
        breaks = frozenset(position for position, stop in enumerate(route.stops) if stop.after_break)
        if len(outline.stops) < len(route.stops) or (route.start is None and not breaks):
            return outline
        return outline._replace(start=route.start, breaks=breaks)

    def outline(self, fleet: int | None, stops: Sequence[Stop | str | None]) -> Outline:
        self._violations = []
        ways = [self._ways(stop, number) for number, stop in enumerate(stops, 1)]
        return Outline(fleet, [way for way in ways if way], self._violations)

    def _ways(self, stop: Stop | str | None, number: int) -> Ways:
        if not isinstance(stop, Stop):
            return self._types(stop, None)
        has_windows = stop.request in self._requests and self._requests[stop.request].windows is not None
        if stop.action is None and stop.box is None and (stop.choice is None or has_windows):
            return self._types(stop.request, stop.type, stop.choice)
        if stop.action is None and stop.box is None and stop.request and stop.request not in self._requests:
            return self._types(stop.request, stop.type)
        if stop.request is None:
            return self._ends(stop, number)
        cause = "only an exchange has an action, a box or a choice, and its request is null"
        self._complain("exchange", f"stop {number} serves {stop.request}, but {cause}", stop.request)
        return self._types(stop.request, stop.type)

    def _types(self, name: str | None, code: str | None, window: int | None = None) -> Ways:
        if name is None:
            return [None]
        if name not in self._requests:
            self._complain("unknown", f"there is no request {name}", name)
            return []
        codes = list(self._requests[name].ways())
        if code is not None and code not in codes:
            self._complain("type", f"{name} is served as {code}, but must be served as {' or '.join(codes)}", name)
        if window is not None and window > (last := len(self._requests[name].windows or ()) - 1):
            self._complain("window", f"{name}: the choice is {window}, and its last window has the index {last}", name)
            window = None
        ways = [Activity(self._requests[name], way, window) for way in ([code] if code in codes else codes)]
        # No quick search picks windows under uncertain travel, so they count among the combinations to try.
        return [each for way in ways for each in in_each_window(way)] if self._is_uncertain else ways

    def _ends(self, stop: Stop, number: int) -> Ways:
        """Without a `choice`, any of the request's ends at the stop's site may be meant."""
        name = stop.box.request if stop.box else None
        if stop.action is None or stop.site is None or stop.box is None or name is None:
            parts = {"an action": stop.action, "a site": stop.site, "a box that names its request": name}
            lacking = " and ".join(part for part, value in parts.items() if value is None)
            self._complain("exchange", f"stop {number} is an exchange, so it needs {lacking}", name)
            return []
        if name not in self._requests:
            self._complain("unknown", f"stop {number} moves a box of {name}, and there is no such request", name)
            return []
        if stop.site not in self._sites:
            self._complain("exchange", f"stop {number} is at {stop.site}, and there is no such site", name)
            return []
        given = Exchange(self._requests[name], stop.action, stop.box.content, stop.site, stop.choice)
        ends = exchanges_for(given.request, given.action, given.content, ()) if given.choice is None else []
        return [end for end in ends if end.site == given.site] or [given]

    def _complain(self, rule: str, message: str, request: str | None) -> None:
        self._violations.append(Violation(rule=rule, message=message, request=request))
