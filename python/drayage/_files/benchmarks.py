"""Reads the benchmark formats of vehicle routing: Solomon's and VRPLIB."""

import logging
import re
from collections.abc import Callable
from typing import Any

import numpy as np

from drayage._errors import Fault, InputError
from drayage._limits import MAX_REQUESTS, enforce
from drayage._model.matrix import Floats

_log = logging.getLogger(__name__)

ROUNDINGS: dict[str, Callable[[Floats], Floats]] = {
    "none": lambda distances: distances,
    "nearest": lambda distances: np.floor(distances + 0.5),
    "dimacs": lambda distances: np.floor(10 * distances) / 10,
    "down": np.floor,
    "up": np.ceil,
}
_ROUNDING_BY_TYPE = {"EUC_2D": "nearest", "FLOOR_2D": "down", "CEIL_2D": "up", "EXPLICIT": "none"}
_EDGE_WEIGHTS = re.compile(r"(EDGE_WEIGHT_SECTION[ \t:]*\n)([-+.\deE\s]*\d)")
_WIDTHS = {"node_coord": 2, "demand": 1, "service_time": 1, "time_window": 2}
_UNDERSTOOD = {
    *_WIDTHS,
    *("name", "comment", "type", "dimension", "vehicles", "capacity", "depot", "edge_weight", "edge_weight_type"),
    *("edge_weight_format", "node_coord_type", "display_data", "display_data_type"),
}


def is_benchmark(text: str) -> bool:
    return (
        _is_solomon(text)
        or re.search(r"^ *(DIMENSION|EDGE_WEIGHT_TYPE|TYPE)[ \t]*:[^,;\n]*$", text[:2000], re.M) is not None
    )


def benchmark_data(text: str, rounding: str | None, customers: int | None) -> dict[str, Any]:
    """Returns the problem's dictionary. Nodes are named by their position from 0, because solution files do so."""
    instance = _parsed(text)
    size = int(instance.get("dimension", len(instance.get("node_coord", ()))))
    if customers is not None and customers >= size:
        raise InputError(f"has {size - 1} customers, fewer than the option customers asks for")
    kept = size if customers is None else customers + 1
    enforce("", kept - 1, MAX_REQUESTS, "customers")
    columns = {key: _column(instance, key, size)[:kept] for key in _WIDTHS if key in instance}
    nodes = [{key: column[node].tolist() for key, column in columns.items()} for node in range(kept)]

    def fields(node: dict[str, list[float]], **names: tuple[str, ...]) -> dict[str, float]:
        return {name: value for key in names if key in node for name, value in zip(names[key], node[key], strict=True)}

    order = {"demand": ("demand",), "service_time": ("service",), "time_window": ("earliest", "latest")}
    truck = {"count": instance.get("vehicles"), "capacity": instance.get("capacity")}
    return {
        "name": str(instance.get("name", "")) or None,
        "port": "0",
        "sites": [{"id": str(n), **fields(node, node_coord=("x", "y"))} for n, node in enumerate(nodes)],
        "requests": [{"id": str(n), "site": str(n), **fields(node, **order)} for n, node in enumerate(nodes) if n],
        "fleet": [truck | fields(nodes[0], time_window=("start", "end"))],
        "travel": {"minutes": _minutes(instance, columns.get("node_coord"), rounding, size)[:kept, :kept]},
    }


def _is_solomon(text: str) -> bool:
    return re.search(r"^ *VEHICLE\s+NUMBER\s+CAPACITY", text[:2000], re.M) is not None


def _parsed(text: str) -> dict[str, Any]:
    from vrplib.parse import parse_solomon, parse_vrplib

    solomon = _is_solomon(text)
    _check_numbering(text, solomon)
    # TSPLIB lets a matrix break its lines anywhere, and vrplib wants lines of one length.
    text = _EDGE_WEIGHTS.sub(lambda section: section[1] + section[2].replace("\n", " "), text)
    try:
        instance: dict[str, Any] = (parse_solomon if solomon else parse_vrplib)(text, compute_edge_weights=False)
    except (ValueError, RuntimeError, IndexError, TypeError, OverflowError) as error:
        raise InputError(f"is not a valid {'Solomon' if solomon else 'VRPLIB'} file: {error}") from None
    faults = [Fault(key.upper(), "is not supported") for key in instance if key not in _UNDERSTOOD]
    if instance.get("type", "CVRP") not in ("CVRP", "ACVRP", "VRPTW", "CVRPTW"):
        faults.append(Fault("TYPE", f"must be CVRP or VRPTW, not {instance['type']!r}"))
    if np.ravel(instance.get("depot", 0)).tolist() != [0]:
        faults.append(Fault("DEPOT_SECTION", "must name node 1 as the only depot"))
    if not solomon and not (isinstance(instance.get("dimension"), int) and instance["dimension"] > 0):
        faults.append(Fault("DIMENSION", "must give the number of nodes"))
    if faults:
        raise InputError(faults)
    return instance


def _check_numbering(text: str, solomon: bool) -> None:
    """Refuses what vrplib would misread: it ignores the nodes' numbers, and reads a Solomon non-integer as -1."""
    expected = None
    for number, line in enumerate(text.split("\n"), 1):
        words = line.split()
        if not words or words[0].startswith("#"):
            continue
        if solomon and "XCOORD." in words:
            expected = 0
        elif not solomon and ("_SECTION" in line or "EOF" in line):
            expected = 1 if words[0].rstrip(":").removesuffix("_SECTION").lower() in _WIDTHS else None
        elif expected is not None:
            if words[0] != str(expected):
                raise InputError([Fault(f"line {number}", f"must be that of node {expected}, not {words[0]!r}")])
            if solomon and (len(words) != 7 or not all(re.fullmatch(r"-?[0-9]{1,15}", word) for word in words)):
                raise InputError([Fault(f"line {number}", "must have seven whole numbers")])
            expected += 1
    if solomon and (expected or 0) < 2:
        raise InputError("is not a valid Solomon file: it needs a line for the depot, and one for each customer")


def _column(instance: dict[str, Any], key: str, size: int) -> Floats:
    value = instance[key]
    if key == "service_time" and isinstance(value, int | float):
        value = [value] * size
    return _numbers(value, (size, _WIDTHS[key]), key)


def _numbers(value: Any, shape: tuple[int, int], key: str) -> Floats:
    try:
        return np.array(value, dtype=np.float64).reshape(shape)
    except (ValueError, OverflowError):
        cause = f"must have {shape[1]} number{'s' * (shape[1] > 1)} for each of the {shape[0]} nodes"
        raise InputError([Fault(f"{key.upper()}_SECTION", cause)]) from None


def _minutes(instance: dict[str, Any], positions: Floats | None, rounding: str | None, size: int) -> Floats:
    kind = str(instance.get("edge_weight_type", "EUC_2D"))
    if kind not in _ROUNDING_BY_TYPE:
        raise InputError([Fault("EDGE_WEIGHT_TYPE", f"must be one of {', '.join(_ROUNDING_BY_TYPE)}, not {kind!r}")])
    if kind == "EXPLICIT":
        return ROUNDINGS[rounding or "none"](_numbers(instance.get("edge_weight"), (size, size), "edge_weight"))
    if positions is None:
        raise InputError([Fault("NODE_COORD_SECTION", "is required")])
    if rounding is None:
        rounding = "dimacs" if kind == "EUC_2D" and "time_window" in instance else _ROUNDING_BY_TYPE[kind]
        _log.warning(
            "Distances are rounded by the rule %r, as usual for such a file; see the option rounding.", rounding
        )
    x, y = positions.T
    with np.errstate(all="ignore"):
        return ROUNDINGS[rounding](np.sqrt((x[:, None] - x) ** 2 + (y[:, None] - y) ** 2))
