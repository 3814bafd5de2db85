"""Rounding alone neither refuses a day, nor makes the checker, the search and the reasons disagree."""

import math

import pytest

import drayage
from drayage import Request, Truck
from drayage._diagnosis.obstacles import Obstacles
from drayage._model.times import TOLERANCE
from support.bad_input import only_fault
from support.claims import star

PAIRS = [(Request, {"id": "A", "site": "A"}, "earliest", "latest"), (Truck, {}, "start", "end")]


@pytest.mark.parametrize(("record", "rest", "first", "last"), PAIRS)
def test_two_times_may_be_out_of_order_by_the_tolerance_and_no_more(record, rest, first, last):
    edge = 600 + TOLERANCE
    kept = record.from_dict(rest | {first: edge, last: 600})
    assert (getattr(kept, first), getattr(kept, last)) == (edge, 600)
    fault = only_fault(record.from_dict, rest | {first: math.nextafter(edge, math.inf), last: 600})
    assert "at minute 600, before it" in fault
    assert "at minute 600.000001;" in fault


@pytest.mark.parametrize("method", ["auto", "thesis-enumeration", "thesis-branch-and-price"])
def test_a_window_that_rounding_has_turned_round_is_served(method):
    plan = drayage.solve(star({"earliest": 0.1 + 0.2, "latest": 0.3}, minutes=0.1), method=method)
    assert (plan.status, plan.cost) == ("optimal", pytest.approx(0.2))


def test_a_spreadsheet_s_window_and_shift_have_the_same_tolerance():
    times = {"x": 0, "y": 0, "earliest": 600.0000005, "latest": 600}
    plan = drayage.solve(drayage.read([{"id": "P", "type": "PORT"} | times, {"id": "A", "type": "DLO"} | times]))
    assert (plan.status, plan.unserved) == ("optimal", ())


def test_demands_are_added_from_left_to_right():
    # Next to 1e12, a float cannot tell a difference of 5e-5, but it can tell one of twice that.
    problem = star({"demand": 1e12}, {"demand": 5e-5}, {"demand": 5e-5}, fleet=[{"capacity": 1e12}])
    assert drayage.check(problem, [["A", "B", "C"]]).valid
    assert [violation.rule for violation in drayage.check(problem, [["B", "C", "A"]]).violations] == ["capacity"]


@pytest.mark.parametrize(("window", "shift"), [({"latest": 1e12}, {}), ({}, {"end": 1e12})])
def test_what_the_checker_accepts_at_huge_times_is_not_called_impossible(window, shift):
    # Each leg of the one-way ring is lost when it is added to the clock, and the sum of two is not.
    ring = [[5e-5 if to == (origin + 1) % 4 else 0 if to == origin else None for to in range(4)] for origin in range(4)]
    problem = star({}, {}, window, travel={"minutes": ring}, fleet=[{"start": 1e12} | shift])
    assert drayage.check(problem, [["A", "B", "C"]]).valid
    assert Obstacles(problem).proof_against(problem.requests[2]) is None


def test_a_clear_miss_at_huge_times_is_still_proven():
    problem = star({"latest": 1e12}, fleet=[{"start": 1e12}])
    assert Obstacles(problem).proof_against(problem.requests[0]).startswith("earliest arrival")
