"""Drives a plan on many days and counts what goes wrong."""

import itertools
import math
from collections.abc import Iterable, Sequence
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from drayage._checking.check import require_problem
from drayage._checking.choices import decided
from drayage._checking.itinerary import Activity, Exchange, Itinerary
from drayage._checking.journey import journey_of
from drayage._checking.limits import limit_violations, without_foreign_stops
from drayage._checking.on_board import carriers_of
from drayage._checking.outline import PlanLike
from drayage._checking.reading import read_itineraries
from drayage._checking.route import boxes_of, km_of
from drayage._checking.schedule import Scheduler, scheduler_for
from drayage._errors import Fault, InputError
from drayage._model.matrix import Floats
from drayage._model.problem import Problem, costs_of
from drayage._model.record import Record
from drayage._model.risk import Samples, Seed
from drayage._model.roads import Roads
from drayage._model.times import TOLERANCE
from drayage._safety.days import Days, Replay, observed_days, sampled_days
from drayage._safety.results import Simulation
from drayage._under_way.check import rest_of_record

_PERCENTILES = (5, 50, 90, 95, 99)


class Sampling(Record):
    samples: Annotated[Samples, Field(ge=1)]
    seed: Seed


def simulate(
    problem: Problem, plan: PlanLike, samples: int = 100_000, seed: int = 0, *, replay: Replay = False
) -> Simulation:
    """Drives a plan on `samples` days drawn from the problem's travel times, or on the observed days of `replay`.

    `plan` is anything that `check` takes, and need not keep the risk limit. A late truck still serves the stop, and
    drives on. `replay` is the path of a file of observations, the same inline, or True for the problem's own.

    The start, the breaks and the choices of windows are the plan's on every day. A day longer than `max_duration` is a
    miss at the route's end. `max_driving` and the driving between breaks are not judged.

    Of a plan with a `now`, only the stops that are not done are driven and listed. The cost is the whole day's.
    """
    require_problem(problem)
    sampling = Sampling(samples=samples, seed=seed)
    fixed = 0.0
    if rest := rest_of_record(problem, plan):
        problem, plan, fixed = rest.problem, rest.hints(), rest.cost
    scheduler = scheduler_for(problem.replace(risk=problem.risk.replace(samples=0)))
    routes = [_Route(problem, itinerary, scheduler.roads) for itinerary in _itineraries(problem, plan, scheduler)]
    if replay is False or replay is None:
        return _drive(problem, routes, sampled_days(problem, sampling.samples, sampling.seed), 0, fixed)
    days, skipped = observed_days(problem, replay, [arc for route in routes for arc in route.arcs])
    return _drive(problem, routes, [days], skipped, fixed)


def _itineraries(problem: Problem, plan: PlanLike, scheduler: Scheduler) -> list[Itinerary]:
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


class _Route:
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
        *stops, end = (_rate(misses, days) for misses in self._halt_misses)
        stops = [{"request": self.requests[at], **self._exchanges.get(at, {}), **stop} for at, stop in enumerate(stops)]
        return {**_rate(self._misses, days), "stops": stops, "end": end}


def _drive(
    problem: Problem, routes: Sequence[_Route], batches: Iterable[Days], skipped: int, fixed: float
) -> Simulation:
    """`fixed` is the cost of what is done already."""
    served = {request for route in routes for request in route.requests}
    carriers, kinds = carriers_of(problem), {route.kind for route in routes}
    served |= {name for name, (kind, box) in carriers.items() if kind in kinds and not box.outbound}
    unserved = [request for request in problem.requests if request.id not in served]
    penalties = float(sum(request.penalty or 0 for request in unserved if request.id not in carriers))
    costs, latenesses, misses = [], [], 0
    for days in batches:
        costs.append(np.full(days.size, fixed + penalties))
        latenesses.append(np.zeros(days.size))
        missed = np.zeros(days.size, dtype=bool)
        for route in routes:
            missed |= route.drive(days, costs[-1], latenesses[-1])
        misses += int(missed.sum())
    cost = np.concatenate(costs)
    return Simulation.from_dict(
        {
            **_rate(misses, len(cost)),
            "days": len(cost),
            "skipped_days": skipped,
            "cost": cost.mean(),
            "cost_quantiles": _quantiles(cost),
            "lateness_quantiles": _quantiles(np.concatenate(latenesses)),
            "routes": [route.result(len(cost)) for route in routes],
            "unserved": [request.id for request in unserved],
        }
    )


def _rate(misses: int, days: int) -> dict[str, Any]:
    share = misses / days
    return {"miss_rate": share, "standard_error": math.sqrt(share * (1 - share) / days)}


def _quantiles(values: Floats) -> dict[str, float]:
    found = np.percentile(values, _PERCENTILES, method="inverted_cdf")
    return {f"p{percentile}": float(value) for percentile, value in zip(_PERCENTILES, found, strict=True)}
