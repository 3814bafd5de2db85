"""The distances of a Solomon or VRPLIB instance, as TSPLIB defines them."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from drayage._errors import Fault, InputError
from drayage._files.benchmark_text import Instance, numbers_of
from drayage._io.notes import note
from drayage._model.matrix import Floats

ROUNDINGS: dict[str, Callable[[Floats], Floats]] = {
    "none": lambda distances: distances,
    "nearest": lambda distances: np.floor(distances + 0.5),
    "dimacs": lambda distances: np.floor(10 * distances) / 10,
    "thousandths": lambda distances: np.round(1000 * distances) / 1000,
    "down": np.floor,
    "up": np.ceil,
}


def _euclidean(axes: Floats) -> Floats:
    return np.asarray(np.sqrt(sum((axis[:, None] - axis) ** 2 for axis in axes)))


def _manhattan(axes: Floats) -> Floats:
    return np.asarray(sum(np.abs(axis[:, None] - axis) for axis in axes))


def _maximum(axes: Floats) -> Floats:
    return np.asarray(np.max([np.abs(axis[:, None] - axis) for axis in axes], axis=0))


def _pseudo_euclidean(axes: Floats) -> Floats:
    return np.asarray(np.sqrt(sum((axis[:, None] - axis) ** 2 for axis in axes) / 10))


def _geographical(axes: Floats) -> Floats:
    """A coordinate such as 38.24 is 38 degrees and 24 minutes. Published optima depend on TSPLIB's short pi."""
    lat, lon = 3.141592 * (np.trunc(axes) + 5 * (axes - np.trunc(axes)) / 3) / 180
    across, apart, together = np.cos(lon[:, None] - lon), np.cos(lat[:, None] - lat), np.cos(lat[:, None] + lat)
    return np.asarray(6378.388 * np.arccos(np.clip(((1 + across) * apart - (1 - across) * together) / 2, -1, 1)))


class _Metric(NamedTuple):
    axes: int
    distances: Callable[[Floats], Floats]
    rounding: str


_METRICS = {
    "EUC_2D": _Metric(2, _euclidean, "nearest"),
    "EUC_3D": _Metric(3, _euclidean, "nearest"),
    "EXACT_2D": _Metric(2, _euclidean, "none"),
    "FLOOR_2D": _Metric(2, _euclidean, "down"),
    "CEIL_2D": _Metric(2, _euclidean, "up"),
    "MAN_2D": _Metric(2, _manhattan, "nearest"),
    "MAN_3D": _Metric(3, _manhattan, "nearest"),
    "MAX_2D": _Metric(2, _maximum, "nearest"),
    "MAX_3D": _Metric(3, _maximum, "nearest"),
    "ATT": _Metric(2, _pseudo_euclidean, "up"),
    "GEO": _Metric(2, _geographical, "up"),
}
# Whether a layout's numbers fill the lower triangle row by row, or else the upper one, and whether with the diagonal.
# The matrix is symmetric, so one triangle by columns is the other by rows.
_TRIANGLES = {
    f"{half}{'_DIAG' * diagonal}_{order}": ((half == "LOWER") == (order == "ROW"), diagonal)
    for half in ("UPPER", "LOWER")
    for diagonal in (False, True)
    for order in ("ROW", "COL")
}


def positions_of(instance: Instance) -> Floats | None:
    """The coordinates of each node, if the file has any."""
    if "node_coord" not in instance:
        return None
    metric = _METRICS.get(_kind(instance))
    axes = metric.axes if metric else 3 if instance.get("node_coord_type") == "THREED_COORDS" else 2
    return numbers_of(instance, "node_coord", instance["dimension"], "nodes", axes)


def distances_of(instance: Instance, nodes: list[int], rounding: str | None, *, has_mixed_fleet: bool) -> Floats:
    """The distances between these nodes."""
    kind = _kind(instance)
    if kind == "EXPLICIT":
        return ROUNDINGS[rounding or "none"](_explicit(instance)[np.ix_(nodes, nodes)])
    if "edge_weight" in instance:
        raise InputError([Fault("EDGE_WEIGHT_TYPE", "must be EXPLICIT, as the file has an EDGE_WEIGHT_SECTION")])
    if (positions := positions_of(instance)) is None:
        raise InputError([Fault("NODE_COORD_SECTION", "is required")])
    if rounding is None:
        rounding = _METRICS[kind].rounding
        if kind == "EUC_2D":
            rounding = "thousandths" if has_mixed_fleet else "dimacs" if "time_window" in instance else rounding
        rule = "not rounded" if rounding == "none" else f"rounded by the rule {rounding!r}"
        scale = " Its published costs may be 1,000 times those here." * (rounding == "thousandths")
        note(f"Distances are {rule}, as usual for such a file; see the option rounding.{scale}", "travel")
    with np.errstate(all="ignore"):
        distances = _METRICS[kind].distances(positions[nodes].T)
        # On the globe, TSPLIB rounds even a whole number up. So two nodes at one place are 1 apart.
        distances = np.floor(distances + 1) if (kind, rounding) == ("GEO", "up") else ROUNDINGS[rounding](distances)
    np.fill_diagonal(distances, 0)
    return distances


def _kind(instance: Instance) -> str:
    kind = str(instance.get("edge_weight_type", "EUC_2D"))
    if kind not in (kinds := ["EXPLICIT", *_METRICS]):
        raise InputError([Fault("EDGE_WEIGHT_TYPE", f"must be one of {', '.join(kinds)}, not {kind!r}")])
    return kind


def _explicit(instance: Instance) -> Floats:
    size, layout = instance["dimension"], str(instance.get("edge_weight_format", ""))
    if layout not in (layouts := ["FULL_MATRIX", *_TRIANGLES]):
        raise InputError([Fault("EDGE_WEIGHT_FORMAT", f"must be one of {', '.join(layouts)}, not {layout!r}")])
    is_lower, has_diagonal = _TRIANGLES.get(layout, (False, False))
    count = size * size if layout == "FULL_MATRIX" else size * (size - 1) // 2 + size * has_diagonal
    weights = _weights(str(instance.get("edge_weight", "")))
    if len(weights) != count:
        cause = f"has {len(weights):,} numbers, and {layout} needs {count:,} for {size:,} nodes"
        raise InputError([Fault("EDGE_WEIGHT_SECTION", cause)])
    if layout == "FULL_MATRIX":
        return weights.reshape(size, size)
    lower = np.tri(size, k=0 if has_diagonal else -1, dtype=bool)
    given, matrix = lower if is_lower else lower.T, np.zeros((size, size))
    matrix[given] = weights
    return np.where(given, matrix, matrix.T)


def _weights(text: str) -> Floats:
    """Lines may break anywhere."""
    lines = (line for line in text.split("\n") if not line.lstrip().startswith("#"))
    try:
        return np.fromiter((float(word) for line in lines for word in line.split()), np.float64)
    except ValueError as error:
        word = str(error).partition(": ")[2][:40]
        raise InputError([Fault("EDGE_WEIGHT_SECTION", f"must have only numbers, not {word}")]) from None
