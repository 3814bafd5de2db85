"""Restates a problem in numbers. The core reads these records by the names of their fields."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from drayage._checking.itinerary import Activity, timing_of
from drayage._model import truck as fleet
from drayage._model.matrix import Floats
from drayage._model.problem import Problem
from drayage._model.request import Request
from drayage._model.roads import Roads
from drayage._solver.box_classes import NO_BOX, BoxClass, BoxClasses, ExchangeNode
from drayage._solver.ways import Handling, Transfer, Way


class Node(NamedTuple):
    activity: Literal["start", "finish", "reload", "exchange", "request"]
    site: int
    service: float = 0.0
    earliest: float = -math.inf
    latest: float = math.inf
    group: int = 0
    demand: float = 0.0
    handling: Handling = Handling()
    needs: tuple[int, ...] = ()
    transfer: Transfer | None = None
    turn: float = 0.0
    is_anywhere: bool = False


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
    max_weight: float


class Instance(NamedTuple):
    nodes: list[Node]
    groups: list[Group]
    trucks: list[Truck]
    driving_cost: float
    waiting_cost: float
    distance_costs: Floats | None
    box_classes: list[BoxClass]


def instance_of(
    problem: Problem, groups: Sequence[Sequence[Request]], ways: Sequence[Way], boxes: BoxClasses | None
) -> Instance:
    """The nodes are those of the ways, then the exchanges, then the trucks' own. `boxes` is None on a port day."""
    sites, requests = {site.id: index for index, site in enumerate(problem.sites)}, len(problem.requests)
    exchanges = boxes.exchanges if boxes else []
    skills = {name: index for index, name in enumerate(sorted({need for group in groups for need in group[0].needs}))}
    # Kinds of truck that do the same at one site share a node, so that a large fleet adds few nodes.
    numbers: dict[Node, int] = {}

    def number(node: Node) -> int:
        return numbers.setdefault(node, len(ways) + len(exchanges) + len(numbers))

    def request_node(way: Way) -> Node:
        request = groups[way.group][0]
        site, service, earliest, latest = timing_of(Activity(request, way.type))
        needs = tuple(skills[need] for need in request.needs)
        return Node(
            "request",
            sites[site],
            service,
            earliest,
            latest,
            way.group,
            request.demand,
            way.handling,
            needs,
            way.transfer,
        )

    def exchange_node(exchange: ExchangeNode) -> Node:
        name, service, earliest, latest = exchange.timing
        turn = problem.sites[sites[name]].turn
        return Node("exchange", sites[name], service, earliest, latest, transfer=exchange.transfer, turn=turn)

    def kind(truck: fleet.Truck) -> Truck:
        home = sites[truck.home or problem.port or ""]
        finish = Node("finish", sites[truck.finish] if truck.finish else home)
        return Truck(
            count=_at_most(truck.count, requests),
            source=number(Node("start", home)),
            sink=number(finish if truck.returns else Node("finish", 0, is_anywhere=True)),
            reload=number(Node("reload", home)) if min(truck.max_trips, requests) > 1 else None,
            start=truck.start,
            end=_or_infinity(truck.end),
            turn=truck.turn,
            max_stops=_at_most(truck.max_stops, requests),
            max_trips=_at_most(truck.max_trips, requests),
            capacity=_or_infinity(truck.capacity),
            slots=truck.slots,
            fixed_cost=truck.fixed_cost,
            skills=tuple(skills[skill] for skill in truck.skills if skill in skills),
            max_weight=_or_infinity(truck.max_weight),
        )

    trucks = [kind(truck) for truck in problem.fleet]
    return Instance(
        nodes=[*map(request_node, ways), *map(exchange_node, exchanges), *numbers],
        groups=[Group(len(group), _or_infinity(group[0].penalty)) for group in groups],
        trucks=trucks,
        driving_cost=problem.costs.driving,
        waiting_cost=problem.costs.waiting,
        distance_costs=_distance_costs(problem) if problem.costs.km else None,
        box_classes=boxes.classes if boxes else [NO_BOX],
    )


def _distance_costs(problem: Problem) -> Floats:
    sites = np.arange(len(problem.sites))
    return np.ascontiguousarray(problem.costs.km * Roads(problem).km(sites[:, None], sites))


def _at_most(limit: int | None, most: int) -> int:
    return most if limit is None else min(limit, most)


def _or_infinity(value: float | None) -> float:
    return math.inf if value is None else value
