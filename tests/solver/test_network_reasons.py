"""Why a request of a network day is left out. The routes are given, so that these tests do not depend on the search."""

import itertools
import math
import random

import numpy as np
import pytest

import drayage
from drayage._checking.schedule import scheduler_for
from drayage._diagnosis.fastest import Fastest
from drayage._diagnosis.obstacles import Obstacles
from drayage._diagnosis.reasons import explain
from drayage._model.roads import Roads
from support.brute_force import cheapest_routes
from support.claims import SCALE
from support.hand_made import PLACES, A, B, day
from support.random_network_days import random_network_day

DROP = A | {"type": "DLO"}
NO_DEPOT = {"stack": {"depot": False}}


def explained(problem, routes=(), status="infeasible"):
    return explain(problem, drayage.check(problem, list(routes)), status, scheduler_for(problem))


def roads(**changes):
    """The times of `day`, but for those named like `pier_acme`."""
    return {"minutes": [[changes.get(f"{a}_{b}", abs(x - y)) for b, y in PLACES.items()] for a, x in PLACES.items()]}


def without_roads_to(site):
    return roads(**{f"{origin}_{site}": None for origin in PLACES if origin != site})


@pytest.mark.parametrize(
    ("problem", "reason"),
    [
        (
            day(A | {"origin": {"site": "pier", "latest": "09:00"}}, fleet=[{"start": "09:30"}]),
            "for taking its import at pier, earliest arrival 09:40, its appointment closes 09:00; "
            "if the next day is meant, write 33:00 for its appointment at pier",
        ),
        (
            day(B | {"destination": {"site": "pier", "latest": 80}, "service": 15}),
            "for handing in its export at pier, earliest arrival 01:25, its cut-off is 01:20",
        ),
        (
            day(A, stack={"closes": 39}),
            "for handing in its empty at stack, earliest arrival 00:40, the site closes 00:39",
        ),
        (
            day(A | {"origin": {"site": "pier", "earliest": 90}}, pier={"closes": 60}, sd=0.1),
            "taking its import at pier cannot start before 01:30, and the site closes 01:00",
        ),
        (
            day(A | {"latest": 60}, pier={"opens": 20, "turn": 25}),
            "earliest arrival at acme with its import 01:05, window closes 01:00",
        ),
        (
            day(A, stack={"turn": 5}, fleet=[{"end": 60}]),
            "after handing in its empty at stack, earliest return to yard 01:05, the shift ends 01:00",
        ),
        (day(DROP, fleet=[{"end": 29, "returns": False}]), "earliest end 00:30, the shift ends 00:29"),
        (day(DROP, fleet=[{"end": 39, "finish": "bolt"}]), "earliest return to bolt 00:40, the shift ends 00:39"),
        (
            day(A, B | {"line": "MSC"}, **NO_DEPOT),
            "no depot takes its empty, and no street turn is possible; mark a depot, or name its destination",
        ),
        (
            day(B, **NO_DEPOT),
            "no depot gives it an empty, and no street turn is possible; mark a depot, or name its origin",
        ),
        (day(A | {"weight": 31000}, fleet=[{"max_weight": 30000}]), "it weighs 31000, and the truck may carry 30000"),
        (day(A | {"size": 40}, fleet=[{"slots": 1}]), "a 40 ft container needs two slots, and the truck has one"),
        (day(A, travel=without_roads_to("pier")), "no road leads from yard to pier"),
        (day(A, travel=without_roads_to("stack")), "no road leads from acme to stack"),
        (day(A, travel=without_roads_to("yard")), "no road leads from stack to yard"),
        (
            day(DROP | {"origin": [{"site": "pier", "latest": 5}, "bolt"]}, bolt={"closes": 30}),
            "for taking its import at pier, earliest arrival 00:10, its appointment closes 00:05; "
            "for taking its import at bolt, earliest arrival 00:40, the site closes 00:30",
        ),
        (
            day(A | {"alternatives": [{"type": "DLO", "service": 99}]}, fleet=[{"end": 100}], **NO_DEPOT),
            "as import-live, no depot takes its empty, and no street turn is possible; mark a depot, or name its "
            "destination; as import-drop, earliest return to yard 02:39, the shift ends 01:40",
        ),
    ],
)
def test_an_impossible_request_is_explained_with_its_end_and_its_times(problem, reason):
    entry = explained(problem)[0][0]
    assert (entry.cause, entry.reason) == ("impossible", f"cannot be served: {reason}")


@pytest.mark.parametrize(
    ("problem", "ids"),
    [
        (day(A, B, **NO_DEPOT), "AB"),
        (day(DROP, {"id": "V", "site": "bolt"}, travel=roads(pier_acme=None, pier_stack=None)), "VA"),
        (day(DROP | {"latest": 20}, {"id": "V", "site": "bolt"}, travel=roads(pier_bolt=1, bolt_acme=1)), "VA"),
    ],
)
def test_what_only_another_request_makes_possible_is_not_called_impossible(problem, ids):
    assert drayage.check(problem, [list(ids)]).valid
    entry = explained(problem)[0][0]
    assert entry.cause == "not-placed"
    assert entry.reason.startswith("on a truck of its own, ")


def test_a_risk_is_no_proof_but_is_named():
    [entry], _ = explained(
        day(DROP | {"origin": {"site": "pier", "latest": 10}}, sd=0.1, risk={"constraint": "single"})
    )
    assert (entry.cause, entry.reason) == (
        "not-placed",
        "on a truck of its own, taking its import at pier, the risk of missing the window is 0.5, and epsilon is 0.05",
    )


def test_a_truck_of_its_own_is_priced_with_its_exchanges_and_its_distance():
    [entry], _ = explained(day(DROP | {"origin": "bolt", "penalty": 100}, costs={"km": 1}), status="optimal")
    assert entry.reason == "cheaper to pay the penalty of 100 than to serve it; a truck of its own costs 160"
    [entry], _ = explained(day(A, B, fleet=[{"count": 1}]), [["A"]])
    assert (entry.cause, entry.reason[-30:]) == ("no-truck", "one more would serve it for 80")


@pytest.mark.parametrize(
    ("count", "status", "cause"), [(1, "optimal", "no-truck"), (2, "optimal", "penalty"), (2, "feasible", "not-placed")]
)
def test_of_very_many_requests_only_the_first_are_tried_alone(count, status, cause):
    problem = day(*(DROP | {"id": str(n), "penalty": 1} for n in range(300)), fleet=[{"count": count}])
    (first, *_, last), _ = explained(problem, [["0"]], status)
    assert (first.cause, last.cause) == ("penalty", cause)
    assert last.reason.endswith("too many requests are left out to try each on a truck of its own")


@pytest.mark.parametrize(
    "having",
    [
        ("windows", "shifts", "appointments", "hours", "turns", "short cuts"),
        ("windows", "wild roads", "missing roads", "few depots", "dead ends", "weights", "alternatives"),
    ],
)
def test_no_route_serves_a_request_that_is_called_impossible(having):
    impossible = 0
    for seed in range(60 * SCALE):
        problem = random_network_day(seed, having=having, size=(4, None))
        obstacles = Obstacles(problem)
        claimed = sum(1 << index for index, r in enumerate(problem.requests) if obstacles.proof_against(r))
        for truck in problem.fleet if claimed else ():
            assert not any(served & claimed for served in cheapest_routes(problem, truck)), problem.name
        impossible += claimed.bit_count()
    assert impossible >= 20


def test_the_fastest_times_pass_only_through_stops_and_stay_bounds_when_effort_runs_out():
    draw, names = random.Random(1), [str(n) for n in range(70)]
    minutes = np.array([[draw.choice([math.inf, draw.uniform(1, 99)]) * 1.0 for _ in names] for _ in names])
    np.fill_diagonal(minutes, 0)
    problem = drayage.Problem(sites=[{"id": n} for n in names], fleet=[{"home": "0"}], travel={"minutes": minutes})
    for stop in range(10, 70):
        minutes = np.minimum(minutes, minutes[:, stop, None] + minutes[stop])
    exact, hurried = (Fastest(problem, Roads(problem), names[10:], effort) for effort in (math.inf, 9000))
    for a, b in itertools.product(range(0, 70, 7), range(70)):
        assert (exact.leaving(names[a], names[b]), exact.reaching(names[a], names[b])) == pytest.approx(
            (minutes[a, b], minutes[b, a])
        )
        assert hurried.leaving(names[a], names[b]) <= minutes[a, b] + 1e-9


def day_in_units(appointments=1, hours=1, turns=1, drives=1):
    origin = {"site": "pier", "earliest": 420 * appointments, "latest": 540 * appointments}
    pier = {"opens": 420 * hours, "closes": 1020 * hours, "turn": 45 * turns}
    travel = {"minutes": drives * np.array(roads()["minutes"])}
    return day(A | {"origin": origin}, pier=pier, travel=travel, fleet=[{"start": 360, "end": 1080}])


@pytest.mark.parametrize(
    ("units", "hint"),
    [
        ({"appointments": 1 / 60}, "the appointments end by minute 9. Are they in hours?"),
        ({"hours": 1 / 60}, "the opening hours end by minute 17. Are they in hours?"),
        ({"turns": 60}, "the typical turn takes 2,700 minutes. Is it in seconds?"),
        ({"drives": 60}, "from a truck's home to a request takes 1,800 minutes. Are the travel times in seconds?"),
    ],
)
def test_mixed_units_are_pointed_out(units, hint):
    [entry], [note] = explained(day_in_units(**units))
    assert entry.cause == "impossible"
    assert hint in note


def test_a_day_that_fits_gets_no_note_on_units():
    assert explained(day_in_units())[1] == explained(day_in_units().replace(fleet=[]))[1] == ()
