"""Reads a problem."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, Unpack

from drayage._errors import Fault, InputError
from drayage._files.account import ACCOUNT
from drayage._files.assembly import assemble
from drayage._files.benchmark_text import is_benchmark
from drayage._files.benchmarks import benchmark_data
from drayage._files.day_tables import read_day, read_fleet
from drayage._files.json_text import is_json, parse_json
from drayage._files.options import ReadOptions, checked_options, is_path
from drayage._files.settings import takes_settings
from drayage._files.sources import Source, Sources
from drayage._files.tables import Content, content_of, is_table
from drayage._io.notes import collecting_notes, note
from drayage._io.source import as_path, located
from drayage._model.faults import value_of
from drayage._model.problem import Problem, account_of, with_account

_FOR_ORDERS = ("sites", "date", "day_first", "time_zone")


def read(source: Any, **options: Unpack[ReadOptions]) -> Problem:
    """Reads a problem from a file, or from a table of orders.

    A file is JSON, orders as CSV or in a workbook, or a Solomon or VRPLIB instance; its content tells which.
    A table is a pandas or polars data frame, or a list of dictionaries, with the columns of the spreadsheet.
    The options are the flags of the command line, such as `trucks=5, start="06:00", matrix="times.csv"`. They
    replace what the file says. `Problem.notes` says what was understood, left out and assumed.
    """
    return read_with_paths(source, options)[0]


@takes_settings
def read_with_paths(source: Any, options: Mapping[str, Any]) -> tuple[Problem, list[Path]]:
    """The problem, and every file that went into it."""
    given = checked_options(options)
    files = [source, *(given.get(option) for option in ("sites", "fleet", "matrix", "traffic"))]
    with collecting_notes() as notes:
        problem = _read(source, given, files)
    problem = with_account(problem, account_of(problem)._replace(notes=tuple(notes)))
    return problem, [Path(file) for file in files if is_path(file)]


def _read(source: Any, options: Mapping[str, Any], files: list[Any]) -> Problem:
    """`files` gains any file that the source names."""
    if is_table(source):
        with located("the table"):
            _refuse_options_for_others(options, *_FOR_ORDERS)
        return read_day(Source("the table", source), None, options)
    if not is_path(source):
        cause = f"must be a path or a table, not {type(source).__name__}; for a dictionary, see Problem.from_dict"
        raise InputError([Fault("source", cause)])
    path = as_path(source, "source")
    with located(path):
        content = content_of(path, options.get("encoding"))
        data = _whole_problem(path, content, options)
    if data is None:
        # Bytes in the file's name that are no text are replaced, because a problem's name must be valid Unicode.
        name = path.name.removesuffix(".gz").rsplit(".", 1)[0].encode(errors="replace").decode()
        return read_day(Source(str(path), content, options.get("sheet")), name, options)
    files.append(value_of(data.get("travel"), "observations"))
    sources = Sources(options)
    fleet = read_fleet(sources, sources.given("fleet", None), options, is_network=data.get("port") is None)
    sources.choices.refuse_unused()
    problem = assemble(data, options, str(path), fleet)
    for text in fleet.account:
        note(text, log=ACCOUNT)
    return problem


def _whole_problem(path: Path, content: Content, options: Mapping[str, Any]) -> dict[str, Any] | None:
    """The data in a JSON file or a benchmark. None for a table of orders."""
    if isinstance(content, str) and is_json(path, content):
        _refuse_options_for_others(options)
        return _from_json(content, path.parent)
    if isinstance(content, str) and path.suffix.lower() != ".csv" and is_benchmark(content):
        _refuse_options_for_others(options, "rounding", "customers")
        return benchmark_data(content, options.get("rounding"), options.get("customers"))
    _refuse_options_for_others(options, *_FOR_ORDERS, *["sheet"] * (not isinstance(content, str)))
    return None


def _refuse_options_for_others(options: Mapping[str, Any], *own: str) -> None:
    formats = {"sheet": "workbooks", **dict.fromkeys(["rounding", "customers"], "Solomon and VRPLIB files")}
    formats |= dict.fromkeys(_FOR_ORDERS, "tables of orders")
    if "traffic" in options:
        own += ("day_first", "time_zone")
    if stray := [name for name in formats if name in options and name not in own]:
        raise InputError(Fault("", f"the option {name} is only for {formats[name]}") for name in stray)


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
