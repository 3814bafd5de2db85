"""Gives a network day's routes the exchanges that they lack, as after the other half of a street turn is cancelled."""

from collections.abc import Mapping

from drayage._checking.completion import Completer, Effort
from drayage._checking.exchanges import follow_boxes
from drayage._checking.itinerary import Itinerary
from drayage._checking.reading import best_by_kind
from drayage._checking.schedule import Scheduler
from drayage._checking.violation import Violation
from drayage._model.problem import Problem


def mended(
    problem: Problem, routes: Mapping[int, Itinerary], scheduler: Scheduler, effort: Effort
) -> tuple[dict[int, Itinerary], list[Violation]]:
    """Every stop stays, in its order. A route that cannot be made valid is returned as near to valid as was found.

    The violations name the routes for which that is not settled.
    """
    options = {index: [stop for stop in route.activities if stop] for index, route in routes.items()}
    lacking = {
        index: names
        for index, route in routes.items()
        if (names := _without_their_boxes(follow_boxes(problem, options[index], problem.fleet[route.fleet]).violations))
        and len(options[index]) == len(route.activities)
    }
    completer, found, doubts = Completer(problem, scheduler, effort, len(lacking)), dict(routes), []
    for index, names in lacking.items():
        completions = completer.complete(routes[index].fleet, [[stop] for stop in options[index]], names)
        [found[index]], violations = best_by_kind(problem, [completions], scheduler)
        doubts += [violation.replace(route=index) for violation in violations]
    return found, doubts


def _without_their_boxes(violations: list[Violation]) -> set[str]:
    return {violation.request for violation in violations if violation.rule == "box" and violation.request}
