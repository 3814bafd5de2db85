"""Saves trucks where that is free, by giving the pieces of a route to the other routes.

A piece is a trip of a port day, or on a network day the stops from one moment with a bare truck to the next.
"""

import itertools
from collections.abc import Callable, Container, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from drayage import _core
from drayage._model.roads import Roads
from drayage._solver.compiled import Compiled
from drayage._solver.instance import Truck
from drayage._solving.ties.gaps import Gaps
from drayage._solving.ties.rounding import with_rounding

# The core evaluates this many gaps at once. The cheapest of them is taken, if it is cheap enough.
_BATCH = 16


class _Route(NamedTuple):
    kind: int
    pieces: tuple[int, ...]
    cost: float


def may_save_a_truck(compiled: Compiled, routes: _core.Routes) -> bool:
    trucks = compiled.instance.trucks
    has_pieces = compiled.problem.port is None or any(truck.reload is not None for truck in trucks)
    return has_pieces and len(routes) > 1 and any(_is_spare(trucks[kind]) for kind, _ in routes.tolist())


def _is_spare(truck: Truck) -> bool:
    """The search has already tried to save a truck that has a fixed cost, and one under way must have a route."""
    return not truck.fixed_cost and not truck.openings


def packed(
    compiled: Compiled,
    routes: _core.Routes,
    roads: Roads,
    confirms: Callable[[_core.Routes], bool],
    must_end: Callable[[], bool],
    staying: Container[int] = (),
) -> _core.Routes:
    """Routes that serve the same requests at no more cost. Under uncertainty, those that change pass `confirms`.

    The routes at the indices `staying` may gain pieces, but lose none.
    """
    packing, count = _Packing(compiled, routes, roads, confirms), len(routes) + 1
    given = dict(packing.routes)
    while len(packing.routes) < count:
        count = len(packing.routes)
        for index, route in sorted(packing.routes.items(), key=lambda entry: -entry[1].cost):
            is_spare = index not in staying and _is_spare(compiled.instance.trucks[route.kind])
            # A route that has just grown waits for the next round, so that few pieces are moved twice.
            if packing.routes[index] is route and is_spare and not must_end():
                packing.dissolve(index)
    if count == len(routes):
        return routes
    # A route that has not changed is not evaluated again, because that would choose its timetable afresh.
    changed = {index: route for index, route in packing.routes.items() if route is not given[index]}
    return routes.select([i for i in packing.routes if i not in changed]) + packing.evaluated(list(changed.values()))


class _Packing:
    """There is a gap before each piece, which has that piece's number, and after those one at the end of each route."""

    def __init__(
        self, compiled: Compiled, routes: _core.Routes, roads: Roads, confirms: Callable[[_core.Routes], bool]
    ) -> None:
        self._compiled, self._confirms, self._trucks = compiled, confirms, compiled.instance.trucks
        self._pieces: list[list[int]] = []
        self.routes: dict[int, _Route] = {}
        for index, ((kind, nodes), cost) in enumerate(zip(routes.tolist(), routes.costs().tolist(), strict=True)):
            first = len(self._pieces)
            self._pieces += self._split(kind, nodes)
            self.routes[index] = _Route(kind, tuple(range(first, len(self._pieces))), cost)
        self._places: dict[int, tuple[int, int]] = {}
        """For each gap, the index of its route and its position there."""
        self._gaps = Gaps(compiled, roads, len(self._pieces) + len(routes))
        for index, route in self.routes.items():
            self._put(index, route)

    def dissolve(self, index: int) -> None:
        """Gives the route's pieces to the others, all in a row or else one by one, if that costs no more."""
        route = self.routes[index]
        for runs in dict.fromkeys([(route.pieces,), tuple((piece,) for piece in route.pieces)]):
            self._gaps.close(self._gaps_of(index, route))
            if self._spread(runs, route.cost):
                del self.routes[index]
                return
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
        return False

    def _host(self, run: tuple[int, ...], allowance: float) -> tuple[int, _Route] | None:
        """The index of a route that takes these pieces in a row for at most `allowance` more, and what it becomes."""
        gaps = self._gaps.with_room_for([self._pieces[piece] for piece in run])
        for first in range(0, len(gaps), _BATCH):
            hosts, longer = [], []
            for gap in gaps[first : first + _BATCH].tolist():
                index, position = self._places[gap]
                kind, pieces, cost = self.routes[index]
                hosts.append(index)
                longer.append(_Route(kind, pieces[:position] + run + pieces[position:], cost))
            costs = self.evaluated(longer).costs()
            added = costs - [route.cost for route in longer]
            if added.min() <= allowance:
                # Of those that differ only by rounding, the first is the tightest fit.
                best = int(np.argmax(added <= min(with_rounding(added.min()), allowance)))
                return hosts[best], longer[best]._replace(cost=float(costs[best]))
        return None

    def _put(self, index: int, route: _Route) -> None:
        self.routes[index], gaps = route, self._gaps_of(index, route)
        self._gaps.open(gaps, self._trucks[route.kind], [self._pieces[piece] for piece in route.pieces])
        self._places.update((gap, (index, position)) for position, gap in enumerate(gaps))

    def _gaps_of(self, index: int, route: _Route) -> list[int]:
        return [*route.pieces, len(self._pieces) + index]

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
        first = load = 0
        for position, node in enumerate(nodes, 1):
            if transfer := self._compiled.instance.nodes[node].transfer:
                load += bool(transfer.gets) - bool(transfer.gives)
            if not load:
                yield nodes[first:position]
                first = position
