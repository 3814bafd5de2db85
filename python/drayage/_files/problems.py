"""Reads a problem."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, Unpack

from drayage._errors import Fault, InputError
from drayage._files.assembly import assemble
from drayage._files.benchmarks import benchmark_data, is_benchmark
from drayage._files.json_text import is_json, parse_json
from drayage._files.options import ReadOptions, checked_options, is_path
from drayage._files.orders import ORDERS, problem_data
from drayage._files.settings import takes_settings
from drayage._files.table import Table
from drayage._files.tables import content_of, file_table, frame_table, is_frame
from drayage._io.notes import collecting_notes
from drayage._io.source import as_path, located
from drayage._model.problem import Problem, account_of, with_account


def read(source: Any, **options: Unpack[ReadOptions]) -> Problem:
    """Reads a problem from a file, or from a table of orders.

    A file is JSON, a spreadsheet of orders (CSV or XLSX), or a Solomon or VRPLIB instance; its content tells which.
    A table is a pandas or polars data frame, or a list of dictionaries, with the columns of the spreadsheet.
    The options are the flags of the command line, such as `trucks=5, start="06:00", matrix="times.csv"`. They
    replace what the file says.
    """
    return read_with_paths(source, options)[0]


@takes_settings
def read_with_paths(source: Any, options: Mapping[str, Any]) -> tuple[Problem, list[Path]]:
    """The problem, and every file that went into it."""
    given = checked_options(options)
    with collecting_notes() as notes:
        name, data = _named_data(source, given)
        travel = data.get("travel")
        observations = travel.get("observations") if isinstance(travel, dict) else None
        problem = assemble(data, given, name)
    files = [source, observations, *(given.get(option) for option in ("fleet", "matrix", "traffic"))]
    problem = with_account(problem, account_of(problem)._replace(notes=tuple(notes)))
    return problem, [Path(file) for file in files if is_path(file)]


def _named_data(source: Any, options: Mapping[str, Any]) -> tuple[str, dict[str, Any]]:
    if is_frame(source) or isinstance(source, list | tuple):
        with located("the table"):
            _refuse_options_for_others(options)
            return "the table", _from_orders(frame_table(source, ORDERS), options)
    if not is_path(source):
        cause = f"must be a path or a table, not {type(source).__name__}; for a dictionary, see Problem.from_dict"
        raise InputError([Fault("source", cause)])
    path = as_path(source, "source")
    with located(path):
        return str(path), _from_file(path, options)


def _from_file(path: Path, options: Mapping[str, Any]) -> dict[str, Any]:
    content = content_of(path, options.get("encoding"))
    if not isinstance(content, str):
        _refuse_options_for_others(options, "sheet")
    elif is_json(path, content):
        _refuse_options_for_others(options)
        return _from_json(content, path.parent)
    elif path.suffix.lower() != ".csv" and is_benchmark(content):
        _refuse_options_for_others(options, "rounding", "customers")
        return benchmark_data(content, options.get("rounding"), options.get("customers"))
    else:
        _refuse_options_for_others(options)
    # Bytes in the file's name that are no text are replaced, because a problem's name must be valid Unicode.
    name = path.name.removesuffix(".gz").rsplit(".", 1)[0].encode(errors="replace").decode()
    return {"name": name} | _from_orders(file_table(content, ORDERS, options.get("sheet")), options)


def _refuse_options_for_others(options: Mapping[str, Any], *own: str) -> None:
    formats = {"sheet": "workbooks", **dict.fromkeys(["rounding", "customers"], "Solomon and VRPLIB files")}
    if stray := [name for name in formats if name in options and name not in own]:
        raise InputError(Fault("", f"the option {name} is only for {formats[name]}") for name in stray)


def _from_orders(table: Table, options: Mapping[str, Any]) -> dict[str, Any]:
    data = problem_data(table, options.get("decimal"), has_times="matrix" in options or "traffic" in options)
    if "fleet" in options and data["fleet"] != [{}]:
        raise InputError("the port's row gives a shift, and so does the option fleet; empty the port's window")
    return data


def _from_json(text: str, folder: Path) -> dict[str, Any]:
    data = parse_json(text)
    if not isinstance(data, dict):
        raise InputError("must be a JSON object with keys such as sites, requests and fleet")
    if "routes" in data and "sites" not in data:
        raise InputError("is a plan, and a problem is needed here")
    travel = data.get("travel")
    if isinstance(travel, dict) and isinstance(travel.get("observations"), str):
        travel["observations"] = str(folder.absolute() / travel["observations"])
    return data
