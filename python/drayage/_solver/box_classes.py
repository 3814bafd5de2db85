"""Sorts the boxes of a network day into classes, whose members can stand in for each other.

An exchange is a node for each class and each of its ends, however many requests share that class. An empty may be
exchanged or make a street turn, and its request has a way for each.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from drayage._checking.itinerary import Timing
from drayage._model.end import End, listed
from drayage._model.problem import Problem
from drayage._model.request import Request, slots_for
from drayage._model.request_types import REQUEST_TYPES, Content
from drayage._model.times import TOLERANCE
from drayage._solver.openings import Opening
from drayage._solver.ways import (
    EMPTY,
    NOTHING,
    Handling,
    Pool,
    Transfer,
    Way,
    cargo_of,
    pool_of,
    pools_with_street_turns,
    window_numbers,
)

TO_REQUEST, FROM_REQUEST, STREET_TURN = range(3)


class BoxClass(NamedTuple):
    passage: int = TO_REQUEST
    cargo: int = NOTHING
    slots: int = 0
    ends: tuple[Timing, ...] = ()
    """Where and when its boxes can be exchanged, sorted."""
    pool: Pool | None = None
    """Only a street turn depends on the pool. An empty that is taken is of whatever line its request needs."""
    request: str | None = None
    """A box that a truck under way has already taken is a class of its own, with its request's id and no ends."""


NO_BOX = BoxClass()


class ExchangeNode(NamedTuple):
    transfer: Transfer
    timing: Timing


class Places:
    """Says where and when a request's boxes may be exchanged."""

    def __init__(self, problem: Problem) -> None:
        self._sites = {site.id: site for site in problem.sites}
        self._depots = [self._timing(End.model_construct(site=site.id)) for site in problem.sites if site.depot]
        self._usable_depots = _usable(self._depots)

    def timings(self, request: Request, passage: int, content: Content | None) -> list[Timing]:
        """One for each end, in the request's order. A window outside the site's hours closes before it opens."""
        ends = listed(request.origin if passage == TO_REQUEST else request.destination)
        timings = [self._timing(end) for end in ends] or (self._depots if content == "empty" else [])
        return [timing.for_request(request) for timing in timings] if request.epsilon else timings

    def usable(self, request: Request, passage: int, content: Content | None) -> tuple[Timing, ...]:
        timings = self.timings(request, passage, content)
        return self._usable_depots if timings is self._depots else _usable(timings)

    def _timing(self, end: End) -> Timing:
        site = self._sites[end.site]
        earliest = max((time for time in (end.earliest, site.opens) if time is not None), default=-math.inf)
        latest = min((time for time in (end.latest, site.closes) if time is not None), default=math.inf)
        return Timing(site.id, end.service, earliest, latest)


def _usable(timings: list[Timing]) -> tuple[Timing, ...]:
    return tuple(sorted({timing for timing in timings if timing.earliest <= timing.latest + TOLERANCE}))


class BoxClasses:
    """`classes` is indexed by the numbers in the transfers of `ways` and `exchanges`."""

    def __init__(self, places: Places, groups: Sequence[Sequence[Request]], openings: Sequence[Opening]) -> None:
        """The last of `groups` are those of the `openings`."""
        self._brought = {
            group: o.brings_to for group, o in enumerate(openings, len(groups) - len(openings)) if o.brings_to
        }
        self._awaiting = {request.id for request in self._brought.values()}
        self.places, self._turning = places, pools_with_street_turns(groups)
        self._numbers = {NO_BOX: 0}
        self.ways = sorted(way for index, group in enumerate(groups) for way in self._ways(index, group[0]))
        self.classes = list(self._numbers)
        self.exchanges = sorted(
            ExchangeNode(Transfer(0, number) if kind.passage == TO_REQUEST else Transfer(number, 0), timing)
            for number, kind in enumerate(self.classes)
            for timing in kind.ends
        )

    def _ways(self, group: int, request: Request) -> Iterator[Way]:
        if receiver := self._brought.get(group):
            kinds = [REQUEST_TYPES[code] for code in receiver.ways()]
            numbers = {self._choices(receiver, TO_REQUEST, kind.gives, kind.special)[0] for kind in kinds}
            yield from (Way(Handling(), Transfer(0, number), group, request.type) for number in numbers)
            return
        for code in request.ways():
            kind = REQUEST_TYPES[code]
            weight = request.weight if {kind.gives, kind.gets} - {None, "empty"} else 0.0
            for gives in self._choices(request, TO_REQUEST, kind.gives, kind.special):
                for gets in self._choices(request, FROM_REQUEST, kind.gets, kind.special):
                    transfer = Transfer(gives, gets, weight)
                    yield from (Way(Handling(), transfer, group, code, window) for window in window_numbers(request))

    def _choices(self, request: Request, passage: int, content: Content | None, special: bool) -> list[int]:
        """The numbers of the classes that one of the request's boxes may be in."""
        if content is None:
            return [0]
        slots, cargo = slots_for(request.size), cargo_of(content, special)
        if passage == TO_REQUEST and request.id in self._awaiting:
            choices = [BoxClass(passage, cargo, slots, request=request.id)]
        else:
            choices = [BoxClass(passage, cargo, slots, self.places.usable(request, passage, content))]
            if content == "empty" and pool_of(request) in self._turning:
                choices.append(BoxClass(STREET_TURN, EMPTY, slots, pool=pool_of(request)))
        return [self._numbers.setdefault(choice, len(self._numbers)) for choice in choices]
