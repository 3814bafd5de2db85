import dataclasses
import itertools
import math
import pickle

import pytest

import drayage
from drayage.thesis import Enumeration, count_routes
from support.bad_input import faults, only_fault
from support.thesis_days import (
    assert_agrees_with_auto,
    day_of,
    dispatch_day,
    flexible_day,
    plain_day,
    timed_day,
    valid_routes,
)
from support.traffic import random_day

TABLE_2_4 = day_of([("PE", 0, 1), ("DE", 1, 1), ("DE", 1, 0), ("PLS", 2, 0)])


def kept(day, routes, lim=None, m=None):
    """Section 2.5, word for word."""
    places = {site.id: (site.x, site.y) for site in day.sites}
    empties = {request.id for request in day.requests if request.type in ("PE", "DE")}

    def nearest(origin):
        others = [request.id for request in day.requests if request.id != origin]
        return sorted(others, key=lambda other: math.dist(places[origin], places[other]))[:m]

    few = [route for route in routes if lim is None or len(empties & set(route)) <= lim]
    return [route for route in few if all(to in nearest(origin) for origin, to in itertools.pairwise(route))]


def cheapest_partition(day, routes):
    best = {frozenset(): 0.0}
    for route in routes:
        cost = drayage.check(day, [route]).cost
        for served, so_far in list(best.items()):
            if served.isdisjoint(route):
                best[served.union(route)] = min(best.get(served.union(route), math.inf), so_far + cost)
    return best[frozenset(request.id for request in day.requests)]


@pytest.mark.parametrize("make", [lambda seed: plain_day(seed, 12), timed_day, flexible_day, dispatch_day])
@pytest.mark.parametrize("seed", range(10))
def test_it_agrees_with_auto(make, seed):
    assert_agrees_with_auto(make(seed), "thesis-enumeration")


@pytest.mark.parametrize("samples", [0, 2000])
@pytest.mark.parametrize("form", ["sd", "periods", "observations"])
def test_it_agrees_with_auto_under_uncertainty(form, samples):
    day = random_day(form, 1)
    assert_agrees_with_auto(day.replace(risk=day.risk.replace(samples=samples)), Enumeration())


def test_table_2_4_loses_the_routes_that_the_thesis_names():
    routes = valid_routes(TABLE_2_4)
    assert ["C1", "C2", "C3"] in routes
    assert ["C1", "C2", "C3"] not in kept(TABLE_2_4, routes, lim=2)
    assert ["C1", "C4"] in routes
    assert ["C1", "C4"] not in kept(TABLE_2_4, routes, m=2)


@pytest.mark.parametrize("settings", [{"lim": 2}, {"m": 2}, {"lim": 2, "m": 2}, {"m": 0}, {"lim": 1}])
@pytest.mark.parametrize("day", [TABLE_2_4, day_of([("DE", 9, 1), ("PE", 8, 2), ("DE", 7, 1), ("PE", 9, 4)])])
def test_a_heuristic_finds_the_best_plan_of_the_routes_left_and_claims_nothing(day, settings):
    plan, left = drayage.solve(day, method=Enumeration(**settings)), kept(day, valid_routes(day), **settings)
    assert (plan.status, plan.lower_bound) == ("feasible", 0)
    assert (plan.statistics["routes"], plan.statistics["finished"]) == (len(left), 1)
    assert plan.statistics["columns"] == len(set(map(frozenset, left)))
    assert all([stop.request for stop in route.stops] in left for route in plan.routes)
    assert plan.cost == pytest.approx(cheapest_partition(day, left))


def test_a_heuristic_that_removes_nothing_proves_its_plan():
    assert drayage.solve(TABLE_2_4, method=Enumeration(lim=3, m=3)).status == "optimal"
    # Both stops can be reached in time, but then the truck is not back by the end of its shift.
    apart = day_of([("PE", 10, 0), ("DE", -10, 0)], fleet=[{"end": 35}])
    assert drayage.solve(apart, method=Enumeration(lim=1)).status == "optimal"


def test_a_heuristic_that_leaves_no_plan_does_not_call_the_day_infeasible():
    assert drayage.solve(TABLE_2_4.replace(fleet=[{"count": 1}]), method=Enumeration(lim=2)).status == "unknown"
    plan = drayage.solve(TABLE_2_4, method=Enumeration(lim=0))
    assert (plan.status, {entry.request for entry in plan.unserved}) == ("unknown", {"C1", "C2", "C3"})


def test_a_hopeless_day_is_refused_with_its_count():
    day = drayage.generate(60, empty_pickups=5, empty_drops=5)
    with pytest.raises(drayage.LimitError, match=f'{count_routes(day).routes:,} routes.*"auto"'):
        drayage.solve(day, method="thesis-enumeration", time_limit=None)
    with pytest.raises(drayage.LimitError, match="an estimated"):
        drayage.solve(day.replace(fleet=[{"end": 9000}]), method="thesis-enumeration", time_limit=None)


def test_too_many_routes_to_keep_are_refused():
    class Cramped(Enumeration):
        def tuning(self):
            return dataclasses.replace(super().tuning(), max_kept_routes=10)

    with pytest.raises(drayage.LimitError, match="sets of requests"):
        drayage.solve(plain_day(0, 8), method=Cramped())
    with pytest.raises(drayage.LimitError, match="more than 10 routes to keep"):
        drayage.solve(plain_day(0, 8).replace(fleet=[{"end": 9000}]), method=Cramped())


@pytest.mark.parametrize("method", ["thesis-enumeration", "thesis-branch-and-price", "thesis-node-arc"])
def test_without_time_there_is_a_plan_and_no_proof(method):
    assert drayage.solve(plain_day(0, 9), method=method, time_limit=0).status in ("feasible", "unknown")


def test_settings_are_validated_and_pickle():
    assert [fault.partition(":")[0] for fault in faults(Enumeration, lim=-1, m=0.75)] == ["lim", "m"]
    assert pickle.loads(pickle.dumps(Enumeration(lim=2, m=15))) == Enumeration(lim=2, m=15)
    assert (
        only_fault(drayage.solve, TABLE_2_4, method=Enumeration) == "method: is a class; call it, as in Enumeration()"
    )
