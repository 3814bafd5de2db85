"""A dive that goes back on its choices: a limited discrepancy search over the routes to fix.

It solves each step's relaxation by the simplex method. That is slower than a plain dive, but it keeps a cap on the
trucks exactly, and it sees at once when a choice has made a better plan impossible.
"""

import math
from collections import Counter
from typing import NamedTuple

from numpy.random import Generator

from drayage import _core
from drayage._model.matrix import Floats
from drayage._solver.bcp.master import Constraint, Master, Solution
from drayage._solver.primal.diving import surest_first
from drayage._solver.runtime.search import Search


class _Corridor(NamedTuple):
    """The arcs of the routes that were promising when this many requests were left. Pricing on them is quick."""

    arcs: _core.Arcs
    requests: float


class BacktrackingDive:
    """Offers the plans that it finds. `master` lends its columns and stays as it is, and `trucks` is a cap."""

    def __init__(self, search: Search, master: Master, arcs: _core.Arcs, trucks: int | None, random: Generator) -> None:
        self._search, self._arcs, self._random = search, arcs, random
        network, requests = search.network, len(search.compiled.problem.requests)
        # Some cap is always needed, because it also limits the depth of the recursion.
        cap = min(trucks or requests, 2 * search.parameters.backtracking_routes)
        counts: dict[int | None, int] = {None: cap, **dict(enumerate(search.compiled.truck_counts))}
        self._limits = {kind: count for kind, count in counts.items() if count < requests}
        """The most trucks of each kind, and under None the most in all."""
        self._master = Master(search, master.scale)
        self._master.add_constraints(
            [Constraint(network.trucks_row(kind), "<=", count, "fleet") for kind, count in self._limits.items()]
        )
        self._master.add_routes(master.all_routes())
        self._started, self._ends = search.work, math.inf

    def run(self) -> None:
        search = self._search
        # The first corridor is empty and stale, so the first step makes a real one.
        corridor = _Corridor(search.network.possible_arcs([True] * len(search.compiled.truck_counts)), math.inf)
        self._descend(search.network.routes([]), corridor, search.parameters.discrepancies)

    def _descend(self, fixed: _core.Routes, corridor: _Corridor, discrepancies: int) -> None:
        """Tries the surest route first. Each further one that is tried uses up a discrepancy."""
        search, master = self._search, self._master
        solution, corridor = self._relax(fixed, corridor)
        if self._is_too_dear(fixed, solution) or solution.is_whole:
            self._end_descent(fixed, solution)
            return
        columns, order = master.all_routes(), surest_first(solution.values, self._random)
        choices = [master.columns.take(order[at : at + 1]) for at in range(min(discrepancies + 1, len(order)))]
        for spent, route in enumerate(choices):
            if search.work > self._ends or self._is_too_dear(fixed, solution):
                return
            if search.pricer.confirm(route):
                master.add_routes(columns)
                self._descend(fixed + route, corridor, discrepancies - spent)

    def _end_descent(self, fixed: _core.Routes, solution: Solution) -> None:
        search = self._search
        if not self._is_too_dear(fixed, solution) and search.pricer.confirm(
            rest := self._master.whole_routes(solution)
        ):
            search.polish(fixed + rest, search.parameters.backtracking_polish)
        self._ends = min(self._ends, search.work + search.parameters.backtracking_share * (search.work - self._started))

    def _relax(self, fixed: _core.Routes, corridor: _Corridor) -> tuple[Solution, _Corridor]:
        """Solves the relaxation of what `fixed` leaves. The corridor is renewed if it is stale, or may be to blame."""
        search, parameters = self._search, self._search.parameters
        left, used = search.compiled.copies - fixed.served(search.network), Counter(kind for kind, _ in fixed.tolist())
        trucks = [count - (len(fixed) if kind is None else used[kind]) for kind, count in self._limits.items()]
        self._master.keep_to(left, trucks)
        solution = self._generate(corridor.arcs, left)
        is_stale = left.sum() < parameters.stale_corridor * corridor.requests or self._is_too_dear(fixed, solution)
        while is_stale:
            arcs, duals = self._open(self._arcs, left), self._duals(solution, left)
            promising = search.pricer.promising_arcs(arcs, duals, parameters.corridor_margin, parameters.thorough_level)
            corridor = _Corridor(arcs if promising is None else promising, left.sum())
            before, solution = solution.objective, self._generate(corridor.arcs, left)
            # After a large gain, the duals are far from those that the corridor was made for.
            is_stale = self._master.scale * (before - solution.objective) > parameters.corridor_margin
        # With nothing fixed, artificial columns are more likely too cheap than needed.
        if not fixed and solution.is_artificial and self._master.raise_big_m():
            return self._relax(fixed, corridor)
        return solution, corridor

    def _generate(self, arcs: _core.Arcs, left: Floats) -> Solution:
        search, master, arcs = self._search, self._master, self._open(arcs, left)
        for rounds in range(search.parameters.backtracking_rounds, -1, -1):
            master.drop_routes(master.columns.misfits(left))
            solution = master.prune(master.solve())
            duals, level = self._duals(solution, left), search.parameters.thorough_level
            if not rounds or not master.add_routes(search.pricer.price(arcs, duals, master.batch, level)[0]):
                break
        return solution

    def _open(self, arcs: _core.Arcs, left: Floats) -> _core.Arcs:
        return arcs.without(self._search.network, (left == 0).tolist())

    def _duals(self, solution: Solution, left: Floats) -> _core.Duals:
        return self._master.columns.duals(solution.duals, self._master.scale, left.astype(int).tolist())

    def _is_too_dear(self, fixed: _core.Routes, solution: Solution) -> bool:
        return solution.is_artificial or fixed.costs().sum() + solution.objective >= self._search.incumbent.cutoff
