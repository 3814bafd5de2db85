"""Proofs from the roads and the clock that no route of a port day can serve a request."""

import math

from drayage._checking.hours import has_hours
from drayage._diagnosis.fastest import Fastest
from drayage._diagnosis.hours_obstacles import HoursObstacles, Least
from drayage._diagnosis.rounding import surely_exceeds
from drayage._diagnosis.windows import first_start
from drayage._model.problem import Problem
from drayage._model.request import Request
from drayage._model.roads import Roads
from drayage._model.times import format_apart
from drayage._model.truck import Truck


class PortObstacles:
    def __init__(self, problem: Problem, port: str, roads: Roads) -> None:
        self._port, self._is_uncertain = port, problem.travel.is_uncertain
        stops = {request.site for request in problem.requests}
        self._fastest, self._hours = Fastest(problem, roads, stops), HoursObstacles(problem, roads, {port, *stops})

    def missing_road(self, request: Request) -> str | None:
        out, back = self._drives(request)
        if out == math.inf:
            return f"no road leads from the port to {request.site}"
        return f"no road leads from {request.site} back to the port" if back == math.inf else None

    def for_truck(self, request: Request, truck: Truck) -> str | None:
        if self._is_uncertain:
            return None  # A truck that is late on average may still keep the limit on risk.
        out, back = self._drives(request)
        if isinstance(start := first_start(request, truck.start + out, "", surely_exceeds), str):
            return start
        service = min(request.ways().values())
        end = start + service + back
        if truck.end is not None and surely_exceeds(end, truck.end):
            return "earliest return to the port {}, the shift ends {}".format(*format_apart(end, truck.end))
        if not has_hours(truck):
            return None
        return self._hours.obstacle(request.site, truck, Least(out + back, out + service + back, end))

    def _drives(self, request: Request) -> tuple[float, float]:
        """The least minutes from the port to the request, and back."""
        return self._fastest.leaving(self._port, request.site), self._fastest.reaching(self._port, request.site)
