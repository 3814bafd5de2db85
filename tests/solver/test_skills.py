"""`solve` gives each request a truck that has what it needs."""

import json
import math

import pytest

import drayage
from drayage._cli.app import run
from support.bad_input import only_fault
from support.brute_force import optimum
from support.claims import SCALE, assert_proven, solved_day, star
from support.devices import without

HAZMAT = {"needs": ["hazmat"]}
CERTIFIED = {"skills": ["hazmat"], "fixed_cost": 100}
UNCERTAIN = {"minutes": [[0, 30], [30, 0]], "sd": [[0, 3], [3, 0]]}


def kinds_of(plan):
    return {stop.request: route.fleet for route in plan.routes for stop in route.stops}


@pytest.mark.parametrize("parts", [{}, {"travel": UNCERTAIN}], ids=["fixed", "uncertain"])
def test_a_request_goes_on_the_dearer_truck_that_has_its_skill(parts):
    plan = drayage.solve(star(HAZMAT, fleet=[{}, CERTIFIED], **parts))
    assert (plan.status, plan.cost, kinds_of(plan)) == ("optimal", pytest.approx(160), {"A": 1})


def test_requests_that_differ_only_in_their_needs_are_told_apart():
    box = {"site": "A", "type": "DLO", "size": 40}
    problem = star(box, box | HAZMAT, box, fleet=[{}, CERTIFIED])
    plan = drayage.solve(problem)
    assert_proven(problem, plan, optimum(problem))
    assert kinds_of(plan) == {"A": 0, "B": 1, "C": 0}


def test_a_truck_must_have_every_need():
    fleet = [{"skills": ["hazmat"]}, {"skills": ["tank"]}, {"skills": ["tank", "hazmat", "twic"], "fixed_cost": 9}]
    assert kinds_of(drayage.solve(star({"needs": ["hazmat", "tank"]}, fleet=fleet))) == {"A": 2}


@pytest.mark.parametrize(("penalty", "status", "cost"), [(None, "infeasible", 60), (500, "optimal", 560)])
def test_a_need_that_no_truck_meets_leaves_only_that_request_out(penalty, status, cost):
    plan = drayage.solve(star({}, HAZMAT | {"penalty": penalty}))
    [entry] = plan.unserved
    assert (plan.status, plan.cost, entry.request, entry.cause) == (status, cost, "B", "impossible")
    assert entry.reason == "cannot be served: it needs hazmat, and no truck has that skill"


def test_an_earlier_plan_on_the_wrong_truck_is_mended_and_cannot_be_locked():
    earlier, problem = drayage.solve(star({}, fleet=[{}, CERTIFIED])), star(HAZMAT, fleet=[{}, CERTIFIED])
    fault = only_fault(drayage.solve, problem, initial=earlier, locked=[0])
    assert fault == "locked: route 1: A needs hazmat, which the truck does not have"
    assert kinds_of(drayage.solve(problem, initial=earlier)) == {"A": 1}


def test_from_spreadsheets_to_a_plan(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "orders.csv").write_text("id,type,x,y,Needs\n,PORT,0,0,\nA,DLO,3,4,HAZMAT\n")
    (tmp_path / "fleet.csv").write_text("count,Skills,fixed_cost\n1,,0\n1,tank / hazmat,7\n")
    assert run(["solve", "orders.csv", "--fleet", "fleet.csv", "--json"]) == 0
    plan = json.loads(capsys.readouterr().out)
    assert (plan["cost"], plan["routes"][0]["fleet"]) == (17, 1)


@pytest.mark.parametrize(
    "method", ["auto", without("lns", "enumeration", "cuts"), "thesis-enumeration"], ids=["whole", "bare", "thesis"]
)
def test_random_days_with_skills_are_solved_as_by_brute_force(method):
    dearer = 0
    for seed in range(40 * SCALE):
        problem, best = solved_day(seed, having=("skills", "mixed fleet"))
        assert_proven(problem, drayage.solve(problem, method=method), best)
        dearer += solved_day(seed, having=("mixed fleet",), without=("skills",))[1] < best < math.inf
    assert dearer >= 3 * SCALE


def test_the_methods_of_the_thesis_keep_to_skills_or_refuse_them():
    problem = star({"type": "DLO"} | HAZMAT, {"type": "DLO"}, fleet=[{}, CERTIFIED])
    assert drayage.solve(problem, method="thesis-branch-and-price").cost == 190
    problem = problem.replace(fleet=[{}])
    assert drayage.thesis.count_routes(problem).routes == 1
    assert "does not cover requests that need skills" in only_fault(drayage.solve, problem, method="thesis-node-arc")
