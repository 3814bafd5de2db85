"""Says which defaults shape the plan of a day that was read from a spreadsheet."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from drayage._files.account import ACCOUNT
from drayage._files.wording import rows_named
from drayage._io.notes import note
from drayage._model.problem import Problem
from drayage._model.request import slots_for
from drayage._model.roads import DEFAULT_DETOUR, DEFAULT_SPEED_KMH
from drayage._model.truck import last_start_of


def note_assumptions(
    problem: Problem, options: Mapping[str, Any], unsized: Sequence[int], untimed: Sequence[int]
) -> None:
    """`unsized` and `untimed` are the rows of the orders that state no size, and no time at the stop."""
    of_orders = [f"a container is 20 ft where no size is given, as in {rows_named(unsized)}"] if unsized else []
    if untimed:
        of_orders.append(f"a stop takes no time where no service is given, as in {rows_named(untimed)}")
    for subject, about, assumed in (
        ("the trucks", ["fleet"], list(_of_trucks(problem, options))),
        ("the orders", ["requests"], of_orders),
        ("travel", ["travel", "sites"], list(_of_travel(problem))),
    ):
        if assumed:
            note(f"Assumed of {subject}: {'; '.join(assumed)}.", *about, log=ACCOUNT)


def _of_trucks(problem: Problem, options: Mapping[str, Any]) -> Iterator[str]:
    trucks = [truck for truck in problem.fleet if truck.count != 0]
    twenties = sum(slots_for(request.size) == 1 and request.type != "VISIT" for request in problem.requests)
    is_port_day = problem.port is not None
    for option, text, holds in (
        ("trucks", "there are as many as needed", [truck.count is None for truck in trucks]),
        ("start", "they start at midnight, 00:00", [last_start_of(truck) == 0 for truck in trucks]),
        ("end", "their day has no end", [truck.end is None and truck.max_duration is None for truck in trucks]),
        ("max_trips", "each makes one trip", [is_port_day and truck.max_trips == 1 for truck in trucks]),
        ("turn", "a call at the port takes no time", [truck.max_trips > 1 and not truck.turn for truck in trucks]),
        ("slots", "two containers of 20 ft may ride together", [twenties > 1 and truck.slots == 2 for truck in trucks]),
    ):
        if any(holds) and option not in options:
            yield f"{text}{'' if all(holds) else ' where the fleet does not say'} (the option {option})"


def _of_travel(problem: Problem) -> Iterator[str]:
    travel = problem.travel
    if travel.minutes is not None or travel.is_uncertain or not problem.sites:
        return
    if problem.sites[0].lat is None:
        pace = "at one unit of x and y a minute"
    else:
        pace = f"times {travel.detour or DEFAULT_DETOUR:g} at {travel.speed_kmh or DEFAULT_SPEED_KMH:g} km/h"
    yield f"straight lines {pace}, not real roads (the option matrix)"
