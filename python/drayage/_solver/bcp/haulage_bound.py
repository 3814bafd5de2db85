"""A bound for network days that needs no pricing: every box must be hauled, and that takes a share of a truck's day.

A route lies within its shift and its `max_duration`, so a truck's fixed cost is at least some rate times the route's
minutes. A leg carries no more boxes than a truck has slots, and a call hands in and takes no more than that each. So
each box can be charged its slots' share of the legs that it rides, and half of that share of a turn. At the lowest
rates of any kind of truck, these charges never exceed the cost.
"""

import math
from collections import defaultdict

import numpy as np

from drayage._model.matrix import Floats
from drayage._model.roads import Roads
from drayage._model.times import TOLERANCE
from drayage._solver.box_classes import FROM_REQUEST
from drayage._solver.instance import Node, Truck
from drayage._solver.runtime.search import Search

_ROUNDING = 1e-9
# A step of the search for paths leaves from at most this many sites, which keeps its table small and its time short.
_SITES_A_STEP = 256

_Origins = tuple[tuple[int, float], ...]
"""The sites at which a search for paths starts, each with its cost."""


def haulage_bound(search: Search) -> float:
    """A lower bound on every plan. It is minus infinity on a port day, and under uncertain travel."""
    compiled = search.compiled
    if not (search.parameters.haulage_bound and compiled.exchanges and compiled.instance.trucks) or compiled.traffic:
        return -math.inf
    charges, ways, bound = _Charges(search), defaultdict(list), 0.0
    for node in compiled.instance.nodes[: len(compiled.ways)]:
        ways[node.group].append(node)
    with search.attempt(search.parameters.haulage_work):
        for group, nodes in ways.items():
            least = min(compiled.penalties[group], *map(charges.of_way, nodes))
            # It is left to pricing to prove that nothing can serve a request.
            bound += float(compiled.copies[group] * least) if least < math.inf else 0.0
    return (1 - _ROUNDING) * bound


def _fixed_cost_a_minute(truck: Truck) -> float:
    longest = max(min(truck.end - truck.start, truck.max_duration), 0)
    return truck.fixed_cost / (longest + TOLERANCE + _ROUNDING * max(truck.latest_start + longest, 1))


class _Charges:
    def __init__(self, search: Search) -> None:
        instance, minutes = search.compiled.instance, Roads(search.compiled.problem).matrix()
        self._search, self._classes = search, instance.box_classes
        self._rate = min(_fixed_cost_a_minute(truck) + truck.costs.service for truck in instance.trucks)
        """The least cost of a minute of service or of a turn."""
        driving = min(_fixed_cost_a_minute(truck) + truck.costs.driving for truck in instance.trucks)
        self._slots = max(truck.slots for truck in instance.trucks)
        self._legs = np.full(minutes.shape, np.inf)
        np.multiply(minutes, driving, out=self._legs, where=np.isfinite(minutes))
        if instance.distances is not None and (km := min(truck.costs.km for truck in instance.trucks)):
            self._legs += km * instance.distances
        self._other_ends: dict[int, list[Node]] = defaultdict(list)
        """For each class, its exchanges or else the nodes that supply it: requests for a street turn, or an opening."""
        for node in instance.nodes:
            if node.transfer and node.activity == "exchange":
                self._other_ends[node.transfer.gives or node.transfer.gets].append(node)
            elif node.transfer and self._classes[node.transfer.gets].passage != FROM_REQUEST:
                self._other_ends[node.transfer.gets].append(node)
        self._paths: dict[tuple[_Origins, bool], Floats] = {}

    def of_way(self, node: Node) -> float:
        """A box that goes to a request is charged to that request alone."""
        assert node.transfer is not None
        gives, gets, _ = node.transfer
        boxes = (gives, gets if self._classes[gets].passage == FROM_REQUEST else 0)
        return self._rate * node.service + sum(self._of_box(box, node.site) for box in boxes if box)

    def _of_box(self, box_class: int, site: int) -> float:
        kind = self._classes[box_class]
        share, is_backward = kind.slots / self._slots, kind.passage == FROM_REQUEST
        origins = tuple(
            (end.site, self._rate * (end.service / share + end.turn / 2) if end.activity == "exchange" else 0.0)
            for end in self._other_ends[box_class]
        )
        self._search.spend(500 * len(origins))
        if (origins, is_backward) not in self._paths:
            self._paths[origins, is_backward] = self._cheapest(origins, self._legs.T if is_backward else self._legs)
        return share * float(self._paths[origins, is_backward][site])

    def _cheapest(self, origins: _Origins, legs: Floats) -> Floats:
        """The cost of the cheapest path to each site. A ride by way of other sites may beat the direct road."""
        costs = np.full(len(legs), np.inf)
        for site, cost in origins:
            costs[site] = min(costs[site], cost)
        is_open = np.isfinite(costs)
        while len(sites := np.flatnonzero(is_open)[:_SITES_A_STEP]):
            reached = (costs[sites, None] + legs[sites]).min(axis=0)
            is_open[sites] = False
            is_open |= reached < costs
            costs = np.minimum(costs, reached)
            self._search.spend(3 * len(legs) * len(sites))
        return costs
