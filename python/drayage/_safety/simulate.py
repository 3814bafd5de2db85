"""Drives a plan on many days and counts what goes wrong."""

from collections.abc import Iterable, Sequence
from typing import Annotated

import numpy as np
from pydantic import Field

from drayage._checking.check import require_problem
from drayage._checking.on_board import carriers_of
from drayage._checking.outline import PlanLike
from drayage._checking.schedule import scheduler_for
from drayage._model.matrix import Floats
from drayage._model.problem import Problem
from drayage._model.record import Record
from drayage._model.risk import Samples, Seed
from drayage._safety.days import Days, Replay, observed_days, sampled_days
from drayage._safety.driven_route import DrivenRoute, drivable_itineraries, miss_rate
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
    routes = [
        DrivenRoute(problem, itinerary, scheduler.roads) for itinerary in drivable_itineraries(problem, plan, scheduler)
    ]
    if replay is False or replay is None:
        return _drive(problem, routes, sampled_days(problem, sampling.samples, sampling.seed), 0, fixed)
    days, skipped = observed_days(problem, replay, [arc for route in routes for arc in route.arcs])
    return _drive(problem, routes, [days], skipped, fixed)


def _drive(
    problem: Problem, routes: Sequence[DrivenRoute], batches: Iterable[Days], skipped: int, fixed: float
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
            **miss_rate(misses, len(cost)),
            "days": len(cost),
            "skipped_days": skipped,
            "cost": cost.mean(),
            "cost_quantiles": _quantiles(cost),
            "lateness_quantiles": _quantiles(np.concatenate(latenesses)),
            "routes": [route.result(len(cost)) for route in routes],
            "unserved": [request.id for request in unserved],
        }
    )


def _quantiles(values: Floats) -> dict[str, float]:
    found = np.percentile(values, _PERCENTILES, method="inverted_cdf")
    return {f"p{percentile}": float(value) for percentile, value in zip(_PERCENTILES, found, strict=True)}
