"""Recomputes a whole plan."""

import math
from collections import Counter
from collections.abc import Iterator

from drayage._checking.on_board import Carriers, carriers_of
from drayage._checking.outline import PlanLike, as_plan
from drayage._checking.reading import Reading, read_itineraries
from drayage._checking.route import check_route
from drayage._checking.schedule import Scheduler, scheduler_for
from drayage._checking.violation import Violation
from drayage._errors import Fault, InputError
from drayage._model.fields import Flag, Items, Real, Text
from drayage._model.plan import Plan, PlanRecord, Route
from drayage._model.problem import Problem
from drayage._model.truck import count_of


class Verdict(PlanRecord):
    """A plan as `check` has worked it out afresh. A verdict is true in a condition if the plan is valid."""

    valid: Flag
    """Whether the plan breaks no rule."""
    cost: Real
    """The cost of the routes, plus the penalties of the requests that are left out."""
    routes: Items[Route]
    """The routes with their true times, loads and risks. One on a kind of truck that the fleet lacks is left out."""
    unserved: Items[Text]
    """The ids of the requests that no route serves, with or without a penalty."""
    violations: Items[Violation]
    """Every rule that the plan breaks."""

    def __bool__(self) -> bool:
        return self.valid


def check_from_start(problem: Problem, plan: PlanLike) -> Verdict:
    """The public `check`, for a plan in which nothing is done yet."""
    scheduler, whole = scheduler_for(problem), as_plan(plan)
    verdict = judge(problem, read_itineraries(problem, whole or plan, scheduler), scheduler)
    misstated = tuple(misstated_costs(whole, verdict)) if whole else ()
    return verdict.replace(valid=False, violations=verdict.violations + misstated) if misstated else verdict


def require_problem(problem: object) -> None:
    if not isinstance(problem, Problem):
        cause = f"must be a Problem, not {type(problem).__name__}; see drayage.read and Problem.from_dict"
        raise InputError([Fault("problem", cause)])


def judge(problem: Problem, reading: Reading, scheduler: Scheduler) -> Verdict:
    violations, routes, cost = list(reading.violations), [], 0.0
    for index, itinerary in enumerate(reading.itineraries):
        if itinerary is None:
            continue
        checked = check_route(problem, itinerary, scheduler)
        routes.append(checked.route)
        cost += checked.cost
        violations += [violation.replace(route=index) for violation in checked.violations]

    itineraries = [itinerary for itinerary in reading.itineraries if itinerary]
    served = Counter(request.id for itinerary in itineraries for request in itinerary.requests())
    used, carriers = Counter(itinerary.fleet for itinerary in itineraries), carriers_of(problem)
    violations += _carried_violations(carriers, served, used)
    served.update(name for name, (kind, box) in carriers.items() if used[kind] and not (box.outbound or served[name]))
    violations += _coverage_violations(problem, served, carriers)
    violations += _fleet_violations(problem, used)
    left = [request for request in problem.requests if request.id not in served]
    charged = (request for request in left if request.id not in carriers or carriers[request.id][1].outbound)
    return Verdict(
        valid=not violations,
        cost=cost + sum(request.penalty or 0 for request in charged),
        routes=tuple(routes),
        unserved=tuple(request.id for request in left),
        violations=tuple(violations),
    )


def _carried_violations(carriers: Carriers, served: Counter[str], used: Counter[int]) -> Iterator[Violation]:
    """A truck that has a route and does not deliver its box is reported with that route."""
    for name, (kind, box) in carriers.items():
        if served[name] and not box.outbound:
            message = f"{name} has been served already: its {box.content} is on a truck that is under way"
            yield Violation(rule="repeated", message=message, request=name)
        elif served[name] and not used[kind]:
            message = f"{name}: its {box.content} is on a truck that is under way, and another truck serves it"
            yield Violation(rule="box", message=message, request=name)


def _coverage_violations(problem: Problem, served: Counter[str], carriers: Carriers) -> Iterator[Violation]:
    for request in problem.requests:
        times = served[request.id]
        if times > 1:
            yield Violation(rule="repeated", message=f"{request.id} is served {times} times", request=request.id)
        elif times == 0 and request.id in carriers:
            message = f"{request.id} must be finished, because its {carriers[request.id][1].content} is on a truck"
            yield Violation(rule="unserved", message=message, request=request.id)
        elif times == 0 and request.penalty is None:
            yield Violation(rule="unserved", message=f"{request.id} must be served, and is not", request=request.id)


def _fleet_violations(problem: Problem, used: Counter[int]) -> Iterator[Violation]:
    for kind, number in used.items():
        truck = problem.fleet[kind]
        if (count := count_of(truck)) is not None and number > count:
            message = f"{number} trucks of kind {truck.name or kind} are used, and there are {count}"
            yield Violation(rule="count", message=message)
    for kind, truck in enumerate(problem.fleet):
        if truck.under_way is not None and not used[kind]:
            message = f"truck {truck.name or kind} is under way, so it needs a route, even one without stops"
            yield Violation(rule="unserved", message=message)


def misstated_costs(plan: Plan, verdict: Verdict) -> Iterator[Violation]:
    claims: list[tuple[int | None, float | None, float | None]] = [(None, plan.cost, verdict.cost)]
    if len(plan.routes) == len(verdict.routes):
        pairs = enumerate(zip(plan.routes, verdict.routes, strict=True))
        claims += [(index, stated.cost, actual.cost) for index, (stated, actual) in pairs]
    for route, stated, actual in claims:
        if stated is not None and actual is not None and not math.isclose(stated, actual, rel_tol=1e-6):
            message = f"the cost is stated as {stated:.10g}, but is {actual:.10g}"
            yield Violation(rule="cost", message=message, route=route)
