"""Tries a request on a truck of its own."""

from drayage._checking.completion import Completer, Effort
from drayage._checking.itinerary import Activity, Itinerary
from drayage._checking.route import CheckedRoute, check_route
from drayage._checking.schedule import Scheduler
from drayage._model.problem import Problem
from drayage._model.request import Request

# On a network day only these many routes are checked, so that a solve that leaves many requests out still ends on time.
_MOST_FIXED_TRIALS = 250
_MOST_UNCERTAIN_TRIALS = 24
_STEPS_PER_TRIAL = 400


class Alone:
    def __init__(self, problem: Problem, scheduler: Scheduler) -> None:
        self._problem, self._scheduler = problem, scheduler
        self._kinds = [kind for kind, truck in enumerate(problem.fleet) if truck.count != 0]
        self._trials = _MOST_FIXED_TRIALS if scheduler.law is None else _MOST_UNCERTAIN_TRIALS
        searches = max(self._trials, len(self._kinds))
        effort = Effort(searches * _STEPS_PER_TRIAL)
        self._completer = None if problem.port else Completer(problem, scheduler, effort, searches)

    def routes(self, request: Request) -> list[CheckedRoute] | None:
        """Routes on every kind of truck, the best first. None if too many have been tried already."""
        ways = [Activity(request, code) for code in request.ways()]
        if self._completer is None:
            itineraries = [Itinerary(kind, (way,)) for kind in self._kinds for way in ways]
        elif self._trials > 0:
            found = (self._completer.complete(kind, [ways], {request.id}) for kind in self._kinds)
            itineraries = [itinerary for completions in found for itinerary in completions.itineraries]
            self._trials -= len(itineraries)
        else:
            return None
        routes = [check_route(self._problem, itinerary, self._scheduler) for itinerary in itineraries]
        return sorted(routes, key=lambda route: (route.faultiness(), route.cost))
