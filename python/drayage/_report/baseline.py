"""What the day would cost with no planning: a truck out and back for each request."""

from collections.abc import Sequence

from drayage._checking.itinerary import Activity, Itinerary
from drayage._checking.route import check_route
from drayage._checking.schedule import scheduler_for
from drayage._model.problem import Problem
from drayage._model.request import Request

# The saving is left out beyond this many single trips, because trying them would delay the plan by seconds.
_MOST_TRIALS = 30_000


def cost_one_by_one(problem: Problem, requests: Sequence[Request]) -> float | None:
    """Each request goes on its cheapest kind of truck, served in its cheapest way, however many trucks that takes.

    None if a request cannot be served alone, or there are too many kinds of truck to try.
    """
    kinds = [kind for kind, truck in enumerate(problem.fleet) if truck.count != 0]
    if len(kinds) * len(requests) > _MOST_TRIALS:
        return None
    # Sampling is switched off, because it is slow and does not change a route's cost.
    scheduler = scheduler_for(problem.model_copy(update={"risk": problem.risk.replace(samples=0)}))
    total = 0.0
    for request in requests:
        trials = (
            check_route(problem, Itinerary(kind, (Activity(request, way),)), scheduler)
            for kind in kinds
            for way in request.ways()
        )
        cheapest = min((trial.cost for trial in trials if not trial.violations), default=None)
        if cheapest is None:
            return None
        total += cheapest
    return total
