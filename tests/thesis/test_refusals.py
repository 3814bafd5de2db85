"""Nothing in the thesis covers a network day, a cost for each kilometre, or the drivers' rules."""

import functools

import pytest

import drayage
from drayage.thesis import count_routes, normality
from support.bad_input import faults, only_fault
from support.brute_force import optimum

METHODS = ("thesis-enumeration", "thesis-branch-and-price", "thesis-node-arc")
USES = {name: functools.partial(drayage.solve, method=name) for name in METHODS} | {
    "the count of routes": count_routes,
    "the normality study": normality,
}


@pytest.mark.parametrize("name", USES)
def test_a_network_day_is_refused_with_the_reason(name):
    fault = only_fault(USES[name], drayage.generate(3, network=True))
    assert fault.startswith(f"port: {name} does not cover network days, because")


@pytest.mark.parametrize("name", USES)
def test_a_cost_for_each_kilometre_is_refused_with_the_reason(name):
    fault = only_fault(USES[name], drayage.generate(3).replace(costs={"km": 1}))
    assert fault.startswith(f"costs.km: {name} does not cover a cost for each kilometre, because")


def with_keys(truck=(), request=(), **keys):
    day = drayage.generate(4)
    requests = [each.replace(**dict(request)) for each in day.requests]
    return day.replace(fleet=[day.fleet[0].replace(**dict(truck))], requests=requests, **keys)


@pytest.mark.parametrize("name", USES)
def test_the_drivers_rules_are_each_refused(name):
    hours = {"latest_start": 9, "max_duration": 999, "max_driving": 999, "breaks": {"after": 99, "minutes": 9}}
    day = with_keys(hours | {"costs": {}}, {"windows": [[0, None]]}, costs={"service": 1})
    found = [fault.split(f": {name} does not cover ") for fault in faults(USES[name], day)]
    assert [place for place, _ in found[:-1]] == [*(f"fleet[0].{key}" for key in (*hours, "costs")), "costs.service"]
    assert found[-1][1].startswith("a list of windows")


@pytest.mark.parametrize("keys", [{"size": 45}, {"size": 10}, {"equipment": "reefer"}, {"street_turn": False}])
def test_only_enumeration_covers_other_lengths_and_pools(keys):
    day = with_keys(request=keys)
    for name in METHODS[1:]:
        assert f"{name} does not cover" in only_fault(USES[name], day)
    assert USES[METHODS[0]](day).cost == pytest.approx(optimum(day))
