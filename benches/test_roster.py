"""A roster of 200 named drivers takes as long as the same trucks given as a count."""

import pytest

import drayage

DRIVERS = 200


@pytest.fixture(scope="module", params=["port", "network"])
def counted(request):
    """Five requests have a penalty that is cheaper than serving them, so that reasons are given too."""
    day = drayage.generate(40, network=request.param == "network", empty_pickups=4, empty_drops=4)
    requests = [order.replace(penalty=0) for order in day.requests[:5]] + list(day.requests[5:])
    return day.replace(requests=requests, fleet=[day.fleet[0].replace(count=DRIVERS)])


@pytest.fixture(scope="module", params=["count", "roster"])
def problem(request, counted):
    rows = [counted.fleet[0].replace(name=f"driver {number}", count=1) for number in range(DRIVERS)]
    return counted.replace(fleet=rows) if request.param == "roster" else counted


def test_solve(benchmark, problem):
    assert benchmark.pedantic(drayage.solve, (problem,), {"threads": 1}, rounds=5).status == "optimal"


def test_solve_again_from_lists_of_ids(benchmark, problem):
    start = [[stop.request for stop in route.stops if not stop.action] for route in drayage.solve(problem).routes]
    again = benchmark.pedantic(drayage.solve, (problem,), {"threads": 1, "initial": start}, rounds=5)
    assert again.status == "optimal"
