"""Column generation: solves the linear relaxation of a tree node, and proves its bound."""

import math
from typing import NamedTuple

from drayage import _core
from drayage._solver.bcp.bounds import price_exactly, proves_infeasible
from drayage._solver.bcp.heuristic_pricing import HeuristicRound, price_heuristically
from drayage._solver.bcp.master import Master, Solution
from drayage._solver.bcp.stabilization import stabilize
from drayage._solver.bcp.tree_node import Goal, Space, TreeNode, Unsettled
from drayage._solver.runtime.search import Search


class Relaxation(NamedTuple):
    """Any plan of the tree node costs at least `bound` plus the unscaled reduced cost of any one of its routes."""

    solution: Solution
    duals: _core.Duals
    bound: float


def solve_relaxation(search: Search, master: Master, node: TreeNode, goal: Goal) -> Relaxation | None:
    """Returns None once the tree node's bound closes it. Whole solutions are offered as plans on the way."""
    parameters = search.parameters
    rounds, stabilizing_at = 0, parameters.rounds_before_stabilizing
    while not goal.closes(node):
        rounds, solution = rounds + 1, master.prune(master.solve())
        if rounds > stabilizing_at and isinstance(node.space, _core.Arcs):
            # The simplex duals of a degenerate master wander. Stabilized ones find its columns, or close the tree node.
            stabilize(search, master, node, goal, solution.duals)
            stabilizing_at *= 3
            continue
        heuristics = _try_cheap_means(search, master, node.space, solution)
        if heuristics.is_enough:
            continue
        # At wild duals an exact pass can take very long, so its work is limited until the heuristics find nothing more.
        allowance = parameters.least_pass_allowance + parameters.pass_allowance_growth * master.schedule.exact_work
        duals, routes, bound = price_exactly(
            search, master, node.space, solution.duals, math.inf if heuristics.is_exhausted else allowance
        )
        goal.raise_bound(node, bound)
        was_refused = solution.is_whole and not _offer(search, master, solution)
        if goal.closes(node) or was_refused or master.add_routes(routes) or heuristics.added or bound == -math.inf:
            continue
        if not solution.is_artificial:
            return Relaxation(solution, duals, bound)
        if proves_infeasible(search, master, node.space, solution.duals):
            goal.raise_bound(node, math.inf)
        elif not master.raise_big_m():
            raise Unsettled
    return None


def _try_cheap_means(search: Search, master: Master, space: Space, solution: Solution) -> HeuristicRound:
    """Looks for a reason to solve the master again that costs less than an exact pass."""
    if not isinstance(space, _core.Arcs):
        # A pool's master may still have cyclic columns from labeling. The thesis' labeling is meant to keep its cycles.
        is_changed = isinstance(space, _core.Pool) and _forbid_cycles(search, master, solution)
        return HeuristicRound(added=0, is_enough=is_changed, is_exhausted=True)
    heuristics = price_heuristically(search, master, space, solution)
    if heuristics.added:
        return heuristics
    if solution.is_artificial and master.has_capped_duals:
        return heuristics._replace(is_enough=master.raise_big_m())
    return heuristics._replace(is_enough=_forbid_cycles(search, master, solution))


def _offer(search: Search, master: Master, solution: Solution) -> bool:
    """Offers a whole solution as a plan. Returns False if sampling has banned some of its routes, and drops those."""
    routes = master.whole_routes(solution)
    if solution.objective >= search.incumbent.cost:
        return True
    if search.pricer.confirm(routes):
        search.incumbent.offer(routes)
        return True
    search.poll()
    master.drop_routes(search.pricer.refused(master.columns))
    return False


def _forbid_cycles(search: Search, master: Master, solution: Solution) -> bool:
    """Grows the ng-sets against the cycles in the solution. Returns whether any set has grown."""
    if not search.pricer.forbid_cycles(master.support(solution)):
        return False
    master.drop_routes(search.pricer.refused(master.columns))
    return True
