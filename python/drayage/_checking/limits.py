"""The rules that count a route's stops, trips and demand."""

from collections.abc import Iterator

from drayage._checking.ends import described
from drayage._checking.itinerary import Exchange, Itinerary
from drayage._checking.sums import running_sum
from drayage._checking.violation import Violation
from drayage._model.problem import Problem
from drayage._model.times import TOLERANCE


def without_foreign_stops(problem: Problem, itinerary: Itinerary) -> tuple[Itinerary, list[Violation]]:
    """Leaves out the stops that only the other kind of day has, with a violation for each. That reopens the breaks."""
    kept, violations = [], []
    for stop in itinerary.activities:
        if problem.port and isinstance(stop, Exchange):
            message = f"{stop.request.id}: {described(stop)}, but a port day has no exchanges"
            violations.append(Violation(rule="kind_of_day", message=message, request=stop.request.id))
        elif not problem.port and stop is None:
            message = "a stop with no request and no action is a call at the port, and a network day has no port"
            violations.append(Violation(rule="kind_of_day", message=message))
        else:
            kept.append(stop)
    return Itinerary(itinerary.fleet, tuple(kept)) if violations else itinerary, violations


def limit_violations(problem: Problem, itinerary: Itinerary) -> Iterator[Violation]:
    """A route of a network day counts as one trip."""
    truck, trips = problem.fleet[itinerary.fleet], itinerary.trips()
    if itinerary.breaks and truck.breaks is None:
        yield Violation(rule="breaks", message="the route has a break, and the truck has no rule for breaks")
    if len(trips) > truck.max_trips:
        yield Violation(rule="max_trips", message=f"{len(trips)} trips, and the truck may make {truck.max_trips}")
    if truck.max_stops is not None and (stops := sum(map(len, trips))) > truck.max_stops:
        count = f"{stops} stops" if problem.port else f"{stops} stops at requests"
        yield Violation(rule="max_stops", message=f"{count}, and the truck may make {truck.max_stops}")
    for number, trip in enumerate(trips, 1):
        subject = f"trip {number}" if problem.port else "the route"
        if not trip and truck.under_way is None:
            yield Violation(rule="empty_trip", message=f"{subject} serves no request")
        if truck.capacity is None:
            continue
        demand = running_sum(activity.request.demand for activity in trip)
        if demand > truck.capacity + TOLERANCE:
            message = f"{subject} has a demand of {demand:.12g}, and the capacity is {truck.capacity:.12g}"
            yield Violation(rule="capacity", message=message)
