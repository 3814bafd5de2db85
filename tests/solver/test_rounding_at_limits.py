"""Whatever the checker accepts right on a limit, every method finds; and what it refuses, none returns."""

import itertools
import math
import random

import pytest

import drayage
from drayage._model.times import TOLERANCE
from support.claims import SCALE, assert_proven, star
from support.devices import without

METHODS = {
    "auto": "auto",
    "pricing alone": without("lns", "enumeration", "cuts"),
    "pools": without("lns"),
    "listing": without("lns", work_before_listing=0),
    "thesis-enumeration": "thesis-enumeration",
    "thesis-branch-and-price": "thesis-branch-and-price",
}
LIMITS = ("latest", "end", "capacity", "latest, by the hour")
STOPS = ["A", "B", "C", "D"]


def chain(draw, limit, excess, magnitude):
    """The only route is A, B, C, D, and one of its sums exceeds `limit` by `excess(sum)`."""
    legs, services, demands = ([round(magnitude * draw.uniform(10, 50), 6) for _ in range(5)] for _ in range(3))
    minutes = [[legs[a] if b == (a + 1) % 5 else 0 if a == b else None for b in range(5)] for a in range(5)]
    requests = [{"service": services[index], "demand": demands[index]} for index in range(4)]
    # The times at which the truck leaves and arrives, in turn.
    times = list(itertools.accumulate([360, *itertools.chain(*zip(legs, services, strict=True))]))
    truck, travel = {"start": 360}, {"minutes": minutes}
    if limit == "end":
        truck["end"] = excess(times[9])
    elif limit == "capacity":
        truck["capacity"] = excess(list(itertools.accumulate(demands))[3])
    else:
        requests[3]["latest"] = excess(times[7])
    if limit == "latest, by the hour":
        travel = {"periods": [{"from": hour, "minutes": minutes} for hour in (0, 400)]}
    return star(*requests, fleet=[truck], travel=travel)


def cases():
    """Branch-and-price as the thesis has it covers neither capacities nor periods."""
    for method, limit in itertools.product(METHODS, LIMITS):
        if method != "thesis-branch-and-price" or limit in ("latest", "end"):
            yield pytest.param(METHODS[method], limit, id=f"{method}-{limit}")


@pytest.mark.parametrize(("method", "limit"), list(cases()))
def test_an_excess_of_exactly_a_millionth_is_allowed(method, limit):
    for seed in range(6 * SCALE):
        problem = chain(random.Random(seed), limit, lambda total: round(total - 1e-6, 6), 1)
        verdict = drayage.check(problem, [STOPS])
        assert verdict.valid
        assert_proven(problem, drayage.solve(problem, method=method), verdict.cost)


@pytest.mark.parametrize(("method", "limit"), list(cases()))
def test_the_search_and_the_checker_agree_to_the_last_bit(method, limit):
    verdicts = []
    for seed in range(24 * SCALE):
        draw = random.Random(seed)
        steps, magnitude = seed % 3 - 1, draw.choice([1, 1, 1e4, 1e9])
        problem = chain(draw, limit, lambda total: total - TOLERANCE + steps * math.ulp(total), magnitude)  # noqa: B023
        verdict = drayage.check(problem, [STOPS])
        assert_proven(problem, drayage.solve(problem, method=method), verdict.cost if verdict.valid else math.inf)
        verdicts.append(verdict.valid)
    assert set(verdicts) == {True, False}


def test_the_search_and_the_checker_agree_on_a_risk_that_is_right_on_epsilon():
    verdicts = []
    for sd, steps in itertools.product([2, 3, 5, 7, 9], range(-12, 13, 3)):
        travel = {"minutes": [[0, 30], [30, 0]], "sd": [[0, sd], [sd, 0]]}
        problem = star({"latest": 37}, travel=travel, risk={"epsilon": 0.4, "samples": 0})
        risk = drayage.check(problem, [["A"]]).routes[0].risk
        problem = problem.replace(risk={"epsilon": risk + steps * math.ulp(risk), "samples": 0})
        verdicts.append(drayage.check(problem, [["A"]]).valid)
        assert_proven(problem, drayage.solve(problem), 60 if verdicts[-1] else math.inf)
    assert set(verdicts) == {True, False}
