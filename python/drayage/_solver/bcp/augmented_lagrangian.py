"""An approximate copy of the master, whose duals move a little at a time.

Its arithmetic is in `rust/core/src/master/stabilization.rs`. Dual stabilization and diving both work on it.
"""

import numpy as np

from drayage import _core
from drayage._model.matrix import Floats
from drayage._solver.bcp.master import SCALED_ROUTE_COST, Master
from drayage._solver.parameters import PricingLevel
from drayage._solver.runtime.search import Search


class AugmentedLagrangian:
    """Starts with the master's rows and columns as they stand. Its new columns are its own until `hand_over`."""

    def __init__(self, search: Search, master: Master, duals: Floats) -> None:
        self._search, self._master, self._groups = search, master, len(search.compiled.groups)
        self.duals = duals
        self.columns = _core.ColumnStore(search.network)
        self.columns.add_rows([constraint.row for constraint in master.constraints])
        targets, slack_costs, slacks = master.as_equations()
        self._copies_left: list[int] | None = None
        self._core = _core.AugmentedLagrangian(targets, self._groups, duals)
        self._core.add_columns(slack_costs, slacks)
        self._slacks = len(slack_costs)
        self._stride = search.parameters.first_stride
        routes = max(len(search.incumbent.routes), 1)
        self._typical_dual = SCALED_ROUTE_COST * routes / float(search.compiled.copies.sum())
        self._add(master.all_routes())

    def converge(self, arcs: _core.Arcs, level: PricingLevel, rounds: int) -> None:
        """Prices heuristically and moves the duals in turn, until they settle or the rounds are used up."""
        search = self._search
        most = max(search.parameters.least_batch, 2 * self._groups)
        for _ in range(rounds if search.parameters.heuristic_pricing else 0):
            duals = self.columns.duals(self.duals, self._master.scale, self._copies_left)
            if self.step(search.pricer.price(arcs, duals, most, level)[0]):
                break

    def step(self, routes: _core.Routes) -> bool:
        """Takes new routes and moves the duals. Returns whether they have settled."""
        parameters, gain, before = self._search.parameters, self._add(routes), self.duals
        duals, work = self._core.refine(parameters.stabilization_steps, self._stride * self._typical_dual)
        self._search.spend(work)
        self.duals = self._master.signed(duals)
        self._stride = max(parameters.stride_decay * self._stride, parameters.last_stride)
        change = gain + 0.3 * float(np.abs(duals - before)[: self._groups].sum())
        return change <= parameters.stabilization_tolerance * self._typical_dual * self._groups

    def hand_over(self) -> None:
        """Gives the master the routes that look best, and keeps its duals from straying far above these."""
        parameters = self._search.parameters
        merits = self._core.reduced_costs()[self._slacks :] - self._typical_dual * (self.values() > 0)
        count = parameters.least_batch + (2 if self._groups < parameters.few_groups else 4) * self._groups
        self._master.add_routes(self.columns.take(np.argsort(merits, kind="stable")[:count]))
        self._master.cap_duals(self.duals[: self._groups], parameters.dual_cap_margin * self._typical_dual)

    def values(self) -> Floats:
        """The approximate value of each route."""
        return self._core.values()[self._slacks :]

    def fix(self, column: int) -> bool:
        """Fixes one use of a route. Returns False if it serves more requests of a group than are left."""
        return self._core.fix(self._slacks + column)

    def keep_to(self, copies_left: Floats) -> None:
        """Drops the routes that serve more requests of a group than are left, and keeps pricing from finding such."""
        self._copies_left = copies_left.astype(int).tolist()
        self._core.drop_misfits()

    def _add(self, routes: _core.Routes) -> float:
        """Returns by how much the new columns' reduced costs are negative, in all."""
        costs, entries = self.columns.add_routes(routes)
        self._core.add_columns(self._master.scale * costs, entries)
        return float(-self._core.reduced_costs()[self._slacks + len(self.columns) - len(costs) :].clip(max=0).sum())
