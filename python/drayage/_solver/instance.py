"""Restates a problem in numbers. The core reads these records by the names of their fields."""

import math
from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

import numpy as np

from drayage._checking.itinerary import Activity, timing_of
from drayage._model import truck as fleet
from drayage._model.costs import Costs
from drayage._model.matrix import Floats
from drayage._model.problem import Problem, costs_of
from drayage._model.request import Request
from drayage._model.roads import Roads
from drayage._model.times import TOLERANCE
from drayage._solver.box_classes import NO_BOX, BoxClass, BoxClasses, ExchangeNode
from drayage._solver.ways import Handling, Transfer, Way
from drayage._traffic.walk import Breaks


class Node(NamedTuple):
    activity: Literal["start", "finish", "reload", "exchange", "request"]
    site: int
    service: float = 0.0
    earliest: float = -math.inf
    latest: float = math.inf
    epsilon: float = 0.0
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
    latest_start: float
    max_duration: float
    max_driving: float
    breaks: Breaks | None
    costs: Costs
    openings: Sequence[int]


class Instance(NamedTuple):
    nodes: list[Node]
    groups: list[Group]
    trucks: list[Truck]
    distances: Floats | None
    box_classes: list[BoxClass]


def instance_of(
    problem: Problem,
    groups: Sequence[Sequence[Request]],
    ways: Sequence[Way],
    boxes: BoxClasses | None,
    openings: Mapping[int, Sequence[int]],
) -> Instance:
    """The nodes are those of the ways, then the exchanges, then the trucks' own. `boxes` is None on a port day.

    `openings` has the groups with which each truck under way begins.
    """
    sites, requests = {site.id: index for index, site in enumerate(problem.sites)}, sum(map(len, groups))
    exchanges = boxes.exchanges if boxes else []
    skills = {name: index for index, name in enumerate(sorted({need for group in groups for need in group[0].needs}))}
    # Kinds of truck that do the same at one site share a node, so that a large fleet adds few nodes.
    numbers: dict[Node, int] = {}

    def number(node: Node) -> int:
        return numbers.setdefault(node, len(ways) + len(exchanges) + len(numbers))

    def request_node(way: Way) -> Node:
        request = groups[way.group][0]
        timing = timing_of(Activity(request, way.type, way.window))
        needs = tuple(skills[need] for need in request.needs)
        site = sites[timing.site]
        return Node("request", site, *timing[1:], way.group, request.demand, way.handling, needs, way.transfer)

    def exchange_node(exchange: ExchangeNode) -> Node:
        site = sites[exchange.timing.site]
        return Node("exchange", site, *exchange.timing[1:], transfer=exchange.transfer, turn=problem.sites[site].turn)

    def kind(truck: fleet.Truck, own_openings: Sequence[int]) -> Truck:
        home = sites[truck.home or problem.port or ""]
        finish = Node("finish", sites[truck.finish] if truck.finish else home)
        latest_start, end, max_duration = _shift(truck)
        breaks, max_stops = _breaks_and_stops(truck)
        return Truck(
            count=_at_most(fleet.count_of(truck), requests),
            source=number(Node("start", home)),
            sink=number(finish if truck.returns else Node("finish", 0, is_anywhere=True)),
            reload=number(Node("reload", home)) if min(truck.max_trips, requests) > 1 else None,
            start=truck.start,
            end=end,
            turn=truck.turn,
            max_stops=min(_at_most(max_stops, requests) + len(own_openings), requests),
            max_trips=_at_most(truck.max_trips, requests),
            capacity=_or_infinity(truck.capacity),
            slots=truck.slots,
            fixed_cost=truck.fixed_cost,
            skills=tuple(skills[skill] for skill in truck.skills if skill in skills),
            max_weight=_or_infinity(truck.max_weight),
            latest_start=latest_start,
            max_duration=max_duration,
            max_driving=_or_infinity(truck.max_driving),
            breaks=breaks,
            costs=costs_of(problem, truck),
            openings=own_openings,
        )

    trucks = [kind(truck, openings.get(index, ())) for index, truck in enumerate(problem.fleet)]
    return Instance(
        nodes=[*map(request_node, ways), *map(exchange_node, exchanges), *numbers],
        groups=[Group(len(group), _or_infinity(group[0].penalty)) for group in groups],
        trucks=trucks,
        distances=_distances(problem) if any(truck.costs.km for truck in trucks) else None,
        box_classes=boxes.classes if boxes else [NO_BOX],
    )


def _shift(truck: fleet.Truck) -> tuple[float, float, float]:
    """The latest start, the end and the most duration. With a fixed start, the duration is only another end."""
    end, max_duration = _or_infinity(truck.end), _or_infinity(truck.max_duration)
    last_start = fleet.last_start_of(truck)
    if last_start == truck.start:
        return truck.start, min(end, truck.start + max_duration), math.inf
    return max(truck.start, min(last_start, end)), end, max_duration


def _breaks_and_stops(truck: fleet.Truck) -> tuple[Breaks | None, int | None]:
    if truck.breaks is None:
        return None, truck.max_stops
    driven, load = (truck.under_way.driven, truck.under_way.load) if truck.under_way else (0.0, ())
    if driven > truck.breaks.after + TOLERANCE and not (truck.returns or load):
        # Its driver may not arrive anywhere, but an open route with nothing to do has no arrival.
        return None, 0
    return Breaks(truck.breaks.after, truck.breaks.minutes, driven), truck.max_stops


def _distances(problem: Problem) -> Floats:
    sites = np.arange(len(problem.sites))
    return np.ascontiguousarray(Roads(problem).km(sites[:, None], sites))


def _at_most(limit: int | None, most: int) -> int:
    return most if limit is None else min(limit, most)


def _or_infinity(value: float | None) -> float:
    return math.inf if value is None else value
