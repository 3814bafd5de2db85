"""The options of `read`: what a file does not say, or what is to replace what it says."""

import os
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Literal, TypedDict, TypeGuard

from drayage._errors import Fault, InputError
from drayage._files.benchmarks import ROUNDINGS
from drayage._files.clock_cells import shift_time
from drayage._files.skill_cells import skill_names
from drayage._io.source import FilePath
from drayage._model.faults import suggestion
from drayage._model.truck import Truck


class ReadOptions(TypedDict, total=False):
    """None is the same as leaving an option out."""

    trucks: int | None
    start: float | str | None
    end: float | str | None
    max_stops: int | None
    capacity: float | None
    slots: int | None
    max_trips: int | None
    turn: float | None
    fixed_cost: float | None
    skills: str | Sequence[str] | None
    fleet: FilePath | Sequence[Truck | Mapping[str, Any]] | None
    driving_cost: float | None
    waiting_cost: float | None
    speed_kmh: float | None
    detour: float | None
    matrix: Any
    traffic: FilePath | None
    at: float | str | None
    correlated: bool | None
    epsilon: float | None
    constraint: Literal["joint", "single"] | None
    truncate: bool | None
    samples: int | None
    risk_seed: int | None
    sheet: str | None
    encoding: str | None
    decimal: Literal[".", ","] | None
    rounding: Literal["none", "nearest", "dimacs", "down", "up"] | None
    customers: int | None


# For each part of a problem, the key that an option sets. The model judges the values.
SETTINGS = {
    "fleet": {"trucks": "count"}
    | {key: key for key in ("start", "end", "max_stops", "capacity", "slots", "max_trips", "turn", "fixed_cost")}
    | {"skills": "skills"},
    "costs": {"driving_cost": "driving", "waiting_cost": "waiting"},
    "travel": {key: key for key in ("speed_kmh", "detour", "at", "correlated")},
    "risk": {"risk_seed": "seed"} | {key: key for key in ("epsilon", "constraint", "truncate", "samples")},
}


def checked_options(options: Mapping[str, Any]) -> dict[str, Any]:
    """Returns the options that are set. Times and skills that are given as text are read like cells."""
    given = {name: value for name, value in options.items() if value is not None}
    faults = [Fault(f"option {name}", cause) for name, cause in _objections(given)]
    for name, read in {"start": shift_time, "end": shift_time, "at": shift_time, "skills": skill_names}.items():
        try:
            if isinstance(given.get(name), str):
                given[name] = read(given[name].strip(), ".")
        except ValueError as error:
            faults.append(Fault(f"option {name}", str(error)))
    if faults:
        raise InputError(faults)
    return given


def is_path(value: Any) -> TypeGuard[FilePath]:
    return isinstance(value, str | os.PathLike)


def _objections(options: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    known = ReadOptions.__annotations__
    yield from ((name, f"unknown option{suggestion(name, known)}") for name in options if name not in known)
    for name, choices in (("decimal", [".", ","]), ("rounding", list(ROUNDINGS))):
        if name in options and not (isinstance(options[name], str) and options[name] in choices):
            yield name, f"must be {' or '.join(map(repr, choices))}, not {options[name]!r}"
    if type(customers := options.get("customers", 0)) is not int or customers < 0:
        yield "customers", f"must be a whole number from 0, not {customers!r}"
    if not isinstance(options.get("sheet", ""), str):
        yield "sheet", "must be the name of a sheet"
    if "matrix" in options and "traffic" in options:
        yield "matrix", "cannot be combined with the option traffic, which gives the travel times too"
    try:
        "a".encode(options.get("encoding", "utf-8"))
    except (LookupError, TypeError, ValueError):
        yield "encoding", f"{options['encoding']!r} is not a known encoding; examples are utf-8, cp1250 and mac-roman"
