"""Where and when a request's boxes may be taken and handed in, on a network day."""

import math
from collections.abc import Iterable, Iterator

from drayage._checking.itinerary import Exchange, Timing
from drayage._checking.violation import Violation
from drayage._model.end import End, listed
from drayage._model.plan import Action
from drayage._model.request import Request
from drayage._model.request_types import Content
from drayage._model.site import Site

END_KEYS: dict[Action, str] = {"take": "origin", "hand-in": "destination"}


def named_ends(request: Request, action: Action) -> End | tuple[End, ...] | None:
    return request.origin if action == "take" else request.destination


def exchanges_for(request: Request, action: Action, content: Content, depots: Iterable[str]) -> list[Exchange]:
    """Every exchange that may take this box for the request, or hand it in."""
    ends = named_ends(request, action)
    if ends is None:
        return [Exchange(request, action, content, depot, None) for depot in depots if content == "empty"]
    if isinstance(ends, End):
        return [Exchange(request, action, content, ends.site, None)]
    return [Exchange(request, action, content, end.site, choice) for choice, end in enumerate(ends)]


def choice_of(exchange: Exchange) -> int | None:
    return index_of_end(listed(named_ends(exchange.request, exchange.action)), exchange.site, exchange.choice)


def index_of_end(ends: Iterable[End], site: str, choice: int | None) -> int | None:
    """The index of the end that an exchange at this site uses; without a `choice`, of the first there."""
    return next((index for index, end in enumerate(ends) if end.site == site and choice in (None, index)), None)


def timing_at(exchange: Exchange, site: Site) -> Timing:
    """The end's window within the site's hours, which may leave no time at all. The turn is not included."""
    earliest = -math.inf if site.opens is None else site.opens
    latest = math.inf if site.closes is None else site.closes
    if (choice := choice_of(exchange)) is None:
        return Timing(site.id, 0.0, earliest, latest).for_request(exchange.request)
    end = listed(named_ends(exchange.request, exchange.action))[choice]
    earliest = earliest if end.earliest is None else max(earliest, end.earliest)
    latest = latest if end.latest is None else min(latest, end.latest)
    return Timing(site.id, end.service, earliest, latest).for_request(exchange.request)


def end_violations(exchange: Exchange, site: Site) -> Iterator[Violation]:
    if cause := _why_not_there(exchange, site):
        message = f"{exchange.request.id}: {described(exchange)}, but {cause}"
        yield Violation(rule="end", message=message, request=exchange.request.id)


def described(exchange: Exchange) -> str:
    """The exchange in words that follow its request's id: "taking its import at pier-400"."""
    return f"{'taking' if exchange.action == 'take' else 'handing in'} its {exchange.content} at {exchange.site}"


def _why_not_there(exchange: Exchange, site: Site) -> str | None:
    ends, key = listed(named_ends(exchange.request, exchange.action)), END_KEYS[exchange.action]
    if not ends:
        if exchange.content != "empty":
            return f"it has no {key}"
        if not site.depot:
            return f"it has no {key}, and {site.id} is not a depot"
        return None if exchange.choice is None else f"the choice is {exchange.choice}, and it has no {key} to choose"
    if choice_of(exchange) is not None:
        return None
    if exchange.choice is None:
        return f"its {key} is {' or '.join(dict.fromkeys(end.site for end in ends))}"
    if exchange.choice >= len(ends):
        return f"the choice is {exchange.choice}, and the last end of its {key} has the index {len(ends) - 1}"
    return f"the choice is {exchange.choice}, and that end of its {key} is at {ends[exchange.choice].site}"
