"""Why a request is not served, in words and numbers that a dispatcher can act on.

The outputs show a reason after the words for its cause, such as "no truck left", so it does not repeat them.
"""

from collections import Counter
from collections.abc import Iterator, Sequence

from drayage._checking.check import Verdict
from drayage._checking.on_board import carriers_of
from drayage._checking.route import CheckedRoute
from drayage._checking.schedule import Scheduler
from drayage._diagnosis.alone import Alone
from drayage._diagnosis.early_starts import notes_on_starts
from drayage._diagnosis.more_trips import MoreTrips
from drayage._diagnosis.next_day import NextDay
from drayage._diagnosis.obstacles import Obstacles
from drayage._diagnosis.units import notes_on_units
from drayage._model.plan import Cause, Route, Status, Unserved
from drayage._model.problem import Problem
from drayage._model.request import Request
from drayage._model.roster import Roster
from drayage._model.truck import Truck, count_of, end_of_duty


def explain(
    problem: Problem, verdict: Verdict, status: Status, scheduler: Scheduler
) -> tuple[tuple[Unserved, ...], tuple[str, ...]]:
    """Returns a reason for each request that is left out, and notes on the whole day."""
    notes = notes_on_starts(problem, verdict)
    if verdict.valid and not verdict.unserved:
        return (), notes
    reasons, left = _Reasons(*_with_alike_merged(problem, verdict), status, scheduler), set(verdict.unserved)
    notes = reasons.notes_on_stranded_trucks() + notes
    if left and 2 * len(left) >= len(problem.requests):
        notes = notes_on_units(problem, scheduler.roads) + notes
    return reasons.of([request for request in problem.requests if request.id in left]), notes


def _with_alike_merged(problem: Problem, verdict: Verdict) -> tuple[Problem, Verdict]:
    """A request that is left out is tried on each kind of truck, so alike drivers count as one kind."""
    roster = Roster(problem)
    routes = tuple(route.model_copy(update={"fleet": roster.kind_of[route.fleet]}) for route in verdict.routes)
    return roster.merged, verdict.model_copy(update={"routes": routes})


class _Reasons:
    def __init__(self, problem: Problem, verdict: Verdict, status: Status, scheduler: Scheduler) -> None:
        self._fleet, self._status, self._carriers = problem.fleet, status, carriers_of(problem)
        self._obstacles, self._alone = Obstacles(problem, scheduler.roads), Alone(problem, scheduler)
        self._next_day, self._trips = NextDay(problem, self._obstacles), MoreTrips(problem, verdict.routes)
        self._is_joint = problem.risk.constraint == "joint"
        self._used = Counter(route.fleet for route in verdict.routes)
        self._under_way = [kind for kind, truck in enumerate(problem.fleet) if truck.under_way is not None]

    def notes_on_stranded_trucks(self) -> tuple[str, ...]:
        stranded = (kind for kind in self._under_way if not self._used[kind])
        return tuple(f"Truck {self._name(kind)} is under way and {self._why_stranded(kind)}." for kind in stranded)

    def of(self, requests: Sequence[Request]) -> tuple[Unserved, ...]:
        # The proofs come first, because advice draws on the same limited effort.
        found = [self._cause_and_reason(request) for request in requests]
        return tuple(
            Unserved(request=request.id, reason=reason + self._next_day.advice_for(request), cause=cause)
            for request, (cause, reason) in zip(requests, found, strict=True)
        )

    def _cause_and_reason(self, request: Request) -> tuple[Cause, str]:
        cause: Cause
        if obstacle := self._obstacles.proof_against(request):
            cause, reason = "impossible", f"cannot be served: {obstacle}"
        elif request.id in self._carriers:
            kind, box = self._carriers[request.id]
            where = f"its {box.content} is on truck {self._name(kind)}"
            cause, reason = "not-placed", f"not finished: {where}, which {self._why_stranded(kind)}"
        else:
            cause, reason = self._why_left_out(request)
        return cause, reason

    def _why_stranded(self, kind: int) -> str:
        route = self._alone.load_alone(kind)
        if route.violations:
            return f"has no route: with no more to do than it must, {self._broken(route)}"
        return "has no route, although one that does no more than it must would be valid"

    def _why_left_out(self, request: Request) -> tuple[Cause, str]:
        if (own := self._alone.trials(request, under_way=False)) is None:
            return self._why_untried(request)
        valid = [trial for trial in own if not trial.violations]
        if free := [trial for trial in valid if self._is_free(trial.route.fleet)]:
            cost = free[0].cost
            ended = f"the search ended before it had a route; a truck of its own would serve it for {_amount(cost)}"
            return self._too_dear(request, cost) or ("not-placed", ended)
        if valid and (too_dear := self._too_dear(request, valid[0].cost)):
            return too_dear
        if (joined := self._alone.trials(request, under_way=True) if self._under_way else []) is None:
            return self._why_untried(request)
        able = [trial for trial in joined if not trial.violations and self._used[trial.route.fleet]]
        if valid:
            remedy = f", and one more would serve it for {_amount(valid[0].cost)}{self._trips.advice_for(valid)}"
            return self._no_truck([*valid, *able], remedy)
        if able:
            return self._too_dear_under_way(request, able) or self._no_truck(able, "")
        return self._why_no_trial_fits(request, own, joined)

    def _why_untried(self, request: Request) -> tuple[Cause, str]:
        untried = "too many requests are left out to try each on a truck of its own"
        if not any(map(self._is_free, range(len(self._fleet)))):
            return "no-truck", f"every truck is in use; {untried}"
        if request.penalty is not None and self._status == "optimal":
            penalty = _amount(request.penalty)
            return "penalty", f"no plan that serves it beats paying the penalty of {penalty}; {untried}"
        return "not-placed", untried

    def _too_dear(self, request: Request, cost: float) -> tuple[Cause, str] | None:
        if request.penalty is None or cost < request.penalty:
            return None
        # Another route might take the request along for less, so only an optimal plan makes the stronger claim.
        is_proven = self._status == "optimal"
        rival = "to serve it; a truck of its own costs" if is_proven else "to send a truck of its own for"
        return "penalty", f"cheaper to pay the penalty of {_amount(request.penalty)} than {rival} {_amount(cost)}"

    def _too_dear_under_way(self, request: Request, able: Sequence[CheckedRoute]) -> tuple[Cause, str] | None:
        if request.penalty is None:
            return None
        extra, kind = min((t.cost - self._alone.load_alone(t.route.fleet).cost, t.route.fleet) for t in able)
        if extra < request.penalty:
            return None
        rival = "to serve it; " if self._status == "optimal" else "to send a truck that is under way; "
        detour = f"with only its load to finish, truck {self._name(kind)} would cost {_amount(extra)} more"
        return "penalty", f"cheaper to pay the penalty of {_amount(request.penalty)} than {rival}{detour}"

    def _no_truck(self, able: Sequence[CheckedRoute], remedy: str) -> tuple[Cause, str]:
        trucks = sum(self._used[kind] for kind in {trial.route.fleet for trial in able})
        subject = {1: "the only truck", 2: "both trucks"}.get(trucks, f"all {trucks} trucks")
        in_use = f"{subject} that could serve it {'is' if trucks == 1 else 'are'} in use"
        unproven = "; a longer search may find room" if self._status in ("feasible", "unknown") else ""
        return "no-truck", f"{in_use}{remedy}{unproven}"

    def _why_no_trial_fits(
        self, request: Request, own: Sequence[CheckedRoute], joined: Sequence[CheckedRoute]
    ) -> tuple[Cause, str]:
        if not own and not joined:
            return "no-truck", "the fleet is empty"
        best = min((*own, *joined), key=lambda trial: trial.faultiness())
        where = "a truck of its own"
        if (kind := best.route.fleet) in self._under_way:
            where = f"truck {self._name(kind)}, with only its load to finish"
        broken = self._broken(best, request.id) or "it would fit, but that truck has no route"
        return "not-placed", f"on {where}, {broken}"

    def _broken(self, trial: CheckedRoute, subject: str = "") -> str:
        phrases = []
        for violation in trial.violations:
            phrases.append(violation.message.removeprefix(f"{subject}: "))
            if self._is_joint and violation.rule in ("risk", "sampled_risk") and violation.request is None:
                phrases += _late_ending(trial.route, self._fleet[trial.route.fleet])
        return "; ".join(phrases)

    def _is_free(self, kind: int) -> bool:
        return kind not in self._under_way and self._used[kind] != count_of(self._fleet[kind])

    def _name(self, kind: int) -> str:
        return self._fleet[kind].name or str(kind)


def _late_ending(route: Route, truck: Truck) -> Iterator[str]:
    """The end of the day counts as a window, which nobody would guess of a request that has none."""
    if route.return_risk and 2 * route.return_risk >= (route.risk or 0):
        is_duty = end_of_duty(truck, route.start or 0) is not None
        event = "being on duty for longer than max_duration" if is_duty else "ending after the shift"
        yield f"that of {event} is {route.return_risk:.3g}"


def _amount(cost: float) -> str:
    return f"{cost:,.2f}".removesuffix(".00") if 1 <= cost < 1e13 else f"{cost:.3g}"
