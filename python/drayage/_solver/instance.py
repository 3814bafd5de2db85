"""Restates a problem in numbers. The core reads these records by the names of their fields."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

from drayage._checking.itinerary import Activity, timing_of
from drayage._model import truck as fleet
from drayage._model.problem import Problem
from drayage._model.request import Request
from drayage._model.request_types import REQUEST_TYPES, Content

_NOTHING, _EMPTY, _ORDINARY, _SPECIAL = range(4)


class Handling(NamedTuple):
    """What a stop does to the load: the cargo that the truck gives and gets, the box's slots, and its line's number."""

    gives: int = _NOTHING
    gets: int = _NOTHING
    slots: int = 0
    line: int = 0


class Way(NamedTuple):
    """One way to serve a group. Sorting the ways brings equal handlings together, which speeds up the search."""

    handling: Handling
    group: int
    type: str


class Node(NamedTuple):
    activity: Literal["start", "finish", "reload", "request"]
    site: int
    service: float = 0.0
    earliest: float = -math.inf
    latest: float = math.inf
    group: int = 0
    demand: float = 0.0
    handling: Handling = Handling()
    needs: tuple[int, ...] = ()


class Group(NamedTuple):
    copies: int
    penalty: float


class Truck(NamedTuple):
    count: int  # type: ignore[assignment]  # It hides tuple.count, which nothing uses.
    source: int
    sink: int
    reload: int | None
    start: float
    end: float
    turn: float
    max_stops: int
    max_trips: int
    capacity: float
    slots: int
    fixed_cost: float
    skills: tuple[int, ...]


class Instance(NamedTuple):
    nodes: list[Node]
    groups: list[Group]
    trucks: list[Truck]
    driving_cost: float
    waiting_cost: float


def instance_of(problem: Problem, groups: Sequence[Sequence[Request]], ways: Sequence[Way]) -> Instance:
    sites, requests = {site.id: index for index, site in enumerate(problem.sites)}, len(problem.requests)
    port = sites[problem.port]
    skills = {name: index for index, name in enumerate(sorted({need for group in groups for need in group[0].needs}))}
    # Kinds of truck that do the same at one site share a node, so that a large fleet adds few nodes.
    numbers: dict[Node, int] = {}

    def number(node: Node) -> int:
        return numbers.setdefault(node, len(ways) + len(numbers))

    def request_node(way: Way) -> Node:
        request = groups[way.group][0]
        site, service, earliest, latest = timing_of(Activity(request, way.type))
        needs = tuple(skills[need] for need in request.needs)
        return Node("request", sites[site], service, earliest, latest, way.group, request.demand, way.handling, needs)

    def kind(truck: fleet.Truck) -> Truck:
        return Truck(
            count=_at_most(truck.count, requests),
            source=number(Node("start", port)),
            sink=number(Node("finish", port)),
            reload=number(Node("reload", port)) if min(truck.max_trips, requests) > 1 else None,
            start=truck.start,
            end=_or_infinity(truck.end),
            turn=truck.turn,
            max_stops=_at_most(truck.max_stops, requests),
            max_trips=_at_most(truck.max_trips, requests),
            capacity=_or_infinity(truck.capacity),
            slots=truck.slots,
            fixed_cost=truck.fixed_cost,
            skills=tuple(skills[skill] for skill in truck.skills if skill in skills),
        )

    trucks = [kind(truck) for truck in problem.fleet]
    return Instance(
        nodes=[*map(request_node, ways), *numbers],
        groups=[Group(len(group), _or_infinity(group[0].penalty)) for group in groups],
        trucks=trucks,
        driving_cost=problem.costs.driving,
        waiting_cost=problem.costs.waiting,
    )


def ways_of(groups: Sequence[Sequence[Request]]) -> list[Way]:
    served = [(index, group[0], code) for index, group in enumerate(groups) for code in group[0].ways()]
    supplied = {(r.size, r.line) for _, r, code in served if REQUEST_TYPES[code].gets == "empty"}
    needed = {(r.size, r.line) for _, r, code in served if REQUEST_TYPES[code].gives == "empty"}
    # Only a size and line that allows a street turn needs a number of its own, and fewer numbers keep the slots'
    # automaton small. Number 1 is for the empties that must come from the port, and 2 for those that must go there.
    lines = {box: number for number, box in enumerate(sorted(supplied & needed, key=repr), 3)}

    def handling(request: Request, code: str) -> Handling:
        kind = REQUEST_TYPES[code]
        gives, gets = _cargo(kind.gives, kind.special), _cargo(kind.gets, kind.special)
        line = lines.get((request.size, request.line), 1 if gives == _EMPTY else 2) if _EMPTY in (gives, gets) else 0
        return Handling(gives, gets, request.size // 20 if gives or gets else 0, line)

    return sorted(Way(handling(request, code), group, code) for group, request, code in served)


def _cargo(content: Content | None, special: bool) -> int:
    return _NOTHING if content is None else _EMPTY if content == "empty" else _SPECIAL if special else _ORDINARY


def _at_most(limit: int | None, most: int) -> int:
    return most if limit is None else min(limit, most)


def _or_infinity(value: float | None) -> float:
    return math.inf if value is None else value
