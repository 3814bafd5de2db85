"""Saves trucks where that is free, by giving the pieces of a route to the other routes.

A piece is a trip of a port day, or on a network day the stops from one moment with a bare truck to the next.
"""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from drayage import _core
from drayage._model.roads import Roads
from drayage._solver.compiled import Compiled
from drayage._solving.ties.rounding import with_rounding

# The places that the core evaluates at once. The cheapest of them is taken, if it is cheap enough.
_BATCH = 64
_MARGIN = 1e-3
_FAR = 1e15


class _Route(NamedTuple):
    kind: int
    pieces: tuple[int, ...]
    cost: float


class _Times(NamedTuple):
    """For nodes in a row: when each is done at the earliest and starts at the latest, and the busy minutes."""

    done: list[float]
    due: list[float]
    busy: float


def has_pieces(compiled: Compiled) -> bool:
    """Whether a route may have more than one piece."""
    return compiled.problem.port is None or any(truck.reload is not None for truck in compiled.instance.trucks)


def packed(
    compiled: Compiled,
    routes: _core.Routes,
    roads: Roads,
    confirms: Callable[[_core.Routes], bool],
    must_end: Callable[[], bool],
) -> _core.Routes:
    """Routes that serve the same requests at no more cost. Those that change have passed `confirms`."""
    packing, count = _Packing(compiled, routes, roads, confirms), math.inf
    while len(packing.routes) < count:
        count = len(packing.routes)
        for index in sorted(packing.routes, key=lambda index: -packing.routes[index].cost):
            if must_end():
                break
            packing.dissolve(index)
    return packing.evaluated(list(packing.routes.values())) if count < len(routes) else routes


class _Packing:
    """There is a gap before each piece, which has that piece's number, and after those one at the end of each route.

    The core decides whether a piece fits into a gap. It is asked only if the windows and the counts leave room.
    """

    def __init__(
        self, compiled: Compiled, routes: _core.Routes, roads: Roads, confirms: Callable[[_core.Routes], bool]
    ) -> None:
        self._compiled, self._roads, self._confirms = compiled, roads, confirms
        self._nodes, self._trucks = compiled.instance.nodes, compiled.instance.trucks
        self._pieces: list[list[int]] = []
        self.routes: dict[int, _Route] = {}
        for index, ((kind, nodes), cost) in enumerate(zip(routes.tolist(), routes.costs().tolist(), strict=True)):
            first = len(self._pieces)
            self._pieces += self._split(kind, nodes)
            self.routes[index] = _Route(kind, tuple(range(first, len(self._pieces))), cost)
        gaps = len(self._pieces) + len(routes)
        self._places = [(0, 0)] * gaps
        self._opens, self._closes, self._stops_left, self._trips_left = np.zeros((4, gaps))
        for index, route in self.routes.items():
            self._put(index, route)

    def dissolve(self, index: int) -> None:
        """Gives the route's pieces to the others, all in a row or else one by one, if that costs no more."""
        route = self.routes[index]
        if self._compiled.problem.fleet[route.kind].under_way:
            return
        gaps = self._gaps(index, route)
        self._stops_left[gaps] = -1
        singly = [(piece,) for piece in route.pieces]
        if self._spread([route.pieces], route.cost) or (len(singly) > 1 and self._spread(singly, route.cost)):
            del self.routes[index]
        else:
            self._put(index, route)

    def evaluated(self, routes: Sequence[_Route]) -> _core.Routes:
        return self._compiled.network.routes([(kind, self._joined(kind, pieces)) for kind, pieces, _ in routes])

    def _spread(self, runs: Sequence[tuple[int, ...]], cost: float) -> bool:
        before: dict[int, _Route] = {}
        allowance = with_rounding(cost)
        for run in runs:
            if (found := self._host(run, allowance)) is None:
                break
            index, route = found
            allowance -= route.cost - self.routes[index].cost
            before.setdefault(index, self.routes[index])
            self._put(index, route)
        else:
            if not self._compiled.traffic or self._confirms(self.evaluated([self.routes[index] for index in before])):
                return True
        for index, route in before.items():
            self._put(index, route)
        self._stops_left[[piece for run in runs for piece in run]] = -1
        return False

    def _host(self, run: tuple[int, ...], allowance: float) -> tuple[int, _Route] | None:
        """A route that takes these pieces in a row for at most `allowance` more, and its index."""
        gaps = self._roomy_gaps(run)
        for first in range(0, len(gaps), _BATCH):
            hosts, longer = [], []
            for gap in gaps[first : first + _BATCH]:
                index, position = self._places[gap]
                kind, pieces, cost = self.routes[index]
                hosts.append(index)
                longer.append(_Route(kind, pieces[:position] + run + pieces[position:], cost))
            costs = self.evaluated(longer).costs()
            added = costs - [route.cost for route in longer]
            # Among those that differ only by rounding, the first is the tightest fit.
            best = int(np.argmax(added <= added.min() + (with_rounding(abs(allowance)) - abs(allowance))))
            if added[best] <= allowance:
                return hosts[best], longer[best]._replace(cost=float(costs[best]))
        return None

    def _roomy_gaps(self, run: tuple[int, ...]) -> list[int]:
        """The gaps that may have room for these pieces in a row, the tightest first."""
        stops = sum(self._compiled.is_request(node) for piece in run for node in self._pieces[piece])
        is_open = (self._stops_left >= stops) & (self._trips_left >= len(run))
        if not is_open.any():
            return []
        port = [self._trucks[0].source] if self._compiled.problem.port else []
        times = self._times([*port, *(node for piece in run for node in (*self._pieces[piece], *port))])
        slack = self._closes - np.maximum(self._opens + times.busy, times.done[-1])
        gaps = np.flatnonzero(is_open & (slack >= -_MARGIN) & (self._opens <= times.due[0] + _MARGIN))
        roomy: list[int] = gaps[np.argsort(slack[gaps], kind="stable")].tolist()
        return roomy

    def _put(self, index: int, route: _Route) -> None:
        self.routes[index], truck, is_port_day = route, self._trucks[route.kind], bool(self._compiled.problem.port)
        nodes, gaps = self._joined(route.kind, route.pieces), self._gaps(index, route)
        times = self._times([truck.source, *nodes, truck.sink], truck.start, truck.end, truck.turn)
        # On a port day a gap is at one of the truck's own nodes. On a network day it is between two nodes.
        lasts = [0, *itertools.accumulate(len(self._pieces[piece]) + is_port_day for piece in route.pieces)]
        self._opens[gaps] = [times.done[last] for last in lasts]
        self._closes[gaps] = [times.due[last + (not is_port_day)] for last in lasts]
        self._stops_left[gaps] = truck.max_stops - sum(map(self._compiled.is_request, nodes))
        self._trips_left[gaps] = truck.max_trips - len(route.pieces) if is_port_day else math.inf
        for position, gap in enumerate(gaps):
            self._places[gap] = index, position

    def _gaps(self, index: int, route: _Route) -> list[int]:
        return [*route.pieces, len(self._pieces) + index]

    def _times(self, numbers: Sequence[int], start: float = -_FAR, end: float = _FAR, turn: float = 0.0) -> _Times:
        """Counts only windows, service, turns and driving, so no valid route is quicker."""
        nodes = [self._nodes[number] for number in numbers]
        sites = np.array([node.site for node in nodes])
        legs = self._roads.minutes(sites[:-1], sites[1:]).tolist()
        for position, (node, following) in enumerate(itertools.pairwise(nodes)):
            legs[position] = (
                0.0 if following.is_anywhere else legs[position] + node.turn * (node.site != following.site)
            )
        services = [turn if node.activity == "reload" else node.service for node in nodes]
        done, due = [], []
        for node, service, leg in zip(nodes, services, [0.0, *legs], strict=True):
            start = max(start + leg, node.earliest) + service
            done.append(start)
        end = min(end, _FAR)
        for node, service, leg in zip(nodes[::-1], services[::-1], [0.0, *legs[::-1]], strict=True):
            end = min(end - leg - service, node.latest)
            due.append(end)
        return _Times(done, due[::-1], sum(legs) + sum(services))

    def _joined(self, kind: int, pieces: Sequence[int]) -> list[int]:
        reload = self._trucks[kind].reload
        nodes: list[int] = []
        for piece in pieces:
            if nodes and reload is not None:
                nodes.append(reload)
            nodes += self._pieces[piece]
        return nodes

    def _split(self, kind: int, nodes: list[int]) -> Iterator[list[int]]:
        if self._compiled.problem.port:
            trips = itertools.groupby(nodes, lambda node: node == self._trucks[kind].reload)
            yield from (list(trip) for is_reload, trip in trips if not is_reload)
            return
        transfers = (self._nodes[node].transfer for node in nodes)
        changes = [bool(transfer.gets) - bool(transfer.gives) if transfer else 0 for transfer in transfers]
        first = 0
        for position, load in enumerate(itertools.accumulate(changes), 1):
            if not load:
                yield nodes[first:position]
                first = position
