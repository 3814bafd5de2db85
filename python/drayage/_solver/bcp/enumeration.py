"""Uses the gap to rule routes out: by reduced-cost fixing of arcs, and by enumerating the routes that are left."""

import math

from drayage import _core
from drayage._solver.bcp.column_generation import Relaxation
from drayage._solver.bcp.master import Master
from drayage._solver.bcp.pool import search_pool, solve_pool
from drayage._solver.bcp.tree_node import Goal, Meanwhile, TreeNode
from drayage._solver.runtime.search import Search


def settle_by_enumeration(
    search: Search, master: Master, node: TreeNode, relaxation: Relaxation, goal: Goal, meanwhile: Meanwhile
) -> None:
    """Solves the tree node over its routes of least reduced cost, and over all within the gap if they look few enough.

    A pool that is complete up to a threshold holds every plan that costs less than `relaxation.bound + threshold`.
    """
    assert isinstance(node.space, _core.Arcs)
    parameters, scale = search.parameters, master.scale
    usual = parameters.trial_pool + parameters.trial_pool_a_group * len(search.compiled.groups)
    earned = search.work // (4 * parameters.work_a_pooled_route)
    affordable = min(max(parameters.pool_growth * usual, earned), parameters.largest_pool)
    # The first plans are too dear to say much about the gap, so the first pool is a small trial that finds better ones.
    is_trial = node.fixed_at_gap == math.inf
    most, wanted, last_threshold = affordable, math.inf, 0.0
    if is_trial:
        most = usual
        wanted = min(parameters.trial_threshold * abs(relaxation.bound), parameters.widest_trial_threshold / scale)
    while parameters.enumeration and not goal.closes(node):
        gap = goal.cutoff() - relaxation.bound
        limit = _work_limit(search, master) + parameters.work_a_pooled_route * most
        listed = search.pricer.enumerate(node.space, relaxation.duals, scale * min(gap, wanted), most, limit)
        if listed is None:
            return
        pool, threshold = listed[0], listed[1] / scale
        ceiling = math.inf if threshold >= gap else relaxation.bound + threshold
        _solve(search, master, node, relaxation, pool, ceiling, goal, meanwhile)
        if threshold >= gap or threshold <= last_threshold or not is_trial:
            return
        # A trial that came out very small is repeated with a wider threshold. Otherwise the whole gap is next.
        gap, last_threshold = goal.cutoff() - relaxation.bound, threshold
        most, is_trial, wanted = affordable, len(pool) < usual / 8, min(gap, 4 * threshold) * (1 + 1e-9)
        # The number of routes grows roughly with the square of the threshold.
        if len(pool) * ((wanted if is_trial else gap) / threshold) ** 2 > affordable:
            # A very wide gap is usually due to a poor plan, and a wider pool may hold a good one. That is tried if
            # the affordable routes reach at least twice the threshold.
            if gap < parameters.poor_plan_gap * abs(relaxation.bound) or 4 * len(pool) > affordable:
                return
            is_trial = False


def fix_arcs(search: Search, master: Master, node: TreeNode, relaxation: Relaxation, goal: Goal) -> None:
    """Removes the arcs that lie on no route whose reduced cost is within the gap."""
    assert isinstance(node.space, _core.Arcs)
    gap = (goal.cutoff() - relaxation.bound) * master.scale
    if search.parameters.arc_fixing and gap < math.inf:
        arcs = search.pricer.fix_arcs(node.space, relaxation.duals, gap, _work_limit(search, master))
        node.space = node.space if arcs is None else arcs


def _solve(
    search: Search,
    master: Master,
    node: TreeNode,
    relaxation: Relaxation,
    pool: _core.Pool,
    ceiling: float,
    goal: Goal,
    meanwhile: Meanwhile,
) -> None:
    """Solves the tree node over the pool. Plans from `ceiling` up may use other routes, so no bound exceeds that."""
    search.count("pools")
    within = Goal(goal.cutoff, lambda bound: goal.raise_bound(node, min(bound, ceiling)))
    most_nodes = math.inf if ceiling == math.inf else search.parameters.trial_pool_nodes
    # A pool's cuts would slow down the labeling of long routes, so those get a master of their own.
    if master.has_short_routes(relaxation.solution):
        search_pool(search, master, pool, within, node.decisions, most_nodes, meanwhile)
        master.branch_to(node.decisions)
    else:
        solve_pool(search, master.scale, pool, master.constraints, within, node.decisions, most_nodes)


def _work_limit(search: Search, master: Master) -> int:
    return search.parameters.least_fixing_work + search.parameters.fixing_work_in_passes * master.schedule.exact_work
