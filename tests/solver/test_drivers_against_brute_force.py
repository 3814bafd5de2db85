"""Days with drivers' rules and trucks under way: the optimum, every bound and every proof, against brute force."""

import contextlib
import functools
import itertools
import math
import operator

import numpy as np
import pytest

import drayage
from drayage._solver.auto import solve_exactly
from drayage._solver.bcp.haulage_bound import haulage_bound
from drayage._solver.bcp.relaxed_bound import relaxed_bound
from drayage._solver.runtime.search import Settings, Stopped
from support.brute_force import cheapest_routes, optimum_by_mip
from support.claims import DAYS_UNDER_WAY, NETWORK_DRIVER_DAYS, PORT_DRIVER_DAYS, assert_honest, assert_proven
from support.devices import SWITCHES, search_of, without
from support.imagined_plan import FIXINGS, HEURISTICS, false_proofs, fix_too_eagerly, relying_on
from support.random_driver_days import HOURS
from support.random_network_days import OBSTACLES

KINDS = {"port": PORT_DRIVER_DAYS, "network": NETWORK_DRIVER_DAYS, "under way": DAYS_UNDER_WAY}
BARE = ("lns", "enumeration", "cuts", "listing")


@pytest.fixture(params=KINDS)
def kind(request):
    return KINDS[request.param]


def with_a_cost(days):
    return [(problem, best) for problem, best in days if 0 < best < math.inf]


def assert_below(bound, problem, best):
    assert bound <= best + 1e-6 * best + 1e-12, problem.name


def test_random_days_are_solved_as_by_brute_force(kind):
    for problem, best in kind.days(50):
        reports = []
        plan = drayage.solve(problem, progress=reports.append)
        assert_proven(problem, plan, best)
        for bound in (plan.statistics.get("root_bound"), *(report.lower_bound for report in reports)):
            assert_below(bound or 0, problem, best)


@pytest.mark.parametrize("device", SWITCHES)
def test_no_device_is_needed_for_the_right_answer(kind, device):
    """Each device gets days of its own, so that together they try many."""
    method = without("lns", device)
    for problem, best in kind.days(44)[list(SWITCHES).index(device) :: len(SWITCHES)]:
        assert_proven(problem, drayage.solve(problem, method=method), best)


def test_exact_pricing_alone_finds_and_proves_the_optimum(kind):
    method = without(*HEURISTICS, *BARE, "arc_fixing")
    for problem, best in kind.days(80)[kind.count(50) :]:
        assert_proven(problem, drayage.solve(problem, method=method), best)


def test_listing_every_route_finds_and_proves_the_optimum(kind):
    method = without("lns", work_before_listing=0)
    for problem, best in kind.days(20):
        assert_proven(problem, drayage.solve(problem, method=method), best)


def test_branching_finds_and_proves_the_optimum(kind):
    method, branched = without(*BARE), 0
    for problem, best in map(kind.solved_with_a_gap, range(kind.count(10))):
        plan = drayage.solve(problem, method=method)
        assert_proven(problem, plan, best)
        branched += plan.statistics.get("nodes", 0) > 1
    assert branched >= kind.count(1)


@functools.cache
def days_with_a_small_gap():
    """Fixing matters only where the relaxation is fractional and yet close. That is rare, so all kinds take part."""
    plain = (
        *OBSTACLES, "odd units", "shared sites", "ties", "fixed cost", "round times", "own costs", "service cost",
        "roster", "penalties", "empties", "tight call", "mixed fleet", "repeats", "short cuts", "trips",
    )  # fmt: skip
    return with_a_cost(
        kind.solved(seed, ("ways out",), plain, (9, 2 + seed % 2) if kind is PORT_DRIVER_DAYS else (7, 2))
        for kind in KINDS.values()
        for seed in range(kind.count(8))
    )


@pytest.mark.parametrize("fixing", FIXINGS)
def test_reduced_cost_fixing_keeps_the_optimum(fixing):
    assert list(false_proofs(days_with_a_small_gap(), relying_on(fixing))) == []


@pytest.mark.parametrize("fixing", FIXINGS)
def test_a_fault_that_is_planted_in_reduced_cost_fixing_is_found(fixing, monkeypatch):
    """The test above can fail: it does if fixing keeps only the routes within half of the gap."""
    fix_too_eagerly(monkeypatch, fixing, 0.5)
    assert any(false_proofs(days_with_a_small_gap(), relying_on(fixing)))


def test_a_search_that_is_cut_short_has_a_true_bound(kind):
    stopped = 0
    for (problem, best), work in zip(kind.days(20), itertools.cycle([1, 10_000, 100_000])):
        search = search_of(problem, "lns", "listing", settings=Settings(work_limit=work))
        with contextlib.closing(search), contextlib.suppress(Stopped):
            solve_exactly(search)
        assert_below(search.incumbent.lower_bound, problem, best)
        stopped += not search.incumbent.is_proven
    assert stopped >= kind.count(5)


@pytest.mark.parametrize("kind", [NETWORK_DRIVER_DAYS, DAYS_UNDER_WAY], ids=["network", "under way"])
def test_the_haulage_bound_is_below_the_optimum(kind):
    shares = [haulage_bound(search_of(problem, "lns")) / best for problem, best in with_a_cost(kind.days(60))]
    assert 0.4 < max(shares) <= 1 + 1e-9


def test_no_route_serves_a_request_that_is_called_impossible(kind):
    impossible = 0
    for problem, best in kind.days(50):
        plan = drayage.solve(problem, time_limit=0)
        assert_honest(problem, plan, best)
        if claimed := {entry.request for entry in plan.unserved if entry.cause == "impossible"}:
            sets = (served for truck in problem.fleet if truck.count != 0 for served in cheapest_routes(problem, truck))
            bits = functools.reduce(operator.or_, sets, 0)
            assert not claimed & {each.id for n, each in enumerate(problem.requests) if bits >> n & 1}, problem.name
            impossible += len(claimed)
    assert impossible >= kind.count(5)


def test_uncertain_days_are_solved_and_bounded_as_by_brute_force(kind):
    days = kind.days(10, having=("uncertain",))
    for problem, best in days:
        assert_below(relaxed_bound(search_of(problem, "lns")), problem, best)
        for method in ("auto", without("primal heuristics", "listing")):
            assert_proven(problem, drayage.solve(problem, method=method), best)
    assert len(with_a_cost(days)) >= kind.count(5)


def test_zero_variance_gives_the_fixed_time_optimum(kind):
    """Under uncertain travel brute force leans on the product's law. This comparison does not."""
    for day, best in kind.days(10, without=HOURS):
        travel = day.travel.replace(sd=np.zeros_like(day.travel.minutes))
        problem = day.replace(travel=travel, risk={"samples": 20})
        assert_proven(problem, drayage.solve(problem), best)


def test_larger_days_agree_with_a_mip_over_all_routes(kind):
    size = (12, 3) if kind is PORT_DRIVER_DAYS else (8, 2)
    for seed in range(kind.count(1)):
        problem = kind.random(seed, having=("ways out",), without=("odd units",), size=size)
        best = optimum_by_mip(problem)
        for devices in [(), ("lns", "large pools")]:
            assert_proven(problem, drayage.solve(problem, method=without(*devices)), best)
