"""Decides when to look for better plans, and with which heuristic."""

import contextlib
import math
from collections.abc import Iterator

import numpy as np

from drayage import _core
from drayage._model.matrix import Floats
from drayage._solver.bcp.master import Master
from drayage._solver.bcp.tree_node import TreeNode
from drayage._solver.primal.backtracking import BacktrackingDive
from drayage._solver.primal.diving import dive, dive_with_at_most
from drayage._solver.primal.neighbourhoods import ExactNeighbourhoods
from drayage._solver.runtime.search import Search


class Improver:
    """Runs dives and exact neighbourhoods.

    They may spend as many work units as the tree search has spent, and fewer after each attempt that finds nothing.
    """

    def __init__(self, search: Search, master: Master, arcs: _core.Arcs, neighbourhoods: ExactNeighbourhoods) -> None:
        self._search, self._master, self._arcs, self._neighbourhoods = search, master, arcs, neighbourhoods
        self._work = self._free_work = self._failures = self._dived_after = 0
        self._dived_at: TreeNode | None = None
        self._enough_trucks: int | None = None
        self._repeated_dives = 0
        self._random = np.random.default_rng(search.settings.seed)

    def start_early(self, node: TreeNode, duals: Floats) -> None:
        """Dives out of turn, so that a large day has a good plan long before its first bound."""
        if self._search.parameters.diving:
            with self._charging():
                self._dive(node, duals)
        self.catch_up(node, duals)

    def catch_up(self, node: TreeNode, duals: Floats) -> None:
        """Makes attempts until the heuristics have had their share of the work."""
        search = self._search
        while self._is_due():
            work, score = search.work, search.incumbent.score
            with self._charging():
                if not self._try_once(node, duals):
                    return
            if search.incumbent.score < score:
                self._failures = 0
                # Once there is a bound, a better plan shortens the proof, so the attempt that found it is free.
                if search.root_bound is not None:
                    self._free_work += search.work - work
            elif not (self._is_worth_backtracking() or self._may_save_a_truck()):
                self._failures += 1

    @contextlib.contextmanager
    def _charging(self) -> Iterator[None]:
        started = self._search.work
        yield
        self._work += self._search.work - started

    def _is_due(self) -> bool:
        charged = (self._work - self._free_work) * (1 + self._failures / 2)
        return charged < self._search.work - self._work - self._search.parameters.work_before_improving

    def _try_once(self, node: TreeNode, duals: Floats) -> bool:
        """Returns False if there is nothing left to try at this tree node."""
        search, parameters = self._search, self._search.parameters
        is_stale = node is not self._dived_at or search.work > parameters.work_growth_for_a_new_dive * self._dived_after
        if parameters.diving and is_stale:
            self._dive(node, duals)
        elif self._is_worth_backtracking():
            self._backtrack()
        elif self._enough_trucks and self._may_save_a_truck():
            dive_with_at_most(self._enough_trucks, search, self._master, self._arcs, duals, self._random)
            self._repeated_dives += 1
        elif self._neighbourhoods.are_useful:
            self._neighbourhoods.improve_one()
        else:
            return False
        return True

    def _dive(self, node: TreeNode, duals: Floats) -> None:
        search, self._repeated_dives = self._search, 0
        trucks = dive(search, self._master, self._arcs, duals)
        self._dived_at, self._dived_after = node, search.work
        trucks_cost = any(truck.fixed_cost for truck in search.compiled.problem.fleet)
        self._enough_trucks = math.ceil(trucks - 0.1) if trucks_cost else None

    def _backtrack(self) -> None:
        self._repeated_dives += 1
        keeps_cap = BacktrackingDive(self._search, self._master, self._arcs, self._enough_trucks, self._random).run()
        if self._enough_trucks and not keeps_cap:
            self._enough_trucks += 1

    def _is_worth_backtracking(self) -> bool:
        """Such dives are repeated while the gap is wide, because how good a plan each finds is partly luck."""
        search, parameters, incumbent = self._search, self._search.parameters, self._search.incumbent
        is_far = 0 < incumbent.lower_bound < (1 - parameters.backtracking_gap) * incumbent.cost
        is_allowed = parameters.diving and self._repeated_dives < parameters.backtracking_dives
        is_short = len(incumbent.routes) <= parameters.backtracking_routes
        return is_far and is_allowed and is_short and search.root_bound is not None

    def _may_save_a_truck(self) -> bool:
        enough, used = self._enough_trucks, len(self._search.incumbent.routes)
        return enough is not None and 0 < enough < used and not self._repeated_dives
