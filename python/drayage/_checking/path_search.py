"""The cheapest way through given stops with exchanges between them, by a bounded search over the truck's load."""

import functools
import itertools
import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from drayage._checking.hours import Clock, Hours, hours_of
from drayage._checking.itinerary import Activity, Exchange
from drayage._checking.moves import Moves, State, Step
from drayage._checking.paces import Pace
from drayage._model.costs import Costs
from drayage._model.times import TOLERANCE
from drayage._model.truck import Truck

# A step that follows the driver's hours takes about as long as this many plain ones.
_STEPS_PER_CLOCK = 2
_MOST_RIVALS = 32


class _Path(NamedTuple):
    """A way to have made some stops. `done` is when the last one ends, without its turn."""

    misses: int
    cost: float
    done: float
    step: Step | None
    before: "_Path | None"
    clock: Clock | None = None
    """The driver's hours, if the truck has rules on them."""


# A state of the load, the site of the last stop, and the turn that is due if the call there ends.
_Place = tuple[State, int, float | None]


class PathSearch:
    """Extends paths level by level. A missed window or road ends a path, unless the search is lenient."""

    def __init__(
        self, moves: Moves, truck: Truck, index: dict[str, int], pace: Pace, rates: Costs, is_lenient: bool
    ) -> None:
        self.steps, self.is_cut = 0, False
        self._moves, self._truck, self._pace, self._is_lenient = moves, truck, pace, is_lenient
        self._waiting, self._service = rates.waiting, rates.service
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
        first, last = self._moves.first, State(len(self._moves.given), ())
        self._levels[first.level()][first, self._home, None].append(_Path(0, 0.0, self._truck.start, None, None))
        ended: list[_Path] = []
        for level in range(first.level(), last.level() + 1):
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
                    cost = (
                        path.cost + price + self._waiting * (start - arrival) + self._service * (pause + step.service)
                    )
                    places[after, step.site, step.turn].append(_Path(misses, cost, start + step.service, step, path))

    def _ended(self, path: _Path, place: _Place) -> list[_Path]:
        site, pause = place[1], place[2] or 0.0
        leg, price = self._pace(site, self._finish if self._truck.returns else site, path.done + pause)
        end = path.done + (pause + (0.0 if leg == math.inf else leg))
        misses = path.misses + (leg == math.inf) + (end > self._end + TOLERANCE)
        cost = path.cost + price + self._service * pause
        return [path._replace(misses=misses, cost=cost, done=end)] if self._is_lenient or not misses else []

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


class PathSearchWithHours(PathSearch):
    """Also tries a break at every stop, and follows all the times at which the truck may leave."""

    @functools.cached_property
    def _hours(self) -> Hours:
        return hours_of(self._truck)

    def _extend(self, path: _Path, place: _Place) -> None:
        (state, site, turn), hours = place, self._hours
        clock, either = path.clock or hours.first(), hours.rests()
        for steps, after in self._moves.after(state):
            self.steps += 1 + _STEPS_PER_CLOCK * len(steps) * len(either)
            places, deadline = self._levels[after.level()], self._deadlines[after.position] + TOLERANCE
            for step, rests in itertools.product(steps, either):
                pause = 0.0 if turn is None or (step.turn is not None and step.site == site) else turn
                leg, price = self._pace(site, step.site, path.done + pause)
                minutes = 0.0 if leg == math.inf else leg
                later = hours.after(clock, pause, minutes, rests, step.service, step.earliest, step.latest)
                longer = self._longer(path, later, leg, price + self._service * (pause + step.service))
                if self._is_lenient or not (longer.misses or later.done > deadline):
                    places[after, step.site, step.turn].append(longer._replace(step=step, before=path))

    def _ended(self, path: _Path, place: _Place) -> list[_Path]:
        site, pause, hours = place[1], place[2] or 0.0, self._hours
        leg, price = self._pace(site, self._finish if self._truck.returns else site, path.done + pause)
        later = hours.at_the_end(path.clock or hours.first(), pause, 0.0 if leg == math.inf else leg)
        ended = self._longer(path, later, leg, price + self._service * pause)
        return [ended] if self._is_lenient or not ended.misses else []

    def _longer(self, path: _Path, clock: Clock, leg: float, price: float) -> _Path:
        if leg == math.inf:
            clock = clock._replace(misses=clock.misses + 1)
        cost = path.cost + price + self._waiting * (clock.waiting - (path.clock.waiting if path.clock else 0.0))
        return _Path(clock.overdue + clock.misses, cost, clock.done, path.step, path.before, clock)

    def _undominated(self, paths: Sequence[_Path]) -> Sequence[_Path]:
        """A path is dropped if one that is ahead of it is no dearer, even after paying to wait as long."""
        counts_driving, kept = self._truck.max_driving is not None, list[tuple[Clock, _Path]]()
        timed = [(path.clock or self._hours.first(), path) for path in paths]
        timed.sort(key=lambda pair: (pair[1].cost - self._waiting * pair[0].duration(), pair[0].done, pair[0].since))
        for clock, path in timed:
            # Comparing only with the first few bounds the work, and at worst keeps a needless path.
            rivals = (rival for rival, _ in kept[:_MOST_RIVALS] if rival.driving <= clock.driving or not counts_driving)
            if not any(rival.is_ahead_of(clock) for rival in rivals):
                kept.append((clock, path))
        return [path for _, path in kept]


def _stops_of(last: _Path) -> list[Activity | Exchange]:
    stops, path = [], last
    while path.step and path.before:
        stops.append(path.step.stop)
        path = path.before
    return stops[::-1]
