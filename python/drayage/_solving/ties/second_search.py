"""Saves trucks on a small day by solving it again, with a tiny extra cost for each truck."""

import contextlib
from dataclasses import replace

from drayage import _core
from drayage._errors import SolverError
from drayage._solver.auto import solve_exactly
from drayage._solver.compiled import Compiled
from drayage._solver.parameters import MEGA
from drayage._solver.runtime.incumbent import OPTIMALITY_TOLERANCE
from drayage._solver.runtime.search import Search, Settings, Stopped
from drayage._solving.ties.rounding import with_rounding

_MOST_REQUESTS = 12
_WORK = 20 * MEGA
# As a share of the plan's cost. The search must be able to tell it from nothing.
_TOLL = 10 * OPTIMALITY_TOLERANCE


def is_worth_a_second_search(search: Search, routes: _core.Routes) -> bool:
    is_small = len(search.compiled.problem.requests) <= _MOST_REQUESTS and search.work <= _WORK
    if not (is_small and search.incumbent.is_proven) or search.incumbent.score.missing:
        return False
    (_, least_trucks), *_ = search.network.least_trucks_and_trips()
    return len(routes) > least_trucks


def searched_again(search: Search, routes: _core.Routes, deadline: _core.Deadline) -> _core.Routes:
    """Routes that are fewer and no dearer, if any are found. Otherwise `routes`."""
    compiled, incumbent = search.compiled, search.incumbent
    toll = _TOLL * (abs(incumbent.cost) or incumbent.typical_cost)
    fleet = tuple(truck.model_copy(update={"fixed_cost": truck.fixed_cost + toll}) for truck in compiled.problem.fleet)
    parameters = replace(search.parameters, background_lns=False, exact_neighbourhoods=False)
    tolled = Compiled(compiled.problem.model_copy(update={"fleet": fleet}), compiled.traffic, parameters)
    settings = Settings(seed=search.settings.seed, work_limit=_WORK)
    second = Search(tolled, tolled.taken_over(routes, compiled), deadline, settings)
    with contextlib.suppress(Stopped, SolverError):
        solve_exactly(second)
    fewer = compiled.taken_over(second.incumbent.routes, tolled)
    if second.incumbent.score.missing or len(fewer) >= len(routes):
        return routes
    cost = float(routes.costs().sum())
    return fewer if cost + added_cost(compiled, routes, fewer) <= with_rounding(cost) else routes


def added_cost(compiled: Compiled, before: _core.Routes, after: _core.Routes) -> float:
    """Penalties that both plans pay are left out of the sum, so that a huge one hides no difference."""
    dropped = before.served(compiled.network) - after.served(compiled.network)
    return float(after.costs().sum() - before.costs().sum() + dropped[dropped != 0] @ compiled.penalties[dropped != 0])
