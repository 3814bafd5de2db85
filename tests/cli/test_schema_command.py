import json

import pytest
from jsonschema import Draft202012Validator

import drayage
from drayage import InputError, Plan, Problem
from support.examples import EXAMPLES

TIMES = [[0, None], [5, 0]]
SITES = [{"id": "p", "x": 0, "y": 0}, {"id": "a", "x": 1, "y": 1}]


def order(**keys):
    return {"requests": [{"id": "A", "site": "a", **keys}]}


@pytest.fixture
def validator(cli):
    def of(name):
        schema = json.loads(cli(f"schema {name}").out)
        Draft202012Validator.check_schema(schema)
        return Draft202012Validator(schema)

    return of


@pytest.mark.parametrize(
    "change",
    [
        order(type="import-live", special=True, earliest="08:00", latest=600, size=40, line=None),
        order(alternatives=[{"type": "DLO", "service": 5}], details={"notes": "ring"}),
        order(alternatives=None),
        order(windows=[["08:00", None], [1, 2]], size=53, equipment="reefer", street_turn=False),
        {"fleet": [{"latest_start": "7:00", "breaks": {"after": 270, "minutes": 45}, "costs": {"service": 1}}]},
        {"fleet": [{"count": 2.0, "start": "6:00", "end": "26:30", "slots": 1, "details": {"Phone": "0155"}}]},
        {"travel": {"minutes": TIMES, "sd": TIMES, "correlation": 1}, "risk": {"epsilon": 0.5}},
        {"travel": {"periods": [{"from": "06:00", "minutes": TIMES}]}},
        {"travel": {"observations": {"from": ["06:00"], "minutes": [[TIMES], [TIMES]]}, "at": "07:00"}},
    ],
)
def test_the_schema_takes_what_the_model_takes(validator, change):
    data, problems = {"port": "p", "sites": SITES, **change}, validator("problem")
    problems.validate(data)
    problems.validate(Problem.from_dict(data).to_dict())


@pytest.mark.parametrize(
    "change",
    [
        *(order(**{key: value}) for key, value in [("type", "X"), ("size", 54), ("latest", "8 AM"), ("sevice", 1)]),
        order(earliest=-1),
        *(order(windows=windows) for windows in ([], [[1]], [[1, 2, 3]])),
        {"version": 2},
        {"sites": [{"id": "p", "lat": 91, "lon": 0}]},
        {"fleet": [{"slots": True}]},
        {"fleet": [{"details": {"Phone": 155}}]},
        {"travel": {"minutes": [[0, -1], [1, 0]]}},
        {"risk": {"epsilon": 1}},
    ],
)
def test_the_schema_refuses_the_values_that_the_model_refuses(validator, change):
    data = {"port": "p", "sites": SITES, **change}
    assert not validator("problem").is_valid(data)
    with pytest.raises(InputError):
        Problem.from_dict(data)


def network_day(site=(), request=(), truck=(), **parts):
    return {
        "sites": [SITES[0] | dict(site), SITES[1]],
        **order(**{"type": "import-live", "origin": "p", **dict(request)}),
        "fleet": [{"home": "p", **dict(truck)}],
        **parts,
    }


@pytest.mark.parametrize(
    "data",
    [
        network_day(site={"turn": 30, "opens": "07:00", "closes": 1020, "depot": True}),
        network_day(request={"origin": {"site": "p", "earliest": "07:00", "latest": 500, "service": 5}, "weight": 9}),
        network_day(request={"origin": ["p"], "destination": ["a", {"site": "p", "latest": None}]}),
        network_day(truck={"finish": "a", "max_weight": 9}, port=None),
        network_day(truck={"returns": False}, costs={"km": 2}, travel={"minutes": TIMES, "km": TIMES}),
        drayage.generate(12, network=True, empty_pickups=1, empty_drops=1).to_dict(),
    ],
)
def test_the_schema_takes_a_network_day(validator, data):
    problems = validator("problem")
    problems.validate(data)
    problems.validate(Problem.from_dict(data).to_dict())


@pytest.mark.parametrize(
    "data",
    [
        *(network_day(site={key: value}) for key, value in [("turn", -1), ("opens", "7 AM"), ("depot", "yes")]),
        *(network_day(request={"origin": end}) for end in ("", 7, [], [["p"]], {}, {"site": "p", "cutoff": 9})),
        network_day(request={"destination": []}),
        network_day(request={"weight": -1}),
        *(network_day(truck={key: value}) for key, value in [("home", 7), ("returns", 0), ("max_weight", -1)]),
        network_day(costs={"km": -1}),
        network_day(travel={"km": [[0, -1], [1, 0]]}),
    ],
)
def test_the_schema_refuses_the_values_that_a_network_day_refuses(validator, data):
    assert not validator("problem").is_valid(data)
    with pytest.raises(InputError):
        Problem.from_dict(data)


def test_a_solved_network_day_fits_the_schema_of_a_plan(validator):
    plan = drayage.solve(drayage.read(EXAMPLES / "network.csv", km_cost=1)).to_dict()
    validator("plan").validate(plan)
    assert {"km"} <= plan["routes"][0].keys()
    assert {"action", "box", "choice"} <= {key for route in plan["routes"] for stop in route["stops"] for key in stop}
    plan["routes"][0]["stops"][0]["action"] = "fetch"
    assert not validator("plan").is_valid(plan)


def test_a_plan_fits_its_schema(validator):
    verdict = drayage.check(drayage.read(EXAMPLES / "orders.csv"), [["001", "002"], ["003", None, "004"]])
    plan = Plan(status="unknown", cost=1, routes=verdict.routes, unserved=[{"request": "005", "reason": "none"}])
    validator("plan").validate(plan.to_dict())
    assert not validator("plan").is_valid(plan.to_dict() | {"status": "best"})
