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
from support.imagined_plan import FIXINGS, false_proofs, fix_too_eagerly, relying_on
from support.random_driver_days import HOURS, random_day_under_way, random_network_driver_day, random_port_driver_day
from support.random_network_days import OBSTACLES

LAWS = ("normal", "empirical")
METHODS = ("auto", without("primal heuristics", "listing"))
# Brute force tries every timetable, so days with hours are smaller.
KINDS = {
    "port": (random_port_driver_day, (5, 3), (4, 2)),
    "network": (random_network_driver_day, (3, 2), (2, 1)),
    "under way": (random_day_under_way, (2, 1), (2, 1)),
    # With an odd number of requests in pairs, and dear trucks, the relaxation is fractional.
    "pairs": (random_port_driver_day, (5, 2), (5, 2)),
}


def history(minutes, draw):
    """Seven synthetic days, skewed to the right, with one period or with a rush hour."""
    starts, random = draw.choice([[0], [0, 70, 150]]), np.random.default_rng(draw.getrandbits(32))
    rush = random.uniform(0.7, 1.3, (len(starts), *minutes.shape))
    noise = random.normal(0, 1, (7, 1, 1, 1)) + random.normal(0, 1, (7, *rush.shape))
    return {"from": starts, "minutes": minutes * rush * np.exp(draw.choice([0.03, 0.1]) * noise)}


@functools.cache
def solved(kind, law, seed, has_own_limits, has_hours):
    draw, (random_day, *sizes) = random.Random(f"{kind} {seed}"), KINDS[kind]
    lacking = (*OBSTACLES, "roster", "odd units", "round times", *(() if has_hours else HOURS))
    day = random_day(
        seed, having=("fixed cost" if kind == "pairs" else "windows",), without=lacking, size=sizes[has_hours]
    )
    limits = [draw.choice([None, 0.02, 0.3, 0.6]) if has_own_limits else None for _ in day.requests]
    risk = {"epsilon": draw.choice([0.05, 0.1, 0.2]), "constraint": draw.choice(["joint", "single"])}
    risk |= {"law": law, "samples": draw.choice([0, 300]), "seed": seed}
    is_truncated = law == "normal" and risk["constraint"] == "joint" and draw.random() < 0.2
    problem = day.replace(
        requests=[request.replace(epsilon=limit) for request, limit in zip(day.requests, limits, strict=True)],
        fleet=[t.replace(latest_start=t.latest_start and min(t.latest_start, t.start + 50)) for t in day.fleet],
        travel={"observations": history(day.travel.minutes, draw), "km": day.travel.km},
        risk=risk | {"truncate": is_truncated},
    )
    return problem, optimum(problem)


@pytest.mark.parametrize("has_hours", [False, True], ids=["", "hours"])
@pytest.mark.parametrize("has_own_limits", [False, True], ids=["", "own limits"])
@pytest.mark.parametrize("law", LAWS)
@pytest.mark.parametrize("kind", ["port", "network", "under way"])
def test_the_optimum_is_that_of_brute_force(kind, law, has_own_limits, has_hours):
    days = [solved(kind, law, seed, has_own_limits, has_hours) for seed in range(4 * SCALE)]
    for problem, best in days:
        for method in METHODS:
            assert_proven(problem, drayage.solve(problem, method=method), best)
    assert any(best < math.inf for _, best in days)


@pytest.mark.parametrize("law", LAWS)
def test_own_limits_and_hours_bind(law):
    """Otherwise the days above would say nothing about them."""
    days = [solved(kind, law, seed, True, True) for kind in ("port", "network") for seed in range(4)]
    without_limits = (day.replace(requests=[r.replace(epsilon=None) for r in day.requests]) for day, _ in days)
    hours = dict.fromkeys(["latest_start", "max_duration", "max_driving", "breaks"])
    without_hours = (day.replace(fleet=[truck.replace(**hours) for truck in day.fleet]) for day, _ in days)
    for others in (without_limits, without_hours):
        assert any(optimum(day) != pytest.approx(best, rel=0.02) for day, (_, best) in zip(others, days, strict=True))


def feasible_port_days(law):
    days = (solved("pairs", law, seed, seed % 2 == 0, seed % 3 == 0) for seed in range(6 * SCALE))
    return [(problem, best) for problem, best in days if 0 < best < math.inf]


@pytest.mark.parametrize("fixing", FIXINGS)
@pytest.mark.parametrize("law", LAWS)
def test_no_bound_passes_an_imagined_plan(law, fixing):
    assert not list(false_proofs(feasible_port_days(law), relying_on(fixing)))


def test_a_planted_fault_is_noticed(monkeypatch):
    fix_too_eagerly(monkeypatch, "enumerate", 0.1)
    assert next(false_proofs(feasible_port_days("empirical"), relying_on("enumerate")), None)
