"""A route reduced to its decisions: which truck, which requests, served how, in what order."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from drayage._model.plan import Action
from drayage._model.request import Request
from drayage._model.request_types import Content


class Activity(NamedTuple):
    request: Request
    type: str
    window: int | None = None
    """The index of the window in the request's `windows`. None leaves the choice to the checker."""


class Exchange(NamedTuple):
    """On a network day, a box is taken for `request`, or the box that came from it is handed in."""

    request: Request
    action: Action
    content: Content
    site: str
    choice: int | None
    """The index of the end in the request's `origin` or `destination`, if that is a list."""


class Itinerary(NamedTuple):
    """A kind of truck and its activities in sequence. None among them is a reload at the port between two trips."""

    fleet: int
    activities: tuple[Activity | Exchange | None, ...]
    start: float | None = None
    """When the truck leaves. None leaves the choice to the checker."""
    breaks: frozenset[int] | None = None
    """The positions of the activities that follow a break. None leaves the choice to the checker."""

    def trips(self) -> list[list[Activity]]:
        trips: list[list[Activity]] = [[]]
        for activity in self.activities:
            if activity is None:
                trips.append([])
            elif isinstance(activity, Activity):
                trips[-1].append(activity)
        return trips

    def requests(self) -> list[Request]:
        """The requests that are served. An exchange serves none."""
        return [activity.request for activity in self.activities if isinstance(activity, Activity)]


class Timing(NamedTuple):
    """A stop reduced to what decides its timing: the site, the minutes of service and the window."""

    site: str
    service: float = 0.0
    earliest: float = -math.inf
    latest: float = math.inf
    epsilon: float = 0.0
    """The window's own limit on risk, or 0 if it has none."""

    def for_request(self, request: Request) -> "Timing":
        """A window that never closes gets no limit, so that it stays equal to those of other requests."""
        return self._replace(epsilon=request.epsilon) if request.epsilon and self.latest < math.inf else self


def timing_of(activity: Activity) -> Timing:
    """While the choice among several windows is open, it has the first."""
    request = activity.request
    earliest, latest = request.windows[activity.window or 0] if request.windows else (request.earliest, request.latest)
    service = request.service if activity.type == request.type else request.ways()[activity.type]
    return Timing(
        request.site, service, -math.inf if earliest is None else earliest, math.inf if latest is None else latest
    ).for_request(request)


def has_open_window(stop: Activity | Exchange | None) -> bool:
    return isinstance(stop, Activity) and stop.window is None and stop.request.windows is not None


def in_each_window(activity: Activity) -> Sequence[Activity]:
    """The activity with each choice of window that it leaves open."""
    if not has_open_window(activity):
        return [activity]
    return [activity._replace(window=window) for window, _ in enumerate(activity.request.windows or ())]
