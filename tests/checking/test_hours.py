"""A driver's hours, several windows and each truck's costs, on days along one road."""

import json
import math
import random

import pytest

import drayage
from drayage import Problem, Route, check
from support.hand_made import A, day, rules, written

BREAKS = {"after": 45, "minutes": 20}
PAID = {"driving": 1, "waiting": 1}


def visit(name, site, **keys):
    return {"id": name, "site": site, **keys}


def only_route(problem, *ids):
    verdict = check(problem, [list(ids)])
    assert verdict.violations == ()
    assert check(problem, [Route.from_dict(json.loads(json.dumps(verdict.routes[0].to_dict())))]) == verdict
    return verdict.routes[0]


def messages(problem, routes):
    return [(violation.rule, violation.message) for violation in check(problem, routes).violations]


@pytest.mark.parametrize(
    ("latest_start", "second", "start", "waiting", "leave_by"),
    [
        (500, {}, 70, 0, 120),
        (50, {}, 50, 20, 50),
        (500, {"earliest": 140}, 100, 0, 120),
        (500, {"earliest": 200}, 120, 40, 120),
    ],
)
def test_a_truck_leaves_at_the_first_time_that_makes_its_day_shortest(latest_start, second, start, waiting, leave_by):
    requests = visit("V", "acme", earliest=100, latest=150), visit("W", "bolt", **second)
    route = only_route(day(*requests, fleet=[{"latest_start": latest_start}], costs=PAID), "V", "W")
    assert (route.start, route.waiting, route.cost, route.leave_by) == (start, waiting, 80 + waiting, leave_by)
    assert route.stops[0].arrival == start + 30


@pytest.mark.parametrize(
    ("start", "broken"),
    [
        (70, []),
        (90, []),
        (60, [("max_duration", "70 minutes on duty, and the limit is 65")]),
        (96, [("window", "V: arrival 02:06, window closes 02:05")]),
        (101, ["window", ("start", "the truck leaves at 01:41, and must have left by 01:40")]),
        (5, [("start", "the truck leaves at 00:05, and may not before 00:10"), "max_duration"]),
    ],
)
def test_a_stated_start_is_judged_as_it_is(start, broken):
    truck = {"start": 10, "latest_start": 100, "max_duration": 65}
    problem = day(visit("V", "acme", earliest=100, latest=125), fleet=[truck])
    found = messages(problem, [Route(start=start, stops=[{"request": "V"}])])
    assert [pair if pair in broken else pair[0] for pair in found] == broken


def test_a_truck_without_rules_on_hours_leaves_at_its_start_whatever_the_plan_says():
    verdict = check(day(visit("V", "acme"), fleet=[{"start": 10}]), [Route(start=5, stops=[{"request": "V"}])])
    assert (verdict.valid, verdict.routes[0].start) == (True, 10)


@pytest.mark.parametrize("free", [{}, {"latest_start": 99}])
@pytest.mark.parametrize(("key", "needed"), [("max_duration", 75), ("max_driving", 60)])
def test_a_limit_allows_the_tolerance_and_no_more(key, needed, free):
    def broken(limit):
        return rules(check(day(visit("V", "acme", service=15), fleet=[{key: limit} | free]), [["V"]]))

    assert (broken(needed - 1e-6), broken(needed - 2e-6)) == ([], [key])


def test_the_tolerance_of_a_window_is_not_used_to_leave_later():
    requests = visit("V", "acme", latest=50), visit("W", "bolt", earliest=100)
    assert only_route(day(*requests, fleet=[{"latest_start": 99}]), "V", "W").start == 20


def test_a_route_at_its_least_duration_stays_valid_with_its_start_stated():
    draw = random.Random(0)
    for _ in range(12):
        places = ("V", "acme"), ("W", "bolt")
        requests = [visit(*place, earliest=draw.uniform(90, 400), service=draw.random()) for place in places]
        truck = {"latest_start": draw.uniform(0, 400)}
        route = only_route(day(*requests, fleet=[truck]), "V", "W")
        limit = route.end - route.start - 1.01e-6
        for _ in range(8):
            problem = day(*requests, fleet=[truck | {"max_duration": limit}])
            assert check(problem, [route]).valid == check(problem, [["V", "W"]]).valid
            limit = math.nextafter(limit, math.inf)


def test_with_a_fixed_start_the_duty_limits_how_late_the_truck_may_leave():
    assert only_route(day(visit("V", "acme"), fleet=[{"start": 10, "max_duration": 100}]), "V").leave_by == 50


def test_a_break_uses_a_wait_and_counts_as_waiting():
    requests = visit("V", "acme", earliest=55), visit("W", "stack", latest=200)
    route = only_route(day(*requests, fleet=[{"breaks": BREAKS}], costs=PAID), "V", "W")
    assert [(stop.after_break, stop.arrival, stop.start) for stop in route.stops] == [(True, 30, 55), (False, 65, 65)]
    assert (route.waiting, route.cost, route.leave_by) == (25, 85, 140)


def test_a_break_that_costs_no_time_is_still_not_taken_without_need():
    requests = visit("V", "pier", earliest=99), visit("W", "acme", earliest=200), visit("X", "stack", earliest=300)
    route = only_route(day(*requests, fleet=[{"breaks": BREAKS}]), "V", "W", "X")
    assert sum(stop.after_break for stop in route.stops) == 1


def test_stated_breaks_are_judged_as_they_are():
    problem, stops = day(visit("V", "acme", latest=40), fleet=[{"breaks": BREAKS}]), [{"request": "V"}]
    overdue = "back at yard after 60 minutes of driving without a break, and the limit is 45"
    assert messages(problem, [Route(start=0, stops=stops)]) == [("breaks", overdue)]
    late, rested = ("window", "V: the break ends 00:50, window closes 00:40"), [stops[0] | {"after_break": True}]
    assert messages(problem, [Route(stops=rested)]) == messages(problem, [["V"]]) == [late]
    assert rules(check(day(visit("V", "acme")), [Route(stops=rested)])) == ["breaks"]


def test_breaks_are_chosen_afresh_when_a_stop_is_gone():
    requests = visit("U", "pier"), visit("V", "bolt"), visit("W", "yard")
    route = only_route(day(*requests, fleet=[{"breaks": BREAKS}]), "U", "V", "W")
    verdict = check(day(*requests[1:], fleet=[{"breaks": BREAKS}]), [route])
    assert (rules(verdict), [stop.after_break for stop in verdict.routes[0].stops]) == (["unknown"], [True, False])


def test_a_port_day_may_have_its_break_between_trips_and_pays_for_the_turn():
    sites = [{"id": "port", "x": 0, "y": 0}, {"id": "a", "x": 20, "y": 0}]
    truck = {"name": "Ana", "count": 1, "max_trips": 2, "turn": 7, "breaks": BREAKS, "costs": {"service": 2}}
    problem = Problem(port="port", sites=sites, requests=[visit(n, "a", service=1) for n in "VW"], fleet=[truck])
    route = only_route(problem, "V", None, "W")
    assert [stop.after_break for stop in route.stops] == [False, True, False]
    assert (route.service, route.cost, route.driver, route.km) == (9, 98, "Ana", None)


def test_a_truck_s_own_costs_replace_the_problem_s_and_decide_the_kind():
    fleet = [{"name": "hired"}, {"costs": {"driving": 0, "km": 0.5, "service": 0.25}}]
    route = only_route(day(A | {"service": 8}, pier={"turn": 12}, fleet=fleet, costs={"waiting": 9}), "A")
    assert (route.fleet, route.km, route.service, route.cost, route.driver) == (1, 60, 20, 35, None)


@pytest.mark.parametrize("sd", [None, 0.1])
def test_the_window_is_chosen_for_the_whole_route(sd):
    requests = visit("V", "acme", windows=[[200, 300], [None, 20], [60, 90]]), visit("W", "bolt", latest=100)
    problem = day(*requests, sd=sd)
    assert [stop.choice for stop in only_route(problem, "V", "W").stops] == [2, None]
    assert only_route(day(requests[0], sd=sd, costs=PAID), "V").stops[0].choice == 2
    assert check(problem, [Route(stops=[{"request": "V"}, {"request": "W"}])]).valid
    assert not check(problem, [Route(stops=[{"request": "V", "choice": 0}, {"request": "W"}])]).valid


def test_a_later_window_is_chosen_if_it_makes_the_day_shorter():
    requests = visit("V", "acme", windows=[[30, 40], [180, 190]]), visit("W", "bolt", earliest=200)
    route = only_route(day(*requests, fleet=[{"latest_start": 999}]), "V", "W")
    assert (route.stops[0].choice, route.start, route.waiting) == (1, 160, 0)


def test_a_choice_that_is_no_window_is_reported():
    problem = day(visit("V", "acme", windows=[[0, 99]]))
    found = messages(problem, [Route(stops=[{"request": "V", "choice": 1}])])
    assert found == [("window", "V: the choice is 1, and its last window has the index 0")]


def test_exchanges_are_found_that_keep_the_hours():
    """The stack is on the way, but its turn makes the day too long. It is dearer if turns are paid, too."""
    request, slow = A | {"destination": ["stack", "bolt"]}, {"stack": {"turn": 50}}
    assert written(only_route(day(request, **slow), "A")) == "+A@pier A -A@stack"
    for truck in ({"max_duration": 90, "latest_start": 9}, {"costs": {"service": 1}}):
        assert written(only_route(day(request, fleet=[truck], **slow), "A")) == "+A@pier A -A@bolt"


def test_a_long_route_with_many_choices_is_decided():
    windows = [[[40 * n + 7 * k, 40 * n + 7 * k + 3] for k in range(4)] for n in range(60)]
    requests = [visit(f"V{n}", ("pier", "stack")[n % 2], windows=each) for n, each in enumerate(windows)]
    problem = day(*requests, fleet=[{"latest_start": 99, "breaks": BREAKS}])
    route = only_route(problem, *(request["id"] for request in requests))
    assert sum(stop.after_break for stop in route.stops) == 15


def test_simulation_drives_the_chosen_start_breaks_and_windows_at_the_truck_s_rates():
    truck = {"latest_start": 50, "breaks": BREAKS, "max_duration": 100, "costs": PAID | {"service": 2}}
    problem = day(visit("V", "acme", windows=[[0, 5], [110, 120]], service=4), fleet=[truck])
    seen = drayage.simulate(problem, [["V"]], samples=1)
    assert (seen.cost, seen.miss_rate) == (only_route(problem, "V").cost, 0) == (98, 0)
    slow = {"from": [0], "minutes": [[[[34] * 5] * 5], [[[38] * 5] * 5]]}
    [route] = drayage.simulate(problem, [["V"]], replay=slow).routes
    assert (route.stops[0].miss_rate, route.end.miss_rate) == (0, 0.5)
