"""One truck's day, line by line, as every output shows it."""

from collections.abc import Container, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from drayage._model.plan import Box, Route, Stop
from drayage._model.problem import Problem
from drayage._model.risk import Risk
from drayage._model.times import TOLERANCE
from drayage._model.truck import Truck, count_of, end_of_duty
from drayage._report.call import Call, calls_of
from drayage._report.hours import Hours, driving_of, duty_of, has_hours
from drayage._report.progress import with_progress
from drayage._report.risk_limits import beside_limit, limit_words, risk_of, terms_words
from drayage._report.words import clock, counted, distance, duration, load_words
from drayage._under_way.port_day import as_network_day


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
    truck: Truck
    route: Route
    calls: tuple[Call, ...]
    is_network: bool
    risk: Risk | None
    """The law and the limit. None under fixed times, and without the problem."""

    @property
    def driver(self) -> str | None:
        return self.route.driver or (self.truck.name if count_of(self.truck) == 1 else None)

    @property
    def label(self) -> str:
        """The short form of the title."""
        return self.driver or f"Truck {self.number}"

    @property
    def title(self) -> str:
        """It has the route's number in any case, as messages and `--lock` go by that."""
        if self.driver:
            return f"{self.driver} (truck {self.number})"
        return f"{self.label} ({self.kind})" if self.kind else self.label

    @property
    def lines(self) -> list[Call]:
        """The calls, and before any that follows a break, a line for that."""
        lines: list[Call] = []
        for call in self.calls:
            lines += [call] if call.break_minutes is None else [call.break_line(lines[-1].stop.load), call]
        return lines

    @property
    def duty(self) -> Hours | None:
        return duty_of(self.route, self.truck)

    @property
    def driving(self) -> Hours | None:
        return driving_of(self.route, self.truck)

    @property
    def legs(self) -> list[Leg]:
        return [Leg(first.stop, second.stop) for first, second in pairwise(self.calls)]

    def sites_among(self, known: Container[str]) -> list[str]:
        """The sites in order. One of a stop that is done may be gone from the problem, and cannot be drawn."""
        return [call.site for call in self.calls if call.site in known]

    @property
    def leave_by(self) -> float | None:
        """The latest departure, rounded down so that the truck is not late, but never to before the start as shown."""
        latest, start = self.route.leave_by, self.route.start
        if latest is None:
            return None
        minute = (latest + TOLERANCE) // 1
        return minute if start is None or latest + TOLERANCE < start else max(minute, float(round(start)))

    @property
    def hours(self) -> str:
        """The start and the hours in one short line, for a timeline."""
        if not (self.duty and self.driving):
            return ""
        return f"starts {clock(self.route.start)}, on duty {self.duty.figures}, drives {self.driving.figures}"

    @property
    def facts(self) -> list[str]:
        """All that follows the title in a heading of plain text."""
        return [*(f"{key} {text}" for key, text in self.details), *self.summary]

    @property
    def details(self) -> list[tuple[str, str]]:
        return [(key, text) for key, text in self.truck.details.items() if text]

    @property
    def summary(self) -> list[str]:
        route, truck, duty, driving = self.route, self.truck, self.duty, self.driving
        breaks = sum(call.break_minutes is not None for call in self.calls)
        own = sum(call.epsilon is not None for call in self.calls)
        others = f" besides {counted(own, 'stop')} with {'its' if own == 1 else 'their'} own limit" if own else ""
        facts = [
            "locked" if route.locked else None,
            f"running {duration(route.delay)} late" if route.delay else None,
            *_state_under_way(route, truck),
            f"has {' + '.join(truck.skills)}" if truck.skills else None,
            f"starts {clock(route.start)}" if duty and has_hours(truck) else None,
            f"on duty {duty.words}" if duty and has_hours(truck) else None,
            f"drives {driving.words}" if driving else None,
            None if route.km is None else distance(route.km),
            f"waits {duration(route.waiting or 0)}{_of_which(breaks)}" if round(route.waiting or 0) or breaks else None,
            None if route.leave_by is None else f"leave by {clock(self.leave_by)}",
            None if route.risk is None else f"risk {self.figure(route.risk)}{others}",
            None if route.sampled_risk is None else f"sampled {self.figure(route.sampled_risk)}",
        ]
        return [fact for fact in facts if fact]

    @property
    def limit(self) -> str:
        """For a sheet that is read without the day's totals."""
        return f"limit {limit_words(self.risk.epsilon)} {terms_words(self.risk)}" if self.risk else ""

    def figure(self, risk: float | None) -> str:
        return beside_limit(risk, self.risk.epsilon if self.risk else None)


def _of_which(breaks: int) -> str:
    return f" including {counted(breaks, 'break')}" if breaks else ""


def _state_under_way(route: Route, truck: Truck) -> Iterator[str]:
    if truck.under_way is not None:
        yield f"under way with {load_words(route.load)}" if route.load else "under way"
        if truck.breaks and round(truck.under_way.driven):
            yield f"has driven {duration(truck.under_way.driven)} without a break"


def sheets_of(routes: Sequence[Route], problem: Problem | None, now: float | None = None) -> list[Sheet]:
    """Without the problem, the sheets lack what only it knows: windows, details, turns, yards and the trucks' rules."""
    port = problem.port if problem else None
    if problem and (now is not None or any(stop.done or stop.action for route in routes for stop in route.stops)):
        problem = as_network_day(problem)
    requests = {request.id: request for request in problem.requests} if problem else {}
    sites = {site.id: site for site in problem.sites} if problem else {}
    is_network = problem.port is None if problem else any(map(_shows_a_network_day, routes))
    sheets = []
    for number, route in enumerate(routes, 1):
        truck = problem.fleet[route.fleet] if problem else Truck()
        kind = truck.name or (f"kind {route.fleet}" if problem and len(problem.fleet) > 1 else None)
        first, last = _ends(route, truck, port, is_network=is_network)
        calls = [
            call._replace(break_minutes=truck.breaks.minutes) if truck.breaks and call.stop.after_break else call
            for call in calls_of(route, requests, sites, is_network=is_network)
        ]
        lines = with_progress((first, *calls, last), now)
        sheets.append(Sheet(number, kind, truck, route, lines, is_network, risk_of(problem)))
    return sheets


def boxes_of(sheets: Sequence[Sheet]) -> Iterator[Box]:
    return (box for sheet in sheets for call in sheet.calls for box in call.stop.load)


def _shows_a_network_day(route: Route) -> bool:
    """Only a network day has exchanges, empties that belong to a request, and routes with nothing to do."""
    boxes = [*route.load, *(box for stop in route.stops for box in stop.load)]
    has_named_empty = any(box.content == "empty" and box.request for box in boxes)
    return has_named_empty or not route.stops or any(stop.action or stop.done for stop in route.stops)


def _ends(route: Route, truck: Truck, port: str | None, *, is_network: bool) -> tuple[Call, Call]:
    home = truck.home if is_network else port
    if not is_network:
        finish, ending = port, "back at port"
    elif port:
        finish, ending = port, "finish at port"
    elif not truck.returns:
        finish, ending = route.stops[-1].site if route.stops else home, "route ends here"
    elif truck.finish in (None, home):
        finish, ending = home, "back at yard"
    else:
        finish, ending = truck.finish, "finish at yard"
    first = Stop(request=None, site=home, departure=route.start, load=route.load)
    last = Stop(request=None, site=finish, arrival=route.end, risk=route.return_risk)
    leaving = "leave port" if not is_network else "start at port" if port else "leave yard"
    beginning = "under way" if truck.under_way else leaving
    return Call(first, beginning), _with_deadline(Call(last, ending, latest=truck.end), route, truck)


def _with_deadline(ending: Call, route: Route, truck: Truck) -> Call:
    """Under uncertain travel the end of the hours on duty is a window too, and the last line's risk may be of that."""
    over = None if route.return_risk is None else end_of_duty(truck, route.start or 0)
    return ending if over is None else ending._replace(latest=over, basis="hours on duty")
