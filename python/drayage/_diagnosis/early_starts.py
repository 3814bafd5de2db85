"""Notices trucks that are paid to wait, and could have left later."""

import math

from drayage._checking.check import Verdict
from drayage._model.plan import Route
from drayage._model.problem import Problem, costs_of

# The note is given if leaving later saves this share of the cost, and some truck at least these many minutes.
_NOTABLE_SHARE = 0.1
_NOTABLE_MINUTES = 30


def notes_on_starts(problem: Problem, verdict: Verdict) -> tuple[str, ...]:
    saving, minutes = 0.0, []
    for route in verdict.routes:
        truck = problem.fleet[route.fleet]
        if (rate := costs_of(problem, truck).waiting) and truck.latest_start is None and truck.under_way is None:
            minutes.append(_needless_wait(route, truck.breaks.minutes if truck.breaks else 0.0))
            saving += rate * minutes[-1]
    is_notable = max(minutes, default=0) >= _NOTABLE_MINUTES and saving >= _NOTABLE_SHARE * verdict.cost
    if not is_notable:
        return ()
    # A later truck meets other traffic, so then the saving is no promise.
    would = "may" if problem.travel.is_uncertain else "would"
    return (
        f"{saving:,.2f} of the cost is for {sum(minutes):,.0f} minutes of waiting that a later departure "
        f"{would} avoid. To let trucks leave later, give them a latest_start (--latest-start).",
    )


def _needless_wait(route: Route, pause: float) -> float:
    """Each minute by which the truck leaves later is one less of waiting, but its breaks stay."""
    slack = math.inf if route.leave_by is None else route.leave_by - (route.start or 0)
    return min(slack, (route.waiting or 0) - pause * sum(stop.after_break for stop in route.stops))
