"""Dual stabilization: column generation at the duals of an augmented Lagrangian.

Those are steadier than the simplex method's, and cheaper to update, so they find the useful columns sooner.
"""

import math

import numpy as np

from drayage import _core
from drayage._model.matrix import Floats
from drayage._solver.bcp.augmented_lagrangian import AugmentedLagrangian
from drayage._solver.bcp.bounds import price_exactly, proves_infeasible
from drayage._solver.bcp.master import SCALED_ROUTE_COST, Master
from drayage._solver.bcp.tree_node import Goal, Meanwhile, TreeNode
from drayage._solver.runtime.search import Search


def first_duals(search: Search, master: Master) -> Floats:
    """A guess at the duals: most of the best plan's cost, shared out mainly by the length of each round trip."""
    copies, distances = search.compiled.copies, np.array(search.network.round_trips())
    usual = float(np.median(distances))
    distances = np.minimum(distances, 4 * usual) if 0 < usual < np.inf else np.ones(len(copies))
    shares = distances + 0.2 * distances.mean()
    total = master.scale * search.incumbent.score.cost or SCALED_ROUTE_COST
    return np.append(0.9 * total * shares / (shares @ copies), np.zeros(len(master.constraints)))


def stabilize(
    search: Search, master: Master, node: TreeNode, goal: Goal, duals: Floats, meanwhile: Meanwhile | None = None
) -> Floats:
    """Generates columns for the master, starting from `duals`, and returns the duals at which it ends.

    Where pricing is dear, exact passes at these duals also give the tree node an early bound. On a large day those
    passes are slow, so `meanwhile` is called before them.
    """
    assert isinstance(node.space, _core.Arcs)
    parameters = search.parameters
    if not parameters.stabilization:
        return duals
    lagrangian, started = AugmentedLagrangian(search, master, duals), search.work
    for level in (parameters.quick_level, parameters.thorough_level):
        lagrangian.converge(node.space, level, parameters.stabilization_rounds)
        if _diverge(search, master, lagrangian.duals) and proves_infeasible(
            search, master, node.space, lagrangian.duals
        ):
            goal.raise_bound(node, math.inf)
            break
        if search.work - started < parameters.work_worth_refining:
            break
    else:
        if meanwhile and search.work - started > parameters.work_of_a_large_day:
            lagrangian.hand_over()
            meanwhile(lagrangian.duals)
        _prove_early_bound(search, master, node, goal, lagrangian)
    lagrangian.hand_over()
    return lagrangian.duals


def _prove_early_bound(
    search: Search, master: Master, node: TreeNode, goal: Goal, lagrangian: AugmentedLagrangian
) -> None:
    assert isinstance(node.space, _core.Arcs)
    parameters = search.parameters
    for _ in range(parameters.stabilized_exact_passes):
        allowance = parameters.stabilized_pass_allowance * search.work
        _, routes, bound = price_exactly(search, master, node.space, lagrangian.duals, allowance)
        if bound == -math.inf:
            return
        goal.raise_bound(node, bound)
        promised = master.dual_value(lagrangian.duals, master.scale) / master.scale
        is_close = promised - bound <= parameters.close_bound * abs(promised)
        is_quick = master.schedule.exact_work < parameters.slow_pass
        if goal.closes(node) or (lagrangian.step(routes) and (is_close or is_quick)):
            return
        lagrangian.converge(node.space, parameters.thorough_level, parameters.stabilization_rounds)


def _diverge(search: Search, master: Master, duals: Floats) -> bool:
    """Where no plan exists, the duals grow without end. That is suspected once they value each request that the best
    plan leaves out at more than two routes.
    """
    missing, cost = search.incumbent.score
    promised = master.dual_value(duals, master.scale) / master.scale
    return missing > 0 and promised > cost + 2 * missing * search.incumbent.typical_cost
