"""Finds the exchanges and street turns for a given order of stops."""

from collections.abc import Callable, Collection, Iterator, Sequence
from typing import NamedTuple

from drayage._checking.hours import has_hours
from drayage._checking.itinerary import Activity, Exchange, Itinerary
from drayage._checking.moves import Moves, Options, Steps
from drayage._checking.on_board import Aboard, starting_load
from drayage._checking.paces import Pace, paces_of
from drayage._checking.path_search import PathSearch, PathSearchWithHours
from drayage._checking.schedule import Scheduler
from drayage._model.costs import Costs
from drayage._model.plan import Action
from drayage._model.problem import Problem, costs_of
from drayage._model.request import Request
from drayage._model.request_types import REQUEST_TYPES, Content
from drayage._model.truck import Truck

# Under uncertain travel the search only guesses. So if there are no more ways than this, the check gets them all.
_FEW_WAYS = 6
# A step takes a few microseconds. Nothing interrupts the search for one route, so it has a limit of its own.
_MOST_STEPS_PER_ROUTE = 150_000
_MOST_STEPS_WHEN_LATE = 10_000


class Effort(NamedTuple):
    """How many steps the searches for one plan may try together. Few are left once `is_late` says so."""

    steps: int = 1_000_000
    is_late: Callable[[], bool] = lambda: False


FULL_EFFORT = Effort()


class Completions(NamedTuple):
    """At least one itinerary. If they are `conclusive` and none is valid, then no other exchanges are valid either."""

    itineraries: list[Itinerary]
    conclusive: bool


class Completer:
    """Completes routes. Each of its `searches` gets an equal share of the effort that is left."""

    def __init__(self, problem: Problem, scheduler: Scheduler, effort: Effort, searches: int) -> None:
        self._problem, self._index, self._is_exact = problem, scheduler.roads.index, scheduler.law is None
        self._scheduler, self._steps = scheduler, Steps(problem, scheduler.roads)
        self._paces: dict[tuple[float, float], list[Pace]] = {}
        self._effort, self._is_late, self._searches = effort.steps, effort.is_late, searches

    def complete(self, kind: int, options: Options, incomplete: Collection[str]) -> Completions:
        """Gives the cheapest way that keeps the windows, or else one that misses the fewest.

        Limits that no exchange can change, such as skills and capacity, are left to the check.
        """
        if self._is_late():
            self._effort = min(self._effort, _MOST_STEPS_WHEN_LATE)
        truck, share = self._problem.fleet[kind], min(self._effort // max(self._searches, 1), _MOST_STEPS_PER_ROUTE)
        self._searches -= 1
        found: list[list[Activity | Exchange]] = []
        load, rates = starting_load(self._problem, truck), costs_of(self._problem, truck)
        moves, paces, is_cut = Moves(options, incomplete, truck, load, self._steps), self._paces_at(rates), False
        if not self._is_exact and (ways := moves.all_ways(_FEW_WAYS)):
            return Completions([Itinerary(kind, stops) for stops in ways], moves.is_exhaustive)
        searcher = PathSearchWithHours if has_hours(truck) else PathSearch
        for pace, is_lenient in [*((pace, False) for pace in paces), (paces[0], True)]:
            if is_lenient and found:
                break
            search = searcher(moves, truck, self._index, pace, rates, is_lenient)
            stops = search.run(share // (len(paces) + 1))
            self._effort -= search.steps
            is_cut |= search.is_cut and not is_lenient
            if stops is not None and stops not in found:
                found.append(stops)
        if is_cut or not found:
            found.append(list(self._one_by_one(options, incomplete, truck, load, paces[0])))
        conclusive = self._is_exact and moves.is_exhaustive and not is_cut
        return Completions([Itinerary(kind, tuple(stops)) for stops in found], conclusive)

    def _paces_at(self, rates: Costs) -> list[Pace]:
        if (key := (rates.driving, rates.km)) not in self._paces:
            self._paces[key] = paces_of(self._problem, self._scheduler, rates)
        return self._paces[key]

    def _one_by_one(
        self, options: Options, incomplete: Collection[str], truck: Truck, load: Sequence[Aboard], pace: Pace
    ) -> Iterator[Activity | Exchange]:
        """Takes each box just before its stop and hands it in just after, at the nearest end."""
        exchanged = {(stop.request.id, stop.action) for stop, *_ in options if isinstance(stop, Exchange)}
        exchanged |= {(box.request.id, "take") for box in load}

        def nearest(request: Request, site: str, action: Action, content: Content | None) -> list[Activity | Exchange]:
            if content is None or request.id not in incomplete or (request.id, action) in exchanged:
                return []
            steps = self._steps.exchanging(request, action, content)
            return [min(steps, key=lambda step: pace(self._index[site], step.site, 0)).stop] if steps else []

        for box in load:
            yield from nearest(box.request, truck.home or "", "hand-in", None if box.outbound else box.content)
        for stop, *_ in options:
            if isinstance(stop, Exchange):
                yield stop
            else:
                request, kind = stop.request, REQUEST_TYPES[stop.type]
                yield from nearest(request, request.site, "take", kind.gives)
                yield stop
                yield from nearest(request, request.site, "hand-in", kind.gets)
