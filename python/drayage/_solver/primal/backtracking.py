"""A dive that goes back on its choices: a limited discrepancy search over the routes to fix.

It solves each step's relaxation by the simplex method. That is slower than a plain dive, but it keeps a cap on the
trucks exactly, and it sees at once when a choice has made a better plan impossible.
"""

import contextlib
import math
from collections import Counter
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from drayage import _core
from drayage._errors import SolverError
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

    def run(self) -> bool:
        """Returns False if not even the relaxation could keep the cap."""
        search, nothing = self._search, self._search.network.routes([])
        # The first corridor is empty and stale, so the first step makes a real one.
        corridor = _Corridor(search.network.possible_arcs([True] * len(search.compiled.truck_counts)), math.inf)
        # Only this dive uses its master, so the proof can go on if HiGHS fails on it.
        with contextlib.suppress(SolverError):
            for _ in range(search.parameters.backtracking_big_ms):
                solution, corridor = self._relax(nothing, corridor)
                if not solution.is_artificial:
                    self._descend(nothing, solution, corridor, search.parameters.discrepancies)
                    return True
                self._master.raise_big_m()
        return False

    def _descend(self, fixed: _core.Routes, solution: Solution, corridor: _Corridor, discrepancies: int) -> None:
        """Tries the surest route first. Each further one that is tried uses up a discrepancy."""
        search, master = self._search, self._master
        if solution.is_whole:
            rest = master.whole_routes(solution)
            if not self._is_too_dear(fixed, solution) and search.pricer.confirm(rest):
                search.polish(fixed + rest, search.parameters.backtracking_polish)
        else:
            columns, order = master.all_routes(), surest_first(solution.values, self._random)[: discrepancies + 1]
            for spent, route in enumerate([master.columns.take(np.array([column])) for column in order]):
                if search.work > self._ends or self._is_too_dear(fixed, solution):
                    break
                if search.pricer.confirm(route):
                    master.add_routes(columns)
                    self._descend(fixed + route, *self._relax(fixed + route, corridor), discrepancies - spent)
        # The first descent ends here before any other, and so sets the limit on work for them.
        self._ends = min(self._ends, search.work + search.parameters.backtracking_share * (search.work - self._started))

    def _relax(self, fixed: _core.Routes, corridor: _Corridor) -> tuple[Solution, _Corridor]:
        """Solves the relaxation of what `fixed` leaves. The corridor is renewed if it is stale, or may be to blame."""
        search, parameters = self._search, self._search.parameters
        left, used = search.compiled.copies - fixed.served(search.network), Counter(kind for kind, _ in fixed.tolist())
        trucks = [count - (len(fixed) if kind is None else used[kind]) for kind, count in self._limits.items()]
        self._master.keep_to(left, trucks)
        if search.compiled.traffic:
            self._master.drop_routes(search.pricer.refused(self._master.columns))
        solution = self._generate(corridor.arcs, left)
        is_stale = left.sum() < parameters.stale_corridor * corridor.requests or self._is_too_dear(fixed, solution)
        while is_stale:
            arcs, duals = self._open(self._arcs, left), self._duals(solution, left)
            promising = search.pricer.promising_arcs(arcs, duals, parameters.corridor_margin, parameters.thorough_level)
            corridor = _Corridor(arcs if promising is None else promising, left.sum())
            before, solution = solution.objective, self._generate(corridor.arcs, left)
            # After a large gain, the duals are far from those that the corridor was made for.
            is_stale = self._master.scale * (before - solution.objective) > parameters.corridor_margin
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
