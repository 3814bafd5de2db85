"""Faults that lie between the parts of a problem. The parts are raw data, which may be wrong in other ways too."""

import functools
import numbers
from collections.abc import Iterable, Iterator, Mapping, Sized
from typing import Any

from drayage._errors import Fault
from drayage._model.faults import entries_of, place_of, suggestion, value_of
from drayage._model.kind_of_day import faults_of_the_kind_of_day
from drayage._model.matrix import is_list
from drayage._model.site import Site

_Path = tuple[str | int, ...]

# Only this many faults get a suggestion, because each suggestion is compared with every site.
_MOST_SUGGESTIONS = 20
# Only the first matrix of each form of travel is compared with the sites. The form compares its others with that one.
_FIRST_MATRICES: list[_Path] = [
    ("minutes",),
    ("km",),
    ("periods", 0, "minutes"),
    ("observations", "minutes", 0, 0),
]


def faults_between_parts(data: Mapping[str, Any]) -> Iterator[Fault]:
    yield from _duplicate_ids(data, "sites")
    yield from _duplicate_ids(data, "requests")
    yield from faults_of_the_kind_of_day(data)
    if isinstance(data.get("sites"), list | tuple):
        yield from _unknown_sites(data)
        yield from _travel_mismatches(data)


def _duplicate_ids(data: Mapping[str, Any], key: str) -> Iterator[Fault]:
    first: dict[str, int] = {}
    for index, entry in enumerate(entries_of(data, key)):
        name = value_of(entry, "id")
        if isinstance(name, str) and first.setdefault(name, index) != index:
            yield Fault(place_of(data, (key, index, "id")), f"duplicate id, also used by {key}[{first[name]}]")


def visited_sites(data: Mapping[str, Any], sites: Iterable[Site]) -> set[str]:
    """The ids of the sites that a truck may go to: those that the problem names, and the depots."""
    return {name for _, name in _uses_of_sites(data)} | {site.id for site in sites if site.depot}


def _uses_of_sites(data: Mapping[str, Any]) -> Iterator[tuple[_Path, str]]:
    """Every place at which a problem names a site, with that name."""
    uses: list[tuple[_Path, Any]] = [(("port",), data.get("port"))]
    for index, request in enumerate(entries_of(data, "requests")):
        uses.append((("requests", index, "site"), value_of(request, "site")))
        for key in ("origin", "destination"):
            if (ends := value_of(request, key)) is not None:
                uses += _uses_in_ends(("requests", index, key), ends)
    for index, truck in enumerate(entries_of(data, "fleet")):
        uses += [(("fleet", index, key), value_of(truck, key)) for key in ("home", "finish")]
    return ((path, name) for path, name in uses if isinstance(name, str) and name)


def _uses_in_ends(path: _Path, ends: Any) -> list[tuple[_Path, Any]]:
    each = [((*path, i), end) for i, end in enumerate(ends)] if isinstance(ends, list | tuple) else [(path, ends)]
    return [(at, end) if isinstance(end, str) else ((*at, "site"), value_of(end, "site")) for at, end in each]


def _unknown_sites(data: Mapping[str, Any]) -> Iterator[Fault]:
    known = {name: None for site in data["sites"] if isinstance(name := value_of(site, "id"), str)}
    unknown = [(path, name) for path, name in _uses_of_sites(data) if name not in known]
    for count, (path, name) in enumerate(unknown):
        hint = suggestion(name, known) if count < _MOST_SUGGESTIONS else ""
        yield Fault(place_of(data, path), f"unknown site {name!r}{hint}")


def _travel_mismatches(data: Mapping[str, Any]) -> Iterator[Fault]:
    travel, sites = data.get("travel"), data["sites"]
    if all(value_of(travel, key) is None for key in ("minutes", "periods", "observations")):
        yield from _missing_coordinates(data)
    elif value_of(travel, "km") is None:
        rates: list[_Path] = [("costs", "km")]
        rates += [("fleet", index, "costs", "km") for index in range(len(entries_of(data, "fleet")))]
        if paid := next((path for path in rates if is_positive(functools.reduce(_part, path, data))), None):
            cause = 'needs the distances: travel gives the times, so it must also give a matrix "km"'
            yield Fault(place_of(data, paid), cause)
    for path in _FIRST_MATRICES:
        matrix: Any = functools.reduce(_part, path, travel)
        if _has_length(matrix) and len(matrix) != len(sites):
            cause = f"has {len(matrix)} rows, but there are {len(sites)} sites"
            yield Fault(place_of(data, ("travel", *path)), cause)


def is_positive(value: Any) -> bool:
    """The value is raw data, and need not be a number."""
    return isinstance(value, numbers.Real) and not value <= 0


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
