"""Splits a tree node in two."""

import math
from collections.abc import Iterable
from dataclasses import replace

from drayage import _core
from drayage._solver.bcp.master import Constraint, Master, Solution
from drayage._solver.bcp.tree_node import TreeNode
from drayage._solver.runtime.search import Search


def branch_on_fleet(search: Search, master: Master, node: TreeNode, solution: Solution) -> list[TreeNode]:
    """Splits on the fleet at once where a truck is a large part of the cost: no cut closes the gap of half a truck."""
    # A limit on trucks rewards very long routes. These slow labeling down, but make no difference to a pool.
    are_few = isinstance(node.space, _core.Pool) and solution.values.sum() < search.parameters.few_trucks
    are_dear = search.network.has_paid_waiting() or any(truck.fixed_cost for truck in search.compiled.problem.fleet)
    # At a nearly whole number, one child keeps the bound of its parent. That is not worth the price of slow passes.
    is_slow = isinstance(node.space, _core.Arcs) and master.schedule.exact_work > search.parameters.slow_fleet_pass
    least = search.parameters.least_fleet_fractions[is_slow]
    return split_fleet(search, master, node, solution, least) if are_few or are_dear else []


def split_fleet(search: Search, master: Master, node: TreeNode, solution: Solution, least: float) -> list[TreeNode]:
    """There are no children if the numbers of trucks, trips and late returns are all within `least` of a whole one."""
    found = master.columns.fleet_row(solution.values, least) if search.parameters.fleet_branching else None
    return children(node, sides_of(*found)) if found else []


def branch(
    search: Search, master: Master, node: TreeNode, solution: Solution, cutoff: float, candidates: int
) -> list[TreeNode]:
    """Strong branching: tries the candidates on the present columns, and takes the one that lifts both children most.

    There are no children if nothing is fractional.
    """
    splits = [sides_of(row, value) for row, value in branching_rows(search, master, solution, candidates)]
    master.drop_loose(solution)

    def merit(sides: Iterable[Constraint]) -> float:
        return math.prod(lift(search, master, node, solution, side, cutoff) for side in sides)

    if len(splits) > 1:
        return children(node, max(splits, key=merit))
    return children(node, splits[0]) if splits else []


def branching_rows(search: Search, master: Master, solution: Solution, most: int) -> list[tuple[_core.Row, float]]:
    """Fractional flows with their values or, if there are none, a fractional route."""
    if search.parameters.flow_branching and (flows := master.columns.flow_rows(solution.values, most)):
        return flows
    route = master.columns.route_row(solution.values)
    return [route] if route else []


def lift(search: Search, master: Master, node: TreeNode, solution: Solution, side: Constraint, cutoff: float) -> float:
    """Roughly how much a decision raises the objective. It is never 0, so that products of two still compare."""
    master.branch_to((*node.decisions, side))
    objective = master.probe(search.parameters.strong_branching_iterations)
    return max(min(objective, cutoff) - solution.objective, 1e-3 / master.scale)


def sides_of(row: _core.Row, value: float) -> tuple[Constraint, Constraint]:
    return Constraint(row, ">=", math.ceil(value), "branch"), Constraint(row, "<=", math.floor(value), "branch")


def children(node: TreeNode, sides: Iterable[Constraint]) -> list[TreeNode]:
    return [replace(node, decisions=(*node.decisions, side)) for side in sides]
