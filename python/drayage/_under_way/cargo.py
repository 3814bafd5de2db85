"""Follows the containers through the stops that are done."""

from collections.abc import Sequence
from typing import NamedTuple

from drayage._errors import InputError
from drayage._model.plan import Box, Route, Stop
from drayage._model.request import Request
from drayage._model.request_types import REQUEST_TYPES


class Held(NamedTuple):
    """A container on board. It is `outbound` on its way to its request's stop."""

    box: Box
    outbound: bool
    source: Stop | None
    """The stop at which it came on board. None if the route began with it."""

    @property
    def name(self) -> str:
        return self.box.request or ""

    def is_handed_in_at(self, stop: Stop) -> bool:
        return stop.action == "hand-in" and identity(stop.box) == identity(self.box)


def alike(box: Box, other: Box | Request) -> bool:
    """Whether it is the same kind of container."""
    return (box.size, box.line, box.equipment) == (other.size, other.line, other.equipment)


def identity(box: Box | None) -> tuple[object, ...]:
    """What tells a container from another. Whether it is special is left out, as that may be corrected on the way."""
    return (box.request, box.content, box.size, box.line, box.equipment) if box else ()


def is_wanted(box: Box, request: Request | None, *, outbound: bool) -> bool:
    """Whether some way of serving the request, as it is now, brings this container or leaves with it."""
    if request is None or not alike(box, request):
        return False
    ways = (REQUEST_TYPES[code] for code in request.ways())
    return any(box.content == (way.gives if outbound else way.gets) for way in ways)


def first_load(route: Route) -> list[Held]:
    awaited = {(stop.request, REQUEST_TYPES[stop.type].gives) for stop in route.stops if stop.request and stop.type}
    return [Held(box, box.content == "import" or (box.request, box.content) in awaited, None) for box in route.load]


def held_after(held: Sequence[Held], stops: Sequence[Stop]) -> list[Held]:
    """Raises `InputError` for a stop whose load does not follow from the one before."""
    held = list(held)
    for number, stop in enumerate(stops, 1):
        if not _move(held, stop) or sorted(map(_key, stop.load)) != sorted(_key(each.box) for each in held):
            raise InputError(f"what is on board after stop {number} does not follow from the stops up to there")
    return held


def _move(held: list[Held], stop: Stop) -> bool:
    if stop.box and stop.action == "take":
        held.append(Held(stop.box, True, stop))
    elif stop.box:
        return _remove(held, [each for each in held if each.is_handed_in_at(stop)])
    elif stop.request:
        kind, stays = REQUEST_TYPES[stop.type or "VISIT"], list(map(identity, stop.load))
        gone = [each for each in held if each.box.content == kind.gives and identity(each.box) not in stays]
        if kind.gives and not _remove(held, gone):
            return False
        gained = [box for box in stop.load if _key(box) == (stop.request, kind.gets)]
        held += [Held(box, False, stop) for box in gained[-1:]]
        return bool(gained) or not kind.gets
    return True


def _remove(held: list[Held], candidates: Sequence[Held]) -> bool:
    if candidates:
        held[:] = [each for each in held if each is not candidates[0]]
    return bool(candidates)


def _key(box: Box) -> tuple[str, str]:
    return box.request or "", box.content
