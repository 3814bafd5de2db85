"""One truck's day, line by line, as every output shows it."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import count, pairwise
from typing import NamedTuple

from drayage._model.plan import Box, Route, Stop
from drayage._model.problem import Problem
from drayage._model.request import Request
from drayage._model.request_types import REQUEST_TYPES
from drayage._model.times import TOLERANCE
from drayage._report.words import ACTIONS, clock, duration, percent


class Call(NamedTuple):
    """A stop, or one of the route's two ends at the port. `number` counts a truck's requests from 1."""

    stop: Stop
    action: str
    number: int | None = None
    request: Request | None = None
    earliest: float | None = None
    latest: float | None = None
    """When the window closes. For the return to the port it is the end of the shift."""

    @property
    def site(self) -> str:
        return self.stop.site or ""

    @property
    def task(self) -> str:
        return f"{self.action} {self.stop.request}" if self.stop.request else self.action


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
            f"waits {duration(route.waiting)}" if route.waiting and round(route.waiting) else None,
            None if route.leave_by is None else f"leave by {clock(self.leave_by)}",
            None if route.risk is None else f"risk {percent(route.risk)}",
            None if route.sampled_risk is None else f"sampled {percent(route.sampled_risk)}",
        ]
        return [fact for fact in facts if fact]


def sheets_of(routes: Sequence[Route], problem: Problem | None) -> list[Sheet]:
    """Without the problem, the sheets lack what only it knows: windows, details and the trucks' kinds."""
    requests = {request.id: request for request in problem.requests} if problem else {}
    sheets = []
    for number, route in enumerate(routes, 1):
        kind, slots, shift_end, port = None, 2, None, None
        skills: tuple[str, ...] = ()
        if problem:
            truck = problem.fleet[route.fleet]
            kind = truck.name or (f"kind {route.fleet}" if len(problem.fleet) > 1 else None)
            slots, shift_end, port, skills = truck.slots, truck.end, problem.port, truck.skills
        first = Stop(request=None, site=port, departure=route.start, load=route.load)
        last = Stop(request=None, site=port, arrival=route.end, risk=route.return_risk)
        calls = (Call(first, "leave port"), *_calls(route, requests), Call(last, "back at port", latest=shift_end))
        sheets.append(Sheet(number, kind, slots, route, calls, skills))
    return sheets


def boxes_of(sheets: Sequence[Sheet]) -> Iterator[Box]:
    return (box for sheet in sheets for call in sheet.calls for box in call.stop.load)


def _calls(route: Route, requests: Mapping[str, Request]) -> Iterator[Call]:
    numbers = count(1)
    for stop in route.stops:
        if stop.request is None:
            yield Call(stop, "turn at port")
            continue
        kind, request = REQUEST_TYPES.get(stop.type or ""), requests.get(stop.request)
        action = ACTIONS[kind.long_name] if kind else "serve"
        window = (request.earliest, request.latest) if request else (None, None)
        yield Call(stop, action, next(numbers), request, *window)
