"""What a truck may do next on a network day, whatever the time. It follows physical boxes, each with its own name."""

import itertools
import math
from typing import NamedTuple

from support.cargo import EXCHANGES, fits, pool
from support.legs import TOLERANCE, at_least, at_most, windows


class Box(NamedTuple):
    content: str
    size: int
    request: int
    is_promised: bool
    """Whether it was taken for its request. If not, it came from there."""


class State(NamedTuple):
    served: int = 0
    """The requests, as bits."""
    load: frozenset = frozenset()


class Step(NamedTuple):
    site: int
    earliest: float
    latest: float
    service: float
    epsilon: float | None
    is_exchange: bool
    stop: dict
    """The step as a plan has it."""


class Moves(dict):
    """For each state of a truck, the steps that it may take, each with the state that follows."""

    def __init__(self, problem, truck):
        self.problem, self.truck, self.requests = problem, truck, problem.requests
        self.sites = {site.id: index for index, site in enumerate(problem.sites)}
        self.ways, self.exchanges = [], {}
        loads = list(itertools.product(*(readings(self.requests, box) for box in _on_board(truck))))
        self.done = sum(1 << box.request for box in loads[0] if not box.is_promised)
        """The requests that were served before the route begins. They count as its own, but not towards its limits."""
        states = (State(self.done, frozenset(load)) for load in loads)
        self.first_states = [state for state in states if self._allows(state)]
        self.exchanges |= {box: list(self._exchanges(box)) for box in loads[0] if not box.is_promised}
        elsewhere = {box.request for other in problem.fleet if other != truck for box in _on_board(other)}
        for index, request in enumerate(self.requests):
            is_allowed = set(request.needs) <= set(truck.skills) and request.id not in elsewhere
            for code, service in request.ways().items() if is_allowed else ():
                site, stop = self.sites[request.site], {"request": request.id, "type": code}
                steps = [
                    Step(site, *times, service, request.epsilon, False, stop | {"choice": n})
                    for n, *times in windows(request)
                ]
                brought, fetched = _boxes(request, index, code)
                self.ways.append((index, steps, brought, fetched))
                self.exchanges |= {box: list(self._exchanges(box)) for box in (brought, fetched) if box}

    def may_end(self, state):
        return not state.load and bool(state.served or self.truck.under_way)

    def __missing__(self, state):
        self[state] = [(step, after) for steps, after in self._moves(state) if self._allows(after) for step in steps]
        return self[state]

    def _moves(self, state):
        served, load = state
        promised = {box.request for box in load if box.is_promised}
        for box, steps in self.exchanges.items():
            if box.is_promised and box.request not in promised and not served >> box.request & 1:
                yield steps, State(served, load | {box})
            elif not box.is_promised and box in load:
                yield steps, State(served, load - {box})
        for index, steps, brought, fetched in self.ways:
            if served >> index & 1:
                continue
            if index in promised:
                usable = [brought] if brought in load else []
            else:
                usable = [box for box in load if self._can_turn(box, brought)] if brought else [None]
            for box in usable:
                yield steps, State(served | 1 << index, (load | {fetched}) - {box, None})

    def _can_turn(self, box, wanted):
        are_empty = box.content == wanted.content == "empty"
        share_a_pool = pool(self.requests[box.request]) == pool(self.requests[wanted.request])
        return are_empty and not box.is_promised and share_a_pool

    def _allows(self, state):
        served, load = state.served & ~self.done, state.load
        if not fits(load, self.truck.slots):
            return False
        # A box that has been taken commits the truck to its request.
        bits = served | sum(1 << box.request for box in load if box.is_promised)
        if bits.bit_count() > at_most(self.truck.max_stops):
            return False
        weight = sum(self.requests[box.request].weight for box in load if box.content != "empty")
        if weight > at_most(self.truck.max_weight) + TOLERANCE:
            return False
        demands = (request.demand for index, request in enumerate(self.requests) if served >> index & 1)
        return self.truck.capacity is None or math.fsum(demands) <= self.truck.capacity + TOLERANCE

    def _exchanges(self, box):
        request = self.requests[box.request]
        given = request.origin if box.is_promised else request.destination
        if given is None:
            ends = [(None, site.id, None, None, 0) for site in self.problem.sites if site.depot]
        else:
            choices = enumerate(given) if isinstance(given, tuple) else [(None, given)]
            ends = [(choice, end.site, end.earliest, end.latest, end.service) for choice, end in choices]
        for choice, name, earliest, latest, service in ends:
            site = self.problem.sites[self.sites[name]]
            window = max(at_least(earliest), at_least(site.opens)), min(at_most(latest), at_most(site.closes))
            stop = {
                "request": None,
                "action": "take" if box.is_promised else "hand-in",
                "site": name,
                "box": {"content": box.content.split()[-1], "size": box.size, "request": request.id},
                "choice": choice,
            }
            yield Step(self.sites[name], *window, service, request.epsilon, True, stop)


def readings(requests, given):
    """What a box on a truck under way may be. The first way of its request that has such a box says where it is bound.

    If it is bound for the stop, any way that brings such a box may still be chosen.
    """
    [index] = [index for index, request in enumerate(requests) if request.id == given.request]
    boxes = [box for code in requests[index].ways() for box in _boxes(requests[index], index, code)]
    alike = [box for box in dict.fromkeys(boxes) if box and box.content.endswith(given.content)]
    return [box for box in alike if box.is_promised] if alike[0].is_promised else alike[:1]


def _on_board(truck):
    return truck.under_way.load if truck.under_way else ()


def _boxes(request, index, code):
    """The box that this way brings to the stop and the one that it takes away. Either may be None."""
    sides = zip(EXCHANGES[code], (True, False), strict=True)
    return [content and Box(content, request.size, index, is_promised) for content, is_promised in sides]
