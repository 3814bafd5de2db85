"""Faults that lie between the parts of a problem. The parts are raw data, which may be wrong in other ways too."""

import functools
from collections.abc import Iterator, Mapping, Sequence, Sized
from typing import Any

from drayage._errors import Fault
from drayage._model.faults import place_of, suggestion, value_of
from drayage._model.matrix import is_list

# Only this many faults get a suggestion, because each suggestion is compared with every site.
_MOST_SUGGESTIONS = 20
# Only the first matrix of each form of travel is compared with the sites. The form compares its others with that one.
_FIRST_MATRICES: list[tuple[str | int, ...]] = [
    ("minutes",),
    ("periods", 0, "minutes"),
    ("observations", "minutes", 0, 0),
]


def faults_between_parts(data: Mapping[str, Any]) -> Iterator[Fault]:
    yield from _duplicate_ids(data, "sites")
    yield from _duplicate_ids(data, "requests")
    if isinstance(data.get("sites"), list | tuple):
        yield from _unknown_sites(data)
        yield from _travel_mismatches(data)


def _entries(data: Mapping[str, Any], key: str) -> Sequence[Any]:
    entries = data.get(key)
    return entries if isinstance(entries, list | tuple) else ()


def _duplicate_ids(data: Mapping[str, Any], key: str) -> Iterator[Fault]:
    first: dict[str, int] = {}
    for index, entry in enumerate(_entries(data, key)):
        name = value_of(entry, "id")
        if isinstance(name, str) and first.setdefault(name, index) != index:
            yield Fault(place_of(data, (key, index, "id")), f"duplicate id, also used by {key}[{first[name]}]")


def _unknown_sites(data: Mapping[str, Any]) -> Iterator[Fault]:
    known = {name: None for site in data["sites"] if isinstance(name := value_of(site, "id"), str)}
    uses: list[tuple[tuple[str | int, ...], Any]] = [(("port",), data.get("port"))]
    uses += [(("requests", i, "site"), value_of(entry, "site")) for i, entry in enumerate(_entries(data, "requests"))]
    unknown = [(path, name) for path, name in uses if isinstance(name, str) and name and name not in known]
    for count, (path, name) in enumerate(unknown):
        hint = suggestion(name, known) if count < _MOST_SUGGESTIONS else ""
        yield Fault(place_of(data, path), f"unknown site {name!r}{hint}")


def _travel_mismatches(data: Mapping[str, Any]) -> Iterator[Fault]:
    travel, sites = data.get("travel"), data["sites"]
    if all(value_of(travel, key) is None for key in ("minutes", "periods", "observations")):
        yield from _missing_coordinates(data)
    for path in _FIRST_MATRICES:
        matrix: Any = functools.reduce(_part, path, travel)
        if _has_length(matrix) and len(matrix) != len(sites):
            cause = f"has {len(matrix)} rows, but there are {len(sites)} sites"
            yield Fault(place_of(data, ("travel", *path)), cause)


def _part(whole: Any, step: str | int) -> Any:
    if isinstance(step, str):
        return value_of(whole, step)
    return whole[step] if is_list(whole) and len(whole) > step else None


def _has_length(value: Any) -> bool:
    return isinstance(value, Sized) and getattr(value, "ndim", None) != 0


def _missing_coordinates(data: Mapping[str, Any]) -> Iterator[Fault]:
    def has(site: Any, *keys: str) -> bool:
        return any(value_of(site, key) is not None for key in keys)

    sites = data["sites"]
    on_globe = any(has(site, "lat", "lon") for site in sites)
    keys = ("lat", "lon") if on_globe else ("x", "y")
    for index, site in enumerate(sites):
        if len(sites) > 1 and value_of(site, "id") is not None and not has(site, *keys):
            yield Fault(place_of(data, ("sites", index)), f"needs {' and '.join(keys)}, as travel gives no times")
    if not on_globe and has(data.get("travel"), "speed_kmh", "detour"):
        yield Fault("travel", "speed_kmh and detour are for sites with lat and lon; x and y are in minutes")
