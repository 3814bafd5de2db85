import openpyxl
import pytest

import drayage
from drayage._report.report import report_of
from drayage._report.totals import totals_of
from support.hand_made import A, B, day
from support.network_plans import network_plan
from support.plans import SMALL_ROUTES, plan_of, small_day

DROP = {"id": "I", "site": "acme", "type": "DLO", "origin": "pier"}
PICKUP = {"id": "X", "site": "bolt", "type": "PLO", "destination": "pier"}
TWINS = [DROP, DROP | {"id": "J"}]


def saving(problem, plan):
    return next((total[1:3] for total in totals_of(report_of(problem, plan)) if total.label == "Saving"), None)


def on_network(problem, *routes):
    """The minutes of the round trips, and of the plan."""
    report = report_of(problem, network_plan(problem, routes, range(len(routes))))
    assert not report.violations
    return report.baseline


def two_drops(**changes):
    return small_day(
        requests=[{"id": name, "site": "acme", "type": "DLO", "earliest": 700} for name in "IJ"], **changes
    )


@pytest.mark.parametrize(
    ("routes", "share"), [([["I", None, "J"]], "0.0%"), ([["I"], ["J"]], "0.0%"), ([["I", "J"]], "50.0%")]
)
def test_only_driving_counts(routes, share):
    costs = {"driving": 2, "waiting": 1, "service": 3, "km": 4}
    problem = two_drops(fleet=[{"fixed_cost": 500, "max_trips": 2, "turn": 20}], costs=costs)
    remark = "of driving, against one round trip for each order (3 h 20 min)"
    assert saving(problem, plan_of(problem, routes)) == (share, remark)


def test_an_unserved_order_is_no_saving():
    value, remark = saving(small_day(), plan_of(small_day(), [["A1"]], "infeasible"))
    assert (value, remark) == ("0.0%", "of driving, against one round trip for each served order (1 h 40 min)")
    assert saving(small_day(), plan_of(small_day(), [], "infeasible")) is None


def test_a_plan_that_drives_more_saves_nothing():
    problem = small_day(travel={"minutes": [[0, 50, 30], [50, 0, 102], [30, 40, 0]]})
    remark = "10.0% more driving than one round trip for each served order (3 h 40 min)"
    assert saving(problem, plan_of(problem, SMALL_ROUTES)) == ("none", remark)


def test_a_round_trip_without_a_road_gives_no_saving():
    problem = small_day(travel={"minutes": [[0, 50, 30], [None, 0, 40], [30, 40, 0]]})
    assert saving(problem, plan_of(problem, SMALL_ROUTES)) is None


def test_rush_hours_count_on_neither_side():
    def period(start, minutes):
        return {"from": start, "minutes": [[0, minutes, 9], [minutes, 0, 9], [9, 9, 0]]}

    problem = two_drops(travel={"periods": [period(0, 30), period("05:00", 60)]}, fleet=[{"start": "06:00"}])
    remark = "of driving, against one round trip for each order (both at the quickest time of day)"
    assert saving(problem, plan_of(problem, [["I"], ["J"]])) == ("0.0%", remark)
    assert saving(problem, plan_of(problem, [["I", "J"]])) == ("50.0%", remark)


@pytest.mark.parametrize("truck", [{}, {"returns": False}, {"finish": "bolt"}, {"home": "bolt"}])
@pytest.mark.parametrize(
    ("requests", "route"),
    [
        (TWINS, "+I@pier I +J@pier J"),
        ([DROP, DROP | {"id": "J", "origin": "stack"}], "+I@pier I +J@stack J"),
        ([A, B], "+A@pier A -A@stack +B@stack B -B@pier"),
        ([PICKUP, DROP], "X -X@pier +I@pier I"),
        ([DROP | {"origin": ["pier", "bolt"]}], "+I@bolt I"),
        ([{"id": "V", "site": "acme"}], "V"),
    ],
)
def test_plain_round_trips_save_nothing_wherever_the_truck_starts_and_ends(requests, route, truck):
    round_trips, planned = on_network(day(*requests, fleet=[truck]), route)
    assert round_trips == planned


@pytest.mark.parametrize(
    ("requests", "route", "minutes"),
    [
        (TWINS, "+I@pier +J@pier I J", (100, 60)),
        ([A, B], "+A@pier A B -B@pier", (100, 80)),
        ([DROP, PICKUP], "+I@pier I X -X@pier", (120, 80)),
        ([{"id": "V", "site": "acme"}, {"id": "W", "site": "bolt"}], "V W", (140, 80)),
    ],
    ids=["two twenties", "street turn", "drop and pickup", "visits"],
)
def test_what_saves_driving_on_a_network_day(requests, route, minutes):
    assert on_network(day(*requests), route) == minutes


def test_each_truck_keeps_its_own_home():
    problem = day(*TWINS, fleet=[{"home": "pier"}, {"home": "bolt"}])
    assert on_network(problem, "+I@pier I", "+J@pier J") == (100, 100)


def test_without_its_street_turn_an_empty_goes_by_the_nearest_place_that_its_order_allows():
    route = "+A@pier A B -B@pier"
    assert on_network(day(A, B, yard={"depot": True}), route) == (100, 80)
    assert on_network(day(A | {"destination": ["yard", "pier"]}, B), route) == (120, 80)
    assert on_network(day(A, B, stack={"depot": False}), route) is None


def test_an_order_is_compared_in_the_way_that_the_plan_serves_it():
    problem = day(A | {"alternatives": [{"type": "DLO"}], "destination": "bolt"})
    assert on_network(problem, "+A@pier A -A@bolt") == (80, 80)
    drop = network_plan(problem.replace(requests=[A | {"type": "DLO"}]), ["+A@pier A"])
    assert report_of(problem, drop).baseline == (60, 60)


def test_a_day_under_way_has_no_saving():
    problem = two_drops()
    assert saving(problem, drayage.solve(problem, initial=drayage.solve(problem), now="07:00")) is None


def test_the_page_and_the_workbook_say_what_is_compared(tmp_path):
    problem, remark = two_drops(), "of driving, against one round trip for each order (3 h 20 min)"
    for name in ("plan.html", "plan.xlsx"):
        drayage.write(problem, plan_of(problem, [["I", "J"]]), tmp_path / name)
    assert remark in (tmp_path / "plan.html").read_text("utf-8")
    assert ("Saving", "50.0%", remark) in openpyxl.load_workbook(tmp_path / "plan.xlsx")["Totals"].values
