"""Makes a problem from a file's data and the options."""

import logging
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from drayage._errors import Fault, InputError
from drayage._files.cells import spelling_aside
from drayage._files.fleet import read_fleet
from drayage._files.json_text import is_json, parse_json
from drayage._files.labels import Labels
from drayage._files.matrices import matrix_layout, matrix_of
from drayage._files.needs import OrderRows
from drayage._files.observation_file import with_observations_read
from drayage._files.options import SETTINGS, is_path
from drayage._files.osrm import osrm_matrix
from drayage._files.tables import Spelling, content_of, file_table, frame_table, is_frame
from drayage._io.source import as_path, located
from drayage._limits import MAX_SITES, enforce
from drayage._model.faults import value_of
from drayage._model.problem import Problem
from drayage._model.site import Site
from drayage._model.truck import Truck

_log = logging.getLogger(__name__)


def assemble(data: dict[str, Any], options: Mapping[str, Any], source: object) -> Problem:
    """Applies the options to the data and validates it. Each fault names the option or `source` behind it."""
    spelling = Spelling(options.get("encoding"), options.get("decimal"))
    if "fleet" in options:
        data["fleet"] = _fleet(options["fleet"], spelling)
    if "traffic" in options:
        data["travel"] = {"observations": as_path(options["traffic"], "option traffic")}
    if "matrix" in options and (sites := _sites(data)):
        data["travel"] = {"minutes": _matrix(options["matrix"], sites, spelling)}
    for part, keys in SETTINGS.items():
        if changes := {key: options[name] for name, key in keys.items() if name in options}:
            data[part] = _changed_fleet(data, changes) if part == "fleet" else _changed(data.get(part, {}), changes)
    if isinstance(orders := data.get("requests"), OrderRows):
        with located(source):
            data["requests"] = orders.requests_for(data["fleet"])
    # This comes last, because it must know which sites the requests visit.
    if is_path(value_of(data.get("travel"), "observations")) and (sites := _sites(data)):
        data["travel"] = with_observations_read(data, [site.id for site in sites], spelling)
    try:
        problem = Problem.from_dict(data)
    except InputError as error:
        faults = {Fault(_blamed(place, options, source), cause): None for place, cause in error.faults}
        raise type(error)(faults) from None
    _log_surprises(problem, options)
    return problem


def _log_surprises(problem: Problem, options: Mapping[str, Any]) -> None:
    if not problem.travel.is_uncertain and (idle := [name for name in SETTINGS["risk"] if name in options]):
        _log.warning("The travel times are fixed, so the option %s has no effect.", idle[0])
    for pair in _lookalikes(request.line for request in problem.requests if request.line):
        _log.warning("The lines %a and %a look alike, but are different and share no empties.", *pair)
    skills = [skill for truck in problem.fleet for skill in truck.skills]
    for pair in _lookalikes([*skills, *(need for request in problem.requests for need in request.needs)]):
        _log.warning("The skills %a and %a look alike, but are different.", *pair)


def _lookalikes(names: Iterable[str]) -> Iterator[tuple[str, str]]:
    spellings: dict[str, str] = {}
    for name in dict.fromkeys(names):
        if (other := spellings.setdefault(spelling_aside(name), name)) != name:
            yield other, name


def _fleet(fleet: Any, spelling: Spelling) -> Any:
    if not is_path(fleet):
        return fleet
    path = as_path(fleet, "option fleet")
    with located(path):
        return read_fleet(path, spelling)


def _sites(data: Mapping[str, Any]) -> list[Site]:
    """Returns the sites, or an empty list if any is invalid. Validating the whole problem then reports why."""
    try:
        enforce("", len(data["sites"]), MAX_SITES, "sites")
        sites = [site if isinstance(site, Site) else Site.from_dict(site) for site in data["sites"]]
    except (InputError, KeyError, TypeError):
        return []
    return sites if len({site.id for site in sites}) == len(sites) else []


def _matrix(matrix: Any, sites: list[Site], spelling: Spelling) -> Any:
    labels = Labels([site.id for site in sites])
    if is_frame(matrix):
        with located("option matrix"):
            return matrix_of(frame_table(matrix, matrix_layout(labels)), labels, spelling.decimal)
    if not is_path(matrix):
        return matrix
    path = as_path(matrix, "option matrix")
    with located(path):
        content = content_of(path, spelling.encoding)
        if isinstance(content, str) and is_json(path, content):
            return osrm_matrix(parse_json(content), sites)
        return matrix_of(file_table(content, matrix_layout(labels)), labels, spelling.decimal)


def _changed(part: Any, changes: Mapping[str, Any]) -> Any:
    part = part.to_dict() if isinstance(part, Truck) else part
    return {**part, **changes} if isinstance(part, Mapping) else part


def _changed_fleet(data: Mapping[str, Any], changes: Mapping[str, Any]) -> Any:
    fleet = data.get("fleet", [{}])
    if not isinstance(fleet, list | tuple):
        return fleet
    if "count" in changes and len(fleet) > 1:
        raise InputError([Fault("option trucks", f"there are {len(fleet)} kinds of truck; give each its own count")])
    return [_changed(truck, changes) for truck in fleet or ([{}] if "count" in changes else [])]


def _blamed(place: str, options: Mapping[str, Any], source: object) -> str:
    part, key, *_ = [*re.split(r"\W+", re.sub(r"\[\d+\]", "", place)), ""]
    for name, setting in SETTINGS.get(part, {}).items():
        if name in options and setting == key:
            return f"option {name}"
    if "traffic" in options and (part, key) == ("travel", "observations"):
        return "option traffic"
    for name, replaced in (("fleet", "fleet"), ("matrix", "travel"), ("traffic", "travel")):
        if name in options and part == replaced:
            return f"{options[name] if is_path(options[name]) else f'option {name}'}, {place}"
    return f"{source}, {place}" if place else str(source)
