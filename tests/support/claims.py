"""What a plan may claim, given the true optimum, and days to try it on."""

import functools
import math
import os
from collections.abc import Callable
from typing import NamedTuple

import pytest

import drayage
from support.brute_force import optimum
from support.random_days import random_day
from support.random_driver_days import random_day_under_way, random_network_driver_day, random_port_driver_day
from support.random_network_days import OBSTACLES, random_network_day

SCALE = int(os.environ.get("DRAYAGE_TEST_SCALE", "1"))
"""The random tests try this many times as many days."""


@functools.cache
def solved_day(seed, having=(), without=()):
    problem = random_day(seed, having=having, without=without)
    return problem, optimum(problem)


@functools.cache
def solved_network_day(seed, having=(), without=(), size=None):
    problem = random_network_day(seed, having=having, without=without, size=size)
    return problem, optimum(problem)


def solved_network_day_with_a_gap(seed):
    """Few random network days have a fractional relaxation. With an odd number of requests in pairs, most do."""
    lacking = (*OBSTACLES, "penalties", "shared sites", "mixed fleet", "odd units")
    return solved_network_day(seed, ("fixed cost",), lacking, (7, 2) if seed % 3 else (7, 3))


class KindOfDay(NamedTuple):
    random: Callable
    solved: Callable
    solved_with_a_gap: Callable
    """Gives days on which the search often has to branch."""
    share: float
    """Of the days that a test asks for. Network days take longer, so fewer are tried."""

    def count(self, days):
        return math.ceil(days * self.share * SCALE)

    def days(self, count, **features):
        """Seeded days, each with its optimum."""
        return [self.solved(seed, **features) for seed in range(self.count(count))]


PORT_DAYS = KindOfDay(random_day, solved_day, solved_day, 1)
NETWORK_DAYS = KindOfDay(random_network_day, solved_network_day, solved_network_day_with_a_gap, 0.2)


def _kind_with_drivers(random_day, share, size_with_a_gap):
    @functools.cache
    def solved(seed, having=(), without=(), size=None):
        problem = random_day(seed, having=having, without=without, size=size)
        return problem, optimum(problem)

    lacking = (*OBSTACLES, "penalties", "shared sites", "mixed fleet", "odd units", "roster")
    lacking += ("duty", "driving", "tight call", "empties", "ways out")
    with_a_gap = functools.partial(solved, having=("fixed cost",), without=lacking, size=size_with_a_gap)
    return KindOfDay(random_day, solved, with_a_gap, share)


PORT_DRIVER_DAYS = _kind_with_drivers(random_port_driver_day, 1, (7, 2))
NETWORK_DRIVER_DAYS = _kind_with_drivers(random_network_driver_day, 1, (7, 2))
DAYS_UNDER_WAY = _kind_with_drivers(random_day_under_way, 1, (7, 2))


def assert_honest(problem, plan, best):
    broken = {violation.rule for violation in drayage.check(problem, plan).violations}
    assert broken == (set() if plan.status in ("optimal", "feasible") else {"unserved"}), problem.name
    assert plan.lower_bound is None or plan.lower_bound <= best + 1e-6 * abs(best), problem.name
    assert plan.status != "infeasible" or best == math.inf, problem.name
    assert plan.status != "optimal" or plan.cost == pytest.approx(best, rel=1e-6, abs=0), problem.name


def assert_proven(problem, plan, best):
    assert_honest(problem, plan, best)
    assert plan.status == ("infeasible" if best == math.inf else "optimal"), problem.name


def star(*requests, minutes=30, **parts):
    """A site for each request, all `minutes` from each other and from the port. Requests are named A, B, ..."""
    names = ["port", *(chr(ord("A") + index) for index in range(len(requests)))]
    day = {
        "port": "port",
        "sites": [{"id": name} for name in names],
        "requests": [{"id": name, "site": name, **request} for name, request in zip(names[1:], requests, strict=True)],
        "travel": {"minutes": [[minutes * (origin != destination) for destination in names] for origin in names]},
    }
    return drayage.Problem.from_dict(day | parts)


def hard_day():
    """No solve of this day ends by itself within a test."""
    return drayage.generate(400, empty_pickups=100, empty_drops=100)


def ids_of(plan):
    return [[stop.request for stop in route.stops] for route in plan.routes]
