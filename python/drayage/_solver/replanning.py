"""Starts from an earlier plan, and keeps its locked routes as they are."""

from collections import Counter
from collections.abc import Callable, Collection, Container, Iterator, Sequence
from contextlib import contextmanager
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
from drayage._model.truck import count_of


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
    free = (without_foreign_stops(problem, route)[0] for index, route in whole.items() if index not in locked)
    hints = [hint for route in free if (hint := _tidied(problem, route))]
    if not locked:
        return Start(problem, hints, [], 0.0)

    kept = [_tidied(problem, whole[i]) if i in whole and i in locked else None for i in range(len(itineraries))]
    notes = {index: note for index in sorted(whole) if index in locked and (note := _gains(given[index], whole[index]))}
    verdict = judge(problem, Reading(kept, []), scheduler)
    broken = [violation for violation in verdict.violations if violation.rule != "unserved"]
    failed = {violation.route for violation in broken}
    with_truck = [index for index in locked if index in given]
    fatal: dict[str, Container[int | None]] = {"exchange": locked, "fleet": with_truck, "undecided": failed}
    broken += [v for v in (*misread, *doubts) if v.route in fatal.get(v.rule, ())]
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
    """The problem with these requests alone, and without the trucks of each kind that are in use.

    A request with a box on board goes with its truck, whether it is among `requests` or not.
    """
    fleet = list(problem.fleet)
    stays: dict[str, bool] = {}
    for kind, truck in enumerate(problem.fleet):
        if truck.under_way:
            stays |= {box.request: not trucks_used[kind] for box in truck.under_way.load}
        if trucks_used[kind] and (count := count_of(truck)) is not None:
            fleet[kind] = truck.model_copy(update={"count": count - trucks_used[kind], "under_way": None})
    if stays:
        given = {request.id for request in requests}
        requests = [request for request in problem.requests if stays.get(request.id, request.id in given)]
    return problem.model_copy(update={"requests": tuple(requests), "fleet": tuple(fleet)})


def _read(problem: Problem, initial: PlanLike, scheduler: Scheduler, effort: Effort) -> Reading:
    with faults_of_initial():
        return read_itineraries(problem, initial, scheduler, effort)


@contextmanager
def faults_of_initial(others: Collection[str] = ()) -> Iterator[None]:
    """Faults of the plan are placed in the argument `initial`. Those of the `others` stay where they are."""
    try:
        yield
    except InputError as error:
        places = (
            place if place in others else "initial" + f".{place}".removeprefix(".plan").rstrip(".")
            for place, _ in error.faults
        )
        renamed = (Fault(place, fault.cause) for place, fault in zip(places, error.faults, strict=True))
        raise type(error)(renamed) from None


def _gains(before: Itinerary, after: Itinerary) -> str | None:
    had = set(map(id, before.activities))
    added = [stop for stop in after.activities if isinstance(stop, Exchange) and id(stop) not in had]
    words = "; ".join(f"for {stop.request.id}, {described(stop)}" for stop in added)
    return f"{'an exchange' if len(added) == 1 else 'exchanges'} that it lacked ({words})" if added else None


def _tidied(problem: Problem, itinerary: Itinerary) -> Itinerary | None:
    """Leaves out a route or a trip that has lost all its stops, but no route of a truck under way.

    A stop of the other kind of day stays.
    """
    if not problem.port or any(isinstance(stop, Exchange) for stop in itinerary.activities):
        return itinerary if itinerary.activities or problem.fleet[itinerary.fleet].under_way else None
    if all(trips := itinerary.trips()):
        return itinerary
    activities = [stop for trip in trips if trip for stop in (None, *trip)][1:]
    return Itinerary(itinerary.fleet, tuple(activities), itinerary.start) if activities else None
