"""The set-partitioning master: choose routes so that every group is served, or paid for."""

import itertools
import math
from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from drayage import _core
from drayage._model.matrix import Floats
from drayage._solver.bcp.schedule import Schedule
from drayage._solver.runtime.highs import LinearProgram, Sparse
from drayage._solver.runtime.search import Search

SCALED_ROUTE_COST = 1e3
"""The master's costs are scaled so that a route costs about this much. Its absolute tolerances assume that."""
SLACK = 1e-4
"""A row with more slack than this does not bind."""

_WHOLE = 1e-6
# Scaled costs are cut off here, for HiGHS' sake. Lowering a column's cost keeps the programme a relaxation.
_DEAREST = 1e13
_SIGNS = {">=": 1.0, "<=": -1.0}


class Constraint(NamedTuple):
    """The constraint `row >= bound` or `row <= bound`."""

    row: _core.Row
    sense: Literal[">=", "<="]
    bound: float
    role: Literal["fleet", "cut", "branch"]


class Solution(NamedTuple):
    """`values` and `reduced_costs` have an entry for each route. `duals` has the groups first, then the constraints."""

    objective: float
    values: Floats
    reduced_costs: Floats
    duals: Floats
    slacks: Floats
    is_artificial: bool

    @property
    def is_whole(self) -> bool:
        return not self.is_artificial and bool((np.abs(self.values - self.values.round()) <= _WHOLE).all())


class Master:
    """A linear programme that lives as long as its tree. Its costs are the real ones times `scale`.

    Each group has a column for leaving it unserved, at its penalty or else at a big M. One more artificial column
    covers all `>=` rows, so the programme is always feasible. No bound depends on the big M or on HiGHS being
    right: `dual_value` and pricing make a bound out of any duals.
    """

    def __init__(self, search: Search, scale: float) -> None:
        self.scale, self._parameters = scale, search.parameters
        self.columns = _core.ColumnStore(search.network)
        self.constraints: list[Constraint] = []
        self.schedule = Schedule(search)
        # For each constraint, the sign that its dual must have, and its bound. The sign is 0 while it is not enforced.
        self._signs, self._bounds = np.zeros(0), np.zeros(0)
        # The callback must not be a method of the master: that reference cycle would keep the network in memory.
        self._lp = LinearProgram(search.spend)
        self._copies, self._penalties = search.compiled.copies, search.compiled.penalties
        groups = len(self._copies)
        self.batch = max(self._parameters.least_batch, groups)
        """How many columns to ask of pricing at a time."""
        self.usual_columns = self._parameters.kept_columns + self._parameters.kept_columns_a_group * groups
        """How many columns are kept when the stale ones are dropped."""
        self._kept = self.usual_columns
        self._pruned_at = math.inf
        self._expected: Floats = np.zeros(groups)
        self._first_route = groups + 1
        own = np.arange(groups + 1, dtype=np.int32)
        self._lp.add_rows(self._copies, self._copies, (np.zeros(groups, np.int32), own[:0], np.zeros(0)))
        self._lp.add_columns(self._set_big_m(self._parameters.first_big_m), (own, own[:-1], np.ones(groups)))

    def add_routes(self, routes: _core.Routes) -> int:
        """Returns how many were new."""
        costs, entries = self.columns.add_routes(routes)
        if len(costs):
            self._lp.add_columns(np.minimum(self.scale * costs, _DEAREST), entries)
        return len(costs)

    def drop_routes(self, dropped: NDArray[np.bool_]) -> None:
        if dropped.any():
            self.columns.drop_routes(dropped)
            self._lp.drop_columns(self._first_route + np.flatnonzero(dropped))

    def prune(self, solution: Solution) -> Solution:
        """Drops stale columns, which slow every iteration; pricing brings back any that is needed.

        While the objective stands still ever more are kept, so that the same columns cannot come and go for ever.
        """
        if len(solution.values) <= 2 * self._kept:
            return solution
        stands_still = math.isclose(solution.objective, self._pruned_at, rel_tol=1e-9)
        kept = self._kept = self._kept * 9 // 8 + 1 if stands_still else self.usual_columns
        self._pruned_at = solution.objective
        return self.drop_dear(solution, np.partition(solution.reduced_costs, kept)[kept])

    def drop_dear(self, solution: Solution, reduced_cost: float) -> Solution:
        """Drops the unused columns above a scaled reduced cost. The solution stays optimal."""
        dear = (solution.reduced_costs > max(reduced_cost, 1e-3)) & (solution.values <= 0)
        self.drop_routes(dear)
        return solution._replace(values=solution.values[~dear], reduced_costs=solution.reduced_costs[~dear])

    def add_constraints(self, constraints: Sequence[Constraint]) -> None:
        if not constraints:
            return
        self._uncap()
        starts, indices, values = self.columns.add_rows([constraint.row for constraint in constraints])
        signs = np.array([_SIGNS[constraint.sense] for constraint in constraints])
        bounds = np.array([constraint.bound for constraint in constraints], dtype=np.float64)
        indices += self._first_route
        needs_help = signs > 0
        if needs_help.any():
            places = starts[needs_help]
            indices, values = np.insert(indices, places, self._first_route - 1), np.insert(values, places, 1.0)
            starts = (starts + np.cumsum(needs_help) - needs_help).astype(np.int32)
        lower, upper = np.where(needs_help, bounds, -np.inf), np.where(needs_help, np.inf, bounds)
        self._lp.add_rows(lower, upper, (starts, indices, values))
        self.constraints += constraints
        self._signs, self._bounds = np.concatenate([self._signs, signs]), np.concatenate([self._bounds, bounds])

    def drop_constraints(self, dropped: NDArray[np.bool_]) -> None:
        if dropped.any():
            self.columns.drop_rows(dropped.tolist())
            self._lp.drop_rows(len(self._copies) + dropped.nonzero()[0])
            self.constraints = list(itertools.compress(self.constraints, ~dropped))
            self._signs, self._bounds = self._signs[~dropped], self._bounds[~dropped]

    def drop_loose(self, solution: Solution) -> None:
        """Drops the cuts that `solution` does not need, and the branching rows of other tree nodes."""
        is_cut = np.array([constraint.role == "cut" for constraint in self.constraints], dtype=bool)
        self.drop_constraints((is_cut & (solution.slacks > SLACK)) | (self._signs == 0))

    def branch_to(self, decisions: Iterable[Constraint]) -> None:
        """Enforces exactly these branching rows. The others lose their bounds; dropping them would spoil the basis."""
        missing = dict.fromkeys(decisions)
        for index, constraint in enumerate(self.constraints):
            if constraint.role == "branch":
                is_wanted = missing.pop(constraint, True) is None
                if is_wanted != bool(self._signs[index]):
                    self._uncap()
                    limits = _limits(constraint) if is_wanted else (-math.inf, math.inf)
                    self._lp.set_row_bounds(len(self._copies) + index, *limits)
                    self._signs[index] = is_wanted * _SIGNS[constraint.sense]
        self.add_constraints(list(missing))

    def keep_to(self, copies: Floats, bounds: Sequence[float]) -> None:
        """Asks for these copies of the groups, and these bounds of the constraints. It is for dives: `dual_value`
        no longer holds afterwards.
        """
        for row, count in enumerate(copies):
            self._lp.set_row_bounds(row, count, count)
        for row, (constraint, bound) in enumerate(zip(self.constraints, bounds, strict=True), len(copies)):
            self._lp.set_row_bounds(row, *_limits(constraint._replace(bound=bound)))

    def cap_duals(self, duals: Floats, margin: float) -> None:
        """Prices each group's artificial column `margin` above `duals`, which caps its dual until a row changes."""
        self._expected = duals
        self._lp.set_costs(np.arange(self._first_route), self._set_big_m(margin))

    @property
    def has_capped_duals(self) -> bool:
        return self._big_m < self._parameters.first_big_m

    def raise_big_m(self, least: float = 0.0) -> bool:
        """Makes the artificial columns dearer. Returns False if they cannot get any dearer."""
        if self._big_m >= _DEAREST:
            return False
        self._lp.set_costs(
            np.arange(self._first_route),
            self._set_big_m(min(max(self._parameters.big_m_growth * self._big_m, least), _DEAREST)),
        )
        return True

    def solve(self) -> Solution:
        lp, groups, first = self._lp.solve(), len(self._copies), self._first_route
        values = lp.values[first:]
        is_artificial = bool(lp.values[:first] @ self._is_artificial > _WHOLE)
        return Solution(
            objective=lp.objective / self.scale,
            values=values,
            reduced_costs=lp.reduced_costs[first:],
            duals=self.signed(lp.duals),
            slacks=self._signs * (lp.activities[groups:] - self._bounds),
            is_artificial=is_artificial,
        )

    def probe(self, iterations: int) -> float:
        """The objective after a few iterations of the dual simplex method."""
        return self._lp.probe(iterations) / self.scale

    def dual_value(self, duals: Floats, cost_weight: float) -> float:
        """Any plan's cost times `cost_weight` is at least this plus the reduced costs of its routes."""
        groups = len(self._copies)
        penalties = self._penalties * cost_weight if cost_weight else np.where(np.isinf(self._penalties), np.inf, 0)
        return float(np.minimum(duals[:groups], penalties) @ self._copies + duals[groups:] @ self._bounds)

    def signed(self, duals: Floats) -> Floats:
        """Sets the duals to 0 that have the wrong sign for their row, as a bound requires."""
        of_constraints = duals[len(self._copies) :]
        of_constraints *= self._signs * of_constraints > 0
        return duals

    def as_equations(self) -> tuple[Floats, Floats, Sparse]:
        """The right-hand sides, and the costs and columns of the slacks that make every row an equation."""
        groups, rows = len(self._copies), np.arange(len(self._copies) + len(self._signs), dtype=np.int32)
        rows = np.concatenate([rows, rows[groups:][self._signs >= 0]])
        costs = np.zeros(len(rows))
        costs[:groups] = np.minimum(self.scale * self._penalties, _DEAREST)
        costs[groups : groups + len(self._signs)] = _DEAREST * (self._signs > 0)
        entries = np.where(np.arange(len(rows)) < groups + len(self._signs), 1.0, -1.0)
        return np.append(self._copies, self._bounds), costs, (np.arange(len(rows), dtype=np.int32), rows, entries)

    def all_routes(self) -> _core.Routes:
        return self.columns.take(np.arange(len(self.columns)))

    def support(self, solution: Solution) -> _core.Routes:
        """The routes that the solution uses."""
        return self.columns.take(np.flatnonzero(solution.values > _WHOLE))

    def whole_routes(self, solution: Solution) -> _core.Routes:
        """Each route as often as the solution holds it in full."""
        times = np.floor(solution.values + _WHOLE).clip(0).astype(np.intp)
        return self.columns.take(np.repeat(np.arange(len(times)), times))

    def has_short_routes(self, solution: Solution) -> bool:
        return bool(self._copies.sum() <= self._parameters.short_route * max(solution.values.sum(), 1))

    def _set_big_m(self, big_m: float) -> Floats:
        """Returns the costs of the first columns."""
        self._big_m, ceilings = big_m, self._expected + big_m
        self._is_artificial = np.append(self.scale * self._penalties > ceilings, True).astype(np.float64)
        return np.append(np.minimum(self.scale * self._penalties, ceilings), max(big_m, self._parameters.first_big_m))

    def _uncap(self) -> None:
        if self.has_capped_duals:
            self.raise_big_m(self._parameters.first_big_m)


def _limits(constraint: Constraint) -> tuple[float, float]:
    return (constraint.bound, math.inf) if constraint.sense == ">=" else (-math.inf, constraint.bound)
