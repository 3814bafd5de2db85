"""Makes a problem from a file's data and the options."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from drayage._errors import Fault, InputError
from drayage._files.driver_terms import BREAKS, RATES, changed, log_looser_limits, rates_in, with_terms
from drayage._files.fleet import Fleet
from drayage._files.homes import with_homes
from drayage._files.json_text import is_json, parse_json
from drayage._files.labels import Labels
from drayage._files.matrices import matrix_layout, travel_of
from drayage._files.observation_file import with_observations_read
from drayage._files.options import SETTINGS, is_path
from drayage._files.osrm import osrm_travel
from drayage._files.surprises import log_surprises
from drayage._files.tables import Spelling, content_of, file_table, frame_table, is_frame, is_table
from drayage._io.source import as_path, located
from drayage._limits import MAX_SITES, enforce
from drayage._model.consistency import is_positive
from drayage._model.faults import entries_of, value_of
from drayage._model.problem import Problem
from drayage._model.site import Site

_Cell = Callable[[int, str], str]

_NO_DISTANCES = (
    "needs the distances, as the travel times are given; they come from a column km in a long table of the option "
    'matrix, from the distances in a reply of OSRM, or from "km" in the "travel" of a JSON problem'
)


def assemble(
    data: dict[str, Any],
    options: Mapping[str, Any],
    source: object,
    fleet: Fleet,
    yards: Sequence[str] | None = None,
    cell: _Cell | None = None,
) -> Problem:
    """Applies the options to the data and validates it. Each fault names the option or `source` behind it.

    `yards` are those of a network day that comes from a spreadsheet, and `cell` finds a request's key in one.
    """
    spelling = Spelling(options.get("encoding"), options.get("decimal"))
    if fleet.kinds is not None:
        data["fleet"] = fleet.kinds
    fleet = fleet._replace(kinds=entries_of(data, "fleet"))
    _set_trucks_and_costs(data, options, fleet)
    _replace_times(data, options, spelling)
    for part in ("travel", "risk"):
        if changes := _settings(part, options):
            data[part] = changed(data.get(part, {}), changes)
    if yards is not None:
        with _blaming(options, fleet, None):
            data["fleet"] = with_homes(data["fleet"], [site.id for site in data["sites"]], yards)
    # This comes last, because it must know which sites the trucks visit.
    if is_path(value_of(data.get("travel"), "observations")) and (sites := _sites(data)):
        data["travel"] = with_observations_read(data, sites, spelling, options)
    with _blaming(options, fleet, source, cell):
        problem = Problem.from_dict(data)
    log_surprises(problem, options)
    rows = fleet.terms or [{}] * len(problem.fleet)
    log_looser_limits(problem.fleet, [options.get("hours", row.get("hours")) for row in rows])
    return problem


def _settings(part: str, options: Mapping[str, Any]) -> dict[str, Any]:
    return {key: options[name] for name, key in SETTINGS[part].items() if name in options}


def _set_trucks_and_costs(data: dict[str, Any], options: Mapping[str, Any], fleet: Fleet) -> None:
    if rates := rates_in(options):
        data["costs"] = changed(data.get("costs", {}), rates)
    if (changes := _settings("fleet", options)) or options.keys() & {"hours", *BREAKS}:
        data["fleet"] = _changed_fleet(data, changes)
    if trucks := entries_of(data, "fleet"):
        rows, costs = fleet.terms or [{}] * len(trucks), data.get("costs", {})
        data["fleet"] = [with_terms(truck, row, options, costs) for truck, row in zip(trucks, rows, strict=True)]


def _replace_times(data: dict[str, Any], options: Mapping[str, Any], spelling: Spelling) -> None:
    """The problem's own distances stay, unless the matrix brings others."""
    payers = [data, *entries_of(data, "fleet")]
    pays_for_km = any(is_positive(value_of(value_of(payer, "costs"), "km")) for payer in payers)
    if "traffic" in options:
        # A table is read as late as a file is. Until then, a name stands for it.
        traffic = "the table" if is_table(options["traffic"]) else options["traffic"]
        travel = {"observations": as_path(traffic, "option traffic")}
    elif "matrix" in options and (sites := _sites(data)):
        travel = _matrix(options["matrix"], sites, spelling, pays_for_km)
    else:
        return
    own = value_of(data.get("travel"), "km")
    data["travel"] = travel if own is None else {"km": own} | travel
    if pays_for_km and "km" not in data["travel"]:
        name = "km_cost" if "km_cost" in options else "matrix" if "matrix" in options else "traffic"
        subject = "" if name == "km_cost" else "the cost of a kilometre "
        raise InputError([Fault(f"option {name}", subject + _NO_DISTANCES)])


def _sites(data: Mapping[str, Any]) -> list[Site]:
    """Returns the sites, or an empty list if any is invalid. Validating the whole problem then reports why."""
    try:
        enforce("", len(data["sites"]), MAX_SITES, "sites")
        sites = [site if isinstance(site, Site) else Site.from_dict(site) for site in data["sites"]]
    except (InputError, KeyError, TypeError):
        return []
    return sites if len({site.id for site in sites}) == len(sites) else []


def _matrix(matrix: Any, sites: list[Site], spelling: Spelling, with_km: bool) -> dict[str, Any]:
    labels = Labels([site.id for site in sites])
    if is_frame(matrix):
        with located("option matrix"):
            return travel_of(frame_table(matrix, matrix_layout(labels)), labels, spelling.decimal, with_km)
    if not is_path(matrix):
        return {"minutes": matrix}
    path = as_path(matrix, "option matrix")
    with located(path):
        content = content_of(path, spelling.encoding)
        if isinstance(content, str) and is_json(path, content):
            return osrm_travel(parse_json(content), sites, with_km)
        return travel_of(file_table(content, matrix_layout(labels)), labels, spelling.decimal, with_km)


def _changed_fleet(data: Mapping[str, Any], changes: Mapping[str, Any]) -> Any:
    fleet = data.get("fleet", [{}])
    if not isinstance(fleet, list | tuple):
        return fleet
    if "count" in changes and len(fleet) > 1:
        raise InputError([Fault("option trucks", f"there are {len(fleet)} kinds of truck; give each its own count")])
    return [changed(truck, changes) for truck in fleet or ([{}] if "count" in changes else [])]


@contextmanager
def _blaming(options: Mapping[str, Any], fleet: Fleet, source: object, cell: _Cell | None = None) -> Iterator[None]:
    """Turns each fault's place in the problem into the option or file that it came from."""
    try:
        yield
    except InputError as error:
        faults = {Fault(_blamed(place, options, fleet, source, cell), cause): None for place, cause in error.faults}
        raise type(error)(faults) from None


def _blamed(place: str, options: Mapping[str, Any], fleet: Fleet, source: object, cell: _Cell | None) -> str:
    """Without a `source`, the key is one that only an option could have given."""
    part, key, inner, *_ = [*re.split(r"\W+", re.sub(r"\[\d+\]", "", place)), "", ""]
    for name, setting in SETTINGS.get(part, {}).items():
        if setting == key and (name in options or (source is None and not fleet.cell and "fleet" not in options)):
            return f"option {name}"
    if place == "risk" and "truncate" in options:
        return "option truncate"
    if cell and (request := re.fullmatch(r"requests\[(\d+)\].*\.(\w+)", place)):
        return f"{source}, {cell(int(request[1]), request[2])}"
    if kind := re.match(r"fleet\[(\d+)\]", place):
        index = int(kind[1])
        row = fleet.terms[index] if fleet.terms else {}
        is_stated = index < len(fleet.kinds) and value_of(fleet.kinds[index], key) is not None
        term = _term_behind(key, inner, {**row, **options}, is_stated)
        if term in options or (term in BREAKS and not is_stated and not row.keys() & BREAKS):
            return f"option {term}"
        if fleet.cell:
            return fleet.cell(index, term or key)
    if "traffic" in options and (part, key) == ("travel", "observations"):
        return "option traffic"
    for name, replaced in (("fleet", "fleet"), ("matrix", "travel"), ("traffic", "travel")):
        if name in options and part == replaced:
            return f"{options[name] if is_path(options[name]) else f'option {name}'}, {place}"
    return f"{source}, {place}" if place else str(source)


def _term_behind(key: str, inner: str, terms: Mapping[str, Any], is_stated: bool) -> str | None:
    """The option or column that gives a truck's key, if that goes by another name."""
    names = {"costs": RATES, "breaks": BREAKS}.get(key, {})
    if inner:
        return next((name for name in names if names[name] == inner), None)
    givers = names if key == "breaks" and not is_stated else {}
    return next((name for name in givers if name in terms), None)
