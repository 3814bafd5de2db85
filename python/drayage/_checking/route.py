"""Works one route out in full, and lists the rules that it breaks."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from drayage._checking.boxes import load_violations, loads_of
from drayage._checking.choices import decided
from drayage._checking.ends import choice_of, described, end_violations, named_ends
from drayage._checking.exchanges import Followed, follow_boxes
from drayage._checking.itinerary import Activity, Exchange, Itinerary
from drayage._checking.journey import Journey, journey_of
from drayage._checking.limits import limit_violations, without_foreign_stops
from drayage._checking.schedule import Scheduler
from drayage._checking.skills import skill_violations
from drayage._checking.timetable import Schedule
from drayage._checking.violation import Violation
from drayage._model.plan import Route, Stop
from drayage._model.problem import Problem, costs_of
from drayage._model.roads import Roads
from drayage._model.truck import count_of


class CheckedRoute(NamedTuple):
    route: Route
    cost: float
    violations: list[Violation]

    def faultiness(self) -> tuple[int, int]:
        """Ranks the ways to drive one route. Missing skills count first, so that a truck that has them is chosen."""
        return sum(violation.rule == "skills" for violation in self.violations), len(self.violations)


def check_route(problem: Problem, itinerary: Itinerary, scheduler: Scheduler) -> CheckedRoute:
    truck = problem.fleet[itinerary.fleet]
    costs = costs_of(problem, truck)
    itinerary, violations = without_foreign_stops(problem, itinerary)
    violations += [*limit_violations(problem, itinerary), *skill_violations(itinerary.requests(), truck)]
    itinerary = decided(problem, itinerary, scheduler)
    boxes = boxes_of(problem, itinerary, scheduler.roads)
    journey = journey_of(problem, itinerary, scheduler.roads.index)
    schedule = scheduler(journey)
    violations += [*boxes.violations, *_breach_violations(itinerary, schedule)]

    cost = truck.fixed_cost + costs.driving * schedule.driving + costs.waiting * schedule.waiting
    km = km_of(journey, scheduler.roads) if costs.km else None
    if km:
        cost += costs.km * km
    service = journey.service() if costs.service else None
    if service:
        cost += costs.service * service
    route = Route._of_valid(
        fleet=itinerary.fleet,
        cost=cost,
        driving=schedule.driving,
        waiting=schedule.waiting,
        start=journey.start,
        end=schedule.arrivals[-1],
        leave_by=schedule.leave_by,
        load=tuple(boxes.loads[0]),
        stops=tuple(_stops(itinerary, journey, schedule, boxes)),
        risk=schedule.risk,
        sampled_risk=schedule.sampled_risk,
        return_risk=schedule.risks[-1] if schedule.risks else None,
        locked=False,
        km=km,
        service=service,
        driver=truck.name if count_of(truck) == 1 else None,
        delay=None,
        excused=(),
    )
    return CheckedRoute(route, cost, violations)


def km_of(journey: Journey, roads: Roads) -> float:
    """A leg without a distance has no road, which is reported elsewhere. It counts as no distance."""
    sites = [roads.index[site] for site in journey.sites()]
    legs = roads.km(sites[:-1], sites[1:])
    return float(legs[np.isfinite(legs)].sum())


def boxes_of(problem: Problem, itinerary: Itinerary, roads: Roads) -> Followed:
    return _boxes_of_trips(problem, itinerary) if problem.port else _boxes_of_exchanges(problem, itinerary, roads)


def _boxes_of_trips(problem: Problem, itinerary: Itinerary) -> Followed:
    boxes = Followed([], {}, [])
    for trip in itinerary.trips():
        loads = loads_of(trip)
        boxes.violations.extend(load_violations(trip, loads, problem.fleet[itinerary.fleet].slots))
        boxes.loads.extend(loads)
    return boxes


def _boxes_of_exchanges(problem: Problem, itinerary: Itinerary, roads: Roads) -> Followed:
    boxes = follow_boxes(problem, [stop for stop in itinerary.activities if stop], problem.fleet[itinerary.fleet])
    for stop in itinerary.activities:
        if isinstance(stop, Exchange):
            boxes.violations.extend(end_violations(stop, problem.sites[roads.index[stop.site]]))
    return boxes


def _breach_violations(itinerary: Itinerary, schedule: Schedule) -> Iterator[Violation]:
    for position, rule, message in schedule.breaches:
        is_at_stop = position is not None and position < len(itinerary.activities)
        stop = itinerary.activities[position] if position is not None and is_at_stop else None
        if stop is None:
            yield Violation(rule=rule, message=message)
        else:
            doing = f"{described(stop)}, " if isinstance(stop, Exchange) else ""
            yield Violation(rule=rule, message=f"{stop.request.id}: {doing}{message}", request=stop.request.id)


def _stops(itinerary: Itinerary, journey: Journey, schedule: Schedule, boxes: Followed) -> Iterator[Stop]:
    for position, stop in enumerate(itinerary.activities):
        served, exchange = (stop, None) if isinstance(stop, Activity) else (None, stop)
        choice = served.window if served and served.request.windows else None
        if exchange and isinstance(named_ends(exchange.request, exchange.action), tuple):
            choice = choice_of(exchange)
        yield Stop._of_valid(
            request=served.request.id if served else None,
            type=served.type if served else None,
            site=journey.timings[position].site,
            arrival=schedule.arrivals[position],
            start=schedule.starts[position],
            departure=schedule.starts[position] + journey.timings[position].service + journey.turns[position],
            load=tuple(boxes.loads[position + 1]),
            risk=schedule.risks[position] if schedule.risks else None,
            sampled_risk=schedule.sampled_risks[position] if schedule.sampled_risks else None,
            action=exchange.action if exchange else None,
            box=boxes.moved.get(position),
            choice=choice,
            after_break=position in journey.breaks,
            done=False,
        )
