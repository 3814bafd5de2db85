"""The cheapest routes of a tiny network day under any travel: `check` judges every order of stops."""

import math

import drayage
from support.network_moves import Moves


def cheapest_checked_routes(problem, truck):
    """For each set of requests, as bits, the cost of the cheapest route that serves it."""
    moves = Moves(problem, truck)
    listed = [route for state in moves.first_states for route in _routes(moves, state, [])]
    # One plan holds all the routes, so that the law of travel is compiled once. Only faults of single routes count.
    plan = {"status": "unknown", "cost": 0, "routes": [{"stops": stops} for _, stops in listed]}
    verdict = drayage.check(problem.replace(fleet=[truck]), plan)
    refused = {violation.route for violation in verdict.violations}
    cheapest = {}
    for index, ((served, _), route) in enumerate(zip(listed, verdict.routes, strict=True)):
        if index not in refused and route.cost < cheapest.get(served, math.inf):
            cheapest[served] = route.cost
    return cheapest


def _routes(moves, state, stops):
    if moves.may_end(state):
        yield state.served, stops
    for step, after in moves[state]:
        yield from _routes(moves, after, [*stops, step.stop])
