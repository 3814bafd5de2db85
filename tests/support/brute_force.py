"""The optimum of a small day, by trying everything. With fixed times it shares no rule with the product."""

import itertools
import math

from scipy.optimize import milp

from support.network_routes import cheapest_network_routes
from support.port_routes import cheapest_port_routes


def optimum(problem):
    """The cost of the cheapest plan; infinity if there is none."""
    requests = problem.requests
    plans = {0: 0.0}
    for truck in problem.fleet:
        routes = cheapest_routes(problem, truck)
        least, most = _numbers(truck, len(requests))
        for _ in range(most):
            before, plans = plans, {} if least else dict(plans)
            for (served, cost), (added, extra) in itertools.product(before.items(), routes.items()):
                if not served & added and cost + extra < plans.get(served | added, math.inf):
                    plans[served | added] = cost + extra
            if plans == before:
                break
    penalties = [math.inf if request.penalty is None else request.penalty for request in requests]
    costs = (cost + sum(p for i, p in enumerate(penalties) if not served >> i & 1) for served, cost in plans.items())
    return min(costs, default=math.inf)


def optimum_by_mip(problem):
    """Brute force lists the routes, and SciPy chooses among them."""
    count, kinds = len(problem.requests), len(problem.fleet)
    columns = [(1 << i, r.penalty) for i, r in enumerate(problem.requests) if r.penalty is not None]
    for kind, truck in enumerate(problem.fleet):
        columns += [(served | 1 << count + kind, cost) for served, cost in cheapest_routes(problem, truck).items()]
    if not columns:
        return math.inf
    rows = [[bits >> row & 1 for bits, _ in columns] for row in range(count + kinds)]
    limits = zip(*[(1, 1)] * count, *(_numbers(truck, count) for truck in problem.fleet), strict=True)
    result = milp([cost for _, cost in columns], constraints=(rows, *limits), integrality=1, options={"mip_rel_gap": 0})
    assert result.status in (0, 2), result.message
    return result.fun if result.success else math.inf


def _numbers(truck, requests):
    """The least and the most routes of this kind in a plan."""
    return (1, 1) if truck.under_way else (0, requests if truck.count is None else min(truck.count, requests))


def cheapest_routes(problem, truck):
    """For each set of requests, as bits, the cost of the cheapest route that serves it.

    The sets of a truck under way include the served requests whose boxes it has on board.
    """
    return (cheapest_network_routes if problem.port is None else cheapest_port_routes)(problem, truck)
