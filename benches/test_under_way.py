"""Planning again in the middle of a large synthetic day."""

import pytest

import drayage

NOW = "11:00"


@pytest.fixture(scope="module")
def morning():
    """The day's plan, and the day with five more imports, which are due in the afternoon."""
    day = drayage.generate(300, network=True, empty_pickups=30, empty_drops=30)
    imports = [request for request in day.requests if request.type == "DLO"][:5]
    terminal = next(site.id for site in day.sites if site.turn and not site.depot)
    new = [order.replace(id=f"new {order.id}", origin=terminal, earliest="13:00", latest="16:00") for order in imports]
    assert len(new) == 5
    return drayage.solve(day, time_limit=5), day.replace(requests=[*day.requests, *new])


def test_advance(benchmark, morning):
    plan, later = morning
    assert len(benchmark(drayage.advance, later, plan, NOW).requests) < len(later.requests)


def test_five_new_orders_have_a_plan_within_a_second(benchmark, morning):
    plan, later = morning
    settings = {"initial": plan, "now": NOW, "time_limit": 0.25}
    new = benchmark.pedantic(drayage.solve, (later,), settings, rounds=3)
    assert (new.status, new.unserved) == ("feasible", ())
    assert sum(change.kind == "added" for change in new.changes) == 5
    assert drayage.check(later, new).valid
    assert benchmark.stats.stats.max < 1
