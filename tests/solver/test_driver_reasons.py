"""Why a request is left out under the drivers' rules, and the notes on such days."""

import pytest

import drayage
from drayage._checking.schedule import scheduler_for
from drayage._diagnosis.obstacles import Obstacles
from drayage._diagnosis.reasons import explain
from support.brute_force import cheapest_routes
from support.claims import SCALE
from support.hand_made import A, B, day
from support.random_driver_days import random_day_under_way, random_network_driver_day, random_port_driver_day

V = {"id": "V", "site": "acme"}
EMPTY_OF_A = {"under_way": {"load": [{"content": "empty", "request": "A"}]}, "name": "Ana"}
IMPORT_OF_A = {"under_way": {"load": [{"content": "import", "request": "A"}]}, "name": "Ana"}


def explained(problem, routes=(), status="infeasible"):
    unserved, notes = explain(problem, drayage.check(problem, list(routes)), status, scheduler_for(problem))
    return [(entry.cause, entry.reason) for entry in unserved], notes


def with_port(problem):
    return problem.replace(
        port="yard",
        sites=[site.replace(depot=False) for site in problem.sites],
        fleet=[truck.replace(home=None) for truck in problem.fleet],
    )


@pytest.mark.parametrize("restated", [with_port, lambda problem: problem])
@pytest.mark.parametrize(
    ("order", "truck", "reason"),
    [
        ({}, {"max_driving": 59}, "it takes at least 60 minutes of driving, and the limit is 59"),
        ({"service": 9}, {"max_duration": 65}, "it takes at least 69 minutes on duty, and the limit is 65"),
        (
            {"earliest": 120},
            {"max_duration": 90, "latest_start": 50},
            "the day ends at 02:30 at the earliest, and 90 minutes on duty are up by 02:20",
        ),
        ({"site": "bolt"}, {"breaks": {"after": 19, "minutes": 5}}, "from yard to bolt has a leg of over 19 minutes"),
        ({"windows": [[0, 20], [5, 10]]}, {}, "no window is in reach: earliest arrival"),
        ({"type": "PE", "size": 45}, {"slots": 1}, "a 45 ft container needs two slots, and the truck has one"),
    ],
)
def test_a_proof_names_the_rule(restated, order, truck, reason):
    [(cause, text)], _ = explained(restated(day(V | order, fleet=[truck])))
    assert cause == "impossible"
    assert reason in text


def test_the_hours_count_the_ends_of_a_request():
    problem = day(A | {"origin": "bolt"}, bolt={"turn": 7}, fleet=[{"max_duration": 86}])
    assert explained(problem)[0] == [
        ("impossible", "cannot be served: it takes at least 87 minutes on duty, and the limit is 86")
    ]


def test_a_break_at_another_request_may_put_a_site_in_reach():
    problem = with_port(day(V, V | {"id": "W", "site": "stack"}, V | {"id": "X", "site": "pier"}))
    [(cause, reason), *_], _ = explained(problem.replace(fleet=[{"breaks": {"after": 20, "minutes": 5}}]))
    assert cause == "not-placed"
    assert "arrival after 30 minutes of driving without a break, and the limit is 20" in reason


def test_a_box_on_board_needs_no_origin_and_a_spare_empty_no_stop():
    closed = {"pier": {"closes": 1}, "stack": {"depot": False}}
    needs_an_empty = B | {"destination": "yard"}
    for problem in (
        day(A | {"type": "DLO"}, fleet=[IMPORT_OF_A], **closed),
        day(A, needs_an_empty, fleet=[EMPTY_OF_A | {"max_stops": 1}], **closed),
    ):
        assert drayage.check(problem, [[problem.requests[-1].id]])
        assert not any(map(Obstacles(problem).proof_against, problem.requests))


@pytest.mark.parametrize("random_day", [random_port_driver_day, random_network_driver_day, random_day_under_way])
def test_no_route_serves_a_request_that_is_called_impossible(random_day):
    impossible = 0
    for seed in range(70 * SCALE):
        problem = random_day(seed, size=(3, None))
        obstacles = Obstacles(problem)
        claimed = sum(1 << index for index, r in enumerate(problem.requests) if obstacles.proof_against(r))
        for truck in problem.fleet if claimed else ():
            if truck.count != 0:
                assert not any(served & claimed for served in cheapest_routes(problem, truck)), problem.name
        impossible += claimed.bit_count()
    assert impossible >= 10


def test_a_truck_under_way_without_a_route_is_explained():
    plan = drayage.solve(day(A, fleet=[EMPTY_OF_A | {"start": 600, "end": 630}]))
    why = "has no route: with no more to do than it must, back at yard at 10:40, the shift ends 10:30"
    assert (plan.status, plan.notes) == ("infeasible", (f"Truck Ana is under way and {why}.",))
    assert [(u.cause, u.reason) for u in plan.unserved] == [
        ("not-placed", f"not finished: its empty is on truck Ana, which {why}")
    ]


def test_only_the_truck_that_has_the_box_counts_for_its_request():
    [(cause, reason)], _ = explained(day(A | {"latest": 40}, fleet=[{}, IMPORT_OF_A | {"start": 20}]))
    assert cause == "impossible"
    assert reason.startswith("cannot be served: its import is on truck Ana, and earliest arrival at acme 00:50")


@pytest.mark.parametrize(
    ("order", "truck", "cause", "reason"),
    [
        ({"penalty": 15}, {}, "penalty", "with only its load to finish, truck Ana would cost 20 more"),
        ({"penalty": 25}, {}, "no-truck", "the only truck that could serve it is in use"),
        ({"site": "yard", "service": 9}, {"max_duration": 45}, "not-placed", "49 minutes on duty, and the limit is 45"),
    ],
)
def test_a_request_is_tried_on_the_trucks_under_way(order, truck, cause, reason):
    [(found, text)], _ = explained(day(A, V | order, fleet=[EMPTY_OF_A | truck]), [[]], "feasible")
    assert found == cause
    assert reason in text


def test_a_penalty_is_compared_with_the_cheapest_free_kind_at_its_own_rates():
    problem = day(V | {"penalty": 20}, fleet=[{}, {"costs": {"driving": 0.5}}])
    reason = "cheaper to pay the penalty of 20 than to serve it; a truck of its own costs 30"
    assert explained(problem, status="optimal")[0] == [("penalty", reason)]


def test_the_drivers_of_a_roster_all_count_as_able():
    roster = [{"name": name, "count": 1} for name in ("Ana", "Bo")]
    problem = day(*(V | {"id": name} for name in "UVW"), fleet=roster)
    assert "both trucks that could serve it are in use" in explained(problem, [["U"], ["V"]])[0][0][1]
    assert explained(problem, [["U"]])[0][0][0] == "not-placed"


@pytest.mark.parametrize(
    ("first", "truck", "rate", "is_noted"),
    [
        ({}, {}, 1, True),
        ({}, {}, 0.01, False),
        ({}, {"latest_start": 20}, 1, False),
        ({}, {"under_way": {}}, 1, False),
        ({"latest": 15}, {}, 1, False),
    ],
)
def test_paid_waiting_that_a_later_start_would_avoid_gets_a_note(first, truck, rate, is_noted):
    requests = V | {"id": "U", "site": "pier"} | first, V | {"earliest": 210}
    _, notes = explained(day(*requests, fleet=[truck], costs={"waiting": rate}), [["U", "V"]], "optimal")
    note = (
        "180.00 of the cost is for 180 minutes of waiting that a later departure would avoid. "
        "To let trucks leave later, give them a latest_start (--latest-start)."
    )
    assert notes == ((note,) if is_noted else ())
