"""What the day would cost with no planning: a truck out and back for each request."""

from collections.abc import Iterator, Sequence
from itertools import islice, product

from drayage._checking.ends import exchanges_for
from drayage._checking.itinerary import Activity, Exchange, Itinerary
from drayage._checking.route import check_route
from drayage._checking.schedule import scheduler_for
from drayage._model.fields import FrozenDict
from drayage._model.problem import Problem
from drayage._model.request import Request
from drayage._model.request_types import REQUEST_TYPES
from drayage._report.hours import has_hours

# The saving is left out beyond this many single trips, because trying them would delay the plan by seconds.
_MOST_TRIALS = 30_000
# A trip with a start, a window or breaks to choose takes about this many times as long to try.
_TRIALS_A_CHOICE = 4

_NAMELESS = {"name": None, "count": None, "details": FrozenDict[str]()}

_Trip = tuple[Activity | Exchange, ...]


def cost_one_by_one(problem: Problem, requests: Sequence[Request]) -> float | None:
    """Each request goes on its cheapest kind of truck, in its cheapest way and by its cheapest ends.

    That may take more trucks than there are. None if a request cannot be served alone, or there is too much to try.
    None too if a truck is under way: its boxes and its way home have no single trips to compare with.
    """
    if any(truck.under_way for truck in problem.fleet):
        return None
    # The drivers of a roster mostly differ in their names alone, and one of each sort is enough to try.
    sorts = ((truck.model_copy(update=_NAMELESS), kind) for kind, truck in enumerate(problem.fleet) if truck.count != 0)
    kinds = list(dict(sorts).values())
    depots = [site.id for site in problem.sites if site.depot]
    trips: list[list[_Trip]] = []
    trials_left = _MOST_TRIALS
    for request in requests:
        trips.append(list(islice(_single_trips(problem, request, depots), _MOST_TRIALS + 1)))
        effort = sum(_TRIALS_A_CHOICE if request.windows or has_hours(problem.fleet[kind]) else 1 for kind in kinds)
        # A request has few ways, but its ends multiply, so on a network day each of its trips counts.
        trials_left -= effort * (1 if problem.port else len(trips[-1]))
        if trials_left < 0:
            return None
    # Sampling is switched off, because it is slow and does not change a route's cost.
    scheduler = scheduler_for(problem.model_copy(update={"risk": problem.risk.replace(samples=0)}))
    total = 0.0
    for own in trips:
        trials = (check_route(problem, Itinerary(kind, trip), scheduler) for kind in kinds for trip in own)
        cheapest = min((trial.cost for trial in trials if not trial.violations), default=None)
        if cheapest is None:
            return None
        total += cheapest
    return total


def _single_trips(problem: Problem, request: Request, depots: list[str]) -> Iterator[_Trip]:
    for way in request.ways():
        kind = REQUEST_TYPES[way]
        steps: list[Sequence[Activity | Exchange]] = [[Activity(request, way)]]
        if problem.port is None and kind.gives:
            steps.insert(0, exchanges_for(request, "take", kind.gives, depots))
        if problem.port is None and kind.gets:
            steps.append(exchanges_for(request, "hand-in", kind.gets, depots))
        yield from product(*steps)
