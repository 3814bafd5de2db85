"""Simple proofs that no route at all can serve a request."""

import math

import numpy as np

from drayage._checking.skills import listed, missing_skills
from drayage._model.faults import suggestion
from drayage._model.matrix import Floats
from drayage._model.problem import Problem
from drayage._model.request import Request
from drayage._model.roads import Roads
from drayage._model.times import TOLERANCE, format_apart
from drayage._model.truck import Truck

# The checker adds a route's legs in another order, and so rounds differently. Each addition errs by about 1e-16 of the
# total, so this share covers the longest route that the limits allow.
_ROUNDING = 1e-11


class Obstacles:
    """Finds why no route can serve a request.

    It uses the fastest chain of stops to and from the port, because a detour may beat the direct road.
    """

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._trucks = [(kind, truck) for kind, truck in enumerate(problem.fleet) if truck.count != 0]
        self._skills = dict.fromkeys(skill for _, truck in self._trucks for skill in truck.skills)
        self._hints: dict[str, str] = {}
        roads = Roads(problem)
        sites = list(dict.fromkeys([problem.port, *(request.site for request in problem.requests)]))
        indices = np.array([roads.index[site] for site in sites])
        minutes = roads.minutes(indices[:, None], indices)
        self._out = dict(zip(sites, _fastest_from_first(minutes).tolist(), strict=True))
        self._back = dict(zip(sites, _fastest_from_first(minutes.T).tolist(), strict=True))

    def proof_against(self, request: Request) -> str | None:
        if self._out[request.site] == math.inf:
            return f"no road leads from the port to {request.site}"
        if self._back[request.site] == math.inf:
            return f"no road leads from {request.site} back to the port"
        if self._trucks and all(missing_skills(request, truck) for _, truck in self._trucks):
            return self._lack_of_skills(request)
        kinds_by_obstacle: dict[str, list[str]] = {}
        for kind, truck in self._trucks:
            if not (obstacle := self._obstacle(request, truck)):
                return None
            kinds_by_obstacle.setdefault(obstacle, []).append(truck.name or str(kind))
        if len(kinds_by_obstacle) <= 1:
            return next(iter(kinds_by_obstacle), None)
        return "; ".join(f"with truck kind {' or '.join(kinds)}, {why}" for why, kinds in kinds_by_obstacle.items())

    def fastest(self) -> tuple[Floats, Floats]:
        """Each request's minutes from the port, and back to it."""
        sites = [request.site for request in self._problem.requests]
        return np.array([self._out[site] for site in sites]), np.array([self._back[site] for site in sites])

    def _lack_of_skills(self, request: Request) -> str:
        """Says what the fleet lacks, given that no truck has all that the request needs."""
        needs = list(dict.fromkeys(request.needs))
        absent = [need for need in needs if need not in self._skills]
        if absent:
            reason = (
                f"it needs {listed(absent)}, and no truck has {'that skill' if len(absent) == 1 else 'those skills'}"
            )
        else:
            reason = f"it needs {listed(needs)}, and no truck has {'both' if len(needs) == 2 else 'all of them'}"
        for kind, truck in enumerate(self._problem.fleet):
            if not missing_skills(request, truck):
                return f"{reason}; truck kind {truck.name or kind} would do, but its count is 0"
        return reason + next(filter(None, map(self._spelling_hint, absent)), "")

    def _spelling_hint(self, need: str) -> str:
        if need not in self._hints:
            words = need.casefold().split()
            is_list = len(words) > 1 and {*words} <= {skill.casefold() for skill in self._skills}
            divide = f"; {need!r} is read as one skill, so put commas between several"
            self._hints[need] = divide if is_list else suggestion(need, self._skills)
        return self._hints[need]

    def _obstacle(self, request: Request, truck: Truck) -> str | None:
        if missing := missing_skills(request, truck):
            return f"it needs {listed(missing)}, which the truck does not have"
        if truck.max_stops == 0 or truck.max_trips == 0:
            return "the truck may make no stops" if truck.max_stops == 0 else "the truck may make no trips"
        if truck.capacity is not None and _surely_exceeds(request.demand, truck.capacity):
            return f"its demand is {request.demand:.12g}, and the capacity is {truck.capacity:.12g}"
        if request.size > 20 * truck.slots and "VISIT" not in request.ways():
            return "a 40 ft container needs two slots, and the truck has one"
        if self._problem.travel.is_uncertain:
            return None  # A truck that is late on average may still keep the limit on risk.
        arrival = truck.start + self._out[request.site]
        if request.latest is not None and _surely_exceeds(arrival, request.latest):
            return "earliest arrival {}, window closes {}".format(*format_apart(arrival, request.latest))
        back = max(arrival, request.earliest or 0) + min(request.ways().values()) + self._back[request.site]
        if truck.end is not None and _surely_exceeds(back, truck.end):
            return "earliest return to the port {}, the shift ends {}".format(*format_apart(back, truck.end))
        return None


def _surely_exceeds(value: float, limit: float) -> bool:
    """Whether the checker would find `value` over `limit`, however its own sum for that value is rounded."""
    return value > (limit + 2 * TOLERANCE) * (1 + _ROUNDING)


def _fastest_from_first(minutes: Floats) -> Floats:
    """Returns the least minutes from the first site to each site, by Dijkstra's algorithm on the full matrix."""
    fastest: Floats = minutes[0].copy()
    is_open = np.ones(len(minutes), dtype=bool)
    for _ in minutes:
        nearest = int(np.argmin(np.where(is_open, fastest, math.inf)))
        is_open[nearest] = False
        np.minimum(fastest, fastest[nearest] + minutes[nearest], out=fastest)
    return fastest
