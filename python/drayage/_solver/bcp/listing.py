"""Solves a day without pricing, by listing all its routes and choosing among them."""

import math

import numpy as np

from drayage import _core
from drayage._solver.bcp.pool import solve_pool
from drayage._solver.bcp.root import fleet_constraints, root_arcs, scale_for, whole_problem
from drayage._solver.runtime.search import Search


def is_small(search: Search) -> bool:
    """Whether the day has so few sets of requests that a cheapest route for each can probably be listed."""
    # On a network day, each set is also reached with any two boxes on board.
    bits = np.log2(search.compiled.copies + 1).sum() + 2 * math.log2(1 + len(search.compiled.exchanges))
    return search.parameters.listing and bool(bits <= search.parameters.small_day_bits)


def solve_by_listing(search: Search) -> bool:
    """Returns False, having proven nothing, if the routes are too many to list."""
    if not search.parameters.listing:
        return False
    pool = _uncertain_routes(search) if search.compiled.traffic else _fixed_routes(search)
    if pool is not None:
        solve_pool(search, scale_for(search), pool, fleet_constraints(search), whole_problem(search))
    return pool is not None


def _fixed_routes(search: Search) -> _core.Pool | None:
    work = min(search.parameters.small_day_listing_work, search.work_left)
    return search.pricer.list_routes(root_arcs(search), search.incumbent.cost, work)


def _uncertain_routes(search: Search) -> _core.Pool | None:
    """Enumerates with no threshold, so the duals do not matter."""
    zeros, parameters = _core.ColumnStore(search.network).duals(0 * search.compiled.copies, 1.0), search.parameters
    work = min(parameters.uncertain_listing_legs * search.network.leg_work(), parameters.uncertain_listing_work)
    listed = search.pricer.enumerate(root_arcs(search), zeros, math.inf, parameters.uncertain_listing_routes, work)
    if not listed or listed[1] < math.inf:
        return None
    # A listed day is usually proven in a moment, so the LNS need not catch up with the work of listing it.
    search.postpone_lns()
    return listed[0]
