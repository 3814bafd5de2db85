"""A driver's hours, against their limits."""

from typing import NamedTuple

from drayage._model.plan import Route
from drayage._model.truck import Truck
from drayage._report.words import clock, duration


class Hours(NamedTuple):
    """Minutes that are used, and the most that may be."""

    used: float
    limit: float | None

    @property
    def words(self) -> str:
        return " of ".join(duration(minutes) for minutes in self if minutes is not None)

    @property
    def figures(self) -> str:
        """The short form, such as "8:10 of 11:00"."""
        return " of ".join(clock(minutes).removeprefix("0") for minutes in self if minutes is not None)


def has_hours(truck: Truck) -> bool:
    """Whether the truck has a rule on its driver's hours, or a choice of when to leave."""
    return any(rule is not None for rule in (truck.latest_start, truck.max_duration, truck.max_driving, truck.breaks))


def duty_of(route: Route, truck: Truck) -> Hours | None:
    return None if route.start is None or route.end is None else Hours(route.end - route.start, truck.max_duration)


def driving_of(route: Route, truck: Truck) -> Hours | None:
    return None if route.driving is None else Hours(route.driving, truck.max_driving)
