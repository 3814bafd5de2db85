"""Nothing in the thesis covers a network day, or a cost for each kilometre."""

import functools

import pytest

import drayage
from drayage.thesis import count_routes, normality
from support.bad_input import only_fault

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
