"""The cheapest routes of a small port day, by trying every order of stops."""

import functools
import itertools
import math

from support import legs
from support.cargo import EXCHANGES, fits, pool
from support.legs import TOLERANCE, at_most
from support.uncertain_driver import driver_for


def cheapest_port_routes(problem, truck):
    """For each set of requests, as bits, the cost of the cheapest route that serves it."""
    sites = {site.id: index for index, site in enumerate(problem.sites)}
    port, cheapest = sites[problem.port], {}
    driver = driver_for(problem, truck)
    allowed = [
        (
            1 << index,
            request.demand,
            sites[request.site],
            legs.windows(request),
            (service, request.epsilon),
            (code, pool(request)),
        )
        for index, request in enumerate(problem.requests)
        for code, service in request.ways().items()
        if set(request.needs) <= set(truck.skills)
    ]

    def grow(ways, here, served, trip, demand, trips):
        if trip and (cost := driver.finish(ways, here, port)) < cheapest.get(served, math.inf):
            cheapest[served] = cost
        if not ways or served.bit_count() >= at_most(truck.max_stops) or trips > truck.max_trips:
            return
        if trip and trips < truck.max_trips:
            grow(driver.visit(ways, here, port, -math.inf, math.inf, truck.turn), port, served, (), 0, trips + 1)
        for bit, amount, site, windows, terms, box in allowed:
            if served & bit or demand + amount > at_most(truck.capacity) + TOLERANCE:
                continue
            if can_carry((*trip, box), truck.slots):
                longer = [way for _, *times in windows for way in driver.visit(ways, here, site, *times, *terms)]
                grow(driver.undominated(longer), site, served | bit, (*trip, box), demand + amount, trips)

    grow(driver.leave(), port, 0, (), 0, 1)
    return cheapest


@functools.cache
def can_carry(trip, slots):
    """Whether some load from the port allows the trip, a tuple of (type, pool)."""
    wanted = [(EXCHANGES[code][0], *kind) for code, kind in trip if EXCHANGES[code][0]]
    loads = (load for count in range(slots + 1) for load in itertools.combinations(wanted, count))
    return any(_carries(list(load), trip, slots) for load in loads)


def _carries(load, trip, slots):
    for code, kind in trip:
        gives, gets = EXCHANGES[code]
        if not fits(load, slots) or (gives and (gives, *kind) not in load):
            return False
        if gives:
            load.remove((gives, *kind))
        if gets:
            load.append((gets, *kind))
    return fits(load, slots)
