"""Reads the decisions out of a plan, and makes those that it leaves open."""

import itertools
import math
from collections.abc import Iterable
from typing import NamedTuple

from drayage._checking.completion import FULL_EFFORT, Completer, Completions, Effort
from drayage._checking.hours import has_hours
from drayage._checking.itinerary import Itinerary
from drayage._checking.on_board import starting_load
from drayage._checking.outline import Outline, PlanLike, outlines_of
from drayage._checking.route import check_route
from drayage._checking.schedule import Scheduler
from drayage._checking.violation import Violation
from drayage._errors import Fault, InputError
from drayage._model.problem import Problem
from drayage._model.roster import Roster
from drayage._model.truck import count_of

_MOST_COMBINATIONS = 4096
# On a network day, more combinations than this are left to the search for exchanges.
_FEW_COMBINATIONS = 16
# No choice of exchanges or of types changes whether a route keeps these rules.
_SETTLED_RULES = {"skills", "capacity", "max_stops", "empty_trip", "kind_of_day"}


class Reading(NamedTuple):
    """An itinerary for each route, less any requests that the problem lacks. It is None if its truck is unknown."""

    itineraries: list[Itinerary | None]
    violations: list[Violation]


def read_itineraries(problem: Problem, plan: PlanLike, scheduler: Scheduler, effort: Effort = FULL_EFFORT) -> Reading:
    """Reads each route's decisions. What is left open is chosen so as to keep the rules, if that is possible.

    That may be the truck, the types and the ends, and for lists of ids on a network day also the exchanges.
    """
    outlines = outlines_of(problem, plan)
    if any(outline.fleet is not None or outline.among for outline in outlines):
        return _read(problem, outlines, scheduler, effort)
    roster = Roster(problem)
    itineraries, violations = _read(roster.merged, outlines, scheduler, effort)
    entries = iter(roster.hand_out([route.fleet for route in itineraries if route]))
    return Reading([route and route._replace(fleet=next(entries)) for route in itineraries], violations)


def _read(problem: Problem, outlines: list[Outline], scheduler: Scheduler, effort: Effort) -> Reading:
    searches = sum(len(_kinds(problem, outline)) for outline in outlines if _needs_search(problem, outline))
    completer = Completer(problem, scheduler, effort, searches) if searches else None
    violations: list[Violation] = []
    options: list[list[Itinerary]] = []
    for index, outline in enumerate(outlines):
        found, kinds = list(outline.violations), _kinds(problem, outline)
        if not kinds:
            message = f"the fleet has no kind of truck with index {outline.fleet or 0}"
            found.append(Violation(rule="fleet", message=message))
        if completer and _needs_search(problem, outline):
            searched = [_searched(problem, completer, kind, outline) for kind in kinds]
            best, doubts = best_by_kind(problem, searched, scheduler)
        else:
            best, doubts = best_by_kind(problem, _combined(kinds, outline), scheduler)
        options.append(best)
        violations += [violation.replace(route=index) for violation in (*found, *doubts)]
    return Reading(_assign_trucks(problem, options), violations)


def best_by_kind(
    problem: Problem, by_kind: Iterable[Completions], scheduler: Scheduler
) -> tuple[list[Itinerary], list[Violation]]:
    """Returns the best itinerary for each of the least faulty kinds of truck, the cheapest first.

    If none is valid, and one that was not tried might be, a violation says so.
    """
    tried = [(itinerary, conclusive) for itineraries, conclusive in by_kind for itinerary in itineraries]
    if len(tried) <= 1 and all(conclusive for _, conclusive in tried):
        return [itinerary for itinerary, _ in tried], []
    scores, is_in_doubt = [], False
    for itinerary, conclusive in tried:
        checked = check_route(problem, itinerary, scheduler)
        scores.append((checked.faultiness(), checked.cost, itinerary))
        is_in_doubt |= not conclusive and not any(broken.rule in _SETTLED_RULES for broken in checked.violations)
    scores.sort(key=lambda score: score[:2])
    best: dict[int, Itinerary] = {}
    for broken, _, itinerary in scores:
        if broken == scores[0][0]:
            best.setdefault(itinerary.fleet, itinerary)
    message = (
        "no valid exchanges were found for this order of stops, but not all were tried, so the route may still be "
        "possible; to settle it, give a plan with each exchange and its choice"
    )
    doubts = [Violation(rule="undecided", message=message)] if is_in_doubt and any(scores[0][0]) else []
    return list(best.values()), doubts


def _kinds(problem: Problem, outline: Outline) -> list[int]:
    return [kind for kind in outline.among or range(len(problem.fleet)) if outline.fleet in (None, kind)]


def _needs_search(problem: Problem, outline: Outline) -> bool:
    return not problem.port and (outline.fleet is None or math.prod(map(len, outline.stops)) > _FEW_COMBINATIONS)


def _combined(kinds: list[int], outline: Outline) -> list[Completions]:
    if math.prod(map(len, outline.stops)) > _MOST_COMBINATIONS:
        raise InputError([Fault("plan", "a route has too many alternatives to try; give a plan with each stop's type")])
    combinations, stated = list(itertools.product(*outline.stops)), (outline.start, outline.breaks)
    return [Completions([Itinerary(kind, stops, *stated) for stops in combinations], True) for kind in kinds]


def _searched(problem: Problem, completer: Completer, kind: int, outline: Outline) -> Completions:
    """A call at the port takes no part in the search. It is kept at the end, for the check to report."""
    options = [stops for ways in outline.stops if (stops := [way for way in ways if way])]
    truck = problem.fleet[kind]
    names = {ways[0].request.id for ways in options} | {box.request.id for box in starting_load(problem, truck)}
    itineraries, conclusive = completer.complete(kind, options, names if outline.fleet is None else ())
    if calls := (None,) * (len(outline.stops) - len(options)):
        return Completions([Itinerary(kind, (*found.activities, *calls)) for found in itineraries], conclusive)
    # The search picks its own start and breaks, so it may miss the ends that suit the stated ones.
    conclusive &= outline.breaks is None or not has_hours(truck)
    return Completions(
        [found._replace(start=outline.start, breaks=outline.breaks) for found in itineraries], conclusive
    )


def _assign_trucks(problem: Problem, options: list[list[Itinerary]]) -> list[Itinerary | None]:
    """Gives each route a kind of truck within the fleet's counts, by bipartite matching with augmenting paths.

    A route for which no truck is left keeps its first choice, so that the check reports the count.
    """
    chosen = [choices[0] if choices else None for choices in options]
    drivers: list[list[int]] = [[] for _ in problem.fleet]

    def place(route: int, tried: set[int]) -> bool:
        def is_full(itinerary: Itinerary) -> bool:
            return len(drivers[itinerary.fleet]) == count_of(problem.fleet[itinerary.fleet])

        for itinerary in sorted(options[route], key=is_full):
            kind = itinerary.fleet
            if kind in tried:
                continue
            tried.add(kind)
            if is_full(itinerary):
                moved = next((other for other in drivers[kind] if place(other, tried)), None)
                if moved is None:
                    continue
                drivers[kind].remove(moved)
            drivers[kind].append(route)
            chosen[route] = itinerary
            return True
        return False

    def fill(kind: int, tried: set[int]) -> bool:
        """Gives a truck under way the route of another truck, unless that leaves one under way without any."""
        tried.add(kind)
        for other, routes in enumerate(drivers):
            for route in routes if other not in tried else ():
                itinerary = next((option for option in options[route] if option.fleet == kind), None)
                if itinerary and (problem.fleet[other].under_way is None or fill(other, tried)):
                    routes.remove(route)
                    drivers[kind].append(route)
                    chosen[route] = itinerary
                    return True
        return False

    for route in range(len(options)):
        place(route, set())
    for kind, truck in enumerate(problem.fleet):
        if truck.under_way is not None and not drivers[kind]:
            fill(kind, set())
    return chosen
