"""A dive that solves each step's relaxation by the simplex method, and fixes one route a step.

That is slower than a plain dive. But it keeps a cap on the trucks exactly, and it sees at once when a step has made a
better plan impossible. It prices on a corridor: the arcs of the routes that were promising a few steps earlier.
"""

import contextlib
import math
from collections import Counter

import numpy as np
from numpy.random import Generator

from drayage import _core
from drayage._errors import SolverError
from drayage._model.matrix import Floats
from drayage._solver.bcp.master import Constraint, Master, Solution
from drayage._solver.primal.diving import enough_trucks, surest_first
from drayage._solver.runtime.search import Search


def dive_in_part(search: Search, master: Master, arcs: _core.Arcs, duals: Floats, random: Generator) -> None:
    """Replaces a few routes of the best plan by as many others. Those of high reduced cost are the likeliest to go."""
    routes, ways = search.incumbent.routes.tolist(), search.compiled.ways
    rewards = [sum(duals[ways[node].group] for node in nodes if node < len(ways)) for _, nodes in routes]
    reduced_costs = master.scale * search.incumbent.routes.costs() - rewards
    order = np.argsort(-random.normal(reduced_costs, reduced_costs.std())).tolist()
    count = search.parameters.partial_dive_routes
    others, kept = map(search.incumbent.routes.select, (order[:count], order[count:]))
    SimplexDive(search, master, arcs, len(routes)).run_from(kept, others, random)


class SimplexDive:
    """`master` lends its columns and stays as it is. With `trucks`, the plan uses exactly that many."""

    def __init__(self, search: Search, master: Master, arcs: _core.Arcs, trucks: int | None = None) -> None:
        self._search, self._arcs, self._trucks = search, arcs, trucks
        network, requests = search.network, search.compiled.requests
        self._limits: dict[int | None, int] = {None: trucks or requests}
        """The most trucks of each kind, and under None the most in all."""
        self._limits |= {kind: count for kind, count in enumerate(search.compiled.truck_counts) if count < requests}
        self._master = Master(search, master.scale)
        self._master.add_constraints(
            [Constraint(network.trucks_row(kind), "<=", count, "fleet") for kind, count in self._limits.items()]
        )
        if trucks:
            self._master.add_constraints([Constraint(network.trucks_row(), ">=", trucks, "fleet")])
        self._master.add_routes(master.all_routes())
        self._fixed, self._left = network.routes([]), search.compiled.copies
        # The first corridor is empty and stale, so the first step makes a real one.
        self._corridor = network.possible_arcs([True] * len(search.compiled.truck_counts))
        self._left_at_renewal = math.inf

    def run(self, random: Generator) -> None:
        """Offers a plan. Where trucks have a fixed cost, it has no more than the relaxation needs."""
        # Only this dive uses its master, so the proof can go on if HiGHS fails on it.
        with contextlib.suppress(SolverError):
            solution = self._first_relaxation()
            enough = enough_trucks(self._search, float(solution.values.sum()))
            if enough is not None and not solution.is_artificial:
                solution = self._capped_at(enough)
                if solution.is_artificial:
                    solution = self._capped_at(enough + 1)
            self._descend(solution, random)

    def run_from(self, kept: _core.Routes, others: _core.Routes, random: Generator) -> None:
        """Offers a plan that has the `kept` routes. The `others` complete them to a plan, and start the master."""
        with contextlib.suppress(SolverError):
            self._master.add_routes(others)
            self._fix(kept)
            self._descend(self._first_relaxation(), random)

    def _capped_at(self, trucks: int) -> Solution:
        self._limits[None] = trucks
        self._keep_to_what_is_left()
        return self._first_relaxation()

    def _first_relaxation(self) -> Solution:
        """Before the first step, artificial columns may be in use only because they are too cheap."""
        for _ in range(self._search.parameters.simplex_dive_big_ms):
            if not (solution := self._relax()).is_artificial:
                break
            self._master.raise_big_m()
        return solution

    def _descend(self, solution: Solution, random: Generator) -> None:
        search, master = self._search, self._master
        while not self._is_too_dear(solution):
            surest = master.columns.take(surest_first(solution.values, random)[:1])
            routes = master.whole_routes(solution) if solution.is_whole else surest
            if not routes or not search.pricer.confirm(routes):
                break
            self._fix(routes)
            if solution.is_whole:
                break
            solution = self._relax()
        search.polish(self._fixed, search.parameters.simplex_dive_polish)

    def _fix(self, routes: _core.Routes) -> None:
        self._fixed += routes
        self._left = self._left - routes.served(self._search.network)
        self._keep_to_what_is_left()

    def _keep_to_what_is_left(self) -> None:
        used = Counter(kind for truck, _ in self._fixed.tolist() for kind in (truck, None))
        most = [count - used[kind] for kind, count in self._limits.items()]
        self._master.keep_to(self._left, [*most, most[0]] if self._trucks else most)
        self._arcs, self._corridor = (
            arcs.without(self._search.network, (self._left == 0).tolist()) for arcs in (self._arcs, self._corridor)
        )

    def _relax(self) -> Solution:
        """Solves the relaxation of what is left. The corridor is renewed if it is stale, or may be to blame."""
        pricer, parameters = self._search.pricer, self._search.parameters
        solution, margin = self._generate(), parameters.corridor_margin
        is_stale = self._left.sum() < parameters.stale_corridor * self._left_at_renewal or self._is_too_dear(solution)
        while is_stale:
            promising = pricer.promising_arcs(self._arcs, self._duals(solution), margin, parameters.thorough_level)
            self._corridor, self._left_at_renewal = self._arcs if promising is None else promising, self._left.sum()
            before, solution = solution.objective, self._generate()
            # After a large gain, the duals are far from those that the corridor was made for.
            is_stale = self._master.scale * (before - solution.objective) > margin
        return solution

    def _generate(self) -> Solution:
        search, master, level = self._search, self._master, self._search.parameters.thorough_level
        for rounds_left in range(search.parameters.simplex_dive_rounds, -1, -1):
            master.drop_routes(master.columns.misfits(self._left))
            solution = master.prune(master.solve())
            if not rounds_left:
                break
            routes, _ = search.pricer.price(self._corridor, self._duals(solution), master.batch, level)
            if not master.add_routes(routes):
                break
        return solution

    def _duals(self, solution: Solution) -> _core.Duals:
        return self._master.columns.duals(solution.duals, self._master.scale, self._left.astype(int).tolist())

    def _is_too_dear(self, solution: Solution) -> bool:
        return solution.is_artificial or self._fixed.costs().sum() + solution.objective >= self._search.incumbent.cutoff
