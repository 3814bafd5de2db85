import math
import random

import pytest

import drayage
from support.brute_force import optimum
from support.claims import NETWORK_DAYS, assert_proven, ids_of, solved_day, star

FIXED = ("uncertain", "odd units", "km")
CLOCK_KEYS = ("earliest", "latest", "start", "end", "opens", "closes")


def changed(problem, change):
    """The problem with `change(key, number)` in place of each number of its requests, fleet, costs and travel."""

    def visit(key, value):
        if isinstance(value, dict):
            return {name: visit(name, part) for name, part in value.items()}
        if isinstance(value, list):
            return [visit(key, part) for part in value]
        return change(key, value) if isinstance(value, float) or value is None else value

    day = problem.to_dict()
    day["fleet"] = [{"start": 0.0, **truck} for truck in day.get("fleet", [{}])]
    day["costs"] = {"driving": 1.0, **day.get("costs", {})}
    return drayage.Problem.from_dict(visit("", day))


def times(factor, *keys):
    return lambda key, value: value * factor if key in keys and value is not None else value


@pytest.mark.parametrize(
    ("change", "factor"),
    [
        (lambda key, value: value + 29_000_000 if key in CLOCK_KEYS else value, 1),
        (lambda key, value: value + 1_800_000_000 if key in CLOCK_KEYS else value, 1),
        (lambda key, value: value + 1_380 if key in CLOCK_KEYS else value, 1),
        (times(60, *CLOCK_KEYS, "minutes", "service", "turn", "penalty", "fixed_cost"), 60),
        (times(1 / 60, *CLOCK_KEYS, "minutes", "service", "turn", "penalty", "fixed_cost"), 1 / 60),
        (times(1e-6, "driving", "waiting", "penalty", "fixed_cost"), 1e-6),
        (times(1e9, "driving", "waiting", "penalty", "fixed_cost"), 1e9),
    ],
    ids=["epoch minutes", "epoch seconds", "overnight", "seconds", "hours", "tiny costs", "huge costs"],
)
def test_the_same_day_in_other_units_has_the_same_optimum(kind, change, factor):
    # A network day's largest penalty would pass the most that the model allows.
    lacking = (*FIXED, "penalties") if kind is NETWORK_DAYS and factor == 1e9 else FIXED
    for problem, best in kind.days(20, without=lacking):
        other = changed(problem, change)
        assert_proven(other, drayage.solve(other), best * factor)


@pytest.mark.parametrize(
    ("feature", "change"),
    [
        ("missing roads", lambda key, value: 1e9 if key == "minutes" and value is None else value),
        ("penalties", lambda key, value: 1e9 if key == "penalty" and value > 50 else value),
        ("fixed cost", lambda key, value: 1e9 if key == "fixed_cost" else value),
        ("windows", lambda key, value: 1e9 if key == "latest" and value > 150 else value),
        ("few trucks", times(0, "minutes", "service", "turn")),
    ],
    ids=["1e9 for no road", "1e9 as a penalty", "1e9 for a truck", "1e9 for never", "all times zero"],
)
def test_extreme_numbers_among_ordinary_ones(kind, feature, change):
    for seed in range(kind.count(20)):
        problem = changed(kind.random(seed, having=(feature,), without=FIXED), change)
        assert_proven(problem, drayage.solve(problem), optimum(problem))


def test_a_first_plan_over_a_road_of_1e9_minutes_does_not_slow_the_proof():
    def solved(no_road):
        draw, sites = random.Random(3), range(71)
        minutes = [
            [0 if i == j else draw.uniform(10, 60) if draw.random() < 0.22 else no_road for j in sites] for i in sites
        ]
        for site in sites[1:]:
            origin, destination = (0, site) if site % 2 else (site, 0)
            minutes[origin][destination] = draw.uniform(10, 60)
        return drayage.solve(star(*[{}] * 70, travel={"minutes": minutes}, fleet=[{"max_stops": 3}]), time_limit=30)

    plain, far = solved(None), solved(1e9)
    assert (far.status, far.cost) == ("optimal", pytest.approx(plain.cost))
    assert far.statistics["nodes"] <= 10 + 2 * plain.statistics["nodes"]


def test_far_too_few_trucks_are_proven_so_before_the_tree_and_still_serve_many():
    day = drayage.generate(60, empty_pickups=10, empty_drops=10, seed=3)
    plan = drayage.solve(day.replace(fleet=[drayage.Truck(count=4, end=2500)]))
    assert plan.status == "infeasible"
    assert "nodes" not in plan.statistics
    assert len(plan.unserved) <= 28


def test_the_order_of_the_rows_does_not_change_the_optimum():
    problem = drayage.generate(30, empty_pickups=5, empty_drops=5)
    shuffled = {
        key: random.Random(0).sample(rows, len(rows))
        for key in ("sites", "requests")
        if (rows := getattr(problem, key))
    }
    assert_proven(problem.replace(**shuffled), drayage.solve(problem.replace(**shuffled)), drayage.solve(problem).cost)


def test_the_parts_of_a_cost_add_up_to_it():
    for seed in range(30):
        problem, _ = solved_day(seed)
        plan, costs = drayage.solve(problem), problem.costs
        left = {entry.request for entry in plan.unserved}
        parts = [request.penalty or 0 for request in problem.requests if request.id in left]
        for route in plan.routes:
            own = [problem.fleet[route.fleet].fixed_cost, costs.driving * route.driving, costs.waiting * route.waiting]
            assert route.cost == pytest.approx(sum(own), rel=1e-12)
            parts += own
        assert plan.cost == pytest.approx(sum(parts), rel=1e-12)


@pytest.mark.parametrize(
    ("problem", "status", "cost", "routes"),
    [
        (star(), "optimal", 0, []),
        (star(fleet=[]), "optimal", 0, []),
        (star({}), "optimal", 60, [["A"]]),
        (star({}, fleet=[]), "infeasible", 0, []),
        (star({}, fleet=[{"count": 0}]), "infeasible", 0, []),
        (star({}, fleet=[{"max_stops": 0}, {"max_trips": 0}]), "infeasible", 0, []),
        (star({"penalty": 7}, fleet=[]), "optimal", 7, []),
        (star({"penalty": 59}), "optimal", 59, []),
        (star({"penalty": 46, "latest": 30}, {"penalty": 46}), "optimal", 90, [["A", "B"]]),
        (star({}, costs={"driving": 0}), "optimal", 0, [["A"]]),
    ],
    ids=[
        "no requests",
        "nothing at all",
        "one request",
        "no fleet",
        "no trucks",
        "idle trucks",
        "no need for trucks",
        "a penalty below the cost",
        "worth serving only together",
        "free driving",
    ],
)
def test_the_smallest_days_are_ordinary_problems(problem, status, cost, routes):
    plan = drayage.solve(problem)
    assert (plan.status, plan.cost, ids_of(plan)) == (status, cost, routes)
    assert (plan.lower_bound, plan.gap) == ((cost, 0) if status == "optimal" else (None, None))


@pytest.mark.parametrize("direct", [500, None])
def test_a_request_that_cannot_be_served_alone_is_reached_by_a_detour(direct):
    minutes = [[0, 10, direct], [10, 0, 10], [10, 10, 0]]
    plan = drayage.solve(star({}, {"latest": 30}, travel={"minutes": minutes}))
    assert (plan.status, plan.cost, ids_of(plan)) == ("optimal", 30, [["A", "B"]])


def test_an_overnight_window():
    plan = drayage.solve(star({"earliest": "25:00", "latest": "26:30"}, fleet=[{"start": "22:00", "end": "30:00"}]))
    assert (plan.routes[0].stops[0].start, plan.routes[0].leave_by) == (25 * 60, 26 * 60)


def at_one_site(*requests):
    sites = [{"id": "port", "x": 0, "y": 0}, {"id": "yard", "x": 30, "y": 40}]
    rows = [{"id": f"r{number}", "site": "yard", **request} for number, request in enumerate(requests)]
    return drayage.Problem(port="port", sites=sites, requests=rows)


def test_many_repeated_orders_at_one_site():
    problem = at_one_site(*[{"type": "DLO"}] * 41, *[{"type": "PLO"}] * 37, *[{"type": "PE"}, {"type": "DE"}] * 20)
    assert_proven(problem, drayage.solve(problem), 100 * math.ceil(41 / 2))


def test_a_dozen_lines_each_with_repeated_orders():
    orders = [{"type": code, "line": f"L{line}"} for line in range(12) for code in ("DLSWO", "PLSWO")]
    problem = at_one_site(*orders * 4)
    assert_proven(problem, drayage.solve(problem), 100 * 12 * 4 / 2)


def test_a_plan_that_costs_nothing_is_proven_where_no_leg_has_a_lower_bound():
    travel = {"minutes": [[0, 30], [30, 0]], "sd": [[0, 10], [10, 0]]}
    problem = star({"site": "port"}, travel=travel, risk={"truncate": True, "samples": 0})
    assert_proven(problem, drayage.solve(problem), 0)
