"""Two shortcuts for uncertain days, where every exact pricing pass is a depth-first search."""

import contextlib
import math

from drayage import _core
from drayage._solver.bcp.column_generation import solve_relaxation
from drayage._solver.bcp.root import first_master, whole_problem
from drayage._solver.bcp.stabilization import first_duals, stabilize
from drayage._solver.bcp.tree_node import TreeNode, Unsettled
from drayage._solver.runtime.search import Search


def all_routes(search: Search, arcs: _core.Arcs) -> _core.Pool | None:
    """Every accepted route, if they are few."""
    parameters = search.parameters
    if not parameters.uncertain_listing:
        return None
    zeros = _core.ColumnStore(search.network).duals(0 * search.compiled.copies, 1.0)
    most, work = parameters.uncertain_listing_routes, parameters.uncertain_listing_work
    listed = search.pricer.enumerate(arcs, zeros, math.inf, most, work)
    return listed[0] if listed and listed[1] == math.inf else None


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
