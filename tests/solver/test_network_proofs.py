"""Each bound and cut that a network day's proof rests on, with the heuristics off."""

import contextlib
import functools
import itertools
import math

import pytest

import drayage
from drayage import _core
from drayage._solver.auto import solve_exactly
from drayage._solver.bcp.haulage_bound import haulage_bound
from drayage._solver.runtime.search import Settings, Stopped
from support.brute_force import cheapest_routes, optimum_by_mip
from support.claims import SCALE, assert_proven, solved_network_day
from support.devices import search_of, without
from support.imagined_plan import HEURISTICS, false_proofs
from support.random_network_days import FEATURES, OBSTACLES, random_network_day

# With these off, the cuts have a gap to close. No route counts as short, which would leave capacity cuts out.
CUTTING = {
    "capacity_cuts": without(*HEURISTICS, "enumeration", "subset_row_cuts", short_route=0),
    "subset_row_cuts": without(*HEURISTICS, "enumeration", "capacity_cuts"),
    "subset_row_cuts with a limited memory": without(*HEURISTICS, "enumeration", "capacity_cuts", short_route=0),
}


def day_with_demands(seed):
    """A capacity cut counts entries into a set of requests. It binds only if few exchanges lie between them."""
    lacking = set(FEATURES) - {"turns", "homes", "finishes", "open routes", "lines", "km"}
    day = random_network_day(seed, without=lacking, size=(12, None))
    visits = [each.replace(type="VISIT", origin=None, destination=None) for each in day.requests[4:]]
    requests = [each.replace(demand=2 + index % 3) for index, each in enumerate([*day.requests[:4], *visits])]
    problem = day.replace(requests=requests, fleet=[day.fleet[0].replace(capacity=8)])
    return problem, optimum_by_mip(problem)


def day_in_threes(seed):
    """Requests that share a truck in twos and threes make the relaxation fractional."""
    lacking = (*OBSTACLES, "penalties", "shared sites", "mixed fleet", "odd units")
    return solved_network_day(seed, ("demand",), lacking, (8, 3))


@functools.cache
def days_for(family):
    solved = day_with_demands if family == "capacity_cuts" else day_in_threes
    return [(problem, best) for problem, best in map(solved, range(8 * SCALE)) if 0 < best < math.inf]


def alter_cuts(patch, family, change):
    """Every cut of this family gets `change(bound)` as its right-hand side. Returns the list that collects them."""
    name, found = family.split()[0], []
    separate = getattr(_core.ColumnStore, name)

    def altered(*arguments, **keywords):
        cuts = [(row, change(bound)) for row, bound in separate(*arguments, **keywords)]
        found.extend(cuts)
        return cuts

    patch.setattr(_core.ColumnStore, name, altered)
    return found


@pytest.mark.parametrize("family", CUTTING)
def test_cuts_keep_the_optimum(family, monkeypatch):
    cuts = alter_cuts(monkeypatch, family, lambda bound: bound)
    assert list(false_proofs(days_for(family), CUTTING[family])) == []
    assert len(cuts) >= 5 * SCALE


@pytest.mark.parametrize("family", CUTTING)
def test_a_cut_that_is_too_strong_by_one_is_found(family, monkeypatch):
    alter_cuts(monkeypatch, family, lambda bound: bound + (1 if family == "capacity_cuts" else -1))
    assert any(false_proofs(days_for(family), CUTTING[family]))


@pytest.mark.parametrize("seed", range(2 * SCALE))
def test_days_beyond_brute_force_have_one_optimum_whatever_the_cuts(seed):
    having = ("windows", "shifts", "demand", "turns")
    day = random_network_day(seed, having=having, without=(*OBSTACLES, "odd units"), size=(10, None))
    problem = day.replace(requests=[request.replace(penalty=request.penalty or 900) for request in day.requests])
    best = drayage.solve(problem, method=without("cuts", "arc_fixing", "listing")).cost
    for method in ("auto", *CUTTING.values()):
        assert_proven(problem, drayage.solve(problem, method=method), best)


@functools.cache
def days_with_routes(having=(), lacking=()):
    """Days, each with the set of requests and the cost of every cheapest route of any kind of truck."""
    problems = [random_network_day(seed, having=having, without=lacking, size=(4, None)) for seed in range(40 * SCALE)]
    return [(day, [route for truck in day.fleet for route in cheapest_routes(day, truck).items()]) for day in problems]


def test_the_least_costs_of_routes_are_below_those_of_any_routes():
    close = 0
    for problem, routes in days_with_routes():
        plans, least = {0: 0.0}, search_of(problem).network.least_costs_of_routes()
        for count in range(len(problem.requests)):
            longer = [(a | b, x + y) for (a, x), (b, y) in itertools.product(plans.items(), routes) if not a & b]
            if plans := dict(sorted(longer, reverse=True)):
                assert least[count] <= min(plans.values()) * (1 + 1e-9), problem.name
                close += least[count] > 0.5 * min(plans.values())
    assert close >= 10 * SCALE


@pytest.mark.parametrize("having", [(), ("fixed cost", "shifts", "turns"), ("wild roads", "40 ft", "km")], ids=str)
def test_the_haulage_bound_is_below_the_optimum(having):
    days = [solved_network_day(seed, having, ("dead ends", "skills"), (4, None)) for seed in range(20 * SCALE)]
    shares = [haulage_bound(search_of(day, "lns")) / best for day, best in days if 0 < best < math.inf]
    assert 0.4 < max(shares) <= 1


@pytest.mark.parametrize(("turn", "cost", "bound"), [(0, 210, 210), (10, 250, 230)])
def test_the_haulage_bound_of_a_truck_that_is_always_full_misses_only_half_of_each_turn(turn, cost, bound):
    """It swaps two imports for two exports, and is never idle. The way there is quickest by the stack, with a visit."""
    names, roads = ("pier", "acme", "stack"), {("pier", "stack"): 10, ("stack", "acme"): 10, ("acme", "pier"): 30}
    order = {"site": "acme", "service": 5}
    problem = drayage.Problem(
        sites=[{"id": name, "turn": turn} for name in names],
        requests=[
            *({**order, "id": f"in{n}", "type": "DLO", "origin": {"site": "pier", "service": 3}} for n in (1, 2)),
            *({**order, "id": f"out{n}", "type": "PLO", "destination": "pier"} for n in (1, 2)),
            {"id": "visit", "site": "stack", "type": "VISIT", "service": 4},
        ],
        fleet=[{"home": "pier", "end": 80 + 2 * turn, "fixed_cost": 160 + 4 * turn}],
        travel={"minutes": [[0 if a == b else roads.get((a, b), 100) for b in names] for a in names]},
    )
    assert drayage.solve(problem).cost == cost
    assert haulage_bound(search_of(problem)) == pytest.approx(bound)


def test_a_large_day_has_a_bound_before_any_pricing():
    problem = drayage.generate(150, network=True)
    search = search_of(problem, settings=Settings(work_limit=2_000_000))
    with contextlib.closing(search), pytest.raises(Stopped):
        solve_exactly(search)
    cut_short = haulage_bound(search_of(problem, haulage_work=50_000))
    assert 0 < cut_short < search.incumbent.lower_bound < search.incumbent.cost


def test_the_cost_unit_divides_the_cost_of_every_route():
    found = 0
    for problem, routes in days_with_routes(("ties",), ("odd units",)):
        if unit := search_of(problem).network.cost_unit():
            costs = [cost for _, cost in routes] + [request.penalty or 0 for request in problem.requests]
            assert [cost / unit for cost in costs] == pytest.approx([round(cost / unit) for cost in costs]), (
                problem.name
            )
            found += 1
    assert found >= 10 * SCALE


def test_the_least_number_of_trucks_keeps_the_optimum_where_only_trucks_cost():
    """A truck may call as often as time allows, so its slots do not limit the boxes that it moves in a day."""
    days = []
    for seed in range(15 * SCALE):
        day = random_network_day(seed, without=(*OBSTACLES, "penalties", "odd units"))
        problem = day.replace(costs={"driving": 0}, fleet=[truck.replace(fixed_cost=1) for truck in day.fleet])
        days += [(problem, best)] if (best := optimum_by_mip(problem)) < math.inf else []
    assert list(false_proofs(days, without(*HEURISTICS))) == []
    assert {1, 2} < {round(best) for _, best in days}
