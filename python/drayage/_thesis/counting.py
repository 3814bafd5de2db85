"""How many routes there are: by the formula where it holds, and otherwise from a sample."""

import math
import statistics
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import Field

from drayage import _core
from drayage._errors import Fault, InputError, LimitError
from drayage._limits import MAX_COUNTED_STOPS, MAX_COUNTING_SAMPLES, MAX_REQUESTS, enforce
from drayage._model.faults import suggestion
from drayage._model.fields import Count, Table
from drayage._model.problem import Problem
from drayage._model.record import Record
from drayage._model.risk import Seed
from drayage._solver.compiled import Compiled
from drayage._solver.runtime.search import Stopped
from drayage._solver.runtime.supervision import supervise
from drayage._thesis.baseline import AS_PUBLISHED
from drayage._thesis.features import require_thesis_day
from drayage._thesis.formula import longest_route, totals
from drayage._thesis.route_tree import RouteTree
from drayage._thesis.slot_rules import TYPES
from drayage._traffic.compiled import compile_traffic

_REPEATS = 20
# The square of an estimate must still be a float.
_MOST_ESTIMATED = 1e140


@dataclass(frozen=True)
class RouteCount:
    """The number of feasible routes, in both conventions of the thesis' appendix A."""

    routes: int
    """The number of distinct sequences of requests, added up over the kinds of truck."""
    by_start: int | None
    """The thesis' count, which has a sequence once for each starting load that can drive it. It is None if the day's
    rules for slots are not those of the thesis.
    """
    summands: int | None = None
    """The number of distinct sequences of types. It is None unless the count came from the formula."""
    standard_error: float | None = None
    """The standard error of `routes`. None means that the count is exact."""
    by_start_error: float | None = None
    """The standard error of `by_start`. It is None if that is exact or missing."""


class _Options(Record):
    max_stops: Count | None
    lim: Count | None
    m: Count | None
    samples: Annotated[Count, Field(ge=_REPEATS, le=MAX_COUNTING_SAMPLES)]
    seed: Seed


class _Requests(Record):
    requests: Table[Count]


def count_routes(
    requests: Problem | Mapping[str, int],
    *,
    max_stops: int | None = None,
    lim: int | None = None,
    m: int | None = None,
    samples: int = 20_000,
    seed: int = 0,
) -> RouteCount:
    """Counts the routes of a day, or of a mix such as `{"PE": 10, "DE": 10}`.

    Only routes of at most `max_stops` requests count, and `lim` and `m` are the heuristics of `Enumeration`. Where only
    the types matter the count is exact. With shifts, windows, `m` and the like it is an unbiased estimate, which
    follows `samples` partial routes of each length, drawn from `seed`. It is exact if there are few enough to follow
    all.
    """
    options = _Options.from_dict({"max_stops": max_stops, "lim": lim, "m": m, "samples": samples, "seed": seed})
    if not isinstance(requests, Problem):
        return RouteCount(*totals(_mix_of(requests, options), options.max_stops, options.lim)[:3])
    require_thesis_day(requests, "the count of routes")
    problem, deadline = _with_at_most(requests, options.max_stops), _core.Deadline(math.inf)

    def count() -> RouteCount:
        unsampled = problem.replace(risk=problem.risk.replace(samples=0))
        traffic = compile_traffic(unsampled) if problem.travel.is_uncertain else None
        tree = RouteTree(Compiled(problem, traffic, AS_PUBLISHED), options.lim, options.m)
        if (arguments := tree.formula_arguments()) and longest_route(*arguments) <= MAX_COUNTED_STOPS:
            return RouteCount(*totals(*arguments)[:3])
        return _estimate(tree, options, deadline)

    def unless_interrupted() -> RouteCount | None:
        try:
            return count()
        except Stopped:
            return None

    found, interrupt = supervise(unless_interrupted, deadline.cancel, lambda: None)
    if interrupt or found is None:
        raise interrupt or KeyboardInterrupt
    return found


def _estimate(tree: RouteTree, options: _Options, deadline: _core.Deadline) -> RouteCount:
    """The mean of independent estimates, whose spread gives the error."""
    runs = []
    for repeat in range(_REPEATS):
        seed = (options.seed * _REPEATS + repeat) % 2**64
        if (run := tree.core.estimate(options.samples // _REPEATS, seed, _MOST_ESTIMATED, deadline)) is None:
            raise Stopped
        routes, by_start, is_sampled = run
        if routes >= _MOST_ESTIMATED:
            raise LimitError(f"the day has more than {_MOST_ESTIMATED:g} routes, too many to estimate; limit the stops")
        if not is_sampled:
            return RouteCount(round(routes), round(by_start) if tree.has_thesis_slots else None)
        runs.append((routes, by_start))
    (routes, error), (by_start, by_start_error) = (
        (statistics.fmean(values), statistics.stdev(values) / math.sqrt(_REPEATS)) for values in zip(*runs, strict=True)
    )
    if not tree.has_thesis_slots:
        return RouteCount(round(routes), None, None, error)
    return RouteCount(round(routes), round(by_start), None, error, by_start_error)


def _mix_of(requests: Any, options: _Options) -> tuple[int, ...]:
    if not isinstance(requests, Mapping):
        raise InputError(
            [Fault("requests", f"must be a Problem or a number for each type, not {type(requests).__name__}")]
        )
    counts = _Requests.from_dict({"requests": requests}).requests
    faults = [
        Fault("requests", f"unknown type {code!r}{suggestion(code, TYPES) or '; the types are ' + ', '.join(TYPES)}")
        for code in counts
        if code not in TYPES
    ]
    if options.m is not None:
        faults.append(Fault("m", "neighbours depend on where the requests are, so give a day and not only its types"))
    if faults:
        raise InputError(faults)
    enforce("requests", sum(counts.values()), MAX_REQUESTS, "requests")
    return tuple(counts.get(code, 0) for code in TYPES)


def _with_at_most(problem: Problem, stops: int | None) -> Problem:
    if stops is None:
        return problem
    limits = [stops if truck.max_stops is None else min(stops, truck.max_stops) for truck in problem.fleet]
    return problem.replace(fleet=[truck.replace(max_stops=n) for truck, n in zip(problem.fleet, limits, strict=True)])
