"""What every exact method starts from."""

import math

from drayage import _core
from drayage._solver.bcp.master import SCALED_ROUTE_COST, Constraint, Master
from drayage._solver.bcp.tree_node import Goal
from drayage._solver.runtime.search import Search


def whole_problem(search: Search) -> Goal:
    incumbent = search.incumbent
    # A bound holds only for the plans below the cutoff, so for the whole problem it counts only up to the cutoff.
    return Goal(lambda: incumbent.cutoff, lambda bound: incumbent.prove(min(bound, incumbent.cutoff)))


def root_arcs(search: Search) -> _core.Arcs:
    """The arcs that the rules allow, except those of trucks whose fixed cost alone exceeds that of the best plan."""
    trucks, dearest = search.compiled.instance.trucks, search.incumbent.dearest_route
    return search.network.possible_arcs([truck.fixed_cost > dearest for truck in trucks])


def first_master(search: Search) -> Master:
    master = Master(search, scale_for(search))
    master.add_constraints(fleet_constraints(search))
    master.add_routes(search.incumbent.routes)
    return master


def fleet_constraints(search: Search) -> list[Constraint]:
    """The trucks and trips that the requests need, and the trucks that there are."""
    network, requests = search.network, search.compiled.requests
    least = [Constraint(row, ">=", count, "fleet") for row, count in network.least_trucks_and_trips()]
    counts = enumerate(search.compiled.truck_counts)
    return least + [Constraint(network.trucks_row(kind), "<=", n, "fleet") for kind, n in counts if n < requests]


def scale_for(search: Search) -> float:
    """A power of two that brings a route's cost to about 1,000, where absolute tolerances suit any units."""
    typical = search.incumbent.typical_cost
    return math.ldexp(1.0, min(round(math.log2(SCALED_ROUTE_COST) - math.log2(typical)), 1000))
