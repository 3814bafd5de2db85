"""Entries of the fleet that no rule can tell apart are one kind of truck to the search, the reader and the reasons."""

from collections import Counter

import pytest

import drayage
from drayage._checking import route as checked_route
from drayage._model.roster import Roster
from drayage._solver.replanning import rest_of
from support.claims import assert_proven, ids_of, star
from support.hand_made import A, B, day, plan, written

BOX = {"type": "import-drop", "size": 40}


def drivers(*names, **keys):
    return [{"name": name, "count": 1, **keys} for name in names]


def kinds(*fleet, needs=()):
    return list(Roster(day(A | {"needs": needs}, fleet=fleet, costs={"km": 2})).kind_of.values())


@pytest.mark.parametrize(
    "other",
    [
        {"name": "Bob", "count": 3},
        {"skills": ["tank", "hazmat"]},
        {"skills": ["hazmat", "tank", "twic"]},
        {"costs": {"km": 2}},
        {"latest_start": 0, "finish": "yard"},
    ],
)
def test_what_cannot_matter_makes_no_other_kind(other):
    truck = {"skills": ["hazmat", "tank"], "breaks": {"after": 270, "minutes": 45}}
    assert kinds(truck, truck | other, needs=["hazmat", "tank"]) == [0, 0]


@pytest.mark.parametrize(
    "other",
    [
        {"skills": ["hazmat"]},
        {"costs": {}},
        {"latest_start": 1},
        {"finish": "pier"},
        {"home": "pier"},
        {"fixed_cost": 1},
        {"breaks": {"after": 270, "minutes": 30}},
    ],
)
def test_what_can_matter_makes_another_kind(other):
    truck = {"breaks": {"after": 270, "minutes": 45}}
    assert kinds(truck, truck | other, needs=["hazmat"]) == [0, 1]


def test_trucks_under_way_are_never_merged():
    assert kinds({"under_way": {}}, {"under_way": {}}, {}) == [0, 1, 2]


def test_a_roster_gives_the_plan_of_a_count_with_the_same_search():
    counted = drayage.generate(12).replace(fleet=[{"count": 200, "max_stops": 2}])
    named = counted.replace(fleet=drivers(*map(str, range(200)), max_stops=2))
    first, second = drayage.solve(counted), drayage.solve(named)
    assert (ids_of(second), second.statistics) == (ids_of(first), first.statistics)
    assert [route.driver for route in second.routes] == [str(number) for number in range(len(first.routes))]


def test_routes_go_to_the_entries_in_order_within_their_counts():
    fleet = [{"count": 0}, {"count": 0, "fixed_cost": 1}, {"count": 2}, {"fixed_cost": 5}, {"count": 1}]
    problem = star(BOX, BOX, BOX, BOX, fleet=fleet)
    solved = drayage.solve(problem)
    assert_proven(problem, solved, 4 * 60 + 5)
    assert [route.fleet for route in solved.routes] == [2, 2, 4, 3]


def test_seeded_days_keep_their_optimum_as_rosters(kind):
    for problem, best in kind.days(15, having=("mixed fleet", "few trucks")):
        rows = [t.replace(name=f"d{n}", count=1) for n in range(9) for t in problem.fleet if n < (t.count or 0)]
        roster = problem.replace(fleet=rows + [truck for truck in problem.fleet if not truck.count])
        assert_proven(roster, drayage.solve(roster), best)


def test_lists_of_ids_and_reasons_try_alike_drivers_once(monkeypatch):
    journeys, journey_of = [], checked_route.journey_of
    monkeypatch.setattr(checked_route, "journey_of", lambda *given: journeys.append(1) or journey_of(*given))
    problem = star(BOX, BOX, BOX | {"penalty": 1}, fleet=drivers(*map(str, range(200))))
    solved = drayage.solve(problem, initial=[["B"], ["A"]])
    assert [(route.driver, route.stops[0].request) for route in solved.routes] == [("0", "B"), ("1", "A")]
    assert solved.unserved[0].cause == "penalty"
    assert len(journeys) < 20


def test_a_reason_names_alike_drivers_together():
    fleet = [*drivers("Ann", "Bob", slots=1), *drivers(*"CDEFG", max_stops=0), {"count": 0}, {"max_trips": 0}]
    [left] = drayage.solve(star(BOX, fleet=fleet)).unserved
    assert "with truck kind Ann or Bob, " in left.reason
    assert "with truck kind C or 4 others like it, the truck may make no stops" in left.reason
    assert "with truck kind 8, the truck may make no trips" in left.reason


def test_alike_drivers_count_once_towards_the_limit_on_kinds(monkeypatch):
    monkeypatch.setattr("drayage._solver.size.MAX_ARCS", 100)
    assert drayage.solve(day(A, fleet=drivers(*map(str, range(50))))).status == "optimal"
    with pytest.raises(drayage.LimitError, match="50 kinds of truck"):
        drayage.solve(day(A, fleet=[{"start": start} for start in range(50)]))


def test_a_locked_route_takes_its_truck_under_way_and_its_load_out_of_the_rest():
    loaded = {"home": "bolt", "under_way": {"load": [{"content": "export", "request": "B"}]}}
    problem = day(A, B, fleet=[loaded, {"under_way": {}}, {"count": 2}])
    rest = rest_of(problem, problem.requests, Counter([0, 2]))
    assert [request.id for request in rest.requests] == ["A"]
    assert [(truck.count, truck.under_way is None) for truck in rest.fleet] == [(0, True), (None, False), (1, True)]
    assert drayage.Problem.from_dict(rest.to_dict()) == rest
    assert [request.id for request in rest_of(problem, [], Counter([1])).requests] == ["B"]


def test_a_truck_under_way_may_be_locked_with_nothing_to_do():
    problem = day(A, fleet=[{"under_way": {}}, {"fixed_cost": 500}])
    solved = drayage.solve(problem, initial=plan(problem, ""), locked=[0])
    assert [(route.fleet, route.locked, bool(written(route))) for route in solved.routes] == [
        (0, True, False),
        (1, False, True),
    ]


@pytest.mark.parametrize("locked", [[], [0, 1]])
def test_routes_stay_with_their_drivers_in_a_roster_that_is_reordered(locked):
    morning = drayage.solve(star(BOX, BOX, fleet=drivers("Ann", "Bob")))
    solved = drayage.solve(star(BOX, BOX, fleet=drivers("Cy", "Bob", "Ann")), initial=morning.to_dict(), locked=locked)
    assert [(route.driver, route.stops) for route in solved.routes] == [(r.driver, r.stops) for r in morning.routes]
    assert ["stays with Ann" in note for note in solved.notes] == [True] * bool(locked)


def test_the_route_of_a_driver_who_is_gone_takes_no_other_route_s_driver():
    morning = drayage.solve(star(BOX, BOX, fleet=drivers("Ann", "Bob")))
    later = star(BOX, BOX, fleet=drivers("Bob", "Cy"))
    duties = {route.driver: route.stops for route in drayage.solve(later, initial=morning).routes}
    assert duties == {"Bob": morning.routes[1].stops, "Cy": morning.routes[0].stops}
    with pytest.raises(drayage.InputError, match="route 1: its kind of truck is gone"):
        drayage.solve(later, initial=morning, locked=[0])
    renamed = drayage.solve(star(BOX, BOX, fleet=drivers("Cy", "Bob")), initial=morning, locked=[0])
    assert "in the place of Ann" in renamed.notes[0]
