"""One solve of a day that is under way, from the earlier plan to a plan of the whole day."""

import threading
import time
from collections.abc import Mapping, Sequence

from drayage import _core
from drayage._checking.outline import PlanLike
from drayage._errors import Fault, InputError, SolverError
from drayage._model.plan import Plan
from drayage._model.problem import Problem
from drayage._solver.methods import Method
from drayage._solver.replanning import faults_of_initial
from drayage._solver.runtime.progress import Progress
from drayage._solving.job import Job
from drayage._solving.options import Options
from drayage._under_way.advance import Moment
from drayage._under_way.earlier import require_nothing_done
from drayage._under_way.rest import Rest
from drayage._under_way.whole_day import whole_plan


def moment_of(initial: PlanLike | None, now: object, delays: object) -> Moment | None:
    """None if the day has not begun."""
    if now is None:
        now = initial.get("now") if isinstance(initial, Mapping) else getattr(initial, "now", None)
    if now is None and not delays:
        with faults_of_initial():
            require_nothing_done(() if initial is None else initial)
        return None
    faults = []
    if initial is None:
        faults.append(Fault("initial", "is needed for a day under way: it is the plan that the trucks have followed"))
    if now is None:
        faults.append(Fault("now", "is needed with delays: it is the time at which the trucks are running late"))
    if faults:
        raise InputError(faults)
    return Moment.from_dict({"now": now, "delays": delays})


class JobUnderWay:
    """It is used like a `Job`, and runs one for the rest of the day."""

    def __init__(self, problem: Problem, method: Method, options: Options, moment: Moment) -> None:
        self._problem, self._method, self._settings, self._moment = problem, method, options.settings(), moment
        self._started, self._seconds = time.monotonic(), options.seconds
        self._is_cancelled = threading.Event()
        self._running: tuple[Job, float] | None = None

    def cancel(self) -> None:
        self._is_cancelled.set()
        if self._running:
            self._running[0].cancel()

    def progress(self) -> Progress:
        seconds = time.monotonic() - self._started
        if self._running is None:
            return Progress(seconds, None, None)
        job, fixed = self._running
        rest = job.progress()
        return Progress(seconds, *(None if cost is None else cost + fixed for cost in (rest.cost, rest.lower_bound)))

    def run(self, initial: PlanLike | None, locked: Sequence[int]) -> Plan:
        assert initial is not None
        rest, plan = self._solved(initial, locked, spares_last_turn=True)
        if rest.misuses_last_turn(plan.routes):
            rest, plan = self._solved(initial, locked, spares_last_turn=False)
        return whole_plan(self._problem, rest, plan)

    def _solved(self, initial: PlanLike, locked: Sequence[int], *, spares_last_turn: bool) -> tuple[Rest, Plan]:
        with faults_of_initial(others=("now", "delays")):
            rest = Rest(
                self._problem, initial, self._moment.now, self._moment.delays, spares_last_turn=spares_last_turn
            )
        self._method.screen(rest.problem)
        deadline = _core.Deadline(max(self._seconds - (time.monotonic() - self._started), 0.0))
        job = Job(_with_numbered_trucks(rest), self._method, deadline, self._settings)
        self._running = job, rest.cost
        if self._is_cancelled.is_set():
            job.cancel()
        plan = job.run(rest.hints(), locked)
        if lost := set(rest.departed) - {route.fleet for route in plan.routes}:
            raise SolverError(
                f"the search has no route for route {rest.fleet.owners[min(lost)] + 1}, which is under way"
            )
        return rest, plan


def _with_numbered_trucks(rest: Rest) -> Problem:
    """Reasons call a truck by its name, or else by its index in this fleet, which the user never sees."""
    fleet = list(rest.problem.fleet)
    for kind, index in rest.fleet.owners.items():
        state = "under way" if kind in rest.departed else "held up"
        fleet[kind] = fleet[kind].model_copy(update={"name": rest.earlier[index].driver or f"{index + 1} ({state})"})
    return rest.problem.model_copy(update={"fleet": tuple(fleet)})
