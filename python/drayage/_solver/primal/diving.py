"""Diving builds a plan from the relaxation: it fixes the surest routes, solves for the rest, and repeats."""

import math

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from drayage import _core
from drayage._model.matrix import Floats
from drayage._solver.bcp.augmented_lagrangian import AugmentedLagrangian
from drayage._solver.bcp.master import Constraint, Master
from drayage._solver.runtime.search import Search


def dive(search: Search, master: Master, arcs: _core.Arcs, duals: Floats, random: Generator | None = None) -> float:
    """Offers a plan, and returns how many trucks the relaxation had at the start. The master stays as it is.

    With `random`, routes of about equal value are fixed in a different order each time.
    """
    parameters, network, started = search.parameters, search.network, search.work
    lagrangian, fixed, trucks = AugmentedLagrangian(search, master, duals), network.routes([]), 0.0
    level, rounds = parameters.quick_level, 1
    if started > parameters.work_worth_a_careful_dive:
        level, rounds = parameters.thorough_level, parameters.careful_dive_rounds
    while (left := search.compiled.copies - fixed.served(network)).any():
        arcs = arcs.without(network, (left == 0).tolist())
        lagrangian.keep_to(left)
        lagrangian.converge(arcs, level, rounds if fixed else parameters.dive_first_rounds)
        # Pricing may have returned cyclic routes that serve too much, so those are dropped again.
        lagrangian.keep_to(left)
        lagrangian.step(network.routes([]))
        values, known = lagrangian.values(), len(fixed)
        trucks = trucks or float(values.sum())
        for column in surest_first(values, random)[: 1 + int(parameters.dive_step * values.sum())]:
            route = lagrangian.columns.take(np.array([column]))
            is_sure = len(fixed) == known or values[column] > parameters.dive_sure_value
            if is_sure and search.pricer.confirm(route) and lagrangian.fix(column):
                fixed += route
        if len(fixed) == known:
            break
    search.polish(fixed, int(parameters.dive_polishing_share * (search.work - started)))
    return trucks


def enough_trucks(search: Search, relaxed: float) -> int | None:
    """The cap for a dive whose relaxation uses this many trucks. There is none if trucks have no fixed cost."""
    return math.ceil(relaxed - 0.1) if any(truck.fixed_cost for truck in search.compiled.problem.fleet) else None


def surest_first(values: Floats, random: Generator | None) -> NDArray[np.intp]:
    """The columns in use, by falling value. With `random`, those of about equal value come in any order."""
    order = np.argsort(-values * (random.uniform(0.8, 1, len(values)) if random else 1), kind="stable")
    return order[values[order] > 0.01]


def dive_with_at_most(
    trucks: int, search: Search, master: Master, arcs: _core.Arcs, duals: Floats, random: Generator
) -> None:
    """Dives with a cap on the trucks. A plain dive often ends with one extra truck, which is nearly idle."""
    capped = Master(search, master.scale)
    capped.add_constraints([Constraint(search.network.trucks_row(), "<=", trucks, "fleet")])
    capped.add_routes(master.all_routes())
    dive(search, capped, arcs, np.append(duals[: len(search.compiled.groups)], 0.0), random)
