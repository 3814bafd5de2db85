"""What a truck that has left has used, and what it has left."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from drayage._model.costs import Costs
from drayage._model.plan import Route, Stop
from drayage._model.request import Request
from drayage._model.roads import Roads
from drayage._model.truck import Truck
from drayage._model.under_way import OnBoard, UnderWay
from drayage._under_way.cut import Cut, halt, is_halt, times_of, with_ending


@dataclass(frozen=True)
class Past:
    """The fixed part of a route. Its minutes come from its own times, because its sites may be gone since."""

    route: Route
    truck: Truck
    cut: Cut
    km: float
    demand: float

    @property
    def left(self) -> float:
        return self.route.start or 0.0

    @property
    def site(self) -> str:
        """Where the truck is free."""
        return (self.cut.done[-1].site if self.cut.done else self.truck.home) or ""

    @property
    def free(self) -> float:
        return times_of(self.cut.done[-1])[2] if self.cut.done else self.left

    @property
    def end(self) -> float:
        """When it last worked."""
        return times_of(self.cut.done[-1])[1] if self.cut.is_back else self.free

    @cached_property
    def legs(self) -> list[float]:
        return _legs(self.left, self.cut.done)

    @property
    def driving(self) -> float:
        return sum(self.legs)

    @property
    def waiting(self) -> float:
        return sum(start - arrival for arrival, start, _ in map(times_of, self.cut.done))

    @property
    def service(self) -> float:
        worked = (times_of(stop) for stop in self.cut.done if not is_halt(stop))
        return sum(departure - start for _, start, departure in worked)

    @property
    def driven(self) -> float:
        """The minutes of driving since the last break."""
        return self.stretches[-1]

    @property
    def stretches(self) -> list[float]:
        """The minutes of driving before each break, and since the last."""
        stretches = [self.truck.under_way.driven if self.truck.under_way else 0.0]
        for stop, leg in zip(self.cut.done, self.legs, strict=True):
            stretches[-1] += leg
            stretches += [0.0] * stop.after_break
        return stretches

    def cost(self, rates: Costs) -> float:
        minutes = rates.driving * self.driving + rates.waiting * self.waiting + rates.service * self.service
        return self.truck.fixed_cost + minutes + rates.km * self.km

    def remarks(self, requests: Mapping[str, Request]) -> Iterator[str]:
        """On the requests that it has served, and that have changed or gone since. Each follows the truck's name."""
        for stop in (stop for stop in self.cut.done if stop.request):
            request = requests.get(stop.request or "")
            if request is None and self.truck.capacity is not None:
                yield f"has served {stop.request}, which is gone, so its demand is not taken off the capacity"
            elif request and (request.site != stop.site or stop.type not in request.ways()):
                yield f"has served {request.id} at {stop.site} as {stop.type}; it has changed since, and counts as done"

    def after_a_break(self) -> Self:
        """The same, with a break where the truck is."""
        assert self.truck.breaks
        load = self.cut.done[-1].load if self.cut.done else self.route.load
        rested = self.free + self.truck.breaks.minutes
        pause = halt(self.site, (self.free, rested, rested), load, after_break=True)
        return replace(self, cut=Cut([*self.cut.done, pause], self.cut.rest, False))

    def truck_now(self, load: Sequence[OnBoard]) -> Truck:
        truck, free = self.truck, self.free
        served = [stop.request for stop in self.cut.done if stop.request]
        duration = _less(truck.max_duration, free - self.left)
        is_over = (truck.end is not None and truck.end < free) or (duration == 0 and free > self.left)
        stops_left = None if truck.max_stops is None else max(truck.max_stops - len(served), 0)
        state = {
            "count": 1,
            "home": self.site,
            "finish": (truck.finish or truck.home) if truck.returns else None,
            "start": free,
            "latest_start": None,
            "end": None if truck.end is None else max(truck.end, free),
            "max_duration": duration,
            "max_driving": _less(truck.max_driving, self.driving),
            "max_stops": 0 if is_over or truck.count == 0 else stops_left,
            "capacity": _less(truck.capacity, self.demand),
            "fixed_cost": 0.0,
            "under_way": UnderWay(load=load, driven=min(self.driven, truck.breaks.after if truck.breaks else math.inf)),
        }
        return truck.model_copy(update=state)


def demand_done(cut: Cut, requests: Mapping[str, Request], port: str | None) -> float:
    """At a `port`, the demand of the trips that are over has left the truck."""
    demand = 0.0
    for stop in cut.done:
        if stop.request and stop.request in requests:
            demand += requests[stop.request].demand
        elif stop.request is None and stop.site == port:
            demand = 0.0
    return demand


def km_done(route: Route, truck: Truck, cut: Cut, roads: Roads) -> float:
    """The legs at sites that are gone share, by their minutes, what the route's `km` leave after all the others."""
    stops = with_ending(route, truck)
    known = _known_km(truck, cut.done, roads)
    unknown = np.isnan(known)
    if not unknown.any():
        return float(known.sum())
    planned = _known_km(truck, stops, roads)
    spare = max((route.km or 0.0) - float(np.nansum(planned)), 0.0)
    minutes = np.array(_legs(route.start or 0.0, stops))[np.isnan(planned)].sum()
    share = np.array(_legs(route.start or 0.0, cut.done))[unknown].sum() / minutes if minutes else 1.0
    return float(np.nansum(known) + spare * min(share, 1.0))


def _known_km(truck: Truck, stops: Sequence[Stop], roads: Roads) -> np.ndarray:
    sites = np.array([roads.index.get(name or "", -1) for name in (truck.home, *(stop.site for stop in stops))])
    km = roads.km(sites[:-1], sites[1:])
    return np.where((sites[:-1] < 0) | (sites[1:] < 0) | np.isinf(km), np.nan, km)


def _legs(start: float, stops: Sequence[Stop]) -> list[float]:
    departures = [start, *(times_of(stop)[2] for stop in stops)]
    return [max(times_of(stop)[0] - left, 0.0) for stop, left in zip(stops, departures, strict=False)]


def _less(limit: float | None, used: float) -> float | None:
    return None if limit is None else max(limit - used, 0.0)
