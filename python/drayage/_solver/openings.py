"""Restates the trucks that are under way as trucks that start bare, and must begin with their openings.

An opening is a required request at the truck's home, which takes no time. There is one for each box on board, at which
the truck gets that box, or a single one if it is bare. See also `rust/core/src/resources/openings.rs`.
"""

from typing import NamedTuple

from drayage._model.problem import Problem
from drayage._model.request import Request
from drayage._model.request_types import REQUEST_TYPES, SHORT_CODES
from drayage._model.under_way import OnBoard, way_of


class Opening(NamedTuple):
    truck: int
    request: Request
    """For a box that has come from its request, it is a pick-up with that request's id. Otherwise its id is empty."""
    brings_to: Request | None = None
    """The request to which the box is on its way. It is required, and has only the ways that use the box."""


class UnderWay:
    """`originals` has the problem's own requests whose boxes are on board, by their ids."""

    def __init__(self, problem: Problem) -> None:
        trucks = [(kind, t.home or "", t.under_way.load) for kind, t in enumerate(problem.fleet) if t.under_way]
        on_board = {box.request for _, _, load in trucks for box in load}
        self.originals = {r.id: r for r in problem.requests if r.id in on_board} if on_board else {}
        self.openings = [self._opening(kind, home, box) for kind, home, load in trucks for box in load or (None,)]

    def groups(self) -> list[list[Request]]:
        """A group for each request to which a box is on its way, and after those one for each opening."""
        awaiting = [[opening.brings_to] for opening in self.openings if opening.brings_to]
        return awaiting + [[opening.request] for opening in self.openings]

    def _opening(self, truck: int, home: str, box: OnBoard | None) -> Opening:
        visit = Request.model_construct(id="", site=home)
        if box is None:
            return Opening(truck, visit)
        request = self.originals[box.request]
        way = way_of(box.content, list(request.ways()))
        assert way
        code, is_outbound = way
        if is_outbound:
            others = tuple(
                other.replace(service=request.ways()[other.type])
                for other in request.alternatives
                if other.type != code and REQUEST_TYPES[other.type].gives == box.content
            )
            own = {"type": code, "service": request.ways()[code], "alternatives": others, "penalty": None}
            return Opening(truck, visit, request.model_copy(update=own))
        is_special = box.content == "export" and REQUEST_TYPES[code].special
        keys = ("id", "size", "line", "equipment", "street_turn", "weight", "destination", "epsilon")
        pick_up = {"type": SHORT_CODES[f"{box.content}-pickup", is_special], **{k: getattr(request, k) for k in keys}}
        return Opening(truck, visit.model_copy(update=pick_up))
