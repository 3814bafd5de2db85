"""A truck's details are carried along, and bind nothing."""

import pickle

import pytest

import drayage
from drayage import Problem, Truck
from drayage._model.roster import Roster
from support.network_plans import network_day
from support.plans import small_day


def with_phones(problem):
    fleet = [truck.replace(details={"Phone": f"0{number}"}) for number, truck in enumerate(problem.fleet)]
    return problem.replace(fleet=fleet)


def decisions(plan):
    return plan.to_dict() | {"statistics": None}


DAYS = {
    "port": small_day(fleet=[{"count": 1, "start": "06:00", "max_trips": 2}] * 3),
    "too few trucks": small_day(fleet=[{"count": 1, "start": "06:00", "max_stops": 1}] * 2),
    "network": network_day(fleet=[{"count": 1, "home": "yard", "start": "06:00", "end": "13:00"}] * 4),
    "a count": network_day(fleet=[{"count": 4, "home": "yard", "start": "06:00", "end": "13:00"}]),
}


def test_they_are_stored_and_cannot_change():
    problem = with_phones(small_day())
    [truck] = problem.fleet
    assert Problem.from_dict(problem.to_dict()) == pickle.loads(pickle.dumps(problem)) == problem != small_day()
    assert (truck.to_dict()["details"], Truck().to_dict()) == ({"Phone": "00"}, {})
    assert len({truck, truck.replace()}) == 1
    with pytest.raises(TypeError, match="read-only"):
        truck.details["Phone"] = "1"


def test_trucks_that_differ_only_in_them_are_one_kind():
    assert [truck.count for truck in Roster(with_phones(DAYS["port"])).merged.fleet] == [3]


@pytest.mark.parametrize("problem", DAYS.values(), ids=DAYS)
def test_they_change_no_plan(problem):
    plan, detailed = drayage.solve(problem, threads=1), with_phones(problem)
    assert decisions(drayage.solve(detailed, threads=1)) == decisions(plan)
    lists = [[stop.request for stop in route.stops if not stop.action] for route in plan.routes]
    assert drayage.check(detailed, lists) == drayage.check(problem, lists)
    # The morning was planned before the phone numbers were known.
    later = [drayage.solve(day, initial=plan, now="07:30", threads=1) for day in (problem, detailed)]
    assert decisions(later[0]) == decisions(later[1])


@pytest.mark.parametrize("problem", DAYS.values(), ids=DAYS)
def test_they_stay_with_a_truck_under_way(problem):
    problem = with_phones(problem)
    plan = drayage.solve(problem)
    rest = Problem.from_dict(drayage.advance(problem, plan, "06:10").to_dict())
    phones = sorted(truck.details["Phone"] for truck in rest.fleet if truck.under_way)
    assert phones == sorted(f"0{route.fleet}" for route in plan.routes)


@pytest.mark.parametrize("method", ["thesis-enumeration", "thesis-branch-and-price", "thesis-node-arc"])
def test_the_thesis_methods_overlook_them(method):
    problem = small_day(requests=[{"id": name, "site": "acme", "type": "DLO"} for name in "AB"], fleet=[{}])
    assert drayage.solve(with_phones(problem), method=method).cost == 100
