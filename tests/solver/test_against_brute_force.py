import math

import pytest

import drayage
from drayage._solver.bcp import enumeration
from drayage._solver.bcp.relaxed_bound import relaxed_bound
from drayage._solver.primal.diving import dive
from drayage._solver.runtime.search import Settings
from support.brute_force import optimum_by_mip
from support.claims import SCALE, assert_proven, solved_day
from support.devices import SWITCHES, search_of, without
from support.random_days import random_day

BARE = ("lns", "enumeration", "cuts")


def test_random_days_are_solved_as_by_brute_force(kind):
    optima = []
    for problem, best in kind.days(150):
        assert_proven(problem, drayage.solve(problem), best)
        optima.append(best)
    assert 0.1 < optima.count(math.inf) / len(optima) < 0.4


@pytest.mark.parametrize("device", SWITCHES)
def test_no_device_is_needed_for_the_right_answer(kind, device):
    method = without("lns", device)
    for problem, best in kind.days(40):
        assert_proven(problem, drayage.solve(problem, method=method), best)


@pytest.mark.parametrize(
    "devices",
    [BARE, (*BARE, "arc_fixing", "cost_unit", "merging"), (*BARE, "flow_branching"), ("lns", "cuts")],
    ids=["with pricing", "with pricing alone", "on single routes", "in pools"],
)
def test_branching_finds_and_proves_the_optimum(kind, devices):
    method = without(*devices)
    branched = 0
    for problem, best in map(kind.solved_with_a_gap, range(kind.count(40))):
        plan = drayage.solve(problem, method=method)
        assert_proven(problem, plan, best)
        branched += plan.statistics.get("nodes", 0) > 1 + plan.statistics.get("pools", 0)
    assert branched >= kind.count(4)


@pytest.mark.parametrize("devices", [(), BARE], ids=["whole", "bare"])
def test_lines_and_long_boxes_and_trips_work_together_under_uncertain_travel(devices):
    method = without(*devices)
    most_trips = 0
    for seed in range(20 * SCALE):
        problem, best = solved_day(seed, having=("lines", "40 ft", "trips", "uncertain", "windows", "fixed cost"))
        plan = drayage.solve(problem, method=method)
        assert_proven(problem, plan, best)
        most_trips = max([most_trips, *(1 + sum(not stop.request for stop in route.stops) for route in plan.routes)])
    assert most_trips > 1


def test_the_day_at_its_least_times_bounds_an_uncertain_day(kind):
    close = 0
    for problem, best in kind.days(40, having=("uncertain",)):
        bound = relaxed_bound(search_of(problem, "lns"))
        assert bound <= best + 1e-6 * abs(best), problem.name
        assert_proven(problem, drayage.solve(problem, method=without("lns", "listing", "relaxed_bound")), best)
        close += 0.7 * best < bound
    assert close >= kind.count(10)


def test_the_bound_at_least_times_counts_its_work_and_keeps_to_a_limit():
    def bound_and_work(work_limit):
        search = search_of(drayage.generate(30, uncertain=True), settings=Settings(work_limit=work_limit))
        return relaxed_bound(search), search.work

    (bound, work), (early_bound, early_work) = bound_and_work(math.inf), bound_and_work(1)
    assert early_work < work
    assert early_bound < bound


def test_plans_found_in_the_midst_of_a_pool_leave_its_proof_intact(monkeypatch):
    days = [drayage.generate(14, empty_pickups=2, empty_drops=2, seed=seed) for seed in range(60 * SCALE)]
    search_pool, improved = enumeration.search_pool, []

    def diving_at_every_step(search, master, *arguments):
        def improve(duals):
            score = search.incumbent.score
            dive(search, master, search.network.possible_arcs(), duals)
            improved.append(search.incumbent.score < score)

        return search_pool(search, master, *arguments[:-1], improve)

    monkeypatch.setattr(enumeration, "search_pool", diving_at_every_step)
    for day in days:
        problem = day.replace(fleet=[drayage.Truck(max_stops=3)])
        assert_proven(problem, drayage.solve(problem, method=without("lns", "cuts")), optimum_by_mip(problem))
    assert sum(improved) >= 4 * SCALE


@pytest.mark.parametrize("size", [(18, 3), (11, 4)], ids=str)
@pytest.mark.parametrize("seed", range(4 * SCALE))
def test_larger_days_agree_with_a_mip_over_all_routes(seed, size):
    problem = random_day(seed, size=size, without=("odd units",))
    best = optimum_by_mip(problem)
    for devices in [(), ("lns", "large pools"), ("lns", "enumeration")]:
        assert_proven(problem, drayage.solve(problem, method=without(*devices)), best)


def test_many_requests_at_one_site_do_not_swamp_the_tree():
    method = without("cost_unit")
    problem = random_day(1, size=(18, 3), without=("odd units",))
    assert len(problem.sites) == 2
    assert_proven(problem, drayage.solve(problem, method=method), 135)


def test_requests_that_share_a_few_sites_do_not_swamp_the_tree():
    problem = random_day(10, size=(18, 3), without=("odd units",))
    assert len(problem.sites) == 4
    assert_proven(problem, drayage.solve(problem), 449.29249722765724)


def test_a_cycle_with_more_stops_than_there_are_requests_does_not_end_the_search():
    method = without("enumeration", "cuts")
    problem, best = solved_day(4)
    assert_proven(problem, drayage.solve(problem, method=method), best)


@pytest.mark.parametrize("devices", [(), ("lns",)], ids=["with a plan to beat", "without"])
def test_listing_every_route_finds_and_proves_the_optimum(kind, devices):
    for problem, best in kind.days(100, without=("uncertain",)):
        assert_proven(problem, drayage.solve(problem, method=without(*devices, work_before_listing=0)), best)


def test_a_listing_that_gives_up_leaves_the_proof_to_pricing(kind):
    method = without("lns", work_before_listing=300_000, small_day_listing_work=500)
    for problem, best in kind.days(40):
        assert_proven(problem, drayage.solve(problem, method=method), best)
