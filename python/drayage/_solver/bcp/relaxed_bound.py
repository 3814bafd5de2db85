"""An early bound for uncertain days, on which exact pricing is a depth-first search and may take long."""

import contextlib
import math

from drayage._solver.bcp.column_generation import solve_relaxation
from drayage._solver.bcp.root import first_master, whole_problem
from drayage._solver.bcp.stabilization import first_duals, stabilize
from drayage._solver.bcp.tree_node import TreeNode, Unsettled
from drayage._solver.runtime.search import Search


def relaxed_bound(search: Search) -> float:
    """The root bound of the same day at the law's least times. It holds even if exact pricing never ends."""
    relaxed = search.compiled.relaxed() if search.parameters.relaxed_bound else None
    if relaxed is None:
        return -math.inf
    root = TreeNode(relaxed.network.possible_arcs())
    with search.subsearch(relaxed, relaxed.routes([]), search.work_left, search.settings.threads) as easier:
        master, goal = first_master(easier), whole_problem(easier)
        with contextlib.suppress(Unsettled):
            stabilize(easier, master, root, goal, first_duals(easier, master))
            solve_relaxation(easier, master, root, goal)
    return min(root.bound, easier.incumbent.cutoff)
