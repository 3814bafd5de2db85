"""States each container on board as a request of the rest of the day."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from drayage._errors import InputError
from drayage._model.end import End, listed
from drayage._model.plan import Stop
from drayage._model.problem import Problem
from drayage._model.request import Request
from drayage._model.request_types import REQUEST_TYPES, SHORT_CODES
from drayage._model.truck import Truck
from drayage._model.under_way import OnBoard
from drayage._under_way.cargo import Held, is_wanted

KEEP_THAT_SITE = "keep that site (in a spreadsheet, keep an order's row and give it the type CANCELLED)"


class Carried(NamedTuple):
    """A container on board, and how the rest of the day knows it."""

    held: Held
    request: Request
    is_stray: bool
    """Whether its own request no longer wants it, so that `request` stands in for that."""

    @property
    def on_board(self) -> OnBoard:
        # Only an export can be handed in loaded, so an import that goes back is called one.
        is_return = self.is_stray and self.held.box.content == "import"
        return OnBoard(content="export" if is_return else self.held.box.content, request=self.request.id)

    @property
    def awaits_its_stop(self) -> bool:
        return self.held.outbound and not self.is_stray


class Loads:
    """Restates the requests of the containers on board. `is_port_day` lets any empty serve any request of its pool."""

    def __init__(self, day: Problem, *, is_port_day: bool) -> None:
        self._requests: Mapping[str, Request] = {request.id: request for request in day.requests}
        self._sites, self._is_port_day = {site.id for site in day.sites}, is_port_day

    def carried(self, load: Sequence[Held], truck: Truck, site: str, rest: Sequence[Stop]) -> list[Carried]:
        """`site` is where the truck is, and `rest` what it was going to do."""
        boxes = [self._carried(held, truck, site, rest) for held in load]
        unweighed = [box for box in boxes if box.is_stray and box.held.box.content != "empty"]
        if truck.max_weight is None or not unweighed:
            return boxes
        # Its weight went with its request. With all that the truck can spare, nothing is overloaded.
        known = sum(box.request.weight for box in boxes if box.held.box.content != "empty")
        weight = {"weight": max(truck.max_weight - known, 0.0) / len(unweighed)}
        return [box._replace(request=box.request.replace(**weight)) if box in unweighed else box for box in boxes]

    def _carried(self, held: Held, truck: Truck, site: str, rest: Sequence[Stop]) -> Carried:
        request = self._requests.get(held.name)
        if request and held.outbound and is_wanted(held.box, request, outbound=True):
            return Carried(held, _awaiting(request, held, truck), False)
        codes = [code for code in request.ways() if REQUEST_TYPES[code].gets == held.box.content] if request else []
        if request and codes and not held.outbound:
            served = held.source.type if held.source else None
            kept = _with_ways(request, [served if served in codes else codes[0]])
            return Carried(held, kept.model_copy(update=_kind_of_box(held)), False)
        return Carried(held, self._stand_in(held, site, rest), True)

    def _stand_in(self, held: Held, site: str, rest: Sequence[Stop]) -> Request:
        box, name = held.box, held.name
        while held.outbound and name in self._requests:
            name += " (returned)"
        source = held.source.site if held.source else None
        is_unloaded = held.source and held.source.type and REQUEST_TYPES[held.source.type].gives == "import"
        is_free = self._is_port_day and box.content == "empty"
        if is_unloaded or source is None:
            # The empty of an import was never the customer's, so it goes where it was going to.
            planned = (stop.site for stop in rest if held.is_handed_in_at(stop))
            source = next(planned, None)
            is_free |= source is None
        if source is None and held.outbound and held.name in self._requests:
            source = next((end.site for end in listed(self._requests[held.name].origin)), None)
        if source is None and box.content != "empty":
            raise InputError(f"{held.name} no longer wants its {box.content}, and the plan does not say where it goes")
        if source is not None and source not in self._sites:
            raise InputError(
                f"the {box.content} of {held.name} is still on board and must go to the site {source!r}, which the "
                f"problem no longer has; {KEEP_THAT_SITE}"
            )
        code = "PE" if box.content == "empty" else SHORT_CODES["export-pickup", box.special]
        stand_in = Request(id=name, site=source or site, type=code, destination=source, street_turn=is_free)
        epsilon = self._requests[held.name].epsilon if held.name in self._requests else None
        return stand_in.model_copy(update=_kind_of_box(held) | {"epsilon": epsilon})


def notes_on(boxes: Sequence[Carried], truck: Truck, title: str, requests: Mapping[str, Request]) -> Iterator[str]:
    for held, request, is_stray in boxes:
        box = f"{title} has the {held.box.content} of {held.name} on board"
        if is_stray:
            cause = "has changed" if held.name in requests else "is gone"
            place = request.destination.site if isinstance(request.destination, End) else "a depot"
            is_unweighed = truck.max_weight is not None and held.box.content != "empty"
            weight = " Its weight is not known, so no other loaded box joins it." if is_unweighed else ""
            yield f"{box}, and that request {cause}, so the box goes to {place}.{weight}"
        elif lacking := skills_lacking(request, requests):
            yield f"{box}, so it serves that request although it lacks {' and '.join(lacking)}."


def skills_lacking(restated: Request, requests: Mapping[str, Request]) -> list[str]:
    return [need for need in requests[restated.id].needs if need not in restated.needs]


def _awaiting(request: Request, held: Held, truck: Truck) -> Request:
    kept = _with_ways(request, [code for code in request.ways() if REQUEST_TYPES[code].gives == held.box.content])
    return kept.model_copy(update={"needs": tuple(need for need in request.needs if need in truck.skills)})


def _with_ways(request: Request, codes: Sequence[str]) -> Request:
    """The request with only these ways, because a box on board is read by the first way that has such a box."""
    services = request.ways()
    if list(services) == list(codes):
        return request
    return request.replace(
        type=codes[0],
        service=services[codes[0]],
        alternatives=[{"type": code, "service": services[code]} for code in codes[1:]],
        origin=request.origin if any(REQUEST_TYPES[code].gives for code in codes) else None,
        destination=request.destination if any(REQUEST_TYPES[code].gets for code in codes) else None,
    )


def _kind_of_box(held: Held) -> dict[str, object]:
    return {"size": held.box.size, "line": held.box.line, "equipment": held.box.equipment}
