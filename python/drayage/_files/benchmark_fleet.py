"""The depots and the vehicles of a Solomon or VRPLIB instance."""

import itertools
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from drayage._checking.drivers import name_of_vehicles
from drayage._errors import Fault, InputError
from drayage._files.benchmark_text import Instance, numbers_of, place_of
from drayage._io.notes import note
from drayage._limits import MAX_SHEET_ROWS, MAX_TRUCK_KINDS, enforce

# Each of these is a keyword for all vehicles, or a section with a line for each. It gives this key of a truck.
_TRUCK_KEYS = {
    "capacity": "capacity",
    "distance": "max_duration",
    "vehicles_max_duration": "max_duration",
    "vehicles_max_distance": "max_driving",
    "vehicles_fixed_cost": "fixed_cost",
    "vehicles_unit_distance_cost": "costs",
    "vehicles_depot": "home",
}
_ALLOWED = "vehicles_allowed_clients"
FLEET_KEYS = (*_TRUCK_KEYS, _ALLOWED, "vehicles", "depot")


class Fleet(NamedTuple):
    """Nodes are numbered from 0."""

    depots: list[int]
    trucks: list[dict[str, Any]]
    """The kinds of truck, each with the node of its depot as its `home`."""
    needs: dict[int, str]
    """The skill that a customer needs, if some vehicle may not serve it."""


def fleet_of(instance: Instance) -> Fleet:
    """Vehicles in a row that are alike are one kind of truck. If there are several kinds, their names list them."""
    depots = _nodes(instance, "depot", np.ravel(instance.get("depot", 0)) + 1)
    if not depots or len(set(depots)) < len(depots):
        raise InputError([Fault("DEPOT_SECTION", "must name at least one node, and none twice")])
    is_listed = any(not np.isscalar(instance.get(key, 0)) for key in (*_TRUCK_KEYS, _ALLOWED))
    count = instance.get("vehicles", 1 if instance.get("type") in ("TSP", "ATSP") else None)
    listed = count if is_listed else 1
    if not (isinstance(listed, int) and listed > 0):
        raise InputError([Fault("VEHICLES", "must give the number of vehicles, as a section has a line for each")])
    enforce("VEHICLES", listed, MAX_SHEET_ROWS, "listed vehicles")
    runs = [(vehicle, len(list(alike))) for vehicle, alike in itertools.groupby(_vehicles(instance, listed, depots))]
    enforce("VEHICLES", len(runs), MAX_TRUCK_KINDS, "kinds of truck")
    if len(runs) == 1:
        trucks = [runs[0][0] | {"count": count}]
    else:
        ends = itertools.accumulate(length for _, length in runs)
        trucks = [
            vehicle | {"count": length, "name": name_of_vehicles(last - length + 1, last)}
            for (vehicle, length), last in zip(runs, ends, strict=True)
        ]
    needs = _take_needs(trucks, sorted(set(range(instance["dimension"])) - set(depots)))
    if len(depots) > 1 and "vehicles_depot" not in instance:
        if count is not None:
            cause = "is required to say at which of the several depots each of the VEHICLES is"
            raise InputError([Fault("VEHICLES_DEPOT_SECTION", cause)])
        note("The file gives no VEHICLES, so each depot has as many as it needs.", "fleet")
        trucks = [trucks[0] | {"home": depot} for depot in depots]
    return Fleet(depots, trucks, needs)


def _vehicles(instance: Instance, count: int, depots: list[int]) -> list[dict[str, Any]]:
    columns: dict[str, Sequence[Any]] = {
        name: numbers_of(instance, key, count, "vehicles")[:, 0].tolist()
        for key, name in _TRUCK_KEYS.items()
        if key in instance
    }
    if "distance" in instance:
        _explain_distance(instance)
    if "costs" in columns:
        columns["costs"] = [{"driving": rate} for rate in columns["costs"]]
    columns["home"] = _nodes(instance, "vehicles_depot", columns.get("home", [depots[0] + 1] * count))
    if others := sorted(set(columns["home"]) - set(depots)):
        raise InputError(
            [Fault(place_of(instance, "vehicles_depot"), f"names node {others[0] + 1}, which is no depot")]
        )
    if _ALLOWED in instance:
        if np.isscalar(instance[_ALLOWED]) or len(instance[_ALLOWED]) != count:
            raise InputError(
                [Fault(place_of(instance, _ALLOWED), f"must have a line for each of the {count} vehicles")]
            )
        columns["allowed"] = [set(_nodes(instance, _ALLOWED, line)) for line in instance[_ALLOWED]]
    return [dict(zip(columns, values, strict=True)) for values in zip(*columns.values(), strict=True)]


def _explain_distance(instance: Instance) -> None:
    """In the instances that have DISTANCE, it limits driving and service together. None of them has any waiting."""
    if instance.keys() & {"time_window", "vehicles_max_duration"}:
        cause = "is unclear beside time windows or a duration; write VEHICLES_MAX_DISTANCE or VEHICLES_MAX_DURATION"
        raise InputError([Fault("DISTANCE", cause)])
    if "service_time" in instance:
        note("DISTANCE limits a route's driving and service together, as usual for such a file.", "fleet")


def _nodes(instance: Instance, key: str, numbers: Any) -> list[int]:
    """The file counts its nodes from 1."""
    size, given = instance["dimension"], np.ravel(numbers)
    if given.dtype.kind not in "if" or not ((given >= 1) & (given <= size) & (given == np.floor(given))).all():
        raise InputError([Fault(place_of(instance, key), f"must name nodes by their numbers from 1 to {size}")])
    return [int(number) - 1 for number in given]


def _take_needs(trucks: list[dict[str, Any]], customers: list[int]) -> dict[int, str]:
    """Turns each truck's allowed customers into skills. Customers whom the same trucks may serve share a skill."""
    if "allowed" not in trucks[0]:
        return {}
    allowed, needs = [truck.pop("allowed") for truck in trucks], {}
    skills: dict[tuple[int, ...], str] = {}
    for customer in customers:
        kinds = tuple(kind for kind, nodes in enumerate(allowed) if customer in nodes)
        if len(kinds) < len(trucks):
            needs[customer] = skills.setdefault(kinds, f"access {len(skills) + 1}")
    for kinds, skill in skills.items():
        for kind in kinds:
            trucks[kind].setdefault("skills", []).append(skill)
    return needs
