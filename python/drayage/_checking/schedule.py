"""When a truck is where."""

import math
from threading import Event
from typing import Protocol

from drayage._checking.journey import Journey
from drayage._checking.sums import running_sum
from drayage._checking.timetable import Schedule, late, never_open, no_road
from drayage._checking.uncertain import UncertainScheduler
from drayage._model.problem import Problem
from drayage._model.roads import Roads
from drayage._model.times import TOLERANCE
from drayage._model.travel_law import TravelLaw
from drayage._traffic.compiled import CompiledTraffic, compile_traffic


class Scheduler(Protocol):
    roads: Roads
    law: TravelLaw | None
    """The law of uncertain travel. None if the times are fixed."""

    def __call__(self, journey: Journey) -> Schedule:
        """Drives from the journey's origin through its stops, to the end of the route."""


class FixedScheduler:
    """Schedules under fixed travel times. A missing road is a breach, and counts as no time."""

    def __init__(self, problem: Problem) -> None:
        self.roads = Roads(problem)
        self.law: TravelLaw | None = None

    def __call__(self, journey: Journey) -> Schedule:
        sites, timings = journey.sites(), journey.timings
        indices = [self.roads.index[site] for site in sites]
        legs: list[float] = self.roads.minutes(indices[:-1], indices[1:]).tolist()
        turns_before = (0.0, *journey.turns[:-1])
        arrivals, starts, breaches = [], [], []
        now, waiting = journey.start, 0.0
        for position, timing in enumerate(timings):
            if legs[position] == math.inf:
                legs[position] = 0.0
                breaches.append(no_road(position, sites[position], timing.site))
            # The search adds a turn to the leg that follows it first, and this sum must round as that one does.
            now += turns_before[position] + legs[position]
            if timing.earliest > timing.latest + TOLERANCE:
                breaches.append(never_open(journey, position))
            elif now > timing.latest + TOLERANCE:
                breaches.append(late(journey, position, now))
            arrivals.append(now)
            starts.append(max(now, timing.earliest))
            waiting += starts[-1] - now
            now = starts[-1] + timing.service
        leave_by = math.inf
        for timing, turn, leg in zip(reversed(timings), reversed(turns_before), reversed(legs), strict=True):
            leave_by = min(leave_by - timing.service, timing.latest) - (turn + leg)
        latest = None if breaches or leave_by == math.inf else max(leave_by, journey.start)
        return Schedule(arrivals, starts, running_sum(legs), waiting, latest, breaches)


def scheduler_for(problem: Problem, traffic: CompiledTraffic | None = None, hurry: Event | None = None) -> Scheduler:
    """Returns the scheduler that suits the problem's travel times.

    A solve passes the `traffic` that it has compiled, so that the sampled days are drawn only once. It sets `hurry`
    when it must end soon. `leave_by` is then the route's start, because confirming a later one takes more sampling.
    """
    if not problem.travel.is_uncertain:
        return FixedScheduler(problem)
    return UncertainScheduler(problem, traffic or compile_traffic(problem), hurry or Event())
