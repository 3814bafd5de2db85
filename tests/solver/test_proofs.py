"""Reduced-cost fixing, with the heuristics off and against an imagined plan just above the optimum."""

import functools
import math

import pytest

from support.brute_force import optimum_by_mip
from support.claims import PORT_DAYS
from support.imagined_plan import FIXINGS, false_proofs, fix_too_eagerly, relying_on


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


@pytest.mark.parametrize("fixing", FIXINGS)
def test_reduced_cost_fixing_keeps_the_optimum(kind, fixing):
    assert list(false_proofs(days(kind), relying_on(fixing))) == []


@pytest.mark.parametrize("fixing", FIXINGS)
def test_a_fault_that_is_planted_in_reduced_cost_fixing_is_found(kind, fixing, monkeypatch):
    """The test above can fail: it does if fixing keeps only the routes within 80% of the gap."""
    fix_too_eagerly(monkeypatch, fixing, 0.8)
    assert any(false_proofs(days(kind), relying_on(fixing)))
