"""Works one route out in full, and lists the rules that it breaks."""

from collections.abc import Iterator
from typing import NamedTuple

from drayage._checking.boxes import load_violations, loads_of
from drayage._checking.itinerary import Itinerary, timings_of
from drayage._checking.schedule import Scheduler
from drayage._checking.skills import skill_violations
from drayage._checking.sums import running_sum
from drayage._checking.violation import Violation
from drayage._model.plan import Box, Route, Stop
from drayage._model.problem import Problem
from drayage._model.times import TOLERANCE
from drayage._model.truck import Truck


class CheckedRoute(NamedTuple):
    route: Route
    cost: float
    violations: list[Violation]

    def faultiness(self) -> tuple[int, int]:
        """Ranks the ways to drive one route. Missing skills count first, so that a truck that has them is chosen."""
        return sum(violation.rule == "skills" for violation in self.violations), len(self.violations)


def check_route(problem: Problem, itinerary: Itinerary, scheduler: Scheduler) -> CheckedRoute:
    truck = problem.fleet[itinerary.fleet]
    violations = [*_limit_violations(itinerary, truck), *skill_violations(itinerary.requests(), truck)]
    loads: list[list[Box]] = []
    for trip in itinerary.trips():
        trip_loads = loads_of(trip)
        violations += load_violations(trip, trip_loads, truck.slots)
        loads += trip_loads

    route_timings = list(timings_of(problem, itinerary))
    schedule = scheduler(truck.start, route_timings)
    ids = dict(enumerate(activity.request.id if activity else None for activity in itinerary.activities))
    for position, rule, message in schedule.breaches:
        request = None if position is None else ids.get(position)
        violations.append(
            Violation(rule=rule, message=f"{request}: {message}" if request else message, request=request)
        )

    stops = tuple(
        Stop._of_valid(
            request=ids[position],
            type=activity.type if activity else None,
            site=route_timings[position].site,
            arrival=schedule.arrivals[position],
            start=schedule.starts[position],
            departure=schedule.starts[position] + route_timings[position].service,
            load=tuple(loads[position + 1]),
            risk=schedule.risks[position] if schedule.risks else None,
            sampled_risk=schedule.sampled_risks[position] if schedule.sampled_risks else None,
            action=None,
            box=None,
            choice=None,
        )
        for position, activity in enumerate(itinerary.activities)
    )
    cost = truck.fixed_cost + problem.costs.driving * schedule.driving + problem.costs.waiting * schedule.waiting
    route = Route._of_valid(
        fleet=itinerary.fleet,
        cost=cost,
        driving=schedule.driving,
        waiting=schedule.waiting,
        start=truck.start,
        end=schedule.arrivals[-1],
        leave_by=schedule.leave_by,
        load=tuple(loads[0]),
        stops=stops,
        risk=schedule.risk,
        sampled_risk=schedule.sampled_risk,
        return_risk=schedule.risks[-1] if schedule.risks else None,
        locked=False,
        km=None,
    )
    return CheckedRoute(route, cost, violations)


def _limit_violations(itinerary: Itinerary, truck: Truck) -> Iterator[Violation]:
    trips, stops = itinerary.trips(), len(itinerary.requests())
    if len(trips) > truck.max_trips:
        yield Violation(rule="max_trips", message=f"{len(trips)} trips, and the truck may make {truck.max_trips}")
    if truck.max_stops is not None and stops > truck.max_stops:
        yield Violation(rule="max_stops", message=f"{stops} stops, and the truck may make {truck.max_stops}")
    for number, trip in enumerate(trips, 1):
        if not trip:
            yield Violation(rule="empty_trip", message=f"trip {number} serves no request")
        demand = running_sum(activity.request.demand for activity in trip)
        if truck.capacity is not None and demand > truck.capacity + TOLERANCE:
            message = f"trip {number} has a demand of {demand:.12g}, and the capacity is {truck.capacity:.12g}"
            yield Violation(rule="capacity", message=message)
