"""Finds the empties that go from one customer straight to another."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from drayage._model.plan import Box, Route


class StreetTurn(NamedTuple):
    """The ids of the request whose empty it was, and of the one that gets it."""

    giver: str
    receiver: str


def street_turns(route: Route) -> Iterator[StreetTurn]:
    """On a port day empties have no names, so of two that are alike, the first to come is the first to leave."""
    collected: list[tuple[Box, str]] = []
    before = Counter(box for box in route.load if box.content == "empty")
    for stop in route.stops:
        after = Counter(box for box in stop.load if box.content == "empty")
        if stop.request is not None:
            for box in before - after:
                if entry := next((entry for entry in collected if entry[0] == box), None):
                    collected.remove(entry)
                    yield StreetTurn(entry[1], stop.request)
            collected += [(box, stop.request) for box in after - before]
        elif stop.action is None:
            collected.clear()
        before = after
