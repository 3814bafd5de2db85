import itertools
import math
import random
import signal
import threading

import pytest

import drayage
from drayage import _core
from drayage._solver import auto
from drayage._solver.runtime.search import Search
from support.bad_input import faults, only_fault
from support.claims import SCALE, assert_honest, hard_day, solved_day, star
from support.devices import without


def stop_at_step(patch, last):
    """The deadline passes just before this step of the search, be it a look at the clock or a call into the core."""
    steps, searches = itertools.count(), []

    def counting(function):
        def counted(owner, *arguments, **keywords):
            searches.extend([owner] if isinstance(owner, Search) else [])
            if next(steps) >= last and searches:
                searches[-1].deadline.cancel()
            return function(owner, *arguments, **keywords)

        return counted

    patch.setattr(Search, "poll", counting(Search.poll))
    for name in ("price", "enumerate", "fix_arcs", "confirm"):
        patch.setattr(_core.Pricer, name, counting(getattr(_core.Pricer, name)))
    return steps


@pytest.mark.parametrize("devices", [(), ("lns", "large pools"), ("lns", "enumeration", "cuts")])
def test_stopping_at_a_random_moment_claims_nothing_false(kind, devices, monkeypatch):
    method = without(*devices)
    unproven = 0
    for seed, (problem, best) in enumerate(kind.days(25)):
        with monkeypatch.context() as patch:
            steps = stop_at_step(patch, math.inf)
            drayage.solve(problem, method=method)
        for last in random.Random(seed).choices(range(next(steps) + 1), k=3):
            with monkeypatch.context() as patch:
                stop_at_step(patch, last)
                plan = drayage.solve(problem, method=method)
            assert_honest(problem, plan, best)
            unproven += plan.status in ("feasible", "unknown")
    assert unproven >= kind.count(20)


def test_pricing_that_never_runs_to_its_end_proves_nothing(monkeypatch):
    price = _core.Pricer.price
    monkeypatch.setattr(_core.Pricer, "price", lambda *arguments, **keywords: (price(*arguments, **keywords)[0], None))
    for seed in range(20 * SCALE):
        problem, best = solved_day(seed)
        plan = drayage.solve(problem, time_limit=0.3)
        assert_honest(problem, plan, best)
        assert plan.status in ("feasible", "unknown") or plan.cost == best == 0
    large = drayage.solve(drayage.generate(150, empty_pickups=20, empty_drops=20), time_limit=3)
    assert (large.status, large.lower_bound) == ("feasible", 0)


def test_a_search_that_gives_up_its_proof_goes_on_to_improve_the_plan_and_says_so(monkeypatch):
    problem = drayage.generate(16, empty_pickups=4, empty_drops=4)
    best = drayage.solve(problem).cost
    monkeypatch.setattr(auto, "solve_exactly", lambda _: None)
    plan = drayage.solve(problem, time_limit=None)
    assert drayage.solve(problem, time_limit=0).cost > 1.02 * best
    assert (plan.status, plan.cost) == ("feasible", pytest.approx(best, rel=0.01))
    assert plan.notes[0].startswith("The search ended early: a proof would need more memory")


def test_with_no_time_there_is_a_valid_plan_and_no_proof():
    problem = hard_day()
    plan = drayage.solve(problem, time_limit=0)
    assert (plan.status, plan.gap) == ("feasible", 1)
    assert drayage.check(problem, plan)


def test_the_time_limit_ends_a_search_that_is_under_way():
    assert drayage.solve(hard_day(), time_limit=0.3).status == "feasible"


def test_a_gap_ends_the_search_before_the_proof():
    problem = drayage.generate(60, empty_pickups=12, empty_drops=12)
    plan = drayage.solve(problem, gap=0.2, time_limit=None)
    assert plan.status == "feasible"
    assert 0 < plan.gap == pytest.approx(1 - plan.lower_bound / plan.cost)
    assert plan.gap <= 0.2


@pytest.mark.parametrize("gap", [0.01, 0.3, 1])
def test_a_plan_is_within_the_gap_of_the_optimum(kind, gap):
    for problem, best in kind.days(20):
        plan = drayage.solve(problem, gap=gap)
        assert_honest(problem, plan, best)
        assert plan.status == "infeasible" or plan.cost * (1 - gap) <= best * (1 + 1e-6)


def test_cancelling_returns_the_best_plan():
    cancel = threading.Event()
    plan = drayage.solve(hard_day(), time_limit=None, cancel=cancel, progress=lambda now: now.cost and cancel.set())
    assert plan.status == "feasible"
    assert drayage.solve(hard_day(), time_limit=None, cancel=cancel).status == "feasible"


def test_progress_runs_on_the_callers_thread_improves_and_ends_with_the_plan():
    reports, threads, cancel = [], set(), threading.Event()

    def progress(now):
        threads.add(threading.current_thread())
        reports.extend([now] if now.cost else [])
        if len(reports) == 4:
            cancel.set()

    plan = drayage.solve(hard_day(), cancel=cancel, progress=progress)
    assert threads == {threading.current_thread()}
    for old, new in itertools.pairwise(reports):
        assert old.seconds <= new.seconds
        assert old.lower_bound <= new.lower_bound <= new.cost <= old.cost * (1 + 1e-12)
    assert (reports[-1].cost, reports[-1].lower_bound, reports[-1].gap) == (plan.cost, plan.lower_bound, plan.gap)


def test_an_exception_in_progress_stops_the_solve_and_reaches_the_caller():
    before = threading.enumerate()
    with pytest.raises(ZeroDivisionError):
        drayage.solve(hard_day(), time_limit=None, progress=lambda _: 1 / 0)
    assert threading.enumerate() == before


@pytest.mark.parametrize("day", [hard_day, lambda: star({})], ids=["during the search", "at its end"])
def test_ctrl_c_carries_the_best_plan(day):
    problem, handler = day(), signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            drayage.solve(problem, time_limit=None, progress=lambda _: signal.raise_signal(signal.SIGINT))
    finally:
        assert signal.signal(signal.SIGINT, handler) is signal.default_int_handler
    assert drayage.check(problem, caught.value.plan)


def test_the_same_seed_gives_the_same_plan_for_any_number_of_threads():
    problem = drayage.generate(50, empty_pickups=5, empty_drops=5, seed=1)
    plans = [drayage.solve(problem, seed=7, threads=threads, time_limit=None) for threads in (1, 2, 2, 8)]
    assert plans[0].status == "optimal"
    assert all(plan == plans[0] for plan in plans)


def test_every_bad_setting_is_named():
    found = faults(drayage.solve, star({}), time_limit=-1, gap=math.nan, threads=0, seed=1.5)
    assert [fault.split(":")[0] for fault in found] == ["time_limit", "gap", "threads", "seed"]
    for name, value in (("method", "best"), ("progress", True), ("cancel", True), ("problem", "day.json")):
        assert only_fault(drayage.solve, **{"problem": star({}), name: value}).startswith(f"{name}: ")
