"""A network day stops when it is told to, and its plan does not depend on the threads."""

import threading

import drayage
from support.random_network_days import FEATURES, random_network_day

BUSY = ("lists of ends", "turns", "40 ft", "lines", "weights", "fixed cost", "service at ends")


def busy_day(requests, *having):
    """Every request can be served alone, since nothing but `having` limits the time."""
    having = (*BUSY, *having)
    day = random_network_day(0, having=having, without=set(FEATURES) - set(having), size=(requests, None))
    return day.replace(fleet=[day.fleet[0].replace(max_weight=0.4)])


def test_cancelling_returns_the_best_plan():
    problem, cancel = busy_day(150), threading.Event()
    during = drayage.solve(problem, time_limit=None, cancel=cancel, progress=lambda now: now.cost and cancel.set())
    before = drayage.solve(problem, time_limit=None, cancel=cancel)
    for plan in (during, before):
        assert plan.status == "feasible"
        assert drayage.check(problem, plan)


def test_the_same_seed_gives_the_same_plan_for_any_number_of_threads():
    problem = busy_day(20, "windows", "penalties")
    problem = problem.replace(requests=[request.replace(penalty=500) for request in problem.requests])
    plans = [drayage.solve(problem, seed=7, threads=threads, time_limit=None) for threads in (1, 2, 2)]
    assert plans[0].status == "optimal"
    assert all(plan == plans[0] for plan in plans)
