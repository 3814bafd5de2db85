"""What a truck may do next on a network day, whatever the time. It follows physical boxes, each with its own name."""

import math
from typing import NamedTuple

from support.cargo import EXCHANGES, fits
from support.legs import TOLERANCE, at_least, at_most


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
    is_exchange: bool
    stop: dict
    """The step as a plan has it."""


class Moves(dict):
    """For each state of a truck, the steps that it may take, each with the state that follows."""

    def __init__(self, problem, truck):
        self.problem, self.truck, self.requests = problem, truck, problem.requests
        self.sites = {site.id: index for index, site in enumerate(problem.sites)}
        self.ways, self.exchanges = [], {}
        for index, request in enumerate(self.requests):
            for code, service in request.ways().items() if set(request.needs) <= set(truck.skills) else ():
                window = at_least(request.earliest), at_most(request.latest)
                step = Step(self.sites[request.site], *window, service, False, {"request": request.id, "type": code})
                brought, fetched = (
                    content and Box(content, request.size, index, is_promised)
                    for content, is_promised in zip(EXCHANGES[code], (True, False), strict=True)
                )
                self.ways.append((index, step, brought, fetched))
                self.exchanges |= {box: list(self._exchanges(box)) for box in (brought, fetched) if box}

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
        for index, step, brought, fetched in self.ways:
            if served >> index & 1:
                continue
            if index in promised:
                usable = [brought] if brought in load else []
            else:
                usable = [box for box in load if self._can_turn(box, brought)] if brought else [None]
            for box in usable:
                yield [step], State(served | 1 << index, (load | {fetched}) - {box, None})

    def _can_turn(self, box, wanted):
        are_empty = box.content == wanted.content == "empty"
        share_a_line = self.requests[box.request].line == self.requests[wanted.request].line
        return are_empty and not box.is_promised and box.size == wanted.size and share_a_line

    def _allows(self, state):
        served, load = state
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
            yield Step(self.sites[name], *window, service, True, stop)
