"""One truck's day, line by line, as every output shows it."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from drayage._model.plan import Box, Route, Stop
from drayage._model.problem import Problem
from drayage._model.times import TOLERANCE
from drayage._model.truck import Truck
from drayage._report.call import Call, calls_of
from drayage._report.words import clock, distance, duration, percent


class Leg(NamedTuple):
    origin: Stop
    destination: Stop

    @property
    def minutes(self) -> float:
        return (self.destination.arrival or 0) - (self.origin.departure or 0)

    @property
    def is_empty(self) -> bool:
        """Whether the truck runs with no loaded container."""
        return all(box.content == "empty" for box in self.origin.load)


class Sheet(NamedTuple):
    """One truck's day. `number` counts from 1, and `kind` is None if the fleet is one kind without a name."""

    number: int
    kind: str | None
    slots: int
    route: Route
    calls: tuple[Call, ...]
    skills: tuple[str, ...]
    is_network: bool

    @property
    def title(self) -> str:
        return f"Truck {self.number} ({self.kind})" if self.kind else f"Truck {self.number}"

    @property
    def legs(self) -> list[Leg]:
        return [Leg(first.stop, second.stop) for first, second in pairwise(self.calls)]

    @property
    def leave_by(self) -> float | None:
        """The latest departure. It is rounded down to the minute, because rounding up would make the truck late."""
        return None if self.route.leave_by is None else (self.route.leave_by + TOLERANCE) // 1

    @property
    def facts(self) -> list[str]:
        route = self.route
        facts = [
            "locked" if route.locked else None,
            f"has {' + '.join(self.skills)}" if self.skills else None,
            None if route.driving is None else f"drives {duration(route.driving)}",
            None if route.km is None else distance(route.km),
            f"waits {duration(route.waiting)}" if route.waiting and round(route.waiting) else None,
            None if route.leave_by is None else f"leave by {clock(self.leave_by)}",
            None if route.risk is None else f"risk {percent(route.risk)}",
            None if route.sampled_risk is None else f"sampled {percent(route.sampled_risk)}",
        ]
        return [fact for fact in facts if fact]


def sheets_of(routes: Sequence[Route], problem: Problem | None) -> list[Sheet]:
    """Without the problem, the sheets lack what only it knows: windows, details, turns, yards and the trucks' kinds."""
    requests = {request.id: request for request in problem.requests} if problem else {}
    sites = {site.id: site for site in problem.sites} if problem else {}
    is_network = problem.port is None if problem else any(map(_shows_a_network_day, routes))
    sheets = []
    for number, route in enumerate(routes, 1):
        truck = problem.fleet[route.fleet] if problem else Truck()
        kind = truck.name or (f"kind {route.fleet}" if problem and len(problem.fleet) > 1 else None)
        first, last = _ends(route, truck, problem.port if problem else None, is_network=is_network)
        calls = (first, *calls_of(route, requests, sites, is_network=is_network), last)
        sheets.append(Sheet(number, kind, truck.slots, route, calls, truck.skills, is_network))
    return sheets


def boxes_of(sheets: Sequence[Sheet]) -> Iterator[Box]:
    return (box for sheet in sheets for call in sheet.calls for box in call.stop.load)


def _shows_a_network_day(route: Route) -> bool:
    """Only a network day has exchanges, and empties that belong to a request."""
    return any(stop.action or any(box.content == "empty" and box.request for box in stop.load) for stop in route.stops)


def _ends(route: Route, truck: Truck, port: str | None, *, is_network: bool) -> tuple[Call, Call]:
    home = truck.home if is_network else port
    if not is_network:
        finish, ending = port, "back at port"
    elif not truck.returns:
        finish, ending = route.stops[-1].site if route.stops else home, "route ends here"
    elif truck.finish in (None, home):
        finish, ending = home, "back at yard"
    else:
        finish, ending = truck.finish, "finish at yard"
    first = Stop(request=None, site=home, departure=route.start, load=route.load)
    last = Stop(request=None, site=finish, arrival=route.end, risk=route.return_risk)
    return Call(first, "leave yard" if is_network else "leave port"), Call(last, ending, latest=truck.end)
