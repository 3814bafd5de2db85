"""A problem as the core sees it, and the translation of routes in both directions."""

import copy
from collections.abc import Iterable, Sequence
from typing import Self

import numpy as np

from drayage import _core
from drayage._checking.itinerary import Activity, Itinerary
from drayage._errors import LimitError
from drayage._model.problem import Problem
from drayage._model.request import Request
from drayage._model.roads import Roads
from drayage._solver.instance import instance_of, ways_of
from drayage._solver.parameters import Parameters
from drayage._traffic.compiled import CompiledTraffic


class Compiled:
    """Identical requests are merged into groups, so that the search does not waste time on telling them apart.

    Node `i` of the network serves a request in the way `ways[i]`. The trucks' own nodes come after those.
    """

    def __init__(self, problem: Problem, traffic: CompiledTraffic | None, parameters: Parameters) -> None:
        self.problem, self.traffic, self.parameters = problem, traffic, parameters
        self.groups = _merged(problem.requests, parameters.most_copies)
        self.ways = ways_of(self.groups)
        self.instance = instance_of(problem, self.groups, self.ways)
        self.copies = np.array([group.copies for group in self.instance.groups], dtype=np.float64)
        self.penalties = np.array([group.penalty for group in self.instance.groups], dtype=np.float64)
        self.truck_counts = [truck.count for truck in self.instance.trucks]
        travel = traffic.core if traffic else np.ascontiguousarray(Roads(problem).matrix())
        try:
            self.network = _core.Network(self.instance, travel, parameters)
        except OverflowError as error:
            raise LimitError(str(error)) from None

    def is_request(self, node: int) -> bool:
        return node < len(self.ways)

    def relaxed(self) -> Self | None:
        """An uncertain day at fixed times that no accepted route beats, if its law has such times."""
        if (network := self.network.relaxed()) is None:
            return None
        relaxed = copy.copy(self)
        relaxed.network, relaxed.traffic = network, None
        return relaxed

    def routes(self, itineraries: Sequence[Itinerary]) -> _core.Routes:
        """Translates itineraries for the core. A stop that this problem does not have is left out."""
        nodes = {
            (request.id, way.type): node
            for node, way in enumerate(self.ways if itineraries else ())
            for request in self.groups[way.group]
        }

        def nodes_of(itinerary: Itinerary) -> list[int]:
            reload = self.instance.trucks[itinerary.fleet].reload
            found = (
                nodes.get((activity.request.id, activity.type)) if activity else reload
                for activity in itinerary.activities
            )
            return [node for node in found if node is not None]

        return self.network.routes([(itinerary.fleet, nodes_of(itinerary)) for itinerary in itineraries])

    def itineraries(self, routes: _core.Routes) -> list[Itinerary]:
        """Hands out each group's requests in turn. Routes are sorted by kind of truck, then by their first request."""
        copies = [iter(group) for group in self.groups]

        def activity(node: int) -> Activity | None:
            return (
                Activity(next(copies[self.ways[node].group]), self.ways[node].type) if self.is_request(node) else None
            )

        listed = sorted(routes.tolist(), key=lambda route: (route[0], self.ways[route[1][0]].group, route))
        return [Itinerary(truck, tuple(map(activity, nodes))) for truck, nodes in listed]


def _merged(requests: Iterable[Request], most_copies: int) -> list[list[Request]]:
    alike: dict[object, list[Request]] = {}
    for r in requests:
        key = (r.site, frozenset(r.ways().items()), r.earliest, r.latest, r.demand, r.size, r.line, r.penalty)
        alike.setdefault((*key, frozenset(r.needs)), []).append(r)
    return [same[start : start + most_copies] for same in alike.values() for start in range(0, len(same), most_copies)]
