"""Translates between the core's routes on a network day, whose boxes have only a class, and itineraries."""

from collections.abc import Iterator, Sequence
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

    def __init__(self, boxes: BoxClasses, groups: Sequence[Sequence[Request]]) -> None:
        self._boxes, self._ways = boxes, boxes.ways
        self._group_of = {request.id: index for index, group in enumerate(groups) for request in group}
        self._nodes_of_group: list[list[int]] = [[] for _ in groups]
        for node, way in enumerate(boxes.ways):
            self._nodes_of_group[way.group].append(node)
        self._exchange_nodes = {exchange: node for node, exchange in enumerate(boxes.exchanges, len(boxes.ways))}

    def nodes(self, itinerary: Itinerary) -> list[int]:
        """A stop that this problem does not have is left out. The result need not be a valid route."""
        stops = [stop for stop in itinerary.activities if stop and stop.request.id in self._group_of]
        exchanged = {stop.request.id for stop in stops if isinstance(stop, Exchange) and stop.content == "empty"}
        served = {s.request.id: self._way(s, s.request.id in exchanged) for s in stops if isinstance(s, Activity)}
        nodes = (
            self._exchange(stop, served.get(stop.request.id)) if isinstance(stop, Exchange) else served[stop.request.id]
            for stop in stops
        )
        return [node for node in nodes if node is not None]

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

    def _way(self, activity: Activity, exchanges_its_empty: bool) -> int | None:
        def turns(node: int) -> bool:
            return any(self._boxes.classes[number].passage == STREET_TURN for number in self._transfer(node)[:2])

        nodes = self._nodes_of_group[self._group_of[activity.request.id]]
        of_type = (node for node in nodes if self._ways[node].type == activity.type)
        return min(of_type, key=lambda node: turns(node) == exchanges_its_empty, default=None)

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
                is_weighed = node < len(self._ways)
                own = 0.0 if gives and self._boxes.classes[gets].cargo < self._boxes.classes[gives].cargo else weight
                companion = max((held.burden for held in load if held.is_weighed), default=0.0)
                _burden(load, own)
                load.append(_Held(gets, position, own if is_weighed else companion, is_weighed))


def _burden(load: list[_Held], weight: float) -> None:
    for held in load:
        if not held.is_weighed:
            held.burden = max(held.burden, weight)
