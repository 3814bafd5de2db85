"""Tiny days with drivers' rules, with optima that are worked out by hand. They hold brute force to account as well."""

import math

import pytest

import drayage
from support.brute_force import optimum, optimum_by_mip
from support.claims import assert_proven, star
from support.devices import without
from support.hand_made import A, B, day
from support.imagined_plan import HEURISTICS

PAID = {"waiting": 1}
HOURLY = {"driving": 1, "waiting": 1, "service": 1}
BREAKS = {"after": 30, "minutes": 20}
FREES, NEEDS = {"type": "DLSWO", "size": 45}, {"type": "PLSWO", "size": 45}
DROP = A | {"type": "DLO"}
NO_DEPOT = {"stack": {"depot": False}}


def port(*requests, costs=PAID, **truck):
    """Every drive takes 30 minutes."""
    return star(*requests, fleet=[truck], costs=costs)


def left(*boxes, driven=0, **keys):
    """A truck under way at the pier, bound for the yard. A box is written like "import A"."""
    load = [dict(zip(("content", "request"), box.split(), strict=True)) for box in boxes]
    return {"home": "pier", "finish": "yard", "under_way": {"load": load, "driven": driven}} | keys


def two_imports(**truck):
    """The first must be taken on arrival. From the yard by the pier to acme is 30 minutes, and 30 more back."""
    first = DROP | {"origin": {"site": "pier", "latest": 10}}
    return day(first, DROP | {"id": "C"}, fleet=[{"count": 1, "returns": False, **truck}], pier={"turn": 7}, costs=PAID)


DAYS = {
    "a free start saves the wait": (port({"earliest": 100}, latest_start=500), 60),
    "a start that is not free enough": (port({"earliest": 100}, latest_start=50), 80),
    "an early window holds the start back": (port({"latest": 40}, {"earliest": 100}, latest_start=500, count=1), 120),
    "the latest start lies past the end": (port({"earliest": 100}, latest_start=500, end=130), 60),
    "duty counts from leaving": (port({"earliest": 100}, latest_start=70, max_duration=60), 60),
    "duty just too short": (port({"earliest": 100}, latest_start=69.9, max_duration=60), math.inf),
    "driving right on the limit": (port({}, {}, max_driving=90), 90),
    "driving over the limit": (port({}, {}, max_driving=89.9), 120),
    "a break is waiting": (port({}, breaks=BREAKS), 80),
    "a break uses a wait": (port({"earliest": 50, "latest": 50}, breaks=BREAKS), 80),
    "a break comes before the window": (port({"latest": 49}, breaks=BREAKS), math.inf),
    "two breaks": (port({}, {}, breaks=BREAKS, count=1), 130),
    "no break on the road": (port({}, breaks={"after": 29, "minutes": 0}), math.inf),
    "a break between two trips": (
        port(
            {"demand": 1, "latest": 30}, {"demand": 1}, breaks=BREAKS | {"after": 60}, capacity=1, max_trips=2, count=1
        ),
        140,
    ),
    "a turn at the port is service": (
        port({"demand": 1, "service": 5}, {"demand": 1}, costs=HOURLY, capacity=1, max_trips=2, turn=9, count=1),
        134,
    ),
    "a kind pays for no turn but its own": (
        star(
            *[{"demand": 1}] * 2,
            fleet=[{"turn": 10, "capacity": 0}, {"capacity": 1, "max_trips": 2, "count": 1}],
            costs=HOURLY,
        ),
        120,
    ),
    "a kind's costs replace the problem's whole": (
        star({"earliest": 100}, fleet=[{"costs": {"driving": 2}}], costs=HOURLY),
        120,
    ),
    "the later window is the dearer": (port({"windows": [[90, None], [40, 50], [None, 29]]}), 70),
    "a street turn": (port(FREES, NEEDS), 90),
    "no street turn between lengths": (port(FREES, NEEDS | {"size": 40}), 120),
    "no street turn between equipment": (port(FREES, NEEDS | {"equipment": "reefer"}), 120),
    "no street turn if both forbid it": (port(FREES | {"street_turn": False}, NEEDS | {"street_turn": False}), 120),
    "a short box takes a whole slot": (port(*[{"type": "DLO", "size": 10}] * 2, slots=1), 120),
    "a box of 21 ft takes both": (port({"type": "DLO", "size": 21}, {"type": "DLO", "size": 10}), 120),
    "a break within a call": (two_imports(breaks={"after": 20, "minutes": 5}, end=42), 35),
    "a call is paid once": (two_imports(costs=HOURLY), 37),
    "with nothing to do it drives to its finish": (day(fleet=[left(fixed_cost=5)]), 15),
    "with nothing to do an open route is over": (day(fleet=[left(finish=None, returns=False)]), 0),
    "it has no stop to take a break at": (day(fleet=[left(driven=21, breaks=BREAKS)]), math.inf),
    "it serves a request only to take a break": (
        day({"id": "V", "site": "pier", "penalty": 0}, fleet=[left(driven=21, breaks=BREAKS)], costs=PAID),
        30,
    ),
    "what it has driven counts for breaks alone": (day(fleet=[left(driven=99, max_driving=10)]), 10),
    "a box that was taken is brought whatever the penalty": (day(DROP | {"penalty": 0}, fleet=[left("import A")]), 50),
    "no other truck brings it": (day(DROP | {"latest": 30}, fleet=[left("import A", start=11), {}]), math.inf),
    "a served request is under no limit": (
        day(B | {"demand": 9, "needs": ["x"], "penalty": 7}, fleet=[left("export B", max_stops=0, capacity=0)]),
        10,
    ),
    "a box on board has its weight": (
        day(B | {"weight": 2}, DROP | {"weight": 2}, fleet=[left("export B", max_weight=3)], pier={"turn": 1}),
        50,
    ),
    "only a street turn is left": (day(A, B | {"penalty": 0}, fleet=[left("empty A")], **NO_DEPOT), 70),
    "not even that": (day(A | {"street_turn": False}, B, fleet=[left("empty A")], **NO_DEPOT), math.inf),
    "an import on board may still be dropped": (
        day(A | {"alternatives": [{"type": "DLO"}]}, fleet=[left("import A")], **NO_DEPOT),
        50,
    ),
    "an idle open route may have driven too long": (
        day(fleet=[left(driven=31, breaks=BREAKS, finish=None, returns=False)]),
        0,
    ),
    "an import on board is ordinary if it is served so": (
        day(DROP | {"type": "DLS", "alternatives": [{"type": "DLO"}]}, DROP | {"id": "C"}, fleet=[left("import A")]),
        50,
    ),
    "and special if it is served so": (
        day(
            DROP | {"service": 50, "alternatives": [{"type": "DLS", "service": 0}]},
            DROP | {"id": "C"},
            fleet=[left("import A", "import C", end=60)],
        ),
        math.inf,
    ),
    "equal trucks under way each have a route": (day(fleet=[left(), left()]), 20),
}


@pytest.mark.parametrize("name", DAYS)
def test_the_optimum_is_the_one_worked_out_by_hand(name):
    problem, best = DAYS[name]
    assert optimum(problem) == optimum_by_mip(problem) == pytest.approx(best)
    for method in ("auto", without(*HEURISTICS)):
        assert_proven(problem, drayage.solve(problem, method=method), best)


@pytest.mark.parametrize(
    "problem", [port(FREES | {"penalty": 1}), day(A | {"size": 53, "penalty": 1})], ids=["port", "network"]
)
def test_a_long_box_that_is_not_worth_serving_is_not_called_impossible(problem):
    [entry] = drayage.solve(problem).unserved
    assert entry.cause == "penalty"


def test_a_neighbourhood_may_leave_out_the_route_of_a_truck_under_way():
    names = ("yard", "stack", "pier", "acme", "bolt", "cork")
    minutes = [
        [0, 20, 60, 0, 60, 60], [20, 0, 0, 60, 40, 40], [40, 20, 0, 60, 20, 20], [20, 60, 60, 0, 0, 60],
        [20, 20, 0, 20, 0, 40], [40, 60, 40, 20, 0, 0],
    ]  # fmt: skip
    problem = drayage.Problem(
        sites=[{"id": name} | ({"depot": True, "closes": 300} if name == "stack" else {}) for name in names],
        requests=[
            A | {"origin": "stack"},
            {"id": "D", "site": "bolt", "type": "DE", "demand": 4, "equipment": "reefer"},
            B | {"site": "cork", "demand": 4},
        ],
        fleet=[{"home": "yard"}, left(capacity=5), left(capacity=5, count=1, finish=None)],
        travel={"minutes": minutes},
    )
    assert_proven(problem, drayage.solve(problem, method=without("lns", "thresholds")), optimum(problem))
