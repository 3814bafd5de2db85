"""Notices that the limit on trips, which is 1 unless it is stated, may be all that keeps a request out."""

from collections.abc import Sequence

from drayage._checking.route import CheckedRoute
from drayage._model.plan import Route
from drayage._model.problem import Problem


class MoreTrips:
    def __init__(self, problem: Problem, routes: Sequence[Route]) -> None:
        self._fleet = problem.fleet
        # For each kind, the most minutes to spare on a truck that has made all its trips and may make another stop.
        self._spare: dict[int, float] = {}
        for route in routes if problem.port else ():
            truck, calls = problem.fleet[route.fleet], sum(stop.request is None for stop in route.stops)
            if calls + 1 >= truck.max_trips and len(route.stops) - calls != truck.max_stops:
                shift = float("inf") if truck.end is None else truck.end - truck.start
                shift = shift if truck.max_duration is None else min(shift, truck.max_duration)
                spare = shift - _work(route) - truck.turn
                self._spare[route.fleet] = max(spare, self._spare.get(route.fleet, spare))

    def advice_for(self, trips: Sequence[CheckedRoute]) -> str:
        """The end of a reason, given the request's valid trips on its own. It is empty if no shift has the time."""
        for trip in trips:
            if self._spare.get(trip.route.fleet, -1) >= _work(trip.route):
                most = self._fleet[trip.route.fleet].max_trips
                limit = "one trip" if most == 1 else f"{most} trips"
                return f"; a truck may make only {limit}, so try a higher max_trips (--max-trips {most + 1})"
        return ""


def _work(route: Route) -> float:
    return (route.end or 0) - (route.start or 0) - (route.waiting or 0)
