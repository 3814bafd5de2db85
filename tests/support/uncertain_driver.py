"""A driver's day under uncertain travel: every start, every placement of breaks and every window."""

import itertools
import math
from typing import NamedTuple

import numpy as np

from drayage._traffic.compiled import compile_traffic
from drayage._traffic.walk import Walk
from support import legs
from support.driver import Driver
from support.legs import TOLERANCE, at_most


def driver_for(problem, truck):
    return (UncertainDriver if problem.travel.is_uncertain else Driver)(problem, truck)


class Stop(NamedTuple):
    site: int
    service: float = 0.0
    earliest: float = -math.inf
    latest: float = math.inf
    epsilon: float = 0.0
    pause: float = 0.0


class Way(NamedTuple):
    start: float
    stops: tuple
    rested_at: float
    """The expected driving up to the last break."""
    driving: float = 0.0
    waiting: float = 0.0


class UncertainDriver:
    """Stands in for `Driver`. Under the empirical law it drives the product's drawn days with sums of its own.

    The moments of the normal law, and the sampling of both, are the product's. Other tests hold those to references.
    """

    def __init__(self, problem, truck):
        self.truck, self.risk, self.traffic = truck, problem.risk, compile_traffic(problem)
        self.rates, self.km = legs.rates(problem, truck), legs.kilometres(problem, truck)
        self.home = [site.id for site in problem.sites].index(problem.port or truck.home)
        self.legs = {}

    def leave(self):
        truck = self.truck
        last = min(truck.start if truck.latest_start is None else truck.latest_start, at_most(truck.end))
        starts = np.arange(truck.start, last + TOLERANCE, 15).tolist()
        return [Way(start, (Stop(self.home),), -truck.under_way.driven if truck.under_way else 0) for start in starts]

    def work(self, ways, minutes):
        def longer(stops):
            return (*stops[:-1], stops[-1]._replace(service=stops[-1].service + minutes))

        return [way._replace(stops=longer(way.stops)) for way in ways]

    def visit(self, ways, _, site, earliest, latest, service, epsilon=None):
        stop, rule = Stop(site, service, earliest, latest, epsilon or 0), self.truck.breaks
        longer = [] if earliest > latest + TOLERANCE else [self._after(way, stop) for way in ways]
        if rule and longer:
            rested = (self._after(way, stop._replace(pause=rule.minutes)) for way in ways)
            longer += [way._replace(rested_at=way.driving) for way in rested if way]
        return list(filter(None, longer))

    def finish(self, ways, _, site):
        def ended(way):
            end = min(at_most(self.truck.end), way.start + at_most(self.truck.max_duration))
            if site is None:
                return self._after(way._replace(rested_at=math.inf), Stop(way.stops[-1].site, latest=end))
            return self._after(way, Stop(site, latest=end))

        whole = sorted(filter(None, map(ended, ways)), key=self._cost)
        return next((self._cost(way) for way in whole if self.traffic.core.confirms(way.start, _walk(way))), math.inf)

    def undominated(self, ways):
        return ways

    def _after(self, way, stop):
        way = way._replace(stops=(*way.stops, stop))
        minutes = self._on_drawn_days(way) if self.traffic.days else self._by_moments(way)
        if minutes is None or minutes[0] > at_most(self.truck.max_driving) + TOLERANCE:
            return None
        if self.truck.breaks and minutes[0] - way.rested_at > self.truck.breaks.after + TOLERANCE:
            return None
        return way._replace(driving=minutes[0], waiting=minutes[1])

    def _by_moments(self, way):
        minutes = self.traffic.core.drive(way.start, _walk(way))
        return minutes and (minutes[0], minutes[1] + sum(stop.pause for stop in way.stops))

    def _on_drawn_days(self, way):
        days, changes = np.arange(len(self.traffic.days)), self.traffic.law.starts[1:]
        now, missed, driving, waiting = np.full(len(days), way.start), False, 0.0, 0.0
        for before, stop in itertools.pairwise(way.stops):
            leg = self._leg(before.site, stop.site)[np.searchsorted(changes, now + TOLERANCE, side="right"), days]
            if np.isinf(leg).any():
                return None
            ready = now + leg + stop.pause
            is_late = ready > stop.latest + TOLERANCE
            if self.risk.constraint == "joint" and not stop.epsilon:
                is_late = missed = missed | is_late
            if is_late.mean() > (stop.epsilon or self.risk.epsilon):
                return None
            now = np.maximum(ready, stop.earliest) + stop.service
            driving, waiting = driving + leg.mean(), waiting + stop.pause + np.maximum(stop.earliest - ready, 0).mean()
        return float(driving), float(waiting)

    def _leg(self, *arc):
        if arc not in self.legs:
            periods = range(len(self.traffic.law.starts))
            self.legs[arc] = np.array([self.traffic.days.minutes(period, *arc) for period in periods])
        return self.legs[arc]

    def _cost(self, way):
        rates, km = self.rates, sum(self.km[a.site][b.site] for a, b in itertools.pairwise(way.stops))
        cost = self.truck.fixed_cost + rates.driving * way.driving + rates.waiting * way.waiting
        return cost + rates.km * km + rates.service * sum(stop.service for stop in way.stops)


def _walk(way):
    """A break is a stop of its own at the same site, which is not how the product takes it."""
    stops = []
    for stop in way.stops:
        if stop.pause:
            stops.append((stop.site, stop.pause, -math.inf, math.inf, 0))
        stops.append(stop[:-1])
    return Walk(stops)
