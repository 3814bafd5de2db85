"""From the routes that the search has found to those that the caller gets."""

from collections.abc import Container, Sequence

import numpy as np

from drayage import _core
from drayage._checking.choices import decided
from drayage._checking.itinerary import Itinerary
from drayage._checking.on_board import carriers_of
from drayage._checking.route import check_route
from drayage._checking.schedule import Scheduler
from drayage._model.problem import Problem
from drayage._model.request import Request
from drayage._model.roster import Roster
from drayage._solver.box_classes import Places
from drayage._solver.compiled import Compiled
from drayage._solver.groups import merged
from drayage._solver.runtime.search import Search
from drayage._solving.ties.keeping import kept
from drayage._solving.ties.packing import may_save_a_truck, packed
from drayage._solving.ties.rounding import with_rounding
from drayage._solving.ties.second_search import added_cost, is_worth_a_second_search, searched_again


def among_equals(
    roster: Roster, search: Search, start: Sequence[Itinerary], scheduler: Scheduler, deadline: _core.Deadline
) -> tuple[list[Itinerary], float]:
    """A plan that is no dearer than the search's, on the entries of the fleet, and what it adds to the cost.

    It is as like `start` as is free, and calls in no further truck for nothing. Without a start, it has fewer trucks
    where that is free.
    """
    compiled, found = search.compiled, search.incumbent.routes
    if start:
        return _like_the_start(roster, search, start, scheduler, deadline)
    fewer = _with_fewer_trucks(search, scheduler, deadline) if may_save_a_truck(compiled, found) else found
    routes, saved = _at_their_shortest(compiled, fewer, scheduler, deadline)
    entries = roster.hand_out([route.fleet for route in routes])
    routes = [route._replace(fleet=entry) for route, entry in zip(routes, entries, strict=True)]
    return routes, (0.0 if fewer is found else added_cost(compiled, found, fewer)) - saved


def _at_their_shortest(
    compiled: Compiled, found: _core.Routes, scheduler: Scheduler, deadline: _core.Deadline
) -> tuple[list[Itinerary], float]:
    """The itineraries, and what they save. Under uncertain travel the search takes any of the starts and breaks that
    cost the same, and the checker's choice among those has the shortest day and the fewest breaks.
    """
    routes, saved = compiled.itineraries(found), 0.0
    for index, route in enumerate(routes):
        if route.start is not None and not deadline.has_passed():
            chosen = decided(compiled.problem, route._replace(start=None, breaks=None), scheduler)
            own, other = (check_route(compiled.problem, each, scheduler) for each in (route, chosen))
            if not other.violations and other.cost <= with_rounding(own.cost):
                routes[index], saved = chosen, saved + own.cost - other.cost
    return routes, saved


def _like_the_start(
    roster: Roster, search: Search, start: Sequence[Itinerary], scheduler: Scheduler, deadline: _core.Deadline
) -> tuple[list[Itinerary], float]:
    compiled, groups = search.compiled, _identical_requests(search.compiled.problem)

    def restored(found: _core.Routes) -> tuple[list[Itinerary], float]:
        routes, saved = _at_their_shortest(compiled, found, scheduler, deadline)
        routes, added = kept(roster, groups, start, routes, scheduler, deadline.has_passed)
        return routes, added - saved

    routes, added = restored(search.incumbent.routes)
    old = {request.id for route in start for request in route.requests()}
    staying = {index for index, route in enumerate(routes) if any(request.id in old for request in route.requests())}
    staying |= {
        index for index, route in enumerate(routes) if roster.merged.fleet[roster.kind_of[route.fleet]].under_way
    }
    if len(staying) == len(routes):
        return routes, added
    given = compiled.routes([route._replace(fleet=roster.kind_of[route.fleet]) for route in routes])
    is_whole = len(given) == len(routes) and np.isfinite(given.costs()).all()
    if not (is_whole and may_save_a_truck(compiled, given)):
        return routes, added
    fewer = _packed(compiled, given, scheduler, deadline, staying)
    if fewer is given:
        return routes, added
    others, further = restored(fewer)
    further += added_cost(compiled, search.incumbent.routes, fewer)
    cost = search.incumbent.score.cost
    return (others, further) if cost + further <= with_rounding(cost + added) else (routes, added)


def _identical_requests(problem: Problem) -> list[list[Request]]:
    """The search's own groups will not do, as they have a limit on their size."""
    on_board = carriers_of(problem)
    free = [request for request in problem.requests if request.id not in on_board]
    return merged(problem, free, None if problem.port else Places(problem), len(free))


def _packed(
    compiled: Compiled, found: _core.Routes, scheduler: Scheduler, deadline: _core.Deadline, staying: Container[int]
) -> _core.Routes:
    def confirms(routes: _core.Routes) -> bool:
        checked = (check_route(compiled.problem, route, scheduler) for route in compiled.itineraries(routes))
        return not any(route.violations for route in checked)

    return packed(compiled, found, scheduler.roads, confirms, deadline.has_passed, staying)


def _with_fewer_trucks(search: Search, scheduler: Scheduler, deadline: _core.Deadline) -> _core.Routes:
    compiled = search.compiled
    routes = _packed(compiled, search.incumbent.routes, scheduler, deadline, ())
    is_worth_it = (
        not deadline.has_passed() and may_save_a_truck(compiled, routes) and is_worth_a_second_search(search, routes)
    )
    return searched_again(search, routes, deadline) if is_worth_it else routes
