"""Branch and cut over a pool of enumerated routes. Pricing there is by inspection, so any cut is cheap."""

import functools
import math
from collections.abc import Iterable

from drayage import _core
from drayage._solver.bcp.branching import branch, branch_on_fleet, split_fleet
from drayage._solver.bcp.column_generation import solve_relaxation
from drayage._solver.bcp.cuts import add_cuts
from drayage._solver.bcp.master import Constraint, Master
from drayage._solver.bcp.tailing_off import TailingOff
from drayage._solver.bcp.tree import search_tree
from drayage._solver.bcp.tree_node import Goal, Meanwhile, TreeNode
from drayage._solver.runtime.search import Search


def solve_pool(
    search: Search,
    scale: float,
    pool: _core.Pool,
    constraints: Iterable[Constraint],
    goal: Goal,
    decisions: Iterable[Constraint] = (),
    most_nodes: float = math.inf,
) -> float:
    """Offers the best plans of the pool's routes, and returns a lower bound on all those below the cutoff."""
    master = Master(search, scale)
    kept = [c._replace(row=c.row.with_full_memory()) for c in constraints if c.role != "branch"]
    master.add_constraints(list(dict.fromkeys(kept)))
    master.add_routes(pool.first(master.usual_columns))
    return search_pool(search, master, pool, goal, decisions, most_nodes)


def search_pool(
    search: Search,
    master: Master,
    pool: _core.Pool,
    goal: Goal,
    decisions: Iterable[Constraint],
    most_nodes: float,
    meanwhile: Meanwhile | None = None,
) -> float:
    """Does the same as `solve_pool` on an existing master, which keeps the cuts and the columns that are found."""
    # A pool has only the cheapest sequence of each set of stops, and that sequence may break a decision that a dearer
    # one keeps. So only decisions on the number of trucks are enforced, which no sequence changes.
    trucks = search.network.trucks_row()
    root = TreeNode(pool, tuple(decision for decision in decisions if decision.row == trucks))
    return search_tree(search, master, root, goal, functools.partial(_explore, meanwhile), most_nodes)


def _explore(meanwhile: Meanwhile | None, search: Search, master: Master, node: TreeNode, goal: Goal) -> list[TreeNode]:
    parameters = search.parameters
    tailing_off = TailingOff(parameters, parameters.weak_rounds_in_pool[node.fixed_at_gap < math.inf])
    while relaxation := solve_relaxation(search, master, node, goal):
        assert isinstance(node.space, _core.Pool)
        if meanwhile:
            meanwhile(relaxation.solution.duals)
            if goal.closes(node):
                break
        gap = goal.cutoff() - relaxation.bound
        if gap < parameters.pool_refixing_gap * node.fixed_at_gap:
            node.space = search.pricer.fix_routes(node.space, relaxation.duals, gap * master.scale)
            node.fixed_at_gap = gap
        solution = master.drop_dear(relaxation.solution, gap * master.scale)
        if children := branch_on_fleet(search, master, node, solution):
            return children
        if tailing_off.update(relaxation.bound, gap) or not add_cuts(search, master, solution, in_pool=True):
            return split_fleet(search, master, node, solution, parameters.least_fleet_fractions[0]) or branch(
                search, master, node, solution, goal.cutoff(), parameters.branching_candidates_in_pool
            )
    return []
