"""The keys of a network day and the cost of distance: how they are stored, and what is said about bad ones."""

import pickle

import numpy as np
import pytest

from drayage import End, Problem, Request, Truck
from support.bad_input import faults, only_fault
from support.hand_made import A, B, day
from support.plans import small_day

ORIGIN = "requests[0] (id 'A').origin"
MINUTES = [[abs(a - b) for b in range(5)] for a in range(5)]
WITH_A_GAP = [[None if (a, b) == (1, 2) else abs(a - b) for b in range(5)] for a in range(5)]


@pytest.mark.parametrize(
    ("given", "kept", "stored"),
    [
        ("pier", End(site="pier"), "pier"),
        ({"site": "pier"}, End(site="pier"), "pier"),
        ({"site": "pier", "earliest": 0}, End(site="pier", earliest=0), {"site": "pier", "earliest": 0}),
        (["pier"], (End(site="pier"),), ["pier"]),
        (
            ("pier", End(site="stack", latest="09:00")),
            (End(site="pier"), End(site="stack", latest=540)),
            ["pier", {"site": "stack", "latest": 540}],
        ),
    ],
)
def test_an_end_is_kept_as_a_record_and_stored_in_its_shortest_form(given, kept, stored):
    problem = day(A | {"origin": given})
    assert (problem.requests[0].origin, problem.to_dict()["requests"][0]["origin"]) == (kept, stored)
    assert problem.requests[0].replace(weight=1).origin == kept


def test_a_network_day_survives_its_dictionary_and_a_pickle():
    fleet = [{"finish": "pier", "max_weight": 9}, {"returns": False}]
    problem = day(A | {"weight": 3}, B, fleet=fleet, pier={"turn": 5, "opens": "7:00"}, sd=0.1, costs={"km": 2})
    assert "port" not in problem.to_dict()
    assert Problem.from_dict(problem.to_dict()) == pickle.loads(pickle.dumps(problem)) == problem.replace() == problem


@pytest.mark.parametrize(
    ("origin", "message"),
    [
        (None, ": is required on a network day: it says where the import is taken"),
        ([], ": must list at least one end"),
        (5, ': must be the id of a site, or an object with the key "site", not 5'),
        ([["pier"]], "[0]: must be the id of a site"),
        ({}, ".site: is required"),
        ({"site": "pier", "lates": 3}, ".lates: unknown key; did you mean 'latest'?"),
        ("peir", ": unknown site 'peir'; did you mean 'pier'?"),
        (["pier", {"site": "peir"}], "[1].site: unknown site 'peir'"),
        (["pier", {"site": "pier", "earliest": 60, "latest": 30}], "[1].latest: the window closes at 00:30, before it"),
        ({"site": "pier", "service": -1}, ".service: must be at least 0, not -1"),
    ],
)
def test_a_bad_end_is_located(origin, message):
    assert only_fault(day, A | {"origin": origin}).startswith(ORIGIN + message)


def test_an_end_is_required_or_refused_by_all_the_ways_of_its_request():
    pickup = {"id": "A", "site": "acme", "type": "empty-pickup"}
    assert "no container is brought to a request of the type empty-pickup" in only_fault(
        day, pickup | {"origin": "pier"}
    )
    assert "where the export is handed in" in only_fault(day, pickup | {"alternatives": [{"type": "export-pickup"}]})
    assert day(pickup | {"origin": "pier", "alternatives": [{"type": "DLSWO"}]}).requests[0].origin == End(site="pier")


@pytest.mark.parametrize(
    ("truck", "message"),
    [
        ({"home": None}, "home: is required on a network day"),
        ({"home": "yrd"}, "home: unknown site 'yrd'; did you mean 'yard'?"),
        ({"finish": "moon"}, "finish: unknown site 'moon'"),
        ({"finish": "pier", "returns": False}, "returns: is false, so the route ends at its last stop"),
        ({"max_trips": 1}, "max_trips: is for port days"),
        ({"turn": 3}, 'turn: is for port days; on a network day, give each terminal its own "turn"'),
    ],
)
def test_a_bad_truck_is_located(truck, message):
    assert only_fault(day, A, fleet=[truck]).startswith(f"fleet[0].{message}")


def test_a_site_does_not_close_before_it_opens():
    assert "the site closes at 08:00, before it opens at 09:00" in only_fault(day, pier={"opens": 540, "closes": 480})


def test_each_key_of_a_network_day_is_refused_once_on_a_port_day_with_advice():
    found = faults(day, A, A | {"id": "C"}, port="pier", pier={"opens": 0})
    places = ["sites[1] (id 'pier').opens", "sites[2] (id 'stack').depot", ORIGIN, "fleet[0].home"]
    assert [fault.split(": ")[0] for fault in found] == places
    assert all('to plan a network day, remove "port"' in fault for fault in found)
    assert "as in 1 more of the requests" in found[2]


def test_a_day_that_has_only_lost_its_port_is_told_just_that():
    assert only_fault(small_day, port=None).startswith("port: is required for a port day; to plan a network day")
    assert only_fault(Problem, sites=[{"id": "a", "depot": True}]).startswith("fleet: is required on a network day")


@pytest.mark.parametrize(("zero", "true"), [(0, True), (np.int64(0), np.True_), (np.float32(0), True)])
def test_the_other_kind_of_day_may_spell_out_a_default(zero, true):
    spelt = small_day(requests=[{"id": "A", "site": "acme", "weight": zero}], fleet=[{"returns": true}])
    assert spelt == small_day(requests=[Request(id="A", site="acme")], fleet=[Truck()])
    assert day(A, fleet=[{"turn": zero}]) == day(A).replace(fleet=[Truck(home="yard")])


@pytest.mark.parametrize(
    ("travel", "message"),
    [
        ({"minutes": MINUTES}, "costs.km: needs the distances"),
        ({"minutes": MINUTES, "km": [[0]]}, "travel.km: has 1 rows, but there are 5 sites"),
        ({"km": WITH_A_GAP}, "travel.km[1][2]: is null"),
        ({"minutes": MINUTES, "km": WITH_A_GAP}, "travel.km[1][2]: is null"),
        ({"periods": [{"from": 0, "minutes": MINUTES}], "km": WITH_A_GAP}, "travel.km[1][2]: is null"),
        ({"observations": {"from": [0], "minutes": [[MINUTES]] * 2}, "km": WITH_A_GAP}, "travel.km[1][2]: is null"),
    ],
)
def test_every_road_needs_a_distance(travel, message):
    assert only_fault(day, A, travel=travel, costs={"km": 1}).startswith(message)


def test_a_missing_road_needs_no_distance():
    assert np.isinf(day(A, travel={"minutes": WITH_A_GAP, "km": WITH_A_GAP}, costs={"km": 1}).travel.km[1, 2])
