"""What a scheduler finds out about a route."""

from typing import NamedTuple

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


def late(position: int, arrival: float, latest: float, is_return: bool) -> Breach:
    times = format_apart(arrival, latest)
    if is_return:
        return Breach(position, "shift", "back at the port at {}, the shift ends {}".format(*times))
    return Breach(position, "window", "arrival {}, window closes {}".format(*times))
