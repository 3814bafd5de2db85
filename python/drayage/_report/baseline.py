"""What the plan's trucks would drive without planning: one round trip for each of their orders."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from drayage._checking.ends import exchanges_for
from drayage._model.plan import Action
from drayage._model.problem import Problem
from drayage._model.request import Request
from drayage._model.request_types import REQUEST_TYPES
from drayage._model.roads import Roads
from drayage._report.sheet import Sheet


class Baseline(NamedTuple):
    """Minutes of driving. Both come from one table of times, which has each leg at its quickest time of day."""

    round_trips: float
    planned: float


def baseline_of(problem: Problem, sheets: Sequence[Sheet]) -> Baseline | None:
    """Each truck serves its orders in the plan's sequence and way, but finishes one before it begins the next.

    None if that lacks a road or a place for an empty. None too for a day under way, whose boxes are on board already.
    """
    if any(sheet.truck.under_way or any(call.stop.done for call in sheet.calls) for sheet in sheets):
        return None
    trips = _RoundTrips(problem)
    try:
        round_trips = sum(trips.minutes(list(trips.sites_of(sheet))) for sheet in sheets)
    except _NoPlaceForEmpty:
        return None
    planned = sum(trips.minutes([call.site for call in sheet.calls]) for sheet in sheets)
    return Baseline(round_trips, planned) if 0 < round_trips < math.inf else None


class _NoPlaceForEmpty(Exception):
    """Only a street turn can bring this order its empty, or take it away."""


class _RoundTrips:
    def __init__(self, problem: Problem) -> None:
        self._roads, self._port = Roads(problem), problem.port
        self._depots = [site.id for site in problem.sites if site.depot]

    def minutes(self, sites: Sequence[str]) -> float:
        return sum(self._roads.along([self._roads.index[site] for site in sites]))

    def sites_of(self, sheet: Sheet) -> Iterator[str]:
        """The truck leaves its home and ends its day once, as in the plan, so that those legs save nothing."""
        home = sheet.calls[0].site
        yield home
        is_at_customer, last_origin = False, None
        for site, origin, destination in self._orders_of(sheet):
            # Going from a drop straight to a pickup is planning. Without it, the truck returns to where it set out.
            if origin or is_at_customer:
                yield origin or last_origin or destination or home
            yield site
            if destination:
                yield destination
            is_at_customer, last_origin = destination is None, origin
        if sheet.truck.returns:
            yield sheet.calls[-1].site

    def _orders_of(self, sheet: Sheet) -> Iterator[tuple[str, str | None, str | None]]:
        """Yields each order's site, where its box is taken, and where its box is handed in."""
        used = {(call.request_id, call.stop.action): call.site for call in sheet.calls}
        for call in sheet.calls:
            if (request := call.request) and call.stop.type:
                kind = REQUEST_TYPES[call.stop.type]
                origin = kind.gives and (used.get((request.id, "take")) or self._nearest_end(request, "take"))
                destination = kind.gets and (used.get((request.id, "hand-in")) or self._nearest_end(request, "hand-in"))
                yield call.site, origin, destination

    def _nearest_end(self, request: Request, action: Action) -> str:
        """For a box that the plan has no exchange for: any on a port day, and else the empty of a street turn."""
        if self._port:
            return self._port
        ends = [exchange.site for exchange in exchanges_for(request, action, "empty", self._depots)]
        if not ends:
            raise _NoPlaceForEmpty
        here, there = self._roads.index[request.site], [self._roads.index[end] for end in ends]
        minutes = self._roads.minutes(there, here) if action == "take" else self._roads.minutes(here, there)
        return ends[int(minutes.argmin())]
