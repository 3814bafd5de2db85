"""A route reduced to what decides its times."""

import itertools
import math
from collections.abc import Mapping
from typing import NamedTuple

from drayage._checking.ends import timing_at
from drayage._checking.hours import Hours, has_hours, hours_of
from drayage._checking.itinerary import Exchange, Itinerary, Timing, timing_of
from drayage._model.problem import Problem
from drayage._model.roads import Roads
from drayage._traffic.walk import Breaks, Walk


class Journey(NamedTuple):
    """The truck leaves `origin` at `start`. The last of `timings` is the end of the route, and has the shift's end."""

    origin: str
    start: float
    timings: tuple[Timing, ...]
    turns: tuple[float, ...]
    """The minutes after each stop's service: the site's turn after the last exchange of a call, and otherwise 0."""
    ending: str
    """How a message says that the route has ended, such as "back at the port"."""
    hours: Hours | None = None
    """None if only its shift binds the truck's time."""
    breaks: frozenset[int] = frozenset()
    """The positions of the stops that follow a break."""

    def sites(self) -> list[str]:
        return [self.origin, *(timing.site for timing in self.timings)]

    def pause_before(self, position: int) -> float:
        return self.hours.break_minutes if self.hours and position in self.breaks else 0.0

    def service(self) -> float:
        """The minutes of service and turns."""
        return sum(timing.service for timing in self.timings) + sum(self.turns)

    def is_ended_by_duty(self) -> bool:
        """Whether the limit on duty comes before the end of the shift."""
        return self.hours is not None and self.start + self.hours.max_duration < self.timings[-1].latest

    def as_a_law_sees_it(self) -> list[Timing]:
        """The stops under uncertain travel, where the limit on duty is a window.

        To be served at 10:00 after a break of 30 minutes is to be there at 09:30 and to stay that much longer.
        """
        stops = self._with_turns()
        for position in self.breaks:
            (site, service, earliest, latest, epsilon), pause = stops[position], self.pause_before(position)
            stops[position] = Timing(site, service + pause, earliest - pause, latest - pause, epsilon)
        if self.hours and self.is_ended_by_duty():
            stops[-1] = stops[-1]._replace(latest=self.start + self.hours.max_duration)
        return stops

    def walk(self, index: Mapping[str, int]) -> Walk:
        """`index` finds a site's position by its id."""
        stops = [(index[stop.site], *stop[1:]) for stop in (Timing(self.origin), *self._with_turns())]
        if (hours := self.hours) is None:
            return Walk(stops)
        rule = Breaks(hours.break_after, hours.break_minutes, hours.driven) if hours.break_after < math.inf else None
        return Walk(stops, sorted(self.breaks), hours.max_duration, hours.max_driving, rule)

    def _with_turns(self) -> list[Timing]:
        """A turn counts as service, because a leg's period is that of the moment when the truck leaves."""
        pairs = zip(self.timings, self.turns, strict=True)
        return [timing._replace(service=timing.service + turn) if turn else timing for timing, turn in pairs]


def journey_of(problem: Problem, itinerary: Itinerary, index: Mapping[str, int]) -> Journey:
    """`index` finds a site's position by its id. The itinerary must have only stops of this kind of day."""
    truck = problem.fleet[itinerary.fleet]
    origin = problem.port or truck.home
    assert origin is not None
    timings, turns = [], []
    for stop, following in itertools.pairwise([*itinerary.activities, None]):
        if isinstance(stop, Exchange):
            site = problem.sites[index[stop.site]]
            timings.append(timing_at(stop, site))
            turns.append(0.0 if isinstance(following, Exchange) and following.site == stop.site else site.turn)
        else:
            timings.append(timing_of(stop) if stop else Timing(origin, truck.turn))
            turns.append(0.0)
    if not truck.returns:
        last, ending = timings[-1].site if timings else origin, "done"
    else:
        last = truck.finish or origin
        ending = "back at the port" if problem.port else f"back at {last}" if last == origin else f"reaching {last}"
    timings.append(Timing(last, latest=math.inf if truck.end is None else truck.end))
    journey = Journey(origin, truck.start, tuple(timings), (*turns, 0.0), ending)
    if not has_hours(truck):
        return journey
    start = truck.start if itinerary.start is None else itinerary.start
    breaks = itinerary.breaks if itinerary.breaks and truck.breaks else frozenset()
    return journey._replace(start=start, hours=hours_of(truck), breaks=breaks)


def legs_of(journey: Journey, roads: Roads) -> list[float]:
    """The minutes of each leg under fixed travel times. Without a road they are infinite."""
    return roads.along([roads.index[site] for site in journey.sites()])
