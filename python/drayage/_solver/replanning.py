"""Starts from an earlier plan, and keeps its locked routes as they are."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from drayage._checking.check import judge
from drayage._checking.itinerary import Itinerary
from drayage._checking.reading import PlanLike, Reading, read_itineraries
from drayage._checking.schedule import Scheduler
from drayage._errors import Fault, InputError
from drayage._model.problem import Problem
from drayage._model.request import Request


class Start(NamedTuple):
    """`rest` is the problem without what the locked routes take; `hints` may break any rule."""

    rest: Problem
    hints: list[Itinerary]
    locked: list[Itinerary]
    locked_cost: float


def start_from(problem: Problem, initial: PlanLike | None, locked: Sequence[int], scheduler: Scheduler) -> Start:
    """Requests that the problem no longer has are left out, of locked routes too."""
    itineraries = [] if initial is None else _read(problem, initial, scheduler)
    faults = [
        Fault("locked", f"there is no route with index {index}: the initial plan has {len(itineraries)} routes")
        for index in locked
        if not 0 <= index < len(itineraries)
    ]
    if faults:
        raise InputError(faults)
    kept = [_without_empty_trips(route) if route and i in locked else None for i, route in enumerate(itineraries)]
    hints = [route for index, route in enumerate(itineraries) if route and index not in locked]
    if not locked:
        return Start(problem, hints, [], 0.0)

    verdict = judge(problem, Reading(kept, []), scheduler)
    faults = [Fault("locked", str(violation)) for violation in verdict.violations if violation.rule != "unserved"]
    faults += [Fault("locked", f"route {i + 1}: its kind of truck is gone") for i in locked if not itineraries[i]]
    if faults:
        raise InputError(faults)
    routes = [route for route in kept if route]
    left, used = set(verdict.unserved), Counter(route.fleet for route in routes)
    rest = rest_of(problem, [request for request in problem.requests if request.id in left], used)
    return Start(rest, hints, routes, sum(route.cost or 0 for route in verdict.routes))


def rest_of(problem: Problem, requests: Sequence[Request], trucks_used: Counter[int]) -> Problem:
    """The problem with these requests alone, and without the trucks of each kind that are in use."""
    fleet = (
        truck if truck.count is None else truck.replace(count=truck.count - trucks_used[kind])
        for kind, truck in enumerate(problem.fleet)
    )
    return problem.model_copy(update={"requests": tuple(requests), "fleet": tuple(fleet)})


def _read(problem: Problem, initial: PlanLike, scheduler: Scheduler) -> list[Itinerary | None]:
    try:
        return read_itineraries(problem, initial, scheduler).itineraries
    except InputError as error:
        places = (f".{fault.place}".removeprefix(".plan").rstrip(".") for fault in error.faults)
        renamed = (Fault(f"initial{place}", fault.cause) for place, fault in zip(places, error.faults, strict=True))
        raise type(error)(renamed) from None


def _without_empty_trips(itinerary: Itinerary) -> Itinerary | None:
    activities = [stop for trip in itinerary.trips() if trip for stop in (None, *trip)][1:]
    return Itinerary(itinerary.fleet, tuple(activities)) if activities else None
