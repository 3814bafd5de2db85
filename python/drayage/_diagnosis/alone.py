"""Tries a request on a truck of its own, or on one under way that has nothing else to do but finish its load."""

import itertools
from collections.abc import Sequence

from drayage._checking.completion import Completer, Effort
from drayage._checking.itinerary import Activity, Itinerary
from drayage._checking.on_board import starting_load
from drayage._checking.route import CheckedRoute, check_route
from drayage._checking.schedule import Scheduler
from drayage._model.problem import Problem
from drayage._model.request import Request
from drayage._model.truck import count_of

# On a network day only these many routes are checked, so that a solve that leaves many requests out still ends on time.
_MOST_FIXED_TRIALS = 250
_MOST_UNCERTAIN_TRIALS = 24
_STEPS_PER_TRIAL = 400


class Alone:
    def __init__(self, problem: Problem, scheduler: Scheduler) -> None:
        self._problem, self._scheduler = problem, scheduler
        self._trials = _MOST_FIXED_TRIALS if scheduler.law is None else _MOST_UNCERTAIN_TRIALS
        searches = max(self._trials, len(problem.fleet))
        effort = Effort(searches * _STEPS_PER_TRIAL)
        self._completer = None if problem.port else Completer(problem, scheduler, effort, searches)
        self._loads_alone: dict[int, CheckedRoute] = {}

    def trials(self, request: Request, under_way: bool) -> list[CheckedRoute] | None:
        """Routes on the trucks that are under way, or on the others, the best first. None after too many trials."""
        if self._trials <= 0:
            return None
        fleet = enumerate(self._problem.fleet)
        kinds = [kind for kind, truck in fleet if count_of(truck) != 0 and (truck.under_way is not None) == under_way]
        trials = [route for kind in kinds for route in self._routes(kind, [request])]
        self._trials -= 0 if self._completer is None else len(trials)
        return sorted(trials, key=_rank)

    def load_alone(self, kind: int) -> CheckedRoute:
        """The best route found for a truck under way that does no more than it must."""
        if kind not in self._loads_alone:
            self._loads_alone[kind] = min(self._routes(kind, []), key=_rank)
        return self._loads_alone[kind]

    def _routes(self, kind: int, requests: Sequence[Request]) -> list[CheckedRoute]:
        load = starting_load(self._problem, self._problem.fleet[kind])
        due = [*requests, *(box.request for box in load if box.outbound)]
        options = [[Activity(request, code) for code in request.ways()] for request in due]
        if self._completer is None:
            itineraries = [Itinerary(kind, stops) for stops in itertools.product(*options)]
        else:
            names = {request.id for request in (*requests, *(box.request for box in load))}
            found = (self._completer.complete(kind, order, names) for order in itertools.permutations(options))
            itineraries = [itinerary for completions in found for itinerary in completions.itineraries]
        return [check_route(self._problem, itinerary, self._scheduler) for itinerary in itineraries]


def _rank(route: CheckedRoute) -> tuple[tuple[int, int], float]:
    return route.faultiness(), route.cost
