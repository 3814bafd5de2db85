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
            elif not self._is_worth_another_dive():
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
        elif self._is_worth_another_dive():
            self._dive_again(duals)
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

    def _dive_again(self, duals: Floats) -> None:
        search, cap = self._search, self._enough_trucks
        self._repeated_dives += 1
        if self._suits_backtracking():
            if not BacktrackingDive(search, self._master, self._arcs, cap, self._random).run() and cap:
                self._enough_trucks = cap + 1
        elif cap:
            dive_with_at_most(cap, search, self._master, self._arcs, duals, self._random)

    def _is_worth_another_dive(self) -> bool:
        """Dives are repeated because neighbourhoods rarely save a truck, and whether a dive does is luck."""
        search, incumbent, cap = self._search, self._search.incumbent, self._enough_trucks
        if not (cap or self._suits_backtracking()) or self._repeated_dives >= search.parameters.repeated_dives:
            return False
        is_far = 0 < incumbent.lower_bound < (1 - search.parameters.repeated_dive_gap) * incumbent.cost
        may_save_a_truck = not self._repeated_dives and 0 < (cap or 0) < len(incumbent.routes)
        return (is_far and search.root_bound is not None) or may_save_a_truck

    def _suits_backtracking(self) -> bool:
        """On a port day plain dives are so much quicker that repeating them gives better plans."""
        search = self._search
        has_few_routes = len(search.incumbent.routes) <= search.parameters.backtracking_routes
        is_possible = search.parameters.diving and search.root_bound is not None
        return is_possible and has_few_routes and bool(search.compiled.exchanges)
