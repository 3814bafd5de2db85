"""The parts that prove nothing. Were they idle or unrepeatable, every optimum would still be right."""

import contextlib

import highspy
import numpy as np
import pytest

import drayage
from drayage import _core
from drayage._checking.check import judge
from drayage._checking.reading import Reading
from drayage._checking.schedule import scheduler_for
from drayage._solver.auto import solve_exactly
from drayage._solver.bcp.column_generation import solve_relaxation
from drayage._solver.bcp.master import Master
from drayage._solver.bcp.root import first_master
from drayage._solver.bcp.stabilization import first_duals
from drayage._solver.bcp.tree_node import Goal, TreeNode
from drayage._solver.parameters import MEGA
from drayage._solver.primal import improver
from drayage._solver.primal.diving import dive
from drayage._solver.primal.neighbourhoods import ExactNeighbourhoods
from drayage._solver.primal.simplex_dive import SimplexDive
from drayage._solver.runtime.search import Search, Settings, Stopped
from support.claims import SCALE
from support.devices import search_of
from support.random_days import random_day


def verdict_on(search, routes):
    problem = search.compiled.problem
    return judge(problem, Reading(search.compiled.itineraries(routes), []), scheduler_for(problem))


def test_tabu_pricing_returns_only_valid_routes_of_negative_reduced_cost():
    found = 0
    for seed in range(30 * SCALE):
        search = search_of(random_day(seed, size=(14, None), without=("uncertain",)))
        network, master = search.network, first_master(search)
        duals = first_duals(search, master) * np.random.default_rng(seed).uniform(
            0.5, 2, len(first_duals(search, master))
        )
        is_closed = np.arange(len(search.compiled.groups)) == 0
        arcs = network.possible_arcs().without(network, is_closed.tolist())
        arranged = master.columns.duals(duals, master.scale)
        for listed in search.pricer.price_by_tabu(arcs, arranged, 10, search.incumbent.routes, 10).tolist():
            route = network.routes([listed])
            verdict, visits = verdict_on(search, route), route.served(network)
            assert {violation.rule for violation in verdict.violations} <= {"unserved"}, seed
            assert master.scale * verdict.routes[0].cost < visits @ duals[: len(visits)], seed
            assert not visits[is_closed].any(), seed
            found += 1
    assert found >= 60 * SCALE


@pytest.mark.parametrize("seed", range(2 * SCALE))
def test_neighbourhoods_improve_a_plan_and_prove_nothing_about_the_day(seed):
    search = search_of(drayage.generate(40, empty_pickups=4, empty_drops=4, seed=seed), "background_lns")
    incumbent, neighbourhoods, first_cost = (
        search.incumbent,
        ExactNeighbourhoods(search, solve_exactly),
        search.incumbent.cost,
    )
    assert neighbourhoods.are_useful
    for _ in range(3):
        neighbourhoods.improve_one()
    verdict = verdict_on(search, incumbent.routes)
    assert verdict.valid
    assert verdict.cost == pytest.approx(incumbent.cost)
    assert incumbent.cost < first_cost
    assert incumbent.lower_bound == 0


def test_after_a_dive_without_luck_one_with_a_cap_saves_a_truck_and_proves_nothing(monkeypatch):
    monkeypatch.setattr(improver, "dive", lambda _search, _master, *others: dive(spare, first_master(spare), *others))
    saved = 0
    for seed in (2, 4):
        day = drayage.generate(30, empty_pickups=6, empty_drops=6, seed=seed)
        day = day.replace(fleet=[drayage.Truck(fixed_cost=5000, end=3000)])
        # The plain dive hands its plan to a spare search, so any saving is the capped one's.
        search, spare = search_of(day, "background_lns"), search_of(day)
        search.spend(1_000 * MEGA)
        master, arcs, trucks = first_master(search), search.network.possible_arcs(), len(search.incumbent.routes)
        improver.Improver(search, master, arcs, ExactNeighbourhoods(search, solve_exactly)).catch_up(
            TreeNode(arcs), first_duals(search, master)
        )
        assert verdict_on(search, search.incumbent.routes).valid
        assert search.incumbent.lower_bound == 0
        saved += trucks - len(search.incumbent.routes)
    assert saved > 0


def test_a_simplex_dive_makes_valid_plans_of_the_roots_columns_and_proves_nothing(kind):
    optimal = []
    for problem, best in map(kind.solved_with_a_gap, range(kind.count(60))):
        if problem.requests and best < np.inf:
            search = search_of(problem, "lns")
            master, arcs, bound = first_master(search), search.network.possible_arcs(), search.incumbent.lower_bound
            solve_relaxation(search, master, TreeNode(arcs), Goal(lambda: np.inf, lambda _: None))
            search.incumbent.forget_plan()
            SimplexDive(search, master, arcs).run(np.random.default_rng(0))
            rules = {violation.rule for violation in verdict_on(search, search.incumbent.routes).violations}
            assert rules <= {"unserved"}, problem.name
            assert search.incumbent.lower_bound == bound
            optimal.append(search.incumbent.cost == pytest.approx(best))
    # These days have a gap at the root, so a dive without the LNS often misses the optimum.
    assert sum(optimal) >= 2 * SCALE


def test_a_simplex_dive_saves_trucks_where_they_are_dear():
    day = drayage.generate(30, network=True, seed=1)
    problem = day.replace(fleet=[truck.replace(fixed_cost=5000) for truck in day.fleet])
    search = search_of(problem, "background_lns", simplex_dive_polish=0)
    first = len(search.incumbent.routes)
    SimplexDive(search, first_master(search), search.network.possible_arcs()).run(np.random.default_rng(0))
    assert len(drayage.solve(problem).routes) == len(search.incumbent.routes) < first


def test_a_simplex_dive_gives_up_soon_if_the_trucks_are_too_few(monkeypatch):
    day, raises = drayage.generate(16, network=True), []
    search = search_of(day.replace(fleet=[day.fleet[0].replace(count=1)]), "background_lns")
    monkeypatch.setattr(Master, "raise_big_m", lambda _: raises.append(1))
    SimplexDive(search, first_master(search), search.network.possible_arcs()).run(np.random.default_rng(0))
    assert len(raises) == search.parameters.simplex_dive_big_ms


def test_the_count_of_iterations_is_not_taken_for_work_when_highs_has_none(monkeypatch):
    monkeypatch.setattr(highspy.Highs, "getInfoValue", lambda *_: (highspy.HighsStatus.kWarning, 2_000_000_000))
    search = search_of(drayage.generate(10), "background_lns")
    first_master(search).solve()
    assert 0 < search.work < 10 * MEGA


def test_the_search_takes_the_same_steps_with_the_lns_on_a_thread_of_its_own(monkeypatch):
    problem, detach, poll = drayage.generate(120, empty_pickups=30, empty_drops=30), _core.Lns.detach, Search.poll
    detached = []
    monkeypatch.setattr(_core.Lns, "detach", lambda heuristic: detached.append(1) or detach(heuristic))

    def steps_with(threads):
        search, steps = search_of(problem, settings=Settings(threads=threads, work_limit=200 * MEGA)), []
        monkeypatch.setattr(Search, "poll", lambda part: steps.append((part.work, part.incumbent.cost)) or poll(part))
        with contextlib.closing(search), pytest.raises(Stopped):
            solve_exactly(search)
        return steps, search.incumbent.routes.tolist(), search.incumbent.lower_bound

    alone = steps_with(1)
    assert not detached
    assert steps_with(2) == alone
    assert detached
