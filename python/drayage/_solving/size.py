"""The limits on the nodes of a network day. They are tested before the core sees the day, as it has 16 bits a node."""

from drayage._errors import Fault, LimitError
from drayage._limits import MAX_ARCS, MAX_NODES
from drayage._model.end import listed
from drayage._model.problem import Problem
from drayage._solver.box_classes import BoxClasses, Places
from drayage._solver.groups import merged


def enforce_network_size(problem: Problem, most_copies: int) -> None:
    """Raises `LimitError` for a network day with too many ways and exchanges. A port day always passes."""
    kinds = len(problem.fleet)
    if problem.port is not None or _fits(_most_nodes(problem), kinds):
        return
    places = Places(problem)
    boxes = BoxClasses(places, merged(problem, places, most_copies))
    ways, exchanges = len(boxes.ways), len(boxes.exchanges)
    if _fits(nodes := ways + exchanges, kinds):
        return
    parts = f"{ways:,} {'way' if ways == 1 else 'ways'} to serve the requests and {exchanges:,} different exchanges"
    if nodes > MAX_NODES:
        remedy = "split the day" if ways > exchanges else "list fewer ends, mark fewer depots, or split the day"
        cause = f"{parts} are together more than the limit of {MAX_NODES:,}; {remedy}"
        raise LimitError([Fault("requests", cause)])
    most = MAX_ARCS // nodes**2
    cause = f"{kinds:,} kinds of truck are more than the limit of {most:,} for a day with {parts}"
    raise LimitError([Fault("fleet", f'{cause}; give equal trucks as one kind with a "count", or split the day')])


def _fits(nodes: int, kinds: int) -> bool:
    return nodes <= MAX_NODES and kinds * nodes**2 <= MAX_ARCS


def _most_nodes(problem: Problem) -> int:
    """A quick bound that spares most days the count. A street turn can double a way, and a depot has four exchanges."""
    own = (len(r.ways()) * (2 + len(listed(r.origin)) + len(listed(r.destination))) for r in problem.requests)
    return sum(own) + 4 * sum(site.depot for site in problem.sites)
