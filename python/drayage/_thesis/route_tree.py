"""All routes of a day, less those that the heuristics of section 2.5 remove."""

import itertools
from collections import Counter
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from drayage import _core
from drayage._model.roads import Roads
from drayage._solver.compiled import Compiled
from drayage._thesis.baseline import types_of_nodes
from drayage._thesis.features import OTHER_SLOT_RULES, has_any, port_of
from drayage._thesis.formula import Mix
from drayage._thesis.slot_rules import EMPTIES, TYPES, tally

_BEYOND_THE_FORMULA = (
    *OTHER_SLOT_RULES,
    "capacities",
    "uncertain or time-dependent travel",
    "time windows",
    "the end of a shift",
    "alternatives",
    "requests that need skills",
    "several kinds of truck",
)


class RouteTree:
    """`compiled` must not have merged any requests."""

    def __init__(self, compiled: Compiled, lim: int | None, m: int | None) -> None:
        self.problem, self.lim = compiled.problem, lim
        self.has_thesis_slots = not has_any(self.problem, OTHER_SLOT_RULES)
        """Whether the eight starting loads apply, so that routes can be counted by them."""
        codes = types_of_nodes(compiled)
        self._is_empty = [code in EMPTIES for code in codes]
        self._most_empties = len(codes) if lim is None else min(lim, len(codes))
        roads = Roads(self.problem)
        sites = np.array([roads.index[group[0].site] for group in compiled.groups], dtype=np.intp)
        minutes, port = roads.minutes(sites[:, None], sites), roads.index[port_of(self.problem)]
        self._is_near = _neighbours(minutes, [way.group for way in compiled.ways], len(codes), m)
        all_legs = (minutes, roads.minutes(port, sites), roads.minutes(sites, port))
        self._is_complete = bool(self._is_near.all()) and all(np.isfinite(legs).all() for legs in all_legs)
        moves, starts_left = tally()
        tallies = [[row.get(code, state) for code in codes] for state, row in enumerate(moves)]
        network, rules = compiled.network, (self._is_empty, self._most_empties, self._is_near, tallies, starts_left)
        self.core = _core.RouteTree(network, network.possible_arcs(), *rules)

    def formula_arguments(self) -> tuple[Mix, int | None, int | None] | None:
        """The mix of types, `max_stops` and `lim`, if these alone decide which routes there are."""
        problem, types = self.problem, Counter(request.type for request in self.problem.requests)
        has_trucks = any(truck.count != 0 for truck in problem.fleet)
        if "VISIT" in types or not (has_trucks and self._is_complete) or has_any(problem, _BEYOND_THE_FORMULA):
            return None
        return tuple(types[code] for code in TYPES), problem.fleet[0].max_stops, self.lim

    def allows(self, nodes: Sequence[int]) -> bool:
        stays_near = all(self._is_near[pair] for pair in itertools.pairwise(nodes))
        return stays_near and sum(self._is_empty[node] for node in nodes) <= self._most_empties


def _neighbours(minutes: NDArray[np.float64], groups: Sequence[int], nodes: int, m: int | None) -> NDArray[np.bool_]:
    """For each pair of nodes, whether the second is among the `m` requests nearest the first. Ties go by listing."""
    is_near = np.ones((nodes, nodes), dtype=np.bool_)
    if m is not None and m < len(minutes) - 1:
        itself_first = np.where(np.eye(len(minutes), dtype=bool), -np.inf, minutes)
        ranks = itself_first.argsort(axis=1, kind="stable").argsort(axis=1)
        is_near[: len(groups), : len(groups)] = (ranks <= m)[np.ix_(groups, groups)]
    return is_near
