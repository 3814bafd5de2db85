"""Faults that depend on whether a problem is a port day or a network day. The parts are raw data."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from drayage._errors import Fault
from drayage._model.faults import entries_of, place_of, value_of
from drayage._model.request_types import REQUEST_TYPES, SHORT_CODES, RequestType

_AS_NETWORK_DAY = (
    'to plan a network day, remove "port", give each truck a "home", each import an "origin" and each export a '
    '"destination", and mark the sites that give and take empties with "depot": true'
)
_AS_PORT_DAY = 'for a day with one port, give the problem a "port"'

# The keys that only a network day has, with their defaults.
_NETWORK_KEYS: dict[str, dict[str, object]] = {
    "sites": {"turn": 0, "opens": None, "closes": None, "depot": False},
    "requests": {"origin": None, "destination": None, "weight": 0},
    "fleet": {"home": None, "finish": None, "returns": True, "max_weight": None, "under_way": None},
}


def faults_of_the_kind_of_day(data: Mapping[str, Any]) -> Iterator[Fault]:
    if data.get("port") is not None:
        yield from _network_keys(data)
    elif _has_no_network_keys(data):
        yield Fault("port", f"is required for a port day; {_AS_NETWORK_DAY.replace('remove', 'leave out')}")
    else:
        yield from _fleet_faults(data)
        yield from _end_faults(data)


def _has_no_network_keys(data: Mapping[str, Any]) -> bool:
    """Such a problem is far more likely a port day that has lost its port. One without trucks needs no home."""
    has_trucks = "fleet" not in data or bool(entries_of(data, "fleet"))
    return has_trucks and next(_network_keys(data), None) is None


def _is_set(entry: Any, key: str, default: object) -> bool:
    value = value_of(entry, key)
    return value is not None and not (isinstance(value, int | float | np.number | np.bool_) and value == default)


def _network_keys(data: Mapping[str, Any]) -> Iterator[Fault]:
    """One fault for each key, at its first use. The same advice for every request would bury the other faults."""
    for part, defaults in _NETWORK_KEYS.items():
        for key, default in defaults.items():
            uses = [index for index, entry in enumerate(entries_of(data, part)) if _is_set(entry, key, default)]
            if uses:
                others = f" (as in {len(uses) - 1:,} more of the {part})" if len(uses) > 1 else ""
                cause = f"is for network days{others}, and this problem has a port; {_AS_NETWORK_DAY}"
                yield Fault(place_of(data, (part, uses[0], key)), cause)


def _fleet_faults(data: Mapping[str, Any]) -> Iterator[Fault]:
    if "fleet" not in data:
        yield Fault("fleet", f'is required on a network day, as each kind of truck needs a "home"; {_AS_PORT_DAY}')
    for index, truck in enumerate(entries_of(data, "fleet")):
        causes = {}
        if value_of(truck, "home") is None:
            causes["home"] = f"is required on a network day: it is the site where the truck starts; {_AS_PORT_DAY}"
        # A `Truck` has one trip unless told otherwise, but in raw data even a 1 is a limit that somebody has written.
        if _is_set(truck, "max_trips", None if isinstance(truck, Mapping) else 1):
            causes["max_trips"] = (
                "is for port days; on a network day a truck calls as often as time allows, so limit its day with "
                f'"end" or "max_stops"; {_AS_PORT_DAY}'
            )
        if _is_set(truck, "turn", 0):
            causes["turn"] = f'is for port days; on a network day, give each terminal its own "turn"; {_AS_PORT_DAY}'
        yield from (Fault(place_of(data, ("fleet", index, key)), cause) for key, cause in causes.items())


def _end_faults(data: Mapping[str, Any]) -> Iterator[Fault]:
    for index, request in enumerate(entries_of(data, "requests")):
        ways = _ways_of(request)
        if ways is None:
            continue
        for key, contents, load, verb, absence in (
            ("origin", [way.gives for way in ways], "import", "taken", "no container is brought to"),
            ("destination", [way.gets for way in ways], "export", "handed in", "no container is taken away from"),
        ):
            path, is_given = ("requests", index, key), value_of(request, key) is not None
            if not is_given and load in contents:
                yield Fault(place_of(data, path), f"is required on a network day: it says where the {load} is {verb}")
            elif is_given and not any(contents):
                names = " or ".join(dict.fromkeys(way.long_name for way in ways))
                yield Fault(place_of(data, path), f"cannot be used, because {absence} a request of the type {names}")


def _ways_of(request: Any) -> Sequence[RequestType] | None:
    """The types that may serve a request. None if one of them is not valid, which is reported elsewhere."""
    alternatives = value_of(request, "alternatives")
    others = alternatives if isinstance(alternatives, list | tuple) else ()
    own = request.get("type", "VISIT") if isinstance(request, Mapping) else value_of(request, "type")
    names = [own, *(value_of(way, "type") for way in others)]
    codes = [SHORT_CODES.get((name, False), name) if isinstance(name, str) else "" for name in names]
    return [REQUEST_TYPES[code] for code in codes] if all(code in REQUEST_TYPES for code in codes) else None
