"""Days on which one rule of a network day decides the optimum, with and without the heuristics."""

import pytest

import drayage
from support.brute_force import optimum
from support.claims import SCALE, assert_proven
from support.devices import without
from support.imagined_plan import HEURISTICS
from support.random_network_days import OBSTACLES, random_network_day

METHODS = {"whole": "auto", "pricing": without(*HEURISTICS), "listing": without("lns", work_before_listing=0)}
# These would often keep two boxes from ever riding together.
APART = (*OBSTACLES, "demand", "40 ft", "mixed fleet")
TIMES = ("windows", "shifts", "appointments", "hours")
# The features that each family of days has, and those that it lacks.
FAMILIES = {
    "pairs by weight": (("weights", "repeats", "fixed cost"), (*APART, *TIMES)),
    "calls": (("turns", "shifts", "homes", "shared sites", "service at ends", "waiting cost"), APART),
    "choices of ends": (("lists of ends", "appointments", "hours", "named empties", "dead ends"), ("skills",)),
    "street turns": (("lines", "40 ft", "named empties", "few depots", "penalties"), ("skills",)),
    "alternatives": (("alternatives", "weights", "visits", "named empties"), APART),
    "detours": (("short cuts", "wild roads", "customers as ends", "visits", "windows", "missing roads"), ("skills",)),
    "no time passes": (("ties", "short cuts", "shared sites", "repeats"), (*TIMES, "turns", "service at ends")),
    "fleets": (("mixed fleet", "homes", "finishes", "open routes", "few trucks", "weights", "km", "skills"), ()),
}


@pytest.mark.parametrize("family", FAMILIES)
def test_each_method_finds_and_proves_the_optimum(family):
    having, lacking = FAMILIES[family]
    for seed in range(1000, 1000 + 4 * SCALE):
        problem = random_network_day(seed, having=having, without=lacking, size=(4, None))
        best = optimum(problem)
        for method in METHODS.values():
            assert_proven(problem, drayage.solve(problem, method=method), best)


def test_one_truck_picks_the_best_of_all_routes():
    """With a penalty for each request, the optimum is one long route that nothing else in the plan makes up for."""
    most_requests = 0
    for seed in range(2000, 2000 + 10 * SCALE):
        day = random_network_day(seed, without=("odd units", "mixed fleet", "demand"), size=(4, None))
        requests = [request.replace(penalty=60 + 35 * index) for index, request in enumerate(day.requests)]
        problem = day.replace(requests=requests, fleet=[day.fleet[0].replace(count=1)])
        plan = drayage.solve(problem, method=METHODS["pricing"])
        assert_proven(problem, plan, optimum(problem))
        most_requests = max(most_requests, len(requests) - len(plan.unserved))
    assert most_requests == 4
