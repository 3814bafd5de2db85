"""Chooses the start, the breaks and the windows that an itinerary leaves open, under uncertain travel."""

import itertools
import math
from collections.abc import Iterator

from drayage._checking.itinerary import Activity, Itinerary, in_each_window
from drayage._checking.journey import journey_of
from drayage._checking.uncertain import UncertainScheduler
from drayage._model.problem import Problem, costs_of

# No choice dominates another, so they are tried one by one, up to these many.
_MOST_SETS_OF_WINDOWS = 4096
_MOST_SAMPLED = 200
_DIGITS = 7


def best_accepted(problem: Problem, itinerary: Itinerary, scheduler: UncertainScheduler) -> Itinerary | None:
    """The cheapest choice that is accepted, then the shortest day. None if none is found."""
    ways = [in_each_window(stop) if isinstance(stop, Activity) else [stop] for stop in itinerary.activities]
    if math.prod(map(len, ways)) > _MOST_SETS_OF_WINDOWS:
        return None
    with_windows = (itinerary._replace(activities=stops) for stops in itertools.product(*ways))
    timed = (choice for each in with_windows for choice in _timed(problem, each, scheduler))
    for _, choice in sorted(timed, key=lambda pair: pair[0])[:_MOST_SAMPLED]:
        journey = journey_of(problem, choice, scheduler.roads.index)
        if scheduler.core.confirms(journey.start, journey.walk(scheduler.roads.index)):
            return choice
    return None


def _timed(
    problem: Problem, itinerary: Itinerary, scheduler: UncertainScheduler
) -> Iterator[tuple[tuple[float, float], Itinerary]]:
    """The itinerary with each start and each set of breaks that the search would accept, after its cost and length."""
    journey, rates = (
        journey_of(problem, itinerary, scheduler.roads.index),
        costs_of(problem, problem.fleet[itinerary.fleet]),
    )
    latest = journey.hours.last_departure() if journey.hours and itinerary.start is None else journey.start
    walk = journey.walk(scheduler.roads.index)._replace(costs=rates)
    for start, breaks, (driving, waiting) in scheduler.core.timetables(journey.start, latest, walk):
        if itinerary.breaks is None or journey.breaks == frozenset(breaks):
            rank = round(rates.driving * driving + rates.waiting * waiting, _DIGITS), round(driving + waiting, _DIGITS)
            stated = frozenset(breaks) if itinerary.breaks is None else itinerary.breaks
            yield rank, itinerary._replace(start=start, breaks=stated)
