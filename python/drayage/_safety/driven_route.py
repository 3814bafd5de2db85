"""Drives one route on many days, and counts its misses."""

import itertools
import math
from typing import Any

import numpy as np

from drayage._checking.choices import decided
from drayage._checking.itinerary import Activity, Exchange, Itinerary
from drayage._checking.journey import journey_of
from drayage._checking.limits import limit_violations, without_foreign_stops
from drayage._checking.outline import PlanLike
from drayage._checking.reading import read_itineraries
from drayage._checking.route import boxes_of, km_of
from drayage._checking.schedule import Scheduler
from drayage._errors import Fault, InputError
from drayage._model.matrix import Floats
from drayage._model.problem import Problem, costs_of
from drayage._model.roads import Roads
from drayage._model.times import TOLERANCE
from drayage._safety.days import Days


def drivable_itineraries(problem: Problem, plan: PlanLike, scheduler: Scheduler) -> list[Itinerary]:
    """A route with a missing or a wrong exchange is refused, because its times would say nothing about the real day."""
    itineraries, violations = read_itineraries(problem, plan, scheduler)
    violations = [violation for violation in violations if violation.rule != "undecided"]
    for index, itinerary in enumerate(itineraries):
        if itinerary:
            own, found = without_foreign_stops(problem, itinerary)
            found += [v for v in boxes_of(problem, own, scheduler.roads).violations if v.rule in ("box", "end")]
            found += [v for v in limit_violations(problem, own) if v.rule == "breaks"]
            violations += [violation.replace(route=index) for violation in found]
    if violations:
        raise InputError(Fault("plan", str(violation)) for violation in violations)
    return [decided(problem, itinerary, scheduler) for itinerary in itineraries if itinerary]


class DrivenRoute:
    """Counts the days on which each stop is missed, and those with any miss."""

    def __init__(self, problem: Problem, itinerary: Itinerary, roads: Roads) -> None:
        journey, moved = journey_of(problem, itinerary, roads.index), boxes_of(problem, itinerary, roads).moved
        self.kind, truck = itinerary.fleet, problem.fleet[itinerary.fleet]
        self._journey, self._costs = journey, costs_of(problem, truck)
        self._halts = journey.as_a_law_sees_it()
        self.requests = [stop.request.id if isinstance(stop, Activity) else None for stop in itinerary.activities]
        self.arcs = list(itertools.pairwise(roads.index[site] for site in journey.sites()))
        self._exchanges = {
            position: {"action": stop.action, "site": stop.site, "box": moved[position]}
            for position, stop in enumerate(itinerary.activities)
            if isinstance(stop, Exchange)
        }
        self._sure_cost = truck.fixed_cost + (self._costs.km and self._costs.km * km_of(journey, roads))
        self._sure_cost += self._costs.service * journey.service()
        self._sure_cost += self._costs.waiting * sum(map(journey.pause_before, journey.breaks))
        self._halt_misses, self._misses = [0] * len(self._halts), 0

    def drive(self, days: Days, cost: Floats, lateness: Floats) -> np.ndarray:
        """Adds to each day's cost and raises its lateness. Returns which days have a miss; a missing road is one."""
        now, missed = np.full(days.size, float(self._journey.start)), np.zeros(days.size, dtype=bool)
        cost += self._sure_cost
        for position, (arc, timing) in enumerate(zip(self.arcs, self._halts, strict=True)):
            minutes = days.minutes(*arc, now)
            no_road = np.isinf(minutes)
            minutes = np.where(no_road, 0.0, minutes)
            arrival = now + minutes
            start = np.maximum(arrival, timing.earliest)
            is_late = start > timing.latest + TOLERANCE
            cost += self._costs.driving * minutes + self._costs.waiting * (start - arrival)
            np.maximum(lateness, start - timing.latest, out=lateness, where=is_late)
            self._halt_misses[position] += int((is_late | no_road).sum())
            missed |= is_late | no_road
            now = start + timing.service
        self._misses += int(missed.sum())
        return missed

    def result(self, days: int) -> dict[str, Any]:
        *stops, end = (miss_rate(misses, days) for misses in self._halt_misses)
        stops = [{"request": self.requests[at], **self._exchanges.get(at, {}), **stop} for at, stop in enumerate(stops)]
        return {**miss_rate(self._misses, days), "stops": stops, "end": end}


def miss_rate(misses: int, days: int) -> dict[str, Any]:
    share = misses / days
    return {"miss_rate": share, "standard_error": math.sqrt(share * (1 - share) / days)}
