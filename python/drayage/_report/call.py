"""The lines of a driver's sheet."""

from collections.abc import Iterator, Mapping
from itertools import count
from typing import NamedTuple

from drayage._model.plan import Box, Route, Stop
from drayage._model.request import Request
from drayage._model.request_types import REQUEST_TYPES
from drayage._model.site import Site
from drayage._report.exchanges import grouped, terms_of
from drayage._report.risk_limits import beside_limit, limit_words
from drayage._report.street_turns import street_turns
from drayage._report.words import ACTIONS, EXCHANGES, clock, duration, exchanged_words


class Call(NamedTuple):
    """A stop, or one of the route's two ends."""

    stop: Stop
    action: str
    number: int | None = None
    """Counts a truck's requests and its calls for exchanges from 1. The exchanges of one call share a number."""
    request: Request | None = None
    """The request that is served, or whose box is exchanged."""
    earliest: float | None = None
    latest: float | None = None
    """When the window closes. For the end of the route it is the end of the shift, or under uncertain travel of the
    hours on duty if those are up sooner.
    """
    basis: str = ""
    """What sets the window of an exchange or of the route's end, such as an appointment."""
    turn: float = 0
    """The minutes of the site's turn, which the last exchange of a call includes."""
    empty_from: str | None = None
    empty_to: str | None = None
    """On a network day, the other request of a street turn."""
    arrives: bool = True
    leaves: bool = True
    """False where the exchange before, or the one after, is of the same call."""
    break_minutes: float | None = None
    """The length of the break that the driver takes on arriving. None if there is no break."""
    is_break: bool = False
    """Whether this is the line of a break, which is no stop of the plan."""
    progress: str = ""
    """In a plan that was made during the day, "done", or "now" for what the truck is at or driving to."""

    @property
    def times(self) -> tuple[float | None, float | None, float | None]:
        """Arrival, start and departure as a sheet shows them: a truck arrives for a call once, and leaves once."""
        stop = self.stop
        arrives = self.arrives and self.break_minutes is None
        return stop.arrival if arrives else None, stop.start, stop.departure if self.leaves else None

    @property
    def break_end(self) -> float:
        """When the driver is ready for the stop: on arriving, or after the break."""
        return (self.stop.arrival or 0) + (self.break_minutes or 0)

    def break_line(self, load: tuple[Box, ...]) -> "Call":
        """The line for the break before this stop."""
        arrival = self.stop.arrival
        stop = Stop(request=None, site=self.stop.site, arrival=arrival, start=arrival, load=load)
        action = f"break of {duration(self.break_minutes or 0)}, until {clock(self.break_end)}"
        return Call(stop, action, arrives=self.arrives, is_break=True, progress=self.progress)

    @property
    def site(self) -> str:
        return self.stop.site or ""

    @property
    def request_id(self) -> str | None:
        return self.stop.box.request if self.stop.box else self.stop.request

    @property
    def deed(self) -> str:
        """The action, with the box if it is an exchange. The request's id completes it."""
        return f"{self.action} {exchanged_words(self.stop)}" if self.stop.box else self.action

    @property
    def task(self) -> str:
        return f"{self.deed} {self.request_id}" if self.request_id else self.deed

    @property
    def moves_a_load(self) -> bool:
        box, kind = self.stop.box, REQUEST_TYPES.get(self.stop.type or "")
        contents = {box.content} if box else {kind.gives, kind.gets} if kind else set()
        return bool(contents & {"import", "export"})

    @property
    def weight(self) -> float | None:
        """The weight of the loaded box that is moved here, if one is given."""
        return self.request.weight or None if self.request and self.moves_a_load else None

    @property
    def chosen_window(self) -> str:
        """Which of several windows a request uses."""
        windows = self.request.windows if self.request and self.stop.request else None
        return f"window {(self.stop.choice or 0) + 1} of {len(windows)}" if windows and len(windows) > 1 else ""

    @property
    def epsilon(self) -> float | None:
        """The request's own limit on this stop's risk. None if it has none, or the stop cannot be missed."""
        can_be_missed = self.stop.risk is not None and self.latest is not None
        return self.request.epsilon if self.request and can_be_missed else None

    @property
    def risk(self) -> str:
        return beside_limit(self.stop.risk, self.epsilon)

    @property
    def own_limit(self) -> str:
        return f"limit {limit_words(self.epsilon)}" if self.epsilon else ""

    @property
    def street_turn(self) -> str:
        if self.empty_from:
            return f"empty from {self.empty_from}"
        return f"empty goes to {self.empty_to}" if self.empty_to else ""


def calls_of(
    route: Route, requests: Mapping[str, Request], sites: Mapping[str, Site], *, is_network: bool
) -> Iterator[Call]:
    """Yields a line for each stop. Without the requests and the sites, they have no windows and no turns."""
    numbers = count(1)
    turns = list(street_turns(route)) if is_network else []
    givers, receivers = {turn.receiver: turn.giver for turn in turns}, dict(turns)
    for group in grouped(route.stops):
        stop = group[0]
        if stop.action is not None:
            yield from _exchanges(group, next(numbers), requests, sites.get(stop.site or ""))
        elif stop.request is None:
            yield Call(stop, "stand by" if stop.done else "turn at port")
        else:
            kind, request = REQUEST_TYPES.get(stop.type or ""), requests.get(stop.request)
            action = ACTIONS[kind.long_name] if kind else "serve"
            window = _window_of(request, stop.choice) if request else (None, None)
            call = Call(stop, action, next(numbers), request, window[0], window[1])
            yield call._replace(empty_from=givers.get(stop.request), empty_to=receivers.get(stop.request))


def _window_of(request: Request, choice: int | None) -> tuple[float | None, ...]:
    """A faulty plan may choose a window that the request lacks, and then has none."""
    if request.windows is None:
        return request.earliest, request.latest
    return request.windows[choice or 0] if (choice or 0) < len(request.windows) else (None, None)


def _exchanges(stops: list[Stop], number: int, requests: Mapping[str, Request], site: Site | None) -> Iterator[Call]:
    for position, stop in enumerate(stops, 1):
        call = Call(
            stop, EXCHANGES[stop.action or "take"], number, arrives=position == 1, leaves=position == len(stops)
        )
        if site and (request := requests.get(call.request_id or "")):
            earliest, latest, basis = terms_of(stop, request, site)
            turn = site.turn if call.leaves else 0
            if stop.done:
                # On a port day, a truck's first and last calls had no turn.
                turn = min(turn, round((stop.departure or 0) - (stop.start or 0), 6))
            call = call._replace(request=request, earliest=earliest, latest=latest, basis=basis, turn=turn)
        yield call
