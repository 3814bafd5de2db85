"""A good plan hides a false bound, so these tests prove with the heuristics off, against an imagined plan.

That plan costs a hair more than the optimum. The gap is then as small as it can be from the start, and reduced-cost
fixing removes as much as it ever will. If it removes too much, the optimum is never found.
"""

import functools
import math

import pytest

import drayage
from drayage import _core
from drayage._solver.runtime.incumbent import Incumbent
from support.brute_force import optimum_by_mip
from support.claims import SCALE
from support.devices import without
from support.random_days import random_day

HEURISTICS = ("primal heuristics", "heuristic_pricing", "listing", "cost_unit")
# The devices that are switched off as well, so that the one under test has to do its part.
FIXINGS = {
    "fix_arcs": ("enumeration", "cuts"),
    "enumerate": ("arc_fixing", "cuts"),
    "fix_routes": ("arc_fixing", "cuts"),
}
# A master that keeps its columns would often hold the optimum from before the fixing.
FEW_COLUMNS = {"kept_columns": 2, "kept_columns_a_group": 0}


@functools.cache
def days():
    plain = (
        "uncertain",
        "odd units",
        "shared sites",
        "ties",
        "few trucks",
        "missing roads",
        "fixed cost",
        "waiting cost",
    )
    problems = [random_day(seed, size=(11, 2 + seed % 2), without=plain) for seed in range(60 * SCALE)]
    return [(problem, best) for problem in problems if 0 < (best := optimum_by_mip(problem)) < math.inf]


def false_proofs(fixing, monkeypatch):
    """The names of the days on which the search proves a bound above the optimum."""
    adopt, method, false = Incumbent._adopt, without(*HEURISTICS, *FIXINGS[fixing], **FEW_COLUMNS), []
    for problem, best in days():

        def with_an_imagined_plan(incumbent, *arguments, imagined=1.00001 * best):
            adopt(incumbent, *arguments)
            incumbent.cutoff = min(incumbent.cutoff, imagined)

        monkeypatch.setattr(Incumbent, "_adopt", with_an_imagined_plan)
        plan = drayage.solve(problem, method=method)
        assert plan.status in ("optimal", "infeasible"), problem.name
        if (plan.status, plan.cost) != ("optimal", pytest.approx(best, rel=1e-6)):
            false.append(problem.name)
    return false


@pytest.mark.parametrize("fixing", FIXINGS)
def test_reduced_cost_fixing_keeps_the_optimum(fixing, monkeypatch):
    assert false_proofs(fixing, monkeypatch) == []


@pytest.mark.parametrize("fixing", FIXINGS)
def test_a_fault_that_is_planted_in_reduced_cost_fixing_is_found(fixing, monkeypatch):
    """The test above can fail: it does if fixing keeps only the routes within 80% of the gap."""
    fix = getattr(_core.Pricer, fixing)

    def too_eagerly(pricer, space, duals, gap, *others):
        result = fix(pricer, space, duals, 0.8 * gap, *others)
        return (result[0], result[1] / 0.8 * (1 + 1e-12)) if isinstance(result, tuple) else result

    monkeypatch.setattr(_core.Pricer, fixing, too_eagerly)
    assert false_proofs(fixing, monkeypatch)
