"""Simulation and the frontier on a network day."""

import pytest

import drayage
from drayage._report.safety import simulation_lines
from support.bad_input import only_fault
from support.hand_made import A, B, day, plan

LIVE = "+A@pier A -A@stack"


def test_with_fixed_times_every_day_is_the_checked_one():
    problem = day(A | {"earliest": 70}, B, pier={"turn": 9}, costs={"waiting": 2, "km": 3}, fleet=[{"finish": "stack"}])
    result = drayage.simulate(problem, [["A", "B"]], samples=3)
    assert (result.miss_rate, result.cost) == (0, drayage.check(problem, [["A", "B"]]).cost) == (0, 80 * 4 + 2 * 31)


def test_an_appointment_is_missed_as_often_as_its_risk_says_and_is_named():
    problem = day(A | {"origin": {"site": "pier", "latest": 11}}, sd=0.1)
    result = drayage.simulate(problem, plan(problem, LIVE), samples=20_000)
    take, stop, _ = result.routes[0].stops
    assert take.miss_rate == result.miss_rate == pytest.approx(0.1587, abs=0.01)
    assert (take.request, take.action, take.site, take.box.request) == (None, "take", "pier", "A")
    assert set(stop.to_dict()) == {"request", "miss_rate", "standard_error"}
    assert any("take A at pier" in line for line in simulation_lines(result, 100))


def test_an_open_route_ends_after_the_turn_of_its_last_call():
    problem = day(A, stack={"turn": 20}, fleet=[{"returns": False, "end": 60}], sd=0.1, costs={"km": 1})
    result = drayage.simulate(problem, plan(problem, LIVE), samples=20_000)
    assert (result.routes[0].end.miss_rate, result.cost) == pytest.approx((0.5, 80), abs=0.05)


def test_an_end_that_is_never_open_is_always_missed():
    problem = day(A | {"origin": {"site": "pier", "latest": 20}}, pier={"opens": 25})
    result = drayage.simulate(problem, plan(problem, LIVE), samples=2)
    assert (result.miss_rate, result.lateness_quantiles["p50"]) == (1, 5)


@pytest.mark.parametrize(
    ("route", "words"),
    [("A -A@stack", "has not been taken"), ("+A@bolt A -A@stack", "its origin is pier"), (f"{LIVE} port", "no port")],
)
def test_a_route_with_a_missing_or_a_wrong_exchange_is_refused(route, words):
    assert words in only_fault(drayage.simulate, day(A), plan(day(A), route))


def test_observed_days_are_replayed_through_the_exchanges():
    minutes = day(A, sd=0.1).travel.minutes
    replay = {"from": [0], "minutes": [[minutes], [2 * minutes]]}
    result = drayage.simulate(day(A, stack={"closes": 50}), [["A"]], replay=replay)
    assert (result.days, result.miss_rate, result.cost) == (2, 0.5, 90)


def test_the_frontier_pays_for_a_safer_end_and_for_distance():
    ends = [{"site": "pier", "latest": 11}, "bolt"]
    problem = day(A | {"type": "DLO", "origin": ends}, sd=0.1, costs={"km": 1})
    points = drayage.frontier(problem, [0.2, 0.05], samples=5000)
    assert [point.cost for point in points] == pytest.approx([120, 120, 160])
    assert [point.miss_rate for point in points] == pytest.approx([0.16, 0.16, 0], abs=0.02)
