"""When a truck is where."""

import math
from collections.abc import Sequence
from threading import Event
from typing import Protocol

from drayage._checking.itinerary import Timing
from drayage._checking.sums import running_sum
from drayage._checking.timetable import Schedule, late, no_road
from drayage._checking.uncertain import UncertainScheduler
from drayage._model.problem import Problem
from drayage._model.roads import Roads
from drayage._model.times import TOLERANCE
from drayage._traffic.compiled import CompiledTraffic, compile_traffic


class Scheduler(Protocol):
    def __call__(self, start: float, timings: Sequence[Timing]) -> Schedule:
        """Drives from the port at `start` through the stops, the last of which is the return."""


class FixedScheduler:
    """Schedules under fixed travel times. A missing road is a breach, and counts as no time."""

    def __init__(self, problem: Problem) -> None:
        self._port = problem.port
        self._roads = Roads(problem)

    def __call__(self, start: float, timings: Sequence[Timing]) -> Schedule:
        sites = [self._port, *(timing.site for timing in timings)]
        indices = [self._roads.index[site] for site in sites]
        legs: list[float] = self._roads.minutes(indices[:-1], indices[1:]).tolist()
        arrivals, starts, breaches = [], [], []
        now, waiting = start, 0.0
        for position, timing in enumerate(timings):
            if legs[position] == math.inf:
                legs[position] = 0.0
                breaches.append(no_road(position, sites[position], timing.site))
            now += legs[position]
            if now > timing.latest + TOLERANCE:
                breaches.append(late(position, now, timing.latest, is_return=position == len(timings) - 1))
            arrivals.append(now)
            starts.append(max(now, timing.earliest))
            waiting += starts[-1] - now
            now = starts[-1] + timing.service
        leave_by = math.inf
        for timing, leg in zip(reversed(timings), reversed(legs), strict=True):
            leave_by = min(leave_by - timing.service, timing.latest) - leg
        latest = None if breaches or leave_by == math.inf else max(leave_by, start)
        return Schedule(arrivals, starts, running_sum(legs), waiting, latest, breaches)


def scheduler_for(problem: Problem, traffic: CompiledTraffic | None = None, hurry: Event | None = None) -> Scheduler:
    """Returns the scheduler that suits the problem's travel times.

    A solve passes the `traffic` that it has compiled, so that the sampled days are drawn only once. It sets `hurry`
    when it must end soon. `leave_by` is then the route's start, because confirming a later one takes more sampling.
    """
    if not problem.travel.is_uncertain:
        return FixedScheduler(problem)
    return UncertainScheduler(problem, traffic or compile_traffic(problem), hurry or Event())
