"""The rest of the day as a problem."""

import pytest

import drayage
from support.days_under_way import EXPORT, VISIT, A, deeds, line_day, solved

DAY = line_day(A)
PLAN = solved(DAY)


def under_way(problem):
    [truck] = [truck for truck in problem.fleet if truck.under_way]
    return truck


def state(problem):
    truck = under_way(problem)
    return truck.home, truck.start, [(box.content, box.request) for box in truck.under_way.load]


@pytest.mark.parametrize(
    ("now", "expected", "left"),
    [
        ("06:01", ("pier", 390, [("import", "A")]), ["A"]),
        ("06:30", ("pier", 390, [("import", "A")]), ["A"]),
        ("06:31", ("acme", 490, [("empty", "A")]), ["A"]),
        ("08:20", ("stack", 525, []), []),
        ("09:00", ("yard", 555, []), []),
        ("11:00", ("yard", 660, []), []),
    ],
)
def test_the_stop_that_a_truck_is_at_or_driving_to_is_fixed(now, expected, left):
    rest = drayage.advance(DAY, PLAN, now)
    assert state(rest) == expected
    assert [request.id for request in rest.requests] == left
    assert under_way(rest).finish == "yard"
    assert drayage.Problem.from_dict(rest.to_dict()) == rest


def test_a_whole_call_is_fixed():
    day = line_day(A | {"size": 20}, A | {"id": "B", "size": 20}, fixed_cost=500)
    assert sorted(state(drayage.advance(day, solved(day), "06:01"))[2]) == [("import", "A"), ("import", "B")]


def test_what_is_used_comes_off_the_limits():
    limits = {"max_duration": 600, "max_driving": 400, "max_stops": 3, "capacity": 10, "fixed_cost": 70, "count": 3}
    day = line_day(A | {"demand": 4}, **limits, breaks={"after": 300, "minutes": 30}, latest_start="06:00")
    waiting, truck = drayage.advance(day, solved(day), "07:00").fleet
    assert (truck.max_duration, truck.max_driving, truck.max_stops, truck.capacity) == (470, 340, 2, 6)
    assert (truck.fixed_cost, truck.latest_start, truck.under_way.driven) == (0, None, 60)
    assert waiting == day.fleet[0].replace(count=2, start=420, latest_start=420)


def test_a_break_at_the_fixed_stop_is_fixed_too():
    day = line_day(A, breaks={"after": 70, "minutes": 15})
    truck = under_way(drayage.advance(day, solved(day), "06:45"))
    assert (truck.start, truck.under_way.driven) == (505, 0)


@pytest.mark.parametrize(("now", "driven"), [("09:40", 120), ("09:45", 0)])
def test_standing_at_the_yard_is_a_break_once_it_is_long_enough(now, driven):
    day = line_day(A, breaks={"after": 200, "minutes": 30})
    assert under_way(drayage.advance(day, solved(day), now)).under_way.driven == driven


def test_a_truck_that_is_due_to_leave_now_has_not_left():
    assert drayage.advance(DAY, PLAN, "06:00") == DAY


def test_a_shift_that_is_over_takes_no_more_work():
    day = line_day(A, VISIT | {"site": "yard"}, end="10:00")
    rest = drayage.advance(day, PLAN, "11:00")
    assert [(truck.count, truck.start) for truck in rest.fleet] == [(0, 660), (1, 660)]
    assert [entry.request for entry in solved(rest).unserved] == ["V"]


def test_an_open_route_goes_on_from_its_last_stop():
    day = line_day(A, returns=False)
    truck = under_way(drayage.advance(day, solved(day), "10:00"))
    assert (truck.home, truck.start, truck.returns, truck.finish) == ("stack", 600, False, None)


def test_a_driver_is_found_by_name_in_a_roster_that_has_changed():
    ana, bo = {"name": "Ana", "count": 1}, {"name": "Bo", "count": 1}
    plan = solved(line_day(A, fleet=[ana]))
    assert [bool(t.under_way) for t in drayage.advance(line_day(A, fleet=[bo, ana]), plan, 400).fleet] == [False, True]
    with pytest.raises(drayage.InputError, match="route 1: its truck has left, and the fleet no longer has Ana"):
        drayage.advance(line_day(A, fleet=[bo]), plan, 400)


def test_a_truck_whose_count_is_now_zero_only_finishes_its_load(caplog):
    plan = solved(drayage.advance(line_day(A, VISIT, count=0), PLAN, "06:10"))
    assert deeds(plan.routes[0]) == ["A", "hand-in A"]
    assert "only what is on board is finished" in caplog.text


@pytest.mark.parametrize(
    ("now", "delay", "expected"),
    [
        ("07:30", 15, ("acme", 505)),
        ("08:20", 15, ("acme", 505)),
        ("09:00", 10, ("yard", 565)),
    ],
)
def test_a_late_truck_is_where_the_plan_had_it_that_long_ago(now, delay, expected):
    assert state(drayage.advance(DAY, PLAN, now, delays={0: delay}))[:2] == expected


def test_a_wait_that_lies_ahead_takes_up_a_delay():
    day = line_day(A | {"earliest": "08:00"})
    plan = solved(day)
    assert [state(drayage.advance(day, plan, "07:45", delays={0: late}))[1] for late in (40, 70)] == [540, 560]


def test_a_delay_holds_up_one_truck_that_has_not_left():
    rest = drayage.advance(line_day(A, count=2, fixed_cost=9), PLAN, "06:10", delays={0: 45})
    assert [(t.count, t.start, t.fixed_cost, t.under_way) for t in rest.fleet] == [(1, 370, 9, None), (1, 405, 9, None)]


def test_limits_that_a_delay_has_broken_are_widened_just_enough(caplog):
    day = line_day(A | {"latest": "07:15"}, end="09:20", max_duration=200)
    rest = drayage.advance(day, PLAN, "06:55", delays={0: 30})
    assert (rest.requests[0].latest, under_way(rest).end, under_way(rest).max_duration) == (460, 585, 165)
    assert solved(rest).status == "optimal"
    assert "A is late: its stop at acme starts at 07:40, and the window closes 07:15" in caplog.text
    assert "ends its day at 09:45, and its shift ends 09:20; it is on duty for 225.0 minutes" in caplog.text


def test_an_end_that_is_still_open_is_better_than_one_that_is_late():
    ends = [{"site": "stack", "latest": "08:45"}, "bolt"]
    day = line_day(A | {"destination": ends})
    rest = drayage.advance(day, solved(day), "08:00", delays={0: 30})
    assert rest.requests == day.requests
    assert solved(rest).routes[0].stops[0].site == "bolt"


def test_a_box_that_no_site_takes_any_more_goes_to_the_yard(caplog):
    rest = drayage.advance(line_day(A, sites={"stack": {"closes": "08:45"}}), PLAN, "08:00", delays={0: 30})
    assert rest.requests[0].destination.site == "yard"
    assert "can no longer hand in the box of A at a depot, and takes it to yard" in caplog.text


def test_a_truck_that_cannot_finish_at_all_is_an_error():
    day = line_day(A, sites={"stack": {"closes": "08:45"}, "yard": {"closes": "08:45"}})
    with pytest.raises(drayage.InputError, match=r"route 1: no way was found .* 'yard' and every other site for .* A"):
        drayage.advance(day, PLAN, "08:00", delays={0: 30})


@pytest.mark.parametrize("now", ["06:25", "06:50"])
def test_the_box_of_a_cancelled_request_goes_back(now, caplog):
    [route] = solved(drayage.advance(line_day(), PLAN, now)).routes
    assert [(stop.action, stop.site) for stop in route.stops] == [("hand-in", "pier")]
    assert "Truck 1 has the import of A on board, and that request is gone, so the box goes to pier" in caplog.text


def test_a_cancelled_box_that_is_not_yet_taken_stays_where_it_is():
    assert state(drayage.advance(line_day(), PLAN, "06:10")) == ("pier", 380, [])


def test_an_export_goes_back_to_its_shipper_and_the_empty_of_an_import_goes_on():
    day = line_day(EXPORT)
    assert drayage.advance(line_day(), solved(day), "07:50").requests[0].destination.site == "bolt"
    assert drayage.advance(line_day(), PLAN, "07:30").requests[0].destination.site == "stack"


def test_a_cancelled_load_leaves_no_weight_for_another():
    day = line_day(A | {"size": 20, "weight": 5}, max_weight=30)
    assert drayage.advance(day.replace(requests=[]), solved(day), "06:25").requests[0].weight == 30


def test_a_request_that_has_moved_is_served_at_its_new_site():
    rest = drayage.advance(line_day(A | {"site": "bolt"}), PLAN, "06:50")
    assert state(rest) == ("acme", 430, [("import", "A")])
    assert solved(rest).routes[0].stops[0].site == "bolt"


def test_the_fixed_stop_follows_its_new_window_and_service():
    assert state(drayage.advance(line_day(A | {"earliest": "09:00", "service": 20}), PLAN, "06:50"))[1] == 560


@pytest.mark.parametrize("change", [{"size": 20}, {"line": "MSC"}, {"type": "empty-drop", "origin": None}])
def test_a_box_that_no_longer_fits_its_request_goes_back_and_the_request_is_open(change):
    rest = drayage.advance(line_day(A | change, count=1), PLAN, "06:25")
    assert state(rest)[2] == [("export", "A (returned)")]
    assert {"hand-in A (returned)", "take A", "A"} <= set(deeds(solved(rest).routes[0]))


def test_a_request_that_changes_after_it_is_done_stays_done(caplog):
    assert drayage.advance(line_day(A | {"site": "bolt"}), PLAN, "09:00").requests == ()
    assert "has served A at acme as DLSWO; it has changed since, and counts as done" in caplog.text


def test_a_request_that_was_served_by_an_alternative_is_restated():
    request = {"id": "E", "site": "acme", "type": "DE", "service": 500, "alternatives": [{"type": "PE", "service": 5}]}
    day = line_day(request, end="10:00")
    rest = drayage.advance(day, solved(day), "06:30")
    assert (rest.requests[0].type, rest.requests[0].alternatives) == ("PE", ())
    assert deeds(solved(rest).routes[0]) == ["hand-in E"]


def test_an_empty_on_board_still_makes_its_street_turn_or_else_goes_to_a_depot():
    day = line_day(A, EXPORT)
    plan = solved(day)
    assert deeds(solved(drayage.advance(day, plan, "08:00")).routes[0]) == ["X", "hand-in X"]
    assert deeds(solved(drayage.advance(DAY, plan, "08:00")).routes[0]) == ["hand-in A"]


def test_a_site_that_is_gone_is_an_error_only_while_it_is_needed():
    with pytest.raises(drayage.InputError, match="at 07:00 its truck is at or driving to the site 'acme'"):
        drayage.advance(line_day(sites={"acme": None}), PLAN, "07:00")
    with pytest.raises(drayage.InputError, match="the import of A is still on board and must go to the site 'pier'"):
        drayage.advance(line_day(sites={"pier": None}), PLAN, "07:00")
    assert state(drayage.advance(line_day(sites={"acme": None, "pier": None}), PLAN, "09:00")) == ("yard", 555, [])


def test_a_plan_without_times_is_worked_out(tmp_path):
    drayage.write(DAY, PLAN, tmp_path / "plan.csv")
    for plan in ([["A"]], drayage.read_plan(tmp_path / "plan.csv"), PLAN.to_dict(), PLAN.routes):
        assert drayage.advance(DAY, plan, "07:00") == drayage.advance(DAY, PLAN, "07:00")
    with pytest.raises(drayage.InputError, match="there is no request A; the plan's JSON has them"):
        drayage.advance(line_day(), [["A"]], "07:00")


def test_uncertain_travel_is_cut_at_the_expected_times():
    minutes = [[abs(a.x - b.x) for b in DAY.sites] for a in DAY.sites]
    travel = {"minutes": minutes, "sd": [[time / 10 for time in row] for row in minutes]}
    day = line_day(A | {"latest": "07:30"}).replace(travel=travel, risk={"samples": 500})
    plan = solved(day)
    assert state(drayage.advance(day, plan, "07:00"))[1] == pytest.approx(plan.routes[0].stops[1].departure)
    late = drayage.advance(day, plan, "06:55", delays={0: 30})
    assert 460 < late.requests[0].latest <= 480
    assert solved(late).status == "optimal"


def test_the_old_plan_can_start_the_search_on_the_advanced_problem():
    day = line_day(A, EXPORT, VISIT)
    plan = solved(day)
    rest = drayage.advance(day, plan, "06:25", delays={0: 3})
    assert deeds(solved(rest, initial=plan, locked=[0]).routes[0]) == deeds(plan.routes[0])[1:]
    with pytest.raises(drayage.InputError, match="begins before this problem does"):
        drayage.advance(rest, plan, "07:00")


@pytest.mark.parametrize(
    ("now", "delays", "message"),
    [
        ("noon", None, "now: 'noon' is not a time"),
        (-1, None, "now: must be at least 0"),
        (400, {1: 5}, "delays: there is no route with index 1: the plan has 1 routes"),
        (400, {0: -5}, r"delays\[0\]: must be at least 0"),
        (400, {"Ana": 5}, "delays: must map the index of a route"),
        (400, [5], "delays: must map the index of a route"),
    ],
)
def test_bad_arguments_are_named(now, delays, message):
    with pytest.raises(drayage.InputError, match=message):
        drayage.advance(DAY, PLAN, now, delays=delays)
    with pytest.raises(drayage.InputError, match=f"^{message}"):
        solved(DAY, initial=PLAN, now=now, delays=delays)
