"""Reads a solution in the format of VRPLIB."""

import re

from drayage._checking.table_routes import ListedRoute
from drayage._errors import Fault, InputError
from drayage._model.plan import Route, Stop

_ROUTE = re.compile(r"\s*Route\s*#?\s*([0-9]{1,9})\s*:((?:\s*\b[0-9]{1,9}\b)*+)\s*", re.I)


def is_solution(text: str) -> bool:
    return re.search(r"^ *Route *#? *\d+ *:", text[:2000], re.M | re.I) is not None


def solution_routes(text: str) -> list[list[str | None]]:
    """The routes that have customers. Each keeps its number, which vrplib would drop, because it names the vehicle."""
    routes: list[list[str | None]] = []
    for number, line in enumerate(text.split("\n"), 1):
        if match := _ROUTE.fullmatch(line):
            stops = tuple(Stop(request=str(int(customer))) for customer in match[2].split())
            routes += [ListedRoute(Route(stops=stops), vehicle=int(match[1]))] if stops else []
        elif re.match(r"\s*Route(?![a-z])", line, re.I):
            raise InputError([Fault(f"line {number}", "is not a route of a VRPLIB solution, like 'Route #1: 5 3 7'")])
    return routes
