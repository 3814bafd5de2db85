"""Whatever the checker accepts right on a limit of a network day, the search finds; what it refuses, none returns."""

import itertools
import math
import random

import pytest

import drayage
from support.claims import SCALE, assert_proven
from support.devices import without
from support.legs import TOLERANCE

METHODS = ("auto", without("lns", "enumeration", "cuts"), without("lns", work_before_listing=0))
LIMITS = ("appointment", "latest", "cut-off", "closes", "end", "end of an open route", "max_weight", "capacity")
SITES = ("home", "pier", "A", "B", "stack", "finish")


def chain(draw, limit, excess, magnitude):
    """One-way roads join `SITES`. Two imports are taken at the pier and unloaded, and the stack gets their empties.

    The only truck serves both or neither, and one of its sums exceeds `limit` by `excess(sum)`.
    """
    legs, turns, services, amounts = ([round(magnitude * draw.uniform(10, 50), 6) for _ in range(5)] for _ in range(4))
    minutes = [[legs[a] if b == a + 1 else 0 if a == b else None for b in range(6)] for a in range(6)]
    # Both boxes take equally long at each end, so the order within a call changes no sum.
    taking, handing = {"site": "pier", "service": services[2]}, {"site": "stack", "service": services[3]}
    sites = {name: {"id": name} for name in SITES}
    sites["pier"]["turn"], sites["stack"]["turn"] = turns[:2]
    requests = [
        {"id": name, "site": name, "type": "DLSWO", "origin": taking, "destination": handing, "service": service}
        | {"weight": amount, "demand": amount}
        for name, service, amount in zip("AB", services, amounts, strict=False)
    ]
    truck = {"home": "home", "start": 360, "count": 1}
    truck |= {"returns": False} if limit == "end of an open route" else {"finish": "finish"}
    at_pier, at_stack = [legs[0], services[2], services[2], turns[0]], [legs[3], services[3], services[3], turns[1]]
    times = list(itertools.accumulate([360, *at_pier, legs[1], services[0], legs[2], services[1], *at_stack, legs[4]]))
    record, key, total = {
        "appointment": (taking, "latest", times[2]),
        "latest": (requests[1], "latest", times[7]),
        "cut-off": (handing, "latest", times[10]),
        "closes": (sites["stack"], "closes", times[10]),
        "end of an open route": (truck, "end", times[12]),
        "end": (truck, "end", times[13]),
        "max_weight": (truck, "max_weight", amounts[0] + amounts[1]),
        "capacity": (truck, "capacity", amounts[0] + amounts[1]),
    }[limit]
    record[key] = excess(total)
    problem = drayage.Problem(sites=list(sites.values()), requests=requests, fleet=[truck], travel={"minutes": minutes})
    return problem.replace(name=f"{limit} at {record[key]!r}")


def verdict_on_the_route(problem):
    def call(action, site, content):
        return [
            {"request": None, "action": action, "site": site, "box": {"content": content, "request": n}} for n in "AB"
        ]

    stops = [*call("take", "pier", "import"), {"request": "A"}, {"request": "B"}, *call("hand-in", "stack", "empty")]
    verdict = drayage.check(problem, {"status": "unknown", "cost": 0, "routes": [{"stops": stops}]})
    return math.inf if {violation.rule for violation in verdict.violations} - {"cost"} else verdict.cost


@pytest.mark.parametrize("limit", LIMITS)
@pytest.mark.parametrize(("excess", "is_allowed"), [(1e-6, True), (2e-6, False)])
def test_an_excess_of_exactly_a_millionth_is_allowed(limit, excess, is_allowed):
    for seed in range(SCALE):
        problem = chain(random.Random(seed), limit, lambda total: round(total - excess, 6), 1)
        best = verdict_on_the_route(problem)
        assert (best < math.inf) == is_allowed, problem.name
        for method in METHODS:
            assert_proven(problem, drayage.solve(problem, method=method), best)


@pytest.mark.parametrize("limit", LIMITS)
def test_the_search_and_the_checker_agree_to_the_last_bit(limit):
    optima = []
    for seed in range(5 * SCALE):
        draw = random.Random(seed)
        steps, magnitude = seed % 5 - 2, draw.choice([1, 1e4, 1e9, 1e9])
        problem = chain(draw, limit, lambda total: total - TOLERANCE + steps * math.ulp(total), magnitude)  # noqa: B023
        optima.append(verdict_on_the_route(problem))
        for method in METHODS:
            assert_proven(problem, drayage.solve(problem, method=method), optima[-1])
    assert min(optima) < max(optima) == math.inf
