"""Translates between the core's routes on a network day, whose boxes have only a class, and itineraries."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from drayage._checking.itinerary import Activity, Exchange, Itinerary, Timing
from drayage._model.plan import Action
from drayage._model.request import Request
from drayage._model.request_types import REQUEST_TYPES, Content
from drayage._model.times import TOLERANCE
from drayage._solver.box_classes import FROM_REQUEST, STREET_TURN, TO_REQUEST, BoxClasses, ExchangeNode
from drayage._solver.ways import Transfer

_PASSAGES: dict[Action, int] = {"take": TO_REQUEST, "hand-in": FROM_REQUEST}


@dataclass
class _Held:
    """A box on board. `burden` is its weight or, until its request is known, that of its heaviest companion."""

    number: int
    position: int
    burden: float
    is_weighed: bool


class Naming:
    """The exchanges' nodes come right after those of the ways."""

    def __init__(
        self, boxes: BoxClasses, groups: Sequence[Sequence[Request]], openings: Mapping[int, Sequence[int]]
    ) -> None:
        self._boxes, self._ways, self._groups, self._openings = boxes, boxes.ways, groups, openings
        self._served_before = {groups[group][0].id for own in openings.values() for group in own}
        self._group_of = {request.id: index for index, group in enumerate(groups) for request in group}
        self._nodes_of_group: list[list[int]] = [[] for _ in groups]
        for node, way in enumerate(boxes.ways):
            self._nodes_of_group[way.group].append(node)
        self._exchange_nodes = {exchange: node for node, exchange in enumerate(boxes.exchanges, len(boxes.ways))}

    def nodes(self, itinerary: Itinerary) -> list[int]:
        """A stop that this problem does not have is left out. The result need not be a valid route."""
        stops = [stop for stop in itinerary.activities if stop and stop.request.id in self._group_of]
        exchanged = {stop.request.id for stop in stops if isinstance(stop, Exchange) and stop.content == "empty"}
        stops = [stop for stop in stops if isinstance(stop, Exchange) or stop.request.id not in self._served_before]
        served = {s.request.id: self._way(s, s.request.id in exchanged) for s in stops if isinstance(s, Activity)}
        openings = [self._opening(group, served, exchanged) for group in self._openings.get(itinerary.fleet, ())]
        served |= {self._groups[self._ways[node].group][0].id: node for node in openings}
        nodes = (
            self._exchange(stop, served.get(stop.request.id)) if isinstance(stop, Exchange) else served[stop.request.id]
            for stop in stops
        )
        return openings + [node for node in nodes if node is not None]

    def stops(self, nodes: Sequence[int], served: dict[int, Activity], max_weight: float) -> list[Activity | Exchange]:
        """Names the boxes of a valid route. `served` has the activity at each position of a request."""
        partners = {}
        for first, second in self._links(nodes, max_weight):
            partners[first], partners[second] = second, first
        return [served.get(at) or self._named(node, served[partners[at]]) for at, node in enumerate(nodes)]

    def _transfer(self, node: int) -> Transfer:
        ways = self._ways
        transfer = ways[node].transfer if node < len(ways) else self._boxes.exchanges[node - len(ways)].transfer
        assert transfer
        return transfer

    def _turns(self, node: int) -> bool:
        return any(self._boxes.classes[number].passage == STREET_TURN for number in self._transfer(node)[:2])

    def _opening(self, group: int, served: Mapping[str, int | None], exchanged: set[str]) -> int:
        """The way that suits the rest of the route."""
        nodes, name = self._nodes_of_group[group], self._groups[group][0].id
        if name:
            return min(nodes, key=lambda node: self._turns(node) == (name in exchanged))
        needed = {self._transfer(node).gives for node in served.values() if node is not None}
        return max(nodes, key=lambda node: self._transfer(node).gets in needed)

    def _way(self, activity: Activity, exchanges_its_empty: bool) -> int | None:
        nodes = self._nodes_of_group[self._group_of[activity.request.id]]
        wanted = (activity.type, activity.window or 0)
        of_type = (node for node in nodes if (self._ways[node].type, self._ways[node].window) == wanted)
        return min(of_type, key=lambda node: self._turns(node) == exchanges_its_empty, default=None)

    def _exchange(self, exchange: Exchange, way: int | None) -> int | None:
        if way is None:
            return None
        gives, gets, _ = self._transfer(way)
        transfer = Transfer(0, gives) if exchange.action == "take" else Transfer(gets, 0)
        timings = self._boxes.places.timings(exchange.request, _PASSAGES[exchange.action], exchange.content)
        found = (
            self._exchange_nodes.get(ExchangeNode(transfer, timing))
            for choice, timing in enumerate(timings)
            if timing.site == exchange.site and exchange.choice in (None, choice)
        )
        return next((node for node in found if node is not None), None)

    def _named(self, node: int, activity: Activity) -> Exchange:
        (transfer, timing), request = self._boxes.exchanges[node - len(self._ways)], activity.request
        kind = REQUEST_TYPES[activity.type]
        action: Action = "take" if transfer.gets else "hand-in"
        content, ends = (kind.gives, request.origin) if transfer.gets else (kind.gets, request.destination)
        assert content
        choice = self._choice(request, action, content, timing) if isinstance(ends, tuple) else None
        return Exchange(request, action, content, timing.site, choice)

    def _choice(self, request: Request, action: Action, content: Content, timing: Timing) -> int:
        return self._boxes.places.timings(request, _PASSAGES[action], content).index(timing)

    def _links(self, nodes: Sequence[int], max_weight: float) -> Iterator[tuple[int, int]]:
        """The positions at which each box gets on and off.

        Of two boxes in one class, the more burdened one goes first if its weight allows. The core assumes the same.
        """
        load: list[_Held] = []
        for position, node in enumerate(nodes):
            gives, gets, weight = self._transfer(node)
            if gives:
                own = 0.0 if gets and self._boxes.classes[gives].cargo < self._boxes.classes[gets].cargo else weight
                fitting = (h for h in load if h.number == gives and h.burden + own <= max_weight + TOLERANCE)
                box = max(fitting, key=lambda held: held.burden)
                load.remove(box)
                _burden(load, own)
                yield box.position, position
            if gets:
                is_weighed = self._boxes.classes[gets].passage != TO_REQUEST
                own = 0.0 if gives and self._boxes.classes[gets].cargo < self._boxes.classes[gives].cargo else weight
                companion = max((held.burden for held in load if held.is_weighed), default=0.0)
                _burden(load, own)
                load.append(_Held(gets, position, own if is_weighed else companion, is_weighed))


def _burden(load: list[_Held], weight: float) -> None:
    for held in load:
        if not held.is_weighed:
            held.burden = max(held.burden, weight)
