"""The limits on the nodes of a network day. They are tested before the core sees the day, as it has 16 bits a node."""

from drayage._errors import Fault, LimitError
from drayage._limits import MAX_ARCS, MAX_NODES
from drayage._solver.box_classes import BoxClasses


def enforce_size(boxes: BoxClasses, kinds_of_truck: int) -> None:
    """Raises `LimitError` for a network day with too many ways and exchanges."""
    ways, exchanges = len(boxes.ways), len(boxes.exchanges)
    nodes = ways + exchanges
    parts = f"{ways:,} {'way' if ways == 1 else 'ways'} to serve the requests and {exchanges:,} different exchanges"
    if nodes > MAX_NODES:
        remedy = "split the day" if ways > exchanges else "list fewer ends, mark fewer depots, or split the day"
        cause = f"{parts} are together more than the limit of {MAX_NODES:,}; {remedy}"
        raise LimitError([Fault("requests", cause)])
    if kinds_of_truck * nodes**2 > MAX_ARCS:
        most = MAX_ARCS // nodes**2
        cause = f"{kinds_of_truck:,} kinds of truck are more than the limit of {most:,} for a day with {parts}"
        raise LimitError([Fault("fleet", f'{cause}; give equal trucks as one kind with a "count", or split the day')])
