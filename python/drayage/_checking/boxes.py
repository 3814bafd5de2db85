"""Follows the physical containers of one trip on a port day."""

from collections.abc import Iterator, Sequence

from drayage._checking.itinerary import Activity
from drayage._checking.violation import Violation
from drayage._model.plan import Box
from drayage._model.request import Request, slots_for
from drayage._model.request_types import REQUEST_TYPES, Content


def loads_of(trip: Sequence[Activity]) -> list[list[Box]]:
    """What is on board when the truck leaves the port and each stop.

    A box that a stop needs, and that no earlier stop supplied, must have come from the port. Taking an empty from the
    port while a matching one is on board never frees a slot sooner, so this is the lightest way to drive the trip.
    """
    loads: list[list[Box]] = [[]]
    spare: list[Box] = []
    for activity in trip:
        kind = REQUEST_TYPES[activity.type]
        given = _box(activity, kind.gives) if kind.gives else None
        after = list(loads[-1])
        if given and activity.request.street_turn and vars(given) in (alike := list(map(vars, spare))):
            turned = spare.pop(alike.index(vars(given)))
            after = [box for box in after if box is not turned]
        elif given:
            for load in loads:
                load.append(given)
        if kind.gets:
            after.append(_box(activity, kind.gets))
            if activity.request.street_turn:
                spare.append(after[-1])
        loads.append(after)
    return loads


def load_violations(trip: Sequence[Activity], loads: Sequence[Sequence[Box]], slots: int) -> Iterator[Violation]:
    for activity, load in zip([None, *trip], loads, strict=True):
        for rule, fault in load_faults(load, slots):
            request = activity.request.id if activity else None
            where = f"after {request}" if request else "on leaving the port"
            yield Violation(rule=rule, message=f"{where} {fault}", request=request)


def load_faults(load: Sequence[Box], slots: int) -> list[tuple[str, str]]:
    """The rules on slots and special loads that these boxes break together, each with its words."""
    faults, taken, loaded, special = [], 0, 0, None
    for box in load:
        taken += slots_for(box.size)
        if box.content != "empty":
            loaded += 1
            special = special or (box if box.special else None)
    if taken > slots:
        faults.append(("slots", f"the containers take {taken} slots, and the truck has {slots}"))
    if special and loaded > 1:
        faults.append(("special", f"the special load {special.request} rides with another loaded container"))
    return faults


def _box(activity: Activity, content: Content) -> Box:
    return box_of(activity.request, activity.type, content, None if content == "empty" else activity.request.id)


def box_of(request: Request, code: str, content: Content, owner: str | None) -> Box:
    """A container of a request that is served as `code`."""
    return Box._of_valid(
        content=content,
        size=request.size,
        line=request.line,
        special=content != "empty" and REQUEST_TYPES[code].special,
        request=owner,
        equipment=request.equipment,
    )
