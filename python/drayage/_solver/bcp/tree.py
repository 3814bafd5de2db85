"""Best-first branch and bound. What is done at a tree node is up to the caller."""

import heapq
import itertools
import math
from collections.abc import Callable

from drayage._solver.bcp.master import Master
from drayage._solver.bcp.tree_node import Goal, TreeNode, Unsettled
from drayage._solver.runtime.search import Search

Explorer = Callable[[Search, Master, TreeNode, Goal], list[TreeNode]]
"""Raises a tree node's bound as far as it can, and returns its children."""


def search_tree(
    search: Search, master: Master, root: TreeNode, goal: Goal, explore: Explorer, most_nodes: float = math.inf
) -> float:
    """Returns a lower bound on every plan of `root` that is below the cutoff, and reports that bound as it rises."""
    tickets = itertools.count()
    waiting = [(root.bound, 0, root)]
    # The least bound of the tree nodes that could be neither closed nor split.
    unsettled = math.inf

    def bound_of_others() -> float:
        return min(waiting[0][0] if waiting else math.inf, unsettled, goal.cutoff())

    within = Goal(goal.cutoff, lambda bound: goal.report(min(bound, bound_of_others())))
    while waiting and most_nodes > 0 and not goal.closes(waiting[0][2]):
        node, most_nodes = heapq.heappop(waiting)[2], most_nodes - 1
        search.count("nodes")
        master.branch_to(node.decisions)
        try:
            children = explore(search, master, node, within)
        except Unsettled:
            children = []
        if not children and not goal.closes(node):
            unsettled = min(unsettled, node.bound)
        for child in children:
            # Among equal bounds the newest goes first, which dives towards a plan.
            heapq.heappush(waiting, (child.bound, -next(tickets), child))
        goal.report(bound_of_others())
    goal.report(bound_of_others())
    return bound_of_others()
