"""Lengths and pools of containers, and trucks that start with some on board."""

import pytest

import drayage
from drayage import Problem, check
from support.hand_made import A, B, day, plan, rules, written

DROP = {"id": "D", "site": "bolt", "type": "DLO", "origin": "pier"}


def carrying(*boxes, **keys):
    return {"under_way": {"load": [{"content": content, "request": name} for content, name in boxes]}} | keys


def port_day(*requests):
    sites = [{"id": "port", "x": 0, "y": 0}, {"id": "a", "x": 9, "y": 0}]
    return Problem(port="port", sites=sites, requests=[{"id": str(n), "site": "a"} | r for n, r in enumerate(requests)])


@pytest.mark.parametrize(("sizes", "fit"), [((10, 20), True), ((10, 21), False), ((53,), True), ((10, 10, 10), False)])
def test_a_container_takes_one_slot_up_to_20_ft_and_two_above(sizes, fit):
    problem = port_day(*({"type": "DLO", "size": size} for size in sizes))
    assert check(problem, [[request.id for request in problem.requests]]).valid == fit


@pytest.mark.parametrize(
    ("first", "second", "turns"),
    [
        ({"equipment": "reefer"}, {"equipment": "reefer"}, True),
        ({"equipment": "reefer"}, {}, False),
        ({"size": 10}, {}, False),
        ({"street_turn": False}, {}, False),
        ({}, {"street_turn": False}, False),
        ({"street_turn": False}, {"street_turn": False}, False),
    ],
)
def test_a_street_turn_stays_within_a_pool(first, second, turns):
    [route] = check(port_day({"type": "PE"} | first, {"type": "DE"} | second), [["0", "1"]]).routes
    assert len(route.load) == len(route.stops[-1].load) == (not turns)
    assert first.get("equipment") in [box.equipment for box in route.stops[0].load]
    problem = day(A | first, B | second)
    assert rules(check(problem, plan(problem, "+A@pier A B -B@pier"))) == ([] if turns else ["box", "box"])
    assert ("+B" not in written(check(problem, [["A", "B"]]).routes[0])) == turns


@pytest.mark.parametrize(
    ("requests", "load", "ids", "route"),
    [
        ([A], [("import", "A")], ["A"], "A -A@stack"),
        ([A], [("empty", "A")], [], "-A@stack"),
        ([A, B], [("empty", "A")], ["B"], "B -B@pier"),
        ([A, B], [("empty", "B"), ("empty", "A")], ["B"], "B -A@stack -B@pier"),
        ([A | {"size": 40}, DROP], [("empty", "A")], ["D"], "-A@stack +D@pier D"),
        ([A | {"alternatives": [{"type": "DLO"}], "service": 5}], [("import", "A")], ["A"], "A"),
        ([], [], [], ""),
    ],
)
@pytest.mark.parametrize("hours", [{}, {"max_driving": 999}])
def test_a_list_of_ids_is_completed_from_the_starting_load(requests, load, ids, route, hours):
    problem = day(*requests, fleet=[carrying(*load, **hours)], stack={"turn": 1}, costs={"service": 1})
    verdict = check(problem, [ids])
    assert (verdict.violations, verdict.unserved) == ((), ())
    assert sorted(written(verdict.routes[0]).split()) == sorted(route.split())
    assert [(box.content, box.request) for box in verdict.routes[0].load] == load
    assert check(problem, verdict.routes) == verdict


@pytest.mark.parametrize(
    ("content", "route", "broken"),
    [
        ("import", "+A@pier A -A@stack", ["box"]),
        ("import", "", ["box", "unserved"]),
        ("empty", "", ["box"]),
        ("empty", "-A@stack -A@stack", ["box"]),
    ],
)
def test_a_box_on_board_is_finished_exactly_once(content, route, broken):
    problem = day(A | {"penalty": 1}, fleet=[carrying((content, "A"))])
    assert rules(check(problem, plan(problem, route))) == broken


@pytest.mark.parametrize(("content", "rule"), [("import", "box"), ("empty", "repeated")])
def test_no_other_truck_may_serve_a_request_that_is_on_board(content, rule):
    problem = day(A, fleet=[{}, carrying((content, "A"))])
    assert rules(check(problem, plan(problem, "+A@pier A -A@stack"))) == [rule, "unserved"]


def test_a_truck_under_way_needs_exactly_one_route_and_its_penalties_buy_nothing():
    problem = day(A | {"penalty": 7}, fleet=[carrying(("empty", "A"), name="Ana")])
    verdict = check(problem, [])
    assert (rules(verdict), verdict.unserved, verdict.cost) == (["unserved", "unserved"], ("A",), 0)
    assert verdict.violations[1].message == "truck Ana is under way, so it needs a route, even one without stops"
    assert rules(check(problem, [[], []])) == ["count"]
    seen = drayage.simulate(problem, [[]], samples=1)
    assert (seen.cost, seen.unserved) == (40, ())


def test_lists_go_to_the_trucks_under_way_even_if_others_are_cheaper():
    problem = day(DROP, fleet=[{}, carrying(fixed_cost=5)])
    verdict = check(problem, [["D"]])
    assert (verdict.valid, verdict.routes[0].fleet, verdict.cost) == (True, 1, 85)


@pytest.mark.parametrize(("code", "broken"), [("DLS", ["special"]), ("DLO", [])])
def test_a_load_on_board_is_special_by_the_way_that_serves_it(code, broken):
    special = A | {"type": "DLS", "alternatives": [{"type": "DLO"}]}
    problem = day(special, DROP, fleet=[carrying(("import", "A"))])
    stated = plan(problem, "+D@pier A D").to_dict()
    stated["routes"][0]["stops"][1]["type"] = code
    assert rules(check(problem, stated)) == broken


def test_earlier_driving_counts_towards_breaks_alone():
    def broken(driven):
        truck = {"under_way": {"driven": driven}, "finish": "acme", "max_driving": 30}
        return rules(check(day(fleet=[truck | {"breaks": {"after": 100, "minutes": 5}}]), [[]]))

    assert (broken(70), broken(71)) == ([], ["breaks"])
