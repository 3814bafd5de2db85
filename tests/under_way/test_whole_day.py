"""Plans of the whole day, made while it is under way."""

import json
import threading

import pytest

import drayage
from support.days_under_way import EXPORT, VISIT, A, deeds, line_day, solved

DAY = line_day(A)
PLAN = solved(DAY)
DRIVERS = [{"name": "Ana", "count": 1}, {"name": "Bo", "count": 1, "fixed_cost": 500}]


def again(problem, plan, now, **settings):
    """Solves, and holds the plan as it is stored against the check."""
    plan = solved(problem, initial=plan, now=now, **settings)
    stored = json.loads(json.dumps(plan.to_dict()))
    verdict = drayage.check(problem, stored)
    assert [v for v in verdict.violations if v.rule != "unserved"] == []
    assert verdict.valid == (plan.status in ("optimal", "feasible"))
    return drayage.Plan.from_dict(stored)


def changes(plan):
    return [(change.request, change.kind, change.route_before, change.route) for change in plan.changes]


def test_an_unchanged_day_keeps_its_plan_and_marks_what_is_done():
    plan = again(DAY, PLAN, "07:00")
    assert [stop.done for stop in plan.routes[0].stops] == [True, True, False]
    assert [stop.replace(done=False) for stop in plan.routes[0].stops] == list(PLAN.routes[0].stops)
    assert (plan.now, plan.status, plan.cost, plan.lower_bound, plan.changes) == (420, "optimal", 120, 120, ())


def test_the_new_keys_are_absent_from_other_plans():
    data = PLAN.to_dict()
    assert not {"now", "changes", "delay", "done"} & {*data, *data["routes"][0], *data["routes"][0]["stops"][0]}


def test_a_truck_that_is_back_goes_out_again_and_is_not_paid_in_between():
    costs = {"driving": 1, "waiting": 1, "service": 1, "km": 2}
    plan = solved(line_day(A, fixed_cost=50, costs=costs))
    new = again(line_day(A, VISIT, fixed_cost=50, costs=costs), plan, "11:00")
    [route] = new.routes
    assert deeds(route) == ["take A", "A", "hand-in A", "halt yard", "V"]
    assert (route.fleet, route.start, route.end, route.driving, route.service, route.km) == (0, 360, 840, 300, 75, 300)
    assert new.cost == 50 + 300 + 75 + 600
    assert changes(new) == [("V", "added", None, 0)]


def test_the_past_keeps_its_cost_when_its_orders_and_sites_are_gone():
    plan = solved(line_day(A, costs={"km": 2}))
    later = line_day(sites={"acme": None, "pier": None}, costs={"km": 2})
    new = again(later, again(later, plan, "09:00"), "10:00")
    assert (new.cost, new.changes, deeds(new.routes[0])) == (plan.cost, (), deeds(plan.routes[0]))


def test_a_late_truck_hands_an_order_to_another_driver():
    day = line_day(A | {"latest": "07:15"}, VISIT | {"earliest": "08:30", "latest": "09:00"}, fleet=DRIVERS)
    new = again(day, solved(day), "07:15", delays={0: 40})
    assert changes(new) == [("A", "late", 0, 0), ("V", "moved", 0, 1)]
    assert new.changes[1].message == "moves from Ana (truck 1) to Bo (truck 2)"
    assert [(route.driver, route.fleet, route.delay) for route in new.routes] == [("Ana", 0, 40), ("Bo", 1, None)]


def test_an_order_that_no_truck_reaches_any_more_is_unserved():
    day = line_day(A | {"latest": "07:15"}, VISIT | {"earliest": "08:30", "latest": "09:00"}, count=1)
    new = again(day, solved(day), "08:00", delays={0: 40})
    assert (new.status, changes(new)) == ("infeasible", [("V", "unserved", 0, None)])
    assert again(day, new, "08:30").changes == ()


def test_a_box_that_goes_back_keeps_its_name_through_further_plans():
    day = line_day(A | {"size": 20}, count=1)
    first = again(day, PLAN, "06:50")
    assert deeds(first.routes[0]) == ["take A", "halt acme", "hand-in A", "take A", "A", "hand-in A"]
    assert (first.routes[0].stops[2].box.content, first.routes[0].stops[2].box.size) == ("import", 40)
    for now in ("06:50", "07:30", "08:20"):
        later = again(day, first, now)
        assert (deeds(later.routes[0]), later.cost) == (deeds(first.routes[0]), first.cost)


def test_a_cancelled_order_is_listed_once():
    first = again(line_day(), PLAN, "06:25")
    assert changes(first) == [("A", "cancelled", 0, None)]
    assert again(line_day(), first, "06:28").changes == ()


def test_a_driver_whose_next_stop_is_cancelled_rests_on_the_spot():
    rule = {"breaks": {"after": 100, "minutes": 30}}
    there = {"id": "T", "site": "acme", "latest": "07:00", "service": 5}
    plan = solved(line_day(there, VISIT, **rule))
    new = again(line_day(there, **rule), plan, "07:00")
    assert [(stop.site, stop.after_break) for stop in new.routes[0].stops] == [("acme", False), ("acme", True)]
    assert new.notes == ("Truck 1 must take its break at acme before it drives on.",)


def test_a_truck_that_is_held_up_stays_so_in_later_plans():
    day = line_day(A, count=1)
    first = again(day, PLAN, "06:10", delays={0: 45})
    assert [plan.routes[0].start for plan in (first, again(day, first, "06:20"))] == [405, 405]


def test_a_locked_truck_is_not_sent_out_again():
    day = line_day(A, VISIT, fixed_cost=50)
    new = again(day, PLAN, "11:00", locked=[0])
    assert [(deeds(route)[-1], route.locked) for route in new.routes] == [("hand-in A", True), ("V", False)]


def test_trucks_keep_their_numbers_as_far_as_they_can():
    near, late = A | {"id": "B", "latest": "07:10"}, VISIT | {"earliest": "12:00", "needs": ["key"]}
    fleet = [{"start": "10:00", "skills": ["key"]}, {}]
    day = line_day(A | {"latest": "07:10"}, near, late, fleet=fleet)
    new = again(day.replace(requests=day.requests[:2]), drayage.check(day, [["V"], ["A"], ["B"]]).routes, "07:00")
    assert [deeds(route)[1] for route in new.routes] == ["B", "A"]
    assert "Truck 3 of the initial plan is now truck 1." in new.notes


def test_a_plan_with_a_now_is_never_rewritten_from_the_morning():
    first = again(DAY, PLAN, "07:00")
    assert solved(line_day(A, EXPORT), initial=first).now == 420
    with pytest.raises(drayage.InputError, match="now: is 06:30, and the plan was made later, at 07:00"):
        solved(DAY, initial=first, now="06:30")
    for use in (drayage.check, lambda day, routes: solved(day, initial=routes)):
        with pytest.raises(drayage.InputError, match="has stops that are done, so it must be a whole plan"):
            use(DAY, first.routes)


def test_now_and_delays_need_their_companions():
    with pytest.raises(drayage.InputError, match="initial: is needed"):
        solved(DAY, now=400)
    with pytest.raises(drayage.InputError, match="now: is needed with delays"):
        solved(DAY, initial=PLAN, delays={0: 5})


def test_progress_and_a_cancelled_search_count_the_past():
    seen, cancel = [], threading.Event()
    cancel.set()
    plan = again(DAY, PLAN, "08:00", progress=seen.append, cancel=cancel, delays={0: 5})
    assert plan.cost == seen[-1].cost == 120


def test_a_simulation_drives_what_is_left_and_costs_the_whole_day():
    result = drayage.simulate(DAY, again(DAY, PLAN, "07:00"), 10)
    assert (result.cost, len(result.routes[0].stops)) == (120, 1)


def broken(problem, edit):
    data = again(line_day(A, VISIT | {"earliest": "10:00"}), PLAN, "07:00").to_dict()
    edit(data["routes"][0]["stops"], data)
    return {violation.rule for violation in drayage.check(problem, data).violations}


@pytest.mark.parametrize(
    ("edit", "rule"),
    [
        (lambda stops, _: stops[2].update(done=True), "done"),
        (lambda stops, _: stops[1].update(done=False), "done"),
        (lambda _, plan: plan.update(now=700), "done"),
        (lambda _, plan: plan.update(cost=1), "cost"),
        (lambda stops, _: stops.remove(next(s for s in stops if s.get("action") == "hand-in")), "box"),
        (lambda stops, _: stops.remove(next(s for s in stops if s["request"] == "V")), "unserved"),
    ],
)
def test_the_check_finds_what_an_edit_breaks(edit, rule):
    assert rule in broken(line_day(A, VISIT | {"earliest": "10:00"}), edit)


def test_the_check_allows_no_lateness_that_could_be_helped():
    assert broken(line_day(A, VISIT | {"latest": "08:00"}), lambda *_: None) == {"window"}
    assert "shift" in broken(line_day(A, VISIT | {"earliest": "10:00"}, end="09:00"), lambda *_: None)


def test_the_check_finds_a_request_that_is_done_and_planned_again():
    plan = again(line_day(VISIT, VISIT | {"id": "W", "earliest": "12:00"}), [["V", "W"]], "07:00").to_dict()
    plan["routes"][0]["stops"][1]["request"] = "V"
    assert "repeated" in {violation.rule for violation in drayage.check(line_day(VISIT), plan).violations}


def test_a_past_that_does_not_add_up_is_refused():
    with pytest.raises(drayage.InputError, match="route 1: what is on board after stop 1 does not follow"):
        broken(DAY, lambda stops, _: stops.pop(0))
    with pytest.raises(drayage.InputError, match="route 1 is incomplete"):
        broken(DAY, lambda stops, _: stops[0].update(arrival=None))
