"""Full enumeration and set partitioning (section 2.4.3), and the heuristics that thin it out (section 2.5)."""

import math
from typing import NoReturn

from drayage import _core
from drayage._errors import Fault, LimitError
from drayage._limits import MAX_COUNTED_STOPS, MAX_ENUMERATED_ROUTES
from drayage._model.fields import Count
from drayage._model.problem import Problem
from drayage._model.record import Record
from drayage._solver.bcp.root import whole_problem
from drayage._solver.bcp.tree_node import Goal
from drayage._solver.runtime.search import Search, Stopped
from drayage._thesis.baseline import Baseline
from drayage._thesis.features import require_thesis_day
from drayage._thesis.formula import longest_route, totals
from drayage._thesis.partitioning import partition
from drayage._thesis.route_tree import RouteTree

_GLANCE = 200
_FAR_BEYOND = 1e6 * MAX_ENUMERATED_ROUTES


class Enumeration(Record, Baseline):
    """Lists every route, and picks the cheapest set that serves each request once.

    With `lim` (Heuristic 1), `m` (Heuristic 2) or both (Heuristic 3) the plan is the cheapest of the routes that are
    left, and nothing is proven unless none was removed. A day with too many routes raises `LimitError` at once.

    The plan's statistics have `routes`, the thesis' count `routes_by_start`, the `columns` kept, and `finished`, which
    is 1 if no cheaper plan can be made of them.
    """

    lim: Count | None = None
    """The most stops of the types PE and DE in a route."""
    m: Count | None = None
    """A request may follow another only if it is among the `m` nearest to it."""

    def screen(self, problem: Problem) -> None:
        require_thesis_day(problem, "thesis-enumeration")

    def run(self, search: Search) -> None:
        tree, most_kept = RouteTree(search.compiled, self.lim, self.m), search.parameters.max_kept_routes
        _refuse_if_hopeless(tree, search)
        _keep_to_allowed_routes(tree, search)
        try:
            listed = tree.core.list(most_kept, search.deadline)
        except OverflowError:
            _refuse(f"more than {most_kept:,} routes to keep, which is the limit")
        if listed is None:
            raise Stopped
        pool, routes, by_start, is_restricted = listed
        for statistic, value in {"routes": routes, "columns": len(pool), "finished": 0}.items():
            search.record(statistic, value)
        if tree.has_thesis_slots:
            search.record("routes_by_start", by_start)
        goal = whole_problem(search)
        # What holds for a part of the routes is no bound on the day.
        is_finished = partition(search, pool, Goal(goal.cutoff, lambda _: None) if is_restricted else goal)
        search.record("finished", int(is_finished))


def _refuse_if_hopeless(tree: RouteTree, search: Search) -> None:
    """A glance at a small sample lets most days pass, which is quicker than the formula."""
    if (glance := tree.core.estimate(_GLANCE, 0, _FAR_BEYOND, search.deadline)) is None:
        raise Stopped
    routes, limit = glance[0], f"more than the limit of {MAX_ENUMERATED_ROUTES:,}"
    if routes < (most_kept := search.parameters.max_kept_routes):
        return
    if (arguments := tree.formula_arguments()) and longest_route(*arguments) <= MAX_COUNTED_STOPS // 10:
        exact = totals(*arguments)
        if exact.routes > MAX_ENUMERATED_ROUTES:
            _refuse(f"{exact.routes:,} routes, {limit}")
        if exact.sets > most_kept:
            _refuse(f"{exact.routes:,} routes for {exact.sets:,} sets of requests, and can keep {most_kept:,}")
    elif routes > MAX_ENUMERATED_ROUTES:
        _refuse(f"an estimated {routes:.2g} routes{' or more' if routes >= _FAR_BEYOND else ''}, {limit}")


def _refuse(count: str) -> NoReturn:
    advice = 'use "auto" or "thesis-branch-and-price", or remove routes with Enumeration(lim=..., m=...)'
    raise LimitError([Fault("method", f"enumeration would list {count}; {advice}")]) from None


def _keep_to_allowed_routes(tree: RouteTree, search: Search) -> None:
    """The first plan may have routes that the heuristics remove. Their stops get a truck each."""
    first = search.incumbent.routes.tolist()
    allowed = [route for route in first if tree.allows(route[1])]
    if len(allowed) == len(first):
        return
    stops = ((truck, node) for truck, nodes in first if not tree.allows(nodes) for node in nodes)
    loose = [(truck, [node]) for truck, node in stops if search.compiled.is_request(node)]
    search.incumbent.forget_plan()
    for routes in (allowed, allowed + [route for route in loose if tree.allows(route[1]) and _is_valid(search, route)]):
        search.incumbent.offer(search.network.routes(routes))


def _is_valid(search: Search, route: tuple[int, list[int]]) -> bool:
    priced: _core.Routes = search.network.routes([route])
    return math.isfinite(priced.costs()[0]) and bool(search.pricer.confirm(priced))
