"""The node-arc model (section 2.4.2), handed to HiGHS as printed."""

import numpy as np

from drayage._limits import MAX_NODE_ARC_ROWS, enforce
from drayage._model.matrix import Floats
from drayage._model.problem import Problem
from drayage._model.record import Record
from drayage._model.roads import Roads
from drayage._solver.bcp.root import scale_for
from drayage._solver.compiled import Compiled
from drayage._solver.runtime.incumbent import OPTIMALITY_TOLERANCE
from drayage._solver.runtime.mip import IntegerProgram
from drayage._solver.runtime.search import Search
from drayage._thesis.baseline import Baseline
from drayage._thesis.features import FEATURES, port_of, refuse, require_thesis_day
from drayage._thesis.node_arc_model import add_routing, add_slots


class NodeArc(Record, Baseline):
    """Constraints (2.1) to (2.28), with a variable for each leg and truck. It proves only very small days.

    The plan's statistics have HiGHS' `nodes`.
    """

    def screen(self, problem: Problem) -> None:
        require_thesis_day(problem, "thesis-node-arc")
        refuse(problem, FEATURES, "thesis-node-arc")
        trucks, stops = _trucks_and_stops(problem)
        rows = len(problem.requests) ** 2 * trucks * (stops + 1)
        enforce("method", rows, MAX_NODE_ARC_ROWS, 'rows of the node-arc model (which "auto" does without)')

    def run(self, search: Search) -> None:
        compiled, scale = search.compiled, scale_for(search)
        trucks, stops = _trucks_and_stops(compiled.problem)
        if not trucks:
            search.incumbent.prove(np.inf)
            return
        model = IntegerProgram()
        drives, serves = add_routing(model, scale * _leg_costs(compiled), trucks, stops)
        add_slots(model, serves, [way.type for way in compiled.ways])
        search.poll()
        solution = model.solve(search.deadline, max(search.settings.gap, OPTIMALITY_TOLERANCE / 10))
        search.record("nodes", solution.nodes)
        if solution.values is not None:
            routes = [(0, _nodes_along(legs)) for legs in solution.values[drives] if legs[0].any()]
            search.incumbent.offer(search.network.routes(routes))
        search.incumbent.prove(solution.bound / scale)


def _trucks_and_stops(problem: Problem) -> tuple[int, int]:
    """K and S_max. As in the thesis, each is the number of requests unless the fleet sets a limit."""
    if not problem.fleet:
        return 0, 0
    requests, truck = len(problem.requests), problem.fleet[0]
    trucks, stops = (requests if limit is None else min(limit, requests) for limit in (truck.count, truck.max_stops))
    return trucks if stops else 0, stops


def _leg_costs(compiled: Compiled) -> Floats:
    """Between the port, which has index 0, and the requests; infinite where there is no road."""
    problem, roads = compiled.problem, Roads(compiled.problem)
    names = [port_of(problem), *(compiled.groups[way.group][0].site for way in compiled.ways)]
    sites = np.array([roads.index[name] for name in names])
    costs = roads.minutes(sites[:, None], sites)
    costs[np.isfinite(costs)] *= problem.costs.driving
    costs[0] += problem.fleet[0].fixed_cost
    np.fill_diagonal(costs, np.inf)
    return costs


def _nodes_along(legs: Floats) -> list[int]:
    nodes, at = [], 0
    while at := int(legs[at].argmax()):
        nodes.append(at - 1)
    return nodes
