"""What a scheduler finds out about a route."""

from typing import NamedTuple

from drayage._checking.journey import Journey
from drayage._model.times import format_apart


class Breach(NamedTuple):
    """A rule that is broken at a stop, or with `position` None by the route as a whole."""

    position: int | None
    rule: str
    message: str


class Schedule(NamedTuple):
    """A route's times and risks. Each list of numbers has an entry for each stop, the return included."""

    arrivals: list[float]
    starts: list[float]
    driving: float
    waiting: float
    leave_by: float | None
    breaches: list[Breach]
    risks: list[float] | None = None
    sampled_risks: list[float] | None = None
    risk: float | None = None
    sampled_risk: float | None = None


def no_road(position: int, origin: str, destination: str) -> Breach:
    return Breach(position, "road", f"there is no road from {origin} to {destination}")


def late(journey: Journey, position: int, arrival: float) -> Breach:
    at, limit = format_apart(arrival, journey.timings[position].latest)
    if position == len(journey.timings) - 1:
        return Breach(position, "shift", f"{journey.ending} at {at}, the shift ends {limit}")
    event = "the break ends" if position in journey.breaks else "arrival"
    return Breach(position, "window", f"{event} {at}, window closes {limit}")


def never_open(journey: Journey, position: int) -> Breach:
    """Only an exchange can have a window that closes before it opens, because two sets of hours bind it."""
    times = format_apart(journey.timings[position].earliest, journey.timings[position].latest)
    message = "its window lies outside the site's hours: it cannot start before {}, and must start by {}"
    return Breach(position, "window", message.format(*times))
