"""The cheapest routes of a small network day, by a search over every state of a truck."""

import collections
import math

from support.network_moves import Moves
from support.uncertain_driver import driver_for


def cheapest_network_routes(problem, truck):
    """For each set of requests, as bits, the cost of the cheapest route that serves it."""
    moves, driver = Moves(problem, truck), driver_for(problem, truck)
    finish = moves.sites[truck.finish or truck.home] if truck.returns else None
    # A place is a site, and whether a call is under way there. Each has the ways to reach it.
    reached = collections.defaultdict(lambda: collections.defaultdict(list))
    for state in moves.first_states:
        reached[state][moves.sites[truck.home], False] = driver.leave()
    cheapest = {}

    while reached:
        least = min(map(_progress, reached))
        for state in [state for state in reached if _progress(state) == least]:
            for (site, is_calling), ways in reached.pop(state).items():
                staying = driver.undominated(ways)
                leaving = driver.work(staying, problem.sites[site].turn if is_calling else 0)
                cost = driver.finish(leaving, site, finish) if moves.may_end(state) else math.inf
                if cost < cheapest.get(state.served, math.inf):
                    cheapest[state.served] = cost
                for step, after in moves[state]:
                    before = staying if step.is_exchange and step.site == site else leaving
                    if longer := driver.visit(before, site, *step[:5]):
                        reached[after][step.site, step.is_exchange] += longer
    return cheapest


def _progress(state):
    """Every move raises this, so all ways to a state are known before it is left."""
    return 3 * state.served.bit_count() + sum(1 if box.is_promised else -1 for box in state.load)
