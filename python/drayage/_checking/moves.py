"""What a truck may do next, whatever the time, if the order of some stops is given and exchanges may be added."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from drayage._checking.boxes import load_faults
from drayage._checking.ends import exchanges_for, named_ends, timing_at
from drayage._checking.exchanges import is_too_heavy, pool_of
from drayage._checking.itinerary import Activity, Exchange, in_each_window, timing_of
from drayage._checking.on_board import Aboard
from drayage._model.plan import Action, Box
from drayage._model.problem import Problem
from drayage._model.request import Request, slots_for
from drayage._model.request_types import REQUEST_TYPES, Content
from drayage._model.roads import Roads
from drayage._model.truck import Truck

Options = Sequence[Sequence[Activity | Exchange]]
"""The given stops in order, each with the ways to make it: the types of a request, or the ends at one site."""

# A box is taken at most this many given stops before its request, and an empty goes to one of this many depots.
_MOST_AHEAD = 24
_MOST_DEPOTS = 16
# Listing all ways gives up after these many steps for each way that is wanted.
_STEPS_PER_WAY = 24


class Step(NamedTuple):
    stop: Activity | Exchange
    site: int
    service: float
    earliest: float
    latest: float
    turn: float | None
    """The turn of the call that an exchange belongs to. None at a request."""


class Held(NamedTuple):
    """A box on board, named by the position and the type of its request's stop. A past stop's is below 0."""

    position: int
    type: str
    content: Content
    outbound: bool


class State(NamedTuple):
    position: int
    """How many of the given stops have been made."""
    load: tuple[Held, ...]

    def level(self) -> int:
        """Every move raises this, so all ways to a state are known before it is left."""
        return 3 * self.position + sum(1 if box.outbound else -1 for box in self.load)


class Steps:
    """Looks up the sites and times of stops."""

    def __init__(self, problem: Problem, roads: Roads) -> None:
        self._sites, self._roads = problem.sites, roads
        self._depots = [index for index, site in enumerate(problem.sites) if site.depot]
        self._known: dict[tuple[str, Action, Content], list[Step]] = {}

    def of(self, stop: Activity | Exchange) -> list[Step]:
        """A step for each window that is open to the stop. The choice among them is still left to the check."""
        if isinstance(stop, Activity):
            index = self._roads.index[stop.request.site]
            return [Step(stop, index, *timing_of(way)[1:4], None) for way in in_each_window(stop)]
        index = self._roads.index[stop.site]
        return [Step(stop, index, *timing_at(stop, self._sites[index])[1:4], self._sites[index].turn)]

    def exchanging(self, request: Request, action: Action, content: Content) -> list[Step]:
        """The exchanges that may move this box. Of many depots, only the nearest are among them."""
        if (key := (request.id, action, content)) not in self._known:
            depots = self._depots
            if self.omits_depots(request, action):
                minutes = self._roads.minutes(self._roads.index[request.site], depots)
                depots = [depots[rank] for rank in np.argsort(minutes, kind="stable")[:_MOST_DEPOTS]]
            exchanges = exchanges_for(request, action, content, (self._sites[depot].id for depot in depots))
            self._known[key] = [step for exchange in exchanges for step in self.of(exchange)]
        return self._known[key]

    def omits_depots(self, request: Request, action: Action) -> bool:
        return len(self._depots) > _MOST_DEPOTS and named_ends(request, action) is None


class Moves:
    """Exchanges are added only for the requests in `incomplete`, and only for boxes that have none."""

    def __init__(
        self, options: Options, incomplete: Collection[str], truck: Truck, load: Sequence[Aboard], steps: Steps
    ) -> None:
        self.is_exhaustive = True
        self._truck, self._steps, self._incomplete = truck, steps, incomplete
        self.given = [[step for stop in ways for step in steps.of(stop)] for ways in options]
        self._requests = [ways[0].request for ways in options]
        self._types = [[way.type for way in ways if isinstance(way, Activity)] for ways in options]
        self._positions = {self._requests[at].id: at for at, types in enumerate(self._types) if types}
        for position, box in enumerate(load, -len(load)):
            self._requests.append(box.request)
            if not box.outbound:
                self._positions[box.request.id] = position
        # A box whose request is not among the stops can never be delivered, which the check reports.
        held = (box for box in load if box.request.id in self._positions)
        self.first = State(
            0, tuple(sorted(Held(self._positions[b.request.id], b.type, b.content, b.outbound) for b in held))
        )
        self._exchanged = {(way.request.id, way.action) for way, *_ in options if isinstance(way, Exchange)}
        self._known: dict[State, list[tuple[Sequence[Step], State]]] = {}
        self._fitting: dict[tuple[Held, ...], bool] = {(): True}

    def after(self, state: State) -> list[tuple[Sequence[Step], State]]:
        """Each state that may follow, with the steps that lead there."""
        if state not in self._known:
            moves = (*self._given_moves(state), *self._added_hand_ins(state), *self._added_takes(state))
            self._known[state] = [(steps, after) for steps, after in moves if steps and self._fits(after.load)]
        return self._known[state]

    def all_ways(self, most: int) -> list[tuple[Activity | Exchange, ...]] | None:
        """Every sequence of stops that keeps the rules on boxes. None if there may be more than `most`."""
        ways: list[tuple[Activity | Exchange, ...]] = []
        begun: list[tuple[State, tuple[Activity | Exchange, ...]]] = [(self.first, ())]
        for _ in range(most * _STEPS_PER_WAY):
            state, stops = begun.pop()
            ways += [stops] if state == State(len(self.given), ()) else []
            begun += [(after, (*stops, step.stop)) for steps, after in self.after(state) for step in steps]
            if not begun:
                return ways if len(ways) <= most else None
        return None

    def _given_moves(self, state: State) -> Iterator[tuple[Sequence[Step], State]]:
        at, load = state
        for step in self.given[at] if at < len(self.given) else ():
            loads = (
                self._loads_after_serving(step.stop, at, load)
                if isinstance(step.stop, Activity)
                else self._loads_after_exchange(step.stop, at, load)
            )
            yield from (([step], State(at + 1, after)) for after in loads)

    def _loads_after_serving(self, stop: Activity, at: int, load: tuple[Held, ...]) -> Iterator[tuple[Held, ...]]:
        kind = REQUEST_TYPES[stop.type]
        gained = (Held(at, stop.type, kind.gets, False),) if kind.gets else ()
        if own := [box for box in load if box.position == at]:
            # A box that the truck starts with suits every type that needs such a box.
            suited = (b for b in own if b.content == kind.gives and (b.type == stop.type or b in self.first.load))
            yield from (_changed(load, box, gained) for box in suited)
        elif kind.gives is None:
            yield _changed(load, None, gained)
        elif kind.gives == "empty":
            spare = (box for box in load if box.content == "empty" and not box.outbound)
            pool = pool_of(stop.request)
            yield from (_changed(load, box, gained) for box in spare if pool_of(self._requests[box.position]) == pool)

    def _loads_after_exchange(self, stop: Exchange, at: int, load: tuple[Held, ...]) -> Iterator[tuple[Held, ...]]:
        served = self._positions.get(stop.request.id)
        if served is None:
            return
        own = [box for box in load if box.position == served]
        if stop.action == "hand-in":
            yield from (_changed(load, box) for box in own if box.content == stop.content and not box.outbound)
        elif served > at and not own:
            types = (code for code in self._types[served] if REQUEST_TYPES[code].gives == stop.content)
            yield from (_changed(load, None, (Held(served, code, stop.content, True),)) for code in types)

    def _added_hand_ins(self, state: State) -> Iterator[tuple[Sequence[Step], State]]:
        for box in state.load:
            if not box.outbound:
                steps = self._addable(self._requests[box.position], "hand-in", box.content)
                yield steps, State(state.position, _changed(state.load, box))

    def _added_takes(self, state: State) -> Iterator[tuple[Sequence[Step], State]]:
        """A box may be taken early, for as long as it leaves room for the boxes of the stops in between."""
        at, load = state
        room = self._truck.slots
        for later in range(at, len(self.given)):
            if later > at + _MOST_AHEAD:
                self.is_exhaustive = False
                return
            request, types = self._requests[later], self._types[later]
            if slots_for(request.size) <= room and all(box.position != later for box in load):
                for code in types:
                    if content := REQUEST_TYPES[code].gives:
                        after = State(at, _changed(load, None, (Held(later, code, content, True),)))
                        yield self._addable(request, "take", content), after
            passing = sum(slots_for(self._requests[box.position].size) for box in load if box.position > later)
            room = min(room, self._truck.slots - passing - slots_for(request.size) * ("VISIT" not in types))
            if room <= 0:
                return

    def _addable(self, request: Request, action: Action, content: Content) -> Sequence[Step]:
        if request.id not in self._incomplete or (request.id, action) in self._exchanged:
            return ()
        if self._steps.omits_depots(request, action):
            self.is_exhaustive = False
        return self._steps.exchanging(request, action, content)

    def _fits(self, load: tuple[Held, ...]) -> bool:
        if load not in self._fitting:
            weight = sum(self._requests[box.position].weight for box in load if box.content != "empty")
            faults = load_faults([self._box(box) for box in load], self._truck.slots)
            self._fitting[load] = not is_too_heavy(weight, self._truck) and not faults
        return self._fitting[load]

    def _box(self, box: Held) -> Box:
        request, special = self._requests[box.position], REQUEST_TYPES[box.type].special
        return Box._of_valid(
            content=box.content, size=request.size, line=None, special=special, request=request.id, equipment=None
        )


def _changed(load: tuple[Held, ...], without: Held | None, gained: tuple[Held, ...] = ()) -> tuple[Held, ...]:
    return tuple(sorted([*(box for box in load if box is not without), *gained]))
