"""The optimum of a small day, by trying everything. With fixed times it shares no rule with the product."""

import functools
import itertools
import math

from scipy.optimize import milp

from drayage._traffic.compiled import compile_traffic
from support import legs
from support.cargo import EXCHANGES, fits
from support.checked_routes import cheapest_checked_routes
from support.legs import TOLERANCE, at_least, at_most
from support.network_routes import cheapest_network_routes


def optimum(problem):
    """The cost of the cheapest plan; infinity if there is none."""
    requests = problem.requests
    plans = {0: 0.0}
    for truck in problem.fleet:
        routes = cheapest_routes(problem, truck)
        for _ in range(len(requests) if truck.count is None else min(truck.count, len(requests))):
            before = dict(plans)
            for (served, cost), (added, extra) in itertools.product(before.items(), routes.items()):
                if not served & added and cost + extra < plans.get(served | added, math.inf):
                    plans[served | added] = cost + extra
            if plans == before:
                break
    penalties = [math.inf if request.penalty is None else request.penalty for request in requests]
    return min(cost + sum(p for i, p in enumerate(penalties) if not served >> i & 1) for served, cost in plans.items())


def optimum_by_mip(problem):
    """Brute force lists the routes, and SciPy chooses among them."""
    count, kinds = len(problem.requests), len(problem.fleet)
    columns = [(1 << i, r.penalty) for i, r in enumerate(problem.requests) if r.penalty is not None]
    for kind, truck in enumerate(problem.fleet):
        columns += [(served | 1 << count + kind, cost) for served, cost in cheapest_routes(problem, truck).items()]
    if not columns:
        return math.inf
    rows = [[bits >> row & 1 for bits, _ in columns] for row in range(count + kinds)]
    limits = [1] * count + [0] * kinds, [1] * count + [count if t.count is None else t.count for t in problem.fleet]
    result = milp([cost for _, cost in columns], constraints=(rows, *limits), integrality=1, options={"mip_rel_gap": 0})
    assert result.status in (0, 2), result.message
    return result.fun if result.success else math.inf


def cheapest_routes(problem, truck):
    """For each set of requests, as bits, the cost of the cheapest route that serves it."""
    if problem.port is not None:
        return _cheapest_port_routes(problem, truck)
    return (cheapest_checked_routes if problem.travel.is_uncertain else cheapest_network_routes)(problem, truck)


def _cheapest_port_routes(problem, truck):
    sites = {site.id: index for index, site in enumerate(problem.sites)}
    port = sites[problem.port]
    drive, confirms = _clock(problem, truck.start)
    home = (port, 0.0, -math.inf, at_most(truck.end))
    km, cheapest = legs.kilometres(problem), {}

    def grow(stops, served, trip, demand, trips):
        if trip and (times := drive([*stops, home])):
            cost = truck.fixed_cost + problem.costs.driving * times[0] + problem.costs.waiting * times[1]
            cost += problem.costs.km * sum(km[a[0]][b[0]] for a, b in itertools.pairwise([*stops, home]))
            if cost < cheapest.get(served, math.inf) and confirms([*stops, home]):
                cheapest[served] = cost
        if served.bit_count() >= at_most(truck.max_stops) or trips > truck.max_trips:
            return
        if trip:
            grow([*stops, (port, truck.turn, -math.inf, math.inf)], served, (), 0, trips + 1)
        for index, request in enumerate(problem.requests):
            if served >> index & 1 or demand + request.demand > at_most(truck.capacity) + TOLERANCE:
                continue
            if not set(request.needs) <= set(truck.skills):
                continue
            for code, service in request.ways().items():
                longer = [*stops, (sites[request.site], service, at_least(request.earliest), at_most(request.latest))]
                boxes = (*trip, (code, request.size, request.line))
                if can_carry(boxes, truck.slots) and drive(longer):
                    grow(longer, served | 1 << index, boxes, demand + request.demand, trips)

    grow([(port, 0.0, -math.inf, math.inf)], 0, (), 0, 1)
    return cheapest


@functools.cache
def can_carry(trip, slots):
    """Whether some load from the port allows the trip, a tuple of (type, size, line)."""
    wanted = [(EXCHANGES[code][0], size, line) for code, size, line in trip if EXCHANGES[code][0]]
    loads = (load for count in range(slots + 1) for load in itertools.combinations(wanted, count))
    return any(_carries(list(load), trip, slots) for load in loads)


def _carries(load, trip, slots):
    for code, size, line in trip:
        gives, gets = EXCHANGES[code]
        if not fits(load, slots) or (gives and (gives, size, line) not in load):
            return False
        if gives:
            load.remove((gives, size, line))
        if gets:
            load.append((gets, size, line))
    return fits(load, slots)


def _clock(problem, start):
    """Two functions of (site, service, earliest, latest) stops: driving and waiting or None, and sampling's verdict."""
    if problem.travel.is_uncertain:
        traffic = compile_traffic(problem).core
        return functools.partial(traffic.drive, start), functools.partial(traffic.confirms, start)
    minutes = legs.minutes(problem)

    def drive(stops):
        now, driving, waiting = start, 0.0, 0.0
        for (origin, *_), (site, service, earliest, latest) in itertools.pairwise(stops):
            now, driving = now + minutes[origin][site], driving + minutes[origin][site]
            if now > latest + TOLERANCE or now == math.inf:
                return None
            waiting += max(earliest - now, 0)
            now = max(now, earliest) + service
        return driving, waiting

    return drive, lambda stops: True
