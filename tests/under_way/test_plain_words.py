"""A plan that is made during the day says what it overlooks and what it assumes."""

import pytest

import drayage
from support.days_under_way import VISIT, A, line_day, solved

PLAN = solved(line_day(A))


@pytest.mark.parametrize(
    ("order", "truck", "excused"),
    [
        ({}, {}, ()),
        ({"latest": "07:15"}, {}, ("window",)),
        ({}, {"end": "09:15", "max_duration": 195}, ("shift", "max_duration")),
        ({}, {"max_driving": 120}, ("max_driving",)),
        ({"demand": 5}, {"capacity": 3}, ("capacity",)),
        ({}, {"max_stops": 0}, ("max_stops",)),
        ({"needs": ["hazmat"]}, {}, ("skills",)),
    ],
)
def test_a_route_names_the_rules_that_it_can_no_longer_keep(order, truck, excused):
    day = line_day(A | order, **truck)
    plan = solved(day, initial=PLAN, now="06:25", delays={0: 15})
    assert (plan.status, plan.routes[0].excused) == ("optimal", excused)
    assert drayage.check(day, plan.to_dict()).routes[0].excused == excused
    assert bool(plan.notes or plan.changes) == bool(excused)
    assert ("broken on 1 route: " + ", ".join(excused) in plan._repr_html_()) == bool(excused)


def test_too_long_a_drive_is_excused_although_a_break_follows_it():
    day = line_day(A, breaks={"after": 65, "minutes": 10})
    morning = solved(day)
    assert morning.routes[0].stops[1].after_break
    plan = solved(day, initial=morning, now="07:00", delays={0: 15})
    assert plan.routes[0].excused == drayage.check(day, plan).routes[0].excused == ("breaks",)


def test_a_box_that_is_left_at_the_yard_is_excused():
    plan = solved(line_day(A, sites={"stack": {"closes": "08:00"}}), initial=PLAN, now="07:00")
    assert plan.routes[0].excused == ("end",)


def test_limits_that_are_widened_for_risk_alone_have_a_note():
    sites = line_day().sites
    minutes = [[abs(a.x - b.x) for b in sites] for a in sites]
    travel = {"minutes": minutes, "sd": [[time / 5 for time in row] for row in minutes]}
    morning = solved(line_day(A).replace(travel=travel))
    plan = solved(line_day(A, end=morning.routes[0].end + 1).replace(travel=travel), initial=morning, now="06:25")
    assert plan.routes[0].excused == ("risk",)
    assert "limit on risk" in plan.notes[0]


def test_a_truck_that_is_too_late_to_have_left_has_a_note_and_its_orders_move():
    plan = solved(line_day(A, end=592), initial=PLAN, now="06:35", delays={0: 40})
    assert "Truck 1 was to leave at 06:00 and is 40 minutes late, so it counts as not having left" in plan.notes[0]
    assert plan.changes[0].message == "moves from truck 1 to another truck, which now has that number"
    assert solved(line_day(A), initial=PLAN, now="05:55", delays={0: 40}).notes == ()


def test_a_reason_calls_a_truck_by_its_number_and_says_that_its_limits_are_what_remains():
    plan = solved(line_day(A, VISIT | {"penalty": 5}, count=1), initial=PLAN, now="06:35")
    assert ("truck 1 (under way) would cost" in plan.unserved[0].reason, plan.notes) == (True, ())
    assert plan.routes[0].driver is None
    plan = solved(line_day(A, VISIT | {"service": 60}, count=1, max_duration=230), initial=PLAN, now="06:35")
    assert "the limit is 100" in plan.unserved[0].reason
    assert "what remains" in plan.notes[0]


@pytest.mark.parametrize(("fixed_cost", "waiting", "trucks"), [(0, 0, 1), (0, 1, 2), (9, 0, 1)])
def test_a_new_order_calls_in_another_truck_only_for_a_gain(fixed_cost, waiting, trucks):
    def day(*requests):
        return line_day(*requests, latest_start=900, fixed_cost=fixed_cost).replace(costs={"waiting": waiting})

    plan = solved(day(A, VISIT | {"earliest": 800}), initial=solved(day(A)), now=600)
    assert (plan.status, len(plan.routes)) == ("optimal", trucks)


def test_a_cancelled_row_of_a_network_day_keeps_only_its_site(tmp_path):
    rows = "id,type,site,x,y,origin\n,YARD,Yard,0,0,\nA,Cancelled,Acme,9,0,Pier\nV,visit,Bolt,5,0,\n"
    (tmp_path / "day.csv").write_text(rows)
    day = drayage.read(tmp_path / "day.csv")
    assert ([site.id for site in day.sites], [request.id for request in day.requests]) == (
        ["Yard", "Acme", "Bolt"],
        ["V"],
    )
