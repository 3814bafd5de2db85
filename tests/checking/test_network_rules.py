"""The rules of a network day. Each test damages one thing, and expects exactly the rule for it."""

import pytest

import drayage
from support.hand_made import A, B, day, plan, rules

LIVE = "+A@pier A -A@stack"


def check(problem, routes):
    return drayage.check(problem, plan(problem, routes))


def test_a_call_has_one_turn_after_its_last_exchange():
    problem = day(
        A | {"type": "DLO", "destination": None, "origin": {"site": "pier", "earliest": 50, "service": 3}},
        B | {"type": "PLO", "destination": ["stack", {"site": "pier", "latest": 100, "service": 2}]},
        pier={"turn": 15},
        costs={"driving": 2, "waiting": 3, "km": 0.5},
    )
    verdict = check(problem, "B -B@pier +A@pier A")
    [route] = verdict.routes
    times = [(stop.arrival, stop.start, stop.departure) for stop in route.stops]
    assert times == [(40, 40, 40), (70, 70, 72), (72, 72, 90), (110, 110, 110)]
    assert [(stop.action, stop.choice) for stop in route.stops[1:3]] == [("hand-in", 1), ("take", None)]
    assert [stop.box and stop.box.request for stop in route.stops] == [None, "B", "A", None]
    assert (rules(verdict), route.end, route.leave_by, route.km, route.cost) == ([], 140, 30, 120, 300)
    again = drayage.check(problem, plan(problem, []).replace(routes=verdict.routes, cost=300).to_dict())
    assert (again.valid, again.routes) == (True, verdict.routes)


def test_a_street_turn_keeps_the_empty_of_the_first_request():
    verdict = check(day(A, B), "+A@pier A B -B@pier")
    loads = [[(box.content, box.request) for box in stop.load] for stop in verdict.routes[0].stops]
    assert (rules(verdict), loads) == ([], [[("import", "A")], [("empty", "A")], [("export", "B")], []])


def test_an_empty_that_is_handed_in_later_is_not_turned():
    problem = day(A, A | {"id": "C"}, B)
    verdict = check(problem, "+A@pier +C@pier A C B -A@stack -B@pier")
    assert (rules(verdict), [box.request for box in verdict.routes[0].stops[4].load]) == ([], ["A", "B"])


@pytest.mark.parametrize(("truck", "end"), [({}, 66), ({"finish": "bolt"}, 66), ({"returns": False}, 46)])
def test_the_shift_binds_the_end_of_the_route(truck, end):
    assert rules(check(day(A, stack={"turn": 6}, fleet=[truck | {"end": end}]), LIVE)) == []
    assert rules(check(day(A, stack={"turn": 6}, fleet=[truck | {"end": end - 1}]), LIVE)) == ["shift"]


PAIR = A | {"weight": 10}, A | {"id": "C", "weight": 11}
TOGETHER, IN_TURN = "+A@pier +C@pier A C -A@stack -C@stack", f"{LIVE} +C@pier C -C@stack"


@pytest.mark.parametrize(
    ("problem", "route", "rule", "words"),
    [
        (day(A), "A -A@stack", "box", "its import has not been taken"),
        (day(A), "+A@pier A", "box", "its empty is still on board"),
        (day(A), f"+A@pier {LIVE}", "box", "on board already"),
        (day(A), f"{LIVE} +A@pier", "box", "A has been served already"),
        (day(A), f"{LIVE} -A@stack", "box", "handed in already"),
        (day(A), f"-A@stack {LIVE}", "box", "A has not been served yet"),
        (day(A), f"+A@pier:empty {LIVE}", "box", "as import-live it needs an import"),
        (day(A, B | {"penalty": 1}), f"+B@stack {LIVE}", "box", "this truck does not serve B"),
        (day(A, B | {"line": "MSC"}), "+A@pier A B -A@stack -B@pier", "box", "no empty was taken for it"),
        (day(A), "+A@stack A -A@stack", "end", "taking its import at stack, but its origin is pier"),
        (day(A), "+A@pier A -A@pier", "end", "pier is not a depot"),
        (day(A), "+A@pier A -A@stack#0", "end", "it has no destination to choose"),
        (day(A | {"destination": "pier"}), LIVE, "end", "its destination is pier"),
        (day(A | {"origin": ["stack", "pier"]}), "+A@pier#0 A -A@stack", "end", "that end of its origin is at stack"),
        (day(A | {"origin": ["stack", "pier"]}), "+A@pier#2 A -A@stack", "end", "has the index 1"),
        (
            day(A, pier={"closes": 9}),
            LIVE,
            "window",
            "A: taking its import at pier, arrival 00:10, window closes 00:09",
        ),
        (day(A | {"origin": {"site": "pier", "latest": 9}}), LIVE, "window", "arrival 00:10"),
        (day(A | {"origin": {"site": "pier", "latest": 20}}, pier={"opens": 21}), LIVE, "window", "the site's hours"),
        (day(*PAIR, fleet=[{"slots": 1}]), "+A@pier A +C@pier -A@stack C -C@stack", "slots", "take 2 slots"),
        (day(PAIR[0] | {"type": "DLSWS"}, PAIR[1]), TOGETHER, "special", "the special load A"),
        (day(*PAIR, fleet=[{"max_weight": 20}]), TOGETHER, "max_weight", "weighs 21, and the truck may carry 20"),
        (day(*PAIR, fleet=[{"max_stops": 1}]), IN_TURN, "max_stops", "2 stops at requests"),
        (day(*(r | {"demand": 2} for r in PAIR), fleet=[{"capacity": 3}]), IN_TURN, "capacity", "the route has"),
        (day(A | {"needs": ["twic"]}), LIVE, "skills", "twic"),
        (day(A), [LIVE, ""], "empty_trip", "the route serves no request"),
        (day(A), f"{LIVE} port", "kind_of_day", "a network day has no port"),
    ],
)
def test_a_broken_rule_is_named(problem, route, rule, words):
    verdict = check(problem, route)
    assert rules(verdict) == [rule]
    assert words in verdict.violations[0].message


def test_what_is_on_the_limit_is_valid():
    assert rules(check(day(*PAIR, fleet=[{"max_weight": 21, "max_stops": 2}], pier={"closes": 10}), TOGETHER)) == []


def test_the_hours_of_a_site_do_not_bind_a_request_there():
    assert rules(check(day(A, acme={"closes": 1, "turn": 500}, fleet=[{"end": 60}]), LIVE)) == []


def test_a_port_day_has_no_exchanges_but_may_pay_for_distance():
    sites = [{"id": "pier", "x": 0, "y": 0}, {"id": "acme", "x": 3, "y": 4}]
    requests = [{"id": "A", "site": "acme", "type": "DLO"}]
    verdict = check(drayage.Problem(port="pier", sites=sites, requests=requests, costs={"km": 2}), "+A@pier A")
    assert (rules(verdict), verdict.routes[0].km, verdict.cost) == (["kind_of_day"], 10, 30)


def test_each_exchange_is_a_window_under_uncertain_travel():
    problem = day(A | {"origin": {"site": "pier", "latest": 12}}, pier={"turn": 7}, sd=0.1, fleet=[{"returns": False}])
    verdict = check(problem, LIVE)
    [route] = verdict.routes
    assert (rules(verdict), route.stops[0].departure, route.end) == ([], 17, 47)
    assert route.risk == route.stops[0].risk == pytest.approx(0.02275, abs=1e-4)
    assert rules(check(problem.replace(risk={"epsilon": 0.01}), LIVE)) == ["risk"]
    shut = day(A | {"origin": {"site": "pier", "latest": 20}}, pier={"opens": 21}, sd=0.1)
    assert rules(check(shut, LIVE)) == ["window"]
