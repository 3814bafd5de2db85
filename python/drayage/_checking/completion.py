"""Finds the exchanges and street turns for a given order of stops, by a bounded search over the truck's load."""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from typing import NamedTuple

from drayage._checking.itinerary import Activity, Exchange, Itinerary
from drayage._checking.moves import Moves, Options, State, Step, Steps
from drayage._checking.paces import Pace, paces_of
from drayage._checking.schedule import Scheduler
from drayage._model.plan import Action
from drayage._model.problem import Problem
from drayage._model.request_types import REQUEST_TYPES, Content
from drayage._model.times import TOLERANCE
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


class _Path(NamedTuple):
    """A way to have made some stops. `done` is when the last one ends, without its turn."""

    misses: int
    cost: float
    done: float
    step: Step | None
    before: "_Path | None"


# A state of the load, the site of the last stop, and the turn that is due if the call there ends.
_Place = tuple[State, int, float | None]


class Completer:
    """Completes routes. Each of its `searches` gets an equal share of the effort that is left."""

    def __init__(self, problem: Problem, scheduler: Scheduler, effort: Effort, searches: int) -> None:
        self._problem, self._index, self._is_exact = problem, scheduler.roads.index, scheduler.law is None
        self._steps, self._paces = Steps(problem, scheduler.roads), paces_of(problem, scheduler)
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
        moves, is_cut = Moves(options, incomplete, truck, self._steps), False
        if not self._is_exact and (ways := moves.all_ways(_FEW_WAYS)):
            return Completions([Itinerary(kind, stops) for stops in ways], moves.is_exhaustive)
        for pace, is_lenient in [*((pace, False) for pace in self._paces), (self._paces[0], True)]:
            if is_lenient and found:
                break
            search = _Search(moves, truck, self._index, pace, self._problem.costs.waiting, is_lenient)
            stops = search.run(share // (len(self._paces) + 1))
            self._effort -= search.steps
            is_cut |= search.is_cut and not is_lenient
            if stops is not None and stops not in found:
                found.append(stops)
        if is_cut or not found:
            found.append(list(self._one_by_one(options, incomplete)))
        conclusive = self._is_exact and moves.is_exhaustive and not is_cut
        return Completions([Itinerary(kind, tuple(stops)) for stops in found], conclusive)

    def _one_by_one(self, options: Options, incomplete: Collection[str]) -> Iterator[Activity | Exchange]:
        """Takes each box just before its stop and hands it in just after, at the nearest end."""
        exchanged = {(stop.request.id, stop.action) for stop, *_ in options if isinstance(stop, Exchange)}

        def nearest(stop: Activity, action: Action, content: Content | None) -> list[Activity | Exchange]:
            if content is None or stop.request.id not in incomplete or (stop.request.id, action) in exchanged:
                return []
            site, steps = self._index[stop.request.site], self._steps.exchanging(stop.request, action, content)
            return [min(steps, key=lambda step: self._paces[0](site, step.site, 0)).stop] if steps else []

        for stop, *_ in options:
            if isinstance(stop, Exchange):
                yield stop
            else:
                kind = REQUEST_TYPES[stop.type]
                yield from (*nearest(stop, "take", kind.gives), stop, *nearest(stop, "hand-in", kind.gets))


class _Search:
    """Extends paths level by level. A missed window or road ends a path, unless the search is lenient."""

    def __init__(
        self, moves: Moves, truck: Truck, index: dict[str, int], pace: Pace, waiting: float, is_lenient: bool
    ) -> None:
        self.steps, self.is_cut = 0, False
        self._moves, self._truck, self._pace, self._waiting, self._is_lenient = moves, truck, pace, waiting, is_lenient
        self._home = index[truck.home or ""]
        self._finish = index[truck.finish] if truck.finish else self._home
        self._end = math.inf if truck.end is None else truck.end
        # A path that is done after one of these times cannot keep the windows of the given stops that remain.
        self._deadlines = [self._end]
        for steps in reversed(moves.given):
            self._deadlines.append(min(self._deadlines[-1], max(step.latest for step in steps)))
        self._deadlines.reverse()
        self._levels: defaultdict[int, defaultdict[_Place, list[_Path]]] = defaultdict(lambda: defaultdict(list))

    def run(self, effort: int) -> list[Activity | Exchange] | None:
        """Where the effort would run out before the last level, a level extends only its cheapest paths."""
        self._levels[0][State(0, ()), self._home, None].append(_Path(0, 0.0, self._truck.start, None, None))
        last = State(len(self._moves.given), ())
        ended: list[_Path] = []
        for level in range(last.level() + 1):
            places: dict[_Place, list[_Path]] = self._levels.pop(level, {})
            paths = [(path, place) for place, rivals in places.items() for path in self._undominated(rivals)]
            allowed = self.steps + 3 * (effort - self.steps) // (last.level() - level + 3)
            for path, place in sorted(paths, key=lambda pair: pair[0][:3]):
                if place[0] == last:
                    ended += self._ended(path, place)
                elif self.steps > allowed:
                    self.is_cut = True
                    break
                else:
                    self._extend(path, place)
        return _stops_of(min(ended, key=lambda path: path[:3])) if ended else None

    def _extend(self, path: _Path, place: _Place) -> None:
        state, site, turn = place
        for steps, after in self._moves.after(state):
            self.steps += 1 + len(steps)
            places, deadline = self._levels[after.level()], self._deadlines[after.position] + TOLERANCE
            for step in steps:
                pause = 0.0 if turn is None or (step.turn is not None and step.site == site) else turn
                leg, price = self._pace(site, step.site, path.done + pause)
                arrival = path.done + (pause + (0.0 if leg == math.inf else leg))
                start = max(arrival, step.earliest)
                misses = path.misses + (leg == math.inf) + (start > step.latest + TOLERANCE)
                if self._is_lenient or not (misses or start + step.service > deadline):
                    cost = path.cost + price + self._waiting * (start - arrival)
                    places[after, step.site, step.turn].append(_Path(misses, cost, start + step.service, step, path))

    def _ended(self, path: _Path, place: _Place) -> list[_Path]:
        site, pause = place[1], place[2] or 0.0
        leg, price = self._pace(site, self._finish if self._truck.returns else site, path.done + pause)
        end = path.done + (pause + (0.0 if leg == math.inf else leg))
        misses = path.misses + (leg == math.inf) + (end > self._end + TOLERANCE)
        return (
            [path._replace(misses=misses, cost=path.cost + price, done=end)] if self._is_lenient or not misses else []
        )

    def _undominated(self, paths: Sequence[_Path]) -> Sequence[_Path]:
        """A path is dropped if an earlier one is no worse even after paying to wait for it."""
        if len(paths) == 1:
            return paths
        first, *others = sorted(paths, key=lambda path: (path.done, path.misses, path.cost))
        kept = [first]
        for path in others:
            rival = kept[-1]
            if (path.misses, path.cost) < (rival.misses, rival.cost + self._waiting * (path.done - rival.done)):
                kept.append(path)
        return kept


def _stops_of(last: _Path) -> list[Activity | Exchange]:
    stops, path = [], last
    while path.step and path.before:
        stops.append(path.step.stop)
        path = path.before
    return stops[::-1]
