"""Both laws against brute force over the same days, with requests' own limits and with the drivers' rules."""

import functools
import math
import random

import numpy as np
import pytest

import drayage
from support.brute_force import optimum
from support.claims import SCALE, assert_proven
from support.devices import without
from support.imagined_plan import FIXINGS, false_proofs, relying_on
from support.random_driver_days import HOURS, random_day_under_way, random_network_driver_day, random_port_driver_day
from support.random_network_days import OBSTACLES

LAWS = ("normal", "empirical")
METHODS = ("auto", without("primal heuristics", "listing"))
# Brute force tries every timetable, so days with hours have the second and smaller size.
KINDS = {
    "port": (random_port_driver_day, (5, 3), (4, 2)),
    "network": (random_network_driver_day, (3, 2), (2, 1)),
    "under way": (random_day_under_way, (2, 1), (2, 1)),
}


def history(minutes, draw):
    """Seven synthetic days, skewed to the right, with one period or with three."""
    starts, random = draw.choice([[0], [0, 70, 150]]), np.random.default_rng(draw.getrandbits(32))
    rush = random.uniform(0.8, 1.2, (len(starts), *minutes.shape))
    noise = random.normal(0, 1, (7, 1, 1, 1)) + random.normal(0, 1, (7, *rush.shape))
    return {"from": starts, "minutes": minutes * rush * np.exp(draw.choice([0.1, 0.2]) * noise)}


def tightened(day, draw):
    """The requests, most with a window that closes soon after the best plan for mean times is there."""
    starts = {stop.request: stop.start for route in drayage.solve(day).routes for stop in route.stops}
    for request in day.requests:
        is_tight = request.id in starts and not request.windows and draw.random() < 0.8
        yield request.replace(latest=starts[request.id] + draw.uniform(3, 20)) if is_tight else request


@functools.cache
def solved(kind, law, seed, has_own_limits, has_hours):
    draw, (random_day, *sizes) = random.Random(f"{kind} {seed}"), KINDS[kind]
    lacking = (*OBSTACLES, "roster", "odd units", "round times", *(() if has_hours else HOURS))
    day = random_day(seed, having=("windows", "ways out"), without=lacking, size=sizes[has_hours])
    requests, limits = list(tightened(day, draw)), [None, 0.02, 0.3, 0.6] if has_own_limits else [None]
    risk = {"epsilon": draw.choice([0.05, 0.1, 0.2]), "constraint": draw.choice(["joint", "single"])}
    risk |= {"law": law, "samples": draw.choice([0, 300]), "seed": seed}
    is_truncated = law == "normal" and risk["constraint"] == "joint" and draw.random() < 0.2
    problem = day.replace(
        requests=[request.replace(epsilon=draw.choice(limits)) for request in requests],
        fleet=[t.replace(latest_start=t.latest_start and min(t.latest_start, t.start + 50)) for t in day.fleet],
        travel={"observations": history(day.travel.minutes, draw), "km": day.travel.km},
        risk=risk | {"truncate": is_truncated},
    )
    return problem, optimum(problem)


def days(kind, law, has_own_limits, has_hours):
    return [solved(kind, law, seed, has_own_limits, has_hours) for seed in range(4 * SCALE)]


@pytest.mark.parametrize("has_hours", [False, True], ids=["no hours", "hours"])
@pytest.mark.parametrize("has_own_limits", [False, True], ids=["one limit", "own limits"])
@pytest.mark.parametrize("law", LAWS)
@pytest.mark.parametrize("kind", KINDS)
def test_the_optimum_is_that_of_brute_force(kind, law, has_own_limits, has_hours):
    for problem, best in days(kind, law, has_own_limits, has_hours):
        for method in METHODS:
            assert_proven(problem, drayage.solve(problem, method=method), best)


@pytest.mark.parametrize("law", LAWS)
def test_own_limits_and_hours_bind_on_those_days(law):
    hours = dict.fromkeys(["latest_start", "max_duration", "max_driving", "breaks"])
    changes = (
        lambda day: day.replace(requests=[request.replace(epsilon=None) for request in day.requests]),
        lambda day: day.replace(fleet=[truck.replace(**hours) for truck in day.fleet]),
    )
    for change in changes:
        assert any(optimum(change(day)) != pytest.approx(best, rel=0.02) for day, best in days("port", law, True, True))


@pytest.mark.parametrize("fixing", FIXINGS)
@pytest.mark.parametrize("law", LAWS)
def test_no_bound_passes_an_imagined_plan(law, fixing):
    both = days("port", law, False, False) + days("port", law, True, True)
    feasible = [(problem, best) for problem, best in both if 0 < best < math.inf]
    assert feasible
    assert not list(false_proofs(feasible, relying_on(fixing)))
