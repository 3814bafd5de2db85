"""Reads a plan."""

from typing import Any

from drayage._checking.outline import require_id_lists
from drayage._errors import InputError
from drayage._files.benchmark_solutions import is_solution, solution_routes
from drayage._files.json_text import is_json, parse_json
from drayage._files.plan_headers import STOPS
from drayage._files.plan_table import table_routes
from drayage._files.tables import content_of, file_table, frame_table, is_frame
from drayage._io.source import FilePath, as_path, located
from drayage._model.plan import Plan, Route


def read_plan(path: FilePath | Any) -> Plan | list[list[str | None]] | list[Route]:
    """Reads what `check` and `solve(initial=...)` take.

    A plan's JSON gives a `Plan`. Its CSV or XLSX, JSON lists of ids, and a VRPLIB solution give lists of ids. The
    CSV or XLSX of a network day gives a `Route` for each truck, with its exchanges and no time but its start.
    In place of a path, it takes such a table as a pandas or Polars frame, or as a list of dictionaries.
    """
    if is_frame(path) or isinstance(path, list):
        with located("the table"):
            return table_routes(frame_table(path, STOPS))
    file = as_path(path, "path")
    with located(file):
        content = content_of(file)
        if not isinstance(content, str) or not is_json(file, content):
            if isinstance(content, str) and is_solution(content):
                return solution_routes(content)
            return table_routes(file_table(content, STOPS))
        data = parse_json(content)
        if not isinstance(data, dict):
            return require_id_lists(data)
        if "sites" in data and "routes" not in data:
            raise InputError("is a problem, and a plan is needed here")
        return Plan.from_dict(data)
