"""Chooses the start, the breaks and the windows that an itinerary leaves open."""

import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

from drayage._checking.hours import ROUNDING, Clock, Hours, has_hours, hours_of
from drayage._checking.itinerary import (
    Activity,
    Exchange,
    Itinerary,
    Timing,
    has_open_window,
    in_each_window,
    timing_of,
)
from drayage._checking.journey import Journey, journey_of, legs_of
from drayage._checking.schedule import Scheduler
from drayage._checking.uncertain import UncertainScheduler
from drayage._checking.uncertain_choices import best_accepted
from drayage._model.problem import Problem
from drayage._model.times import TOLERANCE


class _Choice(NamedTuple):
    """A way to have made the stops up to one."""

    clock: Clock
    stop: Activity | Exchange | None = None
    rests: bool = False
    before: "_Choice | None" = None


def decided(problem: Problem, itinerary: Itinerary, scheduler: Scheduler) -> Itinerary:
    """Picks the cheapest valid choice, then the shortest day, the fewest breaks and the earliest start.

    If no choice is valid, it takes the breaks that are due and otherwise breaks the fewest rules. The itinerary must
    have only stops of this kind of day.
    """
    is_open = has_hours(problem.fleet[itinerary.fleet]) and (itinerary.start is None or itinerary.breaks is None)
    if not is_open and not any(map(has_open_window, itinerary.activities)):
        return itinerary
    if not isinstance(scheduler, UncertainScheduler):
        return _at_fixed_times(problem, itinerary, scheduler)
    return best_accepted(problem, itinerary, scheduler) or _least_risky(problem, itinerary, scheduler)


def _least_risky(problem: Problem, itinerary: Itinerary, scheduler: Scheduler) -> Itinerary:
    """The best choice for mean times, or the same from the first start, whichever shows less that is wrong."""

    def faultiness(choice: Itinerary) -> tuple[int, float]:
        schedule = scheduler(journey_of(problem, choice, scheduler.roads.index))
        return len(schedule.breaches), schedule.risk or 0.0

    guess, hours = _at_fixed_times(problem, itinerary, scheduler), hours_of(problem.fleet[itinerary.fleet])
    if itinerary.start is not None or guess.start is None:
        return guess
    return min((guess._replace(start=start) for start in (hours.start, hours.step_before(guess.start))), key=faultiness)


def _at_fixed_times(problem: Problem, itinerary: Itinerary, scheduler: Scheduler) -> Itinerary:
    journey = journey_of(problem, itinerary, scheduler.roads.index)
    hours = hours_of(problem.fleet[itinerary.fleet])
    if itinerary.start is not None:
        hours = hours.leaving_at(journey.start)
    legs = [0.0 if leg == math.inf else leg for leg in legs_of(journey, scheduler.roads)]
    ended = _ended(itinerary, journey, legs, hours, False) or _ended(itinerary, journey, legs, hours, True)

    # The choices differ in waiting alone, so the shortest day is also the cheapest.
    fewest = min((choice.clock.overdue, choice.clock.misses) for choice in ended)
    ended = [choice for choice in ended if (choice.clock.overdue, choice.clock.misses) == fewest]
    shortest = min(choice.clock.duration() for choice in ended) + ROUNDING
    ended = [choice for choice in ended if choice.clock.duration() <= shortest]
    best = min(ended, key=lambda choice: (choice.clock.breaks, hours.best_start(choice.clock)))

    made, choice = [], best
    while choice.before:
        made.append(choice)
        choice = choice.before
    made.reverse()
    breaks = frozenset(position for position, choice in enumerate(made) if choice.rests)
    return Itinerary(itinerary.fleet, tuple(choice.stop for choice in made), hours.best_start(best.clock), breaks)


def _ended(
    itinerary: Itinerary, journey: Journey, legs: Sequence[float], hours: Hours, is_lenient: bool
) -> list[_Choice]:
    """The undominated ways to make all stops. Unless it `is_lenient`, only those that keep every rule on time."""

    def kept(choices: list[_Choice]) -> list[_Choice]:
        return choices if is_lenient else [c for c in choices if not (c.clock.overdue or c.clock.misses)]

    choices, turns, either = [_Choice(hours.first())], (0.0, *journey.turns), hours.rests(legs)
    for at, stop in enumerate(itinerary.activities):
        ways = in_each_window(stop) if isinstance(stop, Activity) else [stop]
        timings = [timing_of(way) if isinstance(way, Activity) else journey.timings[at] for way in ways]
        longer = []
        for choice, rests in itertools.product(
            choices, either if itinerary.breaks is None else [at in itinerary.breaks]
        ):
            minutes = (turns[at] + legs[at]) + (hours.break_minutes if rests else 0.0)
            for way in _worth_trying(timings, choice.clock.done + minutes, choice.clock.last_done + minutes):
                clock = hours.after(choice.clock, turns[at], legs[at], rests, *timings[way][1:4])
                longer.append(_Choice(clock, ways[way], rests, choice))
        choices = _undominated(kept(longer))
    return kept([choice._replace(clock=hours.at_the_end(choice.clock, turns[-2], legs[-1])) for choice in choices])


def _worth_trying(timings: Sequence[Timing], ready: float, last_ready: float) -> list[int]:
    """The windows for a truck that is ready between these times. If all have closed, the last one.

    Waiting for a window is of no use if one that opens sooner is still open at `last_ready`.
    """
    if len(timings) == 1:
        return [0]
    still_open = [way for way, timing in enumerate(timings) if ready <= timing.latest + TOLERANCE]
    opens = min((timings[way].earliest for way in still_open if timings[way].latest >= last_ready), default=math.inf)
    useful = [way for way in still_open if timings[way].earliest <= max(opens, last_ready)]
    return useful or [max(range(len(timings)), key=lambda way: timings[way].latest)]


def _undominated(choices: list[_Choice]) -> list[_Choice]:
    def rank(choice: _Choice) -> tuple[float, ...]:
        clock = choice.clock
        return clock.overdue, clock.misses, clock.breaks, clock.done, clock.last_done, -clock.last_start, clock.since

    kept: list[_Choice] = []
    for choice in sorted(choices, key=rank):
        if not any(rival.clock.is_ahead_of(choice.clock) for rival in kept):
            kept.append(choice)
    return kept
