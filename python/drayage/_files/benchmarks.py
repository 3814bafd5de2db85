"""Reads the benchmark formats of vehicle routing: Solomon's and VRPLIB."""

from typing import Any

from drayage._errors import Fault, InputError
from drayage._files.benchmark_distances import distances_of, positions_of
from drayage._files.benchmark_fleet import FLEET_KEYS, fleet_of
from drayage._files.benchmark_text import Instance, numbers_of, parsed, place_of
from drayage._io.notes import note
from drayage._limits import MAX_REQUESTS, MAX_SITES, enforce

# The sections that have a line for each node, and the keys of a request that they give.
_REQUEST_KEYS = {"demand": ["demand"], "service_time": ["service"], "time_window": ["earliest", "latest"]}
_UNDERSTOOD = {
    *(*_REQUEST_KEYS, *FLEET_KEYS, "name", "comment", "type", "dimension", "node_coord", "node_coord_type"),
    *("edge_weight", "edge_weight_type", "edge_weight_format", "display_data", "display_data_type"),
}
_MIXED_FLEETS = ("MDVRP", "MDVRPTW", "SDVRPTW", "HFVRP")
_TYPES = ("CVRP", "ACVRP", "DCVRP", "VRPTW", "CVRPTW", *_MIXED_FLEETS, "TSP", "ATSP")


def benchmark_data(text: str, rounding: str | None, customers: int | None) -> dict[str, Any]:
    """Returns the problem's dictionary. Nodes are named by their position from 0, because solution files do so."""
    instance = parsed(text)
    _refuse_unsupported(instance)
    size = instance["dimension"]
    # A file must have a line for each node, so this only stops a false DIMENSION from taking time and memory.
    enforce("DIMENSION", size, max(MAX_SITES, text.count("\n")), "nodes")
    depots, trucks, needs = fleet_of(instance)
    served = sorted(set(range(size)) - set(depots))
    if customers is not None and customers > len(served):
        raise InputError(f"has {len(served)} customers, fewer than the option customers asks for")
    served = served[:customers]
    enforce("", len(served), MAX_REQUESTS, "customers")
    kept = sorted(depots + served)
    enforce("", len(kept), MAX_SITES, "nodes")

    values, positions = _values(instance, kept), positions_of(instance)
    _note_idle_values(instance, [values[depot] for depot in depots])
    is_mixed = len(depots) > 1 or len(trucks) > 1 or instance.get("type") in _MIXED_FLEETS
    return {
        "name": str(instance.get("name", "")) or None,
        "port": str(depots[0]) if len(depots) == 1 else None,
        "sites": [
            {"id": str(node)} | ({} if positions is None else dict(zip("xy", positions[node].tolist(), strict=False)))
            for node in kept
        ],
        "requests": [
            {"id": str(node), "site": str(node), **values[node]} | ({"needs": [needs[node]]} if node in needs else {})
            for node in served
        ],
        "fleet": [_at_depot(truck, values[truck["home"]], is_port=len(depots) == 1) for truck in trucks],
        "travel": {"minutes": distances_of(instance, kept, rounding, has_mixed_fleet=is_mixed)},
    }


def _refuse_unsupported(instance: Instance) -> None:
    faults = [Fault(place_of(instance, key), "is not supported") for key in instance if key not in _UNDERSTOOD]
    if str(instance.get("type", "CVRP")) not in _TYPES:
        faults.append(Fault("TYPE", f"must be one of {', '.join(_TYPES)}, not {instance['type']!r}"))
    if not (isinstance(instance.get("dimension"), int) and instance["dimension"] > 0):
        faults.append(Fault("DIMENSION", "must give the number of nodes"))
    if faults:
        raise InputError(faults)


def _values(instance: Instance, nodes: list[int]) -> dict[int, dict[str, float]]:
    """What the sections say of each node, by the keys of a request."""
    values: dict[int, dict[str, float]] = {node: {} for node in nodes}
    for section, keys in _REQUEST_KEYS.items():
        if section in instance:
            rows = numbers_of(instance, section, instance["dimension"], "nodes", len(keys))
            for node in nodes:
                values[node] |= zip(keys, rows[node].tolist(), strict=True)
    return values


def _note_idle_values(instance: Instance, depots: list[dict[str, float]]) -> None:
    """A keyword such as SERVICE_TIME is only meant for the customers."""
    for section, key in (("demand", "demand"), ("service_time", "service")):
        if (place := place_of(instance, section)).endswith("_SECTION") and any(depot.get(key) for depot in depots):
            note(f"The number that {place} gives for a depot has no effect.")


def _at_depot(truck: dict[str, Any], depot: dict[str, float], *, is_port: bool) -> dict[str, Any]:
    """The depot's window is the shift. A limit on duration counts from the departure, which may be put off."""
    truck = truck | {"home": None if is_port else str(truck["home"])}
    if "earliest" in depot:
        truck |= {"start": depot["earliest"], "end": depot["latest"]}
        truck |= {"latest_start": depot["latest"]} if "max_duration" in truck else {}
    return truck
