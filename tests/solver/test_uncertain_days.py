"""The solver against brute force, under every form of uncertain travel."""

import itertools
import math
import threading

import pytest

import drayage
from drayage._checking.itinerary import Activity, Itinerary
from drayage._checking.route import check_route
from drayage._checking.schedule import scheduler_for
from drayage._traffic.compiled import compile_traffic
from drayage._traffic.walk import Walk
from support.claims import assert_proven, star
from support.devices import without
from support.traffic import FORMS, everywhere, line_day, random_day


def brute_force(problem):
    """The least cost of a plan of accepted routes, with any number of trucks of the first kind; infinity if none."""
    scheduler, requests = scheduler_for(problem), problem.requests
    cheapest = {}
    for size in range(1, len(requests) + 1):
        for order in itertools.permutations(range(len(requests)), size):
            for calls in range(problem.fleet[0].max_trips):
                for cuts in itertools.combinations(range(size - 1, 0, -1), calls):
                    visits = [Activity(requests[index], requests[index].type) for index in order]
                    for cut in cuts:
                        visits.insert(cut, None)
                    checked = check_route(problem, Itinerary(0, tuple(visits)), scheduler)
                    served = sum(1 << index for index in order)
                    if not checked.violations:
                        cheapest[served] = min(checked.cost, cheapest.get(served, math.inf))
    best = [0.0]
    for whole in range(1, 1 << len(requests)):
        splits = (cost + best[whole ^ part] for part, cost in cheapest.items() if whole & part == part)
        best.append(min(splits, default=math.inf))
    return best[-1]


def assert_solved_exactly(problem):
    plan, best = drayage.solve(problem), brute_force(problem)
    if best == math.inf:
        assert plan.status == "infeasible"
    else:
        assert (plan.status, plan.cost) == ("optimal", pytest.approx(best, rel=1e-6))
        assert plan.lower_bound <= best + 1e-6
        assert drayage.check(problem, plan).valid


RISKS = [
    {"constraint": "single"},
    {"epsilon": 0.1, "samples": 2000},
    {"epsilon": 0.3, "truncate": True},
    {"epsilon": 1e-12},
    {"epsilon": 1 - 1e-9, "constraint": "single"},
]


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("risk", RISKS, ids=str)
def test_visits_cost_what_brute_force_finds(form, risk):
    for seed in range(2):
        assert_solved_exactly(random_day(form, seed, requests=4, **risk))


@pytest.mark.parametrize("form", FORMS)
def test_containers_on_two_trips_cost_what_brute_force_finds(form):
    day = random_day(form, 5, requests=4, epsilon=0.2, samples=500)
    types = ["DLS", "DLSWO", "PLSWO", "DLO"]
    requests = [r.replace(type=code, latest=r.latest + 60) for r, code in zip(day.requests, types, strict=True)]
    fleet = [{"end": 300, "max_trips": 2, "turn": 10, "fixed_cost": 50}]
    assert_solved_exactly(day.replace(requests=requests, fleet=fleet))


@pytest.mark.parametrize("epsilon", [1e-12, 0.05, 0.999])
@pytest.mark.parametrize("seed", range(4))
def test_zero_variance_gives_the_fixed_time_optimum(seed, epsilon):
    day = random_day("sd", seed, requests=8, epsilon=epsilon, samples=100)
    certain = drayage.solve(day.replace(travel=day.travel.replace(sd=everywhere(0, 5))))
    fixed = drayage.solve(day.replace(travel={"minutes": day.travel.minutes}))
    assert (certain.status, certain.cost) == ("optimal", pytest.approx(fixed.cost))


def test_a_route_that_sampling_refuses_gives_way_to_another_order_of_its_stops():
    # On the cheaper order half of the trucks wait, and the fitted normal understates the tail.
    travel = {"minutes": [[0, 30, 40], [30, 0, 30], [30, 30, 0]], "sd": [[0, 10, 0], [0, 0, 0], [0, 0, 0]]}
    day = line_day(travel, [(30, 900), (0, 79)], epsilon=0.01)
    trusted, confirmed = drayage.solve(day), drayage.solve(day.replace(risk={"epsilon": 0.01}))
    assert [stop.request for stop in trusted.routes[0].stops] == ["1", "2"]
    assert [stop.request for stop in confirmed.routes[0].stops] == ["2", "1"]
    assert (confirmed.status, confirmed.cost) == ("optimal", pytest.approx(40 + 30 + 30))


def test_a_cancelled_solve_spends_no_sampling_on_later_departures():
    problem, cancel = drayage.generate(12, uncertain=True), threading.Event()
    assert any(route.leave_by > route.start for route in drayage.solve(problem).routes)
    cancel.set()
    plan = drayage.solve(problem, cancel=cancel)
    assert plan.routes
    assert all(route.leave_by == route.start and route.sampled_risk is not None for route in plan.routes)


@pytest.mark.parametrize("form", FORMS)
def test_a_truck_that_meets_no_window_never_waits(form):
    day = random_day(form, 0, samples=0)
    traffic = compile_traffic(day).core
    stops = [(site, 10.0, -math.inf, math.inf, 0) for site in [*range(len(day.sites)), 0]]
    assert {traffic.drive(start, Walk(stops))[1] for start in range(0, 120, 3)} == {0}


def test_a_leg_that_is_negative_on_average_makes_no_truck_wait():
    # Early trucks drive from A to B while that leg varies, and they draw short times, so its expectation is negative.
    minutes = [[0, 100, 100], [100, 0, 1], [100, 0, 0]]
    spreads = {0: [[0, 30, 0], [0, 0, 50], [0, 0, 0]], 160: [[0, 30, 0], [0, 0, 0], [0, 0, 0]]}
    travel = {
        "correlation": 1,
        "periods": [{"from": start, "minutes": minutes, "sd": sd} for start, sd in spreads.items()],
    }
    parts = {"travel": travel, "fleet": [{"end": 2000}], "costs": {"waiting": 1}, "risk": {"samples": 0}}
    problem = star({"service": 60}, {"service": 60, "earliest": 10}, **parts)
    best = drayage.check(problem, [["A", "B"]]).cost
    assert best < 200
    assert_proven(problem, drayage.solve(problem, method=without("listing", "primal heuristics")), best)


def test_the_least_epsilon_is_broken_without_an_overflow():
    travel = {"minutes": [[0, 90], [90, 0]], "sd": [[0, 9], [9, 0]]}
    problem = star({"latest": 100}, travel=travel, risk={"epsilon": 1e-320, "samples": 0})
    assert [violation.rule for violation in drayage.check(problem, [["A"]]).violations] == ["risk"]
