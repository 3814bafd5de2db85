"""The routes of the earlier plan, with their times, their exchanges and their kinds in today's fleet."""

import itertools

from drayage._checking.drivers import Drivers
from drayage._checking.outline import PlanLike
from drayage._checking.reading import read_itineraries
from drayage._checking.route import check_route
from drayage._checking.schedule import Scheduler
from drayage._errors import Fault, InputError
from drayage._model.plan import Plan, Route, Stop
from drayage._model.problem import Problem
from drayage._model.request_types import REQUEST_TYPES
from drayage._model.times import TOLERANCE
from drayage._under_way.port_day import with_exchanges

# With any of these faults, a route's times or loads would say nothing about the real day.
_UNREADABLE = ("fleet", "unknown", "type", "exchange", "kind_of_day", "box", "road")


def earlier_routes(problem: Problem, plan: PlanLike, scheduler: Scheduler) -> list[Route]:
    """A plan that has all its times is taken at its word, as the problem may have changed since. Others are worked out.

    The `fleet` of a route whose truck is gone lies beyond the fleet.
    """
    given = plan.routes if isinstance(plan, Plan) else plan
    stated = [route for route in given if isinstance(route, Route)] if isinstance(given, list | tuple) else []
    is_whole_day = isinstance(plan, Plan) and plan.now is not None
    if not is_whole_day:
        require_nothing_done(plan)
    untimed = [index for index, route in enumerate(stated) if not _is_timed(route)]
    if stated and len(stated) == len(given) and not untimed:
        kinds, gone = map(Drivers(problem.fleet).kind_of, stated), len(problem.fleet)
        routes = [r.model_copy(update={"fleet": gone if k is None else k}) for r, k in zip(stated, kinds, strict=True)]
    elif is_whole_day and stated:
        cause = "a plan that was made during the day must keep the cost, and every stop's site, type and times in order"
        raise InputError([Fault("plan", f"route {untimed[0] + 1} is incomplete: {cause}")])
    else:
        routes = _worked_out(problem, plan, scheduler)
    if problem.port is None or is_whole_day:
        return routes
    if any(stop.action for route in routes for stop in route.stops):
        raise InputError([Fault("plan", "is of a network day, and the problem is a port day")])
    requests = {request.id: request for request in problem.requests}
    return [with_exchanges(route, problem.port, requests) for route in routes]


def require_nothing_done(plan: PlanLike) -> None:
    routes = plan.routes if isinstance(plan, Plan) else plan if isinstance(plan, list | tuple) else ()
    if any(stop.done for route in routes if isinstance(route, Route) for stop in route.stops):
        raise InputError([Fault("plan", 'has stops that are done, so it must be a whole plan with its "now"')])


def _is_timed(route: Route) -> bool:
    times = [route.start, *(time for stop in route.stops for time in _times(stop)), route.end]
    known = [time for time in times if time is not None]
    # Expected times need not rise: an arrival is expected sooner once it is known to be in time.
    is_in_order = route.risk is not None or all(a <= b + TOLERANCE for a, b in itertools.pairwise(known))
    return len(known) == len(times) and is_in_order and route.cost is not None and all(map(_is_spelt_out, route.stops))


def _is_spelt_out(stop: Stop) -> bool:
    if stop.request is not None:
        return stop.site is not None and stop.type in REQUEST_TYPES and not (stop.action or stop.box)
    return stop.site is not None and (stop.action is None) == (stop.box is None or stop.box.request is None)


def _times(stop: Stop) -> tuple[float | None, ...]:
    return stop.arrival, stop.start, stop.departure


def _worked_out(problem: Problem, plan: PlanLike, scheduler: Scheduler) -> list[Route]:
    itineraries, violations = read_itineraries(problem, plan, scheduler)
    routes = []
    for index, itinerary in enumerate(itineraries):
        if itinerary:
            checked = check_route(problem, itinerary, scheduler)
            routes.append(checked.route)
            violations += [violation.replace(route=index) for violation in checked.violations]
    if causes := [str(violation) for violation in violations if violation.rule in _UNREADABLE]:
        advice = "; the plan's JSON has them" if any(violation.rule == "unknown" for violation in violations) else ""
        raise InputError(Fault("plan", f"its times cannot be worked out: {cause}{advice}") for cause in causes)
    return routes
