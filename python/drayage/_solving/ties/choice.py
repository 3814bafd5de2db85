"""From the routes that the search has found to those that the caller gets."""

from collections.abc import Sequence

from drayage import _core
from drayage._checking.itinerary import Itinerary
from drayage._checking.on_board import carriers_of
from drayage._checking.route import check_route
from drayage._checking.schedule import Scheduler
from drayage._model.problem import Problem
from drayage._model.request import Request
from drayage._model.roster import Roster
from drayage._solver.box_classes import Places
from drayage._solver.groups import merged
from drayage._solver.runtime.search import Search
from drayage._solving.ties.keeping import kept
from drayage._solving.ties.packing import may_save_a_truck, packed
from drayage._solving.ties.second_search import added_cost, is_worth_a_second_search, searched_again


def among_equals(
    roster: Roster, search: Search, start: Sequence[Itinerary], scheduler: Scheduler, deadline: _core.Deadline
) -> tuple[list[Itinerary], float]:
    """A plan that is no dearer than the search's, on the entries of the fleet, and what it adds to the cost.

    It is as like `start` as is free. Without a start, it has fewer trucks where that is free.
    """
    compiled, problem, found = search.compiled, search.compiled.problem, search.incumbent.routes
    if start:
        return kept(
            roster, _identical_requests(problem), start, compiled.itineraries(found), scheduler, deadline.has_passed
        )
    fewer = _with_fewer_trucks(search, scheduler, deadline) if may_save_a_truck(compiled, found) else found
    routes = compiled.itineraries(fewer)
    entries = roster.hand_out([route.fleet for route in routes])
    routes = [route._replace(fleet=entry) for route, entry in zip(routes, entries, strict=True)]
    return routes, 0.0 if fewer is found else added_cost(compiled, found, fewer)


def _identical_requests(problem: Problem) -> list[list[Request]]:
    """The search's own groups will not do, as they have a limit on their size."""
    on_board = carriers_of(problem)
    free = [request for request in problem.requests if request.id not in on_board]
    return merged(problem, free, None if problem.port else Places(problem), len(free))


def _with_fewer_trucks(search: Search, scheduler: Scheduler, deadline: _core.Deadline) -> _core.Routes:
    compiled = search.compiled

    def confirms(routes: _core.Routes) -> bool:
        checked = (check_route(compiled.problem, route, scheduler) for route in compiled.itineraries(routes))
        return not any(route.violations for route in checked)

    routes = packed(compiled, search.incumbent.routes, scheduler.roads, confirms, deadline.has_passed)
    is_worth_it = (
        not deadline.has_passed() and may_save_a_truck(compiled, routes) and is_worth_a_second_search(search, routes)
    )
    return searched_again(search, routes, deadline) if is_worth_it else routes
