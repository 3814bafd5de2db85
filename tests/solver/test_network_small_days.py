"""The smallest network days, with optima that are worked out by hand. They hold brute force to account as well."""

import math

import pytest

import drayage
from drayage._solver.auto import Auto
from drayage._solver.runtime.incumbent import Incumbent
from support.brute_force import optimum
from support.claims import assert_proven
from support.devices import without
from support.imagined_plan import HEURISTICS

IMPORT = {"type": "DLO", "origin": "pier"}
LIVE = {"type": "DLSWO", "origin": "pier"}
EXPORT = {"type": "PLO", "destination": "pier"}


def road(*requests, truck=(), pier=(), stack=(), **parts):
    """The yard, the pier, the customer and the depot lie in this order along one road, ten minutes apart."""
    keys = {"yard": {}, "pier": dict(pier), "acme": {}, "stack": {"depot": True, **dict(stack)}}
    day = {
        "sites": [{"id": name, "x": 10 * place, "y": 0, **keys[name]} for place, name in enumerate(keys)],
        "requests": [{"id": f"r{number}", "site": "acme", **request} for number, request in enumerate(requests)],
        "fleet": [{"home": "yard", **dict(truck)}],
    }
    return drayage.Problem.from_dict(day | parts)


def one_site(*requests, **truck):
    rows = [{**request, "site": "pier"} for request in requests]
    return road(*rows, sites=[{"id": "pier", "turn": 10, "depot": True}], truck={"home": "pier", **truck})


def weighing(*weights):
    return road(*({**IMPORT, "weight": weight} for weight in weights), truck={"max_weight": 30})


NO_DEPOT = {"depot": False}
DAYS = {
    "no requests": (road(), 0),
    "nothing at all": (road(sites=[], fleet=[]), 0),
    "no fleet": (road(IMPORT, fleet=[]), math.inf),
    "no trucks": (road(IMPORT, truck={"count": 0}), math.inf),
    "idle trucks": (road(IMPORT, truck={"max_stops": 0}), math.inf),
    "no need for trucks": (road({**IMPORT, "penalty": 7}, fleet=[]), 7),
    "an unused truck does not drive to its finish": (road({"penalty": 7}, truck={"finish": "stack"}), 7),
    "only visits": (road({}, {"site": "stack"}, truck={"returns": False}), 30),
    "a visit has no turn and ignores the hours": (
        road({"site": "pier"}, pier={"turn": 9, "closes": 5}, truck={"end": 20}),
        20,
    ),
    "one site": (one_site(IMPORT, EXPORT, {"type": "PE"}, LIVE), 0),
    "a request between two exchanges ends the call": (one_site(LIVE, end=19), math.inf),
    "a turn at home before and after": (one_site(LIVE, end=20), 0),
    "two boxes share a turn": (road(IMPORT, IMPORT, pier={"turn": 30}, truck={"end": 70}), 40),
    "a hand-in and a take share a turn": (
        road({**EXPORT, "size": 40, "latest": 20}, {**IMPORT, "size": 40}, pier={"turn": 30}, truck={"end": 90}),
        60,
    ),
    "an open route ends after its turn": (
        road(EXPORT, pier={"turn": 30}, truck={"returns": False, "end": 59}),
        math.inf,
    ),
    "a turn is not waiting": (road({**IMPORT, "earliest": 60}, pier={"turn": 30}, costs={"waiting": 2}), 60),
    "no depot": (road({"type": "PE"}, stack=NO_DEPOT), math.inf),
    "a street turn needs no depot": (road({"type": "PE"}, {"type": "DE"}, stack=NO_DEPOT), 40),
    "a street turn spares named ends": (
        road({"type": "PE", "destination": "stack"}, {"type": "DE", "origin": "stack"}),
        40,
    ),
    "no street turn between lines": (road({"type": "PE", "line": "A"}, {"type": "DE"}), 60),
    "no street turn between sizes": (road({"type": "PE", "size": 40}, {"type": "DE"}), 60),
    "an empty goes to the request it was taken for": (
        road({"type": "DE", "origin": "pier", "earliest": 99}, {"type": "DE", "origin": "stack", "latest": 20}),
        math.inf,
    ),
    "a pair right on the weight": (weighing(10, 20), 40),
    "a pair over the weight": (weighing(11, 20), 60),
    "each heavy box finds a light one": (weighing(20, 20, 10, 10), 60),
    "too few light boxes": (weighing(10, 20, 20, 20), 80),
    "an empty weighs nothing": (road({"type": "PE", "weight": 99}, truck={"max_weight": 0}), 60),
    "a special load rides alone": (road(IMPORT, {**IMPORT, "type": "DLS"}), 60),
    "an appointment outside the hours": (
        road({**IMPORT, "origin": [{"site": "pier", "earliest": 51}, "stack"]}, pier={"closes": 50}),
        60,
    ),
    "two appointments at one site": (
        road(
            {**IMPORT, "origin": [{"site": "pier", "latest": 9}, {"site": "pier", "earliest": 15}]},
            costs={"waiting": 1},
        ),
        45,
    ),
    "distance from coordinates": (road(IMPORT, costs={"driving": 0, "km": 2}), 80),
    "many equal orders": (road(*[IMPORT] * 4, EXPORT, truck={"slots": 1}), 100),
}


@pytest.mark.parametrize("name", DAYS)
def test_the_optimum_is_the_one_worked_out_by_hand(name):
    problem, best = DAYS[name]
    assert optimum(problem) == pytest.approx(best)
    for method in ("auto", without(*HEURISTICS)):
        assert_proven(problem, drayage.solve(problem, method=method), best)


def test_dozens_of_equal_orders_are_proven():
    problem = road(*[IMPORT] * 21, *[EXPORT] * 17, truck={"max_stops": 4})
    assert_proven(problem, drayage.solve(problem), 10 * 40 + 20)


def test_routes_of_trucks_with_different_weight_limits_may_swap_their_ends():
    """Each kind of truck ranks the weights in its own way, so one kind's rules cannot read the other's load."""
    fleet = [{"home": "yard", "max_weight": 30, "skills": ["x"]}, {"home": "yard", "skills": ["y"]}]
    problem = road(*({**EXPORT, "weight": 20, "needs": [skill]} for skill in "xy"), fleet=fleet)
    assert_proven(problem, drayage.solve(problem), 80)


def test_a_bound_may_round_to_just_above_a_cost_of_nothing(monkeypatch):
    monkeypatch.setattr(Incumbent, "prove", lambda incumbent, _: setattr(incumbent, "lower_bound", 2e-13))
    monkeypatch.setattr(Auto, "run", lambda _, search: search.incumbent.prove(0.0))
    problem = one_site(IMPORT)
    assert_proven(problem, drayage.solve(problem), 0)
