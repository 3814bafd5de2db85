"""What the trucks that are under way carry when the day begins."""

from typing import NamedTuple

from drayage._model.problem import Problem
from drayage._model.request import Request
from drayage._model.request_types import Content
from drayage._model.truck import Truck
from drayage._model.under_way import way_of


class Aboard(NamedTuple):
    """A box is `outbound` on its way to its request's stop. `type` is the first way that has such a box."""

    request: Request
    content: Content
    type: str
    outbound: bool


Carriers = dict[str, tuple[int, Aboard]]
"""For each request with a box on a truck under way, that kind of truck and the box."""


def starting_load(problem: Problem, truck: Truck) -> list[Aboard]:
    if truck.under_way is None:
        return []
    load = []
    for box in truck.under_way.load:
        request = next(request for request in problem.requests if request.id == box.request)
        way = way_of(box.content, list(request.ways()))
        assert way
        load.append(Aboard(request, box.content, *way))
    return load


def carriers_of(problem: Problem) -> Carriers:
    kinds = enumerate(problem.fleet)
    return {box.request.id: (kind, box) for kind, truck in kinds for box in starting_load(problem, truck)}
