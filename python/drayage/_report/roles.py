"""What each site is to the day, so that a map can mark it as such."""

from collections.abc import Iterator
from typing import Literal

from drayage._model.end import listed
from drayage._model.problem import Problem
from drayage._model.request_types import REQUEST_TYPES
from drayage._model.truck import Truck

Role = Literal["port", "terminal", "depot", "yard", "customer-end"]


def roles_of(problem: Problem) -> dict[str, list[Role]]:
    """The roles of the sites that are more than a customer. A site may have several.

    An origin or destination is a terminal unless it is a depot, a yard or a customer. One of those is a terminal too
    if it has a terminal's turn or hours, but a depot or a yard only if loaded boxes pass through it.
    """
    if problem.port is not None:
        return {problem.port: ["port"]}
    yards = {name for truck in problem.fleet for name in (_yard_of(truck), truck.finish)}
    customers = {request.site for request in problem.requests}
    ends = set(_ends(problem))
    roles: dict[str, list[Role]] = {}
    for site in problem.sites:
        own: list[Role] = []
        if site.depot:
            own.append("depot")
        if site.id in yards:
            own.append("yard")
        has_gate = site.turn > 0 or site.opens is not None or site.closes is not None
        if own:
            own[:0] = ["terminal"] if has_gate and (site.id, True) in ends else []
        elif (site.id, True) in ends or (site.id, False) in ends:
            own.append("terminal" if has_gate or site.id not in customers else "customer-end")
        if own:
            roles[site.id] = own
    return roles


def _yard_of(truck: Truck) -> str | None:
    """The `home` of a truck that is under way is just where it stands, unless it ends there too."""
    return truck.home if truck.under_way is None or (truck.returns and truck.finish in (None, truck.home)) else None


def _ends(problem: Problem) -> Iterator[tuple[str, bool]]:
    """Yields the site of each origin and destination, and whether its box may be a loaded one."""
    for request in problem.requests:
        ways = [REQUEST_TYPES[code] for code in request.ways()]
        yield from ((end.site, any(way.gives == "import" for way in ways)) for end in listed(request.origin))
        yield from ((end.site, any(way.gets == "export" for way in ways)) for end in listed(request.destination))
