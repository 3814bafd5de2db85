"""Cuts a route into what is fixed at a given time, and what may still change."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from drayage._checking.ends import exchanges_for, timing_at
from drayage._model.plan import Box, Route, Stop
from drayage._model.problem import Problem
from drayage._model.request import windows_of
from drayage._model.times import TOLERANCE
from drayage._model.truck import Truck
from drayage._under_way.cargo import alike, identity, is_wanted


class Cut(NamedTuple):
    """If the truck `is_back`, or on its way there, the last of `done` is a halt at the end of its route."""

    done: list[Stop]
    rest: list[Stop]
    is_back: bool


def times_of(stop: Stop) -> tuple[float, float, float]:
    """The arrival, start and departure of a stop that has them."""
    return stop.arrival or 0.0, stop.start or 0.0, stop.departure or 0.0


def halt(site: str | None, times: tuple[float, float, float], load: Sequence[Box], *, after_break: bool) -> Stop:
    """A truck stands at a site. Until the start it waits, and from then until the departure it is off work."""
    stood: dict[str, Any] = dict(zip(("arrival", "start", "departure"), times, strict=True))
    return Stop(request=None, site=site, load=tuple(load), after_break=after_break, done=True, **stood)


def is_halt(stop: Stop) -> bool:
    return stop.request is None and stop.action is None


def has_left(route: Route, truck: Truck | None, now: float, delay: float) -> bool:
    is_under_way = truck is not None and truck.under_way is not None
    return is_under_way or (route.start or 0) + delay < now or any(stop.done for stop in route.stops)


def with_ending(route: Route, truck: Truck) -> list[Stop]:
    """The stops, and after them a halt where the route ends."""
    last = route.stops[-1] if route.stops else None
    site, left = (last.site, times_of(last)[2]) if last else (truck.home, route.start or 0.0)
    finish, end = (truck.finish or truck.home) if truck.returns else site, route.end or 0.0
    return [*route.stops, halt(finish, (left if finish == site else end, end, end), (), after_break=False)]


class Cutter:
    """A truck that runs late is where the plan had it `delay` minutes ago, but no further back than when that plan was
    `made`.

    With `is_record`, the stops that are marked as done stay exactly as they are.
    """

    def __init__(self, day: Problem, now: float, made: float, *, is_record: bool) -> None:
        self._now, self._made, self._is_record = now, made, is_record
        self._requests = {request.id: request for request in day.requests}
        self._sites = {site.id: site for site in day.sites}
        self._depots = [site.id for site in day.sites if site.depot]

    def cut(self, route: Route, truck: Truck, delay: float) -> Cut:
        """For a truck that has left."""
        stops, start = with_ending(route, truck), route.start or 0.0
        marked = max((position + 1 for position, stop in enumerate(route.stops) if stop.done), default=0)
        if not marked and not self._is_past(start, delay):
            waits = halt(truck.home, (start, start + delay, start + delay), route.load, after_break=False)
            return Cut([waits] if delay else [], stops[:-1], False)
        ahead = (at for at, stop in enumerate(stops) if not self._is_past(times_of(stop)[2], delay))
        first = next(ahead, len(stops) - 1)
        last = first + 1
        if first < marked:
            last = marked
        else:
            while stops[first].action and stops[last].action and stops[last].site == stops[first].site:
                last += 1
        before, present = stops[first - 1] if first else None, stops[first:last]
        has_moved = present[0].site != (before.site if before else truck.home)
        skipped: list[Stop] = []
        if last == len(stops):
            present = [self._ending(present[0], truck, delay, has_moved)]
        elif not (self._is_record and first < marked):
            present, skipped = self._revised(route, first, last, truck, delay, has_moved)
        done = [stop if stop.done else _as_done(stop) for stop in (*stops[:first], *present)]
        return Cut(done, [*skipped, *stops[last:-1]], last == len(stops))

    def _is_past(self, time: float, delay: float) -> bool:
        return time + delay < self._now or time < self._made

    def _ending(self, ending: Stop, truck: Truck, delay: float, has_moved: bool) -> Stop:
        arrival, end, _ = times_of(ending)
        free = max(end + delay, self._now)
        has_rested = truck.breaks is not None and free - (end + delay) >= truck.breaks.minutes
        return halt(ending.site, (arrival + delay * has_moved, end + delay, free), (), after_break=has_rested)

    def _revised(
        self, route: Route, first: int, last: int, truck: Truck, delay: float, has_moved: bool
    ) -> tuple[list[Stop], list[Stop]]:
        """Moves the present stop or call by the delay, and skips what has not begun and is no longer wanted."""
        stops, load = route.stops[first:last], route.stops[first - 1].load if first else route.load
        now, (arrival, start, _) = self._now, times_of(stops[0])
        # A wait that still lies ahead takes up a delay.
        not_before = start + delay if start <= now else arrival + delay + _pause(truck, stops[0].after_break)
        has_begun = self._is_past(start, delay)
        arrival += delay * (has_moved and not self._is_past(arrival, delay))
        made: list[Stop] = []
        skipped: list[Stop] = []
        rests = False
        for stop in stops:
            _, start, departure = times_of(stop)
            rests |= stop.after_break
            if has_begun and stop is stops[0]:
                stop = stop.model_copy(update={"departure": departure + delay})
            else:
                ready = max(start, not_before, arrival + _pause(truck, rests))
                is_crowded = stop.action == "take" and any(other.action == "hand-in" for other in skipped)
                if is_crowded or not (terms := self._terms(stop, load, ready, route.stops[:first])):
                    skipped.append(stop.model_copy(update={"done": False, "after_break": False}))
                    continue
                after = _load_after(stop, load) if skipped else stop.load
                stop = stop.model_copy(update={"arrival": arrival, "after_break": rests, "load": after, **terms})
            made.append(stop)
            arrival, load, rests = times_of(stop)[2], stop.load, False
        if skipped and (not made or arrival < now or skipped[-1].departure == stops[-1].departure):
            site = self._sites.get(stops[-1].site or "")
            turn = site.turn if site and made and made[-1].action else 0.0
            free = max(now, arrival + _pause(truck, rests) + turn)
            made.append(halt(stops[-1].site, (arrival, free, free), load, after_break=rests))
        elif arrival < now:
            made[-1] = made[-1].model_copy(update={"departure": now})
        return made, skipped

    def _terms(self, stop: Stop, load: Sequence[Box], ready: float, past: Sequence[Stop]) -> dict[str, Any] | None:
        """The times of a stop that has not begun, under its request as it is now. None if it is no longer wanted."""
        _, start, departure = times_of(stop)
        minutes, choice = departure - start, stop.choice
        request = self._requests.get(stop.request or (stop.box and stop.box.request) or "")
        if stop.box and stop.action:
            ends = []
            if request and is_wanted(stop.box, request, outbound=stop.action == "take"):
                ends = exchanges_for(request, stop.action, stop.box.content, self._depots)
            if end := min((e for e in ends if e.site == stop.site), key=lambda e: e.choice != choice, default=None):
                ready, choice = max(ready, timing_at(end, self._sites[end.site]).earliest), end.choice
            elif stop.action == "take" or not (_goes_back(stop, past) or (not request and stop.box.content == "empty")):
                return None
        elif stop.request:
            if request is None or request.site != stop.site or stop.type not in request.ways():
                return None
            before, after = list(map(identity, load)), list(map(identity, stop.load))
            moved = [box for box in (*load, *stop.load) if (identity(box) in before) != (identity(box) in after)]
            if not all(alike(box, request) for box in moved):
                return None
            windows = windows_of(request)
            starts = [max(ready, opens) if ready <= closes + TOLERANCE else math.inf for opens, closes in windows]
            best = min(range(len(windows)), key=lambda at: (starts[at], at != choice))
            ready, choice = starts[best] if starts[best] < math.inf else ready, best if request.windows else None
            minutes = request.ways()[stop.type]
        # Times that differ by rounding alone stay as the plan has them.
        if abs(ready - start) < 1e-9 and abs(minutes - (departure - start)) < 1e-9:
            return {"choice": choice}
        return {"choice": choice, "start": ready, "departure": ready + minutes}


def _goes_back(hand_in: Stop, past: Sequence[Stop]) -> bool:
    """Whether the box is handed in where it came on board."""
    name = hand_in.box.request if hand_in.box else None
    there = (stop for stop in past if stop.site == hand_in.site)
    return any(stop.request == name or identity(stop.box) == identity(hand_in.box) for stop in there)


def _pause(truck: Truck, rests: bool) -> float:
    return truck.breaks.minutes if rests and truck.breaks else 0.0


def _load_after(stop: Stop, load: Sequence[Box]) -> tuple[Box, ...]:
    if stop.box is None or stop.action == "take":
        return (*load, stop.box) if stop.box else tuple(load)
    return tuple(box for box in load if identity(box) != identity(stop.box))


def _as_done(stop: Stop) -> Stop:
    return stop.model_copy(update={"done": True, "risk": None, "sampled_risk": None})
