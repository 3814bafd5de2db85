"""Widens the limits that a truck under way can no longer keep, just enough for it to finish what it has on board.

Without that, one late truck would leave the whole day without a plan. The result depends only on the truck's past and
load, so the check of a plan finds the same limits as the solve that made it.
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from drayage._checking.reading import read_itineraries
from drayage._checking.route import check_route
from drayage._checking.schedule import Scheduler
from drayage._model.end import End, listed
from drayage._model.plan import Route, Stop
from drayage._model.problem import Problem
from drayage._model.request import Request, windows_of
from drayage._model.request_types import REQUEST_TYPES
from drayage._model.truck import Truck
from drayage._under_way.lateness import late_stops

_LIMITS = ("end", "max_duration", "max_driving", "max_stops", "capacity")
# Under uncertain travel a window must close some minutes after the expected start.
_MARGINS = (0.0, *(5.0 * 2**power for power in range(10)))


class Duty(NamedTuple):
    """A truck under way, the requests of its containers, and the ids of those whose stops it has yet to make."""

    truck: Truck
    requests: tuple[Request, ...]
    stops: tuple[str, ...]


class Relief(NamedTuple):
    """A duty that can be done, by `route`. `stranded` has the requests whose containers are left at the yard.

    It `is_later` if a window or the truck's day now closes later, and not only a limit such as its driving is higher.
    """

    duty: Duty
    route: Route
    takes_a_break: bool
    stranded: tuple[str, ...]
    is_later: bool


def valid_route(day: Problem, route: Route | Sequence[str], scheduler: Scheduler) -> Route | None:
    """The route worked out, if it keeps every rule."""
    plan: Any = [route]
    [itinerary], misread = read_itineraries(day, plan, scheduler)
    if misread or itinerary is None:
        return None
    checked = check_route(day, itinerary, scheduler)
    return None if checked.violations else checked.route


def relieve(day: Problem, duty: Duty, rested: Truck | None, yard: str, scheduler: Scheduler) -> Relief | None:
    """Gives up as little as it can: first the truck's limits, then its stops' windows, then those of its ends.

    If that is not enough, it first takes a break, after which it is the truck `rested`. A container that no place will
    take any more goes to the `yard`.
    """
    names = [request.id for request in duty.requests if _is_handed_in(request)]
    for stranded in (some for size in range(len(names) + 1) for some in itertools.combinations(names, size)):
        requests = tuple(r.replace(destination=yard) if r.id in stranded else r for r in duty.requests)
        for truck in [duty.truck, rested] if rested else [duty.truck]:
            if found := _widened(day, given := Duty(truck, requests, duty.stops), scheduler):
                return Relief(*found, truck is rested, stranded, _closings(found[0]) != _closings(given))
    return None


def _closings(duty: Duty) -> tuple[object, ...]:
    return duty.requests, duty.truck.end, duty.truck.max_duration


def _is_handed_in(request: Request) -> bool:
    return any(REQUEST_TYPES[code].gets for code in request.ways())


def _widened(day: Problem, duty: Duty, scheduler: Scheduler) -> tuple[Duty, Route] | None:
    requests, sites = {request.id: request for request in duty.requests}, {site.id: site for site in day.sites}

    def badness(route: Route) -> tuple[int, float]:
        return len(list(late_stops(route.stops, requests, sites))), route.end or 0.0

    for loose in _loosened(duty):
        tried = (valid_route(_alone(day, loose), order, scheduler) for order in itertools.permutations(duty.stops))
        if routes := [route for route in tried if route]:
            route = min(routes, key=badness)
            for tight in [duty] if loose is duty else (_fitted(duty, route, margin) for margin in _MARGINS):
                if valid_route(_alone(day, tight), route, scheduler):
                    return tight, route
    return None


def _alone(day: Problem, duty: Duty) -> Problem:
    return day.model_copy(update={"requests": duty.requests, "fleet": (duty.truck,)})


def _loosened(duty: Duty) -> Iterator[Duty]:
    yield duty
    duty = duty._replace(truck=duty.truck.model_copy(update=dict.fromkeys(_LIMITS)))
    yield duty
    for loosen in (_with_stop_open, _with_ends_open):
        if (requests := tuple(map(loosen, duty.requests))) != duty.requests:
            duty = duty._replace(requests=requests)
            yield duty


def _with_stop_open(request: Request) -> Request:
    closings = [closes for _, closes in windows_of(request)]
    return _with_stop_until(request, closings.index(max(closings)), math.inf)


def _with_ends_open(request: Request) -> Request:
    for choice, _ in enumerate(listed(request.destination)):
        request = _with_end_until(request, choice, math.inf)
    return request


def _fitted(duty: Duty, route: Route, margin: float) -> Duty:
    """The duty with each limit that the route passes moved to where the route has it."""
    requests, truck, end = {request.id: request for request in duty.requests}, duty.truck, (route.end or 0.0) + margin
    for stop in route.stops:
        name = _request_of(stop)
        widen = _with_stop_until if stop.request else _with_end_until
        requests[name] = widen(requests[name], stop.choice or 0, (stop.start or 0.0) + margin)
    demand = sum(requests[name].demand for name in duty.stops)
    needed = (end, end - truck.start, route.driving or 0.0, len(duty.stops), demand)
    limits = {key: (getattr(truck, key), need) for key, need in zip(_LIMITS, needed, strict=True)}
    wider = {key: max(limit, need) for key, (limit, need) in limits.items() if limit is not None}
    return Duty(truck.model_copy(update=wider), tuple(requests.values()), duty.stops)


def _request_of(stop: Stop) -> str:
    return stop.request or (stop.box and stop.box.request) or ""


def _with_stop_until(request: Request, choice: int, time: float) -> Request:
    if request.windows is None:
        return request.model_copy(update={"latest": _later(request.latest, time)})
    windows = list(request.windows)
    windows[choice] = (windows[choice][0], _later(windows[choice][1], time))
    return request.model_copy(update={"windows": tuple(windows)})


def _with_end_until(request: Request, choice: int, time: float) -> Request:
    ends = list(listed(request.destination))
    if not ends:
        return request
    ends[choice] = ends[choice].model_copy(update={"latest": _later(ends[choice].latest, time)})
    return request.model_copy(update={"destination": ends[0] if isinstance(request.destination, End) else tuple(ends)})


def _later(limit: float | None, time: float) -> float | None:
    return None if limit is None or time == math.inf else max(limit, time)
