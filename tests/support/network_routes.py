"""The cheapest routes of a small network day with fixed times, by a search over every state of a truck."""

import collections
import math

from support import legs
from support.legs import TOLERANCE, at_most
from support.network_moves import Moves, State


def cheapest_network_routes(problem, truck):
    """For each set of requests, as bits, the cost of the cheapest route that serves it."""
    moves, minutes, km, rates = Moves(problem, truck), legs.minutes(problem), legs.kilometres(problem), problem.costs
    finish, end = moves.sites[truck.finish or truck.home], at_most(truck.end) + TOLERANCE
    # A place is a site, and whether a call is under way there. Each has the times and costs of the ways to reach it.
    reached = collections.defaultdict(lambda: collections.defaultdict(list))
    reached[State()][moves.sites[truck.home], False].append((truck.start, truck.fixed_cost))
    cheapest = {}

    def drive(origin, destination):
        leg = minutes[origin][destination]
        return leg, math.inf if leg == math.inf else rates.driving * leg + rates.km * km[origin][destination]

    while reached:
        least = min(map(_progress, reached))
        for state in [state for state in reached if _progress(state) == least]:
            for (site, is_calling), ways in reached.pop(state).items():
                ways = _undominated(ways, rates.waiting)
                turn = problem.sites[site].turn if is_calling else 0
                if state.served and not state.load:
                    leg, price = drive(site, finish if truck.returns else site)
                    for now, cost in ways:
                        if now + turn + leg <= end and cost + price < cheapest.get(state.served, math.inf):
                            cheapest[state.served] = cost + price
                for step, after in moves[state]:
                    leg, price = drive(site, step.site)
                    pause = 0 if step.is_exchange and step.site == site else turn
                    for now, cost in ways if leg < math.inf else ():
                        arrival = now + pause + leg
                        start = max(arrival, step.earliest)
                        if start <= step.latest + TOLERANCE and start <= end:
                            way = start + step.service, cost + price + rates.waiting * (start - arrival)
                            reached[after][step.site, step.is_exchange].append(way)
    return cheapest


def _progress(state):
    """Every move raises this, so all ways to a state are known before it is left."""
    return 3 * state.served.bit_count() + sum(1 if box.is_promised else -1 for box in state.load)


def _undominated(ways, waiting):
    """A way is dropped if an earlier one is no dearer even after paying to wait for it."""
    kept = []
    for now, cost in sorted(ways):
        if not kept or cost < kept[-1][1] + waiting * (now - kept[-1][0]):
            kept.append((now, cost))
    return kept
