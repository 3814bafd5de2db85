"""Lets the plan from which a problem was advanced be the start for that problem."""

import math

from drayage._checking.outline import PlanLike, as_plan
from drayage._model.plan import Plan, Route
from drayage._model.problem import Problem
from drayage._model.times import TOLERANCE
from drayage._under_way.cut import is_halt, times_of
from drayage._under_way.port_day import with_exchanges


def is_older(problem: Problem, plan: Plan) -> bool:
    """Whether the problem has trucks under way, and the plan begins before any of its trucks can."""
    if not any(truck.under_way for truck in problem.fleet):
        return False
    return any(_has_begun(problem, route) for route in plan.routes)


def rest_of_older(problem: Problem, initial: PlanLike | None) -> list[Route] | None:
    """What is left of each route of an older plan, on the truck under way that fits it. None for any other plan."""
    plan = as_plan(initial) if initial is not None and any(truck.under_way for truck in problem.fleet) else None
    if plan is None or not is_older(problem, plan):
        return None
    routes, depots = list(plan.routes), [site.id for site in problem.sites if site.depot]
    if len(depots) == 1 and not any(stop.action or stop.done for route in routes for stop in route.stops):
        requests = {request.id: request for request in problem.requests}
        routes = [with_exchanges(route, depots[0], requests) for route in routes]
    begun = {index for index, route in enumerate(routes) if _has_begun(problem, route)}
    # A route that finds no truck gets a kind that the fleet lacks, so that the others keep their indices.
    rest = [Route(fleet=len(problem.fleet), stops=()) if i in begun else route for i, route in enumerate(routes)]
    taken = set()
    for _, kind, index, done in sorted(fit for at in begun for fit in _fits(problem, routes[at], at)):
        if index in begun and kind not in taken:
            rest[index] = Route(fleet=kind, stops=tuple(s for s in routes[index].stops[done:] if not is_halt(s)))
            begun.remove(index)
            taken.add(kind)
    return rest


def _has_begun(problem: Problem, route: Route) -> bool:
    start = math.inf if route.start is None else route.start
    return all(start < truck.start - TOLERANCE for truck in problem.fleet)


def _fits(problem: Problem, route: Route, index: int) -> list[tuple[float, int, int, int]]:
    """Each truck that is where one of the stops leaves off: the minutes between, its kind, `index`, the stops done."""
    fits = []
    for kind, truck in enumerate(problem.fleet):
        for done, stop in enumerate(route.stops if truck.under_way else (), 1):
            late = truck.start - times_of(stop)[2]
            if truck.under_way and stop.site == truck.home and late >= -TOLERANCE:
                is_same = {box.request for box in stop.load} == {box.request for box in truck.under_way.load}
                fits += [(late, kind, index, done)] * is_same
    return fits
