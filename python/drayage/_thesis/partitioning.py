"""Set partitioning over millions of listed routes, of which the linear programme only ever sees a few."""

import math

from drayage import _core
from drayage._solver.bcp.column_generation import Relaxation, solve_relaxation
from drayage._solver.bcp.master import Master
from drayage._solver.bcp.pool import solve_pool
from drayage._solver.bcp.root import fleet_constraints, scale_for
from drayage._solver.bcp.tree_node import Goal, TreeNode, Unsettled
from drayage._solver.runtime.search import Search

_FIRST_COLUMNS = 300
# This is a scaled reduced cost, so about 3% of the cost of a route.
_FIRST_THRESHOLD = 30.0
_WIDENING = 2.0


def partition(search: Search, pool: _core.Pool, goal: Goal) -> bool:
    """Offers the best plan of the pool's routes. Returns whether it is known to be the best."""
    master, node = Master(search, scale_for(search)), TreeNode(pool)
    master.add_constraints(fleet_constraints(search))
    master.add_routes(search.incumbent.routes + pool.first(_FIRST_COLUMNS))
    try:
        relaxation = solve_relaxation(search, master, node, goal)
    except Unsettled:
        return False
    threshold = _FIRST_THRESHOLD
    while relaxation and not goal.closes(node):
        if not _solve_within(threshold, search, master, node, pool, relaxation, goal):
            break
        threshold *= _WIDENING
    return goal.closes(node)


def _solve_within(
    threshold: float, search: Search, master: Master, node: TreeNode, pool: _core.Pool, root: Relaxation, goal: Goal
) -> bool:
    """Reduced-cost fixing: a plan within `threshold` of the bound has no route whose reduced cost is above that.

    Returns whether routes were left out that a cheaper plan might use.
    """
    gap = (goal.cutoff() - root.bound) * master.scale
    near = search.pricer.fix_routes(pool, root.duals, min(threshold, gap))
    is_partial = threshold < gap and len(near) < len(pool)
    ceiling = root.bound + threshold / master.scale if is_partial else math.inf
    within = Goal(lambda: min(goal.cutoff(), ceiling), lambda bound: goal.raise_bound(node, bound))
    solve_pool(search, master.scale, near, master.constraints, within)
    return is_partial
