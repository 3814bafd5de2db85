"""A port day under way is restated as a network day."""

from pathlib import Path

import pytest

import drayage
from support.days_under_way import deeds, solved

FOLDER = Path(__file__).parent
TRUCK = {"trucks": 1, "start": "06:00", "end": "17:00", "max_trips": 3, "turn": 30}


def read(name):
    return drayage.read(FOLDER / name, **TRUCK)


def port_day(*requests, **truck):
    sites = [{"id": name, "x": x, "y": 0} for name, x in (("port", 0), ("acme", 30), ("bolt", 50))]
    return drayage.Problem(port="port", sites=sites, requests=list(requests), fleet=[{"count": 1, **truck}])


def test_a_truck_that_is_back_takes_a_new_order_after_now():
    morning, day = solved(read("replan_am.csv")), read("replan_11.csv")
    plan = solved(day, initial=morning, now="11:00")
    [route] = plan.routes
    assert round(morning.routes[0].end) == 644
    assert deeds(route) == ["take A", "A", "hand-in A", "halt Harbour", "take NEW", "NEW"]
    assert route.stops[1].start == morning.routes[0].stops[0].start
    assert (plan.status, route.stops[4].start) == ("optimal", 660)
    assert drayage.check(day, plan).valid


def test_an_export_whose_street_turn_is_cancelled_gets_its_empty_from_the_port():
    morning, day = solved(read("cancel_am.csv")), read("cancel_later.csv")
    plan = solved(day, initial=morning, now="08:10")
    [route] = plan.routes
    assert deeds(route) == ["take I", "I", "take X", "X", "hand-in X"]
    assert (plan.status, route.stops[1].start, route.stops[2].site) == ("optimal", 480, "Harbour")
    assert [(change.request, change.kind) for change in plan.changes] == [("P", "cancelled")]
    assert drayage.check(day, plan).valid


def test_the_port_is_terminal_depot_and_home():
    rest = drayage.advance(read("replan_11.csv"), solved(read("replan_am.csv")), "11:00")
    assert (rest.port, rest.sites[0].depot, rest.sites[0].turn) == (None, True, 30)
    assert (rest.requests[0].origin.site, rest.fleet[0].finish) == ("Harbour", "Harbour")


@pytest.mark.parametrize(("street_turn", "load"), [(True, ["P"]), (False, ["D", "P"])])
def test_the_boxes_are_those_that_left_the_port(street_turn, load):
    pickup = {"id": "P", "site": "acme", "type": "PE", "latest": 30, "street_turn": street_turn}
    day = port_day(pickup, {"id": "D", "site": "bolt", "type": "DE"})
    [truck] = drayage.advance(day, solved(day), 10).fleet
    assert sorted(box.request for box in truck.under_way.load) == load


def test_an_import_for_a_later_stop_that_is_cancelled_is_on_board_and_goes_back():
    first, second = {"id": "I", "site": "acme", "type": "DLO", "latest": 30}, {"id": "J", "site": "bolt", "type": "DLO"}
    plan = solved(port_day(first), initial=solved(port_day(first, second)), now=10)
    assert deeds(plan.routes[0]) == ["take I", "take J", "I", "hand-in J"]


def test_each_rule_that_changes_has_a_note():
    requests = [{"id": name, "site": "acme", "type": "DLO", "size": 40, "demand": 2} for name in "IJK"]
    plan = solved(port_day(*requests[:2], max_trips=2, turn=5, capacity=5))
    new = solved(port_day(*requests, max_trips=2, turn=5, capacity=5), initial=plan, now=70)
    for words in ("max_trips no longer holds", "turn of 5 minutes", "capacity holds", "makes 3 trips"):
        assert sum(words in note for note in new.notes) == 1
    assert solved(port_day(*requests, max_trips=3), initial=plan, now=70).notes == ()


def test_the_turn_after_the_last_hand_in_may_end_after_the_shift():
    export = {"id": "X", "site": "bolt", "type": "PLO"}
    day = port_day({"id": "V", "site": "acme", "latest": 30}, export, turn=40, end=100)
    plan = solved(day, initial=solved(day), now=10)
    assert (plan.status, plan.routes[0].stops[-1].arrival) == ("optimal", 100)
    assert drayage.check(day, plan).valid


def test_those_minutes_are_not_for_driving():
    first, export = {"id": "V", "site": "acme", "latest": 30}, {"id": "X", "site": "bolt", "type": "PLO", "penalty": 50}
    morning = solved(port_day(first, export, turn=40, end=100))
    day = port_day(first, export, {"id": "W", "site": "bolt", "service": 30, "penalty": 900}, turn=40, end=100)
    plan = solved(day, initial=morning, now=10)
    assert "W" in [entry.request for entry in plan.unserved]
    assert drayage.check(day, plan).valid


@pytest.mark.parametrize("now", [120, 200])
def test_that_turn_is_no_overtime_in_a_later_plan(now):
    export = {"id": "X", "site": "bolt", "type": "PLO"}
    day = port_day({"id": "V", "site": "acme", "latest": 30}, export, turn=40, end=100)
    plan = solved(day, initial=solved(day, initial=solved(day), now=10), now=now)
    assert plan.routes[0].excused == ()
    assert not any("hours" in note for note in plan.notes if "network day" not in note)


@pytest.mark.parametrize("word", ["CANCELLED", "canceled"])
def test_an_order_is_cancelled_by_its_type_while_a_truck_stands_at_its_site(tmp_path, word):
    morning = solved(read("cancel_am.csv"))
    with pytest.raises(drayage.InputError, match=r"'Chino'.*give it the type CANCELLED"):
        solved(read("cancel_later.csv"), initial=morning, now="09:10")
    (tmp_path / "later.csv").write_text((FOLDER / "cancel_am.csv").read_text().replace("empty-pickup", word))
    plan = solved(read(tmp_path / "later.csv"), initial=morning, now="09:10")
    assert deeds(plan.routes[0]) == ["take I", "I", "halt Chino", "take X", "X", "hand-in X"]
    assert [(change.request, change.kind) for change in plan.changes] == [("P", "cancelled")]
