"""Finds the empties that go from one customer straight to another."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from drayage._model.plan import Box, Route


class StreetTurn(NamedTuple):
    """The ids of the request whose empty it was, and of the one that gets it. A port day's empties have no request."""

    giver: str | None
    receiver: str


def street_turns(route: Route) -> Iterator[StreetTurn]:
    """On a port day, a request gets a customer's empty only when those like it from the port are used up."""
    before = _empties(route.load)
    from_port = before.copy()
    for stop in route.stops:
        after = _empties(stop.load)
        if stop.request is not None:
            for box in before - after:
                if box.request is None and from_port[box]:
                    from_port[box] -= 1
                elif box.request != stop.request:
                    yield StreetTurn(box.request, stop.request)
        elif stop.action is None:
            from_port = after.copy()
        before = after


def _empties(load: Iterable[Box]) -> Counter[Box]:
    return Counter(box for box in load if box.content == "empty")
