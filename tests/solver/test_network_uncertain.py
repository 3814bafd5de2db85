"""Network days under every form of uncertain travel, against brute force."""

import math
import random

import numpy as np
import pytest

import drayage
from support.brute_force import cheapest_routes, optimum
from support.checked_routes import cheapest_checked_routes
from support.claims import NETWORK_DAYS, SCALE, assert_proven
from support.devices import without
from support.random_network_days import OBSTACLES, random_network_day
from support.traffic import FORMS, random_travel

METHODS = ("auto", without("primal heuristics", "listing"))
RISKS = ({"constraint": "single", "samples": 0}, {"epsilon": 0.1, "samples": 200}, {"epsilon": 0.3, "truncate": True})
LACKING = (*OBSTACLES, "lists of ends", "alternatives")


def test_random_days_are_solved_as_by_brute_force():
    for problem, best in NETWORK_DAYS.days(40, having=("uncertain",)):
        for method in METHODS:
            assert_proven(problem, drayage.solve(problem, method=method), best)


def test_check_accepts_the_routes_that_brute_force_does():
    for problem, _ in NETWORK_DAYS.days(40, having=("uncertain",)):
        for truck in problem.fleet:
            assert cheapest_checked_routes(problem, truck) == pytest.approx(cheapest_routes(problem, truck))


@pytest.mark.parametrize("form", FORMS)
def test_turns_open_routes_paid_waiting_and_distance_work_under_each_form(form):
    having, optima = ("turns", "open routes", "waiting cost", "km", "windows", "appointments", "fixed cost"), []
    for number in range(len(RISKS) * SCALE):
        seed = f"{form} {number}"
        day = random_network_day(seed, having=having, without=LACKING, size=(2, None))
        travel = random_travel(form, len(day.sites), np.random.default_rng(random.Random(seed).getrandbits(32)))
        problem = day.replace(travel=travel | {"km": day.travel.km}, risk={"samples": 0} | RISKS[number % len(RISKS)])
        optima.append(optimum(problem))
        for method in METHODS:
            assert_proven(problem, drayage.solve(problem, method=method), optima[-1])
    assert min(optima) < math.inf


def test_zero_variance_gives_the_fixed_time_optimum():
    """This needs no `check`, and reaches routes that are too long for trying every order."""
    for day, best in NETWORK_DAYS.days(25, size=(4, None)):
        travel = day.travel.replace(sd=np.zeros_like(day.travel.minutes))
        problem = day.replace(travel=travel, risk={"samples": 20})
        assert_proven(problem, drayage.solve(problem), best)
