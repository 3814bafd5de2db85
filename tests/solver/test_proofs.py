"""Reduced-cost fixing, with the heuristics off and against an imagined plan just above the optimum."""

import functools
import math

import pytest

from drayage import _core
from support.brute_force import optimum_by_mip
from support.claims import PORT_DAYS
from support.devices import without
from support.imagined_plan import FEW_COLUMNS, HEURISTICS, false_proofs

# The devices that are switched off as well, so that the one under test has to do its part.
FIXINGS = {
    "fix_arcs": ("enumeration", "cuts"),
    "enumerate": ("arc_fixing", "cuts"),
    "fix_routes": ("arc_fixing", "cuts"),
}


@functools.cache
def days(kind):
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
    requests = 11 if kind is PORT_DAYS else 8
    problems = [kind.random(seed, size=(requests, 2 + seed % 2), without=plain) for seed in range(kind.count(60))]
    return [(problem, best) for problem in problems if 0 < (best := optimum_by_mip(problem)) < math.inf]


def relying_on(fixing):
    return without(*HEURISTICS, *FIXINGS[fixing], **FEW_COLUMNS)


@pytest.mark.parametrize("fixing", FIXINGS)
def test_reduced_cost_fixing_keeps_the_optimum(kind, fixing):
    assert list(false_proofs(days(kind), relying_on(fixing))) == []


@pytest.mark.parametrize("fixing", FIXINGS)
def test_a_fault_that_is_planted_in_reduced_cost_fixing_is_found(kind, fixing, monkeypatch):
    """The test above can fail: it does if fixing keeps only the routes within 80% of the gap."""
    fix = getattr(_core.Pricer, fixing)

    def too_eagerly(pricer, space, duals, gap, *others):
        result = fix(pricer, space, duals, 0.8 * gap, *others)
        return (result[0], result[1] / 0.8 * (1 + 1e-12)) if isinstance(result, tuple) else result

    monkeypatch.setattr(_core.Pricer, fixing, too_eagerly)
    assert any(false_proofs(days(kind), relying_on(fixing)))
