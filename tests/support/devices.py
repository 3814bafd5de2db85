"""Switches the solver's devices off. On small days each would hide the faults of those that come after it."""

import dataclasses
import math

from drayage import _core
from drayage._solver.auto import Auto
from drayage._solver.compiled import Compiled
from drayage._solver.parameters import Parameters
from drayage._solver.runtime.search import Search, Settings
from drayage._traffic.compiled import compile_traffic

SWITCHES = {field.name: {field.name: False} for field in dataclasses.fields(Parameters) if field.type is bool} | {
    "merging": {"most_copies": 1},
    "cuts": {"capacity_cuts": False, "subset_row_cuts": False},
    "primal heuristics": {"lns": False, "diving": False, "exact_neighbourhoods": False},
    # Pools are then complete only up to a threshold that is short of the gap.
    "large pools": {"trial_pool": 6, "trial_pool_a_group": 0, "largest_pool": 25},
    # What is meant for large days then runs on small ones.
    "thresholds": {
        "work_worth_refining": 0,
        "work_of_a_large_day": 0,
        "slow_pass": 0,
        "rounds_before_stabilizing": 1,
        "level_advantage": 1e-9,
        "work_before_improving": 0,
        "work_worth_a_careful_dive": 0,
        "simplex_dive_gap": 0,
        "least_neighbourhood": 3,
        "neighbourhood_setup_work": 1,
        "short_route": 0,
        "kept_columns": 2,
        "kept_columns_a_group": 1,
    },
}


def without(*devices, **parameters):
    """The method `auto` with these devices switched off, and any other parameters changed."""
    return Auto(Parameters(**{key: value for name in devices for key, value in SWITCHES[name].items()} | parameters))


def search_of(problem, *devices, settings=Settings(), **parameters):  # noqa: B008 (it is immutable)
    traffic = compile_traffic(problem) if problem.travel.is_uncertain else None
    compiled = Compiled(problem, traffic, without(*devices, **parameters).tuning())
    return Search(compiled, compiled.routes([]), _core.Deadline(math.inf), settings)
