"""Solves a day without pricing, by listing all its routes and choosing among them."""

import math

import numpy as np

from drayage import _core
from drayage._solver.bcp.pool import solve_pool
from drayage._solver.bcp.root import fleet_constraints, root_arcs, scale_for, whole_problem
from drayage._solver.runtime.search import Search


def is_small(search: Search) -> bool:
    """Whether the day has so few sets of requests that a cheapest route for each can probably be listed."""
    return search.parameters.listing and np.log2(search.compiled.copies + 1).sum() <= search.parameters.small_day_bits


def solve_by_listing(search: Search, work: int) -> bool:
    """Returns False, having proven nothing, if the routes are too many to list with this much work."""
    if not search.parameters.listing:
        return False
    # At duals of zero, a route's reduced cost is its cost. An uncertain day is listed without a threshold, because
    # only then can two threads share the work.
    zeros = _core.ColumnStore(search.network).duals(0 * search.compiled.copies, 1.0)
    threshold = math.inf if search.compiled.traffic else search.incumbent.dearest_route
    most, limit = search.parameters.most_listed_routes, min(work, search.work_left)
    listed = search.pricer.enumerate(root_arcs(search), zeros, threshold, most, limit)
    if listed is None or listed[1] < threshold:
        return False
    solve_pool(search, scale_for(search), listed[0], fleet_constraints(search), whole_problem(search))
    return True
