"""One solve, from the problem to the checked plan."""

import math
import threading
import time
from collections.abc import Sequence

from drayage import _core
from drayage._checking.check import Verdict, judge
from drayage._checking.itinerary import Itinerary
from drayage._checking.on_board import carriers_of
from drayage._checking.outline import PlanLike
from drayage._checking.reading import Reading
from drayage._checking.schedule import Scheduler, scheduler_for
from drayage._diagnosis.reasons import explain
from drayage._errors import SolverError
from drayage._model.plan import Plan, Status
from drayage._model.problem import Problem
from drayage._model.roster import Roster
from drayage._solver.compiled import Compiled
from drayage._solver.methods import Method
from drayage._solver.replanning import faults_of_initial, start_from
from drayage._solver.runtime.incumbent import OPTIMALITY_TOLERANCE
from drayage._solver.runtime.progress import Progress, relative_gap
from drayage._solver.runtime.search import Search, Settings, Stopped
from drayage._solving.initial_drivers import with_its_drivers, with_its_kinds
from drayage._solving.ties.choice import among_equals
from drayage._traffic.compiled import compile_traffic


class Job:
    """`run` is for the worker thread, and `progress` and `cancel` for any other."""

    def __init__(self, problem: Problem, method: Method, deadline: _core.Deadline, settings: Settings) -> None:
        self._problem, self._method, self._deadline, self._settings = problem, method, deadline, settings
        self._started = time.monotonic()
        self._search: Search | None = None
        self._locked_cost = 0.0
        self._notes: tuple[str, ...] = ()
        self._hurry = threading.Event()

    def cancel(self) -> None:
        """Ends the search. The plan then skips the sampling for `leave_by`, because someone is waiting for it."""
        self._hurry.set()
        self._deadline.cancel()

    def progress(self) -> Progress:
        seconds = time.monotonic() - self._started
        if self._search is None:
            return Progress(seconds, None, None)
        bound, cost = self._search.incumbent.lower_bound, self._search.incumbent.cost
        return Progress(seconds, self._with_locked(cost), self._with_locked(min(bound, cost)))

    def run(self, initial: PlanLike | None, locked: Sequence[int]) -> Plan:
        problem = self._problem
        traffic = compile_traffic(problem) if problem.travel.is_uncertain else None
        scheduler = scheduler_for(problem, traffic, self._hurry)
        if initial is not None:
            with faults_of_initial():
                initial, on_kinds = with_its_kinds(problem, initial)
                initial, on_drivers = with_its_drivers(problem, initial, locked)
            self._notes = on_kinds + on_drivers
        start = start_from(problem, initial, locked, scheduler, self._deadline.has_passed)
        self._locked_cost, self._notes = start.locked_cost, self._notes + start.notes
        roster = Roster(start.rest)
        compiled = Compiled(roster.at_work(), traffic, self._method.tuning())
        hints = [hint._replace(fleet=roster.kind_of[hint.fleet]) for hint in start.hints]
        first = compiled.routes([hint for hint in hints if hint.fleet < len(compiled.problem.fleet)])
        search = self._search = Search(compiled, first, self._deadline, self._settings)
        try:
            if compiled.groups:
                self._method.run(search)
            else:
                search.incumbent.prove(0.0)
        except Stopped:
            pass
        except SolverError as failure:
            # No plan or bound rests on HiGHS being right, so what is known by now still holds.
            self._notes += (f"The search ended early: {failure}.",)
        finally:
            seconds_left = self._deadline.seconds_left()
            search.close()
        # Closing the search has ended its deadline.
        self._deadline = _core.Deadline(seconds_left + _overtime(problem))
        if self._hurry.is_set():
            self._deadline.cancel()
        routes, added_cost = among_equals(roster, search, start.hints, scheduler, self._deadline)
        verdict = _checked(problem, start.locked + routes, scheduler)
        cost = search.incumbent.score.cost + added_cost + _penalties_on_board(problem, verdict)
        if not math.isclose(verdict.cost, cost + self._locked_cost, rel_tol=1e-7, abs_tol=1e-9):
            raise SolverError(f"the search prices its plan at {cost}, the check at {verdict.cost}")
        return self._plan(search, cost, verdict, len(start.locked), scheduler)

    def _plan(self, search: Search, cost: float, verdict: Verdict, locked: int, scheduler: Scheduler) -> Plan:
        """`cost` is that of the plan without its locked routes."""
        incumbent = search.incumbent
        bound = self._with_locked(incumbent.lower_bound)
        status: Status
        if not verdict.valid:
            status = "infeasible" if incumbent.is_proven else "unknown"
        elif incumbent.lower_bound > cost + OPTIMALITY_TOLERANCE * (abs(cost) or incumbent.typical_cost):
            raise SolverError(f"the search found a plan of {cost} below its bound of {incumbent.lower_bound}")
        else:
            status, bound = ("optimal", verdict.cost) if incumbent.is_proven else ("feasible", bound)
        unserved, notes = explain(self._problem, verdict, status, scheduler)
        if locked and status == "infeasible" and not any(entry.cause == "impossible" for entry in unserved):
            notes += ("Not every request can be served around the locked routes. Without the locks, all may fit.",)
        statistics = dict(search.statistics)
        if search.root_bound is not None:
            statistics["root_bound"] = search.root_bound + self._locked_cost
        return Plan(
            status=status,
            cost=verdict.cost,
            lower_bound=bound,
            gap=relative_gap(verdict.cost, bound) if verdict.valid else None,
            routes=tuple(route.replace(locked=True) for route in verdict.routes[:locked]) + verdict.routes[locked:],
            unserved=unserved,
            notes=self._notes + notes,
            statistics=statistics,
        )

    def _with_locked(self, cost: float) -> float | None:
        return cost + self._locked_cost if math.isfinite(cost) else None


def _penalties_on_board(problem: Problem, verdict: Verdict) -> float:
    """To the search, a request whose box is on its way is required, and so has no penalty even if it is left out."""
    boxes = (box for name, (_, box) in carriers_of(problem).items() if name in verdict.unserved)
    return sum(box.request.penalty or 0 for box in boxes if box.outbound)


def _overtime(problem: Problem) -> float:
    """The seconds past the time limit in which ties are still broken. A large day's search always runs to the limit."""
    return 0.1 + 0.0005 * len(problem.requests)


def _checked(problem: Problem, itineraries: Sequence[Itinerary], scheduler: Scheduler) -> Verdict:
    verdict = judge(problem, Reading(list(itineraries), []), scheduler)
    if broken := [str(violation) for violation in verdict.violations if violation.rule != "unserved"]:
        raise SolverError(f"the search's plan fails the check: {'; '.join(broken)}")
    return verdict
