"""Quick figures for single legs, for the search that completes a route with exchanges."""

import bisect
import functools
import math
from collections.abc import Callable

import numpy as np

from drayage._checking.schedule import Scheduler
from drayage._model.costs import Costs
from drayage._model.problem import Problem
from drayage._model.times import TOLERANCE

Pace = Callable[[int, int, float], tuple[float, float]]
"""The minutes and the cost of a leg between two sites, if it begins at a time. Without a road, infinity and 0."""

# Under uncertain travel, routes are tried with each leg these many standard deviations slower than its mean.
_MARGINS = (0.0, 1.0, 2.0, 3.0)
_KEPT_ROWS = 1024


def paces_of(problem: Problem, scheduler: Scheduler, rates: Costs) -> list[Pace]:
    """Fixed times have one pace, which is exact. Those of uncertain travel are guesses."""
    roads, law = scheduler.roads, scheduler.law
    sites = np.arange(len(problem.sites))
    minutes_from = functools.lru_cache(_KEPT_ROWS)(lambda origin: roads.minutes(origin, sites))
    km_from = functools.lru_cache(_KEPT_ROWS)(lambda origin: roads.km(origin, sites))

    def cost(origin: int, destination: int, minutes: float) -> float:
        if minutes == math.inf:
            return 0.0
        return rates.driving * minutes + (rates.km and rates.km * float(km_from(origin).item(destination)))

    if law is None:

        def exact(origin: int, destination: int, _: float) -> tuple[float, float]:
            minutes = minutes_from(origin).item(destination)
            return minutes, cost(origin, destination, minutes)

        return [exact]

    changes = (law.starts[1:] - TOLERANCE).tolist()

    @functools.cache
    def moments(*arc: int) -> tuple[float, float]:
        return float(law.means[arc]), law.spread(*arc)

    def guessed(margin: float, origin: int, destination: int, when: float) -> tuple[float, float]:
        mean, sd = moments(bisect.bisect_right(changes, when), origin, destination)
        return mean + margin * sd, cost(origin, destination, mean)

    return [functools.partial(guessed, margin) for margin in _MARGINS]
