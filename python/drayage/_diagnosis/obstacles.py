"""Simple proofs that no route at all can serve a request."""

from drayage._checking.on_board import carriers_of
from drayage._checking.skills import listed, missing_skills
from drayage._diagnosis.network_obstacles import NetworkObstacles
from drayage._diagnosis.port_obstacles import PortObstacles
from drayage._diagnosis.rounding import surely_exceeds
from drayage._model.faults import suggestion
from drayage._model.problem import Problem
from drayage._model.request import Request, slots_for
from drayage._model.roads import Roads
from drayage._model.truck import Truck


class Obstacles:
    """Finds why no route can serve a request."""

    def __init__(self, problem: Problem, roads: Roads | None = None) -> None:
        self._problem, self._carriers = problem, carriers_of(problem)
        self._trucks = [(kind, truck) for kind, truck in enumerate(problem.fleet) if truck.count != 0]
        self._skills = dict.fromkeys(skill for _, truck in self._trucks for skill in truck.skills)
        self._hints: dict[str, str] = {}
        roads, port = roads or Roads(problem), problem.port
        self._of_the_day = (
            PortObstacles(problem, port, roads) if port else NetworkObstacles(problem, roads, self._carriers)
        )

    def proof_against(self, request: Request) -> str | None:
        if request.id in self._carriers:
            kind, box = self._carriers[request.id]
            truck = self._problem.fleet[kind]
            obstacle = self.for_truck(request, truck) if box.outbound else None
            return obstacle and f"its {box.content} is on truck {truck.name or kind}, and {obstacle}"
        if isinstance(self._of_the_day, PortObstacles) and (obstacle := self._of_the_day.missing_road(request)):
            return obstacle
        if self._trucks and all(missing_skills(request, truck) for _, truck in self._trucks):
            return self._lack_of_skills(request)
        kinds_by_obstacle: dict[str, list[str]] = {}
        for kind, truck in self._trucks:
            if not (obstacle := self.for_truck(request, truck)):
                return None
            kinds_by_obstacle.setdefault(obstacle, []).append(truck.name or str(kind))
        if len(kinds_by_obstacle) <= 1:
            return next(iter(kinds_by_obstacle), None)
        return "; ".join(f"with truck kind {' or '.join(kinds)}, {why}" for why, kinds in kinds_by_obstacle.items())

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

    def for_truck(self, request: Request, truck: Truck) -> str | None:
        if missing := missing_skills(request, truck):
            return f"it needs {listed(missing)}, which the truck does not have"
        if truck.max_stops == 0 or truck.max_trips == 0:
            return "the truck may make no stops" if truck.max_stops == 0 else "the truck may make no trips"
        if truck.capacity is not None and surely_exceeds(request.demand, truck.capacity):
            return f"its demand is {request.demand:.12g}, and the capacity is {truck.capacity:.12g}"
        if slots_for(request.size) > truck.slots and "VISIT" not in request.ways():
            return f"a {request.size} ft container needs two slots, and the truck has one"
        return self._of_the_day.for_truck(request, truck)
