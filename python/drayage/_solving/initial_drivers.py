"""Keeps the routes of an initial plan with their drivers, although the roster has changed."""

import copy
from collections.abc import Collection
from typing import Any

from drayage._checking.drivers import Drivers
from drayage._checking.outline import PlanLike, as_plan
from drayage._checking.table_routes import ListedRoute, NamedRoute
from drayage._model.plan import Route
from drayage._model.problem import Problem


def with_its_kinds(problem: Problem, plan: PlanLike) -> tuple[PlanLike, tuple[str, ...]]:
    """The routes of a table, and a note for each whose kind of truck has moved or gone.

    A name that the fleet still has overrides the index beside it. One that it lacks is dropped, and so is its index if
    that has become the index of another route's kind.
    """
    if not isinstance(plan, list | tuple):
        return plan, ()
    routes: list[Any] = list(plan)
    drivers, notes = Drivers(problem.fleet), []
    named = {
        index: drivers.labelled(route.kind)
        for index, route in enumerate(routes)
        if isinstance(route, ListedRoute | NamedRoute) and route.kind
    }
    taken = {kind for kinds in named.values() for kind in kinds}
    for index, kinds in named.items():
        route, subject = routes[index], f"Route {index + 1} of the initial plan"
        if not kinds:
            notes.append(f"{subject} is not held to {route.kind!r}, which the fleet does not have.")
            routes[index] = _without_kind(route, taken, len(problem.fleet))
        elif isinstance(route, NamedRoute) and "fleet" in route.model_fields_set and route.fleet not in kinds:
            notes.append(f"{subject} stays with {route.kind!r}, which has the index {kinds[0]} and not {route.fleet}.")
            routes[index] = route.model_copy(update={"fleet": kinds[0]})
    return routes, tuple(notes)


def _without_kind(route: ListedRoute | NamedRoute, taken: Collection[int], beyond: int) -> ListedRoute | Route:
    if isinstance(route, ListedRoute):
        route = copy.copy(route)
        route.kind = None
        return route
    stated = {key: getattr(route, key) for key in route.model_fields_set - {"kind"}}
    if stated.get("fleet") in taken:
        stated["fleet"] = beyond
    return Route(**stated)


def with_its_drivers(problem: Problem, plan: PlanLike, locked: Collection[int]) -> tuple[PlanLike, tuple[str, ...]]:
    """The plan with each `fleet` as it is now, and a note for each locked route whose driver has moved or gone.

    A route whose driver is gone keeps its index, unless that has become the index of another route's driver.
    """
    given = whole.routes if (whole := as_plan(plan)) else plan
    entries = given if isinstance(given, list | tuple) else ()
    routes = [route for route in entries if isinstance(route, Route)]
    drivers = Drivers(problem.fleet)
    # The check reads the driver of a route that has not been worked out.
    kinds = [route.fleet if route.cost is None else drivers.kind_of(route) for route in routes]
    if all(kind == route.fleet for route, kind in zip(routes, kinds, strict=True)) or len(routes) < len(entries):
        return whole or plan, ()
    taken = {kind for route, kind in zip(routes, kinds, strict=True) if route.driver}
    moved, notes = [], []
    for index, (route, kind) in enumerate(zip(routes, kinds, strict=True)):
        subject = f"The locked route {index + 1} of the initial plan"
        if kind is None:
            kind = len(problem.fleet) if route.fleet in taken else route.fleet
            note = f"{subject} goes to the truck that is in the place of {route.driver}, whom the fleet no longer has."
        else:
            note = f"{subject} stays with {route.driver}, who has the index {kind} in the fleet and not {route.fleet}."
        notes += [note] if index in locked and (kind != route.fleet or kinds[index] is None) else []
        moved.append(route.model_copy(update={"fleet": kind}))
    return moved, tuple(notes)
