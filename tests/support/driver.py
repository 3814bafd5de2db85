"""A driver's day under fixed times: every placement of breaks, every window, and the best time to leave."""

import math
from operator import le
from typing import NamedTuple

from support import legs
from support.legs import TOLERANCE, at_most


class Way(NamedTuple):
    """One way to drive some stops. Its times are those of leaving at `start`, and `delay` tells of leaving later."""

    now: float
    paid: float
    """All costs but that of `idle`."""
    idle: float
    """The minutes of waiting for windows to open. Each minute of leaving later saves one of them."""
    delay: float
    """How much later the truck may leave and still keep every window so far."""
    driving: float
    unrested: float
    """The minutes of driving since the last break."""


class Driver:
    def __init__(self, problem, truck):
        self.truck, self.rates = truck, legs.rates(problem, truck)
        self.minutes, self.km = legs.minutes(problem), legs.kilometres(problem, truck)
        self.end, self.most_driving = at_most(truck.end) + TOLERANCE, at_most(truck.max_driving) + TOLERANCE
        self.most_unrested = truck.breaks.after + TOLERANCE if truck.breaks else math.inf
        self.most_on_duty = at_most(truck.max_duration) + TOLERANCE
        self.delay = 0 if truck.latest_start is None else truck.latest_start - truck.start

    def leave(self):
        driven = self.truck.under_way.driven if self.truck.under_way else 0
        return [Way(self.truck.start, self.truck.fixed_cost, 0.0, self.delay, 0.0, driven)]

    def work(self, ways, minutes):
        """After a turn."""
        price = self.rates.service * minutes
        return [Way(now + minutes, paid + price, *rest) for now, paid, *rest in ways] if minutes else ways

    def visit(self, ways, origin, site, earliest, latest, service, _epsilon=None):
        """After driving to a stop and serving it, with and without a break on arrival."""
        leg, rates, longer = self.minutes[origin][site], self.rates, []
        if leg == math.inf:
            return longer
        price = rates.driving * leg + rates.km * self.km[origin][site] + rates.service * service
        for way in ways:
            now, paid, idle, delay, driving, unrested = way
            if driving + leg > self.most_driving or unrested + leg > self.most_unrested:
                continue
            pauses = [(0, unrested + leg), *self.breaks(way, origin, site, earliest)] if self.truck.breaks else [(0, 0)]
            for pause, tired in pauses:
                ready = now + leg + pause
                start = max(ready, earliest)
                if start <= latest + TOLERANCE and start + service <= self.end:
                    waited = idle + (start - ready)
                    later = delay and min(delay, waited + max(latest - start, 0))
                    cost = paid + price + rates.waiting * pause
                    longer.append(Way(start + service, cost, waited, later, driving + leg, tired))
        return longer

    def breaks(self, way, origin, site, earliest):
        """The breaks on offer at a stop, as minutes and the driving left unrested. Tests plant faults here."""
        return [(self.truck.breaks.minutes, 0)]

    def finish(self, ways, origin, site):
        """The least cost of ending the day at `site`, or on the spot if that is None. Infinity if no way can."""
        if site is not None:
            # A break on arrival is of no use here, so it does no harm that one is tried.
            ways = self.visit(ways, origin, site, -math.inf, math.inf, 0)
        least = math.inf
        for way in ways:
            # Leaving later by no more than the idle time does not move the end of the day.
            saved = min(way.delay, way.idle)
            if way.now <= self.end and way.now - self.truck.start - saved <= self.most_on_duty:
                least = min(least, way.paid + self.rates.waiting * (way.idle - saved))
        return least

    def undominated(self, ways):
        """Of ways to the same point, drops each that another beats or equals in all that matters from there on."""
        if len(ways) < 2:
            return ways
        kept = {}
        for marks, way in sorted((self._marks(way), way) for way in ways):
            if not any(all(map(le, other, marks)) for other in kept):
                kept[marks] = way
        return list(kept.values())

    def _marks(self, way):
        """Less is better in each. The cost is net of what waiting would have cost in the same time."""
        busy = way.now - way.idle
        marks = way.now, way.paid - self.rates.waiting * busy, way.unrested
        marks += (busy, -way.delay) if self.delay else ()
        return marks if self.truck.max_driving is None else (*marks, way.driving)
