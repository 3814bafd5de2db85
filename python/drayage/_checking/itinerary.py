"""A route reduced to its decisions: which truck, which requests, served how, in what order."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from drayage._model.problem import Problem
from drayage._model.request import Request


class Visit(NamedTuple):
    request: Request
    type: str


class Itinerary(NamedTuple):
    """A kind of truck and its visits in order. None among the visits is a call at the port between two trips."""

    fleet: int
    visits: tuple[Visit | None, ...]

    def trips(self) -> list[list[Visit]]:
        trips: list[list[Visit]] = [[]]
        for visit in self.visits:
            if visit is None:
                trips.append([])
            else:
                trips[-1].append(visit)
        return trips

    def requests(self) -> list[Request]:
        return [visit.request for visit in self.visits if visit]


class Halt(NamedTuple):
    """A stop reduced to what decides its timing: the site, the minutes of service and the window."""

    site: str
    service: float = 0.0
    earliest: float = -math.inf
    latest: float = math.inf


def halts(problem: Problem, itinerary: Itinerary) -> Iterator[Halt]:
    """Every stop of the route, then the return to the port."""
    truck = problem.fleet[itinerary.fleet]
    for visit in itinerary.visits:
        yield halt_of(visit) if visit else Halt(problem.port, truck.turn)
    yield Halt(problem.port, latest=math.inf if truck.end is None else truck.end)


def halt_of(visit: Visit) -> Halt:
    request = visit.request
    earliest = -math.inf if request.earliest is None else request.earliest
    latest = math.inf if request.latest is None else request.latest
    return Halt(request.site, request.ways()[visit.type], earliest, latest)
