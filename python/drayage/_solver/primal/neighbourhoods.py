"""Exact neighbourhoods: improves a plan by solving the requests of a few nearby routes as a problem of their own."""

from collections import Counter
from collections.abc import Callable

import numpy as np

from drayage import _core
from drayage._model.roads import Roads
from drayage._solver.compiled import Compiled
from drayage._solver.replanning import rest_of
from drayage._solver.runtime.search import Search


class ExactNeighbourhoods:
    """A neighbourhood's size, in requests, grows while they are solved in time, and shrinks when they are not."""

    def __init__(self, search: Search, solve: Callable[[Search], None]) -> None:
        self._search, self._solve = search, solve
        self._random = np.random.default_rng(search.settings.seed)
        self._largest = search.parameters.largest_neighbourhood_share * float(search.compiled.copies.sum())
        self._size = min(search.parameters.first_neighbourhood, self._largest)

    @property
    def are_useful(self) -> bool:
        parameters, routes = self._search.parameters, self._search.incumbent.routes
        return parameters.exact_neighbourhoods and self._largest >= parameters.least_neighbourhood and len(routes) > 2

    def improve_one(self) -> None:
        search, whole, parameters = self._search, self._search.compiled, self._search.parameters
        inside, outside = self._split_plan()
        problem = rest_of(whole.problem, whole.requests_left(outside), _trucks(outside))
        rest = Compiled(problem, whole.traffic, parameters)
        start = rest.routes(whole.itineraries(inside))
        with search.subsearch(rest, start, parameters.neighbourhood_work, threads=1) as part:
            self._solve(part)
        size = self._size * (1.1 if part.incumbent.is_proven else 0.85)
        self._size = min(max(size, parameters.least_neighbourhood), self._largest)
        search.incumbent.offer(outside + whole.routes(rest.itineraries(part.incumbent.routes)))
        search.spend(parameters.neighbourhood_setup_work)

    def _split_plan(self) -> tuple[_core.Routes, _core.Routes]:
        """Returns the routes that pass near a random stop, and the others."""
        compiled, routes = self._search.compiled, self._search.incumbent.routes
        sites = np.array([node.site for node in compiled.instance.nodes[: len(compiled.ways)]])
        minutes = Roads(compiled.problem).minutes(self._random.choice(sites), sites)
        minutes = minutes * self._random.uniform(1, 1.5, len(sites))
        requests = [list(filter(compiled.is_request, nodes)) for _, nodes in routes.tolist()]
        order = sorted(range(len(routes)), key=lambda index: minutes[requests[index]].min())
        inside = max(int(np.searchsorted(np.cumsum([len(requests[index]) for index in order]), self._size)), 1) + 1
        return routes.select(order[:inside]), routes.select(order[inside:])


def _trucks(routes: _core.Routes) -> Counter[int]:
    return Counter(truck for truck, _ in routes.tolist())
