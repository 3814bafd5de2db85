"""Branch-and-price as printed (section 2.6)."""

import functools
import math

from drayage import _core
from drayage._limits import enforce
from drayage._model.fields import Count, Flag
from drayage._model.problem import Problem
from drayage._model.record import Record
from drayage._solver.bcp.column_generation import solve_relaxation
from drayage._solver.bcp.master import Master
from drayage._solver.bcp.root import fleet_constraints, scale_for, whole_problem
from drayage._solver.bcp.tree import search_tree
from drayage._solver.bcp.tree_node import Goal, TreeNode
from drayage._solver.compiled import Compiled
from drayage._solver.parameters import MEGA
from drayage._solver.runtime.progress import relative_gap
from drayage._solver.runtime.search import Search
from drayage._thesis.baseline import Baseline, types_of_nodes
from drayage._thesis.branching import Brancher
from drayage._thesis.features import OTHER_SLOT_RULES, refuse, require_thesis_day
from drayage._thesis.slot_rules import EMPTIES, MOST_LOADED_STOPS, STARTS, STATES, after, dominates

_NOT_COVERED = (*OTHER_SLOT_RULES, "capacities", "uncertain or time-dependent travel", "a cost of waiting")


class BranchAndPrice(Record, Baseline):
    """Column generation by Algorithm 2 with Theorem 1's dominance, and no cuts.

    The thesis states no first plan or branching rule. These are a short local search, and strong branching.
    The plan's statistics have `nodes`, `root_bound` and, once the plan is proven, `root_gap`.
    """

    elementary: Flag = False
    """Whether pricing refuses cycles (the ESPPRC). The thesis allows them."""
    heuristic_stops: Count = 6
    """Routes of at most this many stops are priced first; 0 goes straight to exact pricing."""

    def screen(self, problem: Problem) -> None:
        require_thesis_day(problem, "thesis-branch-and-price")
        refuse(problem, _NOT_COVERED, "thesis-branch-and-price")
        if self.elementary:
            enforce("requests", len(problem.requests), _core.Labeling.MOST_REMEMBERED, "requests in elementary pricing")

    def run(self, search: Search) -> None:
        search.run_lns(len(search.compiled.groups) * MEGA // 2)
        master = Master(search, scale_for(search))
        # A row for the least number of trucks would be a cut.
        master.add_constraints([row for row in fleet_constraints(search) if row.sense == "<="])
        master.add_routes(search.incumbent.routes)
        explore = functools.partial(_explore, Brancher())
        search_tree(search, master, TreeNode(self._labeling(search.compiled)), whole_problem(search), explore)
        if search.root_bound is not None and search.incumbent.is_proven and not search.incumbent.score.missing:
            gap = relative_gap(search.incumbent.cost, search.root_bound)
            search.record("root_gap", gap or 0.0)

    def _labeling(self, compiled: Compiled) -> _core.Labeling:
        codes = types_of_nodes(compiled)
        number = {state: index for index, state in enumerate(STATES)}
        moves = [{code: number.get(after(state, code) or ()) for code in set(codes)} for state in STATES]
        table = (
            [number[state] for state in STARTS],
            [[row[code] for code in codes] for row in moves],
            [[number[rival] for rival in STATES if dominates(rival, state)] for state in STATES],
        )
        unloaded = {way.group for way in compiled.ways if way.type in (*EMPTIES, "VISIT")}
        stops = min(len(unloaded) + MOST_LOADED_STOPS, len(compiled.groups))
        arcs = compiled.network.possible_arcs()
        return _core.Labeling(arcs, table, min(self.heuristic_stops, stops), stops, self.elementary)


def _explore(brancher: Brancher, search: Search, master: Master, node: TreeNode, goal: Goal) -> list[TreeNode]:
    relaxation = solve_relaxation(search, master, node, goal)
    if not node.decisions and min(node.bound, search.incumbent.cost) < math.inf:
        search.record("root_bound", min(node.bound, search.incumbent.cost))
    return brancher.branch(search, master, node, relaxation.solution) if relaxation else []
