"""Proofs from the roads and the clock that no route of a port day can serve a request."""

import math

from drayage._diagnosis.fastest import Fastest
from drayage._diagnosis.rounding import surely_exceeds
from drayage._model.problem import Problem
from drayage._model.request import Request
from drayage._model.roads import Roads
from drayage._model.times import format_apart
from drayage._model.truck import Truck


class PortObstacles:
    def __init__(self, problem: Problem, port: str, roads: Roads) -> None:
        self._port, self._is_uncertain = port, problem.travel.is_uncertain
        self._fastest = Fastest(problem, roads, {request.site for request in problem.requests})

    def missing_road(self, request: Request) -> str | None:
        out, back = self._drives(request)
        if out == math.inf:
            return f"no road leads from the port to {request.site}"
        return f"no road leads from {request.site} back to the port" if back == math.inf else None

    def for_truck(self, request: Request, truck: Truck) -> str | None:
        if self._is_uncertain:
            return None  # A truck that is late on average may still keep the limit on risk.
        out, back = self._drives(request)
        arrival = truck.start + out
        if request.latest is not None and surely_exceeds(arrival, request.latest):
            return "earliest arrival {}, window closes {}".format(*format_apart(arrival, request.latest))
        end = max(arrival, request.earliest or 0) + min(request.ways().values()) + back
        if truck.end is not None and surely_exceeds(end, truck.end):
            return "earliest return to the port {}, the shift ends {}".format(*format_apart(end, truck.end))
        return None

    def _drives(self, request: Request) -> tuple[float, float]:
        """The least minutes from the port to the request, and back."""
        return self._fastest.leaving(self._port, request.site), self._fastest.reaching(self._port, request.site)
