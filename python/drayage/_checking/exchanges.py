"""Follows the physical containers of a route on a network day."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from drayage._checking.boxes import box_of, load_faults
from drayage._checking.ends import described
from drayage._checking.itinerary import Activity, Exchange
from drayage._checking.on_board import Aboard, starting_load
from drayage._checking.violation import Violation
from drayage._model.plan import Box
from drayage._model.problem import Problem
from drayage._model.request import Request
from drayage._model.request_types import REQUEST_TYPES, Content
from drayage._model.times import TOLERANCE
from drayage._model.truck import Truck


class Carried(NamedTuple):
    """A box on board. It is `outbound` on its way to its request's stop, and not on its way from there."""

    request: Request
    content: Content
    outbound: bool


class Followed(NamedTuple):
    loads: list[list[Box]]
    """What is on board when the truck leaves its home and each stop."""
    moved: dict[int, Box]
    """The box of each exchange, by its position in the route."""
    violations: list[Violation]


def pool_of(request: Request) -> tuple[int, str | None, str | None, str | None]:
    """Empties of one pool may stand in for each other. A request that forbids street turns is a pool by itself."""
    return request.size, request.line, request.equipment, None if request.street_turn else request.id


def follow_boxes(problem: Problem, stops: Sequence[Activity | Exchange], truck: Truck) -> Followed:
    """An exchange that cannot be made leaves the load as it is, so that one mistake is reported once."""
    cargo = _Cargo(stops, starting_load(problem, truck))
    followed = Followed([[cargo.box(carried) for carried in cargo.on_board]], {}, [])
    # The way that serves a request may make its box a special load, which the problem alone could not know.
    for rule, fault in load_faults(followed.loads[0], truck.slots) if cargo.on_board else ():
        followed.violations.append(Violation(rule=rule, message=f"at the start {fault}"))
    for position, stop in enumerate(stops):
        name = stop.request.id
        if isinstance(stop, Exchange):
            followed.moved[position] = cargo.box(Carried(stop.request, stop.content, stop.action == "take"))
            cause = cargo.take(stop) if stop.action == "take" else cargo.hand_in(stop)
            cause, where = cause and f"{described(stop)}, but {cause}", f"{name}: after {described(stop)}"
        else:
            cause, where = cargo.serve(stop), f"after {name}"
        if cause:
            followed.violations.append(Violation(rule="box", message=f"{name}: {cause}", request=name))
        followed.loads.append([cargo.box(carried) for carried in cargo.on_board])
        for rule, fault in (*load_faults(followed.loads[-1], truck.slots), *_weight_faults(cargo.on_board, truck)):
            followed.violations.append(Violation(rule=rule, message=f"{where} {fault}", request=name))
    for request, content, _ in cargo.on_board:
        message = f"{request.id}: its {content} is still on board when the route ends"
        followed.violations.append(Violation(rule="box", message=message, request=request.id))
    return followed


def is_too_heavy(weight: float, truck: Truck) -> bool:
    return truck.max_weight is not None and weight > truck.max_weight + TOLERANCE


def _weight_faults(on_board: Sequence[Carried], truck: Truck) -> Iterator[tuple[str, str]]:
    weight = sum(box.request.weight for box in on_board if box.content != "empty")
    if is_too_heavy(weight, truck):
        yield "max_weight", f"the load weighs {weight:.12g}, and the truck may carry {truck.max_weight:.12g}"


class _Cargo:
    """What is on board. Each step returns why it cannot be made, or None."""

    def __init__(self, stops: Sequence[Activity | Exchange], load: Sequence[Aboard]) -> None:
        self.on_board = [Carried(box.request, box.content, box.outbound) for box in load]
        self._first_types = {box.request.id: box.type for box in load}
        self._types = {box.request.id: box.type for box in load if not box.outbound}
        self._served = set(self._types)
        self._types |= {stop.request.id: stop.type for stop in stops if isinstance(stop, Activity)}
        self._handed_in = {stop.request.id for stop in stops if isinstance(stop, Exchange) and stop.action != "take"}
        self._boxes: dict[tuple[str, Content], Box] = {}

    def box(self, carried: Carried) -> Box:
        request, content, name = carried.request, carried.content, carried.request.id
        if (name, content) not in self._boxes:
            code = self._types.get(name) or self._first_types.get(name, request.type)
            self._boxes[name, content] = box_of(request, code, content, name)
        return self._boxes[name, content]

    def take(self, exchange: Exchange) -> str | None:
        name = exchange.request.id
        if cause := self._mismatch(exchange):
            return cause
        if name in self._served:
            return f"{name} has been served already"
        if self._find(name, outbound=True) is not None:
            return "it is on board already"
        self.on_board.append(Carried(exchange.request, exchange.content, True))
        return None

    def hand_in(self, exchange: Exchange) -> str | None:
        name = exchange.request.id
        if cause := self._mismatch(exchange):
            return cause
        if (slot := self._find(name, outbound=False)) is None:
            return "it has been handed in already" if name in self._served else f"{name} has not been served yet"
        del self.on_board[slot]
        return None

    def serve(self, activity: Activity) -> str | None:
        request, kind, cause = activity.request, REQUEST_TYPES[activity.type], None
        if kind.gives:
            slot = self._find(request.id, outbound=True)
            if slot is not None and self.on_board[slot].content != kind.gives:
                slot = None
            if slot is None and kind.gives == "empty":
                slot = self._spare_empty(request)
            if slot is not None:
                del self.on_board[slot]
            elif kind.gives == "empty" and not request.street_turn:
                cause = "no empty was taken for it, and it allows no street turn"
            elif kind.gives == "empty":
                pool = "size, line and equipment" if request.equipment else "size and line"
                cause = f"no empty was taken for it, and none of its {pool} is left on board for a street turn"
            else:
                cause = f"its {kind.gives} has not been taken"
        if kind.gets:
            self.on_board.append(Carried(request, kind.gets, False))
        self._served.add(request.id)
        return cause

    def _mismatch(self, exchange: Exchange) -> str | None:
        name, is_take = exchange.request.id, exchange.action == "take"
        if name not in self._types:
            return f"this truck does not serve {name}"
        kind = REQUEST_TYPES[self._types[name]]
        content = kind.gives if is_take else kind.gets
        if content == exchange.content:
            return None
        box = f"an {content}" if content else "no container"
        return f"as {kind.long_name} it {'needs' if is_take else 'leaves'} {box}{'' if is_take else ' on the truck'}"

    def _find(self, name: str, outbound: bool) -> int | None:
        slots = enumerate(self.on_board)
        return next((slot for slot, box in slots if box.request.id == name and box.outbound == outbound), None)

    def _spare_empty(self, request: Request) -> int | None:
        """The first empty of the request's pool that came from a customer, and that the route never hands in."""
        for slot, (source, content, outbound) in enumerate(self.on_board):
            is_spare = content == "empty" and not outbound and source.id not in self._handed_in
            if is_spare and pool_of(source) == pool_of(request):
                return slot
        return None
