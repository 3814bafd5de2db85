"""What a driver must know about the boxes that are taken and handed in on a network day."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from drayage._checking.ends import index_of_end, named_ends
from drayage._model.end import End, listed
from drayage._model.plan import Stop
from drayage._model.request import Request
from drayage._model.site import Site

SITE_HOURS = "site hours"


class Terms(NamedTuple):
    """When an exchange may start, and what sets those times, in the trade's words."""

    earliest: float | None
    latest: float | None
    basis: str


def terms_of(stop: Stop, request: Request, site: Site) -> Terms:
    end = _end_of(stop, request) or End(site=site.id)
    earliest = max((time for time in (end.earliest, site.opens) if time is not None), default=None)
    latest = min((time for time in (end.latest, site.closes) if time is not None), default=None)
    opens, closes = earliest is not None and earliest == end.earliest, latest is not None and latest == end.latest
    if not (opens or closes):
        return Terms(earliest, latest, "" if earliest is None and latest is None else SITE_HOURS)
    if end.earliest is not None and end.latest is not None:
        basis = "appointment"
    elif opens:
        basis = "release" if stop.action == "take" else "first receiving"
    else:
        basis = "cut-off"
    return Terms(earliest, latest, basis if closes or latest is None else f"{basis}, closing")


def _end_of(stop: Stop, request: Request) -> End | None:
    """None at a depot that the request does not name, and at a site where the plan has no right to move the box."""
    ends = listed(named_ends(request, stop.action or "take"))
    index = index_of_end(ends, stop.site or "", stop.choice)
    return None if index is None else ends[index]


def grouped(stops: Sequence[Stop]) -> Iterator[list[Stop]]:
    """Yields the exchanges of each call together, and every other stop alone."""
    for (is_call, *_), group in groupby(stops, lambda stop: (stop.action is not None, stop.site, stop.done)):
        row = list(group)
        yield from [row] if is_call else ([stop] for stop in row)
