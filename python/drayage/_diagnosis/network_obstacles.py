"""Proofs from a request's boxes, ends and times that no route of a network day can serve it.

Every route that serves a request passes, in this order, its truck's home, one end of its origin, its site, one end of
its destination, and the finish. Between those it is no faster than `Fastest`. It spends the turn of each end before it
reaches the next of these places, even if other exchanges share that call. An empty needs no end if any other request
could be the other half of a street turn. Nor does a box need an origin if it is on board already. Breaks only add
time. So each time worked out here is a lower bound.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

from drayage._checking.ends import END_KEYS, described, exchanges_for, timing_at
from drayage._checking.exchanges import is_too_heavy, pool_of
from drayage._checking.hours import has_hours
from drayage._checking.itinerary import Exchange, Timing
from drayage._checking.on_board import Carriers
from drayage._diagnosis.fastest import Fastest
from drayage._diagnosis.hours_obstacles import HoursObstacles, Least
from drayage._diagnosis.rounding import surely_exceeds
from drayage._diagnosis.windows import first_start
from drayage._model.end import listed
from drayage._model.plan import Action
from drayage._model.problem import Problem
from drayage._model.request import Request, slots_for
from drayage._model.request_types import REQUEST_TYPES, Content
from drayage._model.roads import Roads
from drayage._model.times import TOLERANCE, format_apart
from drayage._model.truck import Truck

# These many legs of the matrix are looked at, and these many ends tried, in about a tenth of a second each.
_MOST_LEGS = 4e7
_MOST_TRIALS = 20_000
_MOST_NAMED = 3

_Outcome = float | str
"""A lower bound on a time, or why there is no such time."""


class _End(NamedTuple):
    exchange: Exchange
    timing: Timing
    turn: float
    closing: str
    """What closes at `timing.latest`, in the words of a reason."""


class NetworkObstacles:
    """On a very large day it runs out of trials, and finds no more obstacles."""

    def __init__(self, problem: Problem, roads: Roads, carriers: Carriers) -> None:
        self._carriers = carriers
        self._sites = {site.id: site for site in problem.sites}
        self._depots = [site.id for site in problem.sites if site.depot]
        self._is_uncertain, self._trials = problem.travel.is_uncertain, _MOST_TRIALS
        stops = {*self._depots}
        # For the take or the hand-in of an empty of each pool, the requests that could spare it by a street turn.
        self._partners: defaultdict[tuple[Action, object], set[str]] = defaultdict(set)
        for request in problem.requests:
            stops |= {request.site, *(end.site for end in (*listed(request.origin), *listed(request.destination)))}
            for kind in (REQUEST_TYPES[code] for code in request.ways()):
                if "empty" in (kind.gets, kind.gives):
                    self._partners["take" if kind.gets == "empty" else "hand-in", pool_of(request)].add(request.id)
        self._fastest = Fastest(problem, roads, stops, _MOST_LEGS)
        self._hours = HoursObstacles(problem, roads, stops)

    def for_truck(self, request: Request, truck: Truck) -> str | None:
        ways_by_obstacle: dict[str, list[str]] = {}
        for code in request.ways():
            self._trials -= 1
            if self._trials < 0 or not (obstacle := self._obstacle(request, code, truck)):
                return None
            ways_by_obstacle.setdefault(obstacle, []).append(REQUEST_TYPES[code].long_name)
        if len(ways_by_obstacle) == 1:
            return next(iter(ways_by_obstacle))
        return "; ".join(f"as {' or '.join(names)}, {why}" for why, names in ways_by_obstacle.items())

    def _obstacle(self, request: Request, code: str, truck: Truck) -> str | None:
        if isinstance(end := self._ended(request, code, truck), str):
            return end
        # Under uncertain travel the roads' minutes are means, and a route may take less.
        if self._is_uncertain or not has_hours(truck):
            return None
        return self._hours.obstacle(request.site, truck, self._least(request, code, truck, end))

    def _least(self, request: Request, code: str, truck: Truck, end: float) -> Least:
        """The way to the stop and the way back are each given as pairs of driving and other work, one for each end."""
        kind, site, home, fastest = REQUEST_TYPES[code], request.site, truck.home or "", self._fastest

        def to_finish(place: str) -> float:
            return fastest.reaching(truck.finish or home, place) if truck.returns else 0.0

        def ends(action: Action, content: Content | None) -> list[tuple[str, float]]:
            if not content or not self._needs_an_end(request, action, content, truck):
                return []
            found = map(self._end, exchanges_for(request, action, content, self._depots))
            return [(each.timing.site, each.timing.service + each.turn) for each in found]

        out = [
            (fastest.leaving(home, hub) + fastest.leaving(hub, site), work) for hub, work in ends("take", kind.gives)
        ]
        back = [(fastest.reaching(hub, site) + to_finish(hub), work) for hub, work in ends("hand-in", kind.gets)]
        halves = out or [(fastest.leaving(home, site), 0.0)], back or [(to_finish(site), 0.0)]
        driving = sum(min(minutes for minutes, _ in half) for half in halves)
        return Least(driving, request.ways()[code] + sum(min(map(sum, half)) for half in halves), end)

    def _ended(self, request: Request, code: str, truck: Truck) -> _Outcome:
        """When a route that serves the request in this way can have ended."""
        kind, site, home = REQUEST_TYPES[code], request.site, truck.home or ""
        if code != "VISIT" and slots_for(request.size) > truck.slots:
            return f"a {request.size} ft container needs two slots, and the truck has one"
        if {kind.gives, kind.gets} - {None, "empty"} and is_too_heavy(request.weight, truck):
            return f"it weighs {request.weight:.12g}, and the truck may carry {truck.max_weight:.12g}"
        if (arrival := truck.start + self._fastest.leaving(home, site)) == math.inf:
            return f"no road leads from {home} to {site}"
        after = ""
        if kind.gives and self._needs_an_end(request, "take", kind.gives, truck):
            fetched = self._by_best_end(request, "take", kind.gives, lambda end: self._fetched(end, truck))
            if isinstance(fetched, str):
                return fetched
            arrival, after = max(arrival, fetched), f" with its {kind.gives}"
        if isinstance(start := first_start(request, arrival, f"at {site}{after} ", self._is_late), str):
            return start
        done = start + request.ways()[code]
        if kind.gets and self._needs_an_end(request, "hand-in", kind.gets, truck):
            return self._by_best_end(request, "hand-in", kind.gets, lambda end: self._delivered(end, done, truck))
        return self._finished(site, done, truck)

    def _needs_an_end(self, request: Request, action: Action, content: Content, truck: Truck) -> bool:
        if action == "take" and request.id in self._carriers:
            return False
        partners = self._partners[action, pool_of(request)]
        # The first half of a street turn takes no stop if its empty is on board already.
        has_two_halves = truck.max_stops != 1 or (action == "take" and bool(truck.under_way and truck.under_way.load))
        return not (content == "empty" and has_two_halves and len(partners) > (request.id in partners))

    def _by_best_end(
        self, request: Request, action: Action, content: Content, outcome: Callable[[_End], _Outcome]
    ) -> _Outcome:
        outcomes = [outcome(self._end(exchange)) for exchange in exchanges_for(request, action, content, self._depots)]
        self._trials -= len(outcomes)
        if not outcomes:
            lack = "gives it an empty" if action == "take" else "takes its empty"
            return f"no depot {lack}, and no street turn is possible; mark a depot, or name its {END_KEYS[action]}"
        times = [time for time in outcomes if not isinstance(time, str)]
        return min(times) if times else _all_of([why for why in outcomes if isinstance(why, str)])

    def _end(self, exchange: Exchange) -> _End:
        site = self._sites[exchange.site]
        timing = timing_at(exchange, site)
        own = "its appointment closes" if exchange.action == "take" else "its cut-off is"
        return _End(exchange, timing, site.turn, "the site closes" if timing.latest == site.closes else own)

    def _fetched(self, end: _End, truck: Truck) -> _Outcome:
        """When the truck can be at the request's site with the box from this end."""
        home, hub, site = truck.home or "", end.timing.site, end.exchange.request.site
        out, onward = self._fastest.leaving(home, hub), self._fastest.leaving(hub, site)
        if math.inf in (out, onward):
            return "no road leads from {} to {}".format(*((home, hub) if out == math.inf else (hub, site)))
        left = self._left(end, truck.start + out)
        return left if isinstance(left, str) else left + onward

    def _delivered(self, end: _End, done: float, truck: Truck) -> _Outcome:
        """When the route can have ended, if the box goes to this end."""
        hub, site = end.timing.site, end.exchange.request.site
        if (leg := self._fastest.reaching(hub, site)) == math.inf:
            return f"no road leads from {site} to {hub}"
        left = self._left(end, done + leg)
        return left if isinstance(left, str) else self._finished(hub, left, truck, f"after {described(end.exchange)}, ")

    def _left(self, end: _End, arrival: float) -> _Outcome:
        service, earliest, latest = end.timing.service, end.timing.earliest, end.timing.latest
        if earliest > latest + TOLERANCE:
            opens, closes = format_apart(earliest, latest)
            return f"{described(end.exchange)} cannot start before {opens}, and {end.closing} {closes}"
        if self._is_late(arrival, latest):
            at, closes = format_apart(arrival, latest)
            return f"for {described(end.exchange)}, earliest arrival {at}, {end.closing} {closes}"
        return max(arrival, earliest) + service + end.turn

    def _finished(self, site: str, done: float, truck: Truck, after: str = "") -> _Outcome:
        finish = truck.finish or truck.home or ""
        end = done + (self._fastest.reaching(finish, site) if truck.returns else 0)
        if end == math.inf:
            return f"no road leads from {site} to {finish}"
        if truck.end is None or not self._is_late(end, truck.end):
            return end
        at, limit = format_apart(end, truck.end)
        return f"{after}earliest {f'return to {finish}' if truck.returns else 'end'} {at}, the shift ends {limit}"

    def _is_late(self, time: float, limit: float) -> bool:
        """A truck that is late on average may still keep the limit on risk."""
        return not self._is_uncertain and surely_exceeds(time, limit)


def _all_of(reasons: Sequence[str]) -> str:
    distinct = list(dict.fromkeys(reasons))
    others = len(distinct) - _MOST_NAMED
    return "; ".join(distinct[:_MOST_NAMED]) + (f"; and likewise for {others:,} more" if others > 0 else "")
