"""The fields for drivers' hours, several windows and trucks under way."""

import json

import pytest

from drayage import Problem
from support.bad_input import faults, only_fault
from support.hand_made import A, B, day

MINUTES = {"minutes": [[1] * 5] * 5}


def carrying(*boxes, **keys):
    return {"under_way": {"load": [{"content": content, "request": name} for content, name in boxes]}} | keys


@pytest.mark.parametrize(
    ("keys", "fault"),
    [
        ({"windows": []}, "windows: must list at least one window"),
        ({"windows": [[1, 2, 3]]}, "windows[0]: must have two times"),
        ({"windows": [1, 2]}, "windows[0]: must be a list"),
        ({"windows": [[0, 1], ["09:00", "08:00"]]}, "windows[1]: the window closes at 08:00, before it opens at 09:00"),
        ({"windows": [[0, 1]], "earliest": 0}, 'windows: takes the place of "earliest" and "latest"'),
        ({"size": 9}, "size: must be at least 10"),
        ({"size": 54}, "size: must be at most 53"),
        ({"street_turn": "no"}, "street_turn: must be true or false"),
    ],
)
def test_a_bad_request_is_refused(keys, fault):
    assert faults(day, A | keys)[0].startswith(f"requests[0] (id 'A').{fault}")


@pytest.mark.parametrize(
    ("truck", "fault"),
    [
        ({"start": 10, "latest_start": 5}, "latest_start: the truck must leave by 00:05, but may not leave before"),
        ({"max_duration": -1}, "max_duration: must be at least 0"),
        ({"breaks": {"after": 270}}, "breaks.minutes: is required"),
        (carrying(count=2), "under_way: describes one truck, but the count is 2"),
        (carrying(("import", "Z")), "under_way.load[0].request: unknown request 'Z'"),
        (carrying(("export", "A")), "under_way.load[0].content: A is of the type import-live, which has no export"),
        (carrying(("import", "A"), ("empty", "A")), "under_way.load[1].request: A has one container at a time"),
        (carrying(("empty", "A"), ("empty", "B"), slots=1), "under_way.load: takes 2 slots, and the truck has 1"),
        (carrying(("import", "A"), ("export", "B")), "under_way.load: has a special load beside another loaded"),
        (carrying(("import", "A"), max_weight=5), "under_way.load: weighs 6, and the truck may carry 5"),
    ],
)
def test_a_bad_truck_is_refused(truck, fault):
    assert only_fault(day, A | {"weight": 6}, B | {"type": "PLSWS"}, fleet=[truck]).startswith(f"fleet[0].{fault}")


def test_a_box_is_on_one_truck_only():
    fault = only_fault(day, A, fleet=[carrying(("import", "A"))] * 2)
    assert fault.endswith("A has one container at a time, and fleet[0].under_way.load[0] is that one")


def test_a_truck_s_own_rate_for_kilometres_needs_the_distances():
    fault = only_fault(day, A, fleet=[{}, {"costs": {"km": 1}}], travel=MINUTES)
    assert fault.startswith("fleet[1].costs.km: needs the distances")


def test_uncertain_travel_takes_rules_on_hours_and_limits_the_departures():
    fleet = [{"latest_start": 1e6, "end": 900, "max_duration": 9, "max_driving": 9}, {"latest_start": 15_000}]
    assert [fault.split(":")[0] for fault in faults(day, A, fleet=fleet, sd=0.1)] == ["fleet[1].latest_start"]
    assert day(A, fleet=fleet).fleet[1].latest_start == 15_000


def test_the_keys_survive_json_even_where_they_hold_only_defaults():
    hours = {"latest_start": "07:00", "max_duration": 0, "max_driving": 0, "breaks": {"after": 1, "minutes": 0}}
    request = A | {"windows": [["08:00", None]], "equipment": "reefer", "street_turn": False, "size": 45}
    problem = day(request, fleet=[hours | {"costs": {}, "under_way": {}}], costs={"service": 2})
    again = Problem.from_dict(json.loads(json.dumps(problem.to_dict())))
    assert (vars(again.fleet[0]), vars(again.requests[0])) == (vars(problem.fleet[0]), vars(problem.requests[0]))
    assert (again.requests[0].windows, again.costs.service) == (((480, None),), 2)
