"""Says which windows and which limits of a driver can no longer be kept."""

from collections.abc import Iterator, Mapping, Sequence

from drayage._checking.ends import described, timing_at
from drayage._checking.itinerary import Exchange
from drayage._model.end import listed
from drayage._model.plan import Route, Stop
from drayage._model.request import Request, windows_of
from drayage._model.site import Site
from drayage._model.times import TOLERANCE, format_apart
from drayage._model.truck import Truck


def title_of(index: int, route: Route, word: str = "truck") -> str:
    """As the outputs call the truck."""
    return f"{route.driver} (truck {index + 1})" if route.driver else f"{word} {index + 1}"


def late_stops(
    stops: Sequence[Stop], requests: Mapping[str, Request], sites: Mapping[str, Site]
) -> Iterator[tuple[str, str]]:
    """The id of the request and the words, for each stop that starts after its window."""
    for stop in stops:
        request, start = requests.get(stop.request or (stop.box and stop.box.request) or ""), stop.start or 0.0
        if request is None or stop.site is None or stop.site not in sites:
            continue
        if stop.action and stop.box:
            exchange = Exchange(request, stop.action, stop.box.content, stop.site, stop.choice)
            timing = timing_at(exchange, sites[stop.site])
            doing, windows = described(exchange), [(timing.earliest, timing.latest)]
        else:
            doing, windows = f"its stop at {stop.site}", windows_of(request)
        closed = [closes for opens, closes in windows if opens <= start + TOLERANCE]
        if closed and start > max(closed) + TOLERANCE:
            yield (
                request.id,
                "{} starts at {}, and the window closes {}".format(doing, *format_apart(start, max(closed))),
            )


def places_of(request: Request) -> str:
    return " or ".join(dict.fromkeys(end.site for end in listed(request.destination))) or "a depot"


def overtime(truck: Truck, left: float, end: float, driving: float, driven: float) -> Iterator[tuple[str, str]]:
    """The rule and a phrase for each limit that a truck's day passes. `driven` is the most driving between breaks."""
    if truck.end is not None and end > truck.end + TOLERANCE:
        yield "shift", "ends its day at {}, and its shift ends {}".format(*format_apart(end, truck.end))
    for rule, doing, used, limit in (
        ("max_duration", "is on duty", end - left, truck.max_duration),
        ("max_driving", "drives", driving, truck.max_driving),
        ("breaks", "drives without a break", driven, truck.breaks.after if truck.breaks else None),
    ):
        if limit is not None and used > limit + TOLERANCE:
            yield rule, f"{doing} for {used:,.1f} minutes, and the limit is {limit:,.1f}"
