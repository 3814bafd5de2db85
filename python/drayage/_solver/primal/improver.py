"""Decides when to look for better plans, and with which heuristic."""

import contextlib
import math
from collections.abc import Iterator

import numpy as np

from drayage import _core
from drayage._model.matrix import Floats
from drayage._solver.bcp.master import Master
from drayage._solver.bcp.tree_node import TreeNode
from drayage._solver.primal.diving import dive, dive_with_at_most, enough_trucks
from drayage._solver.primal.neighbourhoods import ExactNeighbourhoods
from drayage._solver.primal.simplex_dive import SimplexDive, dive_in_part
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
        self._capped_dives = self._simplex_dives = self._partial_dives = 0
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
            elif not (
                self._is_worth_a_simplex_dive() or self._is_worth_another_dive() or self._is_worth_a_partial_dive()
            ):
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
        if self._is_worth_a_simplex_dive():
            self._dive_by_simplex()
        elif parameters.diving and is_stale:
            self._dive(node, duals)
        elif self._enough_trucks and self._is_worth_another_dive():
            dive_with_at_most(self._enough_trucks, search, self._master, self._arcs, duals, self._random)
            self._capped_dives += 1
        elif self._is_worth_a_partial_dive():
            dive_in_part(search, self._master, self._arcs, duals, self._random)
            self._partial_dives += 1
        elif self._neighbourhoods.are_useful:
            self._neighbourhoods.improve_one()
        else:
            return False
        return True

    def _dive(self, node: TreeNode, duals: Floats) -> None:
        search, self._capped_dives = self._search, 0
        trucks = dive(search, self._master, self._arcs, duals)
        self._dived_at, self._dived_after = node, search.work
        self._enough_trucks = enough_trucks(search, trucks)

    def _is_worth_another_dive(self) -> bool:
        """Capped dives are repeated because neighbourhoods rarely save a truck, and whether a dive does is luck."""
        search, incumbent = self._search, self._search.incumbent
        if not self._enough_trucks or self._capped_dives >= search.parameters.capped_dives:
            return False
        is_far = 0 < incumbent.lower_bound < (1 - search.parameters.capped_dive_gap) * incumbent.cost
        may_save_a_truck = not self._capped_dives and self._enough_trucks < len(incumbent.routes)
        return (is_far and search.root_bound is not None) or may_save_a_truck

    def _dive_by_simplex(self) -> None:
        """It is charged only half of its work, as a wide gap is more often due to the plan than to the bound."""
        started = self._search.work
        SimplexDive(self._search, self._master, self._arcs).run(self._random)
        self._simplex_dives += 1
        self._free_work += (self._search.work - started) // 2

    def _is_worth_a_partial_dive(self) -> bool:
        """Where pricing is slow, the root is solved too late to wait for, and exact neighbourhoods are too small."""
        search, parameters, incumbent = self._search, self._search.parameters, self._search.incumbent
        if not (search.compiled.exchanges and parameters.diving) or self._partial_dives >= parameters.partial_dives:
            return False
        is_far = incumbent.lower_bound < (1 - parameters.simplex_dive_gap) * incumbent.cost < math.inf
        return is_far and self._master.schedule.exact_work > parameters.pass_worth_partial_dives

    def _is_worth_a_simplex_dive(self) -> bool:
        """On a port day plain dives are so much quicker that repeating them gives better plans."""
        search, parameters, incumbent = self._search, self._search.parameters, self._search.incumbent
        if not (search.compiled.exchanges and parameters.diving) or search.root_bound is None:
            return False
        is_far = incumbent.lower_bound < (1 - parameters.simplex_dive_gap) * incumbent.cost
        has_few_routes = len(incumbent.routes) <= parameters.simplex_dive_routes
        return is_far and has_few_routes and self._simplex_dives < parameters.simplex_dives
