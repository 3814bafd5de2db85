"""Guards the promise that stored files keep their meaning. Files may be added to version_1/, and never changed."""

import json

import pytest

import drayage
from drayage._model.kind_of_day import _NETWORK_KEYS
from support.bad_input import only_fault
from support.compatibility import assert_keeps
from support.examples import STORED

NAMES = sorted(path.name.removesuffix(".plan.json") for path in STORED.glob("*.plan.json"))
DRIVERS = json.loads((STORED / "drivers.json").read_text("utf-8"))


def keys_in(entries):
    return {key for entry in entries for key in entry}


def test_every_key_of_travel_is_stored():
    days = [json.loads((STORED / f"{name}.json").read_text("utf-8")) for name in NAMES]
    assert {key for day in days for key in day.get("travel", {})} == set(drayage.Travel.model_fields)


def test_the_stored_network_day_has_every_key_of_a_network_day():
    day = json.loads((STORED / "network.json").read_text("utf-8"))
    for part, keys in _NETWORK_KEYS.items():
        assert set(keys) - keys_in(day[part]) <= keys_in(DRIVERS[part]) & {"under_way"}
    ends = [request["origin"] for request in day["requests"] if isinstance(request.get("origin"), dict)]
    assert {key for end in ends for key in end} == set(drayage.End.model_fields)


def test_the_stored_day_for_drivers_has_every_key_of_theirs():
    fleet, routes = DRIVERS["fleet"], json.loads((STORED / "drivers.plan.json").read_text("utf-8"))["routes"]
    assert keys_in(fleet) >= {"latest_start", "max_duration", "max_driving", "breaks", "costs", "under_way"}
    assert keys_in(DRIVERS["requests"]) >= {"windows", "equipment", "street_turn"}
    for key, model in (("breaks", drayage.Breaks), ("costs", drayage.Costs), ("under_way", drayage.UnderWay)):
        assert keys_in(truck.get(key, {}) for truck in fleet) == set(model.model_fields)
    assert keys_in(routes) >= {"driver", "service"}
    assert keys_in(stop for route in routes for stop in route["stops"]) >= {"after_break", "choice"}


@pytest.mark.parametrize("name", NAMES)
def test_a_stored_day_and_its_plan_mean_what_they_meant(name):
    problem, plan = drayage.read(STORED / f"{name}.json"), drayage.read_plan(STORED / f"{name}.plan.json")
    stored, verdict = json.loads((STORED / f"{name}.plan.json").read_text("utf-8")), drayage.check(problem, plan)
    assert_keeps(plan.to_dict(), stored)
    assert verdict.valid
    assert_keeps(verdict.to_dict()["routes"], stored["routes"])
    assert_keeps(drayage.solve(problem).to_dict(), {key: stored[key] for key in ("version", "status", "cost")})


@pytest.mark.parametrize(("read", "name"), [(drayage.read, "plane.json"), (drayage.read_plan, "plane.plan.json")])
def test_a_newer_file_asks_for_an_upgrade_and_not_about_its_keys(read, name, tmp_path):
    (tmp_path / name).write_text(
        json.dumps(json.loads((STORED / name).read_text("utf-8")) | {"version": 2, "novelty": 1})
    )
    assert only_fault(read, tmp_path / name).endswith("format version 1, and the file is newer; upgrade drayage")
