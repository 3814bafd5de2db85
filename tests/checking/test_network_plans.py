"""Plans of a network day in the forms that users have them, with more or less left open."""

import itertools
import math
import time

import pytest

import drayage
from drayage._checking.check import judge
from drayage._checking.completion import Effort
from drayage._checking.reading import read_itineraries
from drayage._checking.schedule import scheduler_for
from support.brute_force import cheapest_routes
from support.claims import SCALE
from support.hand_made import A, B, day, plan, rules, written
from support.random_network_days import random_network_day

DROP = A | {"type": "DLO"}


@pytest.mark.parametrize(
    ("problem", "ids", "route"),
    [
        (day(A), "A", "+A@pier A -A@stack"),
        (day(A, B), "AB", "+A@pier A B -B@pier"),
        (day(A, B | {"line": "MSC"}), "BA", "+A@pier +B@stack B A -A@stack -B@pier"),
        (day(DROP, DROP | {"id": "C"}), "AC", "+A@pier +C@pier A C"),
        (day(DROP, DROP | {"id": "C", "size": 40}), "AC", "+A@pier A +C@pier C"),
        (day(DROP | {"origin": [{"site": "pier", "latest": 5}, "bolt"]}), "A", "+A@bolt A"),
        (day(A | {"alternatives": [{"type": "DLO"}]}, stack={"depot": False}), "A", "+A@pier A"),
    ],
)
def test_a_list_of_ids_gets_the_cheapest_exchanges(problem, ids, route):
    verdict = drayage.check(problem, [list(ids)])
    assert (verdict.valid, written(verdict.routes[0])) == (True, route)


def test_the_cheapest_order_of_each_set_costs_what_brute_force_finds():
    compared = 0
    for seed in range(25 * SCALE):
        problem = random_network_day(seed, size=(3, None))
        problem = problem.replace(fleet=[problem.fleet[0].replace(count=None)])
        best, ids = cheapest_routes(problem, problem.fleet[0]), [request.id for request in problem.requests]
        for bits in range(1, 1 << len(ids)):
            orders = itertools.permutations(name for index, name in enumerate(ids) if bits >> index & 1)
            verdicts = [drayage.check(problem, [order]) for order in orders]
            costs = [verdict.routes[0].cost for verdict in verdicts if set(rules(verdict)) <= {"unserved"}]
            assert min(costs, default=math.inf) == pytest.approx(best.get(bits, math.inf)), problem.name
            assert not any("undecided" in rules(verdict) for verdict in verdicts), problem.name
            compared += bool(costs)
    assert compared >= 60


def test_an_order_that_no_exchanges_make_valid_is_reported_with_the_fewest_misses():
    problem = day(DROP | {"origin": [{"site": "pier", "latest": 5}, "bolt"], "latest": 25})
    assert [str(violation) for violation in drayage.check(problem, [["A"]]).violations] == [
        "route 1: A: arrival 00:50, window closes 00:25"
    ]


@pytest.mark.parametrize(
    ("problem", "ids", "broken"),
    [
        (day(A, stack={"depot": False}), ["A"], {"box"}),
        (day(A | {"size": 40}, fleet=[{"slots": 1}]), ["A"], {"slots"}),
        (day(A | {"weight": 2}, fleet=[{"max_weight": 1}]), ["A"], {"max_weight"}),
        (day(A, B), ["A", None, "B"], {"kind_of_day"}),
        (day(A), ["A", "gone"], {"unknown"}),
        (day(A | {"penalty": 1}), [], {"empty_trip"}),
    ],
)
def test_what_no_exchange_can_mend_is_named(problem, ids, broken):
    assert set(rules(drayage.check(problem, [ids]))) == broken


def test_a_list_goes_to_the_truck_whose_home_suits_it():
    problem = day(DROP, fleet=[{}, {"home": "pier", "count": 1}])
    assert [(route.fleet, route.cost) for route in drayage.check(problem, [["A"]]).routes] == [(1, 40)]


def test_a_plan_is_not_given_the_exchanges_that_it_lacks():
    assert rules(drayage.check(day(DROP), plan(day(DROP), "A"))) == ["box"]


@pytest.mark.parametrize("count", [1, 30])
def test_of_several_ends_at_one_site_one_that_keeps_the_rules_is_picked(count):
    ends = [{"site": "pier", "latest": 5}, {"site": "pier", "earliest": 9000}, "pier"]
    problem = day(*(DROP | {"id": f"A{n}", "origin": ends} for n in range(count)), fleet=[{"end": 5000}])
    verdict = drayage.check(problem, plan(problem, " ".join(f"+A{n}@pier A{n}" for n in range(count))))
    assert (rules(verdict), {stop.choice for stop in verdict.routes[0].stops}) == ([], {2, None})


@pytest.mark.parametrize(
    ("change", "rule", "message"),
    [
        ({"site": None}, "exchange", "stop 1 is an exchange, so it needs a site"),
        (
            {"action": None, "box": {"content": "import"}},
            "exchange",
            "needs an action and a box that names its request",
        ),
        ({"site": "moon"}, "exchange", "stop 1 is at moon, and there is no such site"),
        ({"box": {"content": "import", "request": "Z"}}, "unknown", "moves a box of Z, and there is no such request"),
        ({"request": "A"}, "exchange", "stop 1 serves A, but only an exchange has an action"),
    ],
)
def test_an_exchange_that_cannot_be_understood_is_named(change, rule, message):
    data = plan(day(DROP), "+A@pier A").to_dict()
    data["routes"][0]["stops"][0] |= change
    first = drayage.check(day(DROP), data).violations[0]
    assert (first.rule, first.route) == (rule, 0)
    assert message in first.message


def test_a_very_long_list_is_completed_quickly():
    problem = day(*((A, B, DROP)[n % 3] | {"id": str(n)} for n in range(600)))
    started = time.process_time()
    scheduler = scheduler_for(problem)
    reading = read_itineraries(problem, [[request.id for request in problem.requests]], scheduler)
    assert judge(problem, reading, scheduler).valid
    assert time.process_time() - started < 5


def test_a_search_that_was_cut_short_does_not_call_the_order_impossible():
    problem = day(DROP, DROP | {"id": "C", "latest": 30})
    assert drayage.check(problem, [["A", "C"]]).valid
    [doubt] = read_itineraries(problem, [["A", "C"]], scheduler_for(problem), Effort(steps=0)).violations
    assert (doubt.rule, doubt.route) == ("undecided", 0)
    assert "may still be possible" in doubt.message


def test_under_uncertain_travel_a_dearer_end_is_taken_if_the_cheap_one_is_too_risky():
    risky = [{"site": "pier", "latest": 10.5}] * 7
    for ends in (risky[:1], risky):
        verdict = drayage.check(day(DROP | {"origin": [*ends, "bolt"]}, sd=0.1), [["A"]])
        assert (verdict.valid, written(verdict.routes[0])) == (True, "+A@bolt A")
    assert rules(drayage.check(day(DROP | {"origin": risky[:1]}, sd=0.1), [["A"]])) == ["risk"]
    assert rules(drayage.check(day(DROP | {"origin": risky}, sd=0.1), [["A"]])) == ["undecided", "risk"]
