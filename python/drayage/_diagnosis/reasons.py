"""Why a request is not served, in words and numbers that a dispatcher can act on."""

from collections import Counter

from drayage._checking.check import Verdict
from drayage._checking.route import CheckedRoute
from drayage._checking.schedule import Scheduler
from drayage._diagnosis.alone import Alone
from drayage._diagnosis.obstacles import Obstacles
from drayage._diagnosis.units import notes_on_units
from drayage._model.plan import Cause, Status, Unserved
from drayage._model.problem import Problem
from drayage._model.request import Request


def explain(
    problem: Problem, verdict: Verdict, status: Status, scheduler: Scheduler
) -> tuple[tuple[Unserved, ...], tuple[str, ...]]:
    """Returns a reason for each request that is left out, and notes on the whole day."""
    if not verdict.unserved:
        return (), ()
    obstacles, alone, left = Obstacles(problem, scheduler.roads), Alone(problem, scheduler), set(verdict.unserved)
    used = Counter(route.fleet for route in verdict.routes)
    unserved = []
    for request in (request for request in problem.requests if request.id in left):
        cause: Cause
        if obstacle := obstacles.proof_against(request):
            cause, reason = "impossible", f"cannot be served: {obstacle}"
        elif (routes := alone.routes(request)) is not None:
            cause, reason = _why_left_out(problem, request, used, status, routes)
        else:
            cause, reason = _why_left_out_untried(problem, request, used, status)
        unserved.append(Unserved(request=request.id, reason=reason, cause=cause))
    is_mostly_unserved = 2 * len(left) >= len(problem.requests)
    return tuple(unserved), notes_on_units(problem, scheduler.roads) if is_mostly_unserved else ()


def _why_left_out_untried(problem: Problem, request: Request, used: Counter[int], status: Status) -> tuple[Cause, str]:
    untried = "too many requests are left out to try each on a truck of its own"
    if all(used[kind] == truck.count for kind, truck in enumerate(problem.fleet)):
        return "no-truck", f"no truck is left: every truck is in use; {untried}"
    if request.penalty is not None and status == "optimal":
        return "penalty", f"no plan that serves it beats paying the penalty of {_amount(request.penalty)}; {untried}"
    return "not-placed", f"not placed: {untried}"


def _why_left_out(
    problem: Problem, request: Request, used: Counter[int], status: Status, alone: list[CheckedRoute]
) -> tuple[Cause, str]:
    if not alone:
        return "no-truck", "no truck is left: the fleet has none"
    valid = [route for route in alone if not route.violations]
    free = [route for route in valid if used[route.route.fleet] != problem.fleet[route.route.fleet].count]
    if not valid:
        broken = "; ".join(violation.message.removeprefix(f"{request.id}: ") for violation in alone[0].violations)
        return "not-placed", f"not placed: on a truck of its own, {broken}"
    cost = _amount((free or valid)[0].cost)
    if request.penalty is not None and (free or valid)[0].cost >= request.penalty:
        # Another route might take the request along for less, so only an optimal plan makes the stronger claim.
        rival = "to serve it; a truck of its own costs" if status == "optimal" else "to send a truck of its own for"
        return "penalty", f"cheaper to pay the penalty of {_amount(request.penalty)} than {rival} {cost}"
    if not free:
        trucks = sum(used[kind] for kind in {route.route.fleet for route in valid})
        subject = {1: "the only one", 2: "both"}.get(trucks, f"all {trucks}")
        in_use = f"{subject} that could serve it {'is' if trucks == 1 else 'are'} in use"
        unproven = "; a longer search may find room" if status in ("feasible", "unknown") else ""
        return "no-truck", f"no truck is left: {in_use}, and one more would serve it for {cost}{unproven}"
    return "not-placed", f"not placed before the search ended; a truck of its own would serve it for {cost}"


def _amount(cost: float) -> str:
    return f"{cost:,.2f}".removesuffix(".00") if 1 <= cost < 1e13 else f"{cost:.3g}"
