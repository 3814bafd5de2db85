"""Reads the decisions out of a plan, in any of the forms that users have one."""

import itertools
import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from drayage._checking.ends import exchanges_for
from drayage._checking.itinerary import Activity, Exchange, Itinerary
from drayage._checking.route import check_route
from drayage._checking.schedule import Scheduler
from drayage._checking.violation import Violation
from drayage._errors import Fault, InputError
from drayage._model.plan import Plan, Route, Stop
from drayage._model.problem import Problem
from drayage._model.request import Request

PlanLike = Plan | Mapping[str, Any] | Sequence[Route] | Sequence[Sequence[str | None]]
"""A plan, its dictionary, its routes, or a list of request ids for each truck, with None for a call at the port."""

_MOST_COMBINATIONS = 4096


class Reading(NamedTuple):
    """An itinerary for each route, less any requests that the problem lacks. It is None if its truck is unknown."""

    itineraries: list[Itinerary | None]
    violations: list[Violation]


class _Outline(NamedTuple):
    """A route as the user gave it. Its kind of truck and its stops' types are None where they are left open."""

    fleet: int | None
    stops: Sequence[Stop]


def as_plan(plan: PlanLike) -> Plan | None:
    """The plan as an object; None for lists of ids."""
    return Plan.from_dict(plan) if isinstance(plan, Mapping) else plan if isinstance(plan, Plan) else None


def read_itineraries(problem: Problem, plan: PlanLike, scheduler: Scheduler) -> Reading:
    """Reads each route's decisions. An open truck or type is chosen so as to keep the rules, if that is possible."""
    requests = {request.id: request for request in problem.requests}
    violations: list[Violation] = []
    options: list[list[Itinerary]] = []
    for index, outline in enumerate(_outlines(plan)):
        ways = [way for stop in outline.stops if (way := _ways(requests, scheduler, stop, index, violations))]
        kinds = [kind for kind in range(len(problem.fleet)) if outline.fleet in (None, kind)]
        if not kinds:
            message = f"the fleet has no kind of truck with index {outline.fleet or 0}"
            violations.append(Violation(rule="fleet", message=message, route=index))
        options.append(_best_by_kind(problem, kinds, ways, scheduler))
    return Reading(_assign_trucks(problem, options), violations)


def _outlines(plan: PlanLike) -> list[_Outline]:
    if whole := as_plan(plan):
        return [_Outline(route.fleet, route.stops) for route in whole.routes]
    if isinstance(plan, list | tuple) and all(isinstance(route, Route) for route in plan):
        return [_Outline(route.fleet, route.stops) for route in plan]
    return [_Outline(None, [Stop.model_construct(request=name) for name in route]) for route in require_id_lists(plan)]


def require_id_lists(plan: Any) -> list[list[str | None]]:
    if not isinstance(plan, list | tuple):
        raise InputError([Fault("plan", f"must be a plan or lists of request ids, not {type(plan).__name__}")])
    faults = [
        Fault(f"plan[{index}]", "must be a list of request ids as text, with null for a call at the port")
        for index, route in enumerate(plan)
        if not isinstance(route, list | tuple) or not all(isinstance(name, str | None) for name in route)
    ]
    if faults:
        raise InputError(faults)
    return [list(route) for route in plan]


def _ways(
    requests: Mapping[str, Request], scheduler: Scheduler, stop: Stop, route: int, violations: list[Violation]
) -> list[Activity | Exchange | None]:
    name, code = stop.request, stop.type
    if (
        name is None
        and stop.action
        and stop.box
        and stop.box.request in requests
        and stop.site in scheduler.roads.index
    ):
        given = Exchange(requests[stop.box.request or ""], stop.action, stop.box.content, stop.site, stop.choice)
        ends = exchanges_for(given.request, given.action, given.content, ())
        return [end for end in ends if end.site == given.site and given.choice is None] or [given]
    if name is None:
        return [None]
    if name not in requests:
        violations.append(Violation(rule="unknown", message=f"there is no request {name}", route=route, request=name))
        return []
    codes = list(requests[name].ways())
    if code is not None and code not in codes:
        message = f"{name} is served as {code}, but must be served as {' or '.join(codes)}"
        violations.append(Violation(rule="type", message=message, route=route, request=name))
    return [Activity(requests[name], way) for way in ([code] if code in codes else codes)]


def _best_by_kind(
    problem: Problem, kinds: list[int], ways: list[list[Activity | Exchange | None]], scheduler: Scheduler
) -> list[Itinerary]:
    """Returns the best choice of types for each of the least faulty kinds of truck, the cheapest first."""
    combinations = math.prod(map(len, ways))
    if combinations > _MOST_COMBINATIONS:
        raise InputError([Fault("plan", "a route has too many alternatives to try; give a plan with each stop's type")])
    if combinations * len(kinds) <= 1:
        return [Itinerary(kind, tuple(way[0] for way in ways)) for kind in kinds]

    def scored(itinerary: Itinerary) -> tuple[tuple[int, int], float, Itinerary]:
        checked = check_route(problem, itinerary, scheduler)
        return checked.faultiness(), checked.cost, itinerary

    ranked = sorted(
        (scored(Itinerary(kind, activities)) for kind in kinds for activities in itertools.product(*ways)),
        key=lambda r: r[:2],
    )
    best: dict[int, Itinerary] = {}
    for broken, _, itinerary in ranked:
        if broken == ranked[0][0]:
            best.setdefault(itinerary.fleet, itinerary)
    return list(best.values())


def _assign_trucks(problem: Problem, options: list[list[Itinerary]]) -> list[Itinerary | None]:
    """Gives each route a kind of truck within the fleet's counts, by bipartite matching with augmenting paths.

    A route for which no truck is left keeps its first choice, so that the check reports the count.
    """
    chosen = [choices[0] if choices else None for choices in options]
    drivers: list[list[int]] = [[] for _ in problem.fleet]

    def place(route: int, tried: set[int]) -> bool:
        def is_full(itinerary: Itinerary) -> bool:
            return len(drivers[itinerary.fleet]) == problem.fleet[itinerary.fleet].count

        for itinerary in sorted(options[route], key=is_full):
            kind = itinerary.fleet
            if kind in tried:
                continue
            tried.add(kind)
            if is_full(itinerary):
                moved = next((other for other in drivers[kind] if place(other, tried)), None)
                if moved is None:
                    continue
                drivers[kind].remove(moved)
            drivers[kind].append(route)
            chosen[route] = itinerary
            return True
        return False

    for route in range(len(options)):
        place(route, set())
    return chosen
