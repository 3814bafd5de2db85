"""Simulations and frontiers as lines of text."""

import textwrap
from collections.abc import Iterator, Sequence

from drayage._model.problem import Problem
from drayage._report.columns import Column, lay_out
from drayage._report.risk_limits import law_words, own_limits_words, scope_words
from drayage._report.words import EXCHANGES, counted, percent, visible
from drayage._safety.results import FrontierPoint, Misses, Simulation, StopMisses


def simulation_lines(result: Simulation, width: int, drawn_for: Problem | None = None) -> Iterator[str]:
    """`drawn_for` is the problem whose law the days follow. None if they were observed."""
    rows = []
    for number, route in enumerate(result.routes, 1):
        rows += [_missed(f"Route {number}", "any window", route)]
        rows += [_missed("", name, stop) for stop in route.stops if (name := _name_of(stop))]
        rows += [_missed("", "end of shift", route.end)]
    rows += [_missed("All routes", "any window", result)]
    yield from table_lines(["", "Stop"], ["Missed", "Standard error"], rows, width)
    yield ""
    spreads = [
        ["Cost", *(f"{cost:,.2f}" for cost in result.cost_quantiles.values())],
        ["Worst lateness, min", *(f"{minutes:,.1f}" for minutes in result.lateness_quantiles.values())],
    ]
    yield from table_lines(["Quantile"], [f"{name[1:]}%" for name in result.cost_quantiles], spreads, width)
    yield ""
    yield f"Mean cost {result.cost:,.2f} over {counted(result.days, 'day')}."
    if drawn_for and drawn_for.travel.is_uncertain:
        yield f"The days were drawn under {law_words(drawn_for.risk)}."
    if drawn_for and any(request.epsilon for request in drawn_for.requests):
        yield "Every miss is counted, even at a stop that has its own limit."
    if result.skipped_days:
        yield f"Left out: {counted(result.skipped_days, 'day')} without a reading of every leg."
    if result.unserved:
        yield f"The plan leaves {counted(len(result.unserved), 'request')} unserved; these are not counted as misses."


def frontier_lines(problem: Problem, points: Sequence[FrontierPoint], width: int) -> Iterator[str]:
    rows = [
        [
            "mean times" if point.epsilon is None else f"epsilon {point.epsilon:g}",
            point.plan.status,
            str(len(point.plan.routes)),
            str(len(point.plan.unserved)) if any(other.plan.unserved for other in points) else "",
            f"{point.cost:,.2f}",
            _premium(point, points[0]),
            percent(point.miss_rate),
        ]
        for point in points
    ]
    yield from table_lines(
        ["Planned for", "Status"], ["Trucks", "Unserved", "Cost", "Extra", "Days with a miss"], rows, width
    )
    yield ""
    limits = f"Epsilon limits {scope_words(problem.risk)}, under {law_words(problem.risk)}{own_limits_words(problem)}."
    yield from textwrap.wrap(f"{limits} The last column counts a miss by any route.", width)


def _premium(point: FrontierPoint, base: FrontierPoint) -> str:
    """Returns the extra cost over `base`. It is blank if either plan is partial, as those costs do not compare."""
    are_whole = {point.plan.status, base.plan.status} <= {"optimal", "feasible"}
    return f"{point.cost / base.cost - 1:+.1%}" if are_whole and point is not base and base.cost > 0 else ""


def _name_of(stop: StopMisses) -> str | None:
    """None for a call at the port, which has no window."""
    return f"{EXCHANGES[stop.action]} {stop.box.request} at {stop.site}" if stop.action and stop.box else stop.request


def _missed(route: str, stop: str, misses: Misses) -> list[str]:
    return [route, stop, percent(misses.miss_rate, 2), percent(misses.standard_error, 2)]


def table_lines(words: Sequence[str], numbers: Sequence[str], rows: Sequence[Sequence[str]], width: int) -> list[str]:
    columns = [*(Column(title) for title in words), *(Column(title, right=True) for title in numbers)]
    cells = [[[visible(cell)] if cell else [] for cell in row] for row in rows]
    return [line for lines in lay_out(columns, cells, width) for line in lines]
