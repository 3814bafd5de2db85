"""Starts from an earlier plan, and keeps its locked routes as they are."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from drayage._checking.check import judge
from drayage._checking.completion import FULL_EFFORT, Effort
from drayage._checking.ends import described
from drayage._checking.itinerary import Exchange, Itinerary
from drayage._checking.limits import without_foreign_stops
from drayage._checking.mending import mended
from drayage._checking.outline import PlanLike
from drayage._checking.reading import Reading, read_itineraries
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
    notes: tuple[str, ...] = ()


def start_from(
    problem: Problem, initial: PlanLike | None, locked: Sequence[int], scheduler: Scheduler, is_late: Callable[[], bool]
) -> Start:
    """Requests that the problem no longer has are left out, of locked routes too, and so are their exchanges.

    A route that then lacks an exchange, because half of a street turn is gone, is given the cheapest that fits.
    """
    if initial is None and not locked:
        return Start(problem, [], [], 0.0)
    # Whether a lock is accepted must not depend on the time limit.
    effort = FULL_EFFORT if locked else Effort(is_late=is_late)
    itineraries, misread = _read(problem, [] if initial is None else initial, scheduler, effort)
    faults = [
        Fault("locked", f"there is no route with index {index}: the initial plan has {len(itineraries)} routes")
        for index in locked
        if not 0 <= index < len(itineraries)
    ]
    if faults:
        raise InputError(faults)
    given = {index: route for index, route in enumerate(itineraries) if route}
    whole, doubts = (given, []) if problem.port else mended(problem, given, scheduler, effort)
    hints = [without_foreign_stops(problem, route)[0] for index, route in whole.items() if index not in locked]
    if not locked:
        return Start(problem, hints, [], 0.0)

    kept = [_as_locked(problem, whole[i]) if i in whole and i in locked else None for i in range(len(itineraries))]
    notes = {index: note for index in sorted(whole) if index in locked and (note := _gains(given[index], whole[index]))}
    verdict = judge(problem, Reading(kept, []), scheduler)
    broken = [violation for violation in verdict.violations if violation.rule != "unserved"]
    failed = {violation.route for violation in broken}
    broken += [v for v in (*misread, *doubts) if v.route in {"exchange": locked, "undecided": failed}.get(v.rule, ())]
    faults = [Fault("locked", text) for text in dict.fromkeys(map(str, broken))]
    faults += [Fault("locked", f"route {i + 1} was judged with {note}") for i, note in notes.items() if i in failed]
    faults += [Fault("locked", f"route {i + 1}: its kind of truck is gone") for i in locked if not itineraries[i]]
    if faults:
        raise InputError(faults)
    routes = [route for route in kept if route]
    left, used = set(verdict.unserved), Counter(route.fleet for route in routes)
    rest = rest_of(problem, [request for request in problem.requests if request.id in left], used)
    cost = sum(route.cost or 0 for route in verdict.routes)
    gains = tuple(f"The locked route {i + 1} of the initial plan has gained {note}." for i, note in notes.items())
    return Start(rest, hints, routes, cost, gains)


def rest_of(problem: Problem, requests: Sequence[Request], trucks_used: Counter[int]) -> Problem:
    """The problem with these requests alone, and without the trucks of each kind that are in use."""
    fleet = (
        truck if truck.count is None else truck.replace(count=truck.count - trucks_used[kind])
        for kind, truck in enumerate(problem.fleet)
    )
    return problem.model_copy(update={"requests": tuple(requests), "fleet": tuple(fleet)})


def _read(problem: Problem, initial: PlanLike, scheduler: Scheduler, effort: Effort) -> Reading:
    try:
        return read_itineraries(problem, initial, scheduler, effort)
    except InputError as error:
        places = (f".{fault.place}".removeprefix(".plan").rstrip(".") for fault in error.faults)
        renamed = (Fault(f"initial{place}", fault.cause) for place, fault in zip(places, error.faults, strict=True))
        raise type(error)(renamed) from None


def _gains(before: Itinerary, after: Itinerary) -> str | None:
    had = set(map(id, before.activities))
    added = [stop for stop in after.activities if isinstance(stop, Exchange) and id(stop) not in had]
    words = "; ".join(f"for {stop.request.id}, {described(stop)}" for stop in added)
    return f"{'an exchange' if len(added) == 1 else 'exchanges'} that it lacked ({words})" if added else None


def _as_locked(problem: Problem, itinerary: Itinerary) -> Itinerary | None:
    """Leaves out a route or a trip that has lost all its stops. A stop of the other kind of day stays."""
    if not problem.port or any(isinstance(stop, Exchange) for stop in itinerary.activities):
        return itinerary if itinerary.activities else None
    activities = [stop for trip in itinerary.trips() if trip for stop in (None, *trip)][1:]
    return Itinerary(itinerary.fleet, tuple(activities)) if activities else None
