"""Whatever HiGHS or the core does wrong, nothing false is claimed."""

import math
import pickle
import threading

import highspy
import numpy as np
import pytest

import drayage
from drayage import _core
from drayage._solver.auto import Auto
from drayage._solver.compiled import Compiled
from drayage._solver.runtime.highs import LinearProgram
from support.claims import SCALE, assert_honest, solved_day, star
from support.devices import without


@pytest.mark.parametrize(
    ("call", "answer"),
    [("getModelStatus", highspy.HighsModelStatus.kInfeasible), ("addCols", highspy.HighsStatus.kError)],
)
def test_a_failure_of_highs_leaves_the_plan_without_a_proof(call, answer, monkeypatch):
    monkeypatch.setattr(highspy.Highs, call, lambda *_: answer)
    plan = drayage.solve(star({}, {}))
    assert (plan.status, plan.cost, plan.lower_bound) == ("feasible", 90, 0)
    assert plan.notes[0].startswith("The search ended early: HiGHS")


@pytest.mark.parametrize("error", [1e-4, 0.3])
def test_wrong_duals_never_make_a_false_bound(error, monkeypatch):
    method = without("lns")
    solve, noise = LinearProgram.solve, np.random.default_rng(0)

    def solve_wrongly(program):
        right = solve(program)
        return right._replace(duals=right.duals * noise.normal(1 + error, error, len(right.duals)))

    monkeypatch.setattr(LinearProgram, "solve", solve_wrongly)
    for seed in range(20 * SCALE):
        problem, best = solved_day(seed)
        assert_honest(problem, drayage.solve(problem, method=method, time_limit=0.2), best)


def test_the_iteration_limit_of_highs_counts_each_run_afresh():
    """Solving in slices relies on it; the time limit, by contrast, counts from the start of the model's life."""
    rows, random = 60, np.random.default_rng(0)
    program = LinearProgram(lambda _: None)
    program.add_rows(
        np.ones(rows), np.full(rows, np.inf), (np.zeros(rows, np.int32), np.zeros(0, np.int32), np.zeros(0))
    )
    own = np.arange(rows, dtype=np.int32)
    program.add_columns(1 + random.random(rows), (own, own, np.ones(rows)))
    steps = [program.probe(5) for _ in range(3)]
    assert steps[0] < steps[1] < steps[2] < program.solve().objective


def test_a_panic_in_the_core_is_an_ordinary_exception(monkeypatch):
    arrange, before = _core.ColumnStore.duals, threading.enumerate()
    monkeypatch.setattr(_core.ColumnStore, "duals", lambda columns, duals, *rest: arrange(columns, duals[:0], *rest))
    with pytest.raises(drayage.SolverError, match="core failed") as caught:
        drayage.solve(star({}, {}))
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)
    assert threading.enumerate() == before
    monkeypatch.undo()
    assert drayage.solve(star({}, {})).status == "optimal"


def test_a_plan_that_fails_the_check_is_never_returned(monkeypatch):
    itineraries = Compiled.itineraries
    monkeypatch.setattr(Compiled, "itineraries", lambda *arguments: 2 * itineraries(*arguments))
    with pytest.raises(drayage.SolverError, match="A is served 2 times"):
        drayage.solve(star({}))


@pytest.mark.parametrize("bound", [61, math.inf])
def test_a_bound_that_the_plan_refutes_is_no_proof(bound, monkeypatch):
    monkeypatch.setattr(Auto, "run", lambda _, search: search.incumbent.prove(bound))
    with pytest.raises(drayage.SolverError, match="below its bound"):
        drayage.solve(star({}))
