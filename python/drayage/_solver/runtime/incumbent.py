"""The best plan so far, and what is proven about it."""

import bisect
import math
from collections import Counter
from typing import NamedTuple

import numpy as np

from drayage import _core
from drayage._solver.compiled import Compiled

OPTIMALITY_TOLERANCE = 1e-6


class Score(NamedTuple):
    """Plans compare by the required requests that they leave out, then by cost."""

    missing: int
    cost: float


class Incumbent:
    """`lower_bound` holds for the whole problem; infinity means that it has no plan."""

    def __init__(self, compiled: Compiled) -> None:
        self._compiled = compiled
        self._required = np.isinf(compiled.penalties)
        self._unit = compiled.network.cost_unit() if compiled.parameters.cost_unit else 0.0
        is_positive = self._is_positive = compiled.network.costs_are_positive()
        self.lower_bound = 0.0 if is_positive else -math.inf
        counts_routes = is_positive and compiled.parameters.route_count_bound
        self._least_costs = compiled.network.least_costs_of_routes() if counts_routes else None
        self.forget_plan()

    @property
    def cost(self) -> float:
        return math.inf if self.score.missing else self.score.cost

    @property
    def is_proven(self) -> bool:
        return self.lower_bound >= min(self.cutoff, self.cost - OPTIMALITY_TOLERANCE * abs(self.score.cost))

    @property
    def most_routes(self) -> int:
        """The most routes that a cheaper plan can have."""
        if self._least_costs is None:
            return self._compiled.requests
        return bisect.bisect_right(self._least_costs, self.cost)

    @property
    def dearest_route(self) -> float:
        """No cheaper plan has a route that costs this much. That is known only if no other route can be negative."""
        return self.cost if self._is_positive else math.inf

    def offer(self, routes: _core.Routes | None) -> bool:
        """Takes confirmed routes if they make a better plan."""
        if routes is None or (score := self.score_of(routes)) >= self.score:
            return False
        used = Counter(truck for truck, _ in routes.tolist())
        if any(count > self._compiled.truck_counts[truck] for truck, count in used.items()):
            return False
        self._adopt(routes, score)
        return True

    def forget_plan(self) -> None:
        """Goes back to the plan without routes. The lower bound stays."""
        routes = self._compiled.network.routes([])
        self._adopt(routes, self.score_of(routes))

    def prove(self, lower_bound: float) -> None:
        self.lower_bound = max(self.lower_bound, lower_bound)

    def _adopt(self, routes: _core.Routes, score: Score) -> None:
        self.routes, self.score = routes, score
        # Tolerances follow the cost of the routes, so that a huge, unavoidable penalty does not hide savings in them.
        magnitude = max(abs(float(routes.costs().sum())), 1e-4 * abs(score.cost))
        if score.missing and not routes:
            magnitude = 0.0  # Penalties alone say nothing of what the routes that are needed will cost.
        step = self._unit * (1 - 1e-4) - 1e-9 * score.cost
        # A relative tolerance on a cost of 0 could never be met, so then it is relative to that of 100 minutes and km.
        rates = (sum(dict(truck.costs).values()) for truck in self._compiled.instance.trucks)
        yardstick = magnitude or 100 * min(filter(None, rates), default=0) or 1.0
        self.typical_cost = magnitude / max(len(routes), 1) or yardstick
        """The cost of a typical route. The master's tolerances are relative to it."""
        self.cutoff = self.cost - max(0.5 * OPTIMALITY_TOLERANCE * yardstick, step)
        """Only a plan below this cost counts as better, so a tree node with this bound is closed."""

    def score_of(self, routes: _core.Routes) -> Score:
        left = self._compiled.copies - routes.served(self._compiled.network)
        if (left < 0).any():
            return Score(self._compiled.requests + 1, math.inf)
        penalties = left[~self._required] @ self._compiled.penalties[~self._required]
        return Score(int(left[self._required].sum()), float(routes.costs().sum() + penalties))
