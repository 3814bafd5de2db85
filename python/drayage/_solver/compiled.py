"""A problem as the core sees it, and the translation of routes in both directions."""

import copy
from collections.abc import Sequence
from typing import Self

import numpy as np

from drayage import _core
from drayage._checking.itinerary import Activity, Exchange, Itinerary
from drayage._errors import LimitError
from drayage._model.problem import Problem
from drayage._model.request import Request
from drayage._model.roads import Roads
from drayage._model.times import TOLERANCE
from drayage._model.truck import DEPARTURE_STEP
from drayage._solver.box_classes import BoxClasses, Places
from drayage._solver.groups import merged
from drayage._solver.instance import instance_of
from drayage._solver.naming import Naming
from drayage._solver.openings import UnderWay
from drayage._solver.parameters import Parameters
from drayage._solver.size import enforce_size
from drayage._solver.ways import Way, ways_at_a_port
from drayage._traffic.compiled import CompiledTraffic


class Compiled:
    """Node `i` of the network serves a request in the way `ways[i]`. Exchanges and the trucks' own nodes follow."""

    def __init__(self, problem: Problem, traffic: CompiledTraffic | None, parameters: Parameters) -> None:
        self.problem, self.traffic, self.parameters = problem, traffic, parameters
        places = Places(problem) if problem.port is None else None
        under_way = UnderWay(problem)
        self._originals = under_way.originals
        free = (request for request in problem.requests if request.id not in self._originals)
        self.groups = merged(problem, free, places, parameters.most_copies) + under_way.groups()
        first_opening = len(self.groups) - len(under_way.openings)
        self._openings: dict[int, list[int]] = {}
        for group, opening in enumerate(under_way.openings, first_opening):
            self._openings.setdefault(opening.truck, []).append(group)
        boxes = BoxClasses(places, self.groups, under_way.openings) if places else None
        if boxes:
            enforce_size(boxes, len(problem.fleet))
        self.ways = boxes.ways if boxes else ways_at_a_port(self.groups)
        self.exchanges = boxes.exchanges if boxes else []
        self._naming = Naming(boxes, self.groups, self._openings) if boxes else None
        self.instance = instance_of(problem, self.groups, self.ways, boxes, self._openings)
        self.copies = np.array([group.copies for group in self.instance.groups], dtype=np.float64)
        self.requests = sum(map(len, self.groups))
        """How many requests the core knows of. The openings of trucks under way are among them."""
        self.penalties = np.array([group.penalty for group in self.instance.groups], dtype=np.float64)
        self.truck_counts = [truck.count for truck in self.instance.trucks]
        travel = traffic.core if traffic else np.ascontiguousarray(Roads(problem).matrix())
        try:
            self.network = _core.Network(self.instance, travel, parameters)
        except OverflowError as error:
            raise LimitError(str(error)) from None

    def is_request(self, node: int) -> bool:
        return node < len(self.ways)

    def requests_left(self, routes: _core.Routes) -> list[Request]:
        """The problem's requests that these routes neither serve nor have on board."""
        left = (self.copies - routes.served(self.network)).astype(int)
        requests = (request for group, count in zip(self.groups, left, strict=True) for request in group[:count])
        return [self._originals.get(request.id, request) for request in requests if request.id]

    def relaxed(self) -> Self | None:
        """An uncertain day at fixed times that no accepted route beats, if its law has such times."""
        if (network := self.network.relaxed()) is None:
            return None
        relaxed = copy.copy(self)
        relaxed.network, relaxed.traffic = network, None
        return relaxed

    def routes(self, itineraries: Sequence[Itinerary]) -> _core.Routes:
        """Translates itineraries for the core. A stop that this problem does not have is left out."""
        routes = list(zip((each.fleet for each in itineraries), self._nodes(itineraries), strict=True))
        return self.network.routes(routes, [self._timetable(each) for each in itineraries] if self.traffic else [])

    def _timetable(self, itinerary: Itinerary) -> tuple[int, list[int]] | None:
        """None leaves the choice to the core, also where the itinerary's start is none of the truck's."""
        truck = self.instance.trucks[itinerary.fleet]
        if (
            itinerary.start is None
            or itinerary.breaks is None
            or not truck.start <= itinerary.start <= truck.latest_start + TOLERANCE
        ):
            return None
        delay = round((itinerary.start - truck.start) / DEPARTURE_STEP)
        return delay, sorted(position + len(truck.openings) for position in itinerary.breaks)

    def _nodes(self, itineraries: Sequence[Itinerary]) -> list[list[int]]:
        if self._naming:
            return list(map(self._naming.nodes, itineraries))
        nodes = {
            (request.id, way.type, way.window): node
            for node, way in enumerate(self.ways if itineraries else ())
            for request in self.groups[way.group]
        }

        def nodes_of(itinerary: Itinerary) -> list[int]:
            reload = self.instance.trucks[itinerary.fleet].reload
            found = (
                nodes.get((activity.request.id, activity.type, activity.window or 0)) if activity else reload
                for activity in itinerary.activities
                if not isinstance(activity, Exchange)
            )
            return [node for node in found if node is not None]

        return list(map(nodes_of, itineraries))

    def itineraries(self, routes: _core.Routes) -> list[Itinerary]:
        """Hands out each group's requests in turn. Routes are sorted by kind of truck, then by their first request."""
        copies = [iter(group) for group in self.groups]

        def activity(request: Request, way: Way) -> Activity:
            return Activity(self._originals.get(request.id, request), way.type, way.window if request.windows else None)

        def itinerary(truck: int, nodes: list[int], timetable: tuple[int, list[int]] | None) -> Itinerary:
            ways = {position: self.ways[node] for position, node in enumerate(nodes) if self.is_request(node)}
            served = {position: activity(next(copies[way.group]), way) for position, way in ways.items()}
            kind = self.instance.trucks[truck]
            if self._naming:
                route = Itinerary(
                    truck, tuple(self._naming.stops(nodes, served, kind.max_weight)[len(kind.openings) :])
                )
            else:
                route = Itinerary(truck, tuple(map(served.get, range(len(nodes)))))
            if timetable is None:
                return route
            breaks = frozenset(position - len(kind.openings) for position in timetable[1])
            return route._replace(start=kind.start + DEPARTURE_STEP * timetable[0], breaks=breaks)

        def rank(route: tuple[int, list[int]]) -> tuple[int, int, list[int]]:
            return route[0], self.ways[next(filter(self.is_request, route[1]))].group, route[1]

        listed = sorted(
            zip(routes.tolist(), self.network.timetables(routes), strict=True), key=lambda pair: rank(pair[0])
        )
        return [itinerary(*route, timetable) for route, timetable in listed]

    def taken_over(self, routes: _core.Routes, other: "Compiled") -> _core.Routes:
        """The routes of a problem that differs from this one in its costs alone."""
        return self.network.routes(routes.tolist(), other.network.timetables(routes))
