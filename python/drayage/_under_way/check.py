"""The function `check`, which also takes a plan that was made during the day."""

from collections.abc import Iterator

from drayage._checking.boxes import load_faults
from drayage._checking.check import Verdict, check_from_start, misstated_costs, require_problem
from drayage._checking.outline import PlanLike, as_plan
from drayage._checking.violation import Violation
from drayage._model.plan import Plan, Route
from drayage._model.problem import Problem
from drayage._model.times import format_time
from drayage._under_way.cut import is_halt, times_of
from drayage._under_way.earlier import require_nothing_done
from drayage._under_way.rest import Rest
from drayage._under_way.whole_day import whole_route


def check(problem: Problem, plan: PlanLike) -> Verdict:
    """Recomputes the times, loads, risks and cost of a plan, and lists every rule that it breaks.

    `plan` is a `Plan`, its dictionary, or a list of request ids for each truck, with None for a call at the port. Lists
    leave the kinds of truck and the alternatives open, and a choice that keeps the rules is made if there is one. On
    a network day they also leave the exchanges open, and the cheapest valid ones for that order are looked for.

    A route that gives its `start` is judged with that start and the breaks that it states. Otherwise the best start is
    chosen, and unless a stop has `after_break`, the best breaks. So is the best window for a stop without a `choice`.

    In a plan with a `now`, the stops that are done are a record, and keep their times. The rest is judged in the
    problem that `advance` gives for that time.
    """
    require_problem(problem)
    whole = as_plan(plan)
    if (rest := rest_of_record(problem, whole or plan)) is None or whole is None:
        return check_from_start(problem, whole or plan)
    indices = sorted(rest.routes)
    verdict = check_from_start(rest.problem, [rest.routes[index] for index in indices])
    violations = [*_record_violations(rest, whole), *(_translated(v, rest, indices) for v in verdict.violations)]
    routes = (whole_route(rest, new, whole.routes[i].delay) for i, new in zip(indices, verdict.routes, strict=True))
    verdict = verdict.replace(cost=verdict.cost + rest.cost, routes=tuple(routes))
    violations += misstated_costs(whole, verdict)
    return verdict.replace(valid=not violations, violations=violations)


def rest_of_record(problem: Problem, plan: PlanLike) -> Rest | None:
    """What is left of a plan that was made during the day, at that time. None for any other plan."""
    whole = as_plan(plan)
    if whole and whole.now is not None:
        return Rest(problem, whole, whole.now, {}, is_record=True)
    require_nothing_done(whole or plan)
    return None


def _record_violations(rest: Rest, plan: Plan) -> Iterator[Violation]:
    for index, route in enumerate(plan.routes):
        if index not in rest.routes:
            yield Violation(rule="fleet", message=f"the fleet has no {route.driver or 'such kind'}", route=index)
            continue
        for message in _mark_faults(route, rest.now):
            yield Violation(rule="done", message=message, route=index)
        for number, stop in enumerate(route.stops, 1):
            for rule, fault in load_faults(stop.load, 2) if stop.done else ():
                yield Violation(rule=rule, message=f"after stop {number} {fault}", route=index)


def _mark_faults(route: Route, now: float) -> Iterator[str]:
    """Marks cannot take the future out of the check, nor hide the past."""
    left, present = route.start or 0.0, None
    for number, stop in enumerate(route.stops, 1):
        if not stop.done and left < now:
            yield f"stop {number} is not done, but the truck left for it before {format_time(now)}"
        elif not stop.done and is_halt(stop):
            yield f"stop {number} has neither a request nor an action, which only a stop that is done may lack"
        elif stop.done and left >= now and not (stop.request is None and present in (None, stop.site)):
            yield f"stop {number} is marked as done, but the truck does not leave for it before {format_time(now)}"
        elif stop.done and number > 1 and not route.stops[number - 2].done:
            yield f"stop {number} is marked as done, and the one before it is not"
        left, present = times_of(stop)[2], stop.site


def _translated(violation: Violation, rest: Rest, indices: list[int]) -> Violation:
    """In the rest of the day, a request that is done is unknown."""
    if violation.route is not None:
        violation = violation.replace(route=indices[violation.route])
    if violation.rule == "unknown" and violation.request in rest.requests:
        return violation.replace(rule="repeated", message=f"{violation.request} has been done already")
    return violation
