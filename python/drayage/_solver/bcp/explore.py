"""What the method `auto` does at one tree node."""

import functools
from collections.abc import Callable

from drayage._model.matrix import Floats
from drayage._solver.bcp.branching import branch, branch_on_fleet
from drayage._solver.bcp.column_generation import solve_relaxation
from drayage._solver.bcp.cuts import add_cuts
from drayage._solver.bcp.enumeration import fix_arcs, settle_by_enumeration
from drayage._solver.bcp.master import Master
from drayage._solver.bcp.tailing_off import TailingOff
from drayage._solver.bcp.tree_node import Goal, TreeNode
from drayage._solver.runtime.search import Search


def explore(
    improve: Callable[[TreeNode, Floats], None], search: Search, master: Master, node: TreeNode, goal: Goal
) -> list[TreeNode]:
    """Raises the tree node's bound until that closes it or tails off, and returns its children.

    `improve` looks for better plans, given the master's duals.
    """
    parameters = search.parameters
    tailing_off = TailingOff(parameters, parameters.weak_rounds[bool(node.decisions)])
    while relaxation := solve_relaxation(search, master, node, goal):
        if search.root_bound is None:
            search.record("root_bound", relaxation.bound)
        improve(node, relaxation.solution.duals)
        if goal.closes(node):
            break
        if children := branch_on_fleet(search, master, node, relaxation.solution):
            return children
        gap = goal.cutoff() - relaxation.bound
        if gap < parameters.refixing_gap * node.fixed_at_gap:
            settle_by_enumeration(search, master, node, relaxation, goal, functools.partial(improve, node))
            if goal.closes(node):
                break
            fix_arcs(search, master, node, relaxation, goal)
            node.fixed_at_gap = goal.cutoff() - relaxation.bound
            if master.has_short_routes(relaxation.solution):
                # The pool was solved on this master and has changed it, so the solution is out of date.
                continue
        is_too_slow = master.schedule.exact_work > parameters.pricing_too_slow_to_cut
        if (
            tailing_off.update(relaxation.bound, gap)
            or is_too_slow
            or not add_cuts(search, master, relaxation.solution)
        ):
            return branch(search, master, node, relaxation.solution, goal.cutoff(), parameters.branching_candidates)
    return []
