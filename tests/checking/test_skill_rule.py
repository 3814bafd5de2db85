import math

import pytest

import drayage
from drayage._checking.schedule import scheduler_for
from drayage._diagnosis.reasons import explain
from support.brute_force import optimum
from support.claims import star

HAZMAT = {"needs": ["hazmat"]}
PLAIN_AND_CERTIFIED = [{"name": "plain"}, {"name": "certified", "skills": ["hazmat"], "count": 1, "fixed_cost": 5}]


def broken(verdict):
    return [violation.rule for violation in verdict.violations]


def test_a_violation_names_what_is_missing():
    problem = star({}, {"needs": ["hazmat", "twic", "tank", "tank"]}, fleet=[{"skills": ["twic", "Hazmat"]}])
    [violation] = drayage.check(problem, [["A"], ["B"]]).violations
    assert (violation.rule, violation.route, violation.request) == ("skills", 1, "B")
    assert violation.message == "B needs hazmat and tank, which the truck does not have"


def test_a_plan_is_held_to_the_truck_that_it_names():
    plan = {"status": "feasible", "cost": 60, "routes": [{"fleet": 0, "stops": [{"request": "A"}]}]}
    assert broken(drayage.check(star(HAZMAT, fleet=PLAIN_AND_CERTIFIED), plan)) == ["skills"]


def test_lists_of_ids_get_a_truck_with_the_skills_though_it_is_dearer():
    verdict = drayage.check(star({}, HAZMAT, fleet=PLAIN_AND_CERTIFIED), [["A"], ["B"]])
    assert (verdict.valid, [route.fleet for route in verdict.routes]) == (True, [0, 1])


def test_the_only_skilled_truck_is_kept_for_the_route_that_needs_it():
    fleet = [{"skills": ["hazmat"], "count": 1}, {"fixed_cost": 5}]
    verdict = drayage.check(star({}, HAZMAT, fleet=fleet), [["A"], ["B"]])
    assert (verdict.valid, [route.fleet for route in verdict.routes]) == (True, [1, 0])


def test_a_route_that_no_truck_can_drive_is_judged_on_one_with_the_skills():
    problem = star(HAZMAT | {"latest": 40}, fleet=[{}, {"skills": ["hazmat"], "start": 20, "end": 70}])
    assert broken(drayage.check(problem, [["A"]])) == ["window", "shift"]


def test_the_brute_force_keeps_the_rule():
    assert optimum(star(HAZMAT, fleet=PLAIN_AND_CERTIFIED)) == 65
    assert optimum(star(HAZMAT)) == math.inf


def left_out(problem, routes=()):
    [entry], _ = explain(problem, drayage.check(problem, routes), "infeasible", scheduler_for(problem))
    return entry.cause, entry.reason


@pytest.mark.parametrize(
    ("needs", "fleet", "reason"),
    [
        (["hazmat"], [{}], "hazmat, and no truck has that skill"),
        (["hazmat", "twic", "tank"], [{"skills": ["twic"]}], "hazmat and tank, and no truck has those skills"),
        (["hazmat", "tank"], [{"skills": ["hazmat"]}, {"skills": ["tank"]}], "hazmat and tank, and no truck has both"),
        (["HAZMAT"], [{"skills": ["hazmat"]}], "HAZMAT, and no truck has that skill; did you mean 'hazmat'?"),
        (["hazmt"], [{"skills": ["tank", "hazmat"]}], "hazmt, and no truck has that skill; did you mean 'hazmat'?"),
        (
            ["hazmat tank"],
            [{"skills": ["tank", "Hazmat"]}],
            "hazmat tank, and no truck has that skill; "
            "'hazmat tank' is read as one skill, so put commas between several",
        ),
        (
            ["hazmat"],
            [{}, {"name": "Ann", "skills": ["hazmat"], "count": 0}],
            "hazmat, and no truck has that skill; truck kind Ann would do, but its count is 0",
        ),
    ],
)
def test_a_need_that_no_truck_meets_is_a_proof(needs, fleet, reason):
    assert left_out(star({"needs": needs}, fleet=fleet)) == ("impossible", f"cannot be served: it needs {reason}")


def test_each_kind_of_truck_has_its_own_obstacle():
    problem = star(HAZMAT | {"latest": 60}, fleet=[{"name": "plain"}, {"skills": ["hazmat"], "start": 60}])
    assert left_out(problem) == (
        "impossible",
        "cannot be served: with truck kind plain, it needs hazmat, which the truck does not have; "
        "with truck kind 1, earliest arrival 01:30, window closes 01:00",
    )


def test_a_free_truck_without_the_skill_is_not_offered():
    assert left_out(star(HAZMAT, HAZMAT, fleet=PLAIN_AND_CERTIFIED), [["A"]]) == (
        "no-truck",
        "the only truck that could serve it is in use, and one more would serve it for 65; "
        "a truck may make only one trip, so try a higher max_trips (--max-trips 2)",
    )


def test_a_reason_is_about_a_truck_that_has_the_skill():
    travel = {"minutes": [[0, 30], [30, 0]], "sd": [[0, 5], [5, 0]]}
    fleet = [{}, {"skills": ["hazmat"], "start": 40, "fixed_cost": 5}]
    cause, reason = left_out(star(HAZMAT | {"latest": 70}, fleet=fleet, travel=travel))
    assert cause == "not-placed"
    assert reason.endswith("on a truck of its own, the risk of missing a window is 0.5, and epsilon is 0.05")
