"""The options of `read`: what a file does not say, or what is to replace what it says."""

import datetime
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, Literal, TypedDict, TypeGuard

from drayage._errors import Fault, InputError
from drayage._files.benchmark_distances import ROUNDINGS
from drayage._files.clock_cells import duration, long_duration, shift_time
from drayage._files.day_clock import date_option, zone_option
from drayage._files.driver_terms import RATES, hourly_cost
from drayage._files.skill_cells import skill_names
from drayage._io.source import FilePath
from drayage._model.faults import suggestion
from drayage._model.hours import preset_name


class ReadOptions(TypedDict, total=False):
    """The keywords that `read` takes. Each replaces what the file says, and None is the same as leaving it out."""

    trucks: int | None
    """How many trucks there are. The fleet must have only one kind."""
    start: float | str | None
    """Sets `Truck.start` for every kind of truck."""
    end: float | str | None
    """Sets `Truck.end` for every kind of truck."""
    max_stops: int | None
    """Sets `Truck.max_stops` for every kind of truck."""
    capacity: float | None
    """Sets `Truck.capacity` for every kind of truck."""
    slots: int | None
    """Sets `Truck.slots` for every kind of truck."""
    max_trips: int | None
    """Sets `Truck.max_trips` for every kind of truck."""
    turn: float | None
    """Sets `Truck.turn` for every kind of truck."""
    fixed_cost: float | None
    """Sets `Truck.fixed_cost` for every kind of truck."""
    skills: str | Sequence[str] | None
    """Sets `Truck.skills` for every kind of truck, from a list or from a text such as "hazmat, tank"."""
    home: str | None
    """Sets `Truck.home` for every kind of truck. In a spreadsheet with one row of type YARD, that is the default."""
    finish: str | None
    """Sets `Truck.finish` for every kind of truck."""
    returns: bool | None
    """Sets `Truck.returns` for every kind of truck."""
    max_weight: float | None
    """Sets `Truck.max_weight` for every kind of truck."""
    fleet: Any
    """The kinds of truck or the drivers: a list of `Truck`, a data frame, the path of a table or of a JSON list, or the
    name of a sheet beside the orders.
    """
    driving_cost: float | None
    """The cost of a minute of driving. Like the other rates, it holds for every kind of truck."""
    waiting_cost: float | None
    """The cost of a minute of waiting."""
    service_cost: float | None
    """The cost of a minute of service or of a turn."""
    hourly_cost: float | None
    """The cost of an hour of driving, waiting or service. A rate for a minute overrides its part."""
    km_cost: float | None
    """The cost of a kilometre."""
    latest_start: float | str | None
    """Sets `Truck.latest_start` for every kind of truck."""
    hours: str | None
    """The preset "us", "us-short-haul" or "eu" for every kind of truck. A limit that is stated anywhere overrides it.
    """
    max_duration: float | str | None
    """Sets `Truck.max_duration` for every kind of truck, from minutes or from a text such as "12h"."""
    max_driving: float | str | None
    """Sets `Truck.max_driving` for every kind of truck, from minutes or from a text such as "9h"."""
    break_after: float | str | None
    """Sets `Breaks.after` for every kind of truck, from minutes or from a text such as "4:30"."""
    break_minutes: float | str | None
    """Sets `Breaks.minutes` for every kind of truck."""
    speed_kmh: float | None
    """The speed in km/h, for sites with `lat` and `lon`."""
    detour: float | None
    """The length of a road over that of the great circle, for sites with `lat` and `lon`."""
    matrix: Any
    """Fixed travel times in minutes: the path of a table or of OSRM's reply, a data frame with labels, or an array in
    the order of the sites. If a kilometre has a cost, a long table's column km or OSRM's distances are read too.
    """
    traffic: Any
    """Observed travel times, with the columns origin, destination, departure and minutes: the path of a table, a data
    frame, or a list of dictionaries.
    """
    at: float | str | None
    """The time of day whose observed traffic holds all day."""
    correlated: bool | None
    """Whether the legs of a day vary together."""
    law: Literal["normal", "empirical"] | None
    """Sets `Risk.law`. With `traffic` of five days or more, "empirical" is recommended."""
    widen: float | None
    """Sets `Risk.widen`."""
    epsilon: float | None
    """Sets `Risk.epsilon`."""
    constraint: Literal["joint", "single"] | None
    """Sets `Risk.constraint`."""
    truncate: bool | None
    """Sets `Risk.truncate`."""
    samples: int | None
    """Sets `Risk.samples`."""
    risk_seed: int | None
    """Sets `Risk.seed`."""
    sites: Any
    """The places that the orders name: the path of a table, the name of a sheet beside the orders, or a data frame."""
    date: datetime.date | str | None
    """The day to plan, such as "2026-12-28", "today" or "tomorrow". By default it is the date of most orders."""
    column: Mapping[str, str] | Sequence[str] | str | None
    """The keys of headers that are not known, as `{"Ship To": "site"}` or `["Ship To=site"]`. With the key "details",
    a column is only carried along.
    """
    day_first: bool | None
    """Whether 01/02/2027 is in February, for tables whose dates leave that open."""
    time_zone: str | None
    """The zone of the day's clock, such as "America/Los_Angeles". Times that state another are converted to it."""
    sheet: str | None
    """The name of the workbook's sheet that has the orders."""
    encoding: str | None
    """The code page of text files, such as `cp1250`. By default it is detected."""
    decimal: Literal[".", ","] | None
    """The decimal mark, for files whose numbers leave it open."""
    rounding: Literal["none", "nearest", "dimacs", "thousandths", "down", "up"] | None
    """How the distances of a Solomon or VRPLIB file are rounded. By default it is the rule that is usual for the file.
    """
    customers: int | None
    """Keeps only this many customers, the first ones, of a Solomon or VRPLIB file."""
    settings: FilePath | None
    """The path of a TOML file of options, as `drayage init` writes it. The other options override it. If the source is
    None, the file's `orders` are read.
    """


# This maps each option to the key that it sets, by part of the problem. The model validates the values.
SETTINGS = {
    "fleet": {"trucks": "count"}
    | {key: key for key in ("start", "end", "max_stops", "capacity", "slots", "max_trips", "turn", "fixed_cost")}
    | {key: key for key in ("skills", "home", "finish", "returns", "max_weight")}
    | {key: key for key in ("latest_start", "max_duration", "max_driving")},
    "costs": RATES,
    "travel": {key: key for key in ("speed_kmh", "detour", "at", "correlated")},
    "risk": {"risk_seed": "seed"}
    | {key: key for key in ("epsilon", "constraint", "truncate", "samples", "law", "widen")},
}
_TEXT_READERS: dict[str, Callable[[str, str], Any]] = {
    **dict.fromkeys(["start", "end", "latest_start", "at"], shift_time),
    **dict.fromkeys(["max_duration", "max_driving", "break_after"], long_duration),
    "break_minutes": duration,
    "skills": skill_names,
}
_CHECKS: dict[str, Callable[[Any], Any]] = {
    "hours": preset_name,
    "hourly_cost": hourly_cost,
    "date": date_option,
    "time_zone": zone_option,
}


def checked_options(options: Mapping[str, Any]) -> dict[str, Any]:
    """Returns the options that are set. Times and skills that are given as text are read like cells."""
    given = {name: value for name, value in options.items() if value is not None}
    faults = [Fault(f"option {name}", cause) for name, cause in _objections(given)]
    for name, value in given.items():
        try:
            if name in _CHECKS:
                given[name] = _CHECKS[name](value)
            elif name in _TEXT_READERS and isinstance(value, str):
                given[name] = _TEXT_READERS[name](value.strip(), ".")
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
    if not isinstance(options.get("day_first", True), bool):
        yield "day_first", f"must be true or false, not {options['day_first']!r}"
    if not isinstance(options.get("sheet", ""), str):
        yield "sheet", "must be the name of a sheet"
    if "matrix" in options and "traffic" in options:
        yield "matrix", "cannot be combined with the option traffic, which gives the travel times too"
    try:
        "a".encode(options.get("encoding", "utf-8"))
    except (LookupError, TypeError, ValueError):
        yield "encoding", f"{options['encoding']!r} is not a known encoding; examples are utf-8, cp1250 and mac-roman"
