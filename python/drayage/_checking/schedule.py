"""When a truck is where."""

import math
from collections.abc import Sequence
from threading import Event
from typing import Protocol

from drayage._checking.hours import Hours
from drayage._checking.journey import Journey, legs_of
from drayage._checking.overtime import clock_of, overtime_breaches, start_breaches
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
        legs, breaches = legs_of(journey, self.roads), []
        if math.inf in legs:
            sites = journey.sites()
            breaches = [no_road(at, sites[at], sites[at + 1]) for at, leg in enumerate(legs) if leg == math.inf]
            legs = [0.0 if leg == math.inf else leg for leg in legs]
        schedule = _driven(journey, legs, journey.start)
        if journey.hours:
            schedule = _within_hours(schedule, journey, legs, journey.hours)
        if breaches or schedule.breaches:
            breaches += schedule.breaches
            breaches.sort(key=lambda breach: len(legs) if breach.position is None else breach.position)
            return schedule._replace(breaches=breaches)
        return schedule._replace(leave_by=_leave_by(journey, legs))


def _driven(journey: Journey, legs: Sequence[float], now: float) -> Schedule:
    arrivals, starts, breaches = [], [], []
    waiting = turn = 0.0
    for position, timing in enumerate(journey.timings):
        # The search adds a turn to the leg that follows it first, and this sum must round as that one does.
        minutes, pause = turn + legs[position], journey.pause_before(position)
        arrivals.append(now + minutes)
        now += minutes + pause
        if timing.earliest > timing.latest + TOLERANCE:
            breaches.append(never_open(journey, position))
        elif now > timing.latest + TOLERANCE:
            breaches.append(late(journey, position, now))
        starts.append(max(now, timing.earliest))
        waiting += starts[-1] - now + pause
        now, turn = starts[-1] + timing.service, journey.turns[position]
    return Schedule(arrivals, starts, running_sum(legs), waiting, None, breaches)


def _within_hours(schedule: Schedule, journey: Journey, legs: Sequence[float], hours: Hours) -> Schedule:
    """The best start is judged by the sums that found it, because driving from it would round differently."""
    breaches, clock = list(start_breaches(journey.start, hours)), clock_of(journey, legs, hours)
    if journey.start != hours.best_start(clock):
        hours = hours.leaving_at(journey.start)
        clock = clock_of(journey, legs, hours)
    elif hours.has_free_start:
        schedule = schedule._replace(waiting=clock.waiting, breaches=_driven(journey, legs, hours.start).breaches)
    return schedule._replace(breaches=[*breaches, *schedule.breaches, *overtime_breaches(journey, legs, hours, clock)])


def _leave_by(journey: Journey, legs: Sequence[float]) -> float | None:
    """With a fixed start, the time on duty runs from that start even if the truck leaves later."""
    hours, turns = journey.hours, (0.0, *journey.turns)
    latest = hours.start + hours.max_duration if hours and not hours.has_free_start else math.inf
    for at, timing in reversed(list(enumerate(journey.timings))):
        latest = min(latest - timing.service, timing.latest) - (turns[at] + legs[at] + journey.pause_before(at))
    if hours and hours.has_free_start:
        latest = min(latest, hours.latest_start)
    return None if latest == math.inf else max(latest, journey.start)


def scheduler_for(problem: Problem, traffic: CompiledTraffic | None = None, hurry: Event | None = None) -> Scheduler:
    """Returns the scheduler that suits the problem's travel times.

    A solve passes the `traffic` that it has compiled, so that the sampled days are drawn only once. It sets `hurry`
    when it must end soon. `leave_by` is then the route's start, because confirming a later one takes more sampling.
    """
    if not problem.travel.is_uncertain:
        return FixedScheduler(problem)
    return UncertainScheduler(problem, traffic or compile_traffic(problem), hurry or Event())
