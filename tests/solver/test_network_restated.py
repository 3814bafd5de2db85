"""What the two kinds of day have in common: a port day can be written as a network day, and both pay for distance."""

import math
import random

import drayage
from support.brute_force import optimum
from support.cargo import EXCHANGES
from support.claims import SCALE, assert_proven
from support.devices import without
from support.imagined_plan import HEURISTICS
from support.random_days import random_day
from support.random_network_days import random_km

# Under these features the two kinds of day differ.
UNLIKE = ("wild roads", "missing roads", "ties", "uncertain", "trips", "demand")


def twins(seed):
    """A port day with straight roads, any number of trips and waiting no dearer than driving, and its network day."""
    day = random_day(seed, without=UNLIKE)
    costs = day.costs.replace(waiting=min(day.costs.waiting, day.costs.driving))
    port_day = day.replace(costs=costs, fleet=[truck.replace(max_trips=len(day.requests)) for truck in day.fleet])

    def with_ends(request):
        sides = zip(("origin", "destination"), zip(*map(EXCHANGES.get, request.ways()), strict=True), strict=True)
        return request.replace(**{key: day.port for key, contents in sides if set(contents) - {None, "empty"}})

    return port_day, day.replace(
        port=None,
        costs=costs,
        sites=[site.replace(depot=site.id == day.port) for site in day.sites],
        requests=[with_ends(request) for request in day.requests],
        fleet=[truck.replace(home=day.port) for truck in day.fleet],
    )


def test_a_port_day_has_the_same_optimum_as_a_network_day():
    for seed in range(20 * SCALE):
        port_day, network_day = twins(seed)
        plan = drayage.solve(port_day)
        assert plan.status in ("optimal", "infeasible"), port_day.name
        assert_proven(network_day, drayage.solve(network_day), plan.cost if plan.status == "optimal" else math.inf)


def test_port_days_that_pay_for_distance_are_solved_as_by_brute_force():
    for seed in range(10 * SCALE):
        draw, day = random.Random(seed), random_day(seed, without=("odd units",), size=(5, 3 + seed % 2))
        travel = day.travel.replace(km=random_km(draw, len(day.sites)))
        problem = day.replace(travel=travel, costs=day.costs.replace(km=draw.choice([0.3, 1, 2])))
        best = optimum(problem)
        for method in ("auto", without(*HEURISTICS), without("lns")):
            assert_proven(problem, drayage.solve(problem, method=method), best)
