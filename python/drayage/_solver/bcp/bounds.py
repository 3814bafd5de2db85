"""What exact pricing proves. Any duals give a valid bound, so nothing here trusts HiGHS."""

import math

import numpy as np

from drayage import _core
from drayage._model.matrix import Floats
from drayage._solver.bcp.master import Master
from drayage._solver.bcp.schedule import EXACT
from drayage._solver.bcp.tree_node import Space, Unsettled
from drayage._solver.runtime.search import Search


def price_exactly(
    search: Search, master: Master, space: Space, duals: Floats, allowance: float = math.inf
) -> tuple[_core.Duals, _core.Routes, float]:
    """Returns the duals as pricing saw them, the best routes at them, and the Lagrangian bound.

    The bound is minus infinity if the pass gave up after `allowance` work units.
    """
    arranged, limit = master.columns.duals(duals, master.scale), int(min(allowance, search.work_left))
    with master.schedule.measuring("pool" if isinstance(space, _core.Pool) else EXACT):
        routes, least = search.pricer.price(space, arranged, master.batch, None, limit)
    if least is not None:
        return arranged, routes, _lagrangian_bound(search, master, duals, master.scale, least) / master.scale
    search.poll()
    if master.schedule.exact_work < allowance:
        raise Unsettled
    return arranged, routes, -math.inf


def proves_infeasible(search: Search, master: Master, space: Space, duals: Floats) -> bool:
    """Farkas' lemma: with all costs at zero, every plan costs zero, so a positive bound shows that there is none."""
    duals = duals * (1e3 / max(np.abs(duals).max(), 1e-9))
    _, least = search.pricer.price(space, master.columns.duals(duals, 0.0), 1)
    return least is not None and _lagrangian_bound(search, master, duals, 0.0, least) > 1e-3


def _lagrangian_bound(search: Search, master: Master, duals: Floats, cost_weight: float, least: list[float]) -> float:
    """A plan costs at least the duals' value plus the reduced costs of its routes.

    `least` is a negative lower bound on a route's reduced cost, for each kind of truck. The number of routes is limited
    by the fleet, and by the most routes that a plan cheaper than the incumbent can have. So the result holds only for
    such plans.
    """
    by_kind = sum(count * cost for count, cost in zip(search.compiled.truck_counts, least, strict=True))
    in_all = search.incumbent.most_routes * min(least, default=0)
    return master.dual_value(duals, cost_weight) + max(by_kind, in_all)
