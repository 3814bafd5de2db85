"""A network day with too many ways and exchanges is refused in its own terms, before the core is asked for memory."""

import pytest

import drayage
from drayage._solver import size
from drayage._solver.compiled import Compiled
from drayage._solver.parameters import Parameters
from support.claims import SCALE
from support.random_network_days import random_network_day


def appointments(count, kinds=1):
    """One import, which is one way, with this many appointments to choose from."""
    origin = [{"site": "pier", "latest": minute} for minute in range(count)]
    request = {"id": "A", "site": "pier", "type": "DLO", "origin": origin}
    fleet = [{"home": "pier", "start": start} for start in range(kinds)]
    return drayage.Problem(sites=[{"id": "pier", "x": 0, "y": 0}], requests=[request], fleet=fleet)


@pytest.mark.parametrize(("count", "kinds"), [(6000, 1), (2**16, 0)], ids=["by one", "beyond 16 bits"])
def test_too_many_exchanges_are_counted_and_refused(count, kinds):
    with pytest.raises(drayage.LimitError, match=f"{count:,} different exchanges .* limit of 6,000; list fewer ends"):
        drayage.solve(appointments(count, kinds))


def test_too_many_kinds_of_truck_are_refused_with_the_number_that_would_do():
    with pytest.raises(drayage.LimitError, match="fleet: 201 kinds of truck are more than the limit of 200 for"):
        drayage.solve(appointments(999, 201))


def test_the_limit_is_on_the_nodes_that_the_core_gets(monkeypatch):
    parameters = Parameters()
    for problem in map(random_network_day, range(40 * SCALE)):
        monkeypatch.undo()
        compiled = Compiled(problem, None, parameters)
        nodes = len(compiled.ways) + len(compiled.exchanges)
        monkeypatch.setattr(size, "MAX_NODES", nodes)
        Compiled(problem, None, parameters)
        monkeypatch.setattr(size, "MAX_NODES", nodes - 1)
        with pytest.raises(drayage.LimitError):
            Compiled(problem, None, parameters)
