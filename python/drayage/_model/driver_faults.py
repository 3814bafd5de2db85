"""Faults between the drivers' rules and the rest of a problem whose parts are each valid."""

from collections.abc import Iterator, Mapping, Sequence

from drayage._errors import Fault
from drayage._limits import MAX_DEPARTURES, enforce
from drayage._model.faults import suggestion
from drayage._model.request import Request, slots_for
from drayage._model.request_types import REQUEST_TYPES
from drayage._model.times import TOLERANCE
from drayage._model.truck import DEPARTURE_STEP, Truck, last_start_of
from drayage._model.under_way import way_of


def enforce_departures(fleet: Sequence[Truck]) -> None:
    """Under uncertain travel, each time at which a truck may leave is searched on its own."""
    for index, truck in enumerate(fleet):
        last = last_start_of(truck) if truck.end is None else min(last_start_of(truck), truck.end)
        unit = f"departures, {DEPARTURE_STEP} minutes apart under uncertain travel,"
        enforce(f"fleet[{index}].latest_start", (last - truck.start) // DEPARTURE_STEP + 1, MAX_DEPARTURES, unit)


def loads_under_way(fleet: Sequence[Truck], requests: Sequence[Request]) -> Iterator[Fault]:
    loaded = [(index, truck) for index, truck in enumerate(fleet) if truck.under_way and truck.under_way.load]
    by_id = {request.id: request for request in requests} if loaded else {}
    first_use: dict[str, str] = {}
    for index, truck in loaded:
        yield from _load_faults(f"fleet[{index}].under_way.load", truck, by_id, first_use)


def _load_faults(
    place: str, truck: Truck, requests: Mapping[str, Request], first_use: dict[str, str]
) -> Iterator[Fault]:
    assert truck.under_way
    slots, full = 0, []
    for position, box in enumerate(truck.under_way.load):
        here, name = f"{place}[{position}]", box.request
        if name not in requests:
            yield Fault(f"{here}.request", f"unknown request {name!r}{suggestion(name, requests)}")
        elif first_use.setdefault(name, here) != here:
            yield Fault(f"{here}.request", f"{name} has one container at a time, and {first_use[name]} is that one")
        elif (way := way_of(box.content, list(requests[name].ways()))) is None:
            kind = REQUEST_TYPES[requests[name].type].long_name
            yield Fault(f"{here}.content", f"{name} is of the type {kind}, which has no {box.content}")
        else:
            slots += slots_for(requests[name].size)
            full += [(requests[name].weight, REQUEST_TYPES[way[0]].special)] * (box.content != "empty")
    weight = sum(weight for weight, _ in full)
    if slots > truck.slots:
        yield Fault(place, f"takes {slots} slots, and the truck has {truck.slots}")
    elif len(full) > 1 and any(is_special for _, is_special in full):
        yield Fault(place, "has a special load beside another loaded container")
    elif truck.max_weight is not None and weight > truck.max_weight + TOLERANCE:
        yield Fault(place, f"weighs {weight:.12g}, and the truck may carry {truck.max_weight:.12g}")
