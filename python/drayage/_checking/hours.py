"""A driver's hours, as sums that are made stop by stop. They round exactly as those of the search do."""

import math
from collections.abc import Iterable
from typing import NamedTuple, Self

from drayage._model.times import TOLERANCE
from drayage._model.truck import DEPARTURE_STEP, Truck, last_start_of

ROUNDING = 1e-10
"""Times that are closer than this differ by rounding alone."""


class Clock(NamedTuple):
    """A route up to some stop, for all the times at which the truck may leave."""

    done: float
    """The earliest time at which the stop is done."""
    last_start: float
    """The latest departure that keeps the windows so far."""
    last_done: float
    """When the stop is done after that departure."""
    since: float
    """The driving since the last break."""
    driving: float = 0.0
    waiting: float = 0.0
    """The least waiting, with the breaks."""
    breaks: int = 0
    overdue: int = 0
    """How often a stop was reached after too much driving without a break."""
    misses: int = 0
    """How many windows and limits were not kept."""

    def duration(self) -> float:
        """The least time since leaving."""
        return self.last_done - self.last_start

    def is_ahead_of(self, other: "Clock") -> bool:
        """Whether the same further stops keep every window and break after this, and make a day that is no longer."""
        return (
            self.done <= other.done
            and self.since <= other.since
            and self.last_done <= other.last_done
            and self.last_start >= other.last_start
            and (self.overdue, self.misses) <= (other.overdue, other.misses)
        )


class Hours(NamedTuple):
    """A truck's limits on time. One that it does not have is infinite."""

    start: float
    latest_start: float
    end: float
    max_duration: float
    max_driving: float
    break_after: float
    break_minutes: float
    driven: float
    returns: bool

    @property
    def has_free_start(self) -> bool:
        return self.latest_start > self.start

    def leaving_at(self, start: float) -> Self:
        return self._replace(start=start, latest_start=start)

    def last_departure(self) -> float:
        return max(self.start, min(self.latest_start, self.end))

    def step_before(self, time: float) -> float:
        """The last time up to this one at which the truck may leave under uncertain travel."""
        return self.start + DEPARTURE_STEP * ((time - self.start + TOLERANCE) // DEPARTURE_STEP)

    def first(self) -> Clock:
        last = self.last_departure()
        return Clock(self.start, last, last, self.driven)

    def after(
        self, clock: Clock, turn: float, leg: float, rests: bool, service: float, earliest: float, latest: float
    ) -> Clock:
        """Spends the `turn` of the call before, drives the `leg`, takes a break if it `rests`, and makes the stop."""
        pause = self.break_minutes if rests else 0.0
        minutes, since = (turn + leg) + pause, clock.since + leg
        begun, last_ready = max(clock.done + minutes, earliest), clock.last_done + minutes
        last_begun, cap = max(last_ready, earliest), max(latest, begun)
        return Clock(
            begun + service,
            clock.last_start - max(last_begun - cap, 0.0),
            min(last_begun, cap) + service,
            0.0 if rests else since,
            clock.driving + leg,
            clock.waiting + (last_begun - last_ready) + pause,
            clock.breaks + rests,
            clock.overdue + (since > self.break_after + TOLERANCE),
            clock.misses + (begun > latest + TOLERANCE),
        )

    def at_the_end(self, clock: Clock, turn: float, leg: float) -> Clock:
        """Drives to the finish, and counts the limits on the whole day."""
        last = self.after(clock, turn, leg, False, 0.0, -math.inf, self.end)
        misses = last.misses + self.is_too_long(last) + (last.driving > self.max_driving + TOLERANCE)
        return last._replace(misses=misses, overdue=last.overdue if self.returns else clock.overdue)

    def is_too_long(self, clock: Clock) -> bool:
        if self.has_free_start:
            return clock.duration() > self.max_duration + TOLERANCE
        return clock.done > (self.start + self.max_duration) + TOLERANCE

    def best_start(self, clock: Clock) -> float:
        """The earliest departure that gives the least duration."""
        start = clock.last_start - (clock.last_done - clock.done)
        return start if start > self.start + ROUNDING else self.start

    def rests(self, legs: Iterable[float] | None = None) -> tuple[bool, ...]:
        """Whether a break is worth trying at a stop. It never is if all `legs` can be driven without one."""
        driving = math.inf if legs is None else self.driven + sum(legs)
        return (False, True) if driving >= self.break_after < math.inf else (False,)


def has_hours(truck: Truck) -> bool:
    """Whether more than its shift binds the truck's time."""
    has_limit = truck.max_duration is not None or truck.max_driving is not None or truck.breaks is not None
    return has_limit or last_start_of(truck) > truck.start


def hours_of(truck: Truck) -> Hours:
    return Hours(
        start=truck.start,
        latest_start=last_start_of(truck),
        end=math.inf if truck.end is None else truck.end,
        max_duration=math.inf if truck.max_duration is None else truck.max_duration,
        max_driving=math.inf if truck.max_driving is None else truck.max_driving,
        break_after=truck.breaks.after if truck.breaks else math.inf,
        break_minutes=truck.breaks.minutes if truck.breaks else 0.0,
        driven=truck.under_way.driven if truck.under_way else 0.0,
        returns=truck.returns,
    )
